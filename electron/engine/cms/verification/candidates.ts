// Tells which of several possible contents a detached message was made over.
import { unlessRefused } from '../../../api/errors.ts';
import { findDigest } from '../../crypto/digests.ts';
import type { ByteSource, Watch } from '../../io/source.ts';
import { embeddedValidationData } from '../embedded.ts';
import { identifies } from '../identifier.ts';
import { ContentType } from '../oids.ts';
import { signedContent, type SignedContent } from '../signed-content.ts';
import type { SignedData } from '../signed-data.ts';
import { asTimestampToken } from '../timestamp.ts';
import { checkIntegrity } from './integrity.ts';
import { digestsOf } from './signature.ts';

export function contentOf(message: SignedData, source: ByteSource, watch?: Watch): SignedContent {
  return signedContent(source, digestsOf(message), watch);
}

/** Whether some signer's digest is that of the content. It says nothing of trust, nor of the signature. */
export async function fitsContent(message: SignedData, content: SignedContent): Promise<boolean> {
  if (message.contentType === ContentType.timestampInfo) return isStamped(message, content);
  const { certificates } = embeddedValidationData(message);
  for (const signer of message.signers) {
    const spki = certificates.find((certificate) => identifies(signer.id, certificate))?.spki;
    const { findings } = await checkIntegrity(signer, spki, { content, contentType: message.contentType });
    if (!findings.some(({ code }) => code === 'digest-mismatch')) return true;
  }
  return false;
}

async function isStamped(token: SignedData, content: SignedContent): Promise<boolean> {
  const imprint = unlessRefused(() => asTimestampToken(token).imprint);
  const algorithm = imprint && findDigest(imprint.digestOid);
  return algorithm !== undefined && imprint?.value.equals(await content.digest(algorithm)) === true;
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
