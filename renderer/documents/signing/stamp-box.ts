// Moving and resizing a stamp. A box is in points from the lower left corner of the page.
import type { Box, PageSize } from '../../../electron/api/commands/sign.ts';
import { clamp, fitOnPage } from '../../../electron/api/stamp-place.ts';

const SMALLEST = { width: 40, height: 16 };

export function moveBox(box: Box, right: number, down: number, page: PageSize): Box {
  return fitOnPage({ ...box, x: box.x + right, y: box.y - down }, page);
}

/** Moves the lower right corner, and leaves the upper left one. */
export function resizeBox(box: Box, right: number, down: number, page: PageSize): Box {
  const top = box.y + box.height;
  const width = clamp(box.width + right, SMALLEST.width, page.width - box.x);
  const height = clamp(box.height + down, SMALLEST.height, top);
  return fitOnPage({ x: box.x, y: top - height, width, height }, page);
}
