// When two values that are written differently mean the same. Programs write again whatever they touch.
import { readOperations } from '../content/operations.ts';
import type { Revision } from '../revision.ts';
import { Dictionary, type PdfString, type Value } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { decodeTextString } from '../syntax/text.ts';
import { serialise } from '../writing/serialise.ts';

/** Programs' own notes, which no viewer draws. Some files use one dictionary as their `Info` and as their form. */
export const UNSEEN_KEYS = [
  'Metadata',
  'PieceInfo',
  'LastModified',
  'ITXT',
  'Producer',
  'Creator',
  'CreationDate',
  'ModDate',
  'Trapped',
];

/** Places on a page, and shares of a colour or of opacity. */
const ROUGH_KEYS = /^(\w+Box|Rect|RD|QuadPoints|Vertices|InkList|Border|C|IC|BG|BC|CA|ca)$/;
/** A hundredth for those, and for any other number the six digits that single precision is sure to keep. */
const TOLERANCE = { rough: 0.01, relative: 1e-5 };
/** The keys of text strings (ISO 32000-2 §7.9.2.2). Any other string may be binary, such as a palette. */
const TEXT_KEYS =
  /^(Lang|T|TU|TM|V|DV|Opt|Contents|Subj|NM|CA|RC|Alt|ActualText|E|Title|Author|Subject|Keywords|Name|Reason|Location|ContactInfo|Desc|UF|M)$/;
/** Keys that are not inherited, each with the value that it has when it is left out. */
const DEFAULTS = new Map([
  ['F', '0'],
  ['CA', '1'],
  ['FormType', '1'],
  ['Matrix', '[1 0 0 1 0 0]'],
  ['Open', 'false'],
  ['Border', '[0 0 1]'],
  ['MK', '<<>>'],
  ['AA', '<<>>'],
]);
const DEFAULT_BORDER = new Map<string, Value>([
  ['Type', 'Border'],
  ['W', 1],
  ['S', 'S'],
]);
/** The values of `Type` that the standard makes optional. */
const OPTIONAL_TYPES = ['Annot', 'XObject', 'ExtGState', 'Action', 'Border', 'Encoding', 'Group', 'Outlines'];

/** How far the later number is from the earlier, as a share of the tolerance. A whole number may be a count or a code. */
export function roundingOf(earlier: number, later: number, key: string): number {
  if (earlier === later) return 0;
  const distance = Math.abs(earlier - later);
  // A form may be tiny, and be enlarged to fill the page.
  if (key === 'BBox') return distance / (TOLERANCE.rough * Math.min(1, Math.abs(earlier) / 10));
  if (ROUGH_KEYS.test(key)) return distance / TOLERANCE.rough;
  if (Number.isInteger(earlier) || Number.isInteger(later)) return Infinity;
  return distance / (TOLERANCE.relative * Math.abs(earlier));
}

export function isSameText(earlier: PdfString, later: PdfString, key: string): boolean {
  if (key === 'DA') return styleIn(earlier) !== undefined && styleIn(earlier) === styleIn(later);
  const text = TEXT_KEYS.test(key) ? decodeTextString(earlier.bytes) : undefined;
  return text !== undefined && !text.includes('\ufffd') && text === decodeTextString(later.bytes);
}

/** The font and the colour of a default appearance, in either order, if it sets nothing else. */
function styleIn({ bytes }: PdfString): string | undefined {
  const operations =
    bytes.length < 200 ? unlessDamaged(() => [...readOperations(bytes, () => {})]) : undefined;
  const fonts = operations?.filter(({ operator }) => operator === 'Tf') ?? [];
  const [colour, ...others] = operations?.filter(({ operator }) => operator !== 'Tf') ?? [];
  if (fonts.length !== 1 || others.length > 0 || !operations?.every(({ isWellFormed }) => isWellFormed))
    return undefined;
  if (colour && !['g', 'rg'].includes(colour.operator)) return undefined;
  const [red = 0, green = red, blue = red] = colour?.operands ?? [];
  return serialise([fonts[0]?.operands ?? [], red, green, blue]);
}

/** Whether an entry says only what would hold without it. */
export function isDefault(revision: Revision, entries: Dictionary, key: string): boolean {
  const value = revision.resolve(entries.get(key));
  if (key === 'Type') return OPTIONAL_TYPES.some((type) => type === value);
  if (key === 'Matrix' && !entries.has('BBox')) return false;
  if (['F', 'CA', 'Border', 'BS'].includes(key) && !entries.has('Rect')) return false;
  // `BS` overrides `Border`.
  if (key === 'BS')
    return (
      value instanceof Dictionary &&
      !entries.has('Border') &&
      value.entries().every(([part, item]) => DEFAULT_BORDER.get(part) === item)
    );
  return DEFAULTS.has(key) && unlessDamaged(() => serialise(value)) === DEFAULTS.get(key);
}
