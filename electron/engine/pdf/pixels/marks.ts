// What the ink on a page is, by its shape alone, so that a scan and outlines count as text does.
import { area, between, grow, intersect, invert, transform, type Rectangle } from '../geometry.ts';
import type { PdfiumDocument } from '../pdfium/library.ts';
import {
  FAINT,
  paintedAreaOf,
  paperOf,
  STRONG,
  takeBlots,
  takeRules,
  type Blot,
  type PaintedArea,
} from './painted-area.ts';
import { shownIn, WHITE, type Viewport } from '../pdfium/raster.ts';

/**
 * - `letter`: as large as a letter or a word;
 * - `sign`: a dash, or a point that stands by a letter;
 * - `figure`: anything larger, or solid;
 * - `rule`: a long thin line, or a dotted one;
 * - `tint`: the outline of something large and pale, such as a shaded cell or a watermark;
 * - `speck`: a point on its own, which on a scan is dust.
 */
export interface Mark extends Blot {
  kind: 'letter' | 'sign' | 'figure' | 'rule' | 'tint' | 'speck';
}

// All in points.
const RULE = { length: 24, thickness: 3.5 };
const POINT = 2.5;
const TEXT_HEIGHT = 20;
const HEADLINE_HEIGHT = 72;
const SOLID = 8;
/** How far a point may be from its letter, or from the next dot of a line. */
const POINT_SPACING = 6;
const FIGURE_CELL = 4;
export const MAX_REACH = { along: 20, across: 5 };
/** In heights of a letter: along its line, and above or below it. */
const REACH = { along: 2, across: 0.5 };
const MAX_MARKS = 30_000;

export const widthOf = ({ left, right }: Rectangle): number => right - left;
export const heightOf = ({ bottom, top }: Rectangle): number => top - bottom;

export function meets(one: Rectangle, other: Rectangle): boolean {
  return one.left < other.right && other.left < one.right && one.bottom < other.top && other.bottom < one.top;
}

export function widen(box: Rectangle, sideways: number, upright: number): Rectangle {
  return between(box.left - sideways, box.bottom - upright, box.right + sideways, box.top + upright);
}

/** `scale` is in pixels to the point. */
export function marksOf(paintedArea: PaintedArea, scale: number): Mark[] {
  const rest = { ...paintedArea, levels: paintedArea.levels.slice() };
  const [length, thickness] = [Math.round(RULE.length * scale), Math.ceil(RULE.thickness * scale)];
  const rules = [FAINT, STRONG].flatMap((least) => takeRules(rest, least, length, thickness));
  const marks = rules.map((blot): Mark => ({ ...blot, kind: 'rule' }));
  for (const blot of takeBlots(rest, FAINT)) {
    if (heightOf(blot.box) <= TEXT_HEIGHT * scale) {
      marks.push({ ...blot, kind: kindOf(blot, paintedArea, scale) });
      continue;
    }
    // Text on a tint stands out from it.
    for (const at of blot.pixels) rest.levels[at] = paintedArea.levels[at] ?? 0;
    for (const part of takeBlots(rest, STRONG, blot.pixels))
      marks.push({ ...part, kind: kindOf(part, paintedArea, scale) });
    const isOutline = (at: number): boolean =>
      rest.levels[at] !== 0 &&
      [1, -1, paintedArea.width, -paintedArea.width].some((step) => paintedArea.levels[at + step] === 0);
    marks.push({ kind: 'tint', box: blot.box, pixels: blot.pixels.filter(isOutline) });
    for (const at of blot.pixels) rest.levels[at] = 0;
  }
  if (marks.length > MAX_MARKS) throw new Error('too many marks');
  return withSpecksPlaced(marks, scale);
}

function kindOf({ box, pixels }: Blot, paintedArea: PaintedArea, scale: number): Mark['kind'] {
  const [width, height] = [widthOf(box) / scale, heightOf(box) / scale];
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  if (long <= POINT) return 'speck';
  // A scan's lines slant a little.
  if (long >= RULE.length && pixels.length / scale ** 2 <= POINT * long && short <= POINT + long / 25)
    return 'rule';
  if (height <= POINT) return 'sign';
  if (
    short >= SOLID &&
    pixels.length > 0.9 * area(box) &&
    pixels.every((at) => (paintedArea.levels[at] ?? 0) < STRONG)
  )
    return 'tint';
  // Only a part of it was drawn, so it may be of any size.
  const isCut =
    box.left === 0 || box.bottom === 0 || box.right === paintedArea.width || box.top === paintedArea.height;
  if (isCut && height > TEXT_HEIGHT) return 'figure';
  return height > HEADLINE_HEIGHT || (height > 2 * TEXT_HEIGHT && width > HEADLINE_HEIGHT)
    ? 'figure'
    : 'letter';
}

function withSpecksPlaced(marks: Mark[], scale: number): Mark[] {
  const specks = marks.filter(({ kind }) => kind === 'speck');
  const letters = marks.filter(({ kind }) => kind === 'letter');
  return marks.map((mark) => {
    if (mark.kind !== 'speck') return mark;
    const row = widen(mark.box, 2 * POINT_SPACING * scale, 0);
    if (specks.filter(({ box }) => meets(box, row)).length > 3) return { ...mark, kind: 'rule' };
    const near = widen(mark.box, POINT_SPACING * scale, POINT * scale);
    return letters.some(({ box }) => meets(box, near)) ? { ...mark, kind: 'sign' } : mark;
  });
}

/** Where something new would be read together with the mark. `marks` are all of them, to tell how its line runs. */
export function surroundingsOf(mark: Mark, marks: Mark[], rasterWidth: number, scale: number): Rectangle[] {
  const { kind, box } = mark;
  if (kind === 'sign') return [widen(box, POINT * scale, scale)];
  if (kind === 'figure') return cellsOf(mark, rasterWidth, scale).map((cell) => grow(cell, scale));
  if (kind !== 'letter') return [];
  const reach = (size: number): [number, number] => [
    Math.min(REACH.along * size, MAX_REACH.along * scale),
    Math.min(REACH.across * size, MAX_REACH.across * scale),
  ];
  const level = widen(box, ...reach(heightOf(box)));
  const [along, across] = reach(widthOf(box));
  const hasNeighbourIn = (place: Rectangle): boolean =>
    marks.some((other) => other.box !== box && other.kind === 'letter' && meets(other.box, place));
  // A word whose letters have run together shows its direction by its shape.
  const isUprightWord = widthOf(box) > 2 * POINT * scale && heightOf(box) > 4 * widthOf(box);
  if (isUprightWord) return [widen(box, across, along)];
  const gap = 0.35 * Math.min(widthOf(box), heightOf(box));
  const isSideways = hasNeighbourIn(widen(box, 0, gap)) && !hasNeighbourIn(widen(box, gap, 0));
  return isSideways ? [level, widen(box, across, along)] : [level];
}

/** The squares of a grid in which it has ink. */
function cellsOf({ pixels }: Blot, rasterWidth: number, scale: number): Rectangle[] {
  const size = Math.ceil(FIGURE_CELL * scale);
  const corners = new Set<number>();
  for (const at of pixels) {
    const x = at % rasterWidth;
    const y = (at - x) / rasterWidth;
    corners.add((y - (y % size)) * rasterWidth + x - (x % size));
  }
  return Array.from(corners, (at) => {
    const [x, y] = [at % rasterWidth, Math.floor(at / rasterWidth)];
    return between(x, y, x + size, y + size);
  });
}

/** In the page's own space. */
export interface TakenSpace {
  kind: Mark['kind'] | 'surroundings';
  box: Rectangle;
}

/** Where the first page has marks, and where a stamp would be read together with them. */
export function findTakenSpace(
  document: PdfiumDocument,
  { viewport, scale }: { viewport: Viewport; scale: number },
): TakenSpace[] {
  const raster = document.draw([0], viewport, WHITE);
  document.checkPictures(0, shownIn(viewport));
  const marks = marksOf(paintedAreaOf(raster, paperOf(raster)), scale).filter(({ kind }) => kind !== 'speck');
  const [toPage, whole] = [invert(viewport.matrix), between(0, 0, raster.width, raster.height)];
  const taken = (kind: TakenSpace['kind'], boxes: Rectangle[]): TakenSpace[] =>
    boxes.map((box) => ({ kind, box: transform(intersect(box, whole), toPage) }));
  // A page has thousands of letters, and only those nearby can be neighbours.
  const bandOf = ({ box }: Mark): number => Math.floor(box.bottom / (TEXT_HEIGHT * scale));
  const bands = Map.groupBy(marks, bandOf);
  return [...bands].flatMap(([band, own]) => {
    const nearby = [band - 1, band, band + 1].flatMap((one) => bands.get(one) ?? []);
    return own.flatMap((mark) => {
      // In so coarse a drawing, the stem of a large letter passes for a rule.
      const isStem =
        mark.kind === 'rule' &&
        heightOf(mark.box) > widthOf(mark.box) &&
        heightOf(mark.box) < HEADLINE_HEIGHT * scale;
      if (mark.kind !== 'letter' && !isStem) return taken(mark.kind, cellsOf(mark, raster.width, scale));
      const surroundings = surroundingsOf({ ...mark, kind: 'letter' }, nearby, raster.width, scale);
      return [...taken(mark.kind, [mark.box]), ...taken('surroundings', surroundings)];
    });
  });
}
