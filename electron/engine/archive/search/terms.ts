// Turns text into the terms of the search index, and what the user types into a query over them.
// A term is only ever letters, digits and a joiner, so nothing typed can be read as query syntax.
import { stemmer as stemEnglish } from '@orama/stemmers/english';
import { stemmer as stemRussian } from '@orama/stemmers/russian';
import { normalised } from '../../io/text.ts';

const MAX_QUERY_WORDS = 32;
const MAX_WORD_LENGTH = 64;

/** Words, with any punctuation between them. */
const RUN = /[\p{L}\p{N}]+(?:[-./\\_:][\p{L}\p{N}]+)*/gu;
const WORD = /[\p{L}\p{N}]+/gu;
/** SQLite's ASCII tokeniser takes it for a letter. */
const JOINER = '·';

/** Each word as written and as its stems; and neighbours in a number such as 15/2026 as a pair. */
export function termsOf(text: string): Set<string> {
  const terms = new Set<string>();
  for (const run of new Set(normalise(text).match(RUN))) {
    const words = wordsOf(run);
    for (const term of [...words.flatMap(formsOf), ...pairsOf(words)]) terms.add(term);
  }
  return terms;
}

/** Every word must be there, in some form. The last may be unfinished. Gives `undefined` for no words. */
export function matchExpression(typed: string): string | undefined {
  const text = normalise(typed);
  const runs = text.match(RUN) ?? [];
  const isUnfinished = /[\p{L}\p{N}]$/u.test(text);
  const conditions = runs.flatMap((run, runIndex) => {
    const words = wordsOf(run);
    const pairs = pairsOf(words);
    const needed = pairs.length > 0 ? pairs.map((pair) => [pair]) : words.map(formsOf);
    return needed.map(([written = '', ...stems], index) => {
      const isLast = isUnfinished && runIndex === runs.length - 1 && index === needed.length - 1;
      return `(${[`"${written}"${isLast ? '*' : ''}`, ...stems.map((stem) => `"${stem}"`)].join(' OR ')})`;
    });
  });
  return conditions.length > 0 ? [...new Set(conditions)].slice(0, MAX_QUERY_WORDS).join(' AND ') : undefined;
}

/** Accents and stress marks go, and with them the dots of ё. The breve of й stays. */
function normalise(text: string): string {
  return normalised(text.replaceAll('№', ' '), 'NFKD')
    .toLowerCase()
    .replaceAll('и\u0306', 'й')
    .replace(/[\p{M}\u00ad\u200b-\u200d]/gu, '')
    .replace(/[\u2010-\u2013]/g, '-');
}

function wordsOf(run: string): string[] {
  return (run.match(WORD) ?? []).map((word) => word.slice(0, MAX_WORD_LENGTH).toWellFormed());
}

function pairsOf(words: string[]): string[] {
  if (!words.some((word) => /\d/.test(word))) return [];
  return words.slice(1).map((word, index) => `${words[index]}${JOINER}${word}`);
}

function formsOf(word: string): string[] {
  if (/^[a-z]{3,}$/.test(word)) return [...new Set([word, stemEnglish(word)])];
  if (!/^[а-я]{3,}$/.test(word)) return [word];
  const stem = stemRussian(word);
  // Snowball takes the end of «Иванов» and «материал» for an ending, but not in «Иванова» and «материалов».
  const shorter = /[влнтм]$/.test(stem) ? stemRussian(stem) : stem;
  // Nor does it know the vowel that comes and goes: «поставок», «поставка».
  const unvowelled = stem.replace(/(?<=.[^аеиоуыэюя])[ое](?=[кц]$)/, '');
  return [...new Set([word, ...[stem, shorter, unvowelled].filter((form) => form.length >= 3)])];
}
