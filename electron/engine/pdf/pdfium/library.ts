// PDFium's C interface, as far as Pechat uses it. Only the drawing thread loads this.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';
import { installedPath } from '../../io/installation.ts';
import { area, between, intersect, transform, type Matrix, type Rectangle } from '../geometry.ts';
import { MAX_DRAWING_MEMORY, MAX_DRAWN_PIXELS } from '../limits.ts';
import type { Raster, Viewport } from './raster.ts';
import type { ExcerptFile } from './excerpt.ts';

/** One character that a page draws. */
export interface Glyph {
  /** What its font says that it is. */
  text: string;
  /** Whether the font says so at all. */
  isNamed: boolean;
  /** Whether it is drawn in another font than a viewer would use. */
  isSubstituted: boolean;
  /** In the page's space. */
  box: Rectangle;
  /** Of its baseline, anticlockwise, in quarters of a turn. */
  turns: number;
}

/** One of PDF's standard fonts by its name, or `Regular` or `Bold` for Noto Sans. */
export type FontName = string;

const TRUETYPE = 2;
const IMAGE_OBJECT = 3;
const FORM_OBJECT = 5;
const INVISIBLE_TEXT = 3;
/** Only a bitmap with alpha lets a highlight blend with what another page drew on it. */
const BGRA = 4;
const MAX_GLYPHS = 100_000;
const WIDEST_LETTER = between(0, -0.25, 1, 0.95);
/** PDFium's own fonts have Latin letters and the usual signs. */
const BEYOND_LATIN = /[^\p{sc=Latin}\p{sc=Common}]/u;

interface Instance {
  exports: { memory: { buffer: ArrayBuffer } };
}

/** Node's typings leave it out. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => Instance;
};

let pdfium: WrappedPdfiumModule;
let memory: Instance['exports']['memory'];
/** Room for the few numbers that a call gives back. */
let results: number;

export async function loadPdfium(): Promise<void> {
  const path = createRequire(installedPath('package.json')).resolve('@embedpdf/pdfium/pdfium.wasm');
  function instantiateWasm(
    imports: { env: { emscripten_resize_heap: (size: number) => boolean } },
    ready: (made: Instance) => void,
  ): object {
    const system = imports.env;
    const resize = system.emscripten_resize_heap;
    // Refused memory would only make PDFium leave a picture out, and the page would seem blank.
    system.emscripten_resize_heap = (size) => {
      if (size >>> 0 > MAX_DRAWING_MEMORY || !resize(size)) throw new Error('PDFium needs too much memory');
      return true;
    };
    const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports);
    memory = instance.exports.memory;
    ready(instance);
    return instance.exports;
  }
  const quiet = (): void => {};
  pdfium = await init({ instantiateWasm, print: quiet, printErr: quiet } as Parameters<typeof init>[0]);
  pdfium.PDFiumExt_Init();
  results = allocate(64);
}

/** In bytes. WebAssembly never gives memory back. */
export function memoryInUse(): number {
  return memory.buffer.byteLength;
}

function checked(handle: number, what: string): number {
  if (handle === 0) throw new Error(`PDFium cannot ${what}`);
  return handle;
}

function allocate(size: number): number {
  return checked(pdfium.pdfium.wasmExports.malloc(size), 'get memory');
}

/** Runs `use` with the address of a copy of the bytes. */
function lend<Result>(bytes: Uint8Array, use: (address: number) => Result): Result {
  const address = allocate(bytes.length);
  new Uint8Array(memory.buffer).set(bytes, address);
  const result = use(address);
  pdfium.pdfium.wasmExports.free(address);
  return result;
}

export class PdfiumDocument implements Disposable {
  readonly #address: number;
  readonly #handle: number;
  readonly #needsSystemFonts: boolean;
  readonly #pages = new Map<number, number>();
  readonly #glyphs = new Map<number, Glyph[]>();
  readonly #fonts = new Map<FontName, number>();

  /** Without a file, it has one blank page of an inch. */
  constructor(file?: ExcerptFile) {
    this.#needsSystemFonts = file?.needsSystemFonts ?? false;
    this.#address = allocate(file?.bytes.length ?? 1);
    if (file) new Uint8Array(memory.buffer).set(file.bytes, this.#address);
    const handle = file
      ? pdfium.FPDF_LoadMemDocument(this.#address, file.bytes.length, '')
      : pdfium.FPDF_CreateNewDocument();
    this.#handle = checked(handle, 'open the pages');
    if (!file) this.#pages.set(0, pdfium.FPDFPage_New(handle, 0, 72, 72));
  }

  get pageCount(): number {
    return pdfium.FPDF_GetPageCount(this.#handle);
  }

  /** Draws pages over each other, on a colour or on what was drawn before. */
  draw(pages: number[], viewport: Omit<Viewport, 'matrix'>, ground: number | Raster): Raster {
    const { left, top, width, height, pageWidth, pageHeight } = viewport;
    if (width * height > MAX_DRAWN_PIXELS) throw new Error('too many pixels');
    const address = allocate(4 * width * height);
    const view = (): Uint32Array => new Uint32Array(memory.buffer, address, width * height);
    if (typeof ground === 'number') view().fill(ground);
    else view().set(ground.pixels);
    const bitmap = checked(pdfium.FPDFBitmap_CreateEx(width, height, BGRA, address, 4 * width), 'draw');
    for (const index of pages) {
      if (this.#needsSystemFonts) this.glyphs(index);
      pdfium.FPDF_RenderPageBitmap(bitmap, this.#page(index), -left, -top, pageWidth, pageHeight, 0, 0);
    }
    const pixels = view().slice();
    pdfium.FPDFBitmap_Destroy(bitmap);
    pdfium.pdfium.wasmExports.free(address);
    return { width, height, pixels };
  }

  /** Throws if a picture that reaches into `box` cannot be unpacked. PDFium leaves such a one out without a word. */
  checkPictures(index: number, box: Rectangle): void {
    const page = this.#page(index);
    function check(object: number): void {
      const type = pdfium.FPDFPageObj_GetType(object);
      for (let at = 0; type === FORM_OBJECT && at < pdfium.FPDFFormObj_CountObjects(object); at++)
        check(pdfium.FPDFFormObj_GetObject(object, at));
      if (type !== IMAGE_OBJECT) return;
      pdfium.FPDFImageObj_GetImageMetadata(object, page, results);
      const [, , , , bitsPerPixel = 0] = new Uint32Array(memory.buffer, results, 5);
      checked(bitsPerPixel, 'unpack a picture');
    }
    for (let at = 0, count = pdfium.FPDFPage_CountObjects(page); at < count; at++) {
      const object = pdfium.FPDFPage_GetObject(page, at);
      if (![IMAGE_OBJECT, FORM_OBJECT].includes(pdfium.FPDFPageObj_GetType(object))) continue;
      pdfium.FPDFPageObj_GetBounds(object, results, results + 4, results + 8, results + 12);
      const [left = 0, bottom = 0, right = 0, top = 0] = new Float32Array(memory.buffer, results, 4);
      if (area(intersect(between(left, bottom, right, top), box)) > 0) check(object);
    }
  }

  /** All of a page's text, in reading order. The page is closed afterwards. */
  text(index: number): string {
    const page = this.#page(index);
    const text = checked(pdfium.FPDFText_LoadPage(page), 'read text');
    const count = Math.max(0, pdfium.FPDFText_CountChars(text));
    const read = lend(new Uint8Array(4 * count + 2), (address) => {
      const length = Math.max(0, pdfium.FPDFText_GetText(text, 0, count, address) - 1);
      return Buffer.from(memory.buffer, address, 2 * length).toString('utf16le');
    });
    pdfium.FPDFText_ClosePage(text);
    pdfium.FPDF_ClosePage(page);
    this.#pages.delete(index);
    return read;
  }

  /** In reading order, with the spaces between words. */
  glyphs(index: number): Glyph[] {
    const known = this.#glyphs.get(index);
    if (known) return known;
    const text = checked(pdfium.FPDFText_LoadPage(this.#page(index)), 'read text');
    const count = pdfium.FPDFText_CountChars(text);
    if (count > MAX_GLYPHS) throw new Error('too many letters');
    const glyphs = Array.from({ length: count }, (_, at) => this.#readGlyph(index, text, at));
    pdfium.FPDFText_ClosePage(text);
    this.#glyphs.set(index, glyphs);
    return glyphs;
  }

  /** Adds text to a page. `matrix` places a font of size 1. */
  write(index: number, text: string, font: FontName, matrix: Matrix, colour = [0, 0, 0]): void {
    const object = checked(pdfium.FPDFPageObj_CreateTextObj(this.#handle, this.#font(font), 1), 'write');
    lend(Buffer.from(`${text}\0`, 'utf16le'), (address) => pdfium.FPDFText_SetText(object, address));
    const [red = 0, green = 0, blue = 0] = colour;
    pdfium.FPDFPageObj_SetFillColor(object, red, green, blue, 255);
    pdfium.FPDFPageObj_Transform(object, ...matrix);
    pdfium.FPDFPage_InsertObject(this.#page(index), object);
  }

  [Symbol.dispose](): void {
    for (const page of this.#pages.values()) pdfium.FPDF_ClosePage(page);
    for (const font of this.#fonts.values()) pdfium.FPDFFont_Close(font);
    pdfium.FPDF_CloseDocument(this.#handle);
    pdfium.pdfium.wasmExports.free(this.#address);
  }

  #page(index: number): number {
    const page = this.#pages.get(index) ?? checked(pdfium.FPDF_LoadPage(this.#handle, index), 'read a page');
    this.#pages.set(index, page);
    return page;
  }

  #font(name: FontName): number {
    const loadNoto = (bytes: Buffer): number =>
      lend(bytes, (address) => pdfium.FPDFText_LoadFont(this.#handle, address, bytes.length, TRUETYPE, true));
    const font =
      this.#fonts.get(name) ??
      (name === 'Regular' || name === 'Bold'
        ? loadNoto(readFileSync(installedPath('resources', 'fonts', `NotoSans-${name}.ttf`)))
        : pdfium.FPDFText_LoadStandardFont(this.#handle, name));
    this.#fonts.set(name, checked(font, 'load a font'));
    return font;
  }

  /** A letter that a viewer would take from the system's fonts is written in Noto Sans, or the page would lack it. */
  #readGlyph(index: number, textPage: number, at: number): Glyph {
    const code = pdfium.FPDFText_GetUnicode(textPage, at);
    const text = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
    const isNamed = pdfium.FPDFText_HasUnicodeMapError(textPage, at) !== 1;
    pdfium.FPDFText_GetCharBox(textPage, at, results, results + 8, results + 16, results + 24);
    const [left = 0, right = 0, bottom = 0, top = 0] = new Float64Array(memory.buffer, results, 4);
    pdfium.FPDFText_GetMatrix(textPage, at, results);
    const [a = 1, b = 0, c = 0, d = 1] = new Float32Array(memory.buffer, results, 4);
    const turns = (Math.round((2 * Math.atan2(b, a)) / Math.PI) + 4) % 4;
    const glyph = { text, isNamed, turns, isSubstituted: false, box: between(left, bottom, right, top) };

    const object = BEYOND_LATIN.test(text) ? pdfium.FPDFText_GetTextObject(textPage, at) : 0;
    if (object === 0 || pdfium.FPDFFont_GetIsEmbedded(pdfium.FPDFTextObj_GetFont(object)) !== 0) return glyph;
    if (pdfium.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE_TEXT) return glyph;
    const size = pdfium.FPDFText_GetFontSize(textPage, at);
    pdfium.FPDFText_GetCharOrigin(textPage, at, results, results + 8);
    const [x = 0, y = 0] = new Float64Array(memory.buffer, results, 2);
    pdfium.FPDFText_GetFillColor(textPage, at, results, results + 4, results + 8, results + 12);
    const colour = [...new Uint32Array(memory.buffer, results, 3)];
    const matrix: Matrix = [a * size, b * size, c * size, d * size, x, y];
    this.write(index, text, 'Regular', matrix, colour);
    return { ...glyph, isSubstituted: true, box: transform(WIDEST_LETTER, matrix) };
  }
}
