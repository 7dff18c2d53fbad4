// The content of a message, and which of several possible ones a detached message was made over.
import { unlessRefused } from '../../../api/errors.ts';
import { findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import type { ByteSource, Watch } from '../../io/source.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import { identifies } from '../../cms/identifier.ts';
import { valuesOf } from '../../cms/attributes.ts';
import { AttributeType, ContentType } from '../../cms/oids.ts';
import { signedContent, type SignedContent } from '../../cms/signed-content.ts';
import type { SignedData } from '../../cms/signed-data.ts';
import { asTimestampToken } from '../../cms/timestamp.ts';
import type { Integrity } from '../../validation/integrity.ts';
import { checkIntegrity } from './integrity.ts';
import { archiveDigests } from './signer-timestamps.ts';
import type { DetachedSignature, NamedDigest } from '../format.ts';

/** Every digest that verifying the message will ask for is made in one pass. */
export function contentOf({ signers }: SignedData, source: ByteSource, watch?: Watch): SignedContent {
  const algorithms = signers.flatMap((signer): DigestAlgorithm[] =>
    [findDigest(signer.digestAlgorithm.oid) ?? [], archiveDigests(signer)].flat(),
  );
  return signedContent(source, algorithms, watch);
}

/** `undefined` if the message has no signer, or carries its content. A time-stamp's document is always elsewhere. */
export function asDetached(message: SignedData): DetachedSignature | undefined {
  const { signers, content, contentType } = message;
  if (signers.length === 0 || (content && contentType !== ContentType.timestampInfo)) return undefined;
  return {
    digests: namedDigests(message),
    fits: async (document) => (await integrityOf(message, document)).some(({ intact }) => intact === true),
  };
}

/** Whether some signer's digest is that of the content. It says nothing of trust, nor of the signature. */
export async function fitsContent(message: SignedData, content: SignedContent): Promise<boolean> {
  if (message.contentType === ContentType.timestampInfo) {
    const [imprint] = namedDigests(message);
    return imprint?.value.equals(await content.digest(imprint.algorithm)) === true;
  }
  const outcomes = await integrityOf(message, content);
  return outcomes.some(({ findings }) => !findings.some(({ code }) => code === 'digest-mismatch'));
}

async function integrityOf(message: SignedData, content: SignedContent): Promise<Integrity[]> {
  const { certificates } = embeddedValidationData(message);
  const outcomes: Integrity[] = [];
  for (const signer of message.signers) {
    const spki = certificates.find((certificate) => identifies(signer.id, certificate))?.spki;
    outcomes.push(await checkIntegrity(signer, spki, { content, contentType: message.contentType }));
  }
  return outcomes;
}

/** A signer without signed attributes names none. */
function namedDigests(message: SignedData): NamedDigest[] {
  const named =
    message.contentType === ContentType.timestampInfo
      ? [unlessRefused(() => asTimestampToken(message).imprint)]
      : message.signers.map(({ digestAlgorithm, signedAttributes }) => ({
          digestOid: digestAlgorithm.oid,
          value: unlessRefused(() => valuesOf(signedAttributes, AttributeType.messageDigest)[0]?.octets()),
        }));
  return named.flatMap((one) => {
    const algorithm = one && findDigest(one.digestOid);
    return algorithm && one.value ? { algorithm, value: one.value } : [];
  });
}

/** The first that fits, or else the first. */
export async function chooseContent(
  message: SignedData,
  [first, ...others]: [ByteSource, ...ByteSource[]],
  watch?: Watch,
): Promise<SignedContent> {
  const likeliest = contentOf(message, first, watch);
  for (const content of others.length > 0
    ? [likeliest, ...others.map((other) => contentOf(message, other, watch))]
    : []) {
    if (await fitsContent(message, content)) return content;
  }
  return likeliest;
}
