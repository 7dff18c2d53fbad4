// Which pages, fields or annotations of one revision are which in the next.
import type { Node } from '../fields.ts';
import type { Reference } from '../syntax/objects.ts';

export interface Pairing<Item> {
  kept: [earlier: Item, later: Item][];
  removed: Item[];
  added: Item[];
}

export function keyOf({ number, generation }: Reference): string {
  return `${number} ${generation}`;
}

/** Pairs objects by their references, and then those that are left by `isSame`. `kept` is in the later order. */
export function pairUp<Item extends Node>(
  earlier: Item[],
  later: Item[],
  isSame: (one: Item, other: Item) => boolean = () => false,
): Pairing<Item> {
  // Most updates only append to a list.
  const kept = commonStart(earlier, later);
  const [others, rest] = [earlier.slice(kept.length), later.slice(kept.length)];

  const identify = ({ reference, entries }: Item): unknown => (reference ? keyOf(reference) : entries);
  const byIdentity = Map.groupBy(others.toReversed(), identify);
  const partners = rest.map((item) => byIdentity.get(identify(item))?.pop());
  const taken = new Set(partners);
  const removed = others.filter((item) => !taken.has(item));

  const added: Item[] = [];
  for (const [index, item] of rest.entries()) {
    const found = partners[index] ? -1 : removed.findIndex((one) => isSame(one, item));
    const partner = found < 0 ? partners[index] : removed.splice(found, 1)[0];
    if (partner) kept.push([partner, item]);
    else added.push(item);
  }
  return { kept, removed, added };
}

function commonStart<Item extends Node>(earlier: Item[], later: Item[]): [Item, Item][] {
  const pairs: [Item, Item][] = [];
  for (const one of earlier) {
    const other = later[pairs.length];
    if (!one.reference || !other?.reference?.equals(one.reference)) break;
    pairs.push([one, other]);
  }
  return pairs;
}

export function keepsOrder<Item>(earlier: Item[], { kept, removed }: Pairing<Item>): boolean {
  const gone = new Set(removed);
  return earlier.filter((item) => !gone.has(item)).every((item, index) => kept[index]?.[0] === item);
}
