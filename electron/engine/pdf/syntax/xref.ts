// Cross-reference tables and streams (ISO 32000-2 §7.5.4, §7.5.8), followed from a file's end as a viewer does.
import { failure } from '../../../api/errors.ts';
import { MAX_OBJECTS, MAX_REVISIONS } from '../limits.ts';
import type { PdfFile } from './file.ts';
import { damaged, Dictionary, isIndex, Reference, Stream, type Value } from './objects.ts';
import type { Parser } from './parser.ts';

export type Entry =
  | { kind: 'free' }
  /** `offset` counts from the file's first byte. */
  | { kind: 'plain'; offset: number; generation: number }
  | { kind: 'packed'; container: number; index: number };

export interface Section {
  form: 'table' | 'stream';
  offset: number;
  end: number;
  /** What its offsets count from: the header if junk comes before that, or else the first byte. */
  base: number;
  entries: Map<number, Entry>;
  trailer: Dictionary;
  /** It was found only by looking around, needed correcting, or can be read in two ways. */
  faulty: boolean;
}

/** `startxref`, its number and `%%EOF`, with the line end after it. */
export interface Ending {
  pointer: number;
  end: number;
}

const FREE: Entry = { kind: 'free' };
/** How far from where it is said to be a section is still looked for. */
const SLACK = 64;
/** ISO 32000-1 Annex C. */
export const MAX_NUMBER = 8_388_607;
const MAX_TABLE_SIZE = MAX_OBJECTS * 21;

export function readEnding(file: PdfFile, offset: number, size: number): Ending | undefined {
  const text = file.text(offset, Math.min(size, offset + 256));
  const found = /^startxref\s*(\d+)(?:\s*%%EOF)?(?: *(?:\r\n|\r|\n))?/.exec(text);
  return found ? { pointer: Number(found[1]), end: offset + found[0].length } : undefined;
}

export function lastEnding(file: PdfFile, size: number): Ending | undefined {
  const offset = file.searchBackwards('startxref', size);
  return offset === undefined ? undefined : readEnding(file, offset, size);
}

export function checkObjectCount(count: number): void {
  if (count > MAX_OBJECTS) throw failure('pdf-too-many-objects', { limit: MAX_OBJECTS });
}

/** Reads each section once, however many revisions share it. */
export class Sections {
  readonly #file: PdfFile;
  readonly #known = new Map<number, Section>();
  #entryCount = 0;

  constructor(file: PdfFile) {
    this.#file = file;
  }

  /** The sections of the file's first `size` bytes, newest first. */
  chain(pointer: number, size: number): Section[] {
    const chain = new Set<Section>();
    for (let next: Value | undefined = pointer; isIndex(next) && (next > 0 || chain.size === 0);) {
      const section: Section = this.#known.get(next) ?? this.#find(next);
      if (section.end > size) throw damaged('a cross-reference section lies outside its revision');
      if (chain.has(section)) throw damaged('the cross-reference sections form a loop');
      if (chain.size === MAX_REVISIONS) throw failure('pdf-too-many-revisions', { limit: MAX_REVISIONS });
      this.#known.set(next, section);
      chain.add(section);
      next = section.trailer.get('Prev');
      if (next !== undefined && !isIndex(next)) throw damaged('a trailer has a wrong Prev');
    }
    return [...chain];
  }

  #find(pointer: number): Section {
    const base = this.#file.headerOffset;
    const section =
      this.#read(pointer + base, base) ?? this.#read(pointer, 0) ?? this.#readNear(pointer + base, base);
    if (!section) throw damaged(`no cross-reference section at ${pointer}`);

    // §7.5.8.4: a hybrid file's table leaves out, or shows as free, the objects that its stream holds.
    const hidden = section.trailer.get('XRefStm');
    if (section.form === 'table' && isIndex(hidden)) {
      const stream = this.#readStream(hidden + section.base, section.base);
      if (!stream) throw damaged(`no cross-reference stream at ${hidden}`);
      for (const [number, entry] of stream.entries) {
        const listed = section.entries.get(number);
        // To some viewers a free entry hides the stream's.
        section.faulty ||= listed === FREE && entry !== FREE;
        if ((listed ?? FREE) === FREE) section.entries.set(number, entry);
      }
      // pdf.js follows the stream's own Prev as well.
      section.faulty ||=
        stream.faulty || ![undefined, section.trailer.get('Prev')].includes(stream.trailer.get('Prev'));
      section.end = Math.max(section.end, stream.end);
    } else if (section.form === 'table' && hidden !== undefined) section.faulty = true;
    return section;
  }

  #readNear(offset: number, base: number): Section | undefined {
    const start = Math.max(0, offset - SLACK);
    for (const { index } of this.#file.text(start, offset + SLACK).matchAll(/\bxref|\b\d+ \d+ obj/g)) {
      const section = this.#read(start + index, base);
      if (section) return { ...section, faulty: true };
    }
    return undefined;
  }

  #read(offset: number, base: number): Section | undefined {
    const { size } = this.#file.source;
    if (offset >= size) return undefined;
    const table = this.#file.parse(offset, size, (parser) => readTable(parser, base), MAX_TABLE_SIZE);
    if (!table) return this.#readStream(offset, base);
    checkObjectCount((this.#entryCount += table.entries.size));
    return table;
  }

  #readStream(offset: number, base: number): Section | undefined {
    const file = this.#file;
    // A pointer into the middle of the object's number would still parse, as another object.
    if (offset > 0 && /^\d\d$/.test(file.text(offset - 1, offset + 1))) return undefined;
    const object = file.objectAt(offset, file.source.size);
    const stream = object?.value;
    if (!(stream instanceof Stream) || stream.dictionary.get('Type') !== 'XRef') return undefined;

    const trailer = stream.dictionary;
    const stored = file.storedData(stream, trailer.get('Length') ?? null, file.source.size);
    const { entries, faulty } = readRows(
      file.unpack(stream, stored, (value) => value ?? null),
      trailer,
      base,
    );
    checkObjectCount((this.#entryCount += entries.size));
    const isIndirect = [trailer.get('Filter'), trailer.get('DecodeParms')]
      .flat()
      .some((one) => one instanceof Reference);
    return {
      form: 'stream',
      offset,
      end: stream.dataStart + stored.size,
      base,
      entries,
      trailer,
      faulty: faulty || isIndirect || file.isOddlyPacked(stream) || object?.irregular !== false,
    };
  }
}

function readTable(parser: Parser, base: number): Section | undefined {
  const offset = parser.offset;
  if (!parser.accept('xref')) return undefined;
  const entries = new Map<number, Entry>();
  let faulty = false;
  while (!parser.accept('trailer')) {
    let first = parser.integer();
    const count = parser.integer();
    if (first === undefined || count === undefined) throw damaged('a cross-reference table is malformed');
    checkObjectCount(entries.size + count);
    for (let index = 0; index < count; index++) {
      const position = parser.integer();
      const generation = parser.integer();
      const inUse = parser.accept('n');
      if (position === undefined || generation === undefined || !(inUse || parser.accept('f'))) {
        throw damaged('a cross-reference table is malformed');
      }
      // Some scanners number the table from 1, although it starts with object 0.
      if (first === 1 && entries.size === 0 && !inUse && generation === 65535 && count > 1) {
        first = 0;
        faulty = true;
      }
      // pdf.js renumbers from 0 whatever starts with a free object 1.
      faulty ||=
        isDoubtful(entries, first + index, inUse) || (first === 1 && index === 0 && !inUse && count > 1);
      entries.set(first + index, inUse ? plainEntry(position, generation, base) : FREE);
    }
  }
  // A viewer that repairs the file looks for the word at the start of a line.
  faulty ||= !/[\r\n] *trailer$/.test(
    parser.bytes.toString('latin1', Math.max(0, parser.position - 40), parser.position),
  );
  const trailer = parser.value();
  if (!(trailer instanceof Dictionary)) throw damaged('a trailer is malformed');
  return {
    form: 'table',
    offset,
    end: parser.offset,
    base,
    entries,
    trailer,
    faulty: faulty || parser.irregular,
  };
}

/** A number that is listed twice, or that makes a viewer give up the section. */
function isDoubtful(entries: Map<number, Entry>, number: number, inUse: boolean): boolean {
  return number === 0 ? inUse : entries.has(number) || number > MAX_NUMBER;
}

function plainEntry(position: number, generation: number, base: number): Entry {
  return position === 0 ? FREE : { kind: 'plain', offset: position + base, generation };
}

function readRows(
  data: Buffer,
  trailer: Dictionary,
  base: number,
): { entries: Map<number, Entry>; faulty: boolean } {
  const widths = trailer.get('W');
  const ranges = trailer.get('Index') ?? [0, trailer.get('Size') ?? null];
  if (
    !isIndexList(widths) ||
    !isIndexList(ranges) ||
    widths.length !== 3 ||
    widths.some((width) => width > 8)
  ) {
    throw damaged('a cross-reference stream is malformed');
  }
  const [typeWidth = 0, secondWidth = 0, thirdWidth = 0] = widths;
  let position = 0;
  function field(width: number): number {
    let value = 0;
    for (let index = 0; index < width; index++) value = value * 256 + (data[position++] ?? 0);
    return value;
  }

  const entries = new Map<number, Entry>();
  let rows = 0;
  let faulty = false;
  for (let range = 0; range + 1 < ranges.length; range += 2) {
    const [first = 0, count = 0] = ranges.slice(range, range + 2);
    checkObjectCount((rows += count));
    for (let index = 0; index < count && position < data.length; index++) {
      const type = typeWidth === 0 ? 1 : field(typeWidth);
      const second = field(secondWidth);
      const third = field(thirdWidth);
      faulty ||= type > 2 || isDoubtful(entries, first + index, type !== 0);
      if (type === 2) entries.set(first + index, { kind: 'packed', container: second, index: third });
      else entries.set(first + index, type === 1 ? plainEntry(second, third, base) : FREE);
    }
  }
  return { entries, faulty: faulty || rows * (typeWidth + secondWidth + thirdWidth) > data.length };
}

function isIndexList(value: Value | undefined): value is number[] {
  return Array.isArray(value) && value.every(isIndex);
}
