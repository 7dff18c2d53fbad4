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

/** Each page is a grey picture of 2 MB: noisy paper, with rows of dark words on its upper two thirds. */
export function scanOf(pages: number) {
  const objects = withPages(pages, () => '595 0 0 842 0 0 cm /Scan Do');
  const pixels = randomBytes(SCAN_PAGE_BYTES).map((noise, at) => {
    const [x, y] = [at % 1000, Math.floor(at / 1000)];
    const isInk = x > 100 && x < 900 && y > 150 && y < 1400 && y % 36 < 18 && x % 9 < 5 && x % 70 < 60;
    return (isInk ? 40 : 230) + (noise >> 4);
  });
  const picture = stream(
    pixels.toString('latin1'),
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
