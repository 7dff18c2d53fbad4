// What keeps a signature from a level.
import type { Notice } from '../../api/catalogue.ts';
import { failure, noticeOf } from '../../api/errors.ts';
import { isError } from '../../api/findings.ts';
import { notice } from '../../api/messages/index.ts';
import type { Finding, Level } from '../../api/report.ts';
import { hasRevocationAddress } from '../pki/path/revocation.ts';
import { flatten, type Verification } from '../validation/signature.ts';

const LEVELS: Level[] = ['B', 'T', 'LT', 'LTA'];

function isAtLeast(level: Level, wanted: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(wanted);
}

/**
 * Any level needs a signature that is whole and whose certificate still holds. T does not need its root to
 * be trusted here; the higher ones do, and need the status of every certificate that has one to give.
 */
export function obstacleIn(verification: Verification, level: Level): Notice | undefined {
  const isBlocking = (finding: Finding): boolean => {
    if (finding.code === 'revocation-unknown') return level !== 'T' && needsStatus(verification, finding);
    if (finding.check === 'chain') return level !== 'T' && isError(finding);
    // Later changes that cannot be judged are no reason to leave a signature unprotected.
    return finding.check === 'changes' ? finding.verdict === 'invalid' : isError(finding);
  };
  const found = verification.report.findings.find(isBlocking);
  return found && noticeOf(found);
}

export function refuseObstacles(verifications: Verification[], level: Level): void {
  for (const verification of verifications) {
    const reason = obstacleIn(verification, level);
    if (reason) throw failure('level-unreachable', { level, reason });
  }
}

/** Beyond T, the time-stamps that the signatures rest on must be as sound as the signatures. */
export function refuseIncomplete(signatures: Verification[], newest: Verification[], level: Level): void {
  const valid = flatten(signatures).filter(({ report }) => report.verdict === 'valid');
  refuseObstacles([...signatures, ...newest, ...valid], level);
}

export function assertReached(signatures: Verification[], level: Level): void {
  if (signatures.every(({ report }) => report.kind === 'timestamp' || isAtLeast(report.level, level))) return;
  throw failure('level-unreachable', { level, reason: notice('level-incomplete') });
}

function needsStatus({ report, path }: Verification, { certificate }: Finding): boolean {
  const link = path?.links.find((one) => one.certificate.fingerprint === certificate);
  const isSigner = report.kind === 'signature' && certificate === report.signer?.fingerprint;
  return isSigner || (link !== undefined && hasRevocationAddress(link.certificate));
}
