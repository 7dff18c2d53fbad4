// A page as it was signed and as it is now, as two pictures with the differences outlined.
import { PNG } from 'pngjs';
import { between, grow, unite, type Rectangle } from '../geometry.ts';
import type { PdfiumDocument } from '../pdfium/library.ts';
import { meets } from './marks.ts';
import { difference, lightness, pixelsIn, WHITE, type Raster, type Viewport } from '../pdfium/raster.ts';

/** Some of the excerpt's pages, drawn over each other. With none, the page is blank. */
export interface View {
  pages: number[];
  viewport: Viewport;
}

export interface ComparisonRequest {
  signed: View;
  later: View;
  /** Whether to keep only the part around the differences. */
  isCropped: boolean;
}

export interface Comparison {
  /** PNG files. */
  signed: Uint8Array;
  later: Uint8Array;
  differences: number;
}

/** In pixels. Differences that are this close are outlined together. */
const CELL = 12;
const OUTLINE = { colour: 0xffd0261e, width: 2, gap: 3 };
const CONTEXT = { sideways: 260, upright: 70 };
const NOTICEABLE = 16;

export function compareViews(document: PdfiumDocument, request: ComparisonRequest): Comparison {
  const draw = ({ pages, viewport }: View): Raster => document.draw(pages, viewport, WHITE);
  const [signed, later] = [draw(request.signed), draw(request.later)];
  const boxes = differencesOf(signed, later).map((box) => grow(box, OUTLINE.gap + OUTLINE.width));
  const [first] = boxes;
  const { left, bottom, right, top } = first ? boxes.reduce(unite) : between(0, 0, 0, 0);
  const { sideways, upright } = CONTEXT;
  const part =
    request.isCropped && first
      ? between(left - sideways, bottom - upright, right + sideways, top + upright)
      : between(0, 0, Infinity, Infinity);
  const picture = (raster: Raster): Uint8Array => {
    for (const box of boxes) outline(raster, pixelsIn(box, raster));
    return toPng(raster, pixelsIn(part, raster));
  };
  return { signed: picture(signed), later: picture(later), differences: boxes.length };
}

function differencesOf(one: Raster, other: Raster): Rectangle[] {
  const { width, height } = one;
  if (width !== other.width || height !== other.height)
    return [between(0, 0, Math.max(width, other.width), Math.max(height, other.height))];
  let boxes: Rectangle[] = [];
  for (let top = 0; top < height; top += CELL) {
    for (let left = 0; left < width; left += CELL) {
      let found: Rectangle | undefined;
      for (let y = top; y < Math.min(height, top + CELL); y++) {
        for (let x = left; x < Math.min(width, left + CELL); x++) {
          if (difference(one.pixels[y * width + x] ?? 0, other.pixels[y * width + x] ?? 0) < NOTICEABLE)
            continue;
          const pixel = between(x, y, x + 1, y + 1);
          found = unite(found ?? pixel, pixel);
        }
      }
      if (!found) continue;
      const near = grow(found, CELL);
      const joined = boxes.filter((box) => meets(box, near)).reduce(unite, found);
      boxes = [...boxes.filter((box) => !meets(box, near)), joined];
    }
  }
  return boxes;
}

/** It passes under dark letters, which must stay legible. */
function outline({ width, pixels }: Raster, { left, bottom, right, top }: Rectangle): void {
  for (let y = bottom; y < top; y++) {
    for (let x = left; x < right; x++) {
      const isEdge = Math.min(x - left, right - 1 - x, y - bottom, top - 1 - y) < OUTLINE.width;
      if (isEdge && lightness(pixels[y * width + x] ?? 0) > 100) pixels[y * width + x] = OUTLINE.colour;
    }
  }
}

function toPng({ width, pixels }: Raster, { left, bottom, right, top }: Rectangle): Uint8Array {
  const png = new PNG({ width: Math.max(1, right - left), height: Math.max(1, top - bottom) });
  let offset = 0;
  for (let y = bottom; y < top; y++) {
    for (let x = left; x < right; x++)
      offset = png.data.writeUInt32BE((((pixels[y * width + x] ?? WHITE) << 8) | 0xff) >>> 0, offset);
  }
  return PNG.sync.write(png, { colorType: 2, filterType: 1, deflateLevel: 6, deflateStrategy: 0 });
}
