// Two revisions of one file, and whether a value in the earlier means the same as a value in the later.
import { hash } from 'node:crypto';
import type { ByteSource } from '../../io/source.ts';
import type { PdfDocument } from '../document.ts';
import { readFields, type Node } from '../fields.ts';
import { annotationsOf, INHERITED_KEYS, readPageTree } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { PdfSignature } from '../signatures.ts';
import { damaged, Dictionary, PdfString, Reference, Stream, type Value } from '../syntax/objects.ts';
import { arraysWithReals } from '../syntax/parser.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { usedResources } from '../content/resources.ts';
import { isDefault, isSameText, roundingOf } from './meaning.ts';
import { keyOf } from './pairing.ts';
import { isUntouched } from './untouched.ts';

/**
 * `drawn` follows every reference, and is for all that decides how a page looks: an object that is both
 * a page's resource and, say, an annotation is then still seen to change the page.
 * `linked` stops at pages, fields and annotations, each of which a rule compares in its own right.
 */
export type Depth = 'drawn' | 'linked';

type Part = Value | undefined;
/** Two values, and the key under which they stand. */
type Pair = [Part, Part, string];

/** Values compared in one step. Far more than any real document takes. */
const MAX_WORK = 20_000_000;
const PACKING_KEYS = ['Length', 'Filter', 'DecodeParms', 'DL'];
const DRAWN_KEYS = ['AP', 'MK', 'OC'];
const PASSED_DOWN = [...INHERITED_KEYS, 'Annots', 'FT', 'Ff', 'V', 'DV', 'DA', 'DR', 'Q', 'Opt', 'MaxLen'];

export class Step {
  readonly document: PdfDocument;
  readonly before: Revision;
  readonly after: Revision;
  /** Those that were made in this step, by field name. */
  readonly signatures: Map<string, PdfSignature>;
  /** Of the earlier revision, and of the later. */
  readonly #landmarks: Set<number>[];
  readonly #addedLandmarks = new Set<number>();
  /** Optional content groups, which are told apart by their numbers alone. */
  readonly #layers: Set<number>;
  readonly #equal = { drawn: new Set<number | string>(), linked: new Set<number | string>() };
  #work = 0;
  /** The most by which a number was rounded, as a share of its tolerance. */
  rounding = 0;

  constructor(document: PdfDocument, before: Revision, after: Revision, signatures: PdfSignature[]) {
    this.document = document;
    this.before = before;
    this.after = after;
    this.signatures = new Map(signatures.map((signature) => [signature.field, signature]));
    this.#landmarks = [before, after].map(landmarksOf);
    this.#layers = new Set([...layersOf(before), ...layersOf(after)]);
  }

  /** For a rule that compares more kinds of object in their own right. */
  addLandmark({ number }: Reference): void {
    this.#addedLandmarks.add(number);
  }

  /** Counts comparisons, and throws when there have been too many. */
  spend(count: number): void {
    this.#work += count;
    // A file can have a thousand steps.
    this.document.file.meter(count / 4);
    if (this.#work > MAX_WORK) throw damaged('the revisions are too intricate to compare');
  }

  /** If so, nothing in it but its page can differ. If not, it may still be the same. */
  leavesAlone(earlier: Node, later: Node): boolean {
    return earlier.entries === later.entries && isUntouched(earlier.entries, this.before, this.after);
  }

  /** The keys whose values differ, of those that `skipped` does not name. */
  differingKeys(
    earlier: Dictionary | undefined,
    later: Dictionary | undefined,
    skipped: readonly string[] = [],
  ): string[] {
    const keys =
      earlier === later
        ? (earlier?.keys() ?? [])
        : new Set([...(earlier?.keys() ?? []), ...(later?.keys() ?? [])]);
    const isSame = (key: string): boolean =>
      !changesNull(earlier, later, key) &&
      (this.#differsByDefault(earlier, later, key) ||
        this.same(earlier?.get(key), later?.get(key), DRAWN_KEYS.includes(key) ? 'drawn' : 'linked', key));
    return [...keys].filter((key) => !skipped.includes(key) && !isSame(key));
  }

  /** `key` is the one under which they stand, which decides how exactly they must agree. */
  same(earlier: Part, later: Part, depth: Depth, key = ''): boolean {
    this.spend(1);
    if (earlier === later && (typeof earlier !== 'object' || earlier instanceof PdfString)) return true;
    if (typeof earlier === 'string' && typeof later === 'string') return false;
    // Finding out which resources a form uses takes reading its content, so that comes second.
    return (
      this.#compare([earlier, later, key], depth, 'all') ||
      this.#compare([earlier, later, key], depth, 'used')
    );
  }

  #compare(first: Pair, depth: Depth, resources: 'all' | 'used'): boolean {
    this.spend(4);
    const known = this.#equal[depth];
    // A pair that is under comparison counts as equal, which ends the loops.
    const assumed = new Set<number | string>();
    const pending = [first];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      this.spend(1);
      const [one, other, name] = pair;
      if (this.#layerOf(one) !== this.#layerOf(other)) return false;
      if (one instanceof Reference && other instanceof Reference) {
        const isSameObject = one.equals(other);
        const key = isSameObject ? one.number : `${one.number} ${keyOf(other)}`;
        if (known.has(key) || assumed.has(key)) continue;
        if (isSameObject && depth === 'linked' && this.#isLandmark(one)) continue;
        if (!isSameObject && !this.#hasRightGeneration(other)) return false;
        assumed.add(key);
      } else if (other instanceof Reference && !this.#hasRightGeneration(other)) return false;
      const values: Pair = [this.before.resolve(one), this.after.resolve(other), name];
      if (!this.#matches(values, pending, resources)) return false;
    }
    for (const key of assumed) known.add(key);
    return true;
  }

  #differsByDefault(earlier: Dictionary | undefined, later: Dictionary | undefined, key: string): boolean {
    if (!earlier || !later || earlier.has(key) === later.has(key)) return false;
    return earlier.has(key) ? isDefault(this.before, earlier, key) : isDefault(this.after, later, key);
  }

  #isLandmark({ number }: Reference): boolean {
    return this.#addedLandmarks.has(number) || this.#landmarks.every((numbers) => numbers.has(number));
  }

  #layerOf(value: Part): number | undefined {
    return value instanceof Reference && this.#layers.has(value.number) ? value.number : undefined;
  }

  /** Some viewers take a reference with a wrong generation for null, and others follow it. */
  #hasRightGeneration({ number, generation }: Reference): boolean {
    const entry = this.after.entries.get(number);
    return generation === (entry?.kind === 'plain' ? entry.generation : 0);
  }

  /** Compares the values themselves, and queues their parts. */
  #matches([one, other, name]: Pair, pending: Pair[], resources: 'all' | 'used'): boolean {
    function queue(part: Part, otherPart: Part, key: string): void {
      if (part !== otherPart || typeof part === 'object') pending.push([part, otherPart, key]);
    }
    const queueEntries = (entries: Dictionary, others: Dictionary, skipped: string[] = []): boolean => {
      const isCompared = (key: string): boolean =>
        !skipped.includes(key) && (entries === others || !this.#differsByDefault(entries, others, key));
      // A signature's Contents is no text.
      const nameOf = (key: string): string => (entries.has('ByteRange') && key === 'Contents' ? '' : key);
      for (const [key, part] of entries) if (isCompared(key)) queue(part, others.get(key), nameOf(key));
      if (entries === others) return true;
      for (const [key, part] of others) if (!entries.has(key) && isCompared(key)) queue(undefined, part, key);
      return !others.ambiguous && !others.keys().some((key) => changesNull(entries, others, key));
    };

    if (typeof one === 'number' && typeof other === 'number') {
      const rounding = roundingOf(one, other, name);
      if (rounding <= 1) this.rounding = Math.max(this.rounding, rounding);
      return rounding <= 1;
    }
    if (one instanceof PdfString && other instanceof PdfString)
      return one === other || one.bytes.equals(other.bytes) || isSameText(one, other, name);
    if (one instanceof Dictionary && other instanceof Dictionary) return queueEntries(one, other);
    if (Array.isArray(one) && Array.isArray(other)) {
      one.forEach((part, index) => queue(part, other[index], name));
      return one.length === other.length && !gainsReals(one, other);
    }
    if (one instanceof Stream && other instanceof Stream) {
      const isPruned = resources === 'used' && one.dictionary.has('Resources');
      const apart = isPruned ? ['Resources'] : [];
      if (isPruned) {
        const usedBy = (revision: Revision, form: Stream): Value =>
          usedResources(revision, [form], form.dictionary.get('Resources'));
        queue(usedBy(this.before, one), usedBy(this.after, other), 'Resources');
      }
      if (one === other) return queueEntries(one.dictionary, other.dictionary, apart);
      const [stored, otherStored] = [this.before.storedData(one), this.after.storedData(other)];
      this.spend(Math.min(stored.size, otherStored.size) / 1024);
      if (!this.document.security && isSameBytes(stored, otherStored)) {
        return queueEntries(one.dictionary, other.dictionary, ['Length', ...apart]);
      }
      const earlier = digestOf(this.before, one);
      const isSameData = earlier !== undefined && earlier === digestOf(this.after, other);
      const skipped = isPlainlyPacked(this.after, other) ? PACKING_KEYS : ['Length'];
      return isSameData && queueEntries(one.dictionary, other.dictionary, [...skipped, ...apart]);
    }
    return one === other;
  }
}

/** §7.3.7 makes a null the same as no entry, but pdf.js takes it for a value, and then inherits none. */
export function changesNull(
  earlier: Dictionary | undefined,
  later: Dictionary | undefined,
  key: string,
): boolean {
  const [one, other] = [earlier?.get(key), later?.get(key)];
  return (
    (one === undefined && other === null) ||
    (one === null && other === undefined && PASSED_DOWN.includes(key))
  );
}

/** Poppler passes over a real number in a font's or a palette's lists. Boxes and colours may be written either way. */
function gainsReals(earlier: Value[], later: Value[]): boolean {
  if (!arraysWithReals.has(later) || arraysWithReals.has(earlier)) return false;
  return !later.every((item) => typeof item === 'number' && (later.length === 4 || Math.abs(item) <= 1));
}

/** Only of data that all viewers unpack alike. */
function digestOf(revision: Revision, stream: Stream): string | undefined {
  const data = unlessDamaged(() => revision.data(stream));
  return data && !revision.file.isOddlyPacked(stream) ? hash('sha256', data) : undefined;
}

/** The rarer filters have corners that viewers unpack differently. */
function isPlainlyPacked(revision: Revision, { dictionary }: Stream): boolean {
  const filters = [revision.resolve(dictionary.get('Filter')) ?? []].flat();
  return !dictionary.has('DecodeParms') && filters.every((filter) => filter === 'FlateDecode');
}

function layersOf(revision: Revision): number[] {
  const groups = revision.array(revision.dictionary(revision.catalog.get('OCProperties'))?.get('OCGs'));
  return groups.filter((group) => group instanceof Reference).map(({ number }) => number);
}

function isSameBytes(one: ByteSource, other: ByteSource): boolean {
  const size = 1024 * 1024;
  if (one.size !== other.size) return false;
  for (let offset = 0; offset < one.size; offset += size) {
    if (!one.read(offset, size).equals(other.read(offset, size))) return false;
  }
  return true;
}

const knownLandmarks = new WeakMap<Revision, Set<number>>();

function landmarksOf(revision: Revision): Set<number> {
  const numbers = knownLandmarks.get(revision) ?? new Set();
  if (knownLandmarks.has(revision)) return numbers;
  function add(nodes: Node[]): void {
    for (const { reference } of nodes) if (reference) numbers.add(reference.number);
  }

  const root = revision.trailer.get('Root');
  if (root instanceof Reference) numbers.add(root.number);
  const { pages, branches } = readPageTree(revision);
  const fields = readFields(revision);
  for (const nodes of [pages, branches, fields]) add(nodes);
  for (const page of pages) add(annotationsOf(revision, page));
  for (const { widgets } of fields) add(widgets);
  knownLandmarks.set(revision, numbers);
  return numbers;
}
