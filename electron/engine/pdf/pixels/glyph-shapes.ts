// Whether a drawn letter has the shape of the one that it is said to be. A font can give any shape any name.
import { between, type Rectangle } from '../geometry.ts';
import { PdfiumDocument } from '../pdfium/library.ts';
import { FAINT, paintedAreaOf, type PaintedArea } from './painted-area.ts';
import { heightOf, widthOf } from './marks.ts';
import { WHITE } from '../pdfium/raster.ts';

const DIGITS = '0123456789';
const LATIN = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz$€£%&#/()+';
const CYRILLIC = 'АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзиклмнопрстуфхцчшщъыьэюя';
const STANDARD_FONTS = [
  'Helvetica',
  'Times-Roman',
  'Courier',
  'Helvetica-Bold',
  'Times-Bold',
  'Courier-Bold',
];
const SLANTED_FONTS = ['Helvetica-Oblique', 'Times-Italic'];
/** The grid to which every shape is scaled. */
const GRID = { columns: 8, rows: 12 };
/** By how much another character must fit better, on a scale from -1 to 1. Letters vary more than digits. */
const MARGIN = { digit: 0.08, letter: 0.35 };
const LEAST_DIGIT_FIT = 0.45;

/** The shapes that each character has in the fonts at hand. */
const models = new Map<string, Float32Array[]>();

/** `tallest` is the height of the tallest letter beside it. A character that has no model only needs some ink. */
export function looksLike(
  character: string,
  paintedArea: PaintedArea,
  box: Rectangle,
  tallest: number,
): boolean {
  const inked = inkedPart(paintedArea, box);
  // PDFium gives an empty box to what is meant to be blank, such as a soft hyphen.
  if (!inked) return /[\p{C}\p{M}_]/u.test(character);
  if ('.,-'.includes(character)) {
    const isFlat = widthOf(inked) > 1.6 * heightOf(inked);
    return isFlat === (character === '-') && (heightOf(inked) < 0.6 * tallest || heightOf(box) >= tallest);
  }
  const isDigit = DIGITS.includes(character);
  const fits = fitsOf(shapeOf(paintedArea, inked), isDigit ? DIGITS : DIGITS + LATIN + CYRILLIC);
  const own = fits.get(character);
  if (own === undefined) return true;
  const best = Math.max(...fits.values());
  return isDigit ? own >= LEAST_DIGIT_FIT && own >= best - MARGIN.digit : own >= best - MARGIN.letter;
}

function fitsOf(shape: Float32Array, characters: string): Map<string, number> {
  drawModels([...characters].filter((character) => !models.has(character)));
  const fit = (model: Float32Array): number =>
    model.reduce((sum, one, at) => sum + one * (shape[at] ?? 0), 0);
  return new Map([...characters].map((one) => [one, Math.max(...(models.get(one) ?? []).map(fit))]));
}

/** On one page, in a table with a row for each font. */
function drawModels(characters: string[]): void {
  if (characters.length === 0) return;
  const fonts = ['Regular', 'Bold', ...STANDARD_FONTS, ...SLANTED_FONTS];
  const cell = 48;
  const [width, height] = [cell * characters.length, cell * fonts.length];
  const [across, down] = [72 / characters.length, 72 / fonts.length];
  const entries = characters.flatMap((character, column) =>
    fonts
      .slice(0, CYRILLIC.includes(character) ? 2 : undefined)
      .map((font, row) => ({ character, font, column, row })),
  );
  using document = new PdfiumDocument();
  for (const { character, font, column, row } of entries)
    document.write(0, character, font, [
      0.7 * across,
      0,
      0,
      0.7 * down,
      (column + 0.15) * across,
      72 - (row + 0.72) * down,
    ]);
  const viewport = { left: 0, top: 0, width, height, pageWidth: width, pageHeight: height };
  const paintedArea = paintedAreaOf(document.draw([0], viewport, WHITE), WHITE);
  for (const { character, column, row } of entries) {
    const box = inkedPart(
      paintedArea,
      between(column * cell, row * cell, (column + 1) * cell, (row + 1) * cell),
    );
    models.set(character, [...(models.get(character) ?? []), ...(box ? [shapeOf(paintedArea, box)] : [])]);
  }
}

function inkedPart({ width, levels }: PaintedArea, box: Rectangle): Rectangle | undefined {
  const part = { left: box.right, bottom: box.top, right: box.left, top: box.bottom };
  for (let y = box.bottom; y < box.top; y++) {
    for (let x = box.left; x < box.right; x++) {
      if ((levels[y * width + x] ?? 0) < 2 * FAINT) continue;
      [part.left, part.right] = [Math.min(part.left, x), Math.max(part.right, x + 1)];
      [part.bottom, part.top] = [Math.min(part.bottom, y), Math.max(part.top, y + 1)];
    }
  }
  return part.left < part.right ? part : undefined;
}

/** Blurred onto the grid, and scaled so that the dot product of two shapes is their correlation. */
function shapeOf({ width, levels }: PaintedArea, box: Rectangle): Float32Array {
  const { columns, rows } = GRID;
  const shape = new Float32Array(columns * rows);
  // An I or a 1 stays narrow.
  const breadth = Math.max(widthOf(box), 0.45 * heightOf(box));
  const start = (box.left + box.right - breadth) / 2;
  for (let y = box.bottom; y < box.top; y++) {
    const down = ((y + 0.5 - box.bottom) * rows) / heightOf(box) - 0.5;
    for (let x = box.left; x < box.right; x++) {
      const level = levels[y * width + x] ?? 0;
      const across = ((x + 0.5 - start) * columns) / breadth - 0.5;
      for (
        let row = Math.max(0, Math.ceil(down - 1.5));
        level > 0 && row < Math.min(rows, down + 1.5);
        row++
      ) {
        for (
          let column = Math.max(0, Math.ceil(across - 1.5));
          column < Math.min(columns, across + 1.5);
          column++
        ) {
          const weight = (1.5 - Math.abs(row - down)) * (1.5 - Math.abs(column - across));
          shape[row * columns + column] = (shape[row * columns + column] ?? 0) + level * weight;
        }
      }
    }
  }
  const mean = shape.reduce((sum, one) => sum + one) / shape.length;
  const centred = shape.map((one) => one - mean);
  const length = Math.hypot(...centred) || 1;
  return centred.map((one) => one / length);
}
