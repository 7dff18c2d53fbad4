// The best signature time (ETSI EN 319 102-1 §5.5.4), and what the report says of times.
import { finding } from '../../api/findings.ts';
import type { Finding, SignatureReport } from '../../api/report.ts';
import type { BestSignatureTime, ValidationContext } from '../pki/path/context.ts';
import { CLOCK_SKEW_MS } from '../pki/path/statement.ts';
import type { ProofsOfExistence } from './proof-of-existence.ts';
import type { ParsedSignature } from './signature.ts';

/** A proof from after the moment of validation is none. A time-stamp's authority is judged at a later proof, or now. */
export function bestSignatureTime(
  { value, claimedTime: claimed }: ParsedSignature,
  proofs: ProofsOfExistence,
  { at }: ValidationContext,
): BestSignatureTime {
  const proof = proofs.earliest(value);
  return proof && !isClearlyAfter(proof, at)
    ? { moment: proof, proven: true, claimed }
    : { moment: at, claimed };
}

export function describeTime(
  { kind }: ParsedSignature,
  { moment, proven, claimed }: BestSignatureTime,
): Pick<SignatureReport, 'claimedTime' | 'provenTime' | 'statedTime'> {
  if (kind === 'timestamp') return { statedTime: claimed?.toISOString() };
  return { claimedTime: claimed?.toISOString(), provenTime: proven ? moment.toISOString() : undefined };
}

export function checkTime(
  { kind }: ParsedSignature,
  { moment, proven, claimed }: BestSignatureTime,
): Finding[] {
  if (!claimed) return [];
  const isLater = isClearlyAfter(claimed, moment);
  const params = { claimed: claimed.toISOString() };
  return [
    isLater && !proven && finding('dated-after-validation', params),
    kind === 'signature' && isLater && proven === true && finding('signing-time-after-proof', params),
    kind === 'signature' && !proven && finding('time-claimed'),
  ].filter((one) => one !== false);
}

/** Someone else's clock may run a little ahead. */
function isClearlyAfter(time: Date, limit: Date): boolean {
  return time.getTime() > limit.getTime() + CLOCK_SKEW_MS;
}
