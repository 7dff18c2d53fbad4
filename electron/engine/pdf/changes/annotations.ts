// What lies on a page: comments, and the widgets of fields. The fields themselves have a rule of their own.
import { notice } from '../../../api/messages/index.ts';
import { fieldOfWidget, redrawsFields, type Field, type Node } from '../fields.ts';
import { annotationsOf, rectangleOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import { altered, type Change } from './change.ts';
import { Sheet } from './cover.ts';
import { inkOf, isOnlyFrame } from './ink.ts';
import { keepsOrder, pairUp } from './pairing.ts';
import type { Step } from './step.ts';

/** Where it stands in the structure tree, and the window that shows its text. */
const UNSEEN_KEYS = ['StructParent', 'Popup', 'P', 'M', 'NM'];
/** These play, run or carry something, which no rule can judge. */
const ACTIVE_SUBTYPES = ['3D', 'FileAttachment', 'Movie', 'Redact', 'RichMedia', 'Screen', 'Sound'];
/** A change to these alone cannot widen what an annotation paints on. */
const WORDING_KEYS = ['V', 'I', 'RV', 'AS', 'Contents', 'RC', 'T', 'Subj', 'CreationDate', 'Open'];
/** In points. A smaller frame could pass for a letter. */
const LEAST_FIELD = { length: 24, breadth: 10 };
/** Poppler shows none of a page's annotations if it has more. */
const MAX_SHOWN = 10_000;

export function* annotationChanges(step: Step, earlierPage: Page, laterPage: Page): Generator<Change> {
  const { before, after } = step;
  const page = laterPage.number;
  const earlier = annotationsOf(before, earlierPage);
  const pairing = pairUp(earlier, annotationsOf(after, laterPage), (one, other) =>
    step.same(one.entries, other.entries, 'linked'),
  );
  const isPopup = (revision: Revision, { entries }: Node): boolean =>
    revision.name(entries.get('Subtype')) === 'Popup' && !entries.has('AP');

  const sheet = new Sheet(step, earlierPage, earlier);
  const isShown = (revision: Revision, { entries }: Page): boolean => {
    const list = revision.resolve(entries.get('Annots')) ?? [];
    return Array.isArray(list) && list.length <= MAX_SHOWN;
  };
  if (isShown(before, earlierPage) !== isShown(after, laterPage)) {
    yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part: 'Annots' }) };
    return;
  }

  function* covering({ entries }: Node, former?: Node, keys: string[] = []): Generator<Change> {
    const field = fieldOfWidget(after, entries);
    const isStamp = field !== undefined && step.signatures.get(field.name)?.kind === 'signature';
    const isVouched = isStamp || (field !== undefined && former !== undefined);
    const keepsLook = keys.every((key) => WORDING_KEYS.includes(key));
    const cover = sheet.lay(entries, { former: former?.entries, keepsLook, isVouched, isStamp });
    if (cover === 'clear') return;
    if (!field) yield { grade: 'unclear', what: notice('pdf-change-annotation-covers', { page }) };
    else if (cover === 'hides')
      yield { grade: 'unclear', what: notice('pdf-change-field-hides', { page, field: field.name }) };
    else
      yield {
        grade: isVouched ? 'upkeep' : 'unclear',
        what: notice('pdf-change-field-overlaps', { page, field: field.name }),
      };
  }

  for (const node of pairing.removed) {
    const field = fieldOfWidget(before, node.entries);
    if (field) yield { grade: 'content', what: notice('pdf-change-field-removed', { field: field.name }) };
    else if (!isPopup(before, node))
      yield {
        grade: 'annotation',
        needsLeave: true,
        what: notice('pdf-change-annotation-removed', { page }),
      };
  }
  if (!keepsOrder(earlier, pairing) && !isOnlyInvisibleMoved(step, earlier, pairing.kept)) {
    yield { grade: 'annotation', needsLeave: true, what: notice('pdf-change-annotation-changed', { page }) };
  }

  const startsRedrawing = redrawsFields(after) && !redrawsFields(before);
  for (const [one, other] of pairing.kept) {
    const [formerField, field] = [fieldOfWidget(before, one.entries), fieldOfWidget(after, other.entries)];
    // Once it is parted from its field, a widget could be changed as freely as a comment.
    if (formerField && formerField.name !== field?.name) yield altered(formerField);
    if (!startsRedrawing && step.leavesAlone(one, other)) continue;
    const isAmbiguous = other.entries !== one.entries && other.entries.ambiguous;
    if (isAmbiguous)
      yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part: 'Annots' }) };
    const keys = step.differingKeys(one.entries, other.entries, UNSEEN_KEYS);
    if (keys.length === 0 && startsRedrawing) yield* covering(other, one);
    if (keys.length === 0) continue;
    if (field && step.signatures.get(field.name)?.kind === 'timestamp') {
      if (!isOnlyFrame(after, other.entries)) yield placedWidget(step, field, page, other);
      else if (!isOnlyFrame(before, one.entries)) yield altered(field);
    }
    if (!formerField || !field) {
      const needsLeave = !isPopup(before, one) || !isPopup(after, other);
      yield { grade: 'annotation', needsLeave, what: notice('pdf-change-annotation-changed', { page }) };
      if (isActive(after, other.entries))
        yield { grade: 'unclear', what: notice('pdf-change-annotation-active', { page }) };
    }
    yield* covering(other, one, keys);
  }

  for (const node of pairing.added) {
    const field = fieldOfWidget(after, node.entries);
    if (isActive(after, node.entries) || node.entries.ambiguous)
      yield { grade: 'unclear', what: notice('pdf-change-annotation-active', { page }) };
    if (!field) yield { grade: 'annotation', what: notice('pdf-change-annotation-added', { page }) };
    else if (inkOf(after, node.entries).length > 0) yield placedWidget(step, field, page, node);
    yield* covering(node);
  }
}

/** Only a signature's signer answers for what its widget shows. Anything else is as good as a comment. */
function placedWidget(step: Step, field: Field, page: number, { entries }: Node): Change {
  if (step.signatures.get(field.name)?.kind === 'signature') {
    return { grade: 'form', routine: true, what: notice('pdf-change-stamp', { page, field: field.name }) };
  }
  const { left, bottom, right, top } = rectangleOf(step.after, entries);
  const sides = [right - left, top - bottom];
  const hasRoom = Math.max(...sides) >= LEAST_FIELD.length && Math.min(...sides) >= LEAST_FIELD.breadth;
  const isBlankField = field.type === 'Sig' && hasRoom && isOnlyFrame(step.after, entries);
  return {
    grade: isBlankField ? 'form' : 'annotation',
    what: notice('pdf-change-field-shown', { page, field: field.name }),
  };
}

/** The order decides what lies on top, which is nothing to those that paint nothing. */
function isOnlyInvisibleMoved({ before }: Step, earlier: Node[], kept: [Node, Node][]): boolean {
  const now = kept.map(([one]) => one).filter(({ entries }) => inkOf(before, entries).length > 0);
  const visible = new Set(now);
  return earlier.filter((node) => visible.has(node)).every((node, index) => now[index] === node);
}

function isActive(revision: Revision, annotation: Dictionary): boolean {
  const action = revision.dictionary(annotation.get('A'));
  const isPlainLink = ['URI', 'GoTo'].includes(revision.name(action?.get('S')) ?? '') && !action?.has('Next');
  const hasTriggers = (revision.dictionary(annotation.get('AA'))?.size ?? 0) > 0;
  return (
    hasTriggers ||
    (action !== undefined && !isPlainLink) ||
    ACTIVE_SUBTYPES.includes(revision.name(annotation.get('Subtype')) ?? '')
  );
}
