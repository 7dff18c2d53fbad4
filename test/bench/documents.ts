// The PDFs that the suites work on.
import { randomBytes } from 'node:crypto';
import { buildPdf, page, say, stream, withPages } from '../support/pdf.ts';

const SCAN_PAGE_BYTES = 2_000_000;

export function proseOf(pages: number) {
  const lines = (index: number) =>
    Array.from({ length: 40 }, (_, line) =>
      say(`Page ${index + 1}, line ${line}: the parties agree as follows.`, 780 - 14 * line),
    );
  return buildPdf(withPages(pages, (index) => lines(index).join('\n')));
}

/** Each page is a picture of 2 MB. */
export function scanOf(pages: number) {
  const objects = withPages(pages, () => '595 0 0 842 0 0 cm /Scan Do');
  const picture = stream(
    randomBytes(SCAN_PAGE_BYTES).toString('latin1'),
    '/Subtype /Image /Width 1000 /Height 2000 /BitsPerComponent 8 /ColorSpace /DeviceGray',
  );
  for (let index = 0; index < pages; index++) {
    objects[1000 + index] = picture;
    objects[10 + 2 * index] = page(
      `/Resources << /XObject << /Scan ${1000 + index} 0 R >> >>`,
      11 + 2 * index,
    );
  }
  return buildPdf(objects);
}
