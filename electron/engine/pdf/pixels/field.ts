// What a field's appearance shows, judged by its pixels as well as by what its font claims.
import { between, grow, transform, type Rectangle } from '../geometry.ts';
import type { Glyph, PdfiumDocument } from '../pdfium/library.ts';
import { looksLike } from './glyph-shapes.ts';
import { groundOf, paintedAreaOf, STRONG, takeBlots, takeRules, type PaintedArea } from './painted-area.ts';
import { heightOf, meets, widen, widthOf } from './marks.ts';
import { pixelsIn, WHITE, type Viewport } from '../pdfium/raster.ts';

export interface FieldRequest {
  /** The excerpt has the appearance on four pages, turned so that text of each direction is level on one. */
  viewports: Viewport[];
  /** In pixels to the point. */
  scale: number;
  /** Which page is upright, by the field's own rotation. */
  upright: number;
  /** Stands in for the letters that their font does not name. */
  value: string;
}

export interface FieldReading {
  text: string;
  /** Every letter is visible, in order, and looks like what it is said to be; and nothing else is written. */
  isLegible: boolean;
  isMiddlePainted: boolean;
}

/** In points: a border's width at most. */
const BORDER = 3;
const LEAST_DIGIT_HEIGHT = 2;

export function readField(document: PdfiumDocument, request: FieldRequest): FieldReading {
  const { viewports, scale, upright, value } = request;
  const glyphs = named(
    document.glyphs(0).filter(({ text }) => text.trim() !== ''),
    value,
  );
  const turns = glyphs[0]?.turns ?? upright;
  const viewport = viewports[turns];
  if (!viewport) throw new Error('no such page');
  const raster = document.draw([turns], viewport, WHITE);
  const paintedArea = paintedAreaOf(raster, groundOf(raster));
  const { width, height } = raster;
  const middle = pixelsIn(between(0.35 * width, 0.35 * height, 0.65 * width, 0.65 * height), raster);
  const isMiddlePainted = paintedArea.levels.some(
    (level, at) => level >= STRONG && meets(middle, pixelAt(at % width, Math.floor(at / width))),
  );

  const placed = glyphs.map((glyph) => ({ ...glyph, box: transform(glyph.box, viewport.matrix) }));
  const tallest = placed.reduce((most, { box }) => Math.max(most, heightOf(box)), 0);
  const least = Math.max(LEAST_DIGIT_HEIGHT * scale, 0.4 * tallest);
  // Borders and the cells of a comb run through the whole field.
  takeRules(
    paintedArea,
    STRONG,
    Math.max(Math.floor(height - 2 * BORDER * scale), Math.ceil(1.3 * tallest), 1),
    2 * scale,
  );
  const isLegible =
    turns !== (upright + 2) % 4 &&
    placed.every((glyph, index) => glyph.turns === turns && follows(glyph, placed[index - 1])) &&
    placed.every(({ text, box }) => !/\d/.test(text) || heightOf(box) >= least) &&
    placed.every(
      ({ text, box, isSubstituted }) =>
        isSubstituted || looksLike(text, paintedArea, pixelsIn(box, raster), tallest),
    ) &&
    !hasOtherMarks(paintedArea, placed, scale);
  return { text: glyphs.map(({ text }) => text).join(''), isLegible, isMiddlePainted };
}

function pixelAt(x: number, y: number): Rectangle {
  return { left: x, bottom: y, right: x + 1, top: y + 1 };
}

function named(glyphs: Glyph[], value: string): Glyph[] {
  const letters = [...value.replace(/\s/g, '')];
  if (letters.length !== glyphs.length) return glyphs;
  return glyphs.map((glyph, index) => (glyph.isNamed ? glyph : { ...glyph, text: letters[index] ?? '' }));
}

/** Digits stand from left to right in every script. */
function follows({ text, box }: Glyph, previous: Glyph | undefined): boolean {
  if (!previous || !/^[\d.,\p{sc=Latin}\p{sc=Cyrillic}]+$/u.test(text + previous.text)) return true;
  const isLigature = box.left === previous.box.left && !/\d/.test(text);
  const isRight = box.left + box.right > previous.box.left + previous.box.right;
  return (
    isLigature || (isRight && box.top > previous.box.bottom - heightOf(box)) || box.bottom >= previous.box.top
  );
}

function hasOtherMarks(paintedArea: PaintedArea, glyphs: Glyph[], scale: number): boolean {
  const { width, height, levels } = paintedArea;
  const raster = { width, height, pixels: new Uint32Array() };
  for (const { box } of glyphs) {
    const { left, bottom, right, top } = pixelsIn(grow(box, scale / 2), raster);
    for (let y = bottom; y < top; y++) levels.fill(0, y * width + left, y * width + right);
  }
  const border = Math.min(BORDER * scale, Math.min(width, height) / 5);
  const inside = widen(between(0, 0, width, height), -border, -border);
  return takeBlots(paintedArea, STRONG).some(({ box, pixels }) => {
    const within = pixels.filter((at) => meets(inside, pixelAt(at % width, Math.floor(at / width))));
    const isCombTooth = box.top > inside.top && widthOf(box) <= 1.5 * scale;
    return within.length >= scale ** 2 / 2 && !isCombTooth;
  });
}
