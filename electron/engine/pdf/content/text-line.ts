// Where the words of a text object fall (ISO 32000-2 §9.4).
import {
  between,
  IDENTITY,
  multiply,
  toMatrix,
  transform,
  type Matrix,
  type Rectangle,
} from '../geometry.ts';
import type { State } from './state.ts';

export interface Word {
  text: string;
  box: Rectangle;
}

/** Spaces, and the underscores that make a line to sign on. */
const BLANKS = new Set([' ', '\u00a0', '_']);
/** How far letters reach above and below their line, as shares of the font size. */
const ASCENT = 0.75;
const DESCENT = 0.2;

export class TextLine {
  #start = IDENTITY;
  #advance = 0;

  /** Follows the operators that start a line. */
  follow(operator: string, numbers: number[], { leading }: State): void {
    const [x = 0, y = 0] = numbers;
    if (operator === 'BT' || operator === 'Tm') this.#startAt(toMatrix(numbers));
    else if (/^T[dD]$/.test(operator)) this.#startAt(multiply([1, 0, 0, 1, x, y], this.#start));
    else if (/^(T\*|['"])$/.test(operator)) this.#startAt(multiply([1, 0, 0, 1, 0, -leading], this.#start));
  }

  kern(thousandths: number, { fontSize, stretch }: State): void {
    this.#advance -= (thousandths / 1000) * fontSize * stretch;
  }

  show(codes: Buffer, state: State): Word[] {
    const { font, fontSize, characterSpacing, wordSpacing, stretch, rise } = state;
    if (!font) return [];
    const matrix = multiply(this.#start, state.matrix);
    const words: Word[] = [];
    let [wordStart, text] = [this.#advance, ''];
    const endWord = (): void => {
      if (text === '') return;
      const box = between(wordStart, rise - DESCENT * fontSize, this.#advance, rise + ASCENT * fontSize);
      words.push({ text, box: transform(box, matrix) });
      text = '';
    };

    for (let index = 0; index + font.codeSize <= codes.length; index += font.codeSize) {
      const code = codes.readUIntBE(index, font.codeSize);
      const spacing = characterSpacing + (code === 0x20 && font.codeSize === 1 ? wordSpacing : 0);
      const letter = font.textOf(code);
      if (BLANKS.has(letter)) endWord();
      else text += letter;
      this.#advance += (font.widthOf(code) * fontSize + spacing) * stretch;
      if (text === '') wordStart = this.#advance;
    }
    endWord();
    return words;
  }

  #startAt(matrix: Matrix): void {
    this.#start = matrix;
    this.#advance = 0;
  }
}
