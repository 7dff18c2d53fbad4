// What viewers draw for an annotation from its entries alone (ISO 32000-2 §12.5.6). They do not agree, so the stand-in
// is the most that any of them paints: for all but the simplest kinds, a solid box.
import { fieldOfWidget, inheritedBy, redrawsFields, styleOf } from '../fields.ts';
import { area, between, grow, unite, type Rectangle } from '../geometry.ts';
import { rectangleOf } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { dictionary, PdfString, type Dictionary, type Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { serialise } from '../writing/serialise.ts';
import { readOperations } from './operations.ts';

/** Content in the page's space, for `STAND_IN_RESOURCES`. */
export interface StandIn {
  /** What goes under the annotation's own appearance, and what goes over it. */
  ground: string;
  content: string;
  bounds: Rectangle;
  /** It stands for whatever may be painted, so it does not show that anything was. */
  isGuess: boolean;
  /** If it is only a background and a border: the border's width. */
  border?: number;
}

export const STAND_IN_RESOURCES = {
  ExtGState: dictionary({ Tint: dictionary({ BM: 'Multiply' }) }),
  Font: dictionary({ Plain: dictionary({ Type: 'Font', Subtype: 'Type1', BaseFont: 'Helvetica' }) }),
};

/** In points. */
const NOTE_ICON = 24;
const OVERHANG = 2;
/** In widths of its line: how far an arrowhead or a mitre may reach. */
const ENDING_REACH = 7;
const STYLE_OPERATORS = /^(T[fczwL]|[gGkKw]|rg|RG)$/;
const MARKUPS = ['Highlight', 'Underline', 'StrikeOut', 'Squiggly'];

/** Gives `undefined` if every viewer goes by its appearance or draws nothing, and `unbounded` if it may paint anywhere. */
export function standInFor(revision: Revision, annotation: Dictionary): StandIn | 'unbounded' | undefined {
  const subtype = revision.name(annotation.get('Subtype')) ?? '';
  if (subtype === 'Popup' || !isGenerated(revision, annotation, subtype)) return undefined;
  const box = rectangleOf(revision, annotation);
  const paths = ['QuadPoints', 'L', 'Vertices', 'CL'].map((key) => annotation.get(key));
  const points = [...paths, ...revision.array(annotation.get('InkList'))].flatMap((path) =>
    pointsOf(revision, path),
  );
  const room = grow(box, OVERHANG);
  const isOutside = ({ left, top }: Rectangle): boolean =>
    left < room.left || left > room.right || top < room.bottom || top > room.top;
  // A line's leaders and its caption may be of any length.
  const hasLeaders = ['LL', 'LLE', 'LLO', 'Cap'].some((key) => revision.resolve(annotation.get(key)));
  if (subtype !== 'Link' && (hasLeaders || points.some(isOutside))) return 'unbounded';

  const width = borderWidthOf(revision, annotation);
  const colour = colourOf(revision, annotation.get('C'));
  if (subtype === 'Widget') return area(box) > 0 ? widget(revision, annotation, box) : undefined;
  if (MARKUPS.includes(subtype))
    return markup(subtype, pointsOf(revision, annotation.get('QuadPoints')), box, colour);
  if (subtype === 'Link' && (width === 0 || area(box) === 0)) return undefined;
  if (
    subtype === 'Link' ||
    (subtype === 'Square' && !['IC', 'BE', 'RD'].some((key) => annotation.has(key)))
  ) {
    const content = frame(box, width, colour ?? '0 g');
    return { ground: '', content, bounds: grow(box, width), isGuess: false, border: width };
  }
  if (subtype === 'Text') {
    const { left, bottom, top } = box;
    return solid(
      unite(
        box,
        between(left, Math.min(bottom, top - NOTE_ICON), left + NOTE_ICON, Math.max(top, bottom + NOTE_ICON)),
      ),
    );
  }
  const reach = width * (annotation.has('LE') || annotation.has('Vertices') ? ENDING_REACH : 1);
  const extent = points.reduce((all, point) => unite(all, grow(point, reach)), box);
  return area(extent) > 0 ? solid(extent) : undefined;
}

/** For showing to people: a pale box that leaves the page legible. */
export function shaded(box: Rectangle): StandIn {
  return { ...solid(box), content: `/Tint gs 0.8 g ${fill(box)}` };
}

export function solid(box: Rectangle): StandIn {
  return { ground: '', content: `0.3 g ${fill(box)}`, bounds: box, isGuess: true };
}

/** Whether some viewer draws it for itself, in place of its appearance or as well. */
function isGenerated(revision: Revision, annotation: Dictionary, subtype: string): boolean {
  const normal = revision.dictionary(annotation.get('AP'))?.get('N');
  const state = revision.name(annotation.get('AS')) ?? '';
  const form = revision.stream(normal) ?? revision.stream(revision.dictionary(normal)?.get(state));
  if (!form || subtype === 'Link') return true;
  // pdf.js takes a highlight that sets no blend mode for a faulty one.
  if (subtype === 'Highlight')
    return !revision.dictionary(form.dictionary.get('Resources'))?.has('ExtGState');
  return (
    subtype === 'Widget' &&
    redrawsFields(revision) &&
    revision.name(inheritedBy(revision, annotation, 'FT')) !== 'Sig'
  );
}

function operands(...numbers: number[]): string {
  return serialise(numbers).slice(1, -1);
}

function fill({ left, bottom, right, top }: Rectangle): string {
  return `${operands(left, bottom, right - left, top - bottom)} re f `;
}

function clip(box: Rectangle): string {
  return fill(box).replace('f', 'W n');
}

/** A wide one lies inside the rectangle in some viewers, and astride its edges in others. */
function frame({ left, bottom, right, top }: Rectangle, width: number, colour: string): string {
  const sides = [
    between(left, bottom, right, bottom),
    between(left, top, right, top),
    between(left, bottom, left, top),
    between(right, bottom, right, top),
  ];
  return width > 0
    ? `${colour} ${sides.map((side) => fill(grow(side, width > 2 ? width : width / 2))).join('')}`
    : '';
}

/** The operator that sets it. A number out of range is 0 to Poppler, and the nearest in range to others. */
function colourOf(revision: Revision, list: Value | undefined): string | undefined {
  const components = revision.numbers(list);
  const operator = [undefined, 'g', undefined, 'rg', 'k'][components.length];
  const isUsual = operator && components.every((component) => component >= 0 && component <= 1);
  return isUsual ? `${operands(...components)} ${operator}` : undefined;
}

function borderWidthOf(revision: Revision, annotation: Dictionary): number {
  const stated =
    revision.dictionary(annotation.get('BS'))?.get('W') ?? revision.array(annotation.get('Border'))[2];
  return Math.abs(revision.number(stated) ?? 1);
}

function pointsOf(revision: Revision, list: Value | undefined): Rectangle[] {
  const numbers = revision.array(list).map((item) => revision.number(item) ?? 0);
  revision.file.meter(numbers.length);
  return numbers.flatMap((y, at) =>
    at % 2 === 1 ? between(numbers[at - 1] ?? 0, y, numbers[at - 1] ?? 0, y) : [],
  );
}

function markup(subtype: string, points: Rectangle[], box: Rectangle, colour = '0 g'): StandIn {
  const quads = Array.from({ length: points.length >> 2 }, (_, index) =>
    points.slice(4 * index, 4 * index + 4),
  );
  const bands = (quads.length > 0 ? quads : [[box]]).map((quad) => {
    const { left, bottom, right, top } = quad.reduce(unite);
    // Poppler rounds a highlight's ends, and draws a line from the third corner to the fourth.
    const [bulge, middle] = [(top - bottom) / 4, (bottom + top) / 2];
    if (subtype === 'Highlight') return between(left - bulge, bottom, right + bulge, top);
    const byCorners = quad.length === 4 ? quad.slice(2).reduce(unite) : undefined;
    if (byCorners && byCorners.top - byCorners.bottom > OVERHANG) return between(left, bottom, right, top);
    if (subtype === 'StrikeOut') return between(left, middle - 0.5, right, middle + 0.5);
    const height = subtype === 'Squiggly' ? (top - bottom) / 6 : 0.5;
    return between(left, bottom - 0.5, right, Math.max(bottom, byCorners?.top ?? bottom) + height);
  });
  const content = `${subtype === 'Highlight' ? '/Tint gs' : ''} ${colour} ${bands.map(fill).join('')}`;
  return { ground: '', content, bounds: bands.reduce(unite, box), isGuess: false };
}

function widget(revision: Revision, entries: Dictionary, box: Rectangle): StandIn | 'unbounded' | undefined {
  const look = revision.dictionary(entries.get('MK'));
  const [background, edge] = ['BG', 'BC'].map((key) =>
    revision.array(look?.get(key)).length > 0 ? (colourOf(revision, look?.get(key)) ?? '0 g') : undefined,
  );
  const border = edge ? borderWidthOf(revision, entries) : 0;
  const ground = background ? `${background} ${fill(box)}` : '';
  const outline = `q ${clip(box)} ${frame(box, border, edge ?? '')} Q `;
  const standIn = { ground, content: outline, bounds: box, isGuess: false };

  const values = ['V', 'DV', 'Opt'].map((key) => revision.resolve(inheritedBy(revision, entries, key)));
  const isOn = (revision.name(entries.get('AS')) ?? 'Off') !== 'Off';
  const caption = entries.has('AS') ? undefined : look?.get('CA');
  const text = [fieldOfWidget(revision, entries)?.value, ...values.flat(2), caption]
    .map((value) => (revision.stream(value) ? 'n'.repeat(200) : revision.text(value)))
    .find(Boolean);
  if (!text && !isOn) return background || border > 0 ? { ...standIn, border } : undefined;

  // Viewers copy a field's style into the content that they make, whatever operators it has.
  const style = Buffer.from(styleOf(revision, entries), 'latin1');
  const operations = unlessDamaged(() => [...readOperations(style, revision.file.meter)]);
  if (!operations?.every(({ operator }) => STYLE_OPERATORS.test(operator)))
    return style.includes('Q') ? 'unbounded' : solid(box);
  const lastOf = (pattern: RegExp): Value[] =>
    operations.findLast(({ operator }) => pattern.test(operator))?.operands ?? [];
  const size = revision.number(lastOf(/^Tf$/)[1]) || Math.min(12, 0.7 * (box.top - box.bottom));
  const letters = new PdfString(Buffer.from((text ?? 'x').slice(0, 500).replace(/[^ -~]/g, 'n')));
  const start = operands(box.left + 2, (box.bottom + box.top) / 2 - 0.35 * size);
  const writing = `BT ${colourOf(revision, lastOf(/^(g|rg|k)$/)) ?? '0 g'} /Plain ${operands(size)} Tf ${start} Td ${serialise(letters)} Tj ET`;
  return { ...standIn, content: `${outline} q ${clip(box)} ${writing} Q` };
}
