// Signs a file as an S/MIME mail that any mail program opens.
import { basename } from 'node:path';
import type { SignJob } from '../../../api/commands/sign.ts';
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
import { atLevel } from '../cms/sign.ts';
import { planWithoutPdf, type Signing, type SigningPlan } from '../signing.ts';

export function plan(source: FileSource, job: SignJob): SigningPlan {
  return planWithoutPdf(job, (signing) => signMail(source, signing));
}

async function signMail(source: FileSource, signing: Signing): Promise<Content> {
  const { signer, watch } = signing;
  const { headers, entity } = asMail(source, signing);
  const content = contentFor(signer, entity, watch);
  const options = { time: signing.now(), attributes: [encodeCapabilities(signer.key.publicKey)] };
  const message = await atLevel(await addSigner(emptyMessage(), content, signer, options), content, signing);
  return clearSignedMail(entity, message, { headers }, { signal: watch.signal });
}

/** A mail keeps its own headers. Any other file becomes the attachment of a new one. */
function asMail(source: FileSource, { signer, now }: Signing): { headers: string[]; entity: ByteSource } {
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
    ...headerLines('Date', now().toUTCString().replace('GMT', '+0000')),
  ];
  return { headers, entity: asAttachment(source, name) };
}
