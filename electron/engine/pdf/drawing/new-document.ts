// A new PDF, built by pdf-lib page by page.
import { randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import {
  beginText,
  concatTransformationMatrix,
  drawObject,
  endText,
  fill,
  moveText,
  PDFContentStream,
  PDFDocument,
  PDFHexString,
  PDFName,
  PDFPageLeaf,
  popGraphicsState,
  pushGraphicsState,
  rectangle,
  setFillingRgbColor,
  setFontAndSize,
  showText,
  type PDFDict,
  type PDFImage,
  type PDFOperator,
  type PDFRef,
} from 'pdf-lib';
import type { Box, PageSize } from '../../../api/commands/sign.ts';
import type { Colour, TextStyle } from './canvas.ts';
import { EmbeddedFont } from './embedded-font.ts';
import type { Weight } from './typeface.ts';

export interface Properties {
  title: string;
  language: string;
  createdAt: Date;
}

/** How many objects are written before other calls get a turn. */
const OBJECTS_PER_TURN = 2000;

export class NewDocument {
  readonly #document: PDFDocument;
  readonly #fonts: Record<Weight, EmbeddedFont>;
  readonly #pictures: PDFDict;
  /** All pages share them. */
  readonly #resources: PDFRef;
  #operators: PDFOperator[] = [];
  /** What the operators so far have set, which need not be set again. */
  #state: Partial<TextStyle> = {};

  private constructor(document: PDFDocument, fonts: Record<Weight, EmbeddedFont>) {
    const { context } = document;
    this.#document = document;
    this.#fonts = fonts;
    this.#pictures = context.obj({});
    const Font = { Regular: fonts.Regular.font.ref, Bold: fonts.Bold.font.ref };
    this.#resources = context.register(context.obj({ Font, XObject: this.#pictures }));
  }

  static async create({ title, language, createdAt }: Properties): Promise<NewDocument> {
    const document = await PDFDocument.create({ updateMetadata: false });
    document.setTitle(title);
    document.setLanguage(language);
    document.setProducer('Pechat');
    document.setCreationDate(createdAt);
    const id = PDFHexString.of(randomBytes(16).toString('hex'));
    document.context.trailerInfo.ID = document.context.obj([id, id]);
    return new NewDocument(document, {
      Regular: await EmbeddedFont.addTo(document, 'Regular'),
      Bold: await EmbeddedFont.addTo(document, 'Bold'),
    });
  }

  /** Of showable text. `y` is the baseline. */
  text(text: string, x: number, y: number, { weight, size, colour }: TextStyle): void {
    if (text === '') return;
    this.#setColour(colour);
    if (weight !== this.#state.weight || size !== this.#state.size) {
      this.#operators.push(setFontAndSize(weight, size));
      this.#state = { colour, weight, size };
    }
    const shown = showText(this.#fonts[weight].encode(text));
    this.#operators.push(beginText(), moveText(rounded(x), rounded(y)), shown, endText());
  }

  fill({ x, y, width, height }: Box, colour: Colour): void {
    this.#setColour(colour);
    this.#operators.push(rectangle(rounded(x), rounded(y), rounded(width), rounded(height)), fill());
  }

  embedPng(png: Uint8Array): Promise<PDFImage> {
    return this.#document.embedPng(png);
  }

  picture({ ref }: PDFImage, { x, y, width, height }: Box): void {
    const name = PDFName.of(`Picture${ref.objectNumber}`);
    this.#pictures.set(name, ref);
    const placing = concatTransformationMatrix(rounded(width), 0, 0, rounded(height), rounded(x), rounded(y));
    this.#operators.push(pushGraphicsState(), placing, drawObject(name), popGraphicsState());
  }

  /** A stream of what was drawn since the last call. It is packed at once, so that thousands fit in memory. */
  takeContent(): PDFRef {
    const { context } = this.#document;
    const plain = PDFContentStream.of(context.obj({}), this.#operators).getContentsString();
    this.#operators = [];
    this.#state = {};
    return context.register(context.stream(deflateSync(plain), { Filter: 'FlateDecode' }));
  }

  /** pdf-lib's own `addPage` walks all the earlier pages each time. */
  addPage({ width, height }: PageSize, contents: PDFRef[]): void {
    const { context, catalog } = this.#document;
    const page = PDFPageLeaf.withContextAndParent(context, catalog.get(PDFName.of('Pages')) as PDFRef);
    page.set(PDFName.MediaBox, context.obj([0, 0, width, height]));
    page.set(PDFName.Resources, this.#resources);
    page.set(PDFName.Contents, context.obj(contents));
    catalog.Pages().pushLeafNode(context.register(page));
  }

  async save(): Promise<Buffer> {
    for (const font of Object.values(this.#fonts)) await font.finish();
    const bytes = await this.#document.save({
      useObjectStreams: false,
      addDefaultPage: false,
      objectsPerTick: OBJECTS_PER_TURN,
    });
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  #setColour(colour: Colour): void {
    if (colour !== this.#state.colour) this.#operators.push(setFillingRgbColor(...colour));
    this.#state.colour = colour;
  }
}

function rounded(points: number): number {
  return Math.round(points * 100) / 100;
}
