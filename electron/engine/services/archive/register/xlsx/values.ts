// From what a worksheet stores of a cell to what Excel shows of it.
import { dateFromSerial, format, getFormatDateInfo, isDateFormat, isValidFormat } from 'numfmt';
import type { Cell } from '../cell.ts';
import type { XmlElement } from './parts.ts';

/** As in Excel. */
const MAX_PATTERN_LENGTH = 255;
const DAYS_FROM_1900_TO_1904 = 1462;
/** A smaller number under a date's format was typed as a number: five years of keeping is not 5 January 1900. */
const FIRST_LIKELY_DAY = 1000;
const LAST_DAY = 2_958_465;

export interface NumberFormat {
  /** Absent for a format that shows a number as it is. */
  pattern?: string;
  shows: 'number' | 'day' | 'part of a date';
}

/** What all the sheets of a workbook rely on. */
export interface Shared {
  strings: string[];
  /** By a cell's style. */
  formats: NumberFormat[];
  countsFrom1904: boolean;
  /** A program that cannot calculate stores 0 for each formula, and asks Excel to do it on opening. */
  isUncalculated: boolean;
}

export interface StoredCell {
  type?: string;
  style?: string;
  value?: string;
  formula?: string;
  inlineText: string;
}

export function numberFormat(pattern?: string): NumberFormat {
  if (!pattern || /^(general|@)$/i.test(pattern)) return { shows: 'number' };
  if (pattern.length > MAX_PATTERN_LENGTH || !isValidFormat(pattern)) return { shows: 'number' };
  if (!isDateFormat(pattern)) return { pattern, shows: 'number' };
  const { year, month, day } = getFormatDateInfo(pattern);
  return { pattern, shows: year && month && day ? 'day' : 'part of a date' };
}

/** Empty for any element but a run of text. A phonetic hint is not part of the text. */
export function textOfRun({ name, text, parent }: XmlElement): string {
  return name === 't' && parent?.name !== 'rPh' ? unescaped(text) : '';
}

export function cellOf({ type, style, value, formula, inlineText }: StoredCell, shared: Shared): Cell {
  if (type === 'inlineStr') return inlineText;
  const hasResult = type === 'str' ? value !== undefined : value && !(shared.isUncalculated && value === '0');
  if (formula !== undefined && !hasResult) return { kind: 'uncalculated', shown: `=${formula}` };
  if (!value) return '';
  switch (type) {
    case 's':
      return shared.strings[Number(value)] ?? { kind: 'error', shown: '#REF!' };
    case 'str':
      return unescaped(value);
    case 'b':
      return value === '0' ? 'FALSE' : 'TRUE';
    case 'e':
      return { kind: 'error', shown: value };
    case 'd':
      return { kind: 'date', shown: value.slice(0, 10), day: value.slice(0, 10) };
    default:
      return numberCell(Number(value), shared.formats[Number(style ?? 0)] ?? numberFormat(), shared);
  }
}

function numberCell(number: number, { pattern, shows }: NumberFormat, { countsFrom1904 }: Shared): Cell {
  if (!Number.isFinite(number)) return { kind: 'error', shown: '#NUM!' };
  if (!pattern || shows === 'number') {
    // Excel stores 0.1 as 0.10000000000000001, and shows fifteen digits.
    const held = String(Number(number.toPrecision(15)));
    return { kind: 'number', held, shown: pattern ? format(pattern, number).trim() : held };
  }
  const serial = number + (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const shown = format(pattern, serial);
  if (shows !== 'day' || number < FIRST_LIKELY_DAY || serial > LAST_DAY) return { kind: 'date', shown };
  const parts = dateFromSerial(serial).slice(0, 3);
  return { kind: 'date', shown, day: parts.map((part) => String(part).padStart(2, '0')).join('-') };
}

/** §22.9.2.19: how a character that XML cannot hold is written. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
