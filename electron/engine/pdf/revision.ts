// A PDF as a viewer would show it if the file ended at a given size. Objects are read when asked for.
import type { ByteSource } from '../io/source.ts';
import type { Security } from './security.ts';
import type { PdfFile, StoredObject } from './syntax/file.ts';
import type { Doubt } from './syntax/filters.ts';
import { ObjectStream } from './syntax/object-stream.ts';
import { damaged, Dictionary, PdfString, Reference, Stream, type Value } from './syntax/objects.ts';
import { scanObjects, unlessDamaged, type Scan } from './syntax/scan.ts';
import { decodeTextString } from './syntax/text.ts';
import type { Entry, Section } from './syntax/xref.ts';

/** What the revisions of one file share, so that an unchanged object is the same value in all of them. */
export interface ObjectCache {
  file: PdfFile;
  /** By offset. */
  objects: Map<number, StoredObject>;
  objectStreams: Map<string, ObjectStream>;
  security?: Security;
}

/** References to references, and streams whose length lies in another object stream. */
const MAX_HOPS = 32;
const ENTRY_COST = 4;

export class Revision {
  readonly size: number;
  /** Newest first. Empty if the cross-reference was unusable, and the objects were found by scanning. */
  readonly sections: Section[];
  readonly trailer: Dictionary;
  readonly entries = new Map<number, Entry>();
  /** The free and undefined objects that were asked for. */
  readonly missed = new Set<number>();
  readonly #cache: ObjectCache;
  readonly #containers = new Map<number, ObjectStream | undefined>();
  #scan: Scan | undefined;
  #scanned: Map<number, Entry> | undefined;
  #opening = 0;

  constructor(cache: ObjectCache, size: number, sections: Section[]) {
    this.#cache = cache;
    this.size = size;
    this.sections = sections;
    for (const section of sections.toReversed()) {
      cache.file.meter(section.entries.size * ENTRY_COST);
      section.entries.forEach((entry, number) => this.entries.set(number, entry));
    }
    if (sections.length === 0)
      for (const [number, entry] of this.#plainByScan()) this.entries.set(number, entry);
    this.trailer = sections[0]?.trailer ?? this.#scanOnce().trailer;
  }

  /** Completes a scan with the objects in object streams, which can be read only once the file is unlocked. */
  findPackedObjects(): void {
    for (const { reference, offset, holdsObjects } of this.#scanOnce().objects) {
      const { number: container, generation } = reference;
      this.entries.set(container, { kind: 'plain', offset, generation });
      this.#containers.delete(container);
      const numbers = holdsObjects ? unlessDamaged(() => this.#container(container)?.numbers) : undefined;
      numbers?.forEach((number, index) => this.entries.set(number, { kind: 'packed', container, index }));
    }
  }

  get file(): PdfFile {
    return this.#cache.file;
  }

  get catalog(): Dictionary {
    const catalog = this.dictionary(this.trailer.get('Root'));
    if (!catalog) throw damaged('there is no catalog');
    return catalog;
  }

  defines(number: number): boolean {
    return (this.entries.get(number)?.kind ?? 'free') !== 'free';
  }

  /** Where an object really is. An entry that points at something else is corrected by a scan. */
  locate(number: number): Entry | undefined {
    const entry = this.entries.get(number);
    if (entry?.kind !== 'plain' || this.isAt(number, entry.offset)) return entry;
    return this.#plainByScan().get(number);
  }

  isAt(number: number, offset: number): boolean {
    if (offset >= this.size) return false;
    return (
      (this.#cache.objects.get(offset)?.reference ?? this.#cache.file.headerAt(offset))?.number === number
    );
  }

  /** A free or undefined object is null (§7.3.10). */
  object(number: number): Value {
    const listed = this.entries.get(number);
    const known = listed?.kind === 'plain' ? this.#cache.objects.get(listed.offset) : undefined;
    return known?.reference.number === number && known.end <= this.size ? known.value : this.#read(number);
  }

  #read(number: number): Value {
    const entry = this.locate(number);
    if (entry?.kind === 'packed')
      return this.#container(entry.container)?.valueOf(number, entry.index) ?? null;
    if (entry?.kind !== 'plain') {
      this.missed.add(number);
      return null;
    }

    const { file, objects, security } = this.#cache;
    const known = objects.get(entry.offset);
    if (known && known.end <= this.size) return known.value;
    const object = file.objectAt(entry.offset, file.source.size, security?.strings.decrypt);
    if (!object || object.end > this.size) throw damaged(`object ${number} runs past its revision`);
    objects.set(entry.offset, object);
    return object.value;
  }

  /** Whether an object is where its entry says, and is written so that all viewers read it alike. */
  isRegular(number: number): boolean {
    const [entry, value] = [this.entries.get(number), this.object(number)];
    if (entry?.kind === 'packed') {
      const holder = this.entries.get(entry.container);
      const isHeld = holder?.kind === 'plain' && holder.generation === 0;
      const stream = this.stream(new Reference(entry.container));
      return (
        isHeld &&
        stream !== undefined &&
        !this.file.isOddlyPacked(stream) &&
        (this.#container(entry.container)?.isRegular(number, entry.index) ?? false)
      );
    }
    if (entry?.kind !== 'plain') return true;
    const { reference, irregular } = this.#cache.objects.get(entry.offset) ?? {};
    if (irregular || reference?.number !== number || reference.generation !== entry.generation) return false;
    if (!(value instanceof Stream)) return true;
    const { size } = this.storedData(value);
    return (
      size === this.number(value.dictionary.get('Length')) && this.file.endsStream(value.dataStart + size)
    );
  }

  readonly resolve = (value: Value | undefined): Value => {
    let resolved = value ?? null;
    for (let hops = 0; resolved instanceof Reference; hops++) {
      resolved = hops < MAX_HOPS ? this.object(resolved.number) : null;
    }
    return resolved;
  };

  dictionary(value: Value | undefined): Dictionary | undefined {
    const resolved = this.resolve(value);
    return resolved instanceof Dictionary ? resolved : undefined;
  }

  stream(value: Value | undefined): Stream | undefined {
    const resolved = this.resolve(value);
    return resolved instanceof Stream ? resolved : undefined;
  }

  /** Empty if it is not an array. The items are not resolved. */
  array(value: Value | undefined): Value[] {
    const resolved = this.resolve(value);
    return Array.isArray(resolved) ? resolved : [];
  }

  number(value: Value | undefined): number | undefined {
    const resolved = this.resolve(value);
    return typeof resolved === 'number' ? resolved : undefined;
  }

  /** Empty unless every item is a number. */
  numbers(value: Value | undefined): number[] {
    const items = this.array(value).map(this.resolve);
    return items.every((item) => typeof item === 'number') ? items : [];
  }

  name(value: Value | undefined): string | undefined {
    const resolved = this.resolve(value);
    return typeof resolved === 'string' ? resolved : undefined;
  }

  text(value: Value | undefined): string | undefined {
    const resolved = this.resolve(value);
    if (!(resolved instanceof PdfString)) return undefined;
    this.file.meter(resolved.stored.length / 2);
    return (resolved.text ??= decodeTextString(resolved.bytes));
  }

  storedData(stream: Stream): ByteSource {
    return this.#cache.file.storedData(stream, this.resolve(stream.dictionary.get('Length')), this.size);
  }

  /** Decrypted and unpacked. */
  data(stream: Stream): Buffer {
    return this.file.unpack(stream, this.storedData(stream), this.resolve, (data, doubt) =>
      this.decrypt(stream, data, doubt),
    );
  }

  decrypt(stream: Stream, stored: Buffer, doubt?: Doubt): Buffer {
    const { security } = this.#cache;
    return security && this.#isEncrypted(stream, security)
      ? security.streams.decrypt(stream.owner, stored, doubt)
      : stored;
  }

  #isEncrypted({ dictionary }: Stream, security: Security): boolean {
    if (dictionary.get('Type') === 'Metadata' && !security.encryptsMetadata) return false;
    const first = (key: string): Value => this.resolve([this.resolve(dictionary.get(key))].flat()[0]);
    if (first('Filter') !== 'Crypt') return true;
    return (this.name(this.dictionary(first('DecodeParms'))?.get('Name')) ?? 'Identity') !== 'Identity';
  }

  #container(number: number): ObjectStream | undefined {
    if (this.#containers.has(number)) return this.#containers.get(number);
    if (this.#opening > MAX_HOPS) throw damaged('object streams depend on each other');
    this.#opening++;
    try {
      const stream = this.stream(new Reference(number));
      const container = stream && this.#openContainer(stream);
      this.#containers.set(number, container);
      return container;
    } finally {
      this.#opening--;
    }
  }

  #openContainer(stream: Stream): ObjectStream {
    const [count = 0, first = 0] = ['N', 'First'].map((key) => this.number(stream.dictionary.get(key)));
    // A later revision can change any of these without touching the stream itself.
    const packing = ['Filter', 'DecodeParms']
      .flatMap((key) => [this.resolve(stream.dictionary.get(key))].flat().map(this.resolve))
      .flatMap((one) => (one instanceof Dictionary ? [...one].flat().map(this.resolve) : one))
      .filter((one) => typeof one !== 'object');
    const key = [stream.dataStart, this.storedData(stream).size, count, first, ...packing].join();
    const container =
      this.#cache.objectStreams.get(key) ??
      new ObjectStream(this.data(stream), count, first, this.file.meter);
    this.#cache.objectStreams.set(key, container);
    return container;
  }

  #scanOnce(): Scan {
    return (this.#scan ??= scanObjects(this.#cache.file, this.size));
  }

  #plainByScan(): Map<number, Entry> {
    return (this.#scanned ??= new Map(
      this.#scanOnce().objects.map(({ reference: { number, generation }, offset }) => [
        number,
        { kind: 'plain', offset, generation },
      ]),
    ));
  }
}
