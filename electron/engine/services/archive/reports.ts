// Verifies an implementation, on disk or in the archive, into a report that can be kept.
import type { Reading } from '../../../api/commands/archive.ts';
import { failure, ignoreRefusal, isAboutInput, PechatError, toFailure } from '../../../api/errors.ts';
import {
  EVIDENCE_KINDS,
  type EvidenceKind,
  type Implementation,
  type KeptReport,
} from '../../../api/record.ts';
import { worstVerdict } from '../../../api/report.ts';
import type { Connection } from '../../archive/connection.ts';
import { openContent, sha256Of } from '../../archive/contents.ts';
import type { NewReport } from '../../archive/implementations.ts';
import { containerOf } from '../../containers/container.ts';
import type { NamedSource } from '../../formats/format.ts';
import type { Watch } from '../../io/source.ts';
import {
  mergeValidationData,
  parseValidationData,
  type EncodedValidationData,
} from '../../pki/validation-data.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { reliedOn } from '../../validation/signature.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { verifyFile, verifyMembers, type FileVerification } from '../verify/file.ts';

export interface Verifying {
  /** As of this moment, which moves on through a batch. */
  validationContext(): ValidationContext;
  password?: string;
  watch: Watch;
}

export function prepareVerifying(reading: Partial<Reading>, context: Context): Verifying {
  const validationContext = readValidationContext(reading, context);
  return {
    validationContext: () => ({ ...validationContext, at: context.now(), now: context.now() }),
    password: reading.pdfPassword,
    watch: { signal: context.signal },
  };
}

/** What earlier reports relied on may no longer be had from anywhere else. It is not trusted for that. */
export function withEvidence(verifying: Verifying, evidence: EncodedValidationData): Verifying {
  const kept = parseValidationData(evidence);
  function validationContext(): ValidationContext {
    const current = verifying.validationContext();
    return { ...current, validationData: mergeValidationData([current.validationData, kept]) };
  }
  return { ...verifying, validationContext };
}

export function evidenceOf(
  reports: Pick<KeptReport, 'evidence'>[],
  read: (hash: string, kind: EvidenceKind) => Buffer,
): EncodedValidationData {
  const ofKind = (kind: EvidenceKind): Buffer[] =>
    [...new Set(reports.flatMap(({ evidence }) => evidence[kind]))].map((hash) => read(hash, kind));
  return { certificates: ofKind('certificates'), crls: ofKind('crls'), ocsp: ofKind('ocsp') };
}

export function readEvidence(db: Connection, hash: string): Buffer {
  const source = openContent(db, hash, hash);
  const bytes = source.read(0, source.size);
  if (sha256Of(bytes) !== hash) throw failure('archive-content-damaged', { name: hash });
  return bytes;
}

export function storedFiles(
  db: Connection,
  { service, detached }: Implementation,
): [NamedSource, ...NamedSource[]] {
  const open = ({ fileName, sha256 }: typeof service): NamedSource => ({
    name: fileName,
    source: openContent(db, sha256, fileName),
  });
  return [open(service), ...detached.map(open)];
}

/** Whatever is wrong with the files themselves goes into the report. */
export async function makeReport(
  files: [NamedSource, ...NamedSource[]],
  verifying: Verifying,
): Promise<NewReport> {
  const validationContext = verifying.validationContext();
  const { entries, opener } = containerOf(files);
  const options = { pdfPassword: verifying.password, include: [] };
  const verifier = { options, validationContext, opener, watch: { signal: verifying.watch.signal } };
  const verified: FileVerification[] = [];
  for (const [index, file] of entries.entries()) {
    const documents = entries.slice(0, Math.min(index, 1));
    verified.push(
      ofOwnDocument(await verifyFile({ file, documents, pairedBy: 'user' }, verifier), index > 0),
    );
  }
  const [main] = entries;
  const members = main && (await verifyMembers(main, verifier).catch(ignoreRefusal));

  const outcomes = verified.map(({ outcome }) => outcome);
  const signatures = outcomes.flatMap((outcome) => outcome.signatures);
  const inner = members?.inner ?? outcomes.find((outcome) => outcome.inner)?.inner;
  // A ZIP file whose members cannot be read is not known to be unsigned.
  const unread = signatures.length === 0 ? members?.unread : undefined;
  const error = [...outcomes, inner].find((one) => one?.error)?.error ?? unread;
  const verdicts = [...outcomes, ...(inner ? [inner] : [])].map(({ verdict }) => verdict);
  if (unread) verdicts.push('error');
  const own = verdicts.filter((verdict) => verdict !== 'unsigned');
  const relied = reliedOn([...verified, ...(members ? [members] : [])].flatMap((one) => one.verifications));
  const hashes = (kind: EvidenceKind): string[] => relied[kind].map(({ der }) => sha256Of(der));
  return {
    report: {
      verifiedAt: validationContext.now.toISOString(),
      // Signed members do not make a ZIP file signed, but a broken one must show.
      verdict: worstVerdict(signatures.length > 0 ? own : verdicts) ?? 'unsigned',
      error: error && { ...error, detail: undefined },
      signatures,
      inner,
      evidence: { certificates: hashes('certificates'), crls: hashes('crls'), ocsp: hashes('ocsp') },
    },
    evidence: EVIDENCE_KINDS.flatMap((kind) => relied[kind].map(({ der }) => der)),
  };
}

/** A failure to read says nothing about the file, and is not kept. */
function ofOwnDocument(verified: FileVerification, isDetached: boolean): FileVerification {
  const { outcome } = verified;
  if (outcome.error && !isAboutInput(outcome.error)) throw new PechatError(outcome.error);
  const isOfDocument =
    outcome.content !== undefined || outcome.format === 'cms' || outcome.format === 'smime';
  if (!isDetached || outcome.error || isOfDocument) return verified;
  // A PDF given as a detached signature must not lend its own signatures to another file.
  const error = toFailure(failure('signature-file-unknown'));
  return { outcome: { ...outcome, verdict: 'error', error, signatures: [] }, verifications: [] };
}
