// From facts and findings to a verdict. Nothing else sets one.
import { isError } from '../../api/findings.ts';
import {
  CHECKS,
  type Check,
  type CheckOutcome,
  type Finding,
  type SignatureReport,
  type Verdict,
} from '../../api/report.ts';

export type Facts = Omit<SignatureReport, 'verdict' | 'checks'>;

const SEVERITIES = ['error', 'warning', 'info'];

/** The facts of a signature about which nothing is known yet. */
export function noFacts(kind: Facts['kind']): Facts {
  return {
    kind,
    intact: null,
    trusted: false,
    level: 'B',
    signer: null,
    algorithm: { digest: '' },
    chain: [],
    findings: [],
    countersignatures: [],
    timestamps: [],
  };
}

export function conclude(facts: Facts, fileFindings: Finding[] = []): SignatureReport {
  const unique = new Map([...facts.findings, ...fileFindings].map((one) => [keyOf(one), one]));
  const findings = [...unique.values()].sort((one, other) => rankOf(one) - rankOf(other));
  const known = { ...facts, findings };
  const checks = Object.fromEntries(CHECKS.map((check) => [check, outcomeOf(check, known)]));
  return { ...known, verdict: verdictOf(known), checks: checks as Record<Check, CheckOutcome> };
}

/** Every signature of a PDF is told of the same later changes. */
const writtenParams = new WeakMap<Finding['params'], string>();

function keyOf({ code, params, severity, rectangle }: Finding): string {
  const written = writtenParams.get(params) ?? JSON.stringify(params);
  writtenParams.set(params, written);
  // A milder finding in the same words must not take the place of an error.
  return `${severity} ${code} ${written} ${rectangle?.x} ${rectangle?.y}`;
}

/** Valid needs the facts as well as the absence of errors, so a finding that was forgotten cannot grant it. */
export function verdictOf({ intact, trusted, findings }: Facts): Verdict {
  if (intact === false || findings.some(({ verdict }) => verdict === 'invalid')) return 'invalid';
  return intact === true && trusted && !findings.some(isError) ? 'valid' : 'indeterminate';
}

function rankOf({ severity, verdict }: Finding): number {
  return verdict === 'invalid' ? -1 : SEVERITIES.indexOf(severity);
}

function outcomeOf(check: Check, facts: Facts): CheckOutcome {
  const worst = facts.findings.find((finding) => finding.check === check);
  if (worst?.severity === 'error') return worst.verdict === 'invalid' ? 'failed' : 'indeterminate';
  if (worst?.severity === 'warning') return 'warning';
  const wasMade: Record<Check, boolean> = {
    content: facts.intact === true,
    signer: facts.signer !== null,
    chain: facts.chain.length > 0,
    revocation: facts.chain[0]?.revocation?.status === 'good',
    time: facts.provenTime !== undefined || (facts.statedTime !== undefined && facts.trusted),
    changes: facts.coversWholeFile !== undefined,
  };
  return wasMade[check] ? 'passed' : 'skipped';
}
