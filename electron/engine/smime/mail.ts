// Finds the CMS message in an S/MIME mail (RFC 8551 §3.2, §3.5).
import { failure } from '../../api/errors.ts';
import { bufferSource, sliceSource, type ByteSource } from '../io/source.ts';
import { decodeText, detectTextForm } from '../io/text.ts';
import { withLineEnds } from './canonical.ts';
import { binaryBody, isAmbiguous, readEntity, splitParts, startsWithHeader, type Entity } from './entity.ts';

/** A mail in UTF-16 or UTF-32 was saved by an editor, and is decoded whole. */
const MAX_WIDE_MAIL = 64 * 1024 * 1024;
const PKCS7_TYPE = /^application\/(x-)?pkcs7-(mime|signature)$/;
const WORD = /[^\s<>,;:"()]+/g;

export interface Mail {
  entity: Entity;
  ber: ByteSource;
  /** Of multipart/signed: the first part in canonical form, then as it stands, as a binary signer may have meant it. */
  signedPart?: [canonical: ByteSource, ...asItStands: ByteSource[]];
  /** Whether multipart/signed has more than its two parts. */
  hasExtraParts: boolean;
}

/** Gives `undefined` for a file that is not S/MIME. */
export function findMail(file: ByteSource): Mail | undefined {
  const text = asNarrowText(file);
  const entity = startsWithHeader(text) ? readEntity(text) : undefined;
  if (!entity) return undefined;
  const isClear = entity.type === 'multipart/signed' && !/pgp/i.test(entity.parameters.get('protocol') ?? '');
  if (!isClear && !holdsMessage(entity)) return undefined;
  if (isAmbiguous(entity)) throw failure('mime-malformed');
  if (!isClear) return { entity, ber: binaryBody(entity), hasExtraParts: false };

  const { parts, hasStrays } = splitParts(entity);
  const [content, second, ...extra] = parts;
  const signature = second && readEntity(second);
  if (!content || !signature || !holdsMessage(signature)) throw failure('mime-malformed');
  const beforeCrlf =
    content.read(Math.max(0, content.size - 1), 1)[0] === 0x0d
      ? [sliceSource(content, 0, content.size - 1)]
      : [];
  return {
    entity,
    ber: binaryBody(signature),
    signedPart: [withLineEnds(content), ...beforeCrlf, content],
    hasExtraParts: extra.length > 0 || hasStrays,
  };
}

/** The addresses in From. An address in a display name or a comment is not one of them. */
export function sendersOf({ headers }: Entity): string[] {
  return (headers.get('from') ?? []).flatMap(addressesIn);
}

export function addressesIn(header: string): string[] {
  const mailboxes = header
    .slice(0, 2000)
    .replace(/"(?:[^"\\]|\\.)*"|\([^()]*\)/g, ' ')
    .split(',');
  const words = mailboxes.flatMap(
    (mailbox) => (/<([^<>]*)>/.exec(mailbox)?.[1] ?? mailbox).match(WORD) ?? [],
  );
  return words.filter((word) => word.slice(1, -1).includes('@'));
}

function holdsMessage({ type, parameters, headers }: Entity): boolean {
  if (type !== 'application/octet-stream') return PKCS7_TYPE.test(type);
  const names = [parameters.get('name') ?? '', ...(headers.get('content-disposition') ?? [])];
  return names.some((name) => /\.p7[mscz]\b/i.test(name));
}

export function asNarrowText(file: ByteSource): ByteSource {
  const start = file.read(0, 512);
  if (detectTextForm(start).encoding === 'utf-8' || file.size > MAX_WIDE_MAIL) return file;
  const narrow = (bytes: Buffer): ByteSource => bufferSource(Buffer.from(decodeText(bytes)));
  return startsWithHeader(narrow(start)) ? narrow(file.read(0, file.size)) : file;
}
