// Objects that are written again so as to seem the same, while a viewer draws another page. Each is checked to do so.
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  buildPdf,
  FONT,
  FORM,
  LETTER,
  objectText,
  page,
  revise,
  reviseByStream,
  say,
  stream,
  textField,
  type Objects,
} from '../../support/pdf.ts';
import { annotated, changesDesk, edited, type Viewer } from '../../support/pdf-changes.ts';

const { desk, signed, expectJudged, expectCaught } = await changesDesk(scratchForFile());

const FORGED = stream(say('Pay 900 to the bearer'));
const COVER = '<< /Type /Annot /Subtype /Square /Rect [94 696 118 712] /IC [1 1 1] /C [1 1 1] >>';
const shows = (text: string) => appearance(`BT /F1 10 Tf 2 6 Td (${text}) Tj ET`);

describe('a file that a viewer repairs', () => {
  test('gets back an object that one update adds and the next frees', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    await expectCaught(pdf, revise(revise(pdf, { ...annotated(pdf), 90: COVER }), { 90: null }));
  });

  test('gets back one for which the signed page had left a place', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Annots [6 0 R]'), 7: 'null' }, { certify: 1 });
    await expectCaught(pdf, revise(revise(pdf, { 6: COVER }), { 6: null }));
  });

  test('shows a planted object, once a reference leads nowhere', async () => {
    const planted = revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    const pdf = (await desk.sign(planted, { certify: 1 })).bytes;
    await expectCaught(pdf, revise(pdf, { ...edited(pdf, 1, '/Pages', '/Version 90 0 R /Pages'), 90: null }));
  });

  test('shows a planted object, once the table has object 0 in use', async () => {
    const planted = revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    const pdf = (await desk.sign(planted, { certify: 1 })).bytes;
    const update = revise(pdf, { 90: 'null' }).toString('latin1', pdf.length).replace('65535 f', '65535 n');
    await expectCaught(pdf, Buffer.concat([pdf, Buffer.from(update, 'latin1')]), 'pdf.js');
  });

  test('is valid if the repair finds the same objects', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    await expectJudged(revise(pdf, annotated(pdf)), 'valid', 'pdf-change-none');
  });
});

describe('data that is packed anew', () => {
  test('is the same if it is packed well', async () => {
    const packed = deflateSync(say('Pay 100 to the bearer')).toString('latin1');
    const pdf = revise(await signed(LETTER), { 4: stream(packed, '/Filter /FlateDecode') });
    await expectJudged(pdf, 'valid', 'pdf-change-none');
  });

  test('is lost to Poppler if an object stream has its parameters in a list', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    const rows = [...`5 0 ${FONT}`].map((letter) => `\x01${letter}`).join('');
    const entries = '/Type /ObjStm /N 1 /First 4 /Filter /FlateDecode /DecodeParms [<< /Predictor 12 >>]';
    const container = stream(deflateSync(rows).toString('latin1'), entries);
    await expectCaught(pdf, reviseByStream(pdf, { 90: container }, { 5: [2, 90, 0] }));
  });
});

test('a code in a font’s encoding that is written as a real number is lost to Poppler', async () => {
  const font = FONT.replace('/WinAnsiEncoding', '<< /Differences [49 /nine] >>');
  const pdf = await signed({ ...LETTER, 5: font }, { certify: 1 });
  await expectCaught(pdf, revise(pdf, { 5: font.replace('49', '49.0') }));
});

describe('a null, which to pdf.js is not the same as no entry', () => {
  test('undoes what a page inherits', async () => {
    const pdf = await signed({ ...LETTER, 2: LETTER[2]!.replace('>>', '/Rotate 180 >>') }, { certify: 1 });
    await expectCaught(pdf, revise(pdf, edited(pdf, 3, '/Parent', '/Rotate null /Parent')), 'pdf.js');
  });

  test('may be left out where nothing is inherited', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Thumb null') });
    await expectJudged(revise(pdf, edited(pdf, 3, '/Thumb null', '')), 'valid', 'pdf-change-none');
  });
});

describe('a locked field', () => {
  const kid = (entries = '') =>
    `<< /Type /Annot /Subtype /Widget /Parent 11 0 R /F 4 /Rect [72 560 272 580] ${entries} >>`;
  const parent = (entries = '') =>
    `<< /T (Total) /FT /Tx /V (100) /DA (/F2 10 Tf) /Kids [8 0 R] ${entries} >>`;
  const withParent = (entries = ''): Objects => ({
    6: `<< /Fields [7 0 R 11 0 R 9 0 R] /DA (/F1 10 Tf) /DR << /Font << /F1 5 0 R /F2 12 0 R >> >> ${entries} >>`,
    8: kid(),
    11: parent(),
    12: FONT,
  });
  const grandparent = (entries = '') => `<< /T (All) /DA (/F2 10 Tf) /Kids [11 0 R] ${entries} >>`;
  const withGrandparent: Objects = {
    ...withParent('/NeedAppearances true'),
    6: withParent('/NeedAppearances true')[6]!.replace('11 0 R', '13 0 R'),
    11: parent('/Parent 13 0 R').replace('/DA (/F2 10 Tf)', ''),
    13: grandparent(),
  };
  const NINES = FONT.replace('/WinAnsiEncoding', '<< /Differences [49 /nine] >>');
  const redrawn = (pdf: Buffer) => edited(pdf, 6, '/SigFlags', '/NeedAppearances true /SigFlags');

  test.each<[string, Objects, (pdf: Buffer) => Objects, Viewer?]>([
    [
      'is shown by flags that only seem to be the same',
      { 7: FORM[7]!.replace('/F 4', '/F 2') },
      (pdf) => edited(pdf, 7, '/F 2', '/F 2.5'),
    ],
    [
      'is given flags of its own',
      { ...withGrandparent, 13: grandparent('/Ff 8192') },
      (pdf) => edited(pdf, 11, '/FT', '/Ff 0 /FT'),
    ],
    [
      'loses its value to a null',
      withParent('/NeedAppearances true'),
      () => ({ 8: kid('/V null') }),
      'pdf.js',
    ],
    ['inherits a style whose font is redefined', withGrandparent, () => ({ 12: NINES })],
    [
      'inherits new fonts',
      withGrandparent,
      () => ({ 13: grandparent(`/DR << /Font << /F2 ${NINES} >> >>`) }),
      'pdf.js',
    ],
    ['has an appearance and no value, and is redrawn', { 7: FORM[7]!.replace('/V (100)', '') }, redrawn],
    [
      'has a background that only a redrawing shows',
      { 7: textField('Amount', 694, '/MK << /BG [1] >> /AP << /N 10 0 R >>'), 10: appearance('') },
      redrawn,
    ],
    [
      'is swapped for its twin, so that its widget passes for a comment',
      {},
      (pdf) => ({
        ...edited(pdf, 6, '7 0 R', '90 0 R'),
        90: objectText(pdf, 7),
        ...edited(pdf, 7, '10 0 R', '91 0 R'),
        91: shows('900'),
      }),
    ],
  ])('that %s', async (_, prepared, change, viewer) => {
    const fields = prepared[13] ? ['All.Total'] : prepared[6] ? ['Total'] : ['Amount', 'Remark'];
    const lock = { action: 'include' as const, fields };
    const pdf = await signed({ ...FORM, ...prepared }, { certify: 3, lock });
    await expectCaught(pdf, revise(pdf, change(pdf)), viewer);
  });

  test.each([
    ['is rubbed out', ''],
    ['is broken', '4 4 12 re f'],
  ])('whose tick %s', async (_, content) => {
    const box =
      '<< /Subtype /Widget /FT /Btn /T (Agreed) /Rect [72 560 92 580] /V /On /AS /On /AP << /N << /On 11 0 R >> >> >>';
    const pdf = await signed(
      { ...FORM, 8: box, 11: appearance('4 4 12 12 re f', 20) },
      { lock: { action: 'all' } },
    );
    await expectCaught(pdf, revise(pdf, { 11: appearance(content, 20) }));
  });

  test('or an open one, whose widget gets a value of its own', async () => {
    const pdf = await signed({ ...FORM, ...withParent('/NeedAppearances true') });
    await expectCaught(pdf, revise(pdf, { 8: kid('/V (900)') }), 'pdf.js');
  });
});
