// Where a page or an appearance puts ink, and what a form writes.
import { formOf } from '../fields.ts';
import {
  area,
  IDENTITY,
  toMatrix,
  toRectangle,
  transform,
  type Matrix,
  type Rectangle,
} from '../geometry.ts';
import { rectangleOf, viewOf, type Page } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { Dictionary, type Stream } from '../syntax/objects.ts';
import { Painter, UNIT_SQUARE, type Mark } from './painter.ts';

/** In the page's own space. Throws `pdf-damaged` if the content cannot be followed to its end. */
export function marksOfPage(revision: Revision, page: Page): Mark[] {
  const parts = [revision.resolve(page.entries.get('Contents'))].flat();
  const painter = new Painter(revision, viewOf(revision, page).visible, IDENTITY, false);
  const streams = parts.flatMap((part) => revision.stream(part) ?? []);
  painter.run(streams, revision.dictionary(page.attributes.get('Resources')));
  return painter.marks;
}

/**
 * `words` is for what the signer saw. The other two are wary, and for what a stranger added: `at rest` leaves out
 * the appearances that show only under the pointer or in another state.
 */
export type Reading = 'words' | 'at rest' | 'any state';

/** In its page's space. Throws `pdf-damaged` if it cannot be told even that it keeps to its rectangle. */
export function marksOfAppearance(revision: Revision, annotation: Dictionary, reading: Reading): Mark[] {
  const target = rectangleOf(revision, annotation);
  return formsOf(revision, annotation, reading).flatMap((form) => {
    const matrix = fit(revision, form, target);
    const painter = new Painter(revision, target, matrix ?? IDENTITY, reading !== 'words');
    painter.paintForm(form, undefined);
    const isInDoubt = reading !== 'words' && painter.hasPainted && (painter.hasDoubts || !matrix);
    const whole: Mark[] = isInDoubt
      ? [{ kind: 'fill', box: target, white: false, opacity: 1, guessed: true }]
      : [];
    return matrix ? painter.marks.concat(whole) : whole;
  });
}

/** Where no state is named, viewers choose differently. */
function formsOf(revision: Revision, annotation: Dictionary, reading: Reading): Stream[] {
  const all = revision.dictionary(annotation.get('AP'));
  const appearances = reading === 'any state' ? [...(all?.values() ?? [])] : [all?.get('N')];
  const state = reading === 'any state' ? undefined : revision.name(annotation.get('AS'));
  const forms = appearances.map(revision.resolve).flatMap((one) => {
    if (!(one instanceof Dictionary)) return [one];
    return state === undefined ? [...one.values()] : [one.get(state)];
  });
  return [...new Set(forms.flatMap((one) => revision.stream(one) ?? []))];
}

/** §12.5.5. Viewers differ on a form whose box is missing or empty. */
function fit(revision: Revision, { dictionary }: Stream, target: Rectangle): Matrix | undefined {
  const bounds = toRectangle(revision.numbers(dictionary.get('BBox'))) ?? target;
  const shown = transform(bounds, toMatrix(revision.numbers(dictionary.get('Matrix'))));
  if (area(shown) === 0) return undefined;
  const x = (target.right - target.left) / (shown.right - shown.left);
  const y = (target.top - target.bottom) / (shown.top - shown.bottom);
  return [x, 0, 0, y, target.left - shown.left * x, target.bottom - shown.bottom * y];
}

/** All that a form writes, even where it is clipped away. */
export function textOfForm(revision: Revision, form: Stream): string {
  const painter = new Painter(revision, UNIT_SQUARE, IDENTITY, false);
  painter.paintForm(form, revision.dictionary(formOf(revision)?.get('DR')));
  return painter.words.join(' ');
}
