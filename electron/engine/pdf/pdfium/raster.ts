// Drawn pixels, and how they lie on their page.
import { between, intersect, invert, multiply, transform, type Matrix, type Rectangle } from '../geometry.ts';
import type { PageView } from '../pages.ts';

/** Rows from the top. A pixel is 0xffRRGGBB. */
export interface Raster {
  width: number;
  height: number;
  pixels: Uint32Array;
}

/** The part of a page that is drawn, in the pixels of the whole page. */
export interface Viewport {
  left: number;
  top: number;
  width: number;
  height: number;
  pageWidth: number;
  pageHeight: number;
  /** From the page's own space to the raster's, whose rows count downwards. */
  matrix: Matrix;
}

export const WHITE = 0xffffffff;
/** Pixels to the point, at which a decimal point of small print is still a few pixels. */
export const SCALE = 2;

/** How many of a page's points make one as a reader sees it. A scan may be stated in pixels, and a label be tiny. */
export function zoomOf({ width, height }: PageView): number {
  const length = Math.max(width, height);
  return length < 600 ? length / 600 : Math.min(2, Math.max(1, length / 1700));
}

/** `scale` is in pixels to the point. `part` is in the page's own space, and is cut to the page. */
export function viewportOf(view: PageView, scale: number, part = view.visible): Viewport {
  const pageWidth = Math.max(1, Math.round(view.width * scale));
  const pageHeight = Math.max(1, Math.round(view.height * scale));
  const [across, down] = [pageWidth / view.width, pageHeight / view.height];
  const toPixels = multiply(view.matrix, [across, 0, 0, -down, 0, pageHeight]);
  const box = transform(intersect(part, view.visible), toPixels);
  const [left, top] = [Math.floor(box.left + 0.01), Math.floor(box.bottom + 0.01)];
  const width = Math.max(1, Math.ceil(box.right - 0.01) - left);
  const height = Math.max(1, Math.ceil(box.top - 0.01) - top);
  const matrix = multiply(toPixels, [1, 0, 0, 1, -left, -top]);
  return { left, top, width, height, pageWidth, pageHeight, matrix };
}

/** In the page's own space. */
export function shownIn({ width, height, matrix }: Viewport): Rectangle {
  return transform(between(0, 0, width, height), invert(matrix));
}

/** The whole pixels that a box touches. In a raster's boxes, `bottom` is the first row and `top` the one after the last. */
export function pixelsIn({ left, bottom, right, top }: Rectangle, { width, height }: Raster): Rectangle {
  const whole = between(Math.floor(left), Math.floor(bottom), Math.ceil(right), Math.ceil(top));
  return intersect(whole, between(0, 0, width, height));
}

/** From 0 to 255, as the eye weighs the three lights (ITU-R BT.601). */
export function lightness(colour: number): number {
  return (77 * ((colour >> 16) & 255) + 150 * ((colour >> 8) & 255) + 29 * (colour & 255)) >> 8;
}

/** The greatest difference in any one light. */
export function difference(one: number, other: number): number {
  return Math.max(
    Math.abs(((one >> 16) & 255) - ((other >> 16) & 255)),
    Math.abs(((one >> 8) & 255) - ((other >> 8) & 255)),
    Math.abs((one & 255) - (other & 255)),
  );
}

/** How well one colour shows on another, from 0 to 255. Yellow on white is faint, though its blue differs wholly. */
export function contrast(one: number, other: number): number {
  if (one === other) return 0;
  const red = Math.abs(((one >> 16) & 255) - ((other >> 16) & 255));
  const green = Math.abs(((one >> 8) & 255) - ((other >> 8) & 255));
  const blue = Math.abs((one & 255) - (other & 255));
  return Math.max((77 * red + 150 * green + 29 * blue) >> 8, blue >> 2);
}

/** The colour of middling lightness in a box, from a sample of `count` by `count` pixels. */
export function medianColour({ width, pixels }: Raster, box: Rectangle, count: number): number {
  const sample: number[] = [];
  for (let row = 0.5; row < count; row++) {
    const y = Math.floor(box.bottom + (row * (box.top - box.bottom)) / count);
    for (let column = 0.5; column < count; column++)
      sample.push(
        pixels[y * width + Math.floor(box.left + (column * (box.right - box.left)) / count)] ?? WHITE,
      );
  }
  return sample.sort((one, other) => lightness(one) - lightness(other))[sample.length >> 1] ?? WHITE;
}
