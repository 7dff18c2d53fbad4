// Pechat's font in a document that pdf-lib builds.
import { randomBytes } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { create } from 'fontkit/core';
import {
  PDFArray,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  PDFStream,
  type PDFDocument,
  type PDFFont,
  type PDFRef,
} from 'pdf-lib';
import { subsetName, typeface, unicodeMap, type Weight } from './typeface.ts';

/** One glyph for each character, so that text is as wide as it was measured and is extracted as it was written. */
const NO_SHAPING = {
  ccmp: false,
  liga: false,
  clig: false,
  calt: false,
  locl: false,
  frac: false,
  kern: false,
};

export class EmbeddedFont {
  readonly font: PDFFont;
  /** Each character's code in the subset, in hexadecimal. Shaping every line anew is ten times as slow. */
  readonly #codes = new Map<string, string>();

  private constructor(font: PDFFont) {
    this.font = font;
  }

  static async addTo(document: PDFDocument, weight: Weight): Promise<EmbeddedFont> {
    const { name, program } = typeface(weight);
    document.registerFontkit({ create });
    // pdf-lib gives a subset no tag of its own.
    const customName = subsetName(name, randomBytes(6));
    return new EmbeddedFont(
      await document.embedFont(program, { subset: true, customName, features: { ...NO_SHAPING } }),
    );
  }

  /** Of showable text. */
  encode(text: string): PDFHexString {
    let codes = '';
    for (const character of text) {
      let code = this.#codes.get(character);
      if (code === undefined) this.#codes.set(character, (code = this.font.encodeText(character).asString()));
      codes += code;
    }
    return PDFHexString.of(codes);
  }

  /** Writes the subset of all that was encoded, and mends two points where pdf-lib departs from ISO 32000. */
  async finish(): Promise<void> {
    await this.font.embed();
    const { context } = this.font.doc;
    const entries = context.lookup(this.font.ref, PDFDict);

    // §9.10.3: pdf-lib puts the whole map into one block, however long.
    const pairs = [...this.#codes].map(([character, code]): [number, number] => [
      parseInt(code, 16),
      character.charCodeAt(0),
    ]);
    context.assign(entries.get(PDFName.of('ToUnicode')) as PDFRef, context.flateStream(unicodeMap(pairs)));

    // §9.9.1: a TrueType program states its length.
    const program = entries
      .lookup(PDFName.of('DescendantFonts'), PDFArray)
      .lookup(0, PDFDict)
      .lookup(PDFName.of('FontDescriptor'), PDFDict)
      .lookup(PDFName.of('FontFile2'), PDFStream);
    program.dict.set(PDFName.of('Length1'), PDFNumber.of(inflateSync(program.getContents()).length));
  }
}
