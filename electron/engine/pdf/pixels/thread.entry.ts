// The drawing thread. Any error ends it, since PDFium's memory can no longer be trusted then.
import { parentPort } from 'node:worker_threads';
import { compareViews } from './comparison.ts';
import { readField } from './field.ts';
import { judgeOverlays } from './interference.ts';
import { findTakenSpace } from './marks.ts';
import type { ExcerptFile } from '../pdfium/excerpt.ts';
import { loadPdfium, memoryInUse, PdfiumDocument } from '../pdfium/library.ts';

const TASKS = { compareViews, findTakenSpace, judgeOverlays, readField, readText };
/** In bytes. */
const MAX_KEPT_MEMORY = 128 * 1024 * 1024;

export type Tasks = typeof TASKS;

interface Request {
  task: keyof Tasks;
  file: ExcerptFile;
  input: never;
}

export interface Answer {
  result: unknown;
  /** The thread holds so much memory that it should be replaced. */
  isBloated: boolean;
}

function readText(document: PdfiumDocument, { maxLength }: { maxLength: number }): string {
  let text = '';
  for (let index = 0; index < document.pageCount && text.length < maxLength; index++)
    text += `${document.text(index)}\n`;
  return text;
}

function answer({ task, file, input }: Request): void {
  using document = new PdfiumDocument(file);
  const result = TASKS[task](document, input);
  parentPort?.postMessage({ result, isBloated: memoryInUse() > MAX_KEPT_MEMORY } satisfies Answer);
}

void loadPdfium().then(() => parentPort?.on('message', answer));
