// Comments, form filling and more signatures: the changes that a signed PDF may get, and their abuses.
import { describe, expect, test } from 'vitest';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { appendValidationData } from '../../../electron/engine/pdf/signing/long-term.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  FONT,
  FORM,
  LETTER,
  objectText,
  revise,
  stream,
  textField,
  type Objects,
} from '../../support/pdf.ts';
import { changesDesk } from '../../support/pdf-changes.ts';
import type { Options } from '../../support/signing.ts';

const { desk, signed, expectChange } = await changesDesk(scratchForFile());

/** Page 3 of a signed file, with one more annotation: object 90. */
const annotated = (pdf: Buffer, objects: Objects) =>
  revise(pdf, { 3: objectText(pdf, 3).replace('/Annots [', '/Annots [90 0 R '), ...objects });

const NOTE = '<< /Type /Annot /Subtype /Text /Rect [400 300 420 320] /Contents (Seen) >>';
const OVER_THE_SUM = '/Rect [94 696 118 712]';
const filled = (name: string, y: number, value: string) => ({
  [name === 'Amount' ? 7 : 8]: textField(name, y, `/V (${value}) /AP << /N 91 0 R >>`),
  91: appearance(`BT /F1 10 Tf 2 6 Td (${value}) Tj ET`),
});

describe('comments', () => {
  const covering = {
    90: `<< /Type /Annot /Subtype /FreeText ${OVER_THE_SUM} /F 4 /AP << /N 91 0 R >> >>`,
    91: appearance('1 g 0 0 24 16 re f 0 g BT /F1 12 Tf 1 4 Td (900) Tj ET', 24, 16),
  };

  test.each([
    [undefined, 'valid'],
    [3, 'valid'],
    [2, 'invalid'],
    [1, 'invalid'],
  ] as const)('a note in the margin, under certification %s, is %s', async (certify, verdict) => {
    await expectChange(
      annotated(await signed(LETTER, { certify }), { 90: NOTE }),
      verdict,
      'pdf-change-annotation-added',
      { page: 1 },
    );
  });

  test.each([undefined, 3] as const)(
    'one that covers text is never valid, under certification %s',
    async (certify) => {
      await expectChange(
        annotated(await signed(LETTER, { certify }), covering),
        'indeterminate',
        'pdf-change-annotation-covers',
        { page: 1 },
      );
    },
  );

  test('one that a viewer would draw by itself covers text too', async () => {
    const pdf = annotated(await signed(LETTER), { 90: `<< /Subtype /Square ${OVER_THE_SUM} /IC [1 1 1] >>` });
    await expectChange(pdf, 'indeterminate', 'pdf-change-annotation-covers');
  });

  test('a highlight covers nothing', async () => {
    const form = '/Subtype /Form /BBox [0 0 24 16] /Resources << /ExtGState << /G << /BM /Multiply >> >> >>';
    const highlight = {
      90: `<< /Subtype /Highlight ${OVER_THE_SUM} /AP << /N 91 0 R >> >>`,
      91: stream('/G gs 1 1 0 rg 0 0 24 16 re f', form),
    };
    await expectChange(annotated(await signed(LETTER), highlight), 'valid', 'pdf-change-annotation-added');
  });

  test('one that runs a script cannot be judged', async () => {
    const link = '<< /Subtype /Link /Rect [0 0 9 9] /A << /S /JavaScript /JS (1) >> >>';
    await expectChange(
      annotated(await signed(LETTER), { 90: link }),
      'indeterminate',
      'pdf-change-annotation-active',
    );
  });
});

describe('forms', () => {
  test.each([
    [undefined, 'valid'],
    [2, 'valid'],
    [1, 'invalid'],
  ] as const)('filling a field, under certification %s, is %s', async (certify, verdict) => {
    const pdf = revise(await signed(FORM, { certify }), filled('Remark', 560, 'Agreed'));
    await expectChange(pdf, verdict, 'pdf-change-field-filled', { field: 'Remark', value: 'Agreed' });
  });

  test('a text that is only spelled anew, as a field is filled, is no change', async () => {
    const pdf = await signed({ ...FORM, 8: textField('Remark', 560, '/DV <FEFF0041>') });
    const change = filled('Remark', 560, 'Agreed');
    change[8] = change[8]!.replace('/V', '/DV (A) /V');
    await expectChange(revise(pdf, change), 'valid', 'pdf-change-field-filled');
  });

  test.each([
    ['lines', '/V (Paid in\\rfull)', '/F1 8 Tf 0 6 Td (Paid in) Tj 0 -9 Td [(fu) 20 (ll)] TJ'],
    ['a letter beyond ASCII', '/V <FEFF00E90074>', '(\\351t) Tj'],
    ['a choice’s label', '/FT /Ch /Ff 131072 /Opt [[(1) (One)]] /V (1)', '(One) Tj'],
    ['a format', '/AA << /F << /S /JavaScript /JS (1) >> >> /V (1200)', '(1,200.00) Tj'],
  ])('a value that is shown with %s is the same value', async (_, entries, text) => {
    const field = (own: string) =>
      textField('Remark', 560, own).replace(own.includes('/FT') ? '/FT /Tx' : '', '');
    const pdf = await signed({ ...FORM, 8: field(entries.split('/V')[0]!) });
    const change = {
      8: field(`${entries} /AP << /N 91 0 R >>`),
      91: appearance(`BT /F1 10 Tf 2 6 Td ${text} ET`),
    };
    await expectChange(revise(pdf, change), 'valid', 'pdf-change-field-filled');
  });

  test('a changed value is named with what it was', async () => {
    const pdf = revise(await signed(FORM), filled('Amount', 600, '900'));
    await expectChange(pdf, 'valid', 'pdf-change-field-refilled', { was: '100', value: '900' });
  });

  test.each<[Options['lock'], string]>([
    [{ action: 'all' }, 'invalid'],
    [{ action: 'include', fields: ['Amount'] }, 'invalid'],
    [{ action: 'exclude', fields: ['Remark'] }, 'invalid'],
    [{ action: 'include', fields: ['Remark'] }, 'valid'],
    [{ action: 'exclude', fields: ['Amount'] }, 'valid'],
  ])('changing Amount under the lock %j is %s', async (lock, verdict) => {
    const pdf = revise(await signed(FORM, { lock }), filled('Amount', 600, '900'));
    await expectChange(pdf, verdict, verdict === 'valid' ? 'pdf-change-field-refilled' : 'pdf-change-locked');
  });

  test('the lock that the form’s author put on a signature field holds', async () => {
    const director = FORM[9]!.replace('>>', '/Lock << /Action /Include /Fields [(Amount)] >> >>');
    const pdf = await signed({ ...FORM, 9: director }, { field: 'Director' });
    await expectChange(revise(pdf, filled('Amount', 600, '900')), 'invalid', 'pdf-change-locked');
  });

  test.each<[string, Objects, string]>([
    ['is redrawn to show another value', { 10: appearance('BT /F1 10 Tf 2 6 Td (900) Tj ET') }, 'field-look'],
    ['is moved', { 7: textField('Amount', 300, '/V (100) /AP << /N 10 0 R >>') }, 'field-altered'],
    ['is hidden', { 7: FORM[7]!.replace('/F 4', '/F 6') }, 'field-altered'],
    [
      'gains a script',
      { 8: textField('Remark', 560, '/AA << /F << /S /JavaScript /JS (1) >> >>') },
      'field-altered',
    ],
  ])('a field that %s is not valid', async (_, change, code) => {
    await expectChange(revise(await signed(FORM), change), 'indeterminate', `pdf-change-${code}`);
  });

  test('a box that is ticked while its value stays off is not valid', async () => {
    const box = (state: string) =>
      `<< /Subtype /Widget /FT /Btn /T (Agreed) /Rect [72 560 92 580] /V /Off /AS /${state} /AP << /N << /On 11 0 R >> >> >>`;
    const pdf = await signed({ ...FORM, 8: box('Off'), 11: appearance('0 0 m 20 20 l S', 20) });
    await expectChange(revise(pdf, { 8: box('On') }), 'indeterminate', 'pdf-change-field-look');
  });

  test('a locked field cannot be changed through the value that it inherits', async () => {
    const parent = (value: string) => `<< /T (Total) /FT /Tx /V (${value}) /Kids [8 0 R] >>`;
    const objects = {
      ...FORM,
      6: '<< /Fields [11 0 R] >>',
      8: textField('Sum', 560, '/Parent 11 0 R'),
      11: parent('1'),
    };
    const pdf = await signed(objects, { lock: { action: 'include', fields: ['Total.Sum'] } });
    await expectChange(revise(pdf, { 11: parent('9') }), 'invalid', 'pdf-change-locked');
  });

  test('a font of the form that is redefined under a filled field is not valid', async () => {
    const own = { 6: '<< /Fields [7 0 R 8 0 R] /DR << /Font << /F1 11 0 R >> >> >>', 11: FONT };
    const pdf = await signed({ ...FORM, ...own, 8: textField('Remark', 560, '/V (100)') });
    const change = { 11: FONT.replace('Helvetica', 'Symbol') };
    await expectChange(revise(pdf, change), 'indeterminate', 'pdf-change-field-look', { field: 'Remark' });
  });

  test('a transparent field that is filled so as to hide the text under it is not valid', async () => {
    const pdf = await signed({ ...FORM, 8: textField('Remark', 694) });
    const change = { ...filled('Remark', 694, 'x'), 91: appearance('1 g 0 0 200 20 re f') };
    await expectChange(revise(pdf, change), 'indeterminate', 'pdf-change-field-hides', {
      field: 'Remark',
      page: 1,
    });
  });
});

describe('later signatures', () => {
  test.each([undefined, 2, 3] as const)('leave the first valid, under certification %s', async (certify) => {
    const first = await signed(FORM, { certify, stamp: { kind: 'auto' } });
    const second = await desk.sign(first, { field: 'Director' });
    const { verdict, signatures } = await desk.verify(
      (await desk.sign(second.bytes, { stamp: { kind: 'auto' } })).bytes,
    );
    expect(verdict).toBe('valid');
    expect(signatures.map(({ coversWholeFile }) => coversWholeFile)).toEqual([false, false, true]);
    expect(
      signatures.flatMap(({ findings }) => findings).filter(({ severity }) => severity !== 'info'),
    ).toEqual([]);
  });

  test('validation data may be added even where nothing else may', async () => {
    const document = openPdf(bufferSource(await signed(LETTER, { certify: 1 })));
    const extended = appendValidationData(document, {
      certificates: [Buffer.from('3000', 'hex')],
      crls: [],
      ocsp: [],
    });
    await expectChange(extended.read(0, extended.size), 'valid', 'pdf-change-validation-data');
  });

  test('a stamp across text leaves the first indeterminate', async () => {
    const stamp = { kind: 'box', page: 1, x: 60, y: 670, width: 200, height: 70 } as const;
    await expectChange(
      (await desk.sign(await signed(LETTER), { stamp })).bytes,
      'indeterminate',
      'pdf-change-field-hides',
    );
  });

  const mask = (samples: string) =>
    stream(samples, '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray');
  const picture = stream(
    '\xff',
    '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray /SMask 93 0 R',
  );
  const resources = '/Resources << /XObject << /P 92 0 R >> /ExtGState << /Faint << /ca 0.2 >> >> >>';
  test.each([
    ['a white box', '1 g 0 0 24 16 re f'],
    ['a picture whose mask is solid', '24 0 0 16 0 0 cm /P Do'],
    ['many faint layers', `/Faint gs 1 g ${'0 0 24 16 re f '.repeat(20)}`],
    ['thin white lines', `1 G ${Array.from({ length: 16 }, (_, y) => `0 ${y} m 24 ${y} l S`).join(' ')}`],
  ])('a genuine one whose stamp hides text with %s leaves the first indeterminate', async (_, content) => {
    const first = await signed(FORM);
    // The forger signs with their own program: here, by filling a field whose widget they placed.
    const widget = `<< /Subtype /Widget /FT /Sig /T (Sly) ${OVER_THE_SUM} /F 4 /Kids [94 0 R 95 0 R] >>`;
    const filePlan = revise(first, {
      3: objectText(first, 3).replace('/Annots [', '/Annots [95 0 R '),
      6: objectText(first, 6).replace('/Fields [', '/Fields [90 0 R '),
      90: widget,
      91: stream(content, `/Subtype /Form /BBox [0 0 24 16] ${resources}`),
      92: picture,
      93: mask('\xff'),
      94: '<< /Subtype /Widget /Parent 90 0 R /Rect [0 0 0 0] >>',
      95: `<< /Subtype /Widget /Parent 90 0 R ${OVER_THE_SUM} /F 4 /AP << /N 91 0 R >> >>`,
    });
    const { bytes } = await desk.sign(filePlan, { field: 'Sly' });
    await expectChange(bytes, 'indeterminate', 'pdf-change-field-hides', { field: 'Sly', page: 1 });
  });

  test('one that is taken out of the form is still reported, and is invalid', async () => {
    const first = await signed(FORM);
    const both = (await desk.sign(first, { field: 'Director' })).bytes;
    const { verdict, signatures } = await desk.verify(revise(both, { 9: FORM[9]! }));
    expect(verdict).toBe('invalid');
    expect(signatures[1]).toMatchObject({ field: 'Director', intact: true, verdict: 'invalid' });
    expect(signatures[1]!.findings.map(({ code }) => code)).toContain('pdf-signature-removed');
  });

  test('a reason that is rewritten later is reported as it was signed', async () => {
    const pdf = await signed(LETTER, { reason: 'I disagree' });
    const number = Number(/\/V (\d+) 0 R/.exec(pdf.toString('latin1'))![1]);
    const { signatures } = await desk.verify(
      revise(pdf, { [number]: objectText(pdf, number).replace('I disagree', 'I agree') }),
    );
    expect(signatures).toMatchObject([{ reason: 'I disagree', verdict: 'invalid' }]);
  });
});
