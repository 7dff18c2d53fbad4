// A quick proof that a step left a field or an annotation alone. Without it, each of a file's signatures
// would be compared in depth once for every later one.
import type { Revision } from '../revision.ts';
import { Dictionary, Reference, Stream, type Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';

/** All the objects that a dictionary leads to. Revisions share an object that was not written again. */
interface Reach {
  objects: { number: number; value: Value }[];
  /** The last two revisions in which they were found so. */
  seenIn: [Revision, Revision];
}

/** A signature with a stamp has about two hundred. */
const MAX_VALUES = 1000;
/** These lead to the whole document. */
const HUBS: unknown[] = ['Catalog', 'Pages', 'Page'];

const reaches = new WeakMap<Dictionary, Reach | 'wide'>();

/** Whether both revisions have the very same objects under it, its page aside. `false` proves nothing. */
export function isUntouched(entries: Dictionary, before: Revision, after: Revision): boolean {
  let reach = reaches.get(entries);
  if (reach !== 'wide' && !reach?.seenIn.includes(before)) {
    reach = unlessDamaged(() => findReach(entries, before)) ?? 'wide';
    reaches.set(entries, reach);
  }
  if (reach === 'wide' || !reach) return false;
  if (reach.seenIn.includes(after)) return true;

  const { objects } = reach;
  after.file.meter(objects.length / 4);
  if (!unlessDamaged(() => objects.every(({ number, value }) => after.object(number) === value)))
    return false;
  reach.seenIn = [before, after];
  return true;
}

function findReach(entries: Dictionary, revision: Revision): Reach | undefined {
  const objects = new Map<number, Value>();
  const found: Value[] = [entries.with({ P: undefined })];
  for (const value of found) {
    if (value instanceof Dictionary && HUBS.includes(value.get('Type'))) return undefined;
    if (value instanceof Stream) found.push(value.dictionary);
    if (value instanceof Reference && !objects.has(value.number)) {
      const object = revision.object(value.number);
      objects.set(value.number, object);
      found.push(object);
    }
    revision.file.meter(1);
    for (const part of value instanceof Dictionary || Array.isArray(value) ? value.values() : []) {
      if (found.push(part) > MAX_VALUES) return undefined;
    }
  }
  return {
    objects: Array.from(objects, ([number, value]) => ({ number, value })),
    seenIn: [revision, revision],
  };
}
