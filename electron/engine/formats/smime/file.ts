// An S/MIME mail (RFC 8551): signed or encrypted as a whole, or with signed parts among others.
import { failure, unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { readSignedData } from '../../cms/signed-data.ts';
import { includesText } from '../../io/search.ts';
import type { ByteSource } from '../../io/source.ts';
import { readEntity, startsWithHeader, type Entity } from '../../smime/entity.ts';
import { asNarrowText, findMail, sendersOf, type Mail } from '../../smime/mail.ts';
import { decodedBody, listParts, type Part } from '../../smime/parts.ts';
import { withFindings } from '../../validation/integrity.ts';
import { withFileFindings, withIntegrityStep } from '../../validation/signature.ts';
import { holdsSignedData, unwrapMessage, type MessageFile } from '../cms/file.ts';
import { readMessageSignatures, signedPartOf, type MessageSignatures } from '../cms/message.ts';
import type { Layer, NamedSource, ReadOptions, SignedFile, UnwrapOptions } from '../format.ts';
import { uncheckedFile } from '../unchecked/file.ts';
import { checkSender } from './sender.ts';

const MENTIONS_SIGNATURE = /multipart\/signed|pkcs7-(mime|signature)|\.p7[ms]\b|BEGIN PGP SIGNED/i;
const SIGNED_TYPE =
  /\ncontent-type:[ \t]{0,16}(multipart\/signed|application\/(x-)?pkcs7-mime;[^:]{0,160}signed-data)/i;
const INLINE_PGP = /\n-----BEGIN PGP SIGNED MESSAGE-----/;

const AS_MAIL = {
  format: 'smime',
  mediaType: () => 'message/rfc822',
  extend: () => Promise.reject(failure('extend-mail')),
} satisfies Partial<SignedFile>;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  const whole = findMail(file);
  if (whole) return wholeMail(whole);
  const text = asNarrowText(file);
  const entity = startsWithHeader(text) ? readEntity(text) : undefined;
  const isMail = entity && ['content-type', 'from', 'subject'].some((name) => entity.headers.has(name));
  if (!isMail || !(await includesText(text, MENTIONS_SIGNATURE))) return undefined;

  const parts = listParts(text).map((part) => ({ ...part, mail: signedMailIn(part) }));
  const [first, ...others] = parts.flatMap(({ mail }) => mail ?? []);
  const unsignedParts = parts.filter(({ mail }) => !mail).map(({ name }) => name);
  if (first) return partlySignedMail(entity, [first, ...others], unsignedParts);
  if (parts.some((part) => part.entity.type === 'multipart/signed') || (await includesText(text, INLINE_PGP)))
    return uncheckedFile('other', 'OpenPGP');
  // A mailbox file, in which a later mail is signed.
  return (await includesText(text, SIGNED_TYPE)) ? uncheckedFile('other', 'mbox') : undefined;
}

function wholeMail(mail: Mail): MessageFile {
  return {
    ...AS_MAIL,
    stored: { format: 'smime', ...mail },
    readSignatures: (options) => readMailSignatures(mail, options),
    unwrap: (options) => unwrapMail(mail, options),
  };
}

/** Such as a signed mail to which a mailing list has added its footer. */
function partlySignedMail(outer: Entity, signed: [Mail, ...Mail[]], unsignedParts: string[]): SignedFile {
  const rest =
    unsignedParts.length > 0
      ? finding('unsigned-parts', { names: unsignedParts.join(', ') })
      : finding('mail-unsigned-parts');
  return {
    ...AS_MAIL,
    async readSignatures({ outerMail = outer, watch }) {
      const lists: MessageSignatures[] = [];
      for (const mail of signed) lists.push(await readMailSignatures(mail, { outerMail, watch }));
      return {
        signatures: lists.flatMap(({ signatures }) => signatures.map((one) => withFileFindings(one, [rest]))),
        attached: true,
        unsignedParts,
        carriedDocuments: (name) => lists.flatMap((list) => list.carriedDocuments(name)),
      };
    },
    async unwrap(options) {
      const layer = await unwrapMail(signed[0], options);
      return layer?.kind === 'signed' ? { ...layer, mail: outer, isPartial: true } : undefined;
    },
  };
}

function signedMailIn({ source }: Part): Mail | undefined {
  const mail = findMail(source);
  if (!mail || mail.signedPart) return mail;
  // An attachment may also be encrypted, or hold only certificates.
  return holdsSignedData(mail.ber) && readSignedData(mail.ber).signers.length > 0 ? mail : undefined;
}

async function readMailSignatures(mail: Mail, options: ReadOptions): Promise<MessageSignatures> {
  const list = await readMessageSignatures(mail, options);
  const senders = sendersOf(options.outerMail?.headers.has('from') ? options.outerMail : mail.entity);
  return {
    ...list,
    signatures: list.signatures.map((signature) =>
      withIntegrityStep(signature, (integrity, key) =>
        withFindings(integrity, key ? checkSender(senders, key.certificate) : []),
      ),
    ),
    carriedDocuments: (name) => list.carriedDocuments(name).flatMap(documentsIn),
  };
}

/** The attachments of signed content, or the content itself where that is no letter. */
function documentsIn(content: NamedSource): NamedSource[] {
  const parts = startsWithHeader(content.source) ? unlessRefused(() => listParts(content.source)) : undefined;
  if (!parts) return [content];
  return parts.map(({ name, source, entity }) => ({
    name,
    source: entity.type === 'multipart/signed' ? source : decodedBody(entity),
  }));
}

async function unwrapMail(
  { ber, signedPart, entity }: Mail,
  options: UnwrapOptions,
): Promise<Layer | undefined> {
  // The first part of a clear-signed mail is what is shown, so its second must be a signature.
  const layer: Layer | undefined = signedPart
    ? { kind: 'signed', content: (await signedPartOf(readSignedData(ber), signedPart, options.watch)).source }
    : await unwrapMessage(ber, options);
  return layer && { ...layer, mail: entity };
}
