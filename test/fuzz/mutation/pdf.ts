// Changes a PDF's objects and keeps its tables true: in place, in a new revision, or by writing it anew.
import { buildPdf, revise, stream, type Objects } from '../../support/pdf.ts';
import { mutateBytes, overwrite } from './bytes.ts';
import type { Mutation, Random } from './random.ts';

export const TOKEN = /\d+ 0 R|\/[^\s/<>[\]()]*|\([^()]*\)|<[\da-f]*>|<<|>>|[-\w.*]+|\S/gi;
const VALUES = [
  ...'null true 0 -1 1 2 3 90 0.0001 65536 2147483648 99999999999999999999999 () <> <feffd800> [] <<>> [[]] [null] [ << ( /'.split(
    ' ',
  ),
  ...[
    '[0 0 0 0]',
    '[-1 -1 99999999 99999999]',
    '[1 2 3]',
    '(D:99999999999999)',
    '9'.repeat(400),
    '['.repeat(200),
  ],
];
const NAMES =
  `A AA AcroForm Annot Annots AP AS ASCII85Decode ASCIIHexDecode BBox Btn ByteRange CA Cert Certs Ch Colors
  Columns Contents Count CRLs CropBox Crypt DA DecodeParms DescendantFonts DocMDP DocTimeStamp DR DSS Encrypt Extends
  Extensions ExtGState F Ff FieldMDP Fields Filter First FlateDecode Font Form FreeText FT Highlight ID Image Index Info K
  Kids Length Lock LZWDecode M MarkInfo Matrix MediaBox Metadata N Names Nums OC OCSPs P Page Pages Parent ParentTree Perms
  Popup Predictor Prev Rect Reference Resources Root Rotate RunLengthDecode Sig SigFlags Size Stamp StructTreeRoot SubFilter
  Subtype SV T Tabs TransformParams Type Type0 Type3 UserUnit V VRI W Widget Widths XFA XObject XRefStm`
    .split(/\s+/)
    .map((name) => `/${name}`);
const OPERATORS = 'q Q cm re f W n BT ET Tf Tj TJ Td Tm Tr Do gs BI ID EI sc cs m l c S BDC EMC'.split(' ');

function anyValue(random: Random, tokens: string[]): string {
  const inner = () => anyValue(random, tokens);
  return random.pick([
    () => random.pick(VALUES),
    () => random.pick(VALUES),
    () => random.pick(NAMES),
    () => random.pick(tokens),
    () => `${1 + random.below(24)} 0 R`,
    () => `${1 + random.below(24)} 0 R`,
    () => `[${inner()} ${inner()}]`,
    () => `<< ${random.pick(NAMES)} ${inner()} >>`,
  ])();
}

function changeTokens(text: string, random: Random, more: string[] = []) {
  const tokens = text.match(TOKEN) ?? ['null'];
  for (let count = random.few(); count > 0; count--) {
    const at = random.below(tokens.length);
    const value = anyValue(random, [...tokens, ...more]);
    const end = tokens.lastIndexOf('>>');
    if (end >= 0 && random.oneIn(2))
      tokens[end] =
        `${random.pick(random.oneIn(2) ? NAMES : tokens.filter((one) => one[0] === '/').concat('/V'))} ${value} >>`;
    else tokens[at] = value;
  }
  return tokens.join(' ');
}

export function changeObject(text: string, random: Random) {
  const [, entries, data] = /^\s*<<([^]*?)>>\s*stream\r?\n([^]*?)\n?endstream/.exec(text) ?? [];
  if (data === undefined) return changeTokens(text, random);
  if (random.oneIn(2)) return `${changeTokens(`<<${entries}>>`, random)}\nstream\n${data}\nendstream`;
  const changed = entries!.includes('/Filter')
    ? mutateBytes(Buffer.from(data, 'latin1'), random).toString('latin1')
    : changeTokens(data, random, OPERATORS);
  return stream(changed, entries!.replace(/\/Length \d+/, ''));
}

export function objectsIn(bytes: Buffer): Record<number, string> {
  const found = bytes.toString('latin1').matchAll(/^(\d+) 0 obj\s([^]*?)\sendobj/gm);
  return Object.fromEntries(found.map(([, number, text]) => [number, text]));
}

function someChanged(objects: Record<number, string>, random: Random): Objects {
  const changes = Array.from({ length: random.few() }, () => random.pick(Object.entries(objects)));
  return Object.fromEntries(
    changes.map(([number, text]) => [number, random.oneIn(20) ? null : changeObject(text, random)]),
  );
}

const inPlace: Mutation = (bytes, random) => {
  const tokens = [...bytes.toString('latin1').matchAll(TOKEN)];
  const { 0: token, index } = random.pick(tokens);
  const value = anyValue(random, [random.pick(tokens)[0]]);
  const copy = Buffer.from(bytes);
  copy.write(value.padEnd(token.length).slice(0, token.length), index, 'latin1');
  return copy;
};

const revised: Mutation = (bytes, random) => {
  const trailer = random.oneIn(8) ? `${random.pick(NAMES)} ${anyValue(random, VALUES)}` : '';
  return revise(bytes, someChanged(objectsIn(bytes), random), trailer);
};

export const rewritePdf: Mutation = (bytes, random) => {
  const objects = objectsIn(bytes);
  return buildPdf({ ...objects, ...someChanged(objects, random) });
};

export const mutatePdf: Mutation = (bytes, random) =>
  random.pick([mutateBytes, overwrite, inPlace, inPlace, revised, revised, revised])(bytes, random);
