// What an annotation may show: its appearances, and where on the page they go (ISO 32000-2 §12.5.3, §12.5.5).
import { formOf, inheritedBy } from '../fields.ts';
import { area, grow, toMatrix, toRectangle, transform, type Matrix, type Rectangle } from '../geometry.ts';
import { rectangleOf } from '../pages.ts';
import type { Excerpt } from '../pdfium/excerpt.ts';
import type { Revision } from '../revision.ts';
import { dictionary, Dictionary, isFlags, type Entries, type Stream } from '../syntax/objects.ts';
import { serialise } from '../writing/serialise.ts';
import { examine, PLAIN_BLENDS, type Examination, type Regularity } from './plain.ts';
import { usedResources } from './resources.ts';
import { standInFor } from './stand-in.ts';

const HIDDEN = 2;
export const NO_ROTATE = 16;
const NO_VIEW = 32;
const LOCKED_WHOLLY = 128 | 512;
/** In points, and as a share of the shorter side. */
const FRAME_WIDTH = { most: 4, share: 1 / 6 };

const examinations = new WeakMap<Revision, Map<Stream, Examination>>();

/** Some viewers take an unusual number for 0, and then show what it seems to hide. */
export function flagsOf(revision: Revision, annotation: Dictionary): number {
  const flags = revision.resolve(annotation.get('F'));
  return isFlags(flags) ? flags : 0;
}

/** Whether its flags keep it off the screen. */
export function isUnseen(revision: Revision, annotation: Dictionary): boolean {
  return (flagsOf(revision, annotation) & (HIDDEN | NO_VIEW)) !== 0;
}

/** Whether no viewer shows or prints it. Firefox hides a widget along with its control in HTML, and some get none. */
export function isHidden(revision: Revision, annotation: Dictionary): boolean {
  const flags = flagsOf(revision, annotation);
  const isSignature = revision.name(inheritedBy(revision, annotation, 'FT')) === 'Sig';
  return (flags & HIDDEN) !== 0 && !isSignature && (flags & LOCKED_WHOLLY) !== LOCKED_WHOLLY;
}

function formsIn(revision: Revision, appearance: Dictionary | Stream | undefined, state?: string): Stream[] {
  if (!(appearance instanceof Dictionary)) return appearance ? [appearance] : [];
  const forms = state === undefined ? [...appearance.values()] : [appearance.get(state)];
  return forms.flatMap((form) => revision.stream(form) ?? []);
}

function appearanceAt(
  revision: Revision,
  annotation: Dictionary,
  key: string,
): Dictionary | Stream | undefined {
  const value = revision.dictionary(annotation.get('AP'))?.get(key);
  return revision.stream(value) ?? revision.dictionary(value);
}

/** What it shows at rest. Where no state is named, viewers choose differently, so then there may be several. */
export function shownForms(revision: Revision, annotation: Dictionary): Stream[] {
  return formsIn(revision, appearanceAt(revision, annotation, 'N'), revision.name(annotation.get('AS')));
}

/** Also those that show only under the pointer, or in another state. */
export function allForms(revision: Revision, annotation: Dictionary): Stream[] {
  return [
    ...new Set(['N', 'R', 'D'].flatMap((key) => formsIn(revision, appearanceAt(revision, annotation, key)))),
  ];
}

/** A field's appearance often leans on the form's own resources. */
function defaultResources(revision: Revision, annotation: Dictionary): Dictionary | undefined {
  const isWidget = revision.name(annotation.get('Subtype')) === 'Widget';
  return isWidget ? revision.dictionary(formOf(revision)?.get('DR')) : undefined;
}

export function examineForm(revision: Revision, annotation: Dictionary, form: Stream): Examination {
  if (!form.dictionary.has('Resources'))
    return examine(revision, form, defaultResources(revision, annotation));
  const known = examinations.get(revision) ?? new Map<Stream, Examination>();
  const examination = known.get(form) ?? examine(revision, form);
  examinations.set(revision, known.set(form, examination));
  return examination;
}

export function examineShown(revision: Revision, annotation: Dictionary): Examination[] {
  return shownForms(revision, annotation).map((form) => examineForm(revision, annotation, form));
}

/** Of the annotation's own entries, and of what a viewer would draw for it. Its forms are examined apart. */
export function regularityOf(revision: Revision, annotation: Dictionary): Regularity {
  const corners = revision.array(annotation.get('Rect'));
  if (corners.length > 0 && revision.numbers(corners).length !== 4) return 'unbounded';
  if (standInFor(revision, annotation) === 'unbounded') return 'unbounded';
  return PLAIN_BLENDS.includes(revision.name(annotation.get('BM')) ?? 'Normal') ? 'plain' : 'irregular';
}

/** `false` only if every viewer leaves the page as it is. */
export function mayPaint(revision: Revision, annotation: Dictionary): boolean {
  if (regularityOf(revision, annotation) === 'unbounded') return true;
  if (isHidden(revision, annotation)) return false;
  const hasArea = area(rectangleOf(revision, annotation)) > 0;
  const examined = allForms(revision, annotation).map((form) => examineForm(revision, annotation, form));
  return (
    standInFor(revision, annotation) !== undefined ||
    examined.some(({ regularity, paints }) => regularity === 'unbounded' || (paints && hasArea))
  );
}

/** A background and a border, which spell nothing: all their edges run along the rectangle's. */
export function isOnlyFrame(revision: Revision, annotation: Dictionary): boolean {
  if (!mayPaint(revision, annotation)) return true;
  const box = rectangleOf(revision, annotation);
  const side = Math.min(box.right - box.left, box.top - box.bottom);
  const band = Math.min(FRAME_WIDTH.most, side * FRAME_WIDTH.share);
  const inside = grow(box, -band);
  const enters = ({ left, bottom, right, top }: Rectangle): boolean =>
    left < inside.right && right > inside.left && bottom < inside.top && top > inside.bottom;
  const standIn = standInFor(revision, annotation);
  if (standIn === 'unbounded' || (standIn && (standIn.border ?? Infinity) > band)) return false;
  return allForms(revision, annotation).every((form) => {
    const { regularity, hasText, hasPicture, edges } = examineForm(revision, annotation, form);
    const matrix = fit(revision, form, box);
    return (
      regularity === 'plain' &&
      !hasText &&
      !hasPicture &&
      !edges.some((edge) => enters(transform(edge, matrix)))
    );
  });
}

function fit(revision: Revision, { dictionary: entries }: Stream, target: Rectangle): Matrix {
  const bounds = toRectangle(revision.numbers(entries.get('BBox'))) ?? target;
  const shown = transform(bounds, toMatrix(revision.numbers(entries.get('Matrix'))));
  if (!(area(shown) > 0)) return [0, 0, 0, 0, target.left, target.bottom];
  const x = (target.right - target.left) / (shown.right - shown.left);
  const y = (target.top - target.bottom) / (shown.top - shown.bottom);
  return [x, 0, 0, y, target.left - shown.left * x, target.bottom - shown.bottom * y];
}

/** The entries of a page or a form that draws these appearances in the annotation's rectangle. */
export function placedForms(
  excerpt: Excerpt,
  revision: Revision,
  annotation: Dictionary,
  forms: Stream[],
): Entries {
  const { content, objects } = placing(excerpt, revision, annotation, forms);
  return { Contents: excerpt.addStream({}, content), Resources: dictionary({ XObject: objects }) };
}

export function placing(
  excerpt: Excerpt,
  revision: Revision,
  annotation: Dictionary,
  forms: Stream[],
): { content: string; objects: Dictionary } {
  const objects = dictionary();
  const calls = forms.map((form, index) => {
    const given = form.dictionary.get('Resources') ?? defaultResources(revision, annotation);
    const entries = { Subtype: 'Form', Resources: usedResources(revision, [form], given) };
    objects.set(`A${index}`, excerpt.copyStream(revision, form, entries));
    const matrix = serialise([...fit(revision, form, rectangleOf(revision, annotation))]);
    return `q ${matrix.slice(1, -1)} cm /A${index} Do Q`;
  });
  return { content: calls.join('\n'), objects };
}
