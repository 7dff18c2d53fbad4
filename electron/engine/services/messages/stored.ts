// Writes a message again in the form that it had.
import { encodeMessage } from '../../cms/encoding.ts';
import { encodeSignedData, type SignedData } from '../../cms/signed-data.ts';
import type { MessageFile } from '../../formats/cms/file.ts';
import type { ByteSource, Content, Watch } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';
import { splitMail } from '../../smime/headers.ts';
import { clearSignedMail, opaqueMail, smimeTypeOf } from '../../smime/write.ts';

export type Stored = MessageFile['stored'];

/** `content` is what the signatures cover, which a clear-signed mail carries beside them. */
export function inSameForm(
  file: ByteSource,
  stored: Stored,
  message: SignedData,
  content: ByteSource,
  watch: Watch,
): Content {
  const ber = encodeSignedData(message).bytes(watch);
  if (stored.format === 'cms') {
    const isPkcs7 = stored.encoding === 'pem' && /BEGIN\s+PKCS/.test(decodeText(file.read(0, 64 * 1024)));
    return encodeMessage(ber, stored.encoding, isPkcs7 ? 'PKCS7' : 'CMS');
  }
  const { entity, signedPart } = stored;
  const form = {
    headers: splitMail(entity).headers,
    lineEnd: entity.head.includes('\r') ? '\r\n' : '\n',
    legacy: (entity.parameters.get('protocol') ?? entity.type).includes('/x-'),
  };
  return signedPart
    ? clearSignedMail(content, message, form, watch)
    : opaqueMail(ber, smimeTypeOf(message), form);
}
