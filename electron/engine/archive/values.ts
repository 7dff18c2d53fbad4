// Reads attribute values as people write them, into the one form in which they are kept.
import type { Language } from '../../api/catalogue.ts';
import { failure, type PechatError } from '../../api/errors.ts';
import type { AttributeDefinition } from '../../api/record.ts';
import { normalised } from '../io/text.ts';

const MAX_VALUE_LENGTH = 2000;
const MAX_YEARS = 999;

/** What a value leaves unsaid. */
export interface Conventions {
  language: Language;
  dateOrder?: 'dmy' | 'mdy';
  /** For a message about an attribute that the document's type lacks. */
  labelOf?(name: string): string;
}

const MONTHS = [
  'jan|янв',
  'feb|фев',
  'mar|мар',
  'apr|апр',
  'may|ма[йя]',
  'jun|июн',
  'jul|июл',
  'aug|авг',
  'sep|сен',
  'oct|окт',
  'nov|ноя',
  'dec|дек',
].map((starts) => new RegExp(`^(${starts})`, 'i'));
const TIME_OR_YEAR_MARK = /([T\s]\d\d?:\d\d(:\d\d(\.\d+)?)?\s?([ap]m)?(Z|[+-]\d\d:?\d\d)?|\s?г(\.|ода)?)$/i;

/** Gives an empty string for a blank value. */
export function readValue(definition: AttributeDefinition, typed: string, conventions: Conventions): string {
  const { name: code, label, dataType, format } = definition;
  const name = label[conventions.language] ?? code;
  const value = normalised(typed.toWellFormed(), 'NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  if (value === '') return '';
  if (value.length > MAX_VALUE_LENGTH) throw failure('attribute-too-long', { name, limit: MAX_VALUE_LENGTH });

  const read = dataType === 'text' ? value : READERS[dataType](value, conventions);
  if (read === AMBIGUOUS) throw ambiguity(dataType, name, value);
  if (read === undefined) throw failure(`attribute-not-${dataType as 'date'}`, { name, value });
  if (format && !fitsFormat(read, format)) throw failure('attribute-format', { name, value, format });
  return read;
}

const AMBIGUOUS = Symbol('ambiguous');
type Reading = string | typeof AMBIGUOUS | undefined;

const READERS = { date: readDate, number: readNumber, retention: readRetention };

function ambiguity(dataType: string, name: string, value: string): PechatError {
  return failure(dataType === 'number' ? 'attribute-number-ambiguous' : 'attribute-date-ambiguous', {
    name,
    value,
  });
}

/** For a date met in a document's text, where a doubtful one is as good as none. */
export function findDate(text: string): string | undefined {
  const date = readDate(text, {});
  return date === AMBIGUOUS ? undefined : date;
}

function readDate(value: string, { dateOrder }: Partial<Conventions>): Reading {
  const text = value.replace(TIME_OR_YEAR_MARK, '').replace(/[«»"]/g, '');
  const yearFirst = /^(\d{4})([-./])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return calendarDay(yearFirst[1], yearFirst[3], yearFirst[4]);

  const [, first, separator, second, year] = /^(\d\d?)([-./]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (year === undefined) return readWordedDate(text);
  if (year.length === 2) return AMBIGUOUS;
  const [dayFirst, monthFirst] = [calendarDay(year, second, first), calendarDay(year, first, second)];
  if (separator === '.' || dateOrder === 'dmy') return dayFirst;
  if (dateOrder === 'mdy') return monthFirst;
  return dayFirst && monthFirst && dayFirst !== monthFirst ? AMBIGUOUS : (dayFirst ?? monthFirst);
}

function readWordedDate(text: string): Reading {
  const {
    day,
    month = '',
    year,
  } = (
    /^(?<day>\d\d?)[ .-]+(?<month>\p{L}+)[ .,-]+(?<year>\d{4}|\d\d)$/u.exec(text) ??
    /^(?<month>\p{L}+)\.? (?<day>\d\d?),? (?<year>\d{4})$/u.exec(text)
  )?.groups ?? {};
  const index = MONTHS.findIndex((start) => start.test(month));
  if (index < 0) return undefined;
  return year?.length === 2 ? AMBIGUOUS : calendarDay(year, String(index + 1), day);
}

function calendarDay(year = '', month = '', day = ''): string | undefined {
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const date = new Date(text);
  return Number(year) >= 1000 && !Number.isNaN(date.getTime()) && date.toISOString().startsWith(text)
    ? text
    : undefined;
}

/** Kept as digits, so no amount is ever rounded. */
function readNumber(value: string): Reading {
  const text = value.replace(/^−/, '-').replace(/^\+/, '');
  // 1,234 is a thousand and more in London, and a little over one in Moscow.
  if (/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) return AMBIGUOUS;
  const {
    sign,
    whole,
    group,
    point,
    fraction = '',
  } = /^(?<sign>-?)(?<whole>\d+|\d{1,3}(?<group>[ '’,.])\d{3}(\k<group>\d{3})*)((?<point>[.,])(?<fraction>\d+))?$/.exec(
    text,
  )?.groups ?? {};
  if (whole === undefined || (group && group === point)) return undefined;
  const digits = whole.replace(/\D/g, '').replace(/^0+(?=\d)/, '');
  const decimals = fraction.replace(/(?<!0)0+$/, '');
  // A fourth decimal keeps the stored form from being ambiguous when it is read again.
  return `${sign}${digits}${decimals && `.${decimals}`}${decimals.length === 3 ? '0' : ''}`;
}

/** `5y`, `permanent`, or the last day of keeping. */
function readRetention(value: string, conventions: Conventions): Reading {
  if (/^(permanent(ly)?|forever|пост(\.|оянно|оянный|оянное)?|бессрочно)$/i.test(value)) return 'permanent';
  const years = /^(\d+) ?(y|yrs?|years?|г\.?|года?|л\.?|лет)?$/i.exec(value)?.[1];
  if (years === undefined) return readDate(value.replace(/^(until|до) /i, ''), conventions);
  return Number(years) >= 1 && Number(years) <= MAX_YEARS ? `${Number(years)}y` : undefined;
}

/** Follows every way of matching at once, so no format makes it slow. */
function fitsFormat(value: string, format: string): boolean {
  const signs = [...format];
  const closure = (places: number[]): Set<number> => {
    const all = new Set(places);
    for (const place of all) if (signs[place] === '*') all.add(place + 1);
    return all;
  };
  const fits = (sign: string | undefined, character: string): boolean =>
    sign === '#' ? /\d/.test(character) : sign === '@' ? /\p{L}/u.test(character) : sign === character;

  let places = closure([0]);
  for (const character of value) {
    places = closure(
      [...places].flatMap((place) =>
        signs[place] === '*' ? [place] : fits(signs[place], character) ? [place + 1] : [],
      ),
    );
  }
  return places.has(signs.length);
}

/** For comparing names and headings as people type them. */
export function fold(text: string): string {
  return normalised(text, 'NFKC')
    .toLowerCase()
    .replaceAll('ё', 'е')
    .replace(/[^\p{L}\p{N}№#]/gu, '');
}
