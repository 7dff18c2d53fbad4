// The outcome of checking digests and signature values, whoever owns the key.
import { isFailure, isRefusal, noticeOf } from '../../api/errors.ts';
import { finding } from '../../api/findings.ts';
import { notice } from '../../api/messages/index.ts';
import type { Finding } from '../../api/report.ts';
import type { DigestAlgorithm } from '../crypto/digests.ts';
import { checkDigestStrength } from '../pki/path/rules.ts';

export interface Integrity {
  /** `null` if it cannot be told. */
  intact: boolean | null;
  findings: Finding[];
  /** The title of the signature's digest algorithm. */
  digest?: string;
}

const UNSUPPORTED = ['algorithm-unknown', 'key-too-large', 'ed25519-needs-content'] as const;

/** Intact only if every part is. */
export function combine(...parts: Integrity[]): Integrity {
  const states = parts.map(({ intact }) => intact);
  return {
    intact: states.includes(false) ? false : states.includes(null) ? null : true,
    findings: parts.flatMap(({ findings }) => findings),
    digest: parts.find(({ digest }) => digest !== undefined)?.digest,
  };
}

export function withFindings(integrity: Integrity, findings: Finding[]): Integrity {
  return { ...integrity, findings: [...integrity.findings, ...findings] };
}

/** An unknown algorithm leaves the question open; anything else that cannot be read is damage. */
export function refusalOf(error: unknown): Integrity {
  // A file that cannot be read, or a fault of our own, says nothing about the signature.
  if (!isRefusal(error)) throw error;
  const reason = noticeOf(error);
  return isFailure(error, ...UNSUPPORTED)
    ? { intact: null, findings: [finding('algorithm-unsupported', { reason })] }
    : { intact: false, findings: [finding('signature-unreadable', { reason })] };
}

export async function attempt(check: () => Integrity | Promise<Integrity>): Promise<Integrity> {
  try {
    return await check();
  } catch (error) {
    return refusalOf(error);
  }
}

/** The outcome of one comparison, with any warning about the digests that it relied on. */
export function outcome(holds: boolean, otherwise: Finding, ...digests: DigestAlgorithm[]): Integrity {
  const strength = digests.flatMap((digest) => checkDigestStrength(digest, notice('the-signature')));
  return { intact: holds, findings: holds ? strength : [otherwise, ...strength] };
}
