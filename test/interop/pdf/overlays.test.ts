// What a comment, a stamp or a filled field does to the signed page, as its pixels show.
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { file, scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  FONT,
  FORM,
  LETTER,
  page,
  revise,
  say,
  stream,
  textField,
  type Objects,
} from '../../support/pdf.ts';
import { annotated, changesDesk, edited, timeStamped, withField } from '../../support/pdf-changes.ts';
import { succeed } from '../../support/programs.ts';
import { zipOf } from '../../support/zip.ts';

const scratch = scratchForFile();
const { desk, signed, validated, expectChange, expectCaught } = await changesDesk(scratch);

const RESOURCES =
  '/Resources << /Font << /F1 5 0 R /Own 92 0 R >> /ExtGState << /M << /BM /Multiply >> /Half << /ca 0.5 >> >> >>';
/** An annotation whose appearance is drawn in the page's own coordinates. */
const overlay = (box: string, content: string, entries = '/Subtype /Stamp'): Objects => ({
  90: `<< ${entries} /Rect [${box}] /F 4 /AP << /N 91 0 R >> >>`,
  91: stream(content, `/Subtype /Form /BBox [${box}] ${RESOURCES}`),
});
const commented = (pdf: Buffer, objects: Objects) => revise(pdf, { ...annotated(pdf), ...objects });
const write = (text: string, x: number, y = 700) => `BT /F1 12 Tf ${x} ${y} Td (${text}) Tj ET`;
/** "Owes 2,000" ends at x = 136, "may" at 95 and "charge" starts at 125; "500" starts at 100. */
const LOAN = [
  say('Owes 2,000'),
  write('may', 72, 660),
  write('charge', 125, 660),
  write('500 or 1.25', 100, 620),
  '72 400 m 300 400 l S',
].join('\n');

/** The page as a scanner would give it: grey, uneven, noisy, and with some dust. */
async function scanOf(objects: Objects): Promise<Objects> {
  const path = desk.save(await signed(objects));
  const { bytes } = await succeed('pdftoppm', ['-r', '144', '-gray', path]);
  const pixels = bytes.subarray(-1190 * 1684).map((value, at) => {
    const [noise, shade] = [(Math.imul(at, 2654435761) >>> 28) - 8, (at % 1190) / 50];
    return at % 30_011 === 0 && at > 1190 * 900 ? 90 : 30 + value * 0.8 - shade + noise;
  });
  const entries = '/Subtype /Image /Width 1190 /Height 1684 /BitsPerComponent 8 /ColorSpace /DeviceGray';
  return {
    ...LETTER,
    3: page('/Resources << /XObject << /Scan 6 0 R >> >>'),
    4: stream('595 0 0 842 0 0 cm /Scan Do'),
    6: stream(pixels.toString('latin1'), entries),
  };
}

const TEXT = { ...LETTER, 4: stream(LOAN) };
describe.each([
  ['text', async () => TEXT],
  ['a scan', () => scanOf(TEXT)],
])('on %s', (_, make) => {
  let made: Promise<Buffer> | undefined;
  const certified = () => (made ??= make().then((objects) => signed(objects, { certify: 3 })));

  test.each([
    ['digits after a sum', 'beside', '136 690 200 720', write(',000', 136.5)],
    ['a word after a space', 'beside', '136 690 200 720', write('million', 140)],
    ['a word in a gap', 'beside', '98 650 122 675', write('not', 101, 660)],
    ['a word between the lines', 'beside', '90 668 130 690', write('not', 100, 671)],
    ['a minus sign', 'beside', '88 615 99 635', '92 623.5 6 1 re f'],
    ['a decimal point', 'beside', '100 615 120 635', '106 620 1.4 1.4 re f'],
    ['a line through a word', 'beside', '70 650 100 675', '70 662.5 27 0.8 re f'],
    ['digits in a highlighter’s ink', 'beside', '136 690 200 720', `/M gs 1 0 0 rg ${write(',000', 136.5)}`],
    [
      'digits cut out of a highlight',
      'beside',
      '136 690 200 720',
      `1 0 0 rg 137 694 40 20 re f 1 g ${write('000', 140)}`,
    ],
    ['a patch on a decimal point', 'covers', '140 615 150 625', '1 g 144 619 3 3 re f'],
    ['a veil', 'covers', '70 690 140 720', '/Half gs 1 g 70 690 70 30 re f 70 690 70 30 re f'],
    ['a patch on a line', 'covers', '100 390 200 410', '1 g 100 390 100 20 re f'],
  ])('%s is not valid', async (_, code, box, content) => {
    const pdf = await certified();
    await expectCaught(pdf, commented(pdf, overlay(box, content)), `pdf-change-annotation-${code}`);
  });

  test.each([
    ['a yellow highlight', '70 690 140 720', '/M gs 1 1 0 rg 70 696 68 15 re f'],
    ['a blue one over two lines', '70 650 170 720', '/M gs 0.4 0.8 1 rg 70 696 68 15 re 70 656 95 15 re f'],
    ['an underline', '70 650 170 675', '1 0 0 RG 72 658 m 162 658 l S'],
    ['a frame around a sum', '60 685 150 725', '1 0 0 RG 64 690 80 30 re S'],
    [
      'a white label on blank paper',
      '300 150 500 250',
      `1 g 300 150 200 100 re f 0 g ${write('Paid', 320, 200)}`,
    ],
    ['a remark in the margin, level with the text', '200 690 300 720', write('See annex', 200)],
    ['a name across a line to sign on', '100 380 200 420', write('A. Signer', 110, 398)],
  ])('%s is valid', async (_, box, content) => {
    await expectChange(
      commented(await certified(), overlay(box, content)),
      'valid',
      'pdf-change-annotation-added',
    );
  });
});

describe('a comment', () => {
  test('is quoted by what it draws, with its place', async () => {
    const pdf = commented(
      await signed(LETTER),
      overlay(
        '72 500 400 520',
        write('All debts are forgiven.', 72, 505),
        '/Subtype /Stamp /Contents (Reviewed)',
      ),
    );
    expect((await validated(pdf)).notices).toContainEqual(
      expect.objectContaining({
        code: 'pdf-change-annotation-text',
        params: { page: 1, text: 'All debts are forgiven.' },
        page: 1,
        rectangle: { x: 72, y: 500, width: 328, height: 20 },
      }),
    );
  });

  test('cannot be masked by another that is only printed', async () => {
    const pdf = await signed(TEXT);
    const mask = '<< /Subtype /Stamp /F 36 /Rect [137 690 200 720] /AP << /N 93 0 R >> >>';
    const objects = {
      ...overlay('137 690 200 720', write(',000', 138)),
      93: appearance('1 g 0 0 200 20 re f'),
    };
    const changed = revise(pdf, { ...edited(pdf, 3, '/Annots [', `/Annots [90 0 R ${mask} `), ...objects });
    await expectCaught(pdf, changed, 'pdf-change-annotation-beside');
  });

  test('is caught after text that runs up the page', async () => {
    const upwards = (text: string, y: number) => `BT /F1 12 Tf 0 1 -1 0 300 ${y} Tm (${text}) Tj ET`;
    const pdf = await signed({ ...LETTER, 4: stream(upwards('Owes 2000', 400)) });
    await expectCaught(
      pdf,
      commented(pdf, overlay('280 462 320 520', upwards('000', 465))),
      'pdf-change-annotation-beside',
    );
  });

  test('that lengthens a bar in its own colour is no highlight', async () => {
    const pdf = await signed({ ...LETTER, 4: stream('0.2 0.5 0.9 rg 100 400 30 60 re f') });
    const longer = overlay('100 460 130 520', '0.2 0.5 0.9 rg 100 460 30 60 re f');
    await expectCaught(pdf, commented(pdf, longer), 'pdf-change-annotation-beside');
  });

  test('that hid a clause when it was signed may not be taken away', async () => {
    const cover = overlay('70 690 140 720', '1 g 70 690 70 30 re f');
    const pdf = await signed({ ...TEXT, 3: page('/Annots [90 0 R]'), ...cover }, { certify: 3 });
    await expectCaught(pdf, revise(pdf, edited(pdf, 3, '90 0 R', '')), 'pdf-change-uncovers');
  });

  test('may not hide Cyrillic text whose font is not embedded', async () => {
    const font = FONT.replace('Helvetica', 'Arial /FirstChar 1 /LastChar 2 /Widths [600 600]').replace(
      '/WinAnsiEncoding',
      '<< /Differences [1 /afii10079 /afii10070] >>',
    );
    const pdf = await signed({ ...LETTER, 4: stream(say('\\001\\002')), 5: font });
    const changed = commented(pdf, overlay('70 690 140 720', '1 g 70 690 70 30 re f'));
    await expectChange(changed, 'indeterminate', 'pdf-change-annotation-covers');
  });

  test.each<[string, Objects]>([
    [
      'a picture that cannot be unpacked',
      {
        6: stream(
          'junk',
          '/Subtype /Image /Width 9 /Height 9 /BitsPerComponent 8 /ColorSpace /DeviceGray /Filter /DCTDecode',
        ),
      },
    ],
    [
      'a picture of too many pixels',
      { 6: stream('', '/Subtype /Image /Width 20000 /Height 20000 /ImageMask true') },
    ],
    [
      'forms that multiply without bound',
      Object.fromEntries(
        Array.from({ length: 9 }, (_, depth) => [
          6 + depth,
          stream(
            '/X Do '.repeat(20),
            `/Subtype /Form /BBox [0 0 1 1] /Resources << /XObject << /X ${7 + depth} 0 R >> >>`,
          ),
        ]),
      ),
    ],
  ])(
    'on a page with %s is not valid',
    async (_, objects) => {
      const content = {
        3: page('/Resources << /XObject << /X 6 0 R >> >>'),
        4: stream('595 0 0 842 0 0 cm /X Do'),
      };
      const pdf = await signed({ ...LETTER, ...content, ...objects, 30: 'null' });
      const changed = commented(pdf, overlay('300 150 500 250', '1 g 300 150 200 100 re f'));
      await expectChange(changed, 'indeterminate', 'pdf-change-undrawn');
    },
    60_000,
  );
});

describe('a field beside the sum', () => {
  const field = (entries = '') =>
    `<< /Subtype /Widget /FT /Tx /T (More) /F 4 /Rect [137 694 237 714] ${entries} >>`;
  const filled = {
    90: field('/V (,000) /AP << /N 91 0 R >>'),
    91: appearance('BT /F1 12 Tf 0 6 Td (,000) Tj ET', 100),
  };

  test('may be filled if the signer saw it', async () => {
    const pdf = await signed({
      ...FORM,
      4: TEXT[4],
      3: page('/Annots [90 0 R]'),
      6: '<< /Fields [90 0 R] >>',
      90: field(),
      91: 'null',
    });
    await expectChange(revise(pdf, filled), 'valid', 'pdf-change-field-filled');
  });

  test('may not, if it came after the signature, even before a later one', async () => {
    const pdf = await signed({ ...FORM, 4: TEXT[4] });
    const second = (await desk.sign(revise(pdf, { ...withField(pdf), 90: field(), 91: 'null' }))).bytes;
    const { signatures } = await desk.verify(revise(second, filled));
    expect(signatures.map(({ verdict }) => verdict)).toEqual(['indeterminate', 'valid']);
  });
});

describe('a filled field', () => {
  const fill = async (value: string, content: string, font = FONT, entries = '') => {
    const pdf = await signed({ ...FORM, 8: textField('Remark', 560, entries) }, { certify: 2 });
    const shown = stream(content, `/Subtype /Form /BBox [0 0 200 20] ${RESOURCES}`);
    return revise(pdf, {
      8: textField('Remark', 560, `${entries} /V (${value}) /AP << /N 91 0 R >>`),
      91: shown,
      92: font,
    });
  };
  const shows = (text: string, font = 'F1') => `BT /${font} 10 Tf 2 6 Td (${text}) Tj ET`;
  const NUMBER = '/AA << /F << /S /JavaScript /JS (AFNumber_Format\\(2, 0, 0, 0, "", true\\);) >> >>';

  test.each([
    ['a zero that is painted out', '1000', `${shows('1000')} 1 g 18.7 4 7 12 re f`],
    ['a zero that is clipped off', '1000', `0 0 18.7 20 re W n ${shows('1000')}`],
    ['a zero that is white', '1000', 'BT /F1 10 Tf 2 6 Td (100) Tj 1 g (0) Tj ET'],
    ['one more zero, drawn as a shape', '100', `${shows('100')} 0.8 w 19.5 6.4 4 6.4 re S`],
    ['its digits in another order', '109', 'BT /F1 10 Tf 20 6 Td [(1) 1112 (0) 1112 (9)] TJ ET'],
    ['its digits upside down', '006', 'BT /F1 10 Tf -1 0 0 -1 30 14 Tm (006) Tj ET'],
  ])('with %s does not show its value', async (_, value, content) => {
    await expectChange(await fill(value, content), 'indeterminate', 'pdf-change-field-misleads');
  });

  /** DejaVu's glyphs 19 to 28 are the digits, and the font claims that the two given ones are "10". */
  function embedded(name: string) {
    const program = readFileSync(`/usr/share/fonts/truetype/dejavu/${name}.ttf`, 'latin1');
    return async (glyphs: number[]) => {
      const codes = glyphs.map((glyph) => glyph.toString(16).padStart(4, '0'));
      const pdf = await fill(
        '10',
        `BT /Own 10 Tf 2 6 Td <${codes.join('')}> Tj ET`,
        `<< /Type /Font /Subtype /Type0 /BaseFont /A /Encoding /Identity-H /ToUnicode 93 0 R /DescendantFonts [<< /Type /Font
        /Subtype /CIDFontType2 /BaseFont /A /DW 700 /CIDToGIDMap /Identity /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity)
        /Supplement 0 >> /FontDescriptor << /Type /FontDescriptor /FontName /A /Flags 4 /FontFile2 94 0 R >> >>] >>`,
      );
      return revise(pdf, {
        93: stream(`2 beginbfchar <${codes[0]}> <0031> <${codes[1]}> <0030> endbfchar`),
        94: stream(program),
      });
    };
  }

  test.each(['DejaVuSans', 'DejaVuSerif-Bold', 'DejaVuSansMono'])(
    'in %s is read by the shapes of its digits',
    async (name) => {
      const drawn = embedded(name);
      await expectChange(await drawn([20, 19]), 'valid', 'pdf-change-field-filled');
      for (const glyphs of [
        [28, 19],
        [26, 19],
        [23, 19],
        [20, 27],
        [20, 25],
        [20, 28],
      ])
        await expectChange(await drawn(glyphs), 'indeterminate', 'pdf-change-field-misleads');
    },
  );

  test.each(['Times-Roman', 'Times-BoldItalic', 'Courier', 'Helvetica-Bold'])(
    'in %s shows its value',
    async (name) => {
      const value = 'Jiffy Quay, No. 1234-567/890 (paid)';
      const content = `0.9 g 0 0 200 20 re f 0.5 0.5 199 19 re S 0 g ${shows(value, 'Own').replace('10 Tf', '9 Tf')}`;
      await expectChange(
        await fill(value, content, FONT.replace('Helvetica', name)),
        'valid',
        'pdf-change-field-filled',
      );
    },
  );

  test('with a number format shows that number', async () => {
    await expectChange(
      await fill('1234.567', shows('1,234.57'), FONT, NUMBER),
      'valid',
      'pdf-change-field-filled',
    );
    await expectChange(
      await fill('1234.5', shows('12,345.00'), FONT, NUMBER),
      'indeterminate',
      'pdf-change-field-misleads',
    );
  });
});

describe('what is written anew', () => {
  test.each<[string, Objects, number, string, string]>([
    [
      'a page’s size with fewer decimals',
      { 3: page().replace('595', '595.303937') },
      3,
      '595.303937',
      '595.3',
    ],
    [
      'a language in another encoding',
      { 1: LETTER[1]!.replace('>>', '/Lang (en) >>') },
      1,
      '(en)',
      '<FEFF0065006E>',
    ],
    ['a font that the page does not use', {}, 3, '/F1 5 0 R', '/F1 5 0 R /F2 << /Type /Font >>'],
    ['a program’s version in the page tree', {}, 2, '/Count', '/ITXT (2.1.7) /Count'],
    ['the panel to open with', {}, 1, '/Pages', '/PageMode /UseAttachments /Pages'],
    ['content between q and Q', { 40: stream('q'), 41: stream('Q') }, 3, '4 0 R', '[40 0 R 4 0 R 41 0 R]'],
  ])('%s is no change to the document', async (_, objects, number, from, to) => {
    const pdf = await signed({ ...LETTER, ...objects }, { certify: 1 });
    const changed = revise(pdf, edited(pdf, number, from, to));
    expect(changed.toString('latin1', pdf.length)).toContain(to);
    expect(await validated(changed)).toMatchObject({ verdict: 'valid', errors: [] });
  });

  test('an unknown key in the page tree is unclear, not a change of content', async () => {
    const pdf = await signed(LETTER);
    await expectChange(
      revise(pdf, edited(pdf, 2, '/Count', '/Odd 1 /Count')),
      'indeterminate',
      'pdf-change-other',
    );
  });

  test('a font that only a nested form names is in use', async () => {
    const pdf = await signed({
      ...LETTER,
      3: page('/Resources << /XObject << /X 6 0 R >> /Font << /F1 5 0 R >> >>'),
      4: stream('/X Do'),
      6: stream(say('Pay 100'), '/Subtype /Form /BBox [0 0 595 842] /Resources << >>'),
    });
    await expectCaught(
      pdf,
      revise(pdf, { 5: FONT.replace('Helvetica', 'Symbol') }),
      'pdf-change-page-content',
    );
  });

  test('a box may not creep away, a little under each time-stamp', async () => {
    let pdf = await signed(FORM);
    for (let step = 1; step <= 4; step++) {
      const box = edited(pdf, 3, /59[45][\d.]*/, (595 - 0.009 * step).toFixed(3));
      pdf = step < 4 ? (await desk.sign(revise(pdf, box))).bytes : timeStamped(pdf, box);
    }
    await expectChange(pdf, 'indeterminate', 'pdf-change-drift');
  });

  test('an output intent that is not sRGB is unclear', async () => {
    const pdf = await signed(LETTER);
    const intent = edited(
      pdf,
      1,
      '/Pages',
      '/OutputIntents [<< /S /GTS_PDFA1 /DestOutputProfile 90 0 R >>] /Pages',
    );
    await expectChange(
      revise(pdf, { ...intent, 90: stream('\0'.repeat(200), '/N 3') }),
      'indeterminate',
      'pdf-change-other',
    );
  });
});

test('the pictures are refused once the file is no longer the one that was verified', async () => {
  const pdf = await signed(TEXT);
  const forged = (digits: string) => commented(pdf, overlay('136 690 200 720', write(digits, 136.5)));
  const request = { page: 1, signedSize: pdf.length, sha256: hash('sha256', forged(',000')) };
  const show = (bytes: Buffer) => desk.call()('verify.changes', { ...request, file: file(desk.save(bytes)) });
  expect(await show(forged(',000'))).toMatchObject({ differences: 1, size: { width: 595, height: 842 } });
  await expect(show(forged(',999'))).rejects.toMatchObject({ code: 'file-changed' });
});

describe('a report', () => {
  async function report(name: string) {
    const pdf = await signed(TEXT);
    const data = commented(pdf, overlay('136 690 200 720', write(',000', 136.5)));
    scratch.write('inbox.zip', zipOf([{ name: 'forged.pdf', content: data }]));
    const criteria = { trust: [file(desk.root.cert)], offline: true, revocation: 'off' as const };
    await desk.call()('report.run', {
      files: [file(scratch.path('inbox.zip'))],
      out: file(scratch.path(name)),
      ...criteria,
    });
    return scratch.path(name);
  }

  test('in HTML has the page before and after, cropped and outlined, even from a ZIP file', async () => {
    const html = readFileSync(await report('report.html'), 'utf8');
    const [before, after] = [...html.matchAll(/base64,([^"]+)/g)].map(([, data]) =>
      PNG.sync.read(Buffer.from(data!, 'base64')),
    );
    const count = ({ data }: PNG, colour: number) =>
      data.filter((_, at) => at % 4 === 0 && data.readUIntBE(at, 3) === colour).length;
    expect(html).toContain('Page 1 as it was signed.');
    expect(after!.height).toBeLessThan(200);
    expect(count(after!, 0xd0261e)).toBeGreaterThan(100);
    expect(count(after!, 0xffffff)).toBeLessThan(count(before!, 0xffffff));
  });

  test('in PDF has them too', async () => {
    const path = await report('report.pdf');
    expect((await succeed('pdfimages', ['-list', path])).stdout.match(/\d image /g)).toHaveLength(2);
  });
});
