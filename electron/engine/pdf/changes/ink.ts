// What an annotation or a field's widget paints, by its own appearance or as a viewer draws it (ISO 32000-2 §12.5).
import { marksOfAppearance, type Reading } from '../content/marks.ts';
import type { Mark } from '../content/painter.ts';
import { inheritedBy, redrawsFields } from '../fields.ts';
import { area, grow, intersect, type Rectangle } from '../geometry.ts';
import { rectangleOf } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { isFlags, type Dictionary } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { EVERYWHERE, guess, improvisedMarks } from './improvised.ts';

const HIDDEN = 2;
const LOCKED_WHOLLY = 128 | 512;
const FRAME_MARKS = 12;
/** In points, and as a share of the shorter side. */
const FRAME_WIDTH = { most: 4, share: 1 / 6 };

/** All that it may paint. */
export function inkOf(
  revision: Revision,
  annotation: Dictionary,
  reading: Exclude<Reading, 'words'> = 'any state',
): Mark[] {
  const corners = revision.array(annotation.get('Rect'));
  if (corners.length > 0 && revision.numbers(corners).length !== 4) return [guess(EVERYWHERE)];
  const flags = flagsOf(revision, annotation);
  if ((flags & HIDDEN) === 0) return marksOf(revision, annotation, reading);

  // Firefox hides a widget along with its control in HTML, and these get none.
  const isDrawn = fieldTypeOf(revision, annotation) === 'Sig' || (flags & LOCKED_WHOLLY) === LOCKED_WHOLLY;
  return isDrawn ? marksOf(revision, annotation, reading).map((mark) => ({ ...mark, guessed: true })) : [];
}

/** What it shows to a reader, word by word. */
export function contentOf(revision: Revision, annotation: Dictionary): Mark[] {
  return (flagsOf(revision, annotation) & HIDDEN) === 0 ? marksOf(revision, annotation, 'words') : [];
}

/** A background and a border, which spell nothing: all their edges run along the rectangle's. */
export function isOnlyFrame(revision: Revision, annotation: Dictionary): boolean {
  const ink = inkOf(revision, annotation);
  const box = rectangleOf(revision, annotation);
  const side = Math.min(box.right - box.left, box.top - box.bottom);
  const inside = grow(box, -Math.min(FRAME_WIDTH.most, side * FRAME_WIDTH.share));
  const enters = ({ left, bottom, right, top }: Rectangle): boolean =>
    left < inside.right && right > inside.left && bottom < inside.top && top > inside.bottom;
  const isAllOrNothing = (part: Rectangle): boolean =>
    !enters(part) || area(intersect(part, inside)) === area(inside);
  const isFrame = ({ kind, box, edges }: Mark): boolean =>
    kind === 'line' ? !enters(box) : edges !== undefined && !edges.some(enters) && isAllOrNothing(box);
  return ink.length <= FRAME_MARKS && ink.every(isFrame);
}

/** Some viewers take an unusual number for 0, and then show what it seems to hide. */
export function flagsOf(revision: Revision, annotation: Dictionary): number {
  const flags = revision.resolve(annotation.get('F'));
  return isFlags(flags) ? flags : 0;
}

function fieldTypeOf(revision: Revision, annotation: Dictionary): string | undefined {
  const isWidget = revision.name(annotation.get('Subtype')) === 'Widget';
  return isWidget ? revision.name(inheritedBy(revision, annotation, 'FT')) : undefined;
}

function marksOf(revision: Revision, annotation: Dictionary, reading: Reading): Mark[] {
  const own = unlessDamaged(() => marksOfAppearance(revision, annotation, reading));
  return (own ?? [guess(reading === 'words' ? rectangleOf(revision, annotation) : EVERYWHERE)])
    .concat(mayBeImprovised(revision, annotation) ? improvisedMarks(revision, annotation) : [])
    .filter(({ box }) => area(box) > 0);
}

/** Whether some viewer draws it for itself, in place of its appearance or as well. */
function mayBeImprovised(revision: Revision, annotation: Dictionary): boolean {
  const normal = revision.dictionary(annotation.get('AP'))?.get('N');
  const state = revision.name(annotation.get('AS')) ?? '';
  const form = revision.stream(normal) ?? revision.stream(revision.dictionary(normal)?.get(state));
  const subtype = revision.name(annotation.get('Subtype'));
  if (!form || subtype === 'Link') return true;
  // pdf.js takes a highlight that sets no blend mode for a faulty one.
  if (subtype === 'Highlight')
    return !revision.dictionary(form.dictionary.get('Resources'))?.has('ExtGState');
  return subtype === 'Widget' && fieldTypeOf(revision, annotation) !== 'Sig' && redrawsFields(revision);
}
