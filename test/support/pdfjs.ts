// What pdf.js makes of a page. Firefox and Pechat's own window show PDFs with it.
import { fileURLToPath } from 'node:url';
import type { Picture } from './pdf.ts';

interface CanvasFactory {
  create(width: number, height: number): { canvas: HTMLCanvasElement; context: CanvasRenderingContext2D };
}

const FONTS = fileURLToPath(new URL('../../node_modules/pdfjs-dist/standard_fonts/', import.meta.url));

/** The first page, at one pixel to the point. With `forms`, it leaves out the fields that Firefox draws in HTML. */
export async function renderWithPdfjs(pdf: Buffer, { forms = false } = {}): Promise<Picture> {
  const { getDocument, AnnotationMode } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const document = await getDocument({ data: new Uint8Array(pdf), verbosity: 0, standardFontDataUrl: FONTS })
    .promise;
  const page = await document.getPage(1);
  const viewport = page.getViewport({ scale: 1 });
  const { width, height } = viewport;
  const { canvas, context } = (document.canvasFactory as CanvasFactory).create(width, height);
  const annotationMode = forms ? AnnotationMode.ENABLE_FORMS : AnnotationMode.ENABLE;
  await page.render({ canvas, viewport, annotationMode }).promise;
  const { data } = context.getImageData(0, 0, width, height);
  await document.destroy();

  const pixels = Buffer.alloc(width * height * 3);
  for (let index = 0; index < pixels.length; index++) pixels[index] = data[index + Math.floor(index / 3)]!;
  return { width, height, pixels };
}
