// As much of a font as it takes to tell where its text lies, and what it says (ISO 32000-2 §9.6, §9.7, §9.10).
import type { Revision } from '../revision.ts';
import type { Dictionary } from '../syntax/objects.ts';
import type { Meter } from '../syntax/parser.ts';
import { unlessDamaged } from '../syntax/scan.ts';
import { standardWidths } from './standard-widths.ts';

export interface FontMetrics {
  codeSize: 1 | 2;
  /** As a share of the font size. */
  widthOf(code: number): number;
  /** `UNREADABLE` where the font does not tell. */
  textOf(code: number): string;
  /** Whether code 32 is sure to paint nothing. */
  hasBlankSpace: boolean;
}

export const UNREADABLE = '\ufffd';

/** What a font says of the codes from `first` to `last`. */
interface Run<Item> {
  first: number;
  last: number;
  at(offset: number): Item;
}

const MAX_MAPPING_SIZE = 2 * 1024 * 1024;
const DIGIT_NAMES = ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];
const SIGN_NAMES = new Map([
  ['space', ' '],
  ['underscore', '_'],
  ['period', '.'],
  ['comma', ','],
  ['hyphen', '-'],
]);

export function readFontMetrics(revision: Revision, font: Dictionary | undefined, meter: Meter): FontMetrics {
  const [descendant] = revision.array(font?.get('DescendantFonts')).map((one) => revision.dictionary(one));
  const mapping = revision.stream(font?.get('ToUnicode'));
  const data = mapping && unlessDamaged(() => revision.data(mapping));
  meter((data?.length ?? 0) / 8);
  const mapped = data?.toString('latin1', 0, MAX_MAPPING_SIZE);
  const textOf = lookUp(
    mapped ? mappedText(mapped) : descendant ? [] : encodedText(revision, font),
    UNREADABLE,
    meter,
  );
  if (descendant) {
    const usual = (revision.number(descendant.get('DW')) ?? 1000) / 1000;
    return {
      codeSize: 2,
      widthOf: lookUp(compositeWidths(revision, descendant), usual, meter),
      textOf,
      hasBlankSpace: false,
    };
  }

  const widths = revision.array(font?.get('Widths'));
  const first = revision.number(font?.get('FirstChar')) ?? 0;
  const [unit = 0.001] = revision.numbers(font?.get('FontMatrix'));
  const standard = standardWidths(revision.name(font?.get('BaseFont')) ?? '');
  const widthOf = (code: number): number => (revision.number(widths[code - first]) ?? standard(code)) * unit;
  const descriptor = revision.dictionary(font?.get('FontDescriptor'));
  const isEmbedded = ['FontFile', 'FontFile2', 'FontFile3'].some((key) => descriptor?.has(key));
  const hasBlankSpace = font !== undefined && !isEmbedded && !mapped && textOf(0x20) === ' ';
  return { codeSize: 1, widthOf, textOf, hasBlankSpace };
}

function lookUp<Item>(runs: Run<Item>[], usual: Item, meter: Meter): (code: number) => Item {
  const known = new Map<number, Item>();
  meter(runs.length);
  return (code) => {
    if (!known.has(code)) {
      meter(runs.length / 256);
      const run = runs.findLast(({ first, last }) => first <= code && code <= last);
      known.set(code, run?.at(code - run.first) ?? usual);
    }
    return known.get(code) ?? usual;
  };
}

function compositeWidths(revision: Revision, font: Dictionary): Run<number>[] {
  const runs: Run<number>[] = [];
  const items = revision.array(font.get('W'));
  for (let index = 0; index + 1 < items.length;) {
    const first = revision.number(items[index++]) ?? 0;
    const second = revision.resolve(items[index++]);
    const widths = typeof second === 'number' ? [items[index++]] : revision.array(second);
    const last = typeof second === 'number' ? second : first + widths.length - 1;
    runs.push({ first, last, at: (offset) => (revision.number(widths[offset] ?? widths[0]) ?? 0) / 1000 });
  }
  return runs;
}

/** §9.10.3. A range that lists its texts one by one is left unread. */
function mappedText(mapping: string): Run<string>[] {
  const runs: Run<string>[] = [];
  for (const block of mapping.split('beginbf').slice(1)) {
    const size = block.startsWith('range') ? 3 : 2;
    const items = block.split('endbf', 1)[0]?.match(/<[^<>]*>|\[[^[\]]*\]/g) ?? [];
    for (let index = 0; index + size <= items.length; index += size) {
      const [first = 0, last = 0] = [index, index + size - 2].map((at) =>
        parseInt(items[at]?.slice(1) ?? '', 16),
      );
      const target = items[index + size - 1] ?? '';
      const units = (target.slice(0, 64).match(/[\da-f]{4}/gi) ?? []).map((hex) => parseInt(hex, 16));
      const at = (offset: number): string =>
        String.fromCharCode(...units.slice(0, -1), (units.at(-1) ?? 0) + offset);
      if (target.startsWith('<') && units.length > 0) runs.push({ first, last, at });
    }
  }
  return runs;
}

/** The usual encodings agree on ASCII (§9.6.5). */
function encodedText(revision: Revision, font: Dictionary | undefined): Run<string>[] {
  const runs: Run<string>[] = [
    { first: 0x20, last: 0x7e, at: (offset) => String.fromCharCode(0x20 + offset) },
  ];
  let code = 0;
  for (const item of revision
    .array(revision.dictionary(font?.get('Encoding'))?.get('Differences'))
    .map(revision.resolve)) {
    if (typeof item === 'number') code = item;
    if (typeof item !== 'string') continue;
    const digit = DIGIT_NAMES.indexOf(item);
    const text = digit >= 0 ? String(digit) : item.length === 1 ? item : (SIGN_NAMES.get(item) ?? UNREADABLE);
    runs.push({ first: code, last: code++, at: () => text });
  }
  return runs;
}
