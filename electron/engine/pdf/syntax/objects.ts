// PDF's objects (ISO 32000-2 §7.3). A name is a JavaScript string holding one byte per character.
import { failure, type PechatError } from '../../../api/errors.ts';

export type Value = null | boolean | number | string | PdfString | Reference | Value[] | Dictionary | Stream;

export class Reference {
  readonly number: number;
  readonly generation: number;

  constructor(number: number, generation = 0) {
    this.number = number;
    this.generation = generation;
  }

  equals(other: Reference): boolean {
    return this.number === other.number && this.generation === other.generation;
  }
}

export class Dictionary extends Map<string, Value> {
  /** Set if a key was given twice, in which case viewers may disagree on its value. */
  ambiguous = false;

  /** A copy with these entries set, and those given as `undefined` taken out. */
  with(changes: Entries): Dictionary {
    const copy = new Dictionary(this);
    for (const [key, value] of Object.entries(changes)) {
      if (value === undefined) copy.delete(key);
      else copy.set(key, value);
    }
    return copy;
  }
}

export type Entries = Record<string, Value | undefined>;

export function dictionary(entries: Entries = {}): Dictionary {
  return new Dictionary().with(entries);
}

export interface Span {
  start: number;
  end: number;
}

export class PdfString {
  /** As the file has it: still encrypted, if the file is. */
  readonly stored: Buffer;
  /** Where it stands in the file, with its delimiters. Absent inside an object stream. */
  readonly span: Span | undefined;
  /** What it says as a text string, once a revision has read it so. */
  text: string | undefined;
  readonly #decrypt: ((stored: Buffer) => Buffer) | undefined;

  constructor(stored: Buffer, span?: Span, decrypt?: (stored: Buffer) => Buffer) {
    this.stored = stored;
    this.span = span;
    this.#decrypt = decrypt;
  }

  get bytes(): Buffer {
    return this.#decrypt ? this.#decrypt(this.stored) : this.stored;
  }
}

/** A stream in a file. Its length may be another object, so only a revision can tell its data. */
export class Stream {
  readonly dictionary: Dictionary;
  readonly owner: Reference;
  readonly dataStart: number;

  constructor(dictionary: Dictionary, owner: Reference, dataStart: number) {
    this.dictionary = dictionary;
    this.owner = owner;
    this.dataStart = dataStart;
  }
}

export function damaged(detail: string): PechatError {
  return failure('pdf-damaged').because(detail);
}

export function isIndex(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** A number that all viewers read as the same bits. */
export function isFlags(value: unknown): value is number {
  return isIndex(value) && value < 2 ** 31;
}

/** Those that stand in the value itself. They are not followed. */
export function referencesIn(value: Value): Reference[] {
  const references: Reference[] = [];
  function visit(part: Value): void {
    if (part instanceof Reference) references.push(part);
    else if (part instanceof Stream) part.dictionary.forEach(visit);
    else if (part instanceof Dictionary || Array.isArray(part)) part.forEach(visit);
  }
  visit(value);
  return references;
}
