// A signature's stamp. It paints no background, so it never hides what lies under it.
import type { Box, PageSize } from '../../../api/commands/sign.ts';
import type { Conformance } from '../conformance.ts';
import { dictionary, type Reference } from '../syntax/objects.ts';
import { Writer } from '../writing/writer.ts';
import { Canvas, type Colour } from './canvas.ts';
import type { Picture } from './picture.ts';
import { typeface } from './typeface.ts';
import { wrap } from './wrap.ts';

export interface StampLine {
  text: string;
  bold?: boolean;
  centred?: boolean;
  /** In the colour of a warning. */
  alert?: boolean;
  /** Its size beside the others'. */
  scale?: number;
}

export interface Stamp {
  lines: StampLine[];
  textColour: Colour;
  /** The frame's line width. Without a frame the picture stands above the lines, and with one beside them. */
  frame?: number;
  picture?: Picture;
}

const ALERT: Colour = [0.72, 0.11, 0.11];
const LEADING = 1.25;
const LARGEST_TEXT = 14;
const SMALLEST_TEXT = 0.2;

/** As a form XObject. `rotation` is the page's: the stamp turns against it, and so stands upright. */
export function writeStamp(
  writer: Writer,
  stamp: Stamp,
  { width, height }: PageSize,
  options: Conformance & { rotation?: number } = {},
): Reference {
  const canvas = new Canvas();
  drawStamp(canvas, stamp, { x: 0, y: 0, width, height });
  const angle = ((options.rotation ?? 0) * Math.PI) / 180;
  const [cos, sin] = [Math.round(Math.cos(angle)), Math.round(Math.sin(angle))];
  const entries = {
    Type: 'XObject',
    Subtype: 'Form',
    BBox: [0, 0, width, height],
    Matrix: [cos, sin, -sin, cos, 0, 0],
    Resources: canvas.writeResources(writer, options),
  };
  return writer.addStream(entries, canvas.takeContent());
}

/** A PDF whose one page is the stamp. */
export function previewStamp(stamp: Stamp, size: PageSize): Buffer {
  const writer = new Writer();
  const tree = dictionary({ Type: 'Pages', Count: 1 });
  const parent = writer.add(tree);
  const page = dictionary({
    Type: 'Page',
    Parent: parent,
    MediaBox: [0, 0, size.width, size.height],
    Resources: dictionary({ XObject: dictionary({ Stamp: writeStamp(writer, stamp, size) }) }),
    Contents: writer.addStream({}, Buffer.from('/Stamp Do')),
  });
  tree.set('Kids', [writer.add(page)]);
  return writer.toFile({ Root: writer.add(dictionary({ Type: 'Catalog', Pages: parent })) });
}

export function drawStamp(canvas: Canvas, { lines, textColour, frame, picture }: Stamp, box: Box): void {
  const shortSide = Math.min(box.width, box.height);
  let room = box;
  if (frame) {
    const lineWidth = Math.min(frame, shortSide / 30);
    canvas.frame(inset(box, lineWidth / 2), textColour, lineWidth, Math.min(5, shortSide / 10));
    room = inset(box, Math.min(10, shortSide / 12));
  }
  if (picture && frame) {
    const width = Math.min(room.width * 0.28, (room.height * picture.width) / picture.height);
    canvas.picture(picture, { ...room, width });
    const taken = width + room.width * 0.03;
    room = { ...room, x: room.x + taken, width: room.width - taken };
  } else if (picture) {
    const height = lines.length > 0 ? room.height * 0.2 : 0;
    canvas.picture(picture, { ...room, y: room.y + height, height: room.height - height });
    room = { ...room, height };
  }
  if (lines.length > 0) drawLines(canvas, lines, textColour, room);
}

function inset({ x, y, width, height }: Box, margin: number): Box {
  return { x: x + margin, y: y + margin, width: width - 2 * margin, height: height - 2 * margin };
}

type Row = StampLine & { size: number };

/** The text shrinks until all of it fits: nothing is ever cut off. */
function drawLines(canvas: Canvas, lines: StampLine[], textColour: Colour, room: Box): void {
  const rowsAt = (baseSize: number): Row[] =>
    lines.flatMap((line) => {
      const size = baseSize * (line.scale ?? 1);
      return wrap(line.text, line.bold ? 'Bold' : 'Regular', size, room.width).map((text) => ({
        ...line,
        text,
        size,
      }));
    });
  const heightOf = (rows: Row[]): number => rows.reduce((sum, { size }) => sum + size * LEADING, 0);

  let size = Math.min(LARGEST_TEXT, room.width / 14, room.height / (lines.length * LEADING));
  let rows = rowsAt(size);
  while (heightOf(rows) > room.height && size > SMALLEST_TEXT) rows = rowsAt((size *= 0.95));

  // With all the digits, stamps that differ only in their time share one subset.
  canvas.include('Regular', '0123456789');
  let top = room.y + (room.height + heightOf(rows)) / 2;
  for (const { text, bold, centred, alert, size } of rows) {
    const weight = bold ? 'Bold' : 'Regular';
    const indent = centred ? (room.width - typeface(weight).widthOf(text, size)) / 2 : 0;
    canvas.text(text, room.x + indent, top - size * 0.97, {
      weight,
      size,
      colour: alert ? ALERT : textColour,
    });
    top -= size * LEADING;
  }
}
