// Verifies the signatures of a message, with their time-stamps and countersignatures.
import { failure, noticeOf, unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding, SignatureReport } from '../../../api/report.ts';
import { findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import { bufferSource } from '../../io/source.ts';
import { mergeValidationData, type ValidationData } from '../../pki/validation-data.ts';
import type { ValidationContext, BestSignatureTime } from '../../pki/path/context.ts';
import { MAX_SPARE_STEPS } from '../../pki/path/building.ts';
import { CLOCK_SKEW_MS } from '../../pki/path/statement.ts';
import { valuesOf } from '../attributes.ts';
import { embeddedValidationData } from '../embedded.ts';
import { AttributeType, ContentType } from '../oids.ts';
import { signedContent, type SignedContent } from '../signed-content.ts';
import type { SignedData } from '../signed-data.ts';
import { hasTooManyUnsigned, MAX_UNSIGNED_VALUES, readSignerInfo, type SignerInfo } from '../signer-info.ts';
import { asTimestampToken } from '../timestamp.ts';
import { conclude } from './conclusion.ts';
import { levelOf } from './level.ts';
import {
  archiveDigests,
  verifySignerTimestamps,
  type Stampable,
  type Timestamps,
} from './signer-timestamps.ts';
import { validateSigner } from './signer.ts';
import {
  orUnreadable,
  provenBy,
  bestSignatureTime,
  verifyTimestamp,
  type Verification,
} from './timestamp.ts';

const X_LONG_TYPE_1: string[] = [
  AttributeType.certificateReferences,
  AttributeType.revocationReferences,
  AttributeType.certificateValues,
  AttributeType.revocationValues,
  AttributeType.referencesTimestamp,
];

export interface Signature extends Stampable {
  /** The time that the file around the message gives, as a PDF does. */
  claimed?: Date;
  isCountersignature?: boolean;
}

/** For a bare time-stamp token, `content` is the file that was stamped. */
export async function verifyMessage(
  message: SignedData,
  content: SignedContent | undefined,
  given: ValidationContext,
): Promise<Verification[]> {
  const embedded = embeddedValidationData(message);
  const context = withEmbedded(given, embedded);
  if (message.contentType === ContentType.timestampInfo) {
    const imprints = async (algorithm: DigestAlgorithm): Promise<Buffer[] | undefined> =>
      content && [await content.digest(algorithm)];
    const verify = (): Promise<Verification> =>
      verifyTimestamp(asTimestampToken(message), { covers: 'document', imprints }, context);
    return [await orUnreadable({ kind: 'timestamp' }, verify)];
  }
  const verifications: Verification[] = [];
  for (const signer of message.signers) {
    verifications.push(await verifySignature({ message, signer, content }, embedded, context));
  }
  return verifications;
}

/** `basis` already holds the `embedded` data, which is given apart only to tell the level. */
export async function verifySignature(
  signature: Signature,
  embedded: ValidationData,
  context: ValidationContext,
): Promise<Verification> {
  const { message, signer, content } = signature;
  if (hasTooManyUnsigned(signer)) {
    throw failure('too-many-signatures', { limit: MAX_UNSIGNED_VALUES });
  }
  const timestamps = await verifySignerTimestamps(signature, context);
  const claimed = signingTimeOf(signer) ?? signature.claimed;
  const time = { ...bestSignatureTime(provenBy(timestamps.all, signature.proof), context), claimed };
  const subject = { content, contentType: signature.isCountersignature ? undefined : message.contentType };
  const { facts, validation } = await validateSigner(signer, subject, { kind: 'signature', time, context });
  const countersignatures = await verifyCountersignatures(signature, timestamps, embedded, context);

  const isArchived = timestamps.all.some(
    ({ report }) => report.covers === 'archive' && report.intact !== false,
  );
  const types = new Set(signer.unsignedAttributes.map(({ type }) => type));
  const report = conclude(
    {
      ...facts,
      ...describeTime(time),
      level: levelOf({
        signature: { validation },
        timestamps: timestamps.all,
        validationData: embedded,
        isArchived,
      }),
      form: X_LONG_TYPE_1.every((type) => types.has(type)) ? 'X Long Type 1' : undefined,
      timestamps: timestamps.all.map((one) => one.report),
      countersignatures: countersignatures.map((one) => one.report),
    },
    ...timeFindings(time),
    ...timestamps.all.flatMap((one) => remarkOnTimestamp(one.report)),
    ...countersignatures.flatMap((one) => remarkOnCountersignature(one.report)),
  );
  return { report, validation, nested: [...timestamps.all, ...countersignatures] };
}

/** The basis for one file. */
export function withEmbedded(context: ValidationContext, embedded: ValidationData): ValidationContext {
  return {
    spare: { steps: MAX_SPARE_STEPS },
    ...context,
    validationData: mergeValidationData([context.validationData, embedded]),
  };
}

/** Every digest of the content that verifying the message will ask for. */
export function digestsOf({ signers }: SignedData): DigestAlgorithm[] {
  return signers.flatMap((signer) =>
    [findDigest(signer.digestAlgorithm.oid) ?? [], archiveDigests(signer)].flat(),
  );
}

export function flatten(verifications: Verification[]): Verification[] {
  return verifications.flatMap((one) => [one, ...flatten(one.nested)]);
}

/** The certificates, CRLs and responses that these, and all that nests in them, rest on. */
export function reliedOn(verifications: Verification[]): ValidationData {
  return mergeValidationData(flatten(verifications).flatMap(({ validation }) => validation?.relied ?? []));
}

export function describeTime({
  moment,
  proven,
  claimed,
}: BestSignatureTime): Pick<SignatureReport, 'claimedTime' | 'provenTime'> {
  return { claimedTime: claimed?.toISOString(), provenTime: proven ? moment.toISOString() : undefined };
}

export function timeFindings({ moment, proven, claimed }: BestSignatureTime): Finding[] {
  if (!claimed) return [];
  if (!proven) return [finding('time-claimed')];
  const isLater = claimed.getTime() > moment.getTime() + CLOCK_SKEW_MS;
  return isLater ? [finding('signing-time-after-proof', { claimed: claimed.toISOString() })] : [];
}

function signingTimeOf({ signedAttributes }: SignerInfo): Date | undefined {
  return unlessRefused(() => valuesOf(signedAttributes, AttributeType.signingTime)[0]?.time());
}

async function verifyCountersignatures(
  { message, signer }: Signature,
  timestamps: Timestamps,
  embedded: ValidationData,
  context: ValidationContext,
): Promise<Verification[]> {
  const content = signedContent(bufferSource(signer.signature));
  const verifications: Verification[] = [];
  for (const attribute of signer.unsignedAttributes.filter(
    ({ type }) => type === AttributeType.countersignature,
  )) {
    for (const value of attribute.values) {
      const known = {
        message,
        content,
        proof: timestamps.proofOf(attribute, value),
        isCountersignature: true,
      };
      const verify = (): Promise<Verification> =>
        verifySignature({ ...known, signer: readSignerInfo(value) }, embedded, context);
      verifications.push(await orUnreadable({ kind: 'signature' }, verify));
    }
  }
  return verifications;
}

/** ETSI EN 319 102-1 §5.5.4: a time-stamp that fails proves nothing, and the signature is judged without it. */
function remarkOnTimestamp({ verdict, findings: [chief] }: SignatureReport): Finding[] {
  if (verdict === 'valid' || !chief) return [];
  const reason = noticeOf(chief);
  return [finding(verdict === 'invalid' ? 'timestamp-broken' : 'timestamp-doubtful', { reason })];
}

function remarkOnCountersignature({ verdict, signer, findings }: SignatureReport): Finding[] {
  const name = signer?.name ?? '?';
  // One that is broken further down must reach the top too.
  const below = findings.filter(({ code }) => code === 'countersignature-broken');
  if (verdict === 'valid') return [];
  return [
    finding(verdict === 'invalid' ? 'countersignature-broken' : 'countersignature-doubtful', { name }),
    ...below,
  ];
}
