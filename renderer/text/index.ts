// The window's own text. Each function here follows a change of language when used in a template.
import { createTranslator } from '../../electron/api/catalogue.ts';
import type { ArgumentsOf, Notice, Templates } from '../../electron/api/catalogue.ts';
import { translate } from '../../electron/api/messages/index.ts';
import { algorithmTitle, withoutDirections } from '../../electron/api/wording.ts';
import * as en from './en/index.ts';
import { language } from './language.svelte.ts';
import * as ru from './ru/index.ts';

type Texts = Templates<typeof en, 'text'>;
export type TextCode = keyof Texts & string;
/** The codes of the texts that take no parameter. */
export type LabelCode = {
  [Code in TextCode]: Texts[Code] extends `${string}{${string}` ? never : Code;
}[TextCode];

const translateText = createTranslator({ en, ru });
const SIZE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];
const momentFormats = new Map<string, Intl.DateTimeFormat>();

export function t<Code extends TextCode>(code: Code, ...[params = {}]: ArgumentsOf<Texts[Code]>): string {
  return withoutDirections(translateText({ code, params }, language.current));
}

/** Puts one of the engine's errors, findings or phrases into words. */
export function say(notice: Notice): string {
  return withoutDirections(translate(notice, language.current));
}

/** A calendar date such as `2026-03-01` stays that day in every time zone. */
export function formatDate(moment: string): string {
  return formatMoment(moment.includes('T') ? moment : `${moment}T00:00`, undefined);
}

export function formatDateTime(moment: string): string {
  return formatMoment(moment, 'short');
}

/** The local date as `2026-03-01`, for a file's name. */
export function today(): string {
  return new Date().toLocaleDateString('sv');
}

/** In groups, for comparing by eye. */
export function formatFingerprint(hex: string): string {
  return hex.replace(/.{4}(?=.)/g, '$& ');
}

export function formatAlgorithm(title: string): string {
  return algorithmTitle(title, language.current);
}

export function formatNumber(value: number): string {
  return value.toLocaleString(language.current);
}

export function formatSize(bytes: number): string {
  const power = Math.min(SIZE_UNITS.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const unitDisplay = power === 0 ? 'long' : 'short';
  const format = {
    style: 'unit',
    unit: SIZE_UNITS[power],
    unitDisplay,
    maximumSignificantDigits: 3,
  } as const;
  return (bytes / 1000 ** power).toLocaleString(language.current, format);
}

function formatMoment(moment: string, timeStyle: 'short' | undefined): string {
  const date = new Date(moment);
  if (Number.isNaN(date.getTime())) return moment;
  const key = `${language.current} ${timeStyle}`;
  const [locale, dateStyle] =
    language.current === 'ru' ? (['ru', 'short'] as const) : [englishLocale(), 'medium' as const];
  const format = momentFormats.get(key) ?? new Intl.DateTimeFormat(locale, { dateStyle, timeStyle });
  momentFormats.set(key, format);
  return format.format(date);
}

function englishLocale(): string {
  return navigator.languages.find((locale) => /^en-[A-Z]{2}$/.test(locale)) ?? 'en-GB';
}
