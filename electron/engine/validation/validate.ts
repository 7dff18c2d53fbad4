// The validator. It takes parsed signatures of any format through the same steps, and concludes each once.
import { noticeOf } from '../../api/errors.ts';
import { finding } from '../../api/findings.ts';
import { worstVerdict, type Finding, type SignatureReport } from '../../api/report.ts';
import { MAX_SPARE_STEPS } from '../pki/path/building.ts';
import type { ValidationContext } from '../pki/path/context.ts';
import { mergeValidationData, type ValidationData } from '../pki/validation-data.ts';
import { conclude, verdictOf, type Facts } from './conclusion.ts';
import { levelOf } from './level.ts';
import { ProofsOfExistence } from './proof-of-existence.ts';
import type { ParsedSignature, Verification } from './signature.ts';
import { validateSigner } from './signer.ts';
import { bestSignatureTime, checkTime, describeTime } from './time.ts';

/** The signatures of one file, in order of signing. */
export interface SignatureList {
  signatures: ParsedSignature[];
  /** What the file keeps outside its signatures. */
  validationData?: ValidationData;
}

/** What the signatures of one file share. */
interface FileState {
  context: ValidationContext;
  proofs: ProofsOfExistence;
}

/** The newest goes first, since a time-stamp proves the age of what came before it. */
export async function validateSignatures(
  { signatures, validationData }: SignatureList,
  given: ValidationContext,
): Promise<Verification[]> {
  const carried = new Set([validationData, ...signatures.map((one) => one.validationData)]);
  const merged = mergeValidationData([given.validationData, ...[...carried].flatMap((data) => data ?? [])]);
  const context = { spare: { steps: MAX_SPARE_STEPS }, ...given, validationData: merged };
  const file = { context, proofs: new ProofsOfExistence() };

  const verifications: Verification[] = [];
  const later: Verification[] = [];
  for (const signature of signatures.toReversed()) {
    const verification = await validateWorstSigner(signature, later, file);
    verifications.push(verification);
    if (signature.protectedObjects && verification.report.intact !== false) later.unshift(verification);
  }
  return verifications.reverse();
}

async function validateSignature(
  signature: ParsedSignature,
  later: Verification[],
  file: FileState,
): Promise<Verification> {
  const { context, proofs } = file;
  passProofInwards(signature, proofs);
  const timestamps = await validateNested(signature.timestamps, file);
  const time = bestSignatureTime(signature, proofs, context);
  const { facts: signerFacts, path } = await validateSigner(signature, time, context);
  const countersignatures = await validateNested(signature.countersignatures, file);

  const facts: Facts = {
    ...signerFacts,
    ...signature.details,
    ...describeTime(signature, time),
    level: levelOf(signature, { path, timestamps, later }),
    timestamps: timestamps.map(({ report }) => report),
    countersignatures: countersignatures.map(({ report }) => report),
    findings: [
      ...signerFacts.findings,
      ...checkTime(signature, time),
      ...timestamps.flatMap(({ report }) => remarkOnTimestamp(report)),
      ...countersignatures.flatMap(({ report }) => remarkOnCountersignature(report)),
      ...(signature.findings ?? []),
    ],
  };
  recordProofs(signature, facts, proofs);
  return {
    report: conclude(facts, signature.fileFindings),
    path,
    nested: [...timestamps, ...countersignatures],
  };
}

async function validateWorstSigner(
  signature: ParsedSignature,
  later: Verification[],
  file: FileState,
): Promise<Verification> {
  let worst = await validateSignature(signature, later, file);
  const { details, findings, fileFindings, levelOf } = signature;
  for (const surplus of signature.surplusSigners ?? []) {
    const other = await validateSignature(
      { ...surplus, details, findings, fileFindings, levelOf },
      later,
      file,
    );
    if (worstVerdict([worst.report.verdict, other.report.verdict]) !== worst.report.verdict) worst = other;
  }
  return worst;
}

/** The outermost goes first, since it may protect the others. */
async function validateNested(nested: ParsedSignature[] = [], file: FileState): Promise<Verification[]> {
  const verifications: Verification[] = [];
  for (const signature of nested.toReversed())
    verifications.push(await validateSignature(signature, [], file));
  return verifications.reverse();
}

function passProofInwards(signature: ParsedSignature, proofs: ProofsOfExistence): void {
  const { encoding, value, timestamps = [], countersignatures = [] } = signature;
  const proven = proofs.earliest(encoding);
  if (!proven) return;
  for (const object of [value, ...[...timestamps, ...countersignatures].map((one) => one.encoding)])
    if (object) proofs.add(object, proven);
}

function recordProofs(timestamp: ParsedSignature, facts: Facts, proofs: ProofsOfExistence): void {
  const { claimedTime, protectedObjects } = timestamp;
  if (!claimedTime || !protectedObjects || verdictOf(facts) !== 'valid') return;
  for (const object of protectedObjects()) proofs.add(object, claimedTime);
}

/** ETSI EN 319 102-1 §5.5.4: a time-stamp that fails proves nothing, and the signature is judged without it. */
function remarkOnTimestamp({ verdict, findings: [chief] }: SignatureReport): Finding[] {
  if (verdict === 'valid' || !chief) return [];
  const reason = noticeOf(chief);
  return [finding(verdict === 'invalid' ? 'timestamp-broken' : 'timestamp-doubtful', { reason })];
}

function remarkOnCountersignature({ verdict, signer, findings }: SignatureReport): Finding[] {
  if (verdict === 'valid') return [];
  const name = signer?.name ?? '?';
  // One that is broken further down must reach the top too.
  const below = findings.filter(({ code }) => code === 'countersignature-broken');
  return [
    finding(verdict === 'invalid' ? 'countersignature-broken' : 'countersignature-doubtful', { name }),
    ...below,
  ];
}
