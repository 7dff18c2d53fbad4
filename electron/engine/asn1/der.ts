// A DER writer (X.690 §10). Values are their encodings, so received bytes nest in new structures unchanged.
import { context, Tag } from './tags.ts';

/** An absent OPTIONAL field is `undefined` or `false`. */
export type Member = Buffer | undefined | false;

export const NULL = Buffer.of(Tag.null, 0);

/** Identifier and length octets, for content that follows as a stream. */
export function header(tag: number, length: number): Buffer {
  if (length < 0x80) return Buffer.of(tag, length);
  const octets = magnitude(BigInt(length));
  return Buffer.concat([Buffer.of(tag, 0x80 | octets.length), octets]);
}

export function element(tag: number, ...members: Member[]): Buffer {
  const present = members.filter(isPresent);
  const length = present.reduce((sum, member) => sum + member.length, 0);
  return Buffer.concat([header(tag, length), ...present]);
}

export function sequence(...members: Member[]): Buffer {
  return element(Tag.sequence, ...members);
}

/** A SET OF, sorted as DER demands. */
export function set(...members: Member[]): Buffer {
  return element(Tag.set, ...members.filter(isPresent).sort(Buffer.compare));
}

export function explicit(number: number, value: Buffer): Buffer {
  return element(context(number), value);
}

/** `value` with its tag replaced by `[number] IMPLICIT`. */
export function implicit(number: number, value: Buffer): Buffer {
  return retag(0x80 | (value.readUInt8(0) & 0x20) | number, value);
}

export function retag(tag: number, value: Buffer): Buffer {
  return Buffer.concat([Buffer.of(tag), value.subarray(1)]);
}

export function boolean(value: boolean): Buffer {
  return element(Tag.boolean, Buffer.of(value ? 0xff : 0));
}

export function integer(value: number | bigint, tag: number = Tag.integer): Buffer {
  const whole = BigInt(value);
  let bits = 8;
  while (BigInt.asIntN(bits, whole) !== whole) bits += 8;
  const hex = BigInt.asUintN(bits, whole).toString(16);
  return element(tag, Buffer.from(hex.padStart(bits / 4, '0'), 'hex'));
}

export function octets(value: Buffer): Buffer {
  return element(Tag.octetString, value);
}

export function bitOctets(value: Buffer): Buffer {
  return element(Tag.bitString, Buffer.of(0), value);
}

export function oid(dotted: string): Buffer {
  const [first = 0n, second = 0n, ...rest] = dotted.split('.').map(BigInt);
  return element(Tag.oid, Buffer.from([first * 40n + second, ...rest].flatMap(base128)));
}

export function string(text: string, tag: number = Tag.utf8String): Buffer {
  return element(tag, Buffer.from(text));
}

/** UTCTime from 1950 to 2049, else GeneralizedTime (RFC 5280 §4.1.2.5, RFC 5652 §11.3). */
export function time(moment: Date): Buffer {
  const year = moment.getUTCFullYear();
  if (year < 1950 || year > 2049) return generalizedTime(moment);
  return string(timeDigits(moment).slice(2), Tag.utcTime);
}

function generalizedTime(moment: Date): Buffer {
  return string(timeDigits(moment), Tag.generalizedTime);
}

function timeDigits(moment: Date): string {
  return moment.toISOString().replace(/[-:T]|\.\d+/g, '');
}

function isPresent(member: Member): member is Buffer {
  return member !== undefined && member !== false;
}

function magnitude(value: bigint): Buffer {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, 'hex');
}

function base128(arc: bigint): number[] {
  const digits = [Number(arc & 0x7fn)];
  for (let rest = arc >> 7n; rest > 0n; rest >>= 7n) digits.unshift(Number(rest & 0x7fn) | 0x80);
  return digits;
}
