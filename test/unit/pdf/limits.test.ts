// Small files that ask for much work are given up, by name.
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { marksOfPage } from '../../../electron/engine/pdf/content/marks.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { pageAt } from '../../../electron/engine/pdf/pages.ts';
import { planSignature } from '../../../electron/engine/pdf/signing/plan.ts';
import { refusal } from '../../support/fixtures.ts';
import { buildPdf, catalog, LETTER, stream } from '../../support/pdf.ts';

const packed = (text: string) => stream(deflateSync(text).toString('latin1'), '/Filter /FlateDecode');

test.each<[string, () => Buffer]>([
  [
    'fields that share one long list of kids',
    () =>
      buildPdf({
        ...LETTER,
        1: catalog(`/AcroForm << /Fields [${'<< /Kids 6 0 R >>'.repeat(2000)}] >>`),
        6: `[${'0 '.repeat(50_000)}]`,
      }),
  ],
  ['trailers that never end', () => Buffer.from(`%PDF-1.7\n${'trailer <a'.repeat(200_000)}`)],
])('a file of %s is refused', (_, make) => {
  expect(() => planSignature(openPdf(bufferSource(make())), {})).toThrow(refusal('pdf-too-intricate'));
});

test.each([
  ['words in one string', `BT /F1 1 Tf (${'a '.repeat(3_000_000)}) Tj ET`],
  ['items in one operand', `[${'[]'.repeat(1_000_000)}] TJ`],
])('a page with millions of %s is not followed', (_, content) => {
  const { latest } = openPdf(bufferSource(buildPdf({ ...LETTER, 4: packed(content) })));
  expect(() => marksOfPage(latest, pageAt(latest, 1))).toThrow(refusal('pdf-damaged'));
});
