// An incremental update (ISO 32000-2 §7.5.6): new and changed objects, appended after the bytes that are there.
import { randomBytes } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import type { PdfDocument } from '../document.ts';
import { MAX_OBJECTS } from '../limits.ts';
import type { Revision } from '../revision.ts';
import { damaged, dictionary, Dictionary, PdfString, Reference, type Value } from '../syntax/objects.ts';
import { checkObjectCount, lastEnding, type Entry } from '../syntax/xref.ts';
import { danglingNumbers } from './dangling.ts';
import { ClearString } from './serialise.ts';
import { Writer, type Written } from './writer.ts';

/** An indirect object, and the keys and indexes that lead from it to a part. */
export type Path = [Reference, ...(string | number)[]];

type Container = Dictionary | Value[];

export class Update extends Writer {
  readonly document: PdfDocument;
  /** The revision that it follows. */
  readonly base: Revision;
  readonly catalog: Reference;
  readonly #copies = new Set<Value>();

  constructor(document: PdfDocument) {
    if (document.isCutShort()) throw failure('pdf-truncated');
    const first = firstFreeNumber(document.latest);
    super(first, danglingNumbers(document.latest, first));
    this.document = document;
    this.base = document.latest;
    const root = this.base.trailer.get('Root');
    if (!(root instanceof Reference)) throw damaged('the catalog is not an object of its own');
    this.catalog = root;
  }

  /** A dictionary to change. Only the nearest indirect object that holds it is written again. */
  dictionaryAt(...path: Path): Dictionary {
    return this.#open(path, false) as Dictionary;
  }

  arrayAt(...path: Path): Value[] {
    return this.#open(path, true) as Value[];
  }

  /** Keeps the form of the file's cross-reference. If that is damaged, it writes a complete one. */
  finish(): Written {
    const { base, document } = this;
    const [last] = base.sections;
    const earlier = isSound(base) ? undefined : trueEntries(base);
    const needsStream = [...(earlier?.values() ?? [])].some(({ kind }) => kind === 'packed');
    return this.write({
      start: base.size,
      base: last?.base ?? document.file.headerOffset,
      opening: '\n',
      form: needsStream ? 'stream' : (last?.form ?? 'table'),
      trailer: dictionary({
        Root: this.catalog,
        Info: base.trailer.get('Info'),
        Encrypt: inClear(base.trailer.get('Encrypt')),
        ID: this.#identifiers(),
        Prev: earlier ? undefined : lastEnding(document.file, base.size)?.pointer,
      }),
      earlier,
      security: document.security,
    });
  }

  /** The first names the document, and goes into its encryption key. The second names this version. */
  #identifiers(): Value | undefined {
    const first = this.base.resolve(this.base.array(this.base.trailer.get('ID'))[0]);
    const fresh = new ClearString(randomBytes(16));
    if (first instanceof PdfString) return [new ClearString(first.stored), fresh];
    return this.document.security ? undefined : [fresh, fresh];
  }

  #current(reference: Reference): Value {
    return this.objects.get(reference.number)?.value ?? this.base.resolve(reference);
  }

  #open(path: Path, wantsArray: boolean): Container {
    const [root, ...steps] = path;
    const fits = (value: Value | undefined, depth: number): value is Container =>
      (depth < steps.length ? typeof steps[depth] === 'number' : wantsArray)
        ? Array.isArray(value)
        : value instanceof Dictionary;

    let passed: Value | undefined = this.#current(root);
    for (const [depth, step] of steps.entries()) {
      passed = partOf(passed, step);
      if (passed instanceof Reference && fits(this.#current(passed), depth + 1)) {
        return this.#open([passed, ...steps.slice(depth + 1)], wantsArray);
      }
    }

    const ownCopy = (value: Value | undefined, depth: number): Container => {
      const original = fits(value, depth) ? value : fits([], depth) ? [] : new Dictionary();
      if (this.#copies.has(original)) return original;
      const copy = Array.isArray(original) ? [...original] : original.with({});
      this.#copies.add(copy);
      return copy;
    };
    let container = ownCopy(this.#current(root), 0);
    this.objects.set(root.number, { reference: root, value: container });
    for (const [depth, step] of steps.entries()) {
      const part = ownCopy(partOf(container, step), depth + 1);
      if (Array.isArray(container)) container[Number(step)] = part;
      else container.set(String(step), part);
      container = part;
    }
    return container;
  }
}

function partOf(container: Value | undefined, step: string | number): Value | undefined {
  if (Array.isArray(container)) return container[Number(step)];
  return container instanceof Dictionary ? container.get(String(step)) : undefined;
}

function firstFreeNumber(revision: Revision): number {
  const stated = Math.floor(revision.number(revision.trailer.get('Size')) ?? 0);
  let next = stated > MAX_OBJECTS ? 1 : Math.max(1, stated);
  for (const number of revision.entries.keys()) next = Math.max(next, number + 1);
  checkObjectCount(next);
  return next;
}

function isSound(revision: Revision): boolean {
  if (revision.sections.length === 0 || revision.sections.some(({ faulty }) => faulty)) return false;
  return revision.entries.entries().every(([number, entry]) => revision.locate(number) === entry);
}

function trueEntries(revision: Revision): Map<number, Entry> {
  return new Map(
    revision.entries.keys().map((number) => [number, revision.locate(number) ?? { kind: 'free' }]),
  );
}

/** An encryption dictionary may stand in the trailer itself, and its strings are not encrypted. */
function inClear(value: Value | undefined): Value | undefined {
  if (!(value instanceof Dictionary)) return value;
  return new Dictionary(
    [...value].map(([key, item]) => [key, item instanceof PdfString ? new ClearString(item.stored) : item]),
  );
}
