// Small files that ask for much work are given up, by name.
import { expect, test } from 'vitest';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { planSignature } from '../../../electron/engine/pdf/signing/plan.ts';
import { refusal } from '../../support/fixtures.ts';
import { buildPdf, catalog, LETTER } from '../../support/pdf.ts';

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
