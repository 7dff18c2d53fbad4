// Which parts of a picture hide what lies under them (ISO 32000-2 §11.6.5.3).
import { between, transform, type Matrix, type Rectangle } from '../geometry.ts';
import type { Revision } from '../revision.ts';
import type { Stream } from '../syntax/objects.ts';
import type { Meter } from '../syntax/parser.ts';
import { unlessDamaged } from '../syntax/scan.ts';

/** In points: wider than a pen's stroke, and smaller than a digit. */
const CELL = 3;
const MAX_CELLS = 300;
const SOLID = 0.8;

/**
 * `matrix` places the picture, as the last of so many `layers` in that place. If it has no soft mask, or one that
 * cannot be read, it is solid throughout.
 */
export function solidParts(
  revision: Revision,
  picture: Stream,
  matrix: Matrix,
  layers: number,
  meter: Meter,
): Rectangle[] {
  const mask = revision.stream(picture.dictionary.get('SMask'));
  const setting = (key: string): number => revision.number(mask?.dictionary.get(key)) ?? 0;
  const [width, height] = [setting('Width'), setting('Height')];
  const [low = 0, high = 1] = revision.numbers(mask?.dictionary.get('Decode'));
  const isPlain = setting('BitsPerComponent') === 8 && low === 0 && high === 1;
  const samples = mask && isPlain ? unlessDamaged(() => revision.data(mask)) : undefined;
  if (!samples || Math.min(width, height) < 1 || samples.length < width * height)
    return [transform(between(0, 0, 1, 1), matrix)];

  meter(samples.length / 16);
  const cellsAlong = (length: number, pixels: number): number =>
    Math.floor(Math.min(MAX_CELLS, pixels, 1 + length / CELL));
  const columns = cellsAlong(Math.hypot(matrix[0], matrix[1]), width);
  const rows = cellsAlong(Math.hypot(matrix[2], matrix[3]), height);
  const parts: Rectangle[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let [sum, count] = [0, 0];
      for (let y = Math.floor((row * height) / rows); y < Math.floor(((row + 1) * height) / rows); y++) {
        for (
          let x = Math.floor((column * width) / columns);
          x < Math.floor(((column + 1) * width) / columns);
          x++, count++
        ) {
          sum += samples[y * width + x] ?? 0;
        }
      }
      // A picture's first row is its top.
      const cell = between(column / columns, 1 - row / rows, (column + 1) / columns, 1 - (row + 1) / rows);
      if (1 - (1 - sum / (255 * count)) ** layers >= SOLID) parts.push(transform(cell, matrix));
    }
  }
  return parts;
}
