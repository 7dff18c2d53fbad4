// A PDF's bytes: parsing at an offset, searching, and taking out a stream's data.
import { failure } from '../../../api/errors.ts';
import { bufferSource, sliceSource, type ByteSource } from '../../io/source.ts';
import { MAX_OBJECT_SIZE, MAX_READING_COST, MAX_STREAM_SIZE, MAX_UNPACKED_SIZE } from '../limits.ts';
import { decode, streamTooLarge, type Doubt } from './filters.ts';
import { damaged, Dictionary, isIndex, Stream, type Reference, type Value } from './objects.ts';
import { NEEDS_MORE, Parser, type Meter } from './parser.ts';

/** A file up to this size is read in one call. */
const SMALL_FILE = 2 * 1024 * 1024;
const FIRST_WINDOW = 2048;
const SEARCH_WINDOW = 256 * 1024;
/** Viewers look for the header in the first kilobyte. */
const HEADER_WINDOW = 1024;

export interface StoredObject {
  reference: Reference;
  value: Value;
  /** Where its own text ends; for a stream, where the data starts. */
  end: number;
  /** It breaks the syntax somewhere. */
  irregular: boolean;
}

export type StringDecryptor = (owner: Reference, stored: Buffer) => Buffer;
export type Resolve = (value: Value | undefined) => Value;

/** Where `%PDF-` stands, or -1. */
export function findHeader(source: ByteSource): number {
  return source.read(0, HEADER_WINDOW + 5).indexOf('%PDF-');
}

export class PdfFile {
  readonly source: ByteSource;
  readonly headerOffset: number;
  readonly #oddlyPacked = new WeakSet<Stream>();
  #unpacked = 0;
  #cost = 0;

  constructor(source: ByteSource) {
    this.source = source.size <= SMALL_FILE ? bufferSource(source.read(0, source.size)) : source;
    this.headerOffset = findHeader(this.source);
    if (this.headerOffset < 0) throw failure('pdf-not-pdf');
  }

  readonly meter: Meter = (cost) => {
    this.#cost += cost;
    if (!(this.#cost <= MAX_READING_COST)) throw failure('pdf-too-intricate');
  };

  /** Runs `read` on the bytes from `offset` to `end`, reading no more of them than it takes. */
  parse<Result>(
    offset: number,
    end: number,
    read: (parser: Parser) => Result,
    limit = MAX_OBJECT_SIZE,
  ): Result {
    for (let size = this.source.size <= SMALL_FILE ? SMALL_FILE : FIRST_WINDOW; ; size *= 8) {
      const bytes = this.source.read(offset, Math.max(0, Math.min(size, limit, end - offset)));
      try {
        const partial = offset + bytes.length < end;
        return read(new Parser(bytes, { origin: offset, partial, meter: this.meter }));
      } catch (error) {
        if (error !== NEEDS_MORE) throw error;
        if (size >= limit) throw failure('pdf-object-too-large', { limit });
      }
    }
  }

  headerAt(offset: number): Reference | undefined {
    return new Parser(this.source.read(offset, 128)).objectHeader();
  }

  objectAt(offset: number, end: number, decrypt?: StringDecryptor): StoredObject | undefined {
    return this.parse(offset, end, (parser) => {
      const reference = parser.objectHeader();
      if (!reference) return undefined;
      parser.decrypt = decrypt && ((stored) => decrypt(reference, stored));
      const value = parser.value();
      const valueEnd = parser.offset;
      if (!(value instanceof Dictionary) || !parser.accept('stream'))
        return { reference, value, end: valueEnd, irregular: parser.irregular };

      let spaces = 0;
      while (parser.peek(spaces) === 0x20) spaces++;
      if (parser.peek(spaces) === 0x0d || parser.peek(spaces) === 0x0a) parser.position += spaces;
      // Some viewers skip the rest of the line, and take these two keys for `Filter` and `DecodeParms`.
      const irregular =
        parser.irregular || ![0x0d, 0x0a].includes(parser.peek()) || value.has('F') || value.has('DP');
      if (parser.peek() === 0x0d) parser.position++;
      if (parser.peek() === 0x0a) parser.position++;
      return { reference, value: new Stream(value, reference, parser.offset), end: parser.offset, irregular };
    });
  }

  /** A stream's data as stored. Where its stated length is wrong, it runs to the next `endstream`. */
  storedData({ dataStart }: Stream, length: Value, end: number): ByteSource {
    if (isIndex(length) && dataStart + length <= end) {
      const after = new Parser(this.source.read(dataStart + length, 64));
      if (after.accept('endstream')) return sliceSource(this.source, dataStart, dataStart + length);
    }
    const [found] = this.search('endstream', dataStart, end);
    this.meter(((found ?? end) - dataStart) / 256);
    if (found === undefined) throw damaged('a stream has no end');
    const lineEnd = /\r?\n$|\r$/.exec(this.text(Math.max(dataStart, found - 2), found))?.[0] ?? '';
    return sliceSource(this.source, dataStart, found - lineEnd.length);
  }

  /** Poppler reads on to a later `endstream` unless this one is a word of its own. */
  endsStream(offset: number): boolean {
    return /^[\t\n\r ]*endstream([\t\n\r %]|$)/.test(this.text(offset, offset + 80));
  }

  unpack(
    stream: Stream,
    stored: ByteSource,
    resolve: Resolve,
    decrypt?: (data: Buffer, doubt: Doubt) => Buffer,
  ): Buffer {
    if (stored.size > MAX_STREAM_SIZE) throw streamTooLarge();
    const list = (key: string): Value[] => [resolve(stream.dictionary.get(key))].flat().map(resolve);
    const parameters = list('DecodeParms');
    const doubt = (): void => void this.#oddlyPacked.add(stream);
    // Poppler drops parameters that are in a list while their filter is not, and the other way round.
    const isList = (key: string): boolean => Array.isArray(resolve(stream.dictionary.get(key)));
    if (parameters.some(Boolean) && isList('Filter') !== isList('DecodeParms')) doubt();
    let data = stored.read(0, stored.size);
    if (decrypt) data = decrypt(data, doubt);
    this.#spend(data.length);
    for (const [index, filter] of list('Filter').entries()) {
      if (typeof filter !== 'string' && isList('Filter')) doubt();
      if (typeof filter !== 'string') continue;
      const given = parameters[index];
      const entries = given instanceof Dictionary ? [...given] : [];
      data = decode(
        filter,
        data,
        new Dictionary(entries.map(([key, value]) => [key, resolve(value)])),
        doubt,
      );
      this.#spend(data.length);
    }
    return data;
  }

  /** Of a stream that has been unpacked: whether viewers may get other data from it. */
  isOddlyPacked(stream: Stream): boolean {
    return this.#oddlyPacked.has(stream);
  }

  text(start: number, end: number): string {
    return this.source.read(start, Math.max(0, end - start)).toString('latin1');
  }

  /** Each offset at which `word` stands wholly between `start` and `end`. */
  *search(word: string, start: number, end: number): Generator<number> {
    for (let offset = start; offset < end; offset += SEARCH_WINDOW) {
      const bytes = this.source.read(offset, Math.min(SEARCH_WINDOW + word.length - 1, end - offset));
      for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word, at + 1)) yield offset + at;
    }
  }

  searchBackwards(word: string, end: number): number | undefined {
    for (let stop = end, size = FIRST_WINDOW; ; size = SEARCH_WINDOW) {
      const offset = Math.max(0, stop - size);
      const at = this.source.read(offset, stop - offset).lastIndexOf(word);
      if (at >= 0) return offset + at;
      if (offset === 0) return undefined;
      stop = offset + word.length - 1;
    }
  }

  #spend(size: number): void {
    this.#unpacked += size;
    if (this.#unpacked > MAX_UNPACKED_SIZE)
      throw failure('pdf-unpacks-too-large', { limit: MAX_UNPACKED_SIZE });
  }
}
