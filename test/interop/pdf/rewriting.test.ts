// Objects that are written again so as to seem the same, while a viewer draws another page. Each is checked to do so.
import { deflateSync } from 'node:zlib';
import { describe, test } from 'vitest';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { readPageTree } from '../../../electron/engine/pdf/pages.ts';
import type { Reference } from '../../../electron/engine/pdf/syntax/objects.ts';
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
  reviseByStream,
  say,
  stream,
  textField,
  type Objects,
} from '../../support/pdf.ts';
import { annotated, changesDesk, edited, type Viewer } from '../../support/pdf-changes.ts';
import { succeed } from '../../support/programs.ts';

const { desk, signed, expectChange, expectCaught } = await changesDesk(scratchForFile());

const FORGED = stream(say('Pay 900 to the bearer'));
const COVER = '<< /Type /Annot /Subtype /Square /Rect [94 696 118 712] /IC [1 1 1] /C [1 1 1] >>';
const shows = (text: string) => appearance(`BT /F1 10 Tf 2 6 Td (${text}) Tj ET`);

describe('a file that a viewer repairs', () => {
  test('gets back an object that one update adds and the next frees', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    await expectCaught(
      pdf,
      revise(revise(pdf, { ...annotated(pdf), 90: COVER }), { 90: null }),
      'pdf-change-xref',
    );
  });

  test('gets back one for which the signed page had left a place', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Annots [6 0 R]'), 7: 'null' }, { certify: 1 });
    await expectCaught(pdf, revise(revise(pdf, { 6: COVER }), { 6: null }), 'pdf-change-xref');
  });

  test('shows a planted object, once a reference leads nowhere', async () => {
    const planted = revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    const pdf = (await desk.sign(planted, { certify: 1 })).bytes;
    await expectCaught(
      pdf,
      revise(pdf, { ...edited(pdf, 1, '/Pages', '/Version 90 0 R /Pages'), 90: null }),
      'pdf-change-xref',
    );
  });

  test('shows a planted object, once the table has object 0 in use', async () => {
    const planted = revise(buildPdf(LETTER), { 5: FONT }, '', `4 0 obj\n${FORGED}\nendobj\n`);
    const pdf = (await desk.sign(planted, { certify: 1 })).bytes;
    const update = revise(pdf, { 90: 'null' }).toString('latin1', pdf.length).replace('65535 f', '65535 n');
    await expectCaught(pdf, Buffer.concat([pdf, Buffer.from(update, 'latin1')]), 'pdf-change-xref', 'pdf.js');
  });

  describe('because the signed file has a reference that leads nowhere', () => {
    const dangling = () => signed({ ...LETTER, 1: catalog('/Version 6 0 R'), 7: 'null' }, { certify: 1 });
    const respelled = (pdf: Buffer, update: Buffer, from: string, to: string) =>
      Buffer.concat([pdf, Buffer.from(update.toString('latin1', pdf.length).replace(from, to), 'latin1')]);

    test.each([`4 0${' '.repeat(50)}obj`, '000000000004 0 obj'])(
      'finds an unlisted object that starts with %j',
      async (header) => {
        const pdf = await dangling();
        await expectCaught(
          pdf,
          revise(pdf, { 90: 'null' }, '', `${header}\n${FORGED}\nendobj\n`),
          'pdf-change-xref',
        );
      },
    );

    test('misses an object that does not start its line', async () => {
      const pdf = await dangling();
      const moved = revise(pdf, { ...edited(pdf, 3, '4 0 R', '90 0 R'), 90: LETTER[4]! });
      await expectCaught(
        pdf,
        respelled(pdf, moved, 'endobj\n90 0 obj', '\n/Junk 90 0 obj'),
        'pdf-change-xref',
      );
    });

    test('takes a spare trailer for the last', async () => {
      const pdf = await dangling();
      const spare = {
        90: '<< /Type /Catalog /Pages 91 0 R >>',
        91: '<< /Type /Pages /Kids [92 0 R] /Count 1 >>',
        92: page('', 93),
        93: FORGED,
      };
      const update = revise(pdf, spare, '', 'trailer\n<< /Root 90 0 R /Size 94 >>\n');
      await expectCaught(pdf, respelled(pdf, update, ' n \ntrailer', ' n  trailer'), 'pdf-change-xref');
    });

    test('stays valid when it is signed again', async () => {
      const pdf = await signed({ ...LETTER, 1: catalog('/Version 6 0 R'), 7: 'null' });
      await expectChange((await desk.sign(pdf)).bytes, 'valid', 'pdf-change-signature');
    });
  });

  test('is valid if the repair finds the same objects', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    await expectChange(revise(pdf, annotated(pdf)), 'valid', 'pdf-change-none');
  });
});

test('pdf.js follows a hybrid table’s stream to a table that is in no chain', async () => {
  const pdf = await signed(LETTER, { certify: 1 });
  const stray = 'xref\n4 1\n0000000000 00001 f \ntrailer << /Size 91 >>\n';
  const filePlan = Buffer.concat([
    pdf,
    Buffer.from(`%${stray.replaceAll('\n', ' ')}`),
    pdf.subarray(pdf.lastIndexOf('\nstartxref')),
  ]);
  const rows = stream('', `/Type /XRef /W [1 2 1] /Index [] /Size 91 /Prev ${pdf.length + 1}`);
  await expectCaught(
    pdf,
    revise(filePlan, { 90: rows }, `/XRefStm ${filePlan.length} /Size 91`),
    'pdf-change-xref',
    'pdf.js',
  );
});

describe('data that is packed anew', () => {
  test('is the same if it is packed well', async () => {
    const packed = deflateSync(say('Pay 100 to the bearer')).toString('latin1');
    const pdf = revise(await signed(LETTER), { 4: stream(packed, '/Filter /FlateDecode') });
    await expectChange(pdf, 'valid', 'pdf-change-none');
  });

  test('is lost to Poppler if an object stream has its parameters in a list', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    const rows = [...`5 0 ${FONT}`].map((letter) => `\x01${letter}`).join('');
    const entries = '/Type /ObjStm /N 1 /First 4 /Filter /FlateDecode /DecodeParms [<< /Predictor 12 >>]';
    const container = stream(deflateSync(rows).toString('latin1'), entries);
    await expectCaught(pdf, reviseByStream(pdf, { 90: container }, { 5: [2, 90, 0] }), 'pdf-change-xref');
  });
});

test('a code in a font’s encoding that is written as a real number is lost to Poppler', async () => {
  const font = FONT.replace('/WinAnsiEncoding', '<< /Differences [49 /nine] >>');
  const pdf = await signed({ ...LETTER, 5: font }, { certify: 1 });
  await expectCaught(pdf, revise(pdf, { 5: font.replace('49', '49.0') }), 'pdf-change-page-content');
});

test.each<[string, Viewer, string, string]>([
  ['too large to hold', 'Poppler', '[0 0 595', `[${'9'.repeat(400)} 0 595`],
  ['padded with hundreds of decimal zeros', 'pdf.js', '595 842]', `595 842.${'0'.repeat(400)}]`],
])('a number that is %s is another to %s', async (_, viewer, was, now) => {
  const pdf = await signed(LETTER, { certify: 1 });
  await expectCaught(pdf, revise(pdf, edited(pdf, 3, was, now)), 'pdf-change-xref', viewer);
});

describe('an object stream that holds the signed font', () => {
  const font = FONT.replace('Helvetica', 'Times-Bold').padEnd(100);
  test.each<[string, string, string, Viewer?]>([
    ['and another under the same number', '5 0 5 100', font + FONT, 'pdf.js'],
    ['and spare objects out of order', '5 0 91 105 92 100', `${font}null null`],
    ['and a spare object that has no end', '5 0 91 100', `${font}[`, 'pdf.js'],
  ])('%s', async (_, header, body, viewer) => {
    const pdf = await signed({ ...LETTER, 5: font }, { certify: 1 });
    const entries = `/Type /ObjStm /N ${header.split(' ').length / 2} /First 20`;
    const container = stream(header.padEnd(20) + body, entries);
    await expectCaught(
      pdf,
      reviseByStream(pdf, { 90: container }, { 5: [2, 90, 0] }),
      'pdf-change-xref',
      viewer,
    );
  });
});

describe('a stream that goes on', () => {
  test('after a word that only starts with endstream', async () => {
    const pdf = await signed(LETTER, { certify: 1 });
    await expectCaught(
      pdf,
      revise(pdf, { 4: `${LETTER[4]}x ${say('and 900 more', 680)}\nendstream` }),
      'pdf-change-xref',
    );
  });

  test('in the padding of its encryption', async () => {
    const content = say('Pay 100 to the bearer').padEnd(64);
    const [plain, locked] = [desk.save(buildPdf({ ...LETTER, 4: stream(content) })), desk.save('')];
    await succeed('qpdf', ['--encrypt', '', 'owner', '256', '--', plain, locked]);
    const pdf = (await desk.sign(locked, { certify: 1 })).bytes;
    const { latest, security } = openPdf(bufferSource(pdf));
    const owner = readPageTree(latest).pages[0]!.entries.get('Contents') as Reference;
    const rewritten = (padding: string) => {
      const data = security!.streams.encrypt(owner, Buffer.from(content + padding)).subarray(0, -16);
      const trailer = pdf
        .toString('latin1')
        .match(/\/Encrypt \d+ 0 R \/ID \[.*?\]/g)!
        .at(-1);
      return revise(pdf, { [owner.number]: stream(data.toString('latin1')) }, trailer);
    };
    await expectChange(rewritten('\x10'.repeat(16)), 'valid', 'pdf-change-none');
    await expectCaught(pdf, rewritten('0 0 99 999 re f\x10'), 'pdf-change-page-content', 'pdf.js');
  });
});

describe('an empty field that seems to get only a background', () => {
  const resources = `/Resources << /Pattern << /P 92 0 R >> /ExtGState << /S << /SMask << /S /Alpha /G 93 0 R >> >> >> >>`;
  const WORDS = 'BT /F1 10 Tf 2 6 Td (900) Tj ET';
  const FONTS = '/BBox [0 0 200 20] /Resources << /Font << /F1 5 0 R >> >>';
  test.each([
    ['through a clipping', '0 0 1 1 re 199 19 1 1 re 20 4 2 12 re 14 14 8 2 re W n'],
    ['in a pattern', '/Pattern cs /P scn'],
    ['through a soft mask', '/S gs'],
  ])('shows a figure %s', async (_, preparation) => {
    const pdf = await signed(FORM, { certify: 1 });
    const change = {
      8: textField('Remark', 560, '/AP << /N 91 0 R >>'),
      91: stream(`${preparation} 0 0 200 20 re f`, `/Subtype /Form /BBox [0 0 200 20] ${resources}`),
      92: stream(WORDS, `/PatternType 1 /PaintType 1 /TilingType 1 /XStep 200 /YStep 20 ${FONTS}`),
      93: stream(WORDS, `/Subtype /Form /Group << /S /Transparency >> ${FONTS}`),
    };
    await expectCaught(pdf, revise(pdf, change), 'pdf-change-field-look');
  });

  test('may get one, with a bevelled border', async () => {
    const frame =
      '0.9 g 0 0 200 20 re f 1 g 1 1 m 1 19 l 199 19 l 198 18 l 2 18 l 2 2 l f 0.5 0.5 199 19 re s';
    const change = { 8: textField('Remark', 560, '/AP << /N 91 0 R >>'), 91: appearance(frame) };
    await expectChange(revise(await signed(FORM), change), 'valid', 'pdf-change-none');
  });
});

describe('a change to NeedAppearances', () => {
  const flagged = (pdf: Buffer, flag: boolean) =>
    revise(pdf, edited(pdf, 6, /(\/NeedAppearances true )?\/SigFlags/, `/NeedAppearances ${flag} /SigFlags`));

  test('brings out the words of a field that has no value', async () => {
    const form = FORM[6]!.replace(/>>$/, '/NeedAppearances true >>');
    const pdf = await signed({ ...FORM, 6: form, 7: FORM[7]!.replace('/V (100)', '') }, { certify: 1 });
    await expectCaught(pdf, flagged(pdf, false), 'pdf-change-field-look');
  });

  test('redraws a widget that is in no field', async () => {
    const objects = { 6: FORM[6]!.replace('7 0 R', ''), 7: FORM[7]!.replace('(100)', '(900)') };
    const pdf = await signed({ ...FORM, ...objects }, { certify: 1 });
    await expectCaught(pdf, flagged(pdf, true), 'pdf-change-annotation-changed', 'pdf.js');
  });

  test('wipes a stamp', async () => {
    const pdf = await signed({ ...FORM, 7: textField('Amount', 600) }, { certify: 1, field: 'Director' });
    await expectCaught(pdf, flagged(pdf, true), 'pdf-change-field-look');
  });
});

describe('a null, which to pdf.js is not the same as no entry', () => {
  test('undoes what a page inherits', async () => {
    const pdf = await signed({ ...LETTER, 2: LETTER[2]!.replace('>>', '/Rotate 180 >>') }, { certify: 1 });
    await expectCaught(
      pdf,
      revise(pdf, edited(pdf, 3, '/Parent', '/Rotate null /Parent')),
      'pdf-change-page-content',
      'pdf.js',
    );
  });

  test('may be left out where nothing is inherited', async () => {
    const pdf = await signed({ ...LETTER, 3: page('/Thumb null') });
    await expectChange(revise(pdf, edited(pdf, 3, '/Thumb null', '')), 'valid', 'pdf-change-none');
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

  test.each<[string, string, Objects, (pdf: Buffer) => Objects, Viewer?]>([
    [
      'is shown by flags that only seem to be the same',
      'field-altered',
      { 7: FORM[7]!.replace('/F 4', '/F 2') },
      (pdf) => edited(pdf, 7, '/F 2', '/F 2.5'),
    ],
    [
      'is given flags of its own',
      'field-altered',
      { ...withGrandparent, 13: grandparent('/Ff 8192') },
      (pdf) => edited(pdf, 11, '/FT', '/Ff 0 /FT'),
    ],
    [
      'loses its value to a null',
      'field-refilled',
      withParent('/NeedAppearances true'),
      () => ({ 8: kid('/V null') }),
      'pdf.js',
    ],
    ['inherits a style whose font is redefined', 'field-look', withGrandparent, () => ({ 12: NINES })],
    [
      'inherits new fonts',
      'field-look',
      withGrandparent,
      () => ({ 13: grandparent(`/DR << /Font << /F2 ${NINES} >> >>`) }),
      'pdf.js',
    ],
    [
      'has an appearance and no value, and is redrawn',
      'field-look',
      { 7: FORM[7]!.replace('/V (100)', '') },
      redrawn,
    ],
    [
      'has a background that only a redrawing shows',
      'field-hides',
      { 7: textField('Amount', 694, '/MK << /BG [1] >> /AP << /N 10 0 R >>'), 10: appearance('') },
      redrawn,
    ],
    [
      'is swapped for its twin, so that its widget passes for a comment',
      'field-altered',
      {},
      (pdf) => ({
        ...edited(pdf, 6, '7 0 R', '90 0 R'),
        90: objectText(pdf, 7),
        ...edited(pdf, 7, '10 0 R', '91 0 R'),
        91: shows('900'),
      }),
    ],
  ])('that %s', async (_, code, filePlan, change, viewer) => {
    const fields = filePlan[13] ? ['All.Total'] : filePlan[6] ? ['Total'] : ['Amount', 'Remark'];
    const lock = { action: 'include' as const, fields };
    const pdf = await signed({ ...FORM, ...filePlan }, { certify: 3, lock });
    await expectCaught(pdf, revise(pdf, change(pdf)), `pdf-change-${code}`, viewer);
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
    await expectCaught(pdf, revise(pdf, { 11: appearance(content, 20) }), 'pdf-change-field-look');
  });

  test('or an open one, whose widget gets a value of its own', async () => {
    const pdf = await signed({ ...FORM, ...withParent('/NeedAppearances true') });
    await expectCaught(pdf, revise(pdf, { 8: kid('/V (900)') }), 'pdf-change-field-misleads', 'pdf.js');
  });
});
