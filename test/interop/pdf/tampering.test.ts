// A PDF that Pechat signed is changed by hand, as a forger would change it.
import { describe, expect, test } from 'vitest';
import { scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  buildPdf,
  catalog,
  FONT,
  FORM,
  LETTER,
  objectText,
  page,
  revise,
  say,
  stream,
  textField,
  withPages,
  type Objects,
} from '../../support/pdf.ts';
import { changesDesk } from '../../support/pdf-changes.ts';

const { desk, signed, validated, expectChange } = await changesDesk(scratchForFile());

const FORGED = stream(say('Pay 900 to the bearer'));
const OVER_THE_SUM = '/Rect [94 696 118 712]';

describe('changes to what the pages show are invalid', () => {
  test.each<[string, (pdf: Buffer) => Objects, string]>([
    ['a redefined content stream', () => ({ 4: FORGED }), 'page-content'],
    ['a redefined font', () => ({ 5: FONT.replace('Helvetica', 'Symbol') }), 'page-content'],
    ['a freed content stream', () => ({ 4: null }), 'page-content'],
    [
      'a second content stream',
      (pdf) => ({ 3: objectText(pdf, 3).replace('4 0 R', '[4 0 R 90 0 R]'), 90: FORGED }),
      'page-content',
    ],
    [
      'a cropped page',
      (pdf) => ({ 3: objectText(pdf, 3).replace('/MediaBox', '/CropBox [0 0 595 600] /MediaBox') }),
      'page-content',
    ],
    [
      'a rotation that the page inherits',
      () => ({ 2: '<< /Type /Pages /Kids [3 0 R] /Count 1 /Rotate 90 >>' }),
      'page-content',
    ],
    [
      'a key given twice',
      (pdf) => ({ 3: objectText(pdf, 3).replace('/Contents', '/Contents 90 0 R /Contents'), 90: FORGED }),
      'page-content',
    ],
    [
      'a reference with another generation',
      (pdf) => ({ 3: objectText(pdf, 3).replace('4 0 R', '4 1 R') }),
      'page-content',
    ],
    [
      'a replaced page',
      () => ({ 2: '<< /Type /Pages /Kids [90 0 R] /Count 1 >>', 90: page('', 91), 91: FORGED }),
      'page-replaced',
    ],
    [
      'an added page',
      () => ({ 2: '<< /Type /Pages /Kids [90 0 R 3 0 R] /Count 2 >>', 90: page() }),
      'page-added',
    ],
  ])('%s', async (_, change, code) => {
    const pdf = await signed(LETTER);
    await expectChange(revise(pdf, change(pdf)), 'invalid', `pdf-change-${code}`, { page: 1 });
  });

  test.each([
    ['[12 0 R 10 0 R 14 0 R] /Count 3', 'page-order'],
    ['[10 0 R 14 0 R] /Count 2', 'page-removed'],
    ['[10 0 R 12 0 R 14 0 R] /Count 2', 'page-tree'],
  ])('a page tree with the kids %s', async (kids, code) => {
    const pdf = revise(await signed(withPages(3)), { 2: `<< /Type /Pages /Kids ${kids} >>` });
    await expectChange(pdf, 'invalid', `pdf-change-${code}`);
  });

  test('the finding names the page that changed, and no other', async () => {
    const { notices } = await validated(revise(await signed(withPages(3)), { 13: FORGED }));
    expect(notices.filter(({ code }) => code === 'pdf-change-page-content')).toMatchObject([
      { params: { page: 2 } },
    ]);
  });

  test('a layer that is switched off', async () => {
    const layers = {
      1: catalog('/OCProperties << /OCGs [6 0 R] /D 7 0 R >>'),
      6: '<< /Type /OCG /Name (A) >>',
    };
    const pdf = await signed({ ...LETTER, ...layers, 7: '<< /ON [6 0 R] >>' });
    await expectChange(revise(pdf, { 7: '<< /OFF [6 0 R] >>' }), 'invalid', 'pdf-change-layers');
  });

  test('a change that a later signature covers still counts against the first', async () => {
    const { bytes } = await desk.sign(revise(await signed(LETTER), { 4: FORGED }));
    expect((await desk.verify(bytes)).signatures.map(({ verdict }) => verdict)).toEqual(['invalid', 'valid']);
  });
});

describe('a document prepared before it was signed', () => {
  test('an object that was referred to but not defined', async () => {
    const pdf = await signed({ ...LETTER, 3: page().replace('4 0 R', '[4 0 R 6 0 R]'), 7: 'null' });
    await expectChange(revise(pdf, { 6: FORGED }), 'invalid', 'pdf-change-page-content');
  });

  test('a signed but unused catalog that becomes the root', async () => {
    const spare = {
      6: '<< /Type /Catalog /Pages 7 0 R >>',
      7: '<< /Type /Pages /Kids [8 0 R] /Count 1 >>',
      8: page('', 9),
      9: FORGED,
    };
    await expectChange(
      revise(await signed({ ...LETTER, ...spare }), {}, '/Root 6 0 R'),
      'invalid',
      'pdf-change-page-replaced',
    );
  });

  test('a table that points an object at signed but unused bytes', async () => {
    const original = revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    const pdf = (await desk.sign(original)).bytes;
    const offset = String(original.lastIndexOf('4 0 obj')).padStart(10, '0');
    const text = revise(pdf, { 4: null })
      .toString('latin1')
      .replace(/0000000000 00001 f(?= \ntrailer)/, `${offset} 00000 n`);
    await expectChange(Buffer.from(text, 'latin1'), 'invalid', 'pdf-change-page-content');
  });

  test('a field’s appearance that the page also draws', async () => {
    const resources = '/Resources << /Font << /F1 5 0 R >> /XObject << /Sum 10 0 R >> >>';
    const pdf = await signed({
      ...FORM,
      3: page(`${resources} /Annots [7 0 R 8 0 R 9 0 R]`),
      4: stream('/Sum Do'),
    });
    const change = {
      7: textField('Amount', 600, '/V (900) /AP << /N 10 0 R >>'),
      10: appearance(say('900', 6)),
    };
    await expectChange(revise(pdf, change), 'invalid', 'pdf-change-page-content');
  });

  test('a content stream that also serves as the metadata', async () => {
    const pdf = await signed({ ...LETTER, 1: catalog('/Metadata 4 0 R') });
    await expectChange(revise(pdf, { 4: FORGED }), 'invalid', 'pdf-change-page-content');
  });

  test('a stream whose length is another object', async () => {
    const data = `${say('Pay 100')}\nendstream\n${say('and 900 more', 680)}`;
    const pdf = await signed({
      ...LETTER,
      4: `<< /Length 6 0 R >>\nstream\n${data}\nendstream`,
      6: `${data.indexOf('\n')}`,
    });
    await expectChange(revise(pdf, { 6: `${data.length}` }), 'invalid', 'pdf-change-page-content');
  });

  test('a comment that hid text when it was signed, and is then removed', async () => {
    const cover = `<< /Type /Annot /Subtype /Square ${OVER_THE_SUM} /IC [1 1 1] >>`;
    const pdf = await signed({ ...LETTER, 3: page('/Annots [6 0 R]'), 6: cover });
    await expectChange(revise(pdf, { 6: null }), 'indeterminate', 'pdf-change-annotation-removed', {
      page: 1,
    });
  });
});

describe('a field that several signatures left alone', () => {
  const FONT_OF_ITS_OWN = {
    10: appearance('BT /F1 10 Tf 2 6 Td (100) Tj ET').replace('5 0 R', '11 0 R'),
    11: '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding 12 0 R >>',
    12: '<< /Differences [49 /one] >>',
  };

  test.each<[string, Objects]>([
    ['its appearance', { 10: FONT_OF_ITS_OWN[10].replace('(100)', '(900)') }],
    ['the encoding of its appearance’s font', { 12: '<< /Differences [49 /nine] >>' }],
    ['an object under it that is freed', { 12: null }],
  ])('is still watched for a change to %s', async (_, change) => {
    let pdf = await signed({ ...FORM, ...FONT_OF_ITS_OWN });
    for (let count = 0; count < 2; count++) pdf = (await desk.sign(pdf)).bytes;
    expect((await validated(pdf)).verdict).toBe('valid');

    const { signatures } = await desk.verify((await desk.sign(revise(pdf, change))).bytes);
    expect(signatures.map(({ verdict }) => verdict)).toEqual([...Array(3).fill('indeterminate'), 'valid']);
  });
});

describe('the file’s framing', () => {
  test('appended bytes are named, and not valid', async () => {
    await expectChange(
      Buffer.concat([await signed(LETTER), Buffer.from('<html>')]),
      'indeterminate',
      'pdf-change-bytes',
      { count: 6 },
    );
  });

  test('an appended line end is named, and valid', async () => {
    await expectChange(
      Buffer.concat([await signed(LETTER), Buffer.from('\r\n')]),
      'valid',
      'pdf-change-blank-bytes',
    );
  });

  test('a signature that ends before the last line end gets its verdict', async () => {
    const shifted = (await signed(LETTER)).toString('latin1').replace(/startxref\n\d+\n%%EOF\n$/, ' $&');
    expect((await desk.verify(Buffer.from(shifted, 'latin1'))).verdict).toBe('invalid');
  });

  test('objects behind a repeated ending are not valid', async () => {
    const pdf = await signed(LETTER);
    const hidden = Buffer.concat([
      pdf,
      Buffer.from(`4 0 obj\n${FORGED}\nendobj\n`),
      pdf.subarray(pdf.lastIndexOf('startxref')),
    ]);
    await expectChange(hidden, 'indeterminate', 'pdf-change-bytes');
  });

  test('an object that only a repair would find is not valid', async () => {
    const pdf = revise(await signed(LETTER), { 90: 'null' }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    await expectChange(pdf, 'indeterminate', 'pdf-change-xref');
  });

  test('an update whose table is unusable is read as a viewer repairs it', async () => {
    const text = revise(await signed(LETTER), { 4: FORGED }).toString('latin1');
    await expectChange(
      Buffer.from(text.replace(/\d+\n%%EOF\n$/, '7\n%%EOF\n'), 'latin1'),
      'invalid',
      'pdf-change-page-content',
    );
  });

  test('a smaller Size, which hides objects from some viewers, is not valid', async () => {
    await expectChange(revise(await signed(LETTER), {}, '/Size 4'), 'indeterminate', 'pdf-change-xref');
  });

  test('what no rule knows is not valid', async () => {
    const pdf = await signed(LETTER);
    const change = { 1: objectText(pdf, 1).replace('/Pages', '/Unheard true /Pages') };
    await expectChange(revise(pdf, change), 'indeterminate', 'pdf-change-other', { part: 'Unheard' });
  });

  test('objects that are written again as they were change nothing', async () => {
    const pdf = await signed(LETTER);
    await expectChange(
      revise(pdf, { 3: objectText(pdf, 3).replace('4 0 R', '90 0 R'), 5: FONT, 90: LETTER[4]! }),
      'valid',
      'pdf-change-none',
    );
  });

  test.each<[string, (range: number[]) => number[], string]>([
    ['is shortened', ([a, b, c, d]) => [a!, b!, c!, d! - 40], 'pdf-range-end'],
    ['starts late', ([, b, c, d]) => [9, b! - 9, c!, d!], 'pdf-range-start'],
    ['leaves out more', ([a, b, c, d]) => [a!, b! - 20, c!, d!], 'pdf-range-gap'],
    ['runs past the file', ([a, b, c, d]) => [a!, b!, c!, d! + 1], 'pdf-range-malformed'],
    ['is negative', ([a, b, c]) => [a!, b!, c!, -1], 'pdf-range-malformed'],
  ])('a byte range that %s is invalid', async (_, change, code) => {
    const text = (await signed(LETTER))
      .toString('latin1')
      .replace(/(?<=\/ByteRange )\[([\d ]+)\] */, (whole, numbers) =>
        `[${change(numbers.split(' ').map(Number)).join(' ')}]`.padEnd(whole.length),
      );
    await expectChange(Buffer.from(text, 'latin1'), 'invalid', code);
  });

  test('an object hidden in the unsigned padding of the signature is invalid', async () => {
    const pdf = await signed(LETTER);
    const hidden = '\n4 0 obj null endobj\n';
    pdf.write(hidden, pdf.lastIndexOf('00>') - hidden.length);
    await expectChange(pdf, 'invalid', 'pdf-range-gap');
  });

  test('no change to a signed byte leaves the file valid', async () => {
    const pdf = await signed(LETTER);
    const [gapStart, gapEnd] = /\/ByteRange \[0 (\d+) (\d+)/
      .exec(pdf.toString('latin1'))!
      .slice(1)
      .map(Number);
    const positions = [...pdf.keys()].filter((at) => (at <= gapStart! || at >= gapEnd! - 1) && at % 7 === 0);
    const verdicts = new Set<string>();
    for (const position of positions) {
      const { verdict, error } = await desk.verify(Buffer.from(pdf.with(position, pdf[position]! ^ 1)));
      verdicts.add(error?.code ?? verdict);
    }
    expect(verdicts).toContain('invalid');
    expect(verdicts).not.toContain('valid');
    expect(verdicts).not.toContain('internal');
  });
});
