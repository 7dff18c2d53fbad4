// Pechat's own font, embedded as a subset in which each character's code is its Unicode value.
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { create, registerFormat, type Font } from 'fontkit/core';
import { TTFFont } from 'fontkit/formats/TTFFont';
import { installedPath } from '../../io/installation.ts';
import { normalised } from '../../io/text.ts';
import { dictionary, type Reference, type Value } from '../syntax/objects.ts';
import { textString } from '../syntax/text.ts';
import type { Writer } from '../writing/writer.ts';

export type Weight = 'Regular' | 'Bold';

/** The streams of a subset, packed. */
interface Subset {
  key: string;
  program: Buffer;
  programSize: number;
  glyphMap: Buffer;
  unicodeMap: Buffer;
}

const SYMBOLIC = 4;
const REPLACEMENT = '\ufffd';

// The library's main entry also loads the tables for shaping scripts that this font does not have.
registerFormat(TTFFont);

const typefaces = new Map<Weight, Typeface>();

export function typeface(weight: Weight): Typeface {
  const loaded = typefaces.get(weight) ?? new Typeface(`NotoSans-${weight}`);
  typefaces.set(weight, loaded);
  return loaded;
}

export class Typeface {
  readonly name: string;
  /** The whole font file. */
  readonly program: Buffer;
  readonly #font: Font;
  readonly #widths = new Map<number, number>();
  /** The stamps of a batch all need the same one. */
  #lastSubset: Subset | undefined;

  constructor(name: string) {
    this.name = name;
    this.program = readFileSync(installedPath('resources', 'fonts', `${name}.ttf`));
    this.#font = create(this.program) as Font;
  }

  /** The text on one line, without invisible marks, and with a sign for each character that the font lacks. */
  showable(text: string): string {
    const has = (character: string): boolean =>
      character.length === 1 && this.#font.hasGlyphForCodePoint(character.charCodeAt(0));
    return normalised(text, 'NFC')
      .replace(/[^\S\u00a0]|\p{Cc}/gu, ' ')
      .replace(/\p{Cf}/gu, '')
      .replace(/[^ -~А-я]/gu, (character) => (has(character) ? character : REPLACEMENT));
  }

  /** Of showable text. */
  widthOf(text: string, size: number): number {
    let width = 0;
    for (let index = 0; index < text.length; index++) width += this.#advance(text.charCodeAt(index));
    return (width * size) / 1000;
  }

  /** With `listsCodes` the font names the codes that it has, as PDF/A-1 requires and later parts discourage. */
  embed(writer: Writer, characters: Set<string>, listsCodes: boolean): Reference {
    const codes = [...characters]
      .map((character) => character.charCodeAt(0))
      .sort((one, other) => one - other);
    const subset = this.#subset(codes);
    const font = this.#font;
    const name = subsetName(this.name, hash('sha256', subset.key, 'buffer'));
    const addPacked = (data: Buffer, size?: number): Reference =>
      writer.addPacked({ Filter: 'FlateDecode', Length1: size }, data);

    const descriptor = dictionary({
      Type: 'FontDescriptor',
      FontName: name,
      Flags: SYMBOLIC,
      FontBBox: [font.bbox.minX, font.bbox.minY, font.bbox.maxX, font.bbox.maxY].map((value) =>
        this.#scaled(value),
      ),
      ItalicAngle: 0,
      Ascent: this.#scaled(font.ascent),
      Descent: this.#scaled(font.descent),
      CapHeight: this.#scaled(font.capHeight),
      StemV: 80,
      FontFile2: addPacked(subset.program, subset.programSize),
      CIDSet: listsCodes ? writer.addStream({}, bitSet([0, ...codes])) : undefined,
    });
    const descendant = dictionary({
      Type: 'Font',
      Subtype: 'CIDFontType2',
      BaseFont: name,
      CIDSystemInfo: dictionary({
        Registry: textString('Adobe'),
        Ordering: textString('Identity'),
        Supplement: 0,
      }),
      FontDescriptor: writer.add(descriptor),
      W: codes.flatMap((code): Value[] => [code, [this.#advance(code)]]),
      CIDToGIDMap: addPacked(subset.glyphMap),
    });
    return writer.add(
      dictionary({
        Type: 'Font',
        Subtype: 'Type0',
        BaseFont: name,
        Encoding: 'Identity-H',
        DescendantFonts: [writer.add(descendant)],
        ToUnicode: addPacked(subset.unicodeMap),
      }),
    );
  }

  #scaled(units: number): number {
    return Math.round((units * 1000) / this.#font.unitsPerEm);
  }

  #advance(code: number): number {
    let width = this.#widths.get(code);
    if (width === undefined)
      this.#widths.set(code, (width = this.#scaled(this.#font.glyphForCodePoint(code).advanceWidth)));
    return width;
  }

  #subset(codes: number[]): Subset {
    const key = codes.join();
    if (this.#lastSubset?.key === key) return this.#lastSubset;
    const subset = this.#font.createSubset();
    const glyphMap = Buffer.alloc(2 * ((codes.at(-1) ?? 0) + 1));
    for (const code of codes)
      glyphMap.writeUInt16BE(subset.includeGlyph(this.#font.glyphForCodePoint(code)), 2 * code);
    const program = subset.encode();
    return (this.#lastSubset = {
      key,
      program: deflateSync(program),
      programSize: program.length,
      glyphMap: deflateSync(glyphMap),
      unicodeMap: deflateSync(unicodeMap(codes.map((code) => [code, code]))),
    });
  }
}

/** ISO 32000-2 §9.9.2: six capital letters, here taken from `seed`, tell one subset from another. */
export function subsetName(fontName: string, seed: Buffer): string {
  return `${String.fromCharCode(...seed.subarray(0, 6).map((byte) => 65 + (byte % 26)))}+${fontName}`;
}

function bitSet(members: number[]): Buffer {
  const bits = Buffer.alloc((Math.max(...members) >> 3) + 1);
  for (const member of members) bits[member >> 3] = bits.readUInt8(member >> 3) | (0x80 >> (member % 8));
  return bits;
}

/** ISO 32000-2 §9.10.3. A block holds at most 100 entries. */
export function unicodeMap(pairs: [code: number, character: number][]): string {
  const hex = (value: number): string => `<${value.toString(16).padStart(4, '0')}>`;
  const lines = [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <FFFF> endcodespacerange',
  ];
  for (let start = 0; start < pairs.length; start += 100) {
    const block = pairs.slice(start, start + 100).map((pair) => pair.map(hex).join(' '));
    lines.push(`${block.length} beginbfchar`, ...block, 'endbfchar');
  }
  return [...lines, 'endcmap CMapName currentdict /CMap defineresource pop end end'].join('\n');
}
