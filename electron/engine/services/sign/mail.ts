// Signs a file as an S/MIME mail that any mail program opens.
import { basename } from 'node:path';
import { encodeCapabilities } from '../../cms/capabilities.ts';
import { addSigner, contentFor } from '../../cms/sign.ts';
import { emptyMessage } from '../../cms/signed-data.ts';
import type { ByteSource, Content, FileSource } from '../../io/source.ts';
import { emailsOf } from '../../pki/certificate.ts';
import { asAttachment } from '../../smime/attachment.ts';
import { withLineEnds } from '../../smime/canonical.ts';
import { readEntity, startsWithHeader } from '../../smime/entity.ts';
import { headerLines, splitMail } from '../../smime/headers.ts';
import { clearSignedMail } from '../../smime/write.ts';
import type { Signing } from './formats.ts';

export async function signMail(source: FileSource, signing: Signing): Promise<Content> {
  const { signer, steps, context, watch } = signing;
  const { headers, entity } = asMail(source, signing);
  const content = contentFor(signer, entity, watch);
  const options = { time: context.now(), attributes: [encodeCapabilities(signer.key.publicKey)] };
  const message = await steps.extendMessage(
    await addSigner(emptyMessage(), content, signer, options),
    content,
  );
  return clearSignedMail(entity, message, { headers }, { signal: context.signal });
}

/** A mail keeps its own headers. Any other file becomes the attachment of a new one. */
function asMail(source: FileSource, { signer, context }: Signing): { headers: string[]; entity: ByteSource } {
  const name = basename(source.path);
  const mail = /\.(eml|msg|mime)$/i.test(name) && startsWithHeader(source) ? readEntity(source) : undefined;
  if (mail) {
    const { headers, entity } = splitMail(mail);
    return { headers, entity: withLineEnds(entity) };
  }
  const headers = [
    ...emailsOf(signer.certificate)
      .slice(0, 1)
      .flatMap((address) => headerLines('From', address)),
    ...headerLines('Subject', name.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')),
    ...headerLines('Date', context.now().toUTCString().replace('GMT', '+0000')),
  ];
  return { headers, entity: asAttachment(source, name) };
}
