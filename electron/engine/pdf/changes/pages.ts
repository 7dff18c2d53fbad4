// The page tree, and what each page draws.
import { notice } from '../../../api/messages/index.ts';
import { readOperations } from '../content/operations.ts';
import { contentsOf, resourcesOfPage } from '../content/resources.ts';
import type { Node } from '../fields.ts';
import { INHERITED_KEYS, readPageTree, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { Reference, type Dictionary, type Entries, type Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { annotationChanges } from './annotations.ts';
import { TECHNICAL, type Change, type Outcome } from './change.ts';
import { UNSEEN_KEYS } from './meaning.ts';
import { keepsOrder, keyOf, pairUp } from './pairing.ts';
import { changesNull, type Step } from './step.ts';

const DRAWN_KEYS = ['Group', 'UserUnit', 'OutputIntents'];
/** The order of tabbing, an index for the tags, and the boxes by which a printing house trims the sheet. */
const TECHNICAL_KEYS = ['Tabs', 'StructParents', 'BleedBox', 'TrimBox', 'ArtBox', ...UNSEEN_KEYS];
/** Viewers find a page by `Count`, and inherit through `Parent`. */
const TREE_KEYS = ['Type', 'Count', 'Parent'];

export function* pageChanges(step: Step): Generator<Outcome> {
  const [earlier, later] = [readPageTree(step.before), readPageTree(step.after)];
  const pairing = pairUp(earlier.pages, later.pages);
  const removed = new Set(pairing.removed.map(({ number }) => number));
  for (const { number: page } of pairing.added) {
    yield {
      grade: 'content',
      what: notice(removed.delete(page) ? 'pdf-change-page-replaced' : 'pdf-change-page-added', { page }),
      page,
    };
  }
  for (const page of removed)
    yield { grade: 'content', what: notice('pdf-change-page-removed', { page }), page };

  const hasSamePages = pairing.added.length + pairing.removed.length === 0;
  if (!keepsOrder(earlier.pages, pairing)) yield { grade: 'content', what: notice('pdf-change-page-order') };
  else if (hasSamePages) yield* treeChanges(step, earlier.branches, later.branches);

  for (const [one, other] of pairing.kept) {
    const page = other.number;
    if (!drawsTheSame(step, one, other))
      yield { grade: 'content', what: notice('pdf-change-page-content', { page }), page };
    const skipped = ['Annots', 'Contents', ...INHERITED_KEYS, ...DRAWN_KEYS, ...TECHNICAL_KEYS];
    for (const part of step.differingKeys(one.entries, other.entries, skipped)) {
      yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part }), page };
    }
    yield* annotationChanges(step, one, other);
  }
}

function* treeChanges(step: Step, earlier: Node[], later: Node[]): Generator<Change> {
  const kidsOf = (revision: Revision, { entries }: Node): string =>
    revision
      .array(entries.get('Kids'))
      .map((kid) => (kid instanceof Reference ? keyOf(kid) : ''))
      .join();
  const { pages } = readPageTree(step.before);
  const reshaped: Change = { grade: 'content', what: notice('pdf-change-page-tree') };
  if (earlier.length !== later.length) return yield reshaped;
  for (const [index, one] of earlier.entries()) {
    const other = later[index];
    if (!other || kidsOf(step.before, one) !== kidsOf(step.after, other) || isReadAnew(one, other))
      return yield reshaped;
    if (!INHERITED_KEYS.every((key) => isSameAttribute(step, key, one.entries, other.entries, pages)))
      return yield reshaped;
    for (const key of step.differingKeys(one.entries, other.entries, ['Kids', ...INHERITED_KEYS])) {
      if (TREE_KEYS.includes(key)) yield reshaped;
      else if (UNSEEN_KEYS.includes(key)) yield TECHNICAL;
      else yield { grade: 'unclear', what: notice('pdf-change-other', { part: `Pages/${key}` }) };
    }
  }
}

/** Whether it was written again in a way that some viewers read differently. */
function isReadAnew({ entries: earlier }: Node, { entries: later }: Node): boolean {
  return (
    later !== earlier && (later.ambiguous || INHERITED_KEYS.some((key) => changesNull(earlier, later, key)))
  );
}

function drawsTheSame(step: Step, one: Page, other: Page): boolean {
  return (
    !isReadAnew(one, other) &&
    hasSameContent(step, one, other) &&
    DRAWN_KEYS.every((key) =>
      step.same(valueIn(one.entries, key), valueIn(other.entries, key), 'drawn', key),
    ) &&
    INHERITED_KEYS.every((key) => isSameAttribute(step, key, one.attributes, other.attributes, [one]))
  );
}

/** Programs that may draw on a page first put its content between a `q` and a `Q`, each in a stream of its own. */
function hasSameContent(step: Step, one: Page, other: Page): boolean {
  const { before, after } = step;
  const [earlier, later] = [contentsOf(before, one), contentsOf(after, other)];
  if (step.same(earlier, later, 'drawn')) return true;
  const textOf = (part: Value): string => {
    const stream = after.stream(part);
    const data =
      stream && after.storedData(stream).size < 100 ? unlessDamaged(() => after.data(stream)) : undefined;
    return data && stream && !after.file.isOddlyPacked(stream) ? `${data.toString('latin1')} ` : '?';
  };
  const start = later.findIndex((part) => !/^[ \r\n]*(q[ \r\n]+)*$/.test(textOf(part)));
  const end = start + earlier.length;
  const ending = later.slice(end).map(textOf).join('');
  const opening = later.slice(0, start).map(textOf).join('');
  return (
    start > 0 &&
    /^[ \r\n]*(Q[ \r\n]+)*$/.test(ending) &&
    ending.split('Q').length <= opening.split('q').length &&
    step.same(earlier, later.slice(start, end), 'drawn') &&
    restoresOnlySavedStates(before, earlier)
  );
}

/** Viewers stop at a `Q` too many, so a `q` before it would bring out what follows. */
function restoresOnlySavedStates(revision: Revision, parts: Value[]): boolean {
  let depth = 0;
  for (const stream of parts.flatMap((part) => revision.stream(part) ?? [])) {
    for (const { operator } of readOperations(revision.data(stream), revision.file.meter)) {
      if (operator === 'q') depth++;
      if (operator === 'Q' && --depth < 0) return false;
    }
  }
  return true;
}

/** Signing programs write out a page's defaults: no rotation, and a crop box as large as the page. */
function valueIn(entries: Dictionary, key: string): Value | undefined {
  const defaults: Entries = { Rotate: 0, UserUnit: 1, CropBox: entries.get('MediaBox') };
  return entries.get(key) ?? defaults[key];
}

/** Of resources, only those count that one of `pages` uses. Those are the earlier revision's. */
function isSameAttribute(
  step: Step,
  key: string,
  earlier: Dictionary,
  later: Dictionary,
  pages: Page[],
): boolean {
  const { before, after } = step;
  const [one, other] = [valueIn(earlier, key), valueIn(later, key)];
  if (step.same(one, other, 'drawn', key)) return true;
  if (key !== 'Resources' || !before.dictionary(one) || after.dictionary(other)?.ambiguous !== false)
    return false;
  return pages.every((page) => {
    const usedIn = (revision: Revision, resources: Value | undefined): Value =>
      resourcesOfPage(before, page, resources, revision);
    return step.same(usedIn(before, one), usedIn(after, other), 'drawn');
  });
}
