// What lies on a page: comments, and the widgets of fields. The fields themselves have a rule of their own.
import { notice } from '../../../api/messages/index.ts';
import { isOnlyFrame, mayPaint } from '../content/appearance.ts';
import { fieldOfWidget, redrawsFields, type Field, type Node } from '../fields.ts';
import { annotationsOf, rectangleOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import { altered, type Change, type Outcome } from './change.ts';
import { inspectOverlays, placeOf, type Revised } from './overlays.ts';
import { keepsOrder, pairUp } from './pairing.ts';
import type { Step } from './step.ts';

/** Where it stands in the structure tree, and the window that shows its text. */
const UNSEEN_KEYS = ['StructParent', 'Popup', 'P', 'M', 'NM'];
/** These play, run or carry something, which no rule can judge. */
const ACTIVE_SUBTYPES = ['3D', 'FileAttachment', 'Movie', 'Redact', 'RichMedia', 'Screen', 'Sound'];
/** A change to these alone leaves an annotation's look as it was, unless it writes its `Contents` on the page. */
const WORDING_KEYS = ['Contents', 'RC', 'T', 'TU', 'Subj', 'CreationDate', 'Open', 'Lock'];
/** In points. A smaller frame could pass for a letter. */
const LEAST_FIELD = { length: 24, breadth: 10 };
/** Poppler shows none of a page's annotations if it has more. */
const MAX_SHOWN = 10_000;

/** A page in one step. */
interface Scene {
  step: Step;
  page: number;
  /** The annotations that may look different now. */
  revised: Revised[];
}

export function* annotationChanges(step: Step, earlierPage: Page, laterPage: Page): Generator<Outcome> {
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
  const scene: Scene = { step, page, revised: [] };
  const placed = (changes: Iterable<Change>, revision: Revision, { entries }: Node): Change[] =>
    Array.from(changes, (change) => ({ ...change, ...placeOf(revision, laterPage, entries) }));

  for (const node of pairing.removed) yield* placed(removal(scene, node.entries), before, node);
  if (!keepsOrder(earlier, pairing) && !isOnlyInvisibleMoved(step, earlier, pairing.kept)) {
    yield {
      grade: 'annotation',
      needsPermission: true,
      what: notice('pdf-change-annotation-changed', { page }),
      page,
    };
    // Each may now lie over others.
    for (const [, { entries }] of pairing.kept) scene.revised.push({ later: entries });
  }
  const switchesDrawing = redrawsFields(after) !== redrawsFields(before);
  for (const [one, other] of pairing.kept) {
    // Once it is parted from its field, a widget could be changed as freely as a comment.
    const field = fieldOfWidget(before, one.entries);
    if (field && field.name !== fieldOfWidget(after, other.entries)?.name) yield altered(field);
    const isRedrawn = switchesDrawing && (field !== undefined || isStrayWidget(after, other.entries));
    if (isRedrawn || !step.leavesAlone(one, other))
      yield* placed(alteration(scene, one.entries, other.entries, isRedrawn), after, other);
  }
  for (const node of pairing.added) yield* placed(addition(scene, node.entries, earlier), after, node);
  if (scene.revised.length > 0) yield () => inspectOverlays(step, earlierPage, laterPage, scene.revised);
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

function* removal({ step: { before }, page, revised }: Scene, annotation: Dictionary): Generator<Change> {
  if (mayPaint(before, annotation)) revised.push({ former: annotation });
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
  // A widget that a viewer draws for itself shows the value of the field above it.
  const [was, now] = [fieldOfWidget(before, one)?.value, fieldOfWidget(after, other)?.value];
  if (keys.length === 0 && !isRedrawn && (now === undefined || step.same(was, now, 'linked', 'V'))) return;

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
  const isWriting = after.name(other.get('Subtype')) === 'FreeText';
  const keepsLook = !field && !isRedrawn && !isWriting && keys.every((key) => WORDING_KEYS.includes(key));
  if (!keepsLook && (mayPaint(before, one) || mayPaint(after, other)))
    scene.revised.push({ former: one, later: other });
}

function* addition(scene: Scene, annotation: Dictionary, signed: Node[]): Generator<Change> {
  const { step, page } = scene;
  const field = fieldOfWidget(step.after, annotation);
  if (isActive(step.after, annotation) || annotation.ambiguous)
    yield { grade: 'unclear', what: notice('pdf-change-annotation-active', { page }) };
  if (!field) yield { grade: 'annotation', what: notice('pdf-change-annotation-added', { page }) };
  if (!mayPaint(step.after, annotation)) return;
  if (field) yield placedWidget(scene, field, annotation);
  const twin =
    field?.type === 'Sig' ? signed.findLast((one) => isSameStamp(step, one.entries, annotation)) : undefined;
  scene.revised.push({ former: twin?.entries, later: annotation });
}

/** Some programs put the same stamp in the same place each time, which leaves the page as it was. */
function isSameStamp(step: Step, earlier: Dictionary, later: Dictionary): boolean {
  return (
    fieldOfWidget(step.before, earlier)?.type === 'Sig' &&
    ['Rect', 'AP'].every((key) => step.same(earlier.get(key), later.get(key), 'drawn', key))
  );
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
  const now = kept.map(([one]) => one).filter(({ entries }) => mayPaint(before, entries));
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
