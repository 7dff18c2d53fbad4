// What viewers draw for an annotation from its entries alone, with no appearance to go by (ISO 32000-2 §12.5.6).
import { BLACK, colourOf, tintOf, UNKNOWN, type Colour } from '../content/colour.ts';
import { readOperations } from '../content/operations.ts';
import type { Mark } from '../content/painter.ts';
import { fieldOfWidget, inheritedBy, styleOf } from '../fields.ts';
import { area, between, grow, unite, type Rectangle } from '../geometry.ts';
import { rectangleOf } from '../pages.ts';
import type { Revision } from '../revision.ts';
import type { Dictionary, Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';

export const EVERYWHERE = between(-1e6, -1e6, 1e6, 1e6);
/** In points. */
const NOTE_ICON = 24;
/** In widths of its line: how far an arrowhead or a mitre may reach. */
const ENDING_REACH = 7;
const STYLE_OPERATORS = /^(T[fczwLrsm]|[gGkKw]|rg|RG)$/;

/** Stands for whatever may be painted in a box. */
export function guess(box: Rectangle): Mark {
  return { kind: 'fill', box, white: false, opacity: 1, guessed: true };
}

export function improvisedMarks(revision: Revision, annotation: Dictionary): Mark[] {
  const box = rectangleOf(revision, annotation);
  const colour = colourAt(revision, annotation.get('C'));
  const subtype = revision.name(annotation.get('Subtype')) ?? '';
  const stated = groupsOf(revision, annotation.get('QuadPoints'), 4);
  const quads = stated.length > 0 ? stated : [[box]];

  switch (subtype) {
    case 'Popup':
    case 'Caret':
      return [];
    case 'Widget':
      return area(box) > 0 ? widgetMarks(revision, annotation, box) : [];
    case 'Link':
      return border(box, widthOf(revision, annotation), colour.white);
    case 'Highlight':
      return quads.map((quad) => ({
        kind: 'fill',
        box: withRoundEnds(quad.reduce(unite)),
        white: false,
        ...tintOf(colour, 1),
      }));
    case 'Underline':
    case 'StrikeOut':
    case 'Squiggly':
      return quads
        .flatMap((quad) => rulesOf(subtype, quad))
        .map((rule) => ({ kind: 'line', box: rule, white: colour.white, opacity: 1 }));
    case 'Text': {
      const { left, bottom, top } = box;
      const icon = between(
        left,
        Math.min(bottom, top - NOTE_ICON),
        left + NOTE_ICON,
        Math.max(top, bottom + NOTE_ICON),
      );
      return [guess(unite(box, icon))];
    }
    default:
      return [guess(extentOf(revision, annotation, box))];
  }
}

/** A number out of range is 0 to Poppler, and the nearest in range to others. */
function colourAt(revision: Revision, list: Value | undefined): Colour {
  const components = revision.numbers(list);
  if (components.length === 0) return BLACK;
  return components.every((component) => component >= 0 && component <= 1) ? colourOf(components) : UNKNOWN;
}

function widthOf(revision: Revision, annotation: Dictionary): number {
  const stated =
    revision.dictionary(annotation.get('BS'))?.get('W') ?? revision.array(annotation.get('Border'))[2];
  return Math.abs(revision.number(stated) ?? 1);
}

/** Viewers follow a figure's points wherever they lead. */
function extentOf(revision: Revision, annotation: Dictionary, box: Rectangle): Rectangle {
  // A line's caption is as long as its text, and may be put anywhere.
  if (revision.resolve(annotation.get('Cap')) === true) return EVERYWHERE;
  const paths = [
    ...['L', 'Vertices', 'CL'].map((key) => annotation.get(key)),
    ...revision.array(annotation.get('InkList')),
  ];
  const leaders = ['LL', 'LLE', 'LLO'].reduce(
    (sum, key) => sum + Math.abs(revision.number(annotation.get(key)) ?? 0),
    0,
  );
  const reach = leaders + widthOf(revision, annotation) * ENDING_REACH;
  return paths
    .flatMap((path) => groupsOf(revision, path, 1).flat())
    .reduce((extent, point) => unite(extent, grow(point, reach)), box);
}

/** As Poppler draws a highlight. */
function withRoundEnds(box: Rectangle): Rectangle {
  const bulge = (box.top - box.bottom) / 4;
  return { ...box, left: box.left - bulge, right: box.right + bulge };
}

/** pdf.js goes by the box around a quadrilateral, and Poppler by its corners. */
function rulesOf(subtype: string, quad: Rectangle[]): Rectangle[] {
  const { left, bottom, right, top } = quad.reduce(unite);
  const [first, second, third, fourth] = quad;
  const level = subtype === 'StrikeOut' ? (bottom + top) / 2 : bottom;
  const height = subtype === 'Squiggly' ? (top - bottom) / 6 : 0;
  const rules = [between(left, level, right, level + height)];
  if (first && second && third && fourth) {
    const middle = (one: Rectangle, other: Rectangle): [number, number] => [
      (one.left + other.left) / 2,
      (one.top + other.top) / 2,
    ];
    const byCorners =
      subtype === 'StrikeOut'
        ? between(...middle(first, third), ...middle(second, fourth))
        : unite(third, fourth);
    if (byCorners.bottom !== level || byCorners.top !== level)
      rules.push({ ...byCorners, top: byCorners.top + height });
  }
  return rules.map((rule) => grow(rule, 0.5));
}

function widgetMarks(revision: Revision, widget: Dictionary, box: Rectangle): Mark[] {
  const look = revision.dictionary(widget.get('MK'));
  const edge = revision.array(look?.get('BC'));
  const inherited = ['V', 'DV', 'Opt'].map((key) => inheritedBy(revision, widget, key));
  const texts = [fieldOfWidget(revision, widget)?.value, ...inherited, look?.get('CA')];
  const isTicked = (revision.name(widget.get('AS')) ?? 'Off') !== 'Off';
  const hasText =
    isTicked ||
    texts.some((text) => revision.text(text) ?? revision.stream(text) ?? revision.array(text).length);

  const marks = edge.length > 0 ? border(box, widthOf(revision, widget), colourAt(revision, edge).white) : [];
  if (revision.array(look?.get('BG')).length > 0)
    marks.push({ kind: 'fill', box, white: false, opacity: 1, edges: [] });
  if (hasText) marks.push(letteringOf(revision, widget, box));
  return marks;
}

/** Viewers copy a field's style into the content that they make, whatever operators it has. */
function letteringOf(revision: Revision, widget: Dictionary, box: Rectangle): Mark {
  const style = Buffer.from(styleOf(revision, widget), 'latin1');
  const operations = unlessDamaged(() => [...readOperations(style, revision.file.meter)]);
  if (!operations?.every(({ operator }) => STYLE_OPERATORS.test(operator)))
    return guess(style.includes('Q') ? EVERYWHERE : box);
  const white = operations.some(
    ({ operator, operands }) => /^(g|rg|k)$/i.test(operator) && colourOf(revision.numbers(operands)).white,
  );
  return { kind: 'text', box, white, opacity: 1 };
}

/** Some viewers draw it inside the rectangle, and some astride its edges. */
function border({ left, bottom, right, top }: Rectangle, width: number, white: boolean): Mark[] {
  const edges = [
    between(left, bottom, right, bottom),
    between(left, top, right, top),
    between(left, bottom, left, top),
    between(right, bottom, right, top),
  ];
  return width > 0 ? edges.map((edge) => ({ kind: 'line', box: grow(edge, width), white, opacity: 1 })) : [];
}

/** The points of a list, `count` at a time. */
function groupsOf(revision: Revision, list: Value | undefined, count: number): Rectangle[][] {
  const numbers = revision.array(list).map((item) => revision.number(item) ?? 0);
  revision.file.meter(numbers.length);
  const groups: Rectangle[][] = [];
  for (let index = 0; index + 1 < numbers.length; index += 2) {
    const [x = 0, y = 0] = numbers.slice(index, index + 2);
    if (index % (2 * count) === 0) groups.push([]);
    groups.at(-1)?.push(between(x, y, x, y));
  }
  return groups;
}
