// The parts of a mail, as a mail program lists them.
import { decodeWords } from 'postal-mime';
import { failure } from '../../api/errors.ts';
import { base64Source } from '../io/base64.ts';
import { bufferSource, sliceSource, type ByteSource } from '../io/source.ts';
import { isInBase64, MAX_PARTS, readEntity, splitParts, type Entity } from './entity.ts';

const MAX_DEPTH = 16;
/** A quoted-printable part is decoded in memory. A larger one is taken as it stands. */
const MAX_QUOTED_SIZE = 16 * 1024 * 1024;

export interface Part {
  /** With its headers. */
  source: ByteSource;
  entity: Entity;
  /** Its file name, or else its number among the parts and its type. */
  name: string;
}

/** Descends into multiparts and forwarded mails. A multipart/signed stays whole, since its bytes are what is signed. */
export function listParts(mail: ByteSource): Part[] {
  const parts: Part[] = [];
  let count = 0;
  function visit(source: ByteSource, depth: number): void {
    if (++count > MAX_PARTS) throw failure('mime-too-many-parts', { limit: MAX_PARTS });
    if (depth > MAX_DEPTH) throw failure('too-many-layers', { limit: MAX_DEPTH });
    const entity = readEntity(source) ?? headless(source);
    if (entity.type === 'message/rfc822') visit(decodedBody(entity), depth + 1);
    else if (entity.type.startsWith('multipart/') && entity.type !== 'multipart/signed')
      for (const part of splitParts(entity).parts) visit(withoutLineEnd(part), depth + 1);
    else parts.push({ source, entity, name: fileNameOf(entity) ?? `#${parts.length + 1} ${entity.type}` });
  }
  visit(mail, 0);
  return parts;
}

export function decodedBody(entity: Entity): ByteSource {
  const { headers, body } = entity;
  if (isInBase64(entity)) return base64Source(body);
  const isQuoted = /^quoted-printable/i.test(headers.get('content-transfer-encoding')?.[0] ?? '');
  return isQuoted && body.size <= MAX_QUOTED_SIZE ? unquoted(body) : body;
}

/** RFC 2045 §6.7. */
function unquoted(body: ByteSource): ByteSource {
  const text = body
    .read(0, body.size)
    .toString('latin1')
    .replace(/=(?:([\da-f]{2})|[ \t]*(?:\r?\n|$))/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : '',
    );
  return bufferSource(Buffer.from(text, 'latin1'));
}

/** RFC 2046 §5.1.1: the line end before a boundary belongs to the boundary. */
function withoutLineEnd(part: ByteSource): ByteSource {
  return part.size > 0 && part.read(part.size - 1, 1)[0] === 0x0d
    ? sliceSource(part, 0, part.size - 1)
    : part;
}

function headless(body: ByteSource): Entity {
  return { headers: new Map(), type: 'text/plain', parameters: new Map(), head: Buffer.alloc(0), body };
}

/** RFC 2183, RFC 2231 §4, and the encoded words that mail programs put there all the same. */
function fileNameOf({ headers, parameters }: Entity): string | undefined {
  const disposition = headers.get('content-disposition')?.[0]?.slice(0, 2000) ?? '';
  const [, encoded] = /filename\*=utf-8'[\w-]*'([^;\s]+)/i.exec(disposition) ?? [];
  if (encoded)
    return new URLSearchParams(`name=${encoded.replace(/[&+]/g, encodeURIComponent)}`).get('name') ?? encoded;
  const [, quoted, plain] = /filename=(?:"([^"]+)"|([^;\s"]+))/i.exec(disposition) ?? [];
  const name = quoted ?? plain ?? parameters.get('name');
  return name ? decodeWords(name) : undefined;
}
