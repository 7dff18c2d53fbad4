// A cell of a register, and its value as an attribute: what the spreadsheet shows, or a problem that says why not.
import { failure } from '../../../../api/errors.ts';
import type { DataType } from '../../../../api/record.ts';

/** Text, or what a workbook holds in place of text. `shown` is what Excel shows. */
export type Cell =
  | string
  | { kind: 'number'; shown: string; held: string }
  /** Without `day` if the cell's format hides the day, the month or the year, which Excel may have made up. */
  | { kind: 'date'; shown: string; day?: string }
  /** `covered` is under a merged cell that begins in another column. */
  | { kind: 'error' | 'uncalculated' | 'covered'; shown: string };

/** Excel keeps fifteen digits, and turns any further ones into zeros. */
const FIRST_INEXACT = 1e15;
/** What Excel makes of a long number, or shows where it cannot show a value. The digits are lost for good. */
const MANGLED =
  /^(\d([.,]\d+)?E\+\d+|#{3,}|#(REF|VALUE|NAME|N\/A|DIV\/0|NUM|NULL|SPILL|CALC|ССЫЛКА|ЗНАЧ|ИМЯ|Н\/Д|ДЕЛ\/0|ЧИСЛО|ПУСТО|ПЕРЕНОС|ВЫЧИСЛ)[!?]?)$/i;
const MONTH =
  'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек';
/** How Excel writes 01-05 or 15/26 to a CSV file once it has taken them for dates. */
const TAKEN_FOR_DATE = new RegExp(`^(\\d\\d?[-.](${MONTH})|(${MONTH})[-.]\\d\\d)$`, 'i');

export function textIn(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.shown : (cell ?? '');
}

export function isFilled(cell: Cell | undefined): boolean {
  return textIn(cell).trim() !== '';
}

/** In a form that `readValue` takes for this data type. `name` is the column's heading. */
export function valueIn(cell: Cell = '', dataType: DataType, name: string): string {
  if (typeof cell === 'string') return checkedText(cell, name);
  const value = cell.shown;
  switch (cell.kind) {
    case 'error':
      throw failure('register-cell-error', { name, value });
    case 'uncalculated':
      throw failure('register-cell-uncalculated', { name, value });
    case 'covered':
      throw failure('register-cell-covered', { name });
    case 'date':
      if (cell.day && (dataType === 'date' || dataType === 'retention')) return cell.day;
      throw failure(dataType === 'date' ? 'register-cell-part-date' : 'register-cell-dated', { name, value });
    case 'number':
      if (Math.abs(Number(cell.held)) >= FIRST_INEXACT)
        throw failure('register-cell-mangled', { name, value });
      if (dataType === 'text') return checkedText(value, name);
      // The point of a stored number is not in doubt, and a fourth decimal says so.
      return /\.\d{3}$/.test(cell.held) ? `${cell.held}0` : cell.held;
  }
}

/** Whether its format rounds digits away, or hides the number. */
export function hidesDigits({ shown, held }: { shown: string; held: string }): boolean {
  const significant = held.replace(/\D/g, '').replace(/^0+|(?<!0)0+$/g, '');
  return !shown.replace(/\D/g, '').includes(significant);
}

function checkedText(written: string, name: string): string {
  // `="007"` and `'=x` are how a CSV file keeps a spreadsheet from reinterpreting a cell.
  const value = written
    .trim()
    .replace(/^="(.*)"$/s, '$1')
    .replace(/^'(?=[=+\-@]|0\d)/, '');
  if (value.includes('\ufffd')) throw failure('register-cell-undecodable', { name, value });
  if (MANGLED.test(value)) throw failure('register-cell-mangled', { name, value });
  if (TAKEN_FOR_DATE.test(value)) throw failure('register-cell-dated', { name, value });
  return value;
}
