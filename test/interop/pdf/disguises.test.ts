// Updates that a tolerant reader takes for harmless, while a viewer draws another page. Each is checked to do so.
import { deflateSync } from 'node:zlib';
import { describe, test } from 'vitest';
import { scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  buildPdf,
  catalog,
  FONT,
  FORM,
  LETTER,
  page,
  revise,
  reviseByStream,
  say,
  stream,
  textField,
  type Objects,
} from '../../support/pdf.ts';
import { annotated, changesDesk, edited, timeStamped, withField } from '../../support/pdf-changes.ts';

const { desk, signed, expectChange, expectCaught } = await changesDesk(scratchForFile());

const FORGED = stream(say('Pay 900 to the bearer'));
const OVER_THE_SUM = '/Rect [94 696 118 712]';

describe('syntax that readers take differently', () => {
  const packed = deflateSync(say('Pay 100 to the bearer')).toString('latin1');
  test.each<[string, string, (pdf: Buffer) => Objects]>([
    [
      'a dictionary that goes on after endobj',
      'xref',
      (pdf) => edited(pdf, 3, />>$/, ' /A endobj /Rotate 180 >>'),
    ],
    ['a reference to a reference', 'xref', (pdf) => ({ ...edited(pdf, 3, '4 0 R', '90 0 R'), 90: '4 0 R' })],
    ['a field listed under another generation', 'xref', (pdf) => edited(pdf, 3, '7 0 R', '7 1 R')],
    ['a number with a sign inside', 'xref', (pdf) => edited(pdf, 3, '595', '59-5')],
    [
      'the same content behind a wrong zlib header',
      'page-content',
      () => ({ 4: stream(`xx${packed.slice(2)}`, '/Filter /FlateDecode') }),
    ],
    [
      'more annotations than a viewer takes',
      'page-other',
      (pdf) => edited(pdf, 3, '/Annots [', `/Annots [${'null '.repeat(10_001)}`),
    ],
  ])('%s', async (_, code, change) => {
    const pdf = await signed(FORM, { certify: 1 });
    await expectCaught(pdf, revise(pdf, change(pdf)), `pdf-change-${code}`);
  });

  test('a whole number written as a real one', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Rotate 180') });
    await expectCaught(pdf, revise(pdf, edited(pdf, 3, '/Rotate 180', '/Rotate 180.0')), 'pdf-change-xref');
  });

  test('content that starts on the line of the word stream', async () => {
    const pdf = await signed(LETTER);
    await expectCaught(pdf, revise(pdf, { 4: LETTER[4]!.replace('stream\n', 'stream') }), 'pdf-change-xref');
  });

  test('a packed object whose index names another', async () => {
    const pdf = await signed(LETTER);
    const container = stream(`5 0 91 ${FONT.length} ${FONT}null`, `/Type /ObjStm /N 2 /First 10`);
    await expectChange(reviseByStream(pdf, { 90: container }, { 5: [2, 90, 0] }), 'valid', 'pdf-change-none');
    await expectCaught(pdf, reviseByStream(pdf, { 90: container }, { 5: [2, 90, 1] }), 'pdf-change-xref');
  });

  test('an object that a hybrid table frees and its stream keeps', async () => {
    const pdf = await signed(LETTER);
    const place = pdf.indexOf('4 0 obj');
    const rows = stream(
      String.fromCharCode(1, place >> 8, place & 255, 0),
      '/Type /XRef /W [1 2 1] /Index [4 1] /Size 91',
    );
    const changed = revise(pdf, { 4: null, 90: rows }, `/XRefStm ${pdf.length}`);
    await expectCaught(pdf, changed, 'pdf-change-xref', 'pdf.js');
    await expectChange(changed, 'indeterminate', 'pdf-change-xref');
  });

  test('blank bytes that make a viewer repair the file, and find an object that was planted', async () => {
    const pdf = (await desk.sign(revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`)))
      .bytes;
    const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(30_000, ' ')]);
    await expectCaught(pdf, padded(pdf), 'pdf-change-bytes');
    await expectChange(padded(await signed(LETTER)), 'valid', 'pdf-change-blank-bytes');
  });

  test('a file that grows to the length at which it counts as linearised', async () => {
    const size = 50_000;
    const first = `%PDF-1.7\n20 0 obj\n<< /Linearized 1 /L ${size} /H [1 1] /O 3 /E 1 /N 1 /T 1 >>\nendobj\n`;
    const start = revise(Buffer.from(first.padEnd(400)), { ...LETTER, 4: FORGED });
    start.copy(start, first.length, start.indexOf('xref'), start.indexOf('startxref'));
    const pdf = (await desk.sign(revise(start, { 4: LETTER[4]! }))).bytes;
    const grown = (count: number) => revise(pdf, { 90: `(${' '.repeat(count)})` });
    await expectCaught(pdf, grown(20_000 + size - grown(20_000).length), 'pdf-change-xref');
  });

  test('a layer that is swapped for its twin', async () => {
    const layer = '<< /Type /OCG /Name (A) >>';
    const pdf = await signed({
      ...LETTER,
      1: catalog('/OCProperties << /OCGs [6 0 R 7 0 R] /D 8 0 R >>'),
      3: page('/Resources << /Font << /F1 5 0 R >> /Properties << /A 6 0 R >> >>'),
      4: stream(`/OC /A BDC ${say('Pay 100')} EMC`),
      6: layer,
      7: layer,
      8: '<< /OFF [7 0 R] >>',
    });
    await expectCaught(pdf, revise(pdf, { 8: '<< /OFF [6 0 R] >>' }), 'pdf-change-layers');
  });
});

describe('a comment that hides text', () => {
  const QUAD = '/QuadPoints [94 712 118 712 94 696 118 696]';
  test.each([
    ['a black highlight', 'annotation-covers', `/Subtype /Highlight ${OVER_THE_SUM} ${QUAD} /C [0 0 0]`],
    [
      'a link with a thick white border',
      'annotation-covers',
      `/Subtype /Link ${OVER_THE_SUM} /Border [0 0 16] /C [1 1 1]`,
    ],
    ['a note’s icon', 'annotation-covers', `/Subtype /Text ${OVER_THE_SUM}`],
    [
      'a line outside its rectangle',
      'irregular',
      '/Subtype /Line /Rect [0 0 1 1] /L [94 704 118 704] /BS << /W 16 >> /C [1 1 1]',
    ],
    [
      'a rectangle with a corner missing',
      'irregular',
      '/Subtype /Stamp /Rect [null 696 118 712] /AP << /N 91 0 R >>',
    ],
    [
      'flags that only seem to hide it',
      'annotation-covers',
      `/Subtype /Stamp ${OVER_THE_SUM} /F 2.5 /AP << /N 91 0 R >>`,
    ],
  ])('as %s', async (_, code, entries) => {
    const pdf = await signed(LETTER, { certify: 3 });
    const objects = { 90: `<< /Type /Annot ${entries} >>`, 91: appearance('1 g 0 0 24 16 re f', 24, 16) };
    await expectCaught(pdf, revise(pdf, { ...annotated(pdf), ...objects }), `pdf-change-${code}`);
  });

  const resources = `/Resources << /ExtGState << /M << /BM /Multiply >> >> /Font <<
    /Narrow << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /FirstChar 73 /LastChar 73 /Widths [0] >> >> >>`;
  test.each([
    ['black that multiplies', '/M gs 0 g 0 0 24 16 re f'],
    ['spare operands', '1 g 0 0 0 0 0 0 24 16 re f'],
    ['a letter that claims no width', '1 g BT /Narrow 400 Tf -45 -9 Td (I) Tj ET'],
    ['thin black lines', Array.from({ length: 16 }, (_, y) => `0 ${y} m 24 ${y} l S`).join(' ')],
    ['the line that closes a path', '1 G 6 w -50 8 m -50 90 l 90 90 l 90 8 l s'],
  ])('with %s', async (_, content) => {
    const pdf = await signed(LETTER, { certify: 3 });
    const objects = {
      90: `<< /Subtype /Stamp ${OVER_THE_SUM} /AP << /N 91 0 R >> >>`,
      91: stream(content, `/Subtype /Form /BBox [0 0 24 16] ${resources}`),
    };
    await expectCaught(pdf, revise(pdf, { ...annotated(pdf), ...objects }), 'pdf-change-annotation-covers');
  });

  const box = (entries: string) => `<< /Subtype /Stamp ${entries} /AP << /N 7 0 R >> >>`;
  const WHITE = appearance('1 g 0 0 200 20 re f');

  test('by moving on from other text that it hid', async () => {
    const pdf = await signed(
      { ...LETTER, 3: page('/Annots [6 0 R]'), 6: box('/Rect [70 696 94 712]'), 7: WHITE },
      { certify: 3 },
    );
    await expectCaught(pdf, revise(pdf, { 6: box(OVER_THE_SUM) }), 'pdf-change-annotation-covers');
  });

  test('with the help of others, each too thin to count', async () => {
    const pdf = await signed(LETTER);
    const strips = Array.from({ length: 8 }, (_, index) =>
      box(`/Rect [94 ${696 + 2 * index} 118 ${698 + 2 * index}]`),
    );
    const change = edited(pdf, 3, '/Annots [', `/Annots [${strips.join(' ').replaceAll('7 0 R', '91 0 R')} `);
    await expectCaught(pdf, revise(pdf, { ...change, 91: WHITE }), 'pdf-change-annotation-covers');
  });

  test('by staying upright on a rotated page', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Rotate 180') });
    await expectCaught(
      pdf,
      revise(pdf, {
        ...annotated(pdf),
        90: box('/F 16 /Rect [118 680 142 696]').replace('7 0', '91 0'),
        91: WHITE,
      }),
      'pdf-change-annotation-covers',
    );
  });

  test('that is drawn as outlines', async () => {
    const pdf = await signed({ ...LETTER, 4: stream('100 700 m 104 709 l 108 700 l f') });
    await expectCaught(
      pdf,
      revise(pdf, { ...annotated(pdf), 90: box(OVER_THE_SUM).replace('7 0', '91 0'), 91: WHITE }),
      'pdf-change-annotation-covers',
    );
  });

  test('as a pop-up, which is then removed', async () => {
    const pdf = await signed({
      ...LETTER,
      3: page('/Annots [6 0 R]'),
      6: box(OVER_THE_SUM).replace('Stamp', 'Popup'),
      7: WHITE,
    });
    await expectChange(revise(pdf, { 6: null }), 'indeterminate', 'pdf-change-annotation-removed');
  });
});

describe('a field', () => {
  const shows = (text: string) => appearance(`BT /F1 10 Tf 2 6 Td (${text}) Tj ET`);

  test.each<[string, string, Objects, Objects]>([
    [
      'that is filled with one value and shows another',
      'field-misleads',
      {},
      { 8: textField('Remark', 560, '/V (100) /AP << /N 91 0 R >>'), 91: shows('900') },
    ],
    [
      'that had no appearance, and gets a false one',
      'field-misleads',
      { 8: textField('Remark', 560, '/V (100)') },
      { 8: textField('Remark', 560, '/V (100) /AP << /N 91 0 R >>'), 91: shows('900') },
    ],
    [
      'that had no appearance, and gets white ink',
      'field-look',
      { 8: textField('Remark', 560, '/V (100)') },
      { 8: textField('Remark', 560, '/V (100)').replace('Tf', 'Tf 1 g') },
    ],
    [
      'that stays empty, and gets a figure made of bars',
      'field-look',
      {},
      { 8: textField('Remark', 560, '/AP << /N 91 0 R >>'), 91: appearance('20 4 2 12 re 14 14 8 2 re f') },
    ],
    [
      'whose hidden value a viewer is told to draw',
      'field-look',
      { 7: textField('Amount', 600, '/V (900) /AP << /N 10 0 R >>') },
      { 6: '/SigFlags 3 /NeedAppearances true' },
    ],
  ])('%s', async (_, code, filePlan, change) => {
    const pdf = await signed({ ...FORM, ...filePlan });
    await expectCaught(
      pdf,
      revise(pdf, change[6] ? edited(pdf, 6, '/SigFlags 3', change[6]) : change),
      `pdf-change-${code}`,
    );
  });

  test.each([
    ['the end of a long value', 'field-refilled', `/V (${'i'.repeat(80)}9) /DA (/F1 6 Tf)`],
    ['its ink', 'field-look', `/V (${'i'.repeat(80)}1) /DA (/F1 6 Tf 1 g)`],
  ])('that is locked, and inherits a change to %s', async (_, code, entries) => {
    const parent = (own: string) => `<< /T (Total) /FT /Tx ${own} /Kids [8 0 R] >>`;
    const objects = {
      ...FORM,
      6: FORM[6]!.replace('8 0 R', '11 0 R'),
      8: textField('Sum', 560, '/Parent 11 0 R').replace('/DA (/F1 10 Tf)', ''),
      11: parent(`/V (${'i'.repeat(80)}1) /DA (/F1 6 Tf)`),
    };
    const pdf = await signed(objects, { lock: { action: 'include', fields: ['Total.Sum'] } });
    await expectCaught(pdf, revise(pdf, { 11: parent(entries) }), `pdf-change-${code}`);
  });

  test('that nobody signed, and that whites out a part of a scan', async () => {
    const scan = stream('595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI');
    const pdf = await signed({ ...FORM, 4: scan }, { certify: 2 });
    const widget = `<< /Subtype /Widget /FT /Sig /T (Sly) ${OVER_THE_SUM} /F 4 /AP << /N 91 0 R >> >>`;
    await expectCaught(
      pdf,
      revise(pdf, { ...withField(pdf), 90: widget, 91: appearance('1 g 0 0 200 20 re f') }),
      'pdf-change-field-hides',
    );
  });

  test('whose thick border a viewer draws', async () => {
    const pdf = await signed(FORM);
    const widget = `<< /Subtype /Widget /FT /Tx /T (Sly) ${OVER_THE_SUM} /F 4 /MK << /BC [1] >> /BS << /W 8 >> >>`;
    await expectCaught(pdf, revise(pdf, { ...withField(pdf), 90: widget }), 'pdf-change-field-hides');
  });

  test('that gets a time-stamp, which anyone can have, and words with it', async () => {
    const pdf = await signed(FORM, { certify: 1 });
    const stamped = timeStamped(pdf, {
      9: FORM[9]!.replace('>>', '/V 80 0 R /AP << /N 91 0 R >> >>'),
      91: shows('and 900 more'),
    });
    await expectCaught(pdf, stamped, 'pdf-change-field-shown');
  });
});
