// The contents octets of ASN.1's primitive types (X.690 §8).
import { isUtf8 } from 'node:buffer';
import { decodeUtf32 } from '../io/text.ts';
import { malformed } from './header.ts';
import { Tag } from './tags.ts';

const MAX_OID_SIZE = 256;
/** Up to here, seven more bits still fit a double exactly. */
const SMALL_ARC = 2 ** 46;

export function decodeInteger(content: Buffer): bigint {
  if (content.length === 0) throw malformed('an empty INTEGER');
  return BigInt.asIntN(content.length * 8, BigInt(`0x${content.toString('hex')}`));
}

export function decodeOid(content: Buffer): string {
  if (content.length > MAX_OID_SIZE || (content.at(-1) ?? 0x80) & 0x80) throw malformed('a broken OID');
  let text = '';
  let arc: number | bigint = 0;
  for (const octet of content) {
    if (arc === 0 && octet === 0x80) throw malformed('a padded OID');
    const digit = octet & 0x7f;
    arc = typeof arc === 'number' && arc < SMALL_ARC ? arc * 128 + digit : BigInt(arc) * 128n + BigInt(digit);
    if (octet & 0x80) continue;
    text += text === '' ? firstTwoArcs(arc) : `.${arc}`;
    arc = 0;
  }
  return text;
}

function firstTwoArcs(joined: number | bigint): string {
  return joined < 80
    ? `${Math.floor(Number(joined) / 40)}.${Number(joined) % 40}`
    : `2.${BigInt(joined) - 80n}`;
}

export function isStringTag(tag: number): boolean {
  return STRING_DECODERS.has(tag);
}

export function decodeString(tag: number, content: Buffer): string {
  const decode = STRING_DECODERS.get(tag);
  if (!decode) throw malformed('not a character string');
  return decode(content);
}

/** Issuers put UTF-8 or Latin-1 in the narrow types whatever those allow. */
function decodeNarrow(content: Buffer): string {
  return content.toString(isUtf8(content) ? 'utf8' : 'latin1');
}

function decodeUtf16BE(content: Buffer): string {
  if (content.length % 2 !== 0) throw malformed('a broken BMPString');
  return Buffer.from(content).swap16().toString('utf16le');
}

function decodeUtf32BE(content: Buffer): string {
  if (content.length % 4 !== 0) throw malformed('a broken UniversalString');
  return decodeUtf32(content, 'utf-32be');
}

const STRING_DECODERS = new Map<number, (content: Buffer) => string>([
  [Tag.utf8String, decodeNarrow],
  [Tag.numericString, decodeNarrow],
  [Tag.printableString, decodeNarrow],
  [Tag.teletexString, decodeNarrow],
  [Tag.ia5String, decodeNarrow],
  [Tag.visibleString, decodeNarrow],
  [Tag.bmpString, decodeUtf16BE],
  [Tag.universalString, decodeUtf32BE],
]);

const TIME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))?(Z|[+-]\d{4})$/;

export function decodeTime(tag: number, text: string): Date {
  if (tag !== Tag.utcTime && tag !== Tag.generalizedTime) throw malformed('not a time');
  // RFC 5280 §4.1.2.5.1: two-digit years run from 1950 to 2049.
  const century = tag === Tag.generalizedTime ? '' : text < '50' ? '20' : '19';
  const [, year, month, day, hour, minute, second = '00', fraction = '', zone] =
    TIME.exec(century + text) ?? [];
  const milliseconds = fraction.padEnd(3, '0').slice(0, 3);
  const time = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}.${milliseconds}${zone}`);
  if (Number.isNaN(time.getTime())) throw malformed('a broken time');
  return time;
}
