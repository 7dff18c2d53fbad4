// Where the lines of a field's text go. The text shrinks until all of it fits: a signed value is never cut off.
import type { PageSize } from '../../../api/commands/sign.ts';
import { typeface } from '../drawing/typeface.ts';
import { wrap } from '../drawing/wrap.ts';
import type { ListContent, TextContent } from './face.ts';

export interface PlacedText {
  size: number;
  /** `y` is the baseline. */
  lines: { text: string; x: number; y: number }[];
}

export interface Room extends PageSize {
  /** The widget's border. */
  margin: number;
  /** Zero asks for the size that fits. */
  fontSize: number;
}

export const LEADING = 1.2;
/** Of a line's height, the part below its baseline. */
export const DESCENT = 0.25;
const PADDING = 2;
const AUTOMATIC_SIZE = 12;
const SMALLEST_SIZE = 0.5;

export function placeText(content: TextContent, room: Room): PlacedText {
  const font = typeface('Regular');
  const { alignment, multiline, cells = 0 } = content;
  const inset = room.margin + PADDING;
  const [width, height] = [room.width - 2 * inset, room.height - 2 * room.margin];
  const text = font.showable(content.text);
  const isCombed = !multiline && text.length <= cells;

  let size = Math.max(SMALLEST_SIZE, Math.min(room.fontSize || AUTOMATIC_SIZE, height));
  const linesAt = (size: number): string[] =>
    multiline ? wrap(content.text, 'Regular', size, width) : [text];
  const fits = (size: number): boolean =>
    multiline
      ? linesAt(size).length * size * LEADING <= height
      : isCombed || font.widthOf(text, size) <= width;
  while (!fits(size) && size > SMALLEST_SIZE) size *= 0.95;

  const top = multiline ? room.height - room.margin : (room.height + size * LEADING) / 2;
  const baseline = (index: number): number => top - (index + 1 - DESCENT) * size * LEADING;
  if (isCombed) {
    const first = Math.floor((cells - text.length) * alignment);
    const lines = [...text].map((character, index) => {
      const middle = ((first + index + 0.5) * room.width) / cells;
      return { text: character, x: middle - font.widthOf(character, size) / 2, y: baseline(0) };
    });
    return { size, lines };
  }
  const lines = linesAt(size).map((line, index) => ({
    text: line,
    x: inset + (width - font.widthOf(line, size)) * alignment,
    y: baseline(index),
  }));
  return { size, lines };
}

/** As many rows as there is room for, scrolled so that the first selected choice is among them. */
export function placeList({ choices }: ListContent, room: Room): PlacedText & { selected: number[] } {
  const size = room.fontSize || AUTOMATIC_SIZE;
  const rows = Math.max(1, Math.floor((room.height - 2 * room.margin) / (size * LEADING)));
  const first = Math.max(0, choices.findIndex(({ selected }) => selected) + 1 - rows);
  const inView = choices.slice(first, first + rows + 1);
  const lines = inView.map(({ label }, index) => ({
    text: typeface('Regular').showable(label),
    x: room.margin + PADDING,
    y: room.height - room.margin - (index + 1 - DESCENT) * size * LEADING,
  }));
  return { size, lines, selected: inView.flatMap(({ selected }, index) => (selected ? index : [])) };
}
