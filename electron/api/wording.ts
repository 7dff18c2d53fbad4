// Text that comes from outside the catalogues, made fit to show.
import type { Language } from './catalogue.ts';

/** Whatever starts a line, or changes the direction of the text around it. */
const STEERING_CHARACTERS = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Keeps a name from reversing itself to pass as another, or from posing as the next line. */
export function visibleName(name: string): string {
  return name.replace(STEERING_CHARACTERS, '\ufffd');
}

const MAX_LISTED = 10;

/** Some of many names, for a sentence. */
export function listed(names: string[]): string {
  return [...names.slice(0, MAX_LISTED), ...(names.length > MAX_LISTED ? ['…'] : [])].join(', ');
}

/** For text that may have several lines, with a name somewhere in it. */
export function withoutDirections(text: string): string {
  return text.replace(/\p{Bidi_Control}/gu, '\ufffd');
}

/** The engine names algorithms in English, and a Russian standard has a Russian name. */
export function algorithmTitle(title: string, language: Language): string {
  if (language !== 'ru') return title;
  return title.replaceAll('GOST R', 'ГОСТ Р').replaceAll('GOST', 'ГОСТ').replaceAll('Streebog', 'Стрибог');
}
