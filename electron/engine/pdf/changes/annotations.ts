// What lies on a page: comments, and the widgets of fields. The fields themselves have a rule of their own.
import { notice } from '../../../api/messages/index.ts';
import { fieldOfWidget, redrawsFields, type Field, type Node } from '../fields.ts';
import { annotationsOf, rectangleOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import { altered, type Change } from './change.ts';
import { Sheet, type Standing } from './cover.ts';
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

/** A page in one step. */
interface Scene {
  step: Step;
  page: number;
  sheet: Sheet;
}

export function* annotationChanges(step: Step, earlierPage: Page, laterPage: Page): Generator<Change> {
  const { before, after } = step;
  const page = laterPage.number;
  if (showsAnnotations(before, earlierPage) !== showsAnnotations(after, laterPage)) {
    yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part: 'Annots' }) };
    return;
  }
  const earlier = annotationsOf(before, earlierPage);
  const pairing = pairUp(earlier, annotationsOf(after, laterPage), (one, other) =>
    step.same(one.entries, other.entries, 'linked'),
  );
  const scene = { step, page, sheet: new Sheet(step, earlierPage, earlier) };

  for (const node of pairing.removed) yield* removal(scene, node.entries);
  if (!keepsOrder(earlier, pairing) && !isOnlyInvisibleMoved(step, earlier, pairing.kept)) {
    yield {
      grade: 'annotation',
      needsPermission: true,
      what: notice('pdf-change-annotation-changed', { page }),
    };
  }
  const switchesDrawing = redrawsFields(after) !== redrawsFields(before);
  for (const [one, other] of pairing.kept) {
    // Once it is parted from its field, a widget could be changed as freely as a comment.
    const field = fieldOfWidget(before, one.entries);
    if (field && field.name !== fieldOfWidget(after, other.entries)?.name) yield altered(field);
    const isRedrawn = switchesDrawing && (field !== undefined || isStrayWidget(after, other.entries));
    if (isRedrawn || !step.leavesAlone(one, other))
      yield* alteration(scene, one.entries, other.entries, isRedrawn);
  }
  for (const node of pairing.added) yield* addition(scene, node.entries);
}

function showsAnnotations(revision: Revision, { entries }: Page): boolean {
  const list = revision.resolve(entries.get('Annots')) ?? [];
  return Array.isArray(list) && list.length <= MAX_SHOWN;
}

function isPopup(revision: Revision, annotation: Dictionary): boolean {
  return revision.name(annotation.get('Subtype')) === 'Popup' && !annotation.has('AP');
}

/** Of an annotation in no field: whether it is a widget all the same, and says something. */
function isStrayWidget(revision: Revision, annotation: Dictionary): boolean {
  return revision.name(annotation.get('Subtype')) === 'Widget' && !isOnlyFrame(revision, annotation);
}

function* removal({ step: { before }, page }: Scene, annotation: Dictionary): Generator<Change> {
  const field = fieldOfWidget(before, annotation);
  if (field) yield { grade: 'content', what: notice('pdf-change-field-removed', { field: field.name }) };
  else if (!isPopup(before, annotation))
    yield {
      grade: 'annotation',
      needsPermission: true,
      what: notice('pdf-change-annotation-removed', { page }),
    };
}

function* alteration(
  scene: Scene,
  one: Dictionary,
  other: Dictionary,
  isRedrawn: boolean,
): Generator<Change> {
  const { step, page } = scene;
  const { before, after } = step;
  if (other !== one && other.ambiguous)
    yield { grade: 'unclear', what: notice('pdf-change-page-other', { page, part: 'Annots' }) };
  const keys = step.differingKeys(one, other, UNSEEN_KEYS);
  if (keys.length === 0 && !isRedrawn) return;

  const field = fieldOfWidget(after, other);
  if (field && step.signatures.get(field.name)?.kind === 'timestamp') {
    if (!isOnlyFrame(after, other)) yield placedWidget(scene, field, other);
    else if (!isOnlyFrame(before, one)) yield altered(field);
  }
  if (!fieldOfWidget(before, one) || !field) {
    const needsPermission = !isPopup(before, one) || !isPopup(after, other);
    yield { grade: 'annotation', needsPermission, what: notice('pdf-change-annotation-changed', { page }) };
    if (isActive(after, other))
      yield { grade: 'unclear', what: notice('pdf-change-annotation-active', { page }) };
  }
  yield* covering(scene, other, { former: one, keepsLook: keys.every((key) => WORDING_KEYS.includes(key)) });
}

function* addition(scene: Scene, annotation: Dictionary): Generator<Change> {
  const { step, page } = scene;
  const field = fieldOfWidget(step.after, annotation);
  if (isActive(step.after, annotation) || annotation.ambiguous)
    yield { grade: 'unclear', what: notice('pdf-change-annotation-active', { page }) };
  if (!field) yield { grade: 'annotation', what: notice('pdf-change-annotation-added', { page }) };
  else if (inkOf(step.after, annotation).length > 0) yield placedWidget(scene, field, annotation);
  yield* covering(scene, annotation, {});
}

function* covering(
  { step, page, sheet }: Scene,
  annotation: Dictionary,
  past: Pick<Standing, 'former' | 'keepsLook'>,
): Generator<Change> {
  const field = fieldOfWidget(step.after, annotation)?.name;
  const isStamp = field !== undefined && step.signatures.get(field)?.kind === 'signature';
  const isVouched = isStamp || (field !== undefined && past.former !== undefined);
  const cover = sheet.lay(annotation, { ...past, isVouched, isStamp });
  if (cover === 'clear') return;
  if (field === undefined) yield { grade: 'unclear', what: notice('pdf-change-annotation-covers', { page }) };
  else if (cover === 'hides')
    yield { grade: 'unclear', what: notice('pdf-change-field-hides', { page, field }) };
  else
    yield {
      grade: isVouched ? 'ltaUpdate' : 'unclear',
      what: notice('pdf-change-field-overlaps', { page, field }),
    };
}

/** Only a signature's signer answers for what its widget shows. Anything else is as good as a comment. */
function placedWidget({ step, page }: Scene, field: Field, entries: Dictionary): Change {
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
