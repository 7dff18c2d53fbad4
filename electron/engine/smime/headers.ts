// The headers of a mail that stay outside its signature. A line has one character for each byte.
import { failure } from '../../api/errors.ts';
import { bufferSource, joinSources, type ByteSource } from '../io/source.ts';
import type { Entity } from './entity.ts';

/** Bytes that keep an encoded word within RFC 2047's 75 characters. */
const WORD_SIZE = 42;

/** A line break is refused, since it would let the value start a header of its own. */
export function headerLines(name: string, value: string): string[] {
  if (/(?!\t)[\p{Cc}\u2028\u2029]/u.test(value)) throw failure('mail-header-break', { name });
  const words = name === 'Subject' ? encodeWords(value) : [encodeMailboxes(value)];
  const lines = words.map((word, index) => `${index === 0 ? `${name}:` : ''} ${word}`);
  return lines.map((line) => Buffer.from(line).toString('latin1'));
}

/** Parts a whole mail into its own headers and the MIME entity that a signature covers (RFC 8551 §3.1). */
export function splitMail({ head, body }: Entity): { headers: string[]; entity: ByteSource } {
  const fields = head
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replaceAll('\r', '')
    .split(/\n(?![ \t])/);
  const isMime = (field: string): boolean => /^content-/i.test(field);
  const inner = fields.filter(isMime);
  if (!inner.some((field) => /^content-type/i.test(field))) inner.unshift('Content-Type: text/plain');
  const outer = fields.filter((field) => field !== '' && !isMime(field) && !/^mime-version/i.test(field));
  const start = Buffer.from(`${inner.join('\n')}\n\n`.replaceAll('\n', '\r\n'), 'latin1');
  return {
    headers: outer.flatMap((field) => field.split('\n')),
    entity: joinSources([bufferSource(start), body]),
  };
}

/** RFC 2047. A word holds whole characters. */
function encodeWords(text: string): string[] {
  if (isAscii(text)) return [text];
  const pieces = [''];
  for (const character of text) {
    const last = pieces.pop() ?? '';
    pieces.push(
      ...(Buffer.byteLength(last + character) > WORD_SIZE ? [last, character] : [last + character]),
    );
  }
  return pieces.map((piece) => `=?UTF-8?B?${Buffer.from(piece).toString('base64')}?=`);
}

/** Only a display name can be encoded. An address stays in UTF-8 (RFC 6532). */
function encodeMailboxes(text: string): string {
  return text.replace(
    /(?<=^|,)(\s*)("[^"]*"|[^\s",<>]+(?:\s+[^\s",<>]+)*)\s*</g,
    (whole, space: string, name: string) =>
      isAscii(name) ? whole : `${space}${encodeWords(name.replaceAll('"', '')).join(' ')} <`,
  );
}

function isAscii(text: string): boolean {
  return Buffer.byteLength(text) === text.length;
}
