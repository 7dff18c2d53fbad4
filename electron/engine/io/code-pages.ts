// Text that may be in a code page from before Unicode.
import { isUtf8 } from 'node:buffer';
import { decodeText, detectTextForm } from './text.ts';

const SAMPLE_SIZE = 256 * 1024;
/** The first wins a tie. */
const CODE_PAGES = ['windows-1251', 'ibm866', 'koi8-r', 'x-mac-cyrillic', 'windows-1252'];
/** A word all in one alphabet, with a capital at most at its start, or all in capitals. */
const LIKELY_WORD = /^([А-ЯЁ]?[а-яё]+|[А-ЯЁ]+|(?=.*[A-Za-z])\p{Script=Latin}+)$/u;
const COMMON_LETTER = /[оеаинтср]/g;

/** XML 1.0 §4.3.3, and HTML's `meta` element. Both stand near the start. */
const DECLARATION = /(?:^\s*<\?xml\s[^>]{0,100}encoding|<meta\s[^>]{0,100}charset)\s*=[\s"']*([\w.:-]+)/i;
export const DECLARATION_SIZE = 1024;

export interface DecodedText {
  text: string;
  encoding: string;
  /** The code page was guessed, and is unusual or makes few words of the text. */
  isDoubtful: boolean;
}

/**
 * Unicode is told by its form. A code page is `named`, or declared in the text, or else is the one under which
 * the words look most like words.
 */
export function decodeAnyText(bytes: Buffer, named = declaredCodePage(bytes)): DecodedText {
  const { encoding, markSize } = detectTextForm(bytes);
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  if (encoding !== 'utf-8' || markSize > 0 || isUtf8(bytes) || (!named && isMostlyUtf8(sample)))
    return { text: decodeText(bytes), encoding, isDoubtful: false };

  const scores = CODE_PAGES.map((page) => likeness(new TextDecoder(page).decode(sample)));
  const best = Math.max(...scores);
  const decoder = new TextDecoder(named ?? CODE_PAGES[scores.indexOf(best)]);
  const isConvincing = best === scores[0] && best >= sample.filter((byte) => byte >= 0x80).length * 0.8;
  return { text: decoder.decode(bytes), encoding: decoder.encoding, isDoubtful: !named && !isConvincing };
}

/** A declaration of Unicode, or of an unknown encoding, is no help with bytes that are not Unicode. */
export function declaredCodePage(bytes: Buffer): string | undefined {
  const label = DECLARATION.exec(bytes.toString('latin1', 0, DECLARATION_SIZE))?.[1];
  try {
    return label && !/ascii|utf|unicode/i.test(label) ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

/** A stray byte should spoil one character, not all of them. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString().match(/[\u0080-\uffff]/g) ?? [];
  return beyondAscii.filter((character) => character === '\ufffd').length * 4 < beyondAscii.length;
}

function likeness(text: string): number {
  const words = (text.match(/[A-Za-z\u00c0-\u2000\u2200-\uffff]+/g) ?? []).filter((word) =>
    /[^A-Za-z]/.test(word),
  );
  return words
    .filter((word) => LIKELY_WORD.test(word))
    .reduce((sum, word) => sum + word.length + (word.match(COMMON_LETTER)?.length ?? 0), 0);
}
