// Fits a stamp's remembered place to a document, which may have fewer or smaller pages.
import type { Box, PageSize } from './commands/sign.ts';

/** Counted from 1, whichever end `page` counts from. */
export function nearestPage(page: number, count: number): number {
  return clamp(page < 0 ? count + 1 + page : page, 1, count);
}

export function fitOnPage(box: Box, page: PageSize): Box {
  const width = Math.min(box.width, page.width);
  const height = Math.min(box.height, page.height);
  return { x: clamp(box.x, 0, page.width - width), y: clamp(box.y, 0, page.height - height), width, height };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
