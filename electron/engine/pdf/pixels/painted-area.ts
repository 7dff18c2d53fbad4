// Which pixels are ink, and which of them hang together.
import { between, type Rectangle } from '../geometry.ts';
import { contrast, lightness, medianColour, WHITE, type Raster } from '../pdfium/raster.ts';

/** Contrasts with the paper. A scan's noise stays below the first; tints and watermarks, below the second. */
export const FAINT = 28;
export const STRONG = 72;

/** For each pixel, its contrast with the paper, or 0 if it is less than faint. */
export interface PaintedArea {
  width: number;
  height: number;
  levels: Uint8Array;
}

/** Pixels that touch each other. */
export interface Blot {
  /** As indexes into the raster. */
  pixels: Int32Array;
  box: Rectangle;
}

/** In pixels. */
const TILE = 32;
/** The paper of a scan may darken by this much from one tile to the next. */
const SHADING = 12;
const DARKEST_PAPER = 140;

/** The commonest colour. A dark ground is no blank paper but a picture, on white paper. */
export function paperOf(raster: Raster): number {
  const ground = groundOf(raster);
  return lightness(ground) < DARKEST_PAPER ? WHITE : ground;
}

export function groundOf(raster: Raster): number {
  return medianColour(raster, between(0, 0, raster.width, raster.height), 16);
}

/** Spreads from the tiles that have the paper's colour to those that differ little from a neighbour. */
export function paintedAreaOf(raster: Raster, paper: number): PaintedArea {
  const { width, height, pixels } = raster;
  const columns = Math.ceil(width / TILE);
  const tiles = Array.from({ length: columns * Math.ceil(height / TILE) }, (_, index) => {
    const [left, top] = [(index % columns) * TILE, Math.floor(index / columns) * TILE];
    const box = between(left, top, Math.min(width, left + TILE), Math.min(height, top + TILE));
    return { index, box, colour: medianColour(raster, box, 3) };
  });
  const blank = new Set(tiles.filter(({ colour }) => contrast(colour, paper) <= SHADING));
  for (const { index, colour } of blank) {
    for (const next of [index - 1, index + 1, index - columns, index + columns].map((at) => tiles[at]))
      if (next && contrast(next.colour, colour) <= SHADING) blank.add(next);
  }

  const levels = new Uint8Array(pixels.length);
  for (const tile of tiles) {
    const ground = blank.has(tile) ? tile.colour : paper;
    const { left, bottom, right, top } = tile.box;
    for (let y = bottom; y < top; y++) {
      for (let at = y * width + left, end = y * width + right; at < end; at++) {
        const level = contrast(pixels[at] ?? ground, ground);
        if (level >= FAINT) levels[at] = level;
      }
    }
  }
  return { width, height, levels };
}

/** Takes the pixels of at least this level out of the ink, as blots. `among` narrows the search. */
export function takeBlots({ width, height, levels }: PaintedArea, least: number, among?: Int32Array): Blot[] {
  const blots: Blot[] = [];
  const found: number[] = [];
  for (let index = 0, count = among?.length ?? levels.length; index < count; index++) {
    const start = among ? (among[index] ?? 0) : index;
    if ((levels[start] ?? 0) < least) continue;
    const box = { left: width, bottom: height, right: 0, top: 0 };
    levels[start] = 0;
    found.push(start);
    for (const at of found) {
      const x = at % width;
      const y = (at - x) / width;
      box.left = Math.min(box.left, x);
      box.right = Math.max(box.right, x + 1);
      box.bottom = Math.min(box.bottom, y);
      box.top = Math.max(box.top, y + 1);
      for (let row = Math.max(0, y - 1); row <= y + 1 && row < height; row++) {
        for (let column = Math.max(0, x - 1); column <= x + 1 && column < width; column++) {
          const next = row * width + column;
          if ((levels[next] ?? 0) < least) continue;
          levels[next] = 0;
          found.push(next);
        }
      }
    }
    blots.push({ pixels: Int32Array.from(found), box });
    found.length = 0;
  }
  return blots;
}

/** Takes out the thin, straight lines, across and down, that are at least `length` pixels long. */
export function takeRules(
  paintedArea: PaintedArea,
  least: number,
  length: number,
  thickness: number,
): Blot[] {
  const { width, height, levels } = paintedArea;
  const isInk = (at: number): boolean => (levels[at] ?? 0) >= least;
  function linesAlong(step: number, aside: number, steps: number, count: number): number[] {
    const found: number[] = [];
    for (let line = 0; line < count; line++) {
      // No line of that length fits between two probes.
      for (let probe = length - 1; probe < steps; probe += length) {
        if (!isInk(line * aside + probe * step)) continue;
        let [first, last, thin] = [probe, probe, 0];
        while (first > 0 && isInk(line * aside + (first - 1) * step)) first--;
        while (last + 1 < steps && isInk(line * aside + (last + 1) * step)) last++;
        probe = last;
        if (last - first < length) continue;
        const [start, end] = [line * aside + first * step, line * aside + last * step];
        for (let at = start; at <= end; at += step)
          if (!isInk(at - thickness * aside) && !isInk(at + thickness * aside)) thin++;
        for (let at = start; at <= end && thin > 0.6 * (last - first); at += step) found.push(at);
      }
    }
    return found;
  }
  return [linesAlong(1, width, width, height), linesAlong(width, 1, height, width)].flatMap((found) => {
    if (found.length === 0) return [];
    const lines = { width, height, levels: new Uint8Array(levels.length) };
    for (const at of found) {
      lines.levels[at] = 1;
      levels[at] = 0;
    }
    return takeBlots(lines, 1, Int32Array.from(found));
  });
}
