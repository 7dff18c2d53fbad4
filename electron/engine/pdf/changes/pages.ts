// The page tree, and what each page draws.
import { notice } from '../../../api/messages/index.ts';
import type { Node } from '../fields.ts';
import { INHERITED_KEYS, readPageTree, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { Reference, type Dictionary, type Value } from '../syntax/objects.ts';
import { annotationChanges } from './annotations.ts';
import type { Change } from './change.ts';
import { shareMarks } from './cover.ts';
import { keepsOrder, keyOf, pairUp } from './pairing.ts';
import { changesNull, type Step } from './step.ts';

const DRAWN_KEYS = ['Contents', 'Group', 'UserUnit', 'OutputIntents'];
/** The order of tabbing, an index for the tags, and programs' own notes. */
const UNSEEN_KEYS = ['Tabs', 'StructParents', 'LastModified', 'PieceInfo', 'Metadata'];

export function* pageChanges(step: Step): Generator<Change> {
  const [earlier, later] = [readPageTree(step.before), readPageTree(step.after)];
  const pairing = pairUp(earlier.pages, later.pages);
  const removed = new Set(pairing.removed.map(({ number }) => number));
  for (const { number: page } of pairing.added) {
    yield {
      grade: 'content',
      what: notice(removed.delete(page) ? 'pdf-change-page-replaced' : 'pdf-change-page-added', { page }),
    };
  }
  for (const page of removed) yield { grade: 'content', what: notice('pdf-change-page-removed', { page }) };

  const hasSamePages = pairing.added.length + pairing.removed.length === 0;
  if (!keepsOrder(earlier.pages, pairing)) yield { grade: 'content', what: notice('pdf-change-page-order') };
  else if (hasSamePages && !isSameTree(step, earlier.branches, later.branches)) {
    yield { grade: 'content', what: notice('pdf-change-page-tree') };
  }

  for (const [one, other] of pairing.kept) {
    const page = other.number;
    const isSame = drawsTheSame(step, one, other);
    if (!isSame) yield { grade: 'content', what: notice('pdf-change-page-content', { page }) };
    const skipped = ['Annots', ...INHERITED_KEYS, ...DRAWN_KEYS, ...UNSEEN_KEYS];
    for (const part of step.differingKeys(one.entries, other.entries, skipped)) {
      yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part }) };
    }
    yield* annotationChanges(step, one, other);
    if (isSame) shareMarks(one, other);
  }
}

/** Viewers find a page by `Count` and inherit through `Parent`, so no part of a branch is free to change. */
function isSameTree(step: Step, earlier: Node[], later: Node[]): boolean {
  const kidsOf = (revision: Revision, { entries }: Node): string =>
    revision
      .array(entries.get('Kids'))
      .map((kid) => (kid instanceof Reference ? keyOf(kid) : ''))
      .join();
  return (
    earlier.length === later.length &&
    earlier.every((one, index) => {
      const other = later[index];
      if (!other || kidsOf(step.before, one) !== kidsOf(step.after, other) || isReadAnew(one, other))
        return false;
      const passesOnTheSame = INHERITED_KEYS.every((key) =>
        isSameAttribute(step, key, one.entries, other.entries),
      );
      return (
        passesOnTheSame &&
        step.differingKeys(one.entries, other.entries, ['Kids', ...INHERITED_KEYS]).length === 0
      );
    })
  );
}

/** Whether it was written again in a way that some viewers read differently. */
function isReadAnew({ entries: earlier }: Node, { entries: later }: Node): boolean {
  return (
    later !== earlier && (later.ambiguous || INHERITED_KEYS.some((key) => changesNull(earlier, later, key)))
  );
}

function drawsTheSame(step: Step, one: Page, other: Page): boolean {
  const { before, after } = step;
  const asList = (revision: Revision, value: Value | undefined): Value[] =>
    revision.stream(value) ? [value ?? null] : revision.array(value);
  return (
    !isReadAnew(one, other) &&
    step.same(
      asList(before, one.entries.get('Contents')),
      asList(after, other.entries.get('Contents')),
      'drawn',
    ) &&
    DRAWN_KEYS.slice(1).every((key) => step.same(one.entries.get(key), other.entries.get(key), 'drawn')) &&
    INHERITED_KEYS.every((key) => isSameAttribute(step, key, one.attributes, other.attributes))
  );
}

/** Signing programs write out a page's defaults: no rotation, and a crop box as large as the page. */
function isSameAttribute(step: Step, key: string, earlier: Dictionary, later: Dictionary): boolean {
  const valueIn = (attributes: Dictionary): Value | undefined =>
    attributes.get(key) ??
    (key === 'Rotate' ? 0 : key === 'CropBox' ? attributes.get('MediaBox') : undefined);
  return step.same(valueIn(earlier), valueIn(later), 'drawn');
}
