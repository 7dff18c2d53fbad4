// Reads objects and operators from bytes (ISO 32000-2 §7.2, §7.3), as tolerantly as viewers do.
import { failure } from '../../../api/errors.ts';
import { MAX_NESTING } from '../limits.ts';
import { damaged, Dictionary, PdfString, Reference, type Value } from './objects.ts';

/** A bare word or a closing delimiter. The empty word is the end of the bytes. */
export class Keyword {
  readonly word: string;

  constructor(word: string) {
    this.word = word;
  }
}

/** Thrown when the parser was given a part of a file and needs to see more of it. */
export const NEEDS_MORE = new Error('the object runs past the bytes that were read');

const REGULAR = 0;
const SPACE = 1;
const DELIMITER = 2;
const CLASSES = new Uint8Array(256);
for (const byte of Buffer.from('\0\t\n\f\r ')) CLASSES[byte] = SPACE;
for (const byte of Buffer.from('()<>[]{}/%')) CLASSES[byte] = DELIMITER;

const END = -1;
const LF = 0x0a;
const CR = 0x0d;
const ESCAPES: Record<string, number> = { n: LF, r: CR, t: 0x09, b: 0x08, f: 0x0c };
const LITERALS = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Some viewers pass over a real number under these keys, even a whole one. */
const INTEGER_KEYS =
  /^(Rotate|Ff?|Flags|Prev|Size|XRefStm|Length\d?|Count|N|First|(First|Last)Char|Width|Height|BitsPer\w+|Predictor|Colors|Columns|Rows|K|EarlyChange|DW|WMode|L[CJ]|OPM|Order|R|Q|MaxLen|\w+Type)$/;
/** Of a key that is given twice viewers take the last, but Poppler takes either in a dictionary this long. */
const SORTED_SIZE = 32;
const MAX_INTEGER = 2 ** 31 - 1;
/** In characters. A longer one overflows in some viewers, and is cut short in others. */
const MAX_NUMBER_LENGTH = 64;
/** What a dictionary, an array or a string takes in memory, beside a number. */
const CONTAINER_COST = 16;

/** The arrays in which a whole number is written with a point. */
export const arraysWithReals = new WeakSet<Value[]>();

/** Is told of work as it is done, and throws when there has been too much. */
export type Meter = (cost: number) => void;

export function isSpace(byte: number | undefined): boolean {
  return byte !== undefined && CLASSES[byte] === SPACE;
}

/** §7.3.5. */
export function decodeNames(text: string): string {
  return text.replace(/#([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

export interface ParserOptions {
  /** Where the bytes stand in their file. */
  origin?: number;
  /** Whether the file goes on after them. */
  partial?: boolean;
  meter?: Meter;
}

export class Parser {
  readonly bytes: Buffer;
  position = 0;
  /** Applied to the strings that are read from now on. */
  decrypt: ((stored: Buffer) => Buffer) | undefined;
  /** Set once something was read that breaks the syntax. Viewers make different sense of such things. */
  irregular = false;
  readonly #meter: Meter | undefined;
  readonly #origin: number | undefined;
  readonly #partial: boolean;

  constructor(bytes: Buffer, { origin, partial = false, meter }: ParserOptions = {}) {
    this.bytes = bytes;
    this.#origin = origin;
    this.#partial = partial;
    this.#meter = meter;
  }

  /** The position in the file. */
  get offset(): number {
    return (this.#origin ?? 0) + this.position;
  }

  peek(ahead = 0): number {
    const byte = this.bytes[this.position + ahead];
    if (byte !== undefined) return byte;
    if (this.#partial) throw NEEDS_MORE;
    return END;
  }

  /** Skips white space and comments, and gives the byte that follows. */
  skipSpace(): number {
    for (let inComment = false; ; this.position++) {
      const byte = this.peek();
      if (byte === 0x25) inComment = true;
      else if (byte === LF || byte === CR) inComment = false;
      else if (byte === END || (!inComment && CLASSES[byte] !== SPACE)) return byte;
    }
  }

  /** Takes `word` if it comes next, even when something is glued to its end. */
  accept(word: string): boolean {
    this.skipSpace();
    for (let index = 0; index < word.length; index++) {
      if (this.peek(index) !== word.charCodeAt(index)) return false;
    }
    this.position += word.length;
    return true;
  }

  /** Takes an unsigned integer if one comes next. */
  integer(): number | undefined {
    if (!isDigit(this.skipSpace())) return undefined;
    let value = 0;
    for (let byte = this.peek(); isDigit(byte); byte = this.peek()) {
      value = value * 10 + byte - 0x30;
      this.position++;
    }
    return value;
  }

  /** Takes `N G obj` if it comes next. */
  objectHeader(): Reference | undefined {
    const number = this.integer();
    const generation = this.integer();
    if (number === undefined || generation === undefined || !this.accept('obj')) return undefined;
    return new Reference(number, generation);
  }

  /** A stray word where an object should be reads as null. */
  value(): Value {
    const start = this.position;
    const token = this.next();
    this.#meter?.((this.position - start) / 8);
    this.irregular ||= token instanceof Keyword || token instanceof Reference || this.#wasReal(token);
    return token instanceof Keyword ? null : token;
  }

  next(depth = 0): Value | Keyword {
    if (depth > MAX_NESTING) throw failure('pdf-too-deep', { limit: MAX_NESTING });
    const byte = this.skipSpace();
    this.#meter?.(byte === 0x3c || byte === 0x5b || byte === 0x28 ? CONTAINER_COST : 2);
    if (byte === END) return new Keyword('');
    if (isDigit(byte) || byte === 0x2b || byte === 0x2d || byte === 0x2e) return this.#numberOrReference();
    if (CLASSES[byte] === REGULAR) {
      const word = this.#word();
      const literal = LITERALS.get(word);
      return literal === undefined ? new Keyword(word) : literal;
    }

    const delimiter = String.fromCharCode(byte);
    this.position++;
    if (delimiter === '/') return this.#name();
    if (delimiter === '[') return this.#array(depth);
    if (delimiter === '(') return this.#literalString();
    if (delimiter !== '<' && delimiter !== '>') return new Keyword(delimiter);
    if (this.peek() !== byte) return delimiter === '<' ? this.#hexString() : new Keyword(delimiter);
    this.position++;
    return delimiter === '<' ? this.#dictionary(depth) : new Keyword('>>');
  }

  #word(): string {
    const start = this.position;
    while (CLASSES[this.peek()] === REGULAR) this.position++;
    return this.bytes.toString('latin1', start, this.position);
  }

  /** Whether the token that was just read is a whole number, written with a point. */
  #wasReal(token: Value | Keyword): boolean {
    if (!Number.isInteger(token)) return false;
    let at = this.position - 1;
    while (this.bytes[at] === 0x30) at--;
    return this.bytes[at] === 0x2e;
  }

  #name(): string {
    const name = this.#word();
    if (!name.includes('#')) return name;
    this.irregular ||= name.includes('#00');
    return decodeNames(name);
  }

  #numberOrReference(): number | Reference {
    let digits = 0;
    let divisor = 0;
    let sign = 0;
    const start = this.position;
    for (; ; this.position++) {
      const byte = this.peek();
      if (isDigit(byte)) {
        digits = digits * 10 + byte - 0x30;
        divisor *= 10;
      } else if (byte === 0x2e && divisor === 0) divisor = 1;
      else if (byte === 0x2d || byte === 0x2b) {
        this.irregular ||= this.position > start;
        sign ||= byte === 0x2d && digits === 0 ? -1 : 1;
      } else break;
    }
    this.irregular ||= CLASSES[this.peek()] === REGULAR || this.position - start > MAX_NUMBER_LENGTH;
    if (digits > Number.MAX_SAFE_INTEGER || divisor > 1e22) {
      const exact = parseFloat(this.bytes.toString('latin1', start, this.position));
      return Number.isFinite(exact) ? exact : 0;
    }
    if (divisor !== 0 || sign !== 0) return ((sign || 1) * digits) / (divisor || 1);

    const end = this.position;
    const generation = this.integer();
    if (generation !== undefined && this.skipSpace() === 0x52 && CLASSES[this.peek(1)] !== REGULAR) {
      this.position++;
      this.irregular ||= digits > MAX_INTEGER || generation > MAX_INTEGER;
      return new Reference(digits, generation);
    }
    this.position = end;
    return digits;
  }

  #array(depth: number): Value[] {
    const items: Value[] = [];
    for (;;) {
      const token = this.next(depth + 1);
      if (this.#wasReal(token)) arraysWithReals.add(items);
      if (!(token instanceof Keyword)) items.push(token);
      else if (token.word === ']') return items;
      else if (token.word === '' || token.word === 'endobj') throw damaged('an array is not closed');
      else this.irregular = true;
    }
  }

  #dictionary(depth: number): Dictionary {
    const entries = new Dictionary();
    let count = 0;
    for (let key: string | undefined; ;) {
      const token = this.next(depth + 1);
      if (token instanceof Keyword) {
        this.irregular ||= token.word !== '>>' || key !== undefined;
        if (token.word === '>>' || token.word === 'endobj') return entries;
        if (token.word === '') throw damaged('a dictionary is not closed');
        key = undefined;
      } else if (key !== undefined) {
        if (entries.has(key) && entries.get(key) !== token) entries.ambiguous = true;
        this.irregular ||= ++count >= SORTED_SIZE && entries.ambiguous;
        this.irregular ||= this.#wasReal(token) && INTEGER_KEYS.test(key);
        entries.set(key, token);
        key = undefined;
      } else if (typeof token === 'string') key = token;
      else this.irregular = true;
    }
  }

  #hexString(): PdfString {
    const start = this.position;
    const end = this.bytes.indexOf(0x3e, start);
    if (end < 0) throw this.#partial ? NEEDS_MORE : damaged('a string is not closed');
    this.position = end + 1;
    const text = this.bytes.toString('latin1', start, end);
    const bytes = Buffer.from(text, 'hex');
    if (bytes.length * 2 === text.length) return this.#string(bytes, start);
    this.irregular ||= /[^\da-f\s]/i.test(text);
    const digits = text.replace(/[^0-9a-f]/gi, '');
    return this.#string(Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex'), start);
  }

  #literalString(): PdfString {
    const start = this.position;
    const bytes: number[] = [];
    for (let open = 1; ;) {
      const byte = this.peek();
      if (byte === END) throw damaged('a string is not closed');
      this.position++;
      this.#meter?.(0.5);
      if (byte === 0x28) open++;
      if (byte === 0x29 && --open === 0) return this.#string(Buffer.from(bytes), start);
      // A bare CR stays as it is, whatever §7.3.4.2 says: writers put encrypted bytes here unescaped.
      const meant = byte === 0x5c ? this.#escape() : byte;
      if (meant !== undefined) bytes.push(meant);
    }
  }

  #escape(): number | undefined {
    let code = 0;
    let length = 0;
    for (; length < 3 && this.peek() >= 0x30 && this.peek() <= 0x37; length++, this.position++) {
      code = code * 8 + this.peek() - 0x30;
    }
    if (length > 0) return code & 0xff;

    const byte = this.peek();
    this.position++;
    if (byte === CR && this.peek() === LF) this.position++;
    return byte === CR || byte === LF ? undefined : (ESCAPES[String.fromCharCode(byte)] ?? byte);
  }

  #string(bytes: Buffer, contentStart: number): PdfString {
    if (this.#origin === undefined) return new PdfString(bytes);
    return new PdfString(bytes, { start: this.#origin + contentStart - 1, end: this.offset }, this.decrypt);
  }
}
