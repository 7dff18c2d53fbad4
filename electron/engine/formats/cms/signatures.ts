// The signers of a SignedData as parsed signatures, with their time-stamps and countersignatures.
import { failure, unlessRefused } from '../../../api/errors.ts';
import { valuesOf } from '../../cms/attributes.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import { AttributeType, ContentType } from '../../cms/oids.ts';
import { signedContent, type SignedContent } from '../../cms/signed-content.ts';
import type { SignedData } from '../../cms/signed-data.ts';
import {
  hasTooManyUnsigned,
  MAX_UNSIGNED_VALUES,
  readSignerInfo,
  type SignerInfo,
} from '../../cms/signer-info.ts';
import { asTimestampToken } from '../../cms/timestamp.ts';
import { bufferSource } from '../../io/source.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import type { ValidationData } from '../../pki/validation-data.ts';
import { withFindings } from '../../validation/integrity.ts';
import { orUnreadable, type ParsedSignature, type Verification } from '../../validation/signature.ts';
import { validateSignatures } from '../../validation/validate.ts';
import { checkBinding, checkIntegrity, type Subject } from './integrity.ts';
import { parseSignerTimestamps } from './signer-timestamps.ts';
import { parseTimestamp, type StampedData } from './timestamp.ts';

const X_LONG_TYPE_1: string[] = [
  AttributeType.certificateReferences,
  AttributeType.revocationReferences,
  AttributeType.certificateValues,
  AttributeType.revocationValues,
  AttributeType.referencesTimestamp,
];

type Document = Omit<Subject, 'contentType'>;

/** For a bare time-stamp token, the content is the file that was stamped. */
export function parseMessage(message: SignedData, document: Document): ParsedSignature[] {
  if (message.contentType !== ContentType.timestampInfo) return parseSigners(message, document);
  return [{ ...parseDocumentTimestamp(message, document), validationData: embeddedValidationData(message) }];
}

export function parseSigners(message: SignedData, document: Document): ParsedSignature[] {
  const validationData = embeddedValidationData(message);
  const subject = { ...document, contentType: message.contentType };
  return message.signers.map((signer) => parseSigner(signer, message, subject, validationData));
}

export function parseDocumentTimestamp(
  message: SignedData,
  { content, whyMissing, encoding }: Document & Pick<StampedData, 'encoding'>,
): ParsedSignature {
  return orUnreadable({ kind: 'timestamp' }, () =>
    parseTimestamp(asTimestampToken(message), {
      covers: 'document',
      imprints: async (algorithm) => content && [await content.digest(algorithm)],
      whyMissing,
      encoding,
    }),
  );
}

/** For a message that is no file of its own. */
export async function verifyMessage(
  message: SignedData,
  content: SignedContent | undefined,
  context: ValidationContext,
): Promise<Verification[]> {
  return validateSignatures({ signatures: parseMessage(message, { content }) }, context);
}

function parseSigner(
  signer: SignerInfo,
  message: SignedData,
  subject: Subject,
  validationData: ValidationData,
): ParsedSignature {
  if (hasTooManyUnsigned(signer)) throw failure('too-many-signatures', { limit: MAX_UNSIGNED_VALUES });
  const types = new Set(signer.unsignedAttributes.map(({ type }) => type));
  const countersigned = { content: signedContent(bufferSource(signer.signature)) };
  return {
    kind: 'signature',
    details: { form: X_LONG_TYPE_1.every((type) => types.has(type)) ? 'X Long Type 1' : undefined },
    signer: signer.id,
    async checkIntegrity(key) {
      const integrity = await checkIntegrity(signer, key?.spki, subject);
      return withFindings(integrity, key ? checkBinding(signer, key.certificate, 'signature') : []);
    },
    claimedTime: unlessRefused(() => valuesOf(signer.signedAttributes, AttributeType.signingTime)[0]?.time()),
    encoding: signer.element.bytes,
    value: signer.signature,
    validationData,
    timestamps: parseSignerTimestamps({ message, signer, content: subject.content }),
    countersignatures: valuesOf(signer.unsignedAttributes, AttributeType.countersignature).map((value) =>
      orUnreadable({ kind: 'signature' }, () =>
        parseSigner(readSignerInfo(value), message, countersigned, validationData),
      ),
    ),
  };
}
