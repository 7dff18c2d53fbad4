// Appends comments that lie on or near the first page's sentence, drawn in all manner of ways.
import { objectText, revise, stream, type Objects } from '../../support/pdf.ts';
import type { Mutation, Random } from './random.ts';

const list = (text: string) => text.split(/[|\n]/).map((item) => item.trim());

const SUBTYPES =
  list(`Stamp | Stamp | Stamp | Square | Circle | FreeText | Highlight | Highlight | Underline | StrikeOut
  Squiggly | Ink | Line | Polygon | PolyLine | Text | Caret | Link | Popup | Watermark | PrinterMark | Widget | Other`);
const RECTANGLES =
  list(`90 692 122 716 | 90 692 122 716 | 60 690 300 720 | 0 0 595 842 | 90 714 122 740 | 122 692 150 716
  300 300 400 400 | 100 703 101 704 | 122 716 90 692 | 90 701 122 703 | 0 0 0 0`);
const ENTRIES =
  list(`/C [1 1 1] | /C [0 0 0] | /C [1 1 0] | /C [0 0 1] | /C [] | /C [0 0 0 1] | /C [1] | /C [2 -1 9] | /IC [1 1 1] | /IC [0]
  /CA 0.5 | /CA 0.05 | /CA 0 | /CA 9 | /CA -1 | /ca 0.1 | /BM /Multiply | /BM /Difference | /F 4 | /F 8 | /F 16 | /F 32 | /F 1 | /F 2 | /F 256
  /BS << /W 12 >> | /BS << /W 40 /S /I >> | /BS << /W -20 >> | /BS << /W 9 /S /U >> | /Border [0 0 14] | /Border [9 9 60] | /BE << /S /C /I 2 >>
  /QuadPoints [90 716 122 716 90 692 122 692] | /QuadPoints [90 692 122 692 122 716 90 716] | /QuadPoints [0 842 595 842 0 0 595 0]
  /QuadPoints [90 900 122 900 90 500 122 500] | /InkList [[90 704 122 704]] | /L [90 704 122 704] | /L [90 740 122 740] /LL 36
  /Vertices [90 692 122 692 122 716 90 716] | /LE [/Square /ClosedArrow] | /Cap true | /RD [-99 -99 -99 -99] | /CL [90 704 122 704]
  /Contents (WWWWWWWW) | /DA (/Helv 30 Tf 0 g) | /DA (/Helv 90 Tf 1 g) | /Name /Comment | /Name /Approved | /Open true | /Rotate 90
  /MK << /BG [1] >> | /FT /Tx | /AS /On | /OC 16 0 R`);
const OPERATIONS =
  list(`q | Q | 1 g | 0 g | 0.9 g | 1 1 0 rg | 0 0 0 0 k | 0 0 1 rg | 1 G | 0 G | 9 w | 40 w | 0 w | 1 J | 2 J | 99 M | [1 1] 0 d
  0 0 32 24 re f | 0 0 32 24 re f | 0 0 32 24 re B | 0 0 32 24 re S | -999 -999 1999 1999 re f | 0 0 32 24 re | 0 0 1 1 re W n | W | W* | n | f | f* | S | b
  0 12 m | 32 12 l | 16 99 l | 0 0 99 99 32 0 c | h | 0 12 m 32 12 l S | 16 12 m 16 12 l S | 9 0 0 9 0 0 cm | 1 0 0 1 0 -22 cm | 0 1 -1 0 32 0 cm
  /Faint gs | /Multiply gs | /Darken gs | /Solid gs | /Masked gs | /Thick gs | /Shade sh | /Pattern cs /Tile scn | /Spot cs 1 scn | /Indexed cs 1 sc
  /Group Do | /Group Do | 32 0 0 24 0 0 cm /Picture Do | 32 0 0 24 0 0 cm /Stencil Do | /OC /Layer BDC | EMC | BX | EX
  BT /F1 40 Tf (WM) Tj ET | BT 2 Tr /F1 40 Tf (WM) Tj ET | BT 7 Tr /F1 40 Tf (WM) Tj ET | BT /F1 900 Tf -120 -20 Td (.) Tj ET`);
const FORM_ENTRIES =
  list(`| | | /Matrix [0 1 -1 0 0 0] | /Matrix [9 0 0 9 0 0] | /Matrix [0 0 0 0 0 0] | /Group << /S /Transparency >>
  /Group << /S /Transparency /I true /K true >> | /OC 16 0 R`);

const RESOURCES = `/Resources << /Font << /F1 5 0 R >> /Properties << /Layer 16 0 R >>
  /ExtGState << /Faint << /ca 0.2 /CA 0.2 >> /Multiply << /BM /Multiply >> /Darken << /BM /Darken >> /Thick << /LW 30 >>
    /Solid << /ca 1 /BM /Normal >> /Masked << /SMask << /S /Alpha /G 96 0 R >> >> >>
  /ColorSpace << /Indexed [/Indexed /DeviceGray 1 <00ff>] /Spot [/Separation /Ink /DeviceGray 95 0 R] >>
  /Shading << /Shade << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 1 0] /Extend [true true] /Function 95 0 R >> >>
  /Pattern << /Tile 94 0 R >> /XObject << /Group 96 0 R /Picture 97 0 R /Stencil 98 0 R >> >>`;
const PICTURE = '/Subtype /Image /Width 1 /Height 1 /Filter /ASCIIHexDecode';
const SHARED: Objects = {
  94: stream(
    '1 g 0 0 9 9 re f',
    '/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 9 9] /XStep 9 /YStep 9 /Resources << >>',
  ),
  95: '<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [1] /C1 [1] >>',
  96: stream('0 0 32 24 re f', '/Subtype /Form /BBox [0 0 32 24] /Group << /S /Transparency >>'),
  97: stream('ff>', `${PICTURE} /BitsPerComponent 8 /ColorSpace /DeviceGray`),
  98: stream('00>', `${PICTURE} /ImageMask true`),
};

const several = (items: string[], most: number, random: Random) =>
  Array.from({ length: random.below(most + 1) }, () => random.pick(items));

function comment(random: Random, appearance: number) {
  const entries = new Map(several(ENTRIES, 5, random).map((entry) => [entry.split(' ')[0], entry]));
  const shown = random.pick([
    '',
    `/AP << /N ${appearance} 0 R >>`,
    `/AP << /N ${appearance} 0 R >>`,
    `/AP << /N << /On ${appearance} 0 R >> >>`,
  ]);
  return `<< /Type /Annot /Subtype /${random.pick(SUBTYPES)} /Rect [${random.pick(RECTANGLES)}] ${[...entries.values()].join(' ')} ${shown} >>`;
}

export const appendComments: Mutation = (bytes, random) => {
  const frame = `/Subtype /Form /BBox [0 0 ${random.pick(['32 24', '32 24', '1 1', '0 0'])}] ${random.pick(FORM_ENTRIES)}`;
  const text = comment(random, 99);
  // The same faint mark, laid many times, adds up.
  const numbers = Array.from({ length: random.pick([1, 1, 1, 3, 20]) }, (_, index) => 100 + index);
  return revise(bytes, {
    3: objectText(bytes, 3).replace(
      /\/Annots ?\[[^\]]*/,
      `$& ${numbers.map((number) => `${number} 0 R`).join(' ')}`,
    ),
    ...SHARED,
    99: stream(several(OPERATIONS, 7, random).join('\n'), `${frame} ${RESOURCES}`),
    ...Object.fromEntries(numbers.map((number) => [number, text])),
  });
};
