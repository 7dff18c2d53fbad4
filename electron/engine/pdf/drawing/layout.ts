// Lays out headings, paragraphs, tables and pictures on A4 pages: reports, inventories and acts.
import { setImmediate } from 'node:timers/promises';
import type { PDFRef } from 'pdf-lib';
import type { PageSize } from '../../../api/commands/sign.ts';
import type { Colour, TextStyle } from './canvas.ts';
import { NewDocument } from './new-document.ts';
import { typeface } from './typeface.ts';
import { wrap } from './wrap.ts';

export type Tone = 'plain' | 'muted' | 'good' | 'warning' | 'bad';

/** A line break in the text starts a new line. */
export type Text = string | { text: string; bold?: boolean; tone?: Tone };

export type Block =
  | { kind: 'heading'; text: Text; level?: 1 | 2 | 3 }
  | { kind: 'paragraph'; text: Text }
  /** `widths` are the columns' shares. The header is repeated on each page. */
  | { kind: 'table'; widths: number[]; header?: string[]; rows: Text[][] }
  /** Labels with their values, and no rules. */
  | { kind: 'facts'; rows: [string, Text][] }
  /** Shrunk to fit a page if need be, and kept on one page with its caption. */
  | { kind: 'picture'; png: Uint8Array; caption: Text }
  | { kind: 'space'; height: number };

export interface Layout {
  /** For the file's properties. It is not printed. */
  title: string;
  language: string;
  createdAt: Date;
  landscape?: boolean;
  /** Printed on each page, beside its number. */
  footer?: string;
  blocks: Iterable<Block>;
}

const A4: PageSize = { width: 595.28, height: 841.89 };
const MARGIN = 48;
const TEXT_SIZE = 9.5;
const HEADING_SIZES = { 1: 17, 2: 12.5, 3: 10.5 };
const LEADING = 1.35;
const CELL_PADDING = 3;
/** A picture is drawn at no less than 96 pixels to the inch. */
const POINTS_PER_PIXEL = 0.75;
const BLOCKS_PER_TURN = 200;
const RULE: Colour = [0.8, 0.82, 0.85];
const TONES: Record<Tone, Colour> = {
  plain: [0.1, 0.11, 0.13],
  muted: [0.38, 0.4, 0.44],
  good: [0.08, 0.45, 0.22],
  warning: [0.6, 0.38, 0],
  bad: [0.72, 0.11, 0.11],
};

/** While it lays out thousands of pages, other calls get their turns, and it can be cancelled. */
export async function layOutPdf(layout: Layout, signal?: AbortSignal): Promise<Buffer> {
  const document = await NewDocument.create(layout);
  const flow = new Flow(document, layout.landscape ? { width: A4.height, height: A4.width } : A4);
  let count = 0;
  for (const block of layout.blocks) {
    if (++count % BLOCKS_PER_TURN === 0) await setImmediate(undefined, { signal });
    await flow.add(block);
  }
  flow.finish(layout.footer ?? '');
  return document.save();
}

interface Cell {
  x: number;
  style: TextStyle;
  lines: string[];
}

function styled(text: Text, defaults: { bold?: boolean; tone?: Tone }): Exclude<Text, string> {
  return { ...defaults, ...(typeof text === 'string' ? { text } : text) };
}

class Flow {
  readonly #document: NewDocument;
  readonly #pageSize: PageSize;
  /** The content of each full page. */
  readonly #pages: PDFRef[] = [];
  readonly #width: number;
  readonly #top: number;
  #y: number;
  #onNewPage: (() => void) | undefined;

  constructor(document: NewDocument, pageSize: PageSize) {
    this.#document = document;
    this.#pageSize = pageSize;
    this.#width = pageSize.width - 2 * MARGIN;
    this.#y = this.#top = pageSize.height - MARGIN;
  }

  async add(block: Block): Promise<void> {
    if (block.kind === 'space') this.#y -= block.height;
    if (block.kind === 'paragraph') this.#row([block.text], [1]);
    if (block.kind === 'table') this.#table(block.widths, block.header, block.rows);
    if (block.kind === 'picture') await this.#picture(block.png, block.caption);
    if (block.kind === 'facts') {
      for (const [label, value] of block.rows)
        this.#row([{ text: label, tone: 'muted' }, value], [28, 72], { padding: 1 });
    }
    if (block.kind === 'heading') {
      const size = HEADING_SIZES[block.level ?? 1];
      if (this.#y < this.#top) this.#y -= size * 0.6;
      // A heading stays with the start of what follows it.
      this.#makeRoom(size * LEADING + 5 * TEXT_SIZE * LEADING);
      this.#row([styled(block.text, { bold: true })], [1], { size });
    }
    this.#y -= TEXT_SIZE / 2;
  }

  finish(footer: string): void {
    const pages = [...this.#pages, this.#document.takeContent()];
    const style: TextStyle = { weight: 'Regular', size: 8, colour: TONES.muted };
    const [footerLine = ''] = wrap(footer, style.weight, style.size, this.#width - 60);
    for (const [index, content] of pages.entries()) {
      const number = `${index + 1} / ${pages.length}`;
      const numberStart = MARGIN + this.#width - typeface(style.weight).widthOf(number, style.size);
      this.#document.text(footerLine, MARGIN, MARGIN / 2, style);
      this.#document.text(number, numberStart, MARGIN / 2, style);
      this.#document.addPage(this.#pageSize, [content, this.#document.takeContent()]);
    }
  }

  async #picture(png: Uint8Array, caption: Text): Promise<void> {
    const image = await this.#document.embedPng(png);
    const label = styled(caption, { tone: 'muted' });
    const lines = wrap(label.text, label.bold ? 'Bold' : 'Regular', TEXT_SIZE, this.#width);
    const pageRoom = this.#top - MARGIN;
    const labelHeight = Math.min(lines.length * TEXT_SIZE * LEADING + 2 * CELL_PADDING, pageRoom / 2);
    const scale = Math.min(
      POINTS_PER_PIXEL,
      this.#width / image.width,
      (pageRoom - labelHeight) / image.height,
    );
    const { width, height } = image.scale(scale);
    if (this.#y < this.#top) this.#makeRoom(height + labelHeight);
    this.#y -= height;
    this.#document.picture(image, { x: MARGIN, y: this.#y, width, height });
    this.#y -= CELL_PADDING;
    this.#row([label], [1]);
  }

  #table(widths: number[], header: string[] | undefined, rows: Text[][]): void {
    const options = { size: TEXT_SIZE - 1, padding: CELL_PADDING, ruled: true };
    const drawHeader = (): void =>
      header &&
      this.#row(
        header.map((text) => ({ text, bold: true })),
        widths,
        options,
      );
    this.#makeRoom(5 * TEXT_SIZE * LEADING);
    drawHeader();
    this.#onNewPage = drawHeader;
    for (const row of rows) this.#row(row, widths, options);
    this.#onNewPage = undefined;
  }

  #row(texts: Text[], shares: number[], { size = TEXT_SIZE, padding = 0, ruled = false } = {}): void {
    const unit = this.#width / shares.reduce((sum, share) => sum + share, 0);
    let x = MARGIN;
    const cells = shares.map((share, column): Cell => {
      const { text, bold, tone = 'plain' } = styled(texts[column] ?? '', {});
      const style: TextStyle = { weight: bold ? 'Bold' : 'Regular', size, colour: TONES[tone] };
      const gap = column < shares.length - 1 ? 2 * CELL_PADDING : 0;
      const cell = { x, style, lines: wrap(text, style.weight, size, share * unit - gap) };
      x += share * unit;
      return cell;
    });

    const count = Math.max(...cells.map(({ lines }) => lines.length));
    const height = count * size * LEADING + 2 * padding;
    // A short row moves to the next page whole, and a long one runs over.
    if (height < this.#top / 4) this.#makeRoom(height);
    this.#y -= padding;
    for (let index = 0; index < count; index++) {
      this.#makeRoom(size * LEADING);
      for (const { x, style, lines } of cells)
        this.#document.text(lines[index] ?? '', x, this.#y - size, style);
      this.#y -= size * LEADING;
    }
    this.#y -= padding;
    if (ruled) this.#document.fill({ x: MARGIN, y: this.#y, width: this.#width, height: 0.5 }, RULE);
  }

  #makeRoom(height: number): void {
    if (this.#y - height >= MARGIN) return;
    this.#pages.push(this.#document.takeContent());
    this.#y = this.#top;
    const redraw = this.#onNewPage;
    this.#onNewPage = undefined;
    redraw?.();
    this.#onNewPage = redraw;
  }
}
