// A PDF's title and text, for searching.
import type { ByteSource } from '../io/source.ts';
import { openPdf } from './document.ts';
import { readPageTree } from './pages.ts';
import { Excerpt } from './pdfium/excerpt.ts';
import { askPdfium } from './pixels/thread.ts';
import type { Revision } from './revision.ts';

export interface PdfText {
  title?: string;
  author?: string;
  subject?: string;
  pages: number;
  /** Empty for a scan that was not recognised. */
  text: string;
}

export interface TextOptions {
  password?: string;
  /** In characters. Reading stops there. */
  maxLength?: number;
  signal?: AbortSignal;
}

const DEFAULT_MAX_LENGTH = 2_000_000;
/** How much PDFium is given at a time. */
const BATCH = { pages: 100, size: 16 * 1024 * 1024 };

export async function extractText(source: ByteSource, options: TextOptions = {}): Promise<PdfText> {
  const revision = openPdf(source, options).latest;
  const info = revision.dictionary(revision.trailer.get('Info'));
  const property = (key: string): string | undefined =>
    revision.text(info?.get(key))?.replaceAll('\0', '').trim() || undefined;
  const properties = { title: property('Title'), author: property('Author'), subject: property('Subject') };
  return {
    ...properties,
    pages: readPageTree(revision).pages.length,
    text: await readPages(revision, options),
  };
}

async function readPages(
  revision: Revision,
  { maxLength = DEFAULT_MAX_LENGTH, signal }: TextOptions,
): Promise<string> {
  const waiting = readPageTree(revision).pages.toReversed();
  let text = '';
  while (waiting.length > 0 && text.length < maxLength) {
    signal?.throwIfAborted();
    const excerpt = new Excerpt('text');
    for (let count = 0; count < BATCH.pages && excerpt.size < BATCH.size; count++) {
      const page = waiting.pop();
      if (page) excerpt.copyPage(revision, page);
    }
    text += await askPdfium('readText', excerpt.finish(), { maxLength: maxLength - text.length });
  }
  // PDFium marks a hyphen at the end of a line with a code of its own, and leaves the break out.
  return text
    .replaceAll('\r\n', '\n')
    .replaceAll('\u0002', '')
    .replaceAll('\ufffe', '')
    .slice(0, maxLength)
    .trim();
}
