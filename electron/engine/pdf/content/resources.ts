// Which of its resources some content may use (ISO 32000-2 §7.8.3). Pages and forms often share one long list.
import { annotationsOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { damaged, dictionary, Dictionary, Stream, type Value } from '../syntax/objects.ts';
import { decodeNames } from '../syntax/parser.ts';
import { unlessDamaged } from '../syntax/scan.ts';

const CATEGORIES = ['ExtGState', 'ColorSpace', 'Pattern', 'Shading', 'XObject', 'Font', 'Properties'];
/** §8.6.5.6: these apply without being named. */
const DEFAULT_SPACES = ['DefaultGray', 'DefaultRGB', 'DefaultCMYK'];
/** Anything that looks like a name, even in a string or a comment, so that no viewer can find one more. */
const NAME = /\/[^\0\t\n\f\r ()<>[\]{}/%]*/g;

const knownNames = new WeakMap<Stream, Set<string>>();

export function contentsOf(revision: Revision, { entries }: Page): Value[] {
  const contents = entries.get('Contents');
  return revision.stream(contents) ? [contents ?? null] : revision.array(contents);
}

/** Those that the page's content or its annotations may use. `owner` is the revision that `resources` are of. */
export function resourcesOfPage(
  revision: Revision,
  page: Page,
  resources: Value | undefined,
  owner = revision,
): Value {
  const appearances = annotationsOf(revision, page)
    .flatMap(({ entries }) => [...(revision.dictionary(entries.get('AP'))?.values() ?? [])])
    .flatMap((one) => [...(revision.dictionary(one)?.values() ?? [one])]);
  const contents = contentsOf(revision, page).flatMap((part) => revision.stream(part) ?? []);
  const names = unlessDamaged(() => [
    ...contents.flatMap((stream) => [...namesIn(revision, stream)]),
    ...appearances.flatMap((one) => borrowedNames(revision, one, new Set())),
  ]);
  return pruned(owner, resources, names);
}

export function usedResources(revision: Revision, contents: Stream[], resources: Value | undefined): Value {
  const names = unlessDamaged(() => contents.flatMap((stream) => [...namesIn(revision, stream)]));
  return pruned(revision, resources, names);
}

/** If the content cannot be read, they all count. */
function pruned(revision: Revision, resources: Value | undefined, given: string[] | undefined): Value {
  const all = revision.dictionary(resources);
  if (!all || !given) return resources ?? null;
  const used = dictionary();
  const names = new Set([...given, ...DEFAULT_SPACES]);
  const seen = new Set<Value>();
  const lists = CATEGORIES.map((category) => [category, revision.dictionary(all.get(category))] as const);
  if (all.ambiguous || lists.some(([, list]) => list?.ambiguous)) return resources ?? null;
  const isComplete = unlessDamaged(() => {
    for (const name of names) {
      for (const [category, list] of lists) {
        const value = list?.get(name);
        if (value === undefined) continue;
        used.set(category, (revision.dictionary(used.get(category)) ?? dictionary()).set(name, value));
        for (const borrowed of borrowedNames(revision, value, seen)) names.add(borrowed);
      }
    }
    return true;
  });
  return isComplete ? used : (resources ?? null);
}

/**
 * The names that a form, a pattern, a soft mask or a Type 3 font may look up in the resources around it.
 * Poppler does so even for one that has resources of its own.
 */
function borrowedNames(revision: Revision, resource: Value | undefined, seen: Set<Value>): string[] {
  const value = revision.resolve(resource);
  if (seen.has(value) || !(value instanceof Stream || value instanceof Dictionary)) return [];
  seen.add(value);
  const entries = value instanceof Stream ? value.dictionary : value;
  const space = revision.name(entries.get('ColorSpace'));
  if (revision.name(entries.get('Subtype')) === 'Image' || entries.has('ShadingType'))
    return space ? [space] : [];
  const mask = revision.dictionary(entries.get('SMask'));
  if (mask) return borrowedNames(revision, mask.get('G'), seen);

  const glyphs = [...(revision.dictionary(entries.get('CharProcs'))?.values() ?? [])];
  const contents =
    value instanceof Stream ? [value] : glyphs.flatMap((glyph) => revision.stream(glyph) ?? []);
  const own = revision.dictionary(entries.get('Resources'));
  const lists = CATEGORIES.map((category) => revision.dictionary(own?.get(category)));
  return contents
    .flatMap((content) => [...namesIn(revision, content)])
    .flatMap((name) => [name, ...lists.flatMap((list) => borrowedNames(revision, list?.get(name), seen))]);
}

function namesIn(revision: Revision, stream: Stream): Set<string> {
  let names = knownNames.get(stream);
  if (!names) {
    const content = revision.data(stream).toString('latin1');
    // Viewers may find other names in it, or read a name at its very end on into the next stream.
    if (revision.file.isOddlyPacked(stream)) throw damaged('content is oddly packed');
    names = new Set();
    for (const { 0: name, index } of content.matchAll(NAME)) {
      if (index + name.length === content.length) throw damaged('content ends within a name');
      names.add(decodeNames(name.slice(1)));
    }
    knownNames.set(stream, names);
  }
  revision.file.meter(names.size);
  return names;
}
