// A small PDF of copied parts, which is all that PDFium is given. It so sees the objects that our reader sees,
// already decrypted, and one page of a large file costs no more than that page.
import { corners } from '../geometry.ts';
import { MAX_EXCERPT_SIZE, MAX_PICTURE_PIXELS } from '../limits.ts';
import { viewOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import {
  damaged,
  dictionary,
  Dictionary,
  Reference,
  Stream,
  type Entries,
  type Value,
} from '../syntax/objects.ts';
import { Writer } from '../writing/writer.ts';

export interface ExcerptFile {
  bytes: Buffer;
  /** Whether some font is not embedded, and may have letters that PDFium's own fonts lack. */
  needsSystemFonts: boolean;
}

/** `text` leaves the pictures out. */
type Purpose = 'drawing' | 'text';

/** These lead to the rest of the document, or to data that draws nothing. */
const LEFT_OUT = new Set(['Parent', 'P', 'Metadata', 'PieceInfo', 'AF', 'Alternates', 'OPI', 'Ref']);
const MAX_DEPTH = 200;

export class Excerpt {
  readonly #writer = new Writer();
  readonly #purpose: Purpose;
  readonly #kids: Value[] = [];
  readonly #tree = this.#writer.add(dictionary({ Type: 'Pages' }));
  readonly #layers: Value[] = [];
  readonly #layersOff: Value[] = [];
  readonly #copiedLayers = new Set<Revision>();
  readonly #copies = new Map<Revision, Map<Value, Reference>>();
  #needsSystemFonts = false;
  #size = 0;

  constructor(purpose: Purpose = 'drawing') {
    this.#purpose = purpose;
  }

  /** Of the streams that were copied so far, in bytes. */
  get size(): number {
    return this.#size;
  }

  /** Adds a page as large as `model`, and turned as it is. `entries` must be copies. Gives its index. */
  addPage(revision: Revision, model: Page, entries: Entries): number {
    const { visible, rotation } = viewOf(revision, model);
    const frame = { Type: 'Page', Parent: this.#tree, MediaBox: corners(visible), Rotate: rotation };
    return this.#kids.push(this.#writer.add(dictionary({ ...frame, ...entries }))) - 1;
  }

  /** Adds a page with its own content, and no annotations. */
  copyPage(revision: Revision, page: Page, resources = page.attributes.get('Resources')): number {
    const copyOf = (value: Value | undefined): Value => this.copy(revision, value);
    if (!this.#copiedLayers.has(revision)) this.#copyLayers(revision);
    return this.addPage(revision, page, {
      Contents: copyOf(page.entries.get('Contents')),
      Group: copyOf(page.entries.get('Group')),
      Resources: copyOf(resources),
    });
  }

  addStream(entries: Entries, content: string): Reference {
    return this.#writer.addPacked(entries, Buffer.from(content, 'latin1'));
  }

  /** Copies a value with all that it leads to. Throws `pdf-damaged` if that is too much to draw. */
  copy(revision: Revision, given: Value | undefined, depth = 0): Value {
    if (depth > MAX_DEPTH) throw damaged('resources are nested too deeply');
    const value = revision.resolve(given);
    revision.file.meter(1 / 4);
    if (!(value instanceof Stream || value instanceof Dictionary || Array.isArray(value))) return value;
    const copies = this.#copies.get(revision) ?? new Map<Value, Reference>();
    this.#copies.set(revision, copies);
    const known = copies.get(value);
    if (known) return known;

    // An object is registered before its parts are copied, since they may lead back to it.
    const register = (copy: Value, data?: Buffer): Value => {
      if (!(given instanceof Reference) && !data) return copy;
      const reference = this.#writer.add(copy, data);
      copies.set(value, reference);
      return reference;
    };
    if (Array.isArray(value)) {
      const items: Value[] = [];
      const copy = register(items);
      for (const item of value) items.push(this.copy(revision, item, depth + 1));
      return copy;
    }
    const isPicture = value instanceof Stream && revision.name(value.dictionary.get('Subtype')) === 'Image';
    if (isPicture && this.#purpose === 'text') return null;
    const entries = dictionary();
    const copy = register(entries, value instanceof Stream ? this.#dataOf(revision, value) : undefined);
    for (const [key, item] of this.#entriesOf(revision, value instanceof Stream ? value.dictionary : value))
      entries.set(key, this.copy(revision, item, depth + 1));
    return copy;
  }

  /** Copies a stream with some of its entries replaced. */
  copyStream(revision: Revision, stream: Stream, changes: Entries): Reference {
    const entries = this.copy(revision, stream.dictionary.with(changes));
    return this.#writer.add(entries, this.#dataOf(revision, stream));
  }

  finish(): ExcerptFile {
    const pages = this.#writer.add(dictionary({ Type: 'Pages', Kids: this.#kids, Count: this.#kids.length }));
    const OCProperties = dictionary({ OCGs: this.#layers, D: dictionary({ OFF: this.#layersOff }) });
    const bytes = this.#writer.toFile({
      Root: this.#writer.add(dictionary({ Type: 'Catalog', Pages: pages, OCProperties })),
    });
    return { bytes, needsSystemFonts: this.#needsSystemFonts };
  }

  /** Each revision has copies of its own of the optional content groups, so their lists are joined. */
  #copyLayers(revision: Revision): void {
    this.#copiedLayers.add(revision);
    const properties = revision.dictionary(revision.catalog.get('OCProperties'));
    const settings = revision.dictionary(properties?.get('D'));
    const listed = (list: Value | undefined): Value[] =>
      revision.array(list).map((one) => this.copy(revision, one));
    const [groups, on] = [listed(properties?.get('OCGs')), new Set(listed(settings?.get('ON')))];
    const areOff = revision.name(settings?.get('BaseState')) === 'OFF';
    this.#layers.push(...groups);
    this.#layersOff.push(...listed(settings?.get('OFF')), ...groups.filter((one) => areOff && !on.has(one)));
  }

  #dataOf(revision: Revision, stream: Stream): Buffer {
    const stored = revision.storedData(stream);
    const [width = 0, height = 0] = ['Width', 'Height'].map((key) =>
      revision.number(stream.dictionary.get(key)),
    );
    this.#size += stored.size;
    if (this.#size > MAX_EXCERPT_SIZE || width * height > MAX_PICTURE_PIXELS)
      throw damaged('a page is too large to draw');
    return revision.decrypt(stream, stored.read(0, stored.size));
  }

  #entriesOf(revision: Revision, entries: Dictionary): [string, Value][] {
    // In a list of resources or of glyphs these keys are only names, and a membership dictionary's P is its policy.
    const isDescribed =
      entries.get('Type') !== 'OCMD' && ['Type', 'Subtype', 'Length'].some((key) => entries.has(key));
    const isLeftOut = (key: string): boolean => isDescribed && LEFT_OUT.has(key);
    const kept = [...entries].filter(([key]) => !isLeftOut(key));
    if (this.#purpose === 'text' || !isSystemFont(revision, entries)) return kept;
    const isComposite = entries.has('DescendantFonts');
    this.#needsSystemFonts ||= isComposite || revision.dictionary(entries.get('Encoding')) !== undefined;
    // Such a font draws what its encoding names, whatever its ToUnicode claims.
    return isComposite ? kept : kept.filter(([key]) => key !== 'ToUnicode');
  }
}

function isSystemFont(revision: Revision, entries: Dictionary): boolean {
  if (!entries.has('BaseFont') || entries.has('CIDSystemInfo') || entries.has('CharProcs')) return false;
  const font = revision.dictionary(revision.array(entries.get('DescendantFonts'))[0]) ?? entries;
  const descriptor = revision.dictionary(font.get('FontDescriptor'));
  return !['FontFile', 'FontFile2', 'FontFile3'].some((key) => revision.stream(descriptor?.get(key)));
}
