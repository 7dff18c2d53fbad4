// What an authority has said of a certificate, by CRL or by OCSP, and what follows from all it has said.
import type { Revocation } from '../crl.ts';
import { REASON_FLAGS, type ReasonFlag } from '../distribution-point.ts';
import type { ValidationData } from '../validation-data.ts';

export const ALL_REASONS: readonly ReasonFlag[] = REASON_FLAGS.slice(1);
export const CLOCK_SKEW_MS = 5 * 60 * 1000;
/** How long an answer that names no next update is taken as current. */
const DEFAULT_FRESHNESS_MS = 60 * 60 * 1000;

/** Its signature and its issuer's authority have been checked, unless it is from this computer's own register. */
export interface Statement {
  source: 'crl' | 'ocsp' | 'register';
  thisUpdate: Date;
  nextUpdate?: Date;
  revocation?: Revocation;
  /** The reasons for revocation that its silence rules out. */
  clears: readonly ReasonFlag[];
  /** Certificates that expired before this may have been dropped from it. */
  remembersFrom: Date;
  /** All that it takes to check it again. */
  validationData: Partial<ValidationData>[];
}

export type CertificateStatus =
  | { status: 'unknown' }
  /** `revocation` is one that came after the moment. */
  | { status: 'good'; revocation?: Revocation; grounds: [Statement, ...Statement[]] }
  | { status: 'revoked'; revocation: Revocation; grounds: [Statement] };

export interface Question {
  moment: Date;
  now: Date;
  notAfter: Date;
}

export function statusFrom(statements: Statement[], question: Question): CertificateStatus {
  const newestFirst = statements.toSorted(
    (one, other) => other.thisUpdate.getTime() - one.thisUpdate.getTime(),
  );
  const inForce = newestFirst.filter((statement) => !isLiftedHold(statement, newestFirst, question));
  for (const statement of inForce) {
    const { revocation } = statement;
    if (revocation && revocation.time <= question.moment)
      return { status: 'revoked', revocation, grounds: [statement] };
  }

  const current = inForce.filter((statement) => speaksFor(statement, question));
  const perReason = ALL_REASONS.map((reason) => current.find(({ clears }) => clears.includes(reason)));
  const [first, ...rest] = new Set(perReason.filter((statement) => statement !== undefined));
  if (!first || perReason.includes(undefined)) return { status: 'unknown' };
  return {
    status: 'good',
    revocation: inForce.find(({ revocation }) => revocation)?.revocation,
    grounds: [first, ...rest],
  };
}

/** A suspension ends when a later statement no longer has it, unless it is known to have lasted past the moment. */
function isLiftedHold(hold: Statement, all: Statement[], question: Question): boolean {
  if (hold.revocation?.reason !== 'certificateHold' || hold.thisUpdate >= question.moment) return false;
  return all.some(
    (later) =>
      later.thisUpdate > hold.thisUpdate &&
      !later.revocation &&
      later.clears.includes('certificateHold') &&
      speaksFor(later, question),
  );
}

function speaksFor(statement: Statement, { moment, now, notAfter }: Question): boolean {
  const issued = statement.thisUpdate.getTime();
  const isFromFuture = issued > Math.max(now.getTime(), moment.getTime()) + CLOCK_SKEW_MS;
  const isStale = moment.getTime() > (statement.nextUpdate?.getTime() ?? issued + DEFAULT_FRESHNESS_MS);
  const mayHaveForgotten = !statement.revocation && notAfter < statement.remembersFrom;
  return !isFromFuture && !isStale && !mayHaveForgotten;
}
