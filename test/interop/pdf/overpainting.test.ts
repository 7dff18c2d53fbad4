// Annotations that paint more, or elsewhere, than they seem to. A viewer is asked to confirm each.
import { describe, expect, test } from 'vitest';
import { scratchForFile } from '../../support/fixtures.ts';
import { appearance, FORM, LETTER, page, revise, say, stream, type Objects } from '../../support/pdf.ts';
import {
  annotated,
  changesDesk,
  edited,
  timeStamped,
  withField,
  type Viewer,
} from '../../support/pdf-changes.ts';

const { desk, signed, expectChange, expectCaught } = await changesDesk(scratchForFile());

const OVER_THE_SUM = '/Rect [94 696 118 712]';
const IN_THE_MARGIN = '/Rect [400 300 424 316]';
const QUAD = '/QuadPoints [94 712 118 712 94 696 118 696]';
const WHITE = '1 g 0 0 24 16 re f';
const WHITE_ON_PAGE = '1 g 94 0 24 842 re f';
const SCAN = stream('595 0 0 842 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID \x80 EI');
const GREY_PIXEL = '/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray';

const RESOURCES = `/Resources << /ExtGState << /M << /BM /Multiply >> /Clear << /ca 0 >> >>
  /ColorSpace << /Dark [/CalRGB << /WhitePoint [1 1 1] /Matrix [0 0 0 0 0 0 0 0 0] >>] >>
  /Shading << /Black << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 24 0]
    /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [0] /C1 [0] >> >> >>
  /XObject << /X 92 0 R >> /Properties << /Off 6 0 R >> /Font << /F1 5 0 R
  /Odd << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [32 /I] >> >>
  /Drawn << /Type /Font /Subtype /Type3 /FontBBox [0 0 0 0] /FontMatrix [1 0 0 1 0 0] /FirstChar 97 /LastChar 97
    /Widths [1] /Encoding << /Differences [97 /a] >> /CharProcs << /a 92 0 R >> >> >> >>`;
const form = (content: string, entries = '/BBox [0 0 24 16]') =>
  stream(content, `/Subtype /Form ${entries} ${RESOURCES}`);
const stamp = (place: string) => `<< /Subtype /Stamp ${place} /AP << /N 91 0 R >> >>`;
const times = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index)).join(' ');

const certified = () => signed(LETTER, { certify: 3 });
const commented = (pdf: Buffer, objects: Objects) => revise(pdf, { ...annotated(pdf), ...objects });

describe('an appearance', () => {
  test.each<[string, string, string, Objects]>([
    ['restores more states than it saved', 'irregular', IN_THE_MARGIN, { 91: form(`Q ${WHITE_ON_PAGE}`) }],
    ['does so from an empty rectangle', 'irregular', '/Rect [0 0 0 0]', { 91: form(`Q ${WHITE_ON_PAGE}`) }],
    ['does so after a fault', 'irregular', IN_THE_MARGIN, { 91: form(`1 2 w qQQ ${WHITE_ON_PAGE}`) }],
    [
      'does so in a letter',
      'irregular',
      IN_THE_MARGIN,
      { 91: form(`BT /Drawn 1 Tf (a) Tj ET ${WHITE_ON_PAGE}`), 92: stream('1 0 d0 Q Q Q Q') },
    ],
    ['takes a clipping back', 'annotation-covers', OVER_THE_SUM, { 91: form(`q W Q 0 0 0 0 re n ${WHITE}`) }],
    [
      'has numbers that are rounded',
      'annotation-covers',
      OVER_THE_SUM,
      { 91: form('1 g 1 0 0 1 -1000000000 0 cm 1000000030 0 3 16 re f') },
    ],
    ['has an empty bounding box', 'annotation-covers', OVER_THE_SUM, { 91: form(WHITE, '/BBox [0 0 0 0]') }],
    ['has no bounding box', 'annotation-covers', OVER_THE_SUM, { 91: form('1 g 0 0 1 1 re f', '') }],
    [
      'starts a path with a line',
      'annotation-covers',
      OVER_THE_SUM,
      { 91: form('1 g 0 0 l 24 0 l 24 16 l 0 16 l f') },
    ],
  ])('that %s hides text in pdf.js', async (_, code, place, objects) => {
    const pdf = await certified();
    await expectCaught(pdf, commented(pdf, { 90: stamp(place), ...objects }), `pdf-change-${code}`, 'pdf.js');
  });

  test.each<[string, string, string, Objects?]>([
    [
      'a path that is moved before it is filled',
      'annotation-covers',
      '1 g 100 0 24 16 re 1 0 0 1 -100 0 cm f',
    ],
    ['a space that is drawn as a letter', 'annotation-covers', '1 g BT /Odd 400 Tf -45 -9 Td ( ) Tj ET'],
    [
      'white that multiplies inside a group',
      'annotation-covers',
      '/X Do',
      { 92: form(`/M gs ${WHITE}`, '/BBox [0 0 24 16] /Group << /S /Transparency /I true >>') },
    ],
    [
      'two colours that multiply to black',
      'annotation-covers',
      '/M gs 1 0 0 rg 0 0 24 16 re f 0 1 0 rg 0 0 24 16 re f',
    ],
    [
      'long slanting lines',
      'annotation-covers',
      `1 G 4 w ${times(12, (x) => `${4 * x - 1020} -1000 m ${4 * x + 980} 1000 l S`)}`,
    ],
    ['fills that have no height', 'annotation-covers', `1 g ${times(32, (y) => `0 ${y / 2} 24 0 re f`)}`],
    ['a shading that multiplies', 'annotation-covers', '/M gs 1 g /Black sh'],
    ['a colour that has too many parts', 'annotation-covers', '/M gs 0 g 1 1 1 sc 0 0 24 16 re f'],
    ['a white that its space makes black', 'annotation-covers', '/M gs /Dark cs 1 1 1 sc 0 0 24 16 re f'],
    ['the point of a mitre', 'annotation-covers', '1 G 30 w 100 M -100 5 m -20 8 l -100 11 l S'],
    [
      'a picture whose data seems to end early',
      'irregular',
      `q 0 0 0 0 0 0 cm BI /W 20 /H 1 /BPC 8 /CS /G ID x EI Q /Clear gs      EI Q ${WHITE}`,
    ],
  ])('hides text with %s', async (_, code, content, objects) => {
    const pdf = await certified();
    await expectCaught(
      pdf,
      commented(pdf, { 90: stamp(OVER_THE_SUM), 91: form(content), ...objects }),
      `pdf-change-${code}`,
    );
  });

  test('hides text with a key that a long dictionary has twice', async () => {
    const pdf = await certified();
    const states = `/G << /ca 1 >> ${times(40, (index) => `/G${index} << >>`)} /G << /ca 0 >>`;
    const entries = `/Subtype /Form /BBox [0 0 24 16] /Resources << /ExtGState << ${states} >> >>`;
    await expectCaught(
      pdf,
      commented(pdf, { 90: stamp(OVER_THE_SUM), 91: stream(`/G gs ${WHITE}`, entries) }),
      'pdf-change-xref',
    );
  });

  test('that leaves a hidden layer open hides the fields after it', async () => {
    const pdf = await signed({
      ...FORM,
      1: '<< /Type /Catalog /Pages 2 0 R /AcroForm << /Fields [7 0 R] >> /OCProperties << /OCGs [6 0 R] /D << /OFF [6 0 R] >> >> >>',
      3: page('/Annots [7 0 R]'),
      6: '<< /Type /OCG /Name (A) >>',
    });
    const change = { ...edited(pdf, 3, '/Annots [', '/Annots [90 0 R '), 90: stamp(IN_THE_MARGIN) };
    await expectCaught(
      pdf,
      revise(pdf, { ...change, 91: form('/OC /Off BDC') }),
      'pdf-change-irregular',
      'pdf.js',
    );
  });

  test.each([
    ['a spare Q at its end', 'q 0 0 9 9 re f Q Q'],
    ['an operand too many', 'q 0 0 0 9 9 re f Q'],
    ['a missing resource', 'q /Gone gs 0 0 9 9 re f Q'],
  ])('in the margin may have %s', async (_, content) => {
    const pdf = commented(await certified(), { 90: stamp(IN_THE_MARGIN), 91: form(content) });
    await expectChange(pdf, 'valid', 'pdf-change-annotation-added');
  });
});

describe('a comment that a viewer draws for itself', () => {
  const strikes = (y: number) => `94 ${697 + y} 118 ${697 + y} 94 ${695 + y} 118 ${695 + y}`;
  test.each<[string, string, string, Viewer?]>([
    [
      'a highlight whose appearance is ignored',
      'annotation-covers',
      `/Highlight ${OVER_THE_SUM} ${QUAD} /C [0 0 0] /AP << /N 91 0 R >>`,
      'pdf.js',
    ],
    [
      'a link with an appearance and a border',
      'annotation-covers',
      `/Link ${OVER_THE_SUM} /Border [0 0 16] /C [1 1 1] /AP << /N 91 0 R >>`,
    ],
    [
      'a caret with one state, which it does not name',
      'annotation-covers',
      `/Caret ${OVER_THE_SUM} /AP << /N << /Off 92 0 R >> >>`,
    ],
    [
      'a highlight that is whiter than white',
      'annotation-covers',
      `/Highlight ${OVER_THE_SUM} ${QUAD} /C [2 2 2]`,
    ],
    [
      'strike-outs side by side',
      'annotation-covers',
      `/StrikeOut ${OVER_THE_SUM} /C [0 0 0] /QuadPoints [${times(16, strikes)}]`,
    ],
    [
      'a tall wavy line',
      'annotation-covers',
      '/Squiggly /Rect [94 696 118 800] /C [0 0 0] /QuadPoints [94 800 118 800 94 696 118 696]',
    ],
    [
      'the round end of a highlight',
      'annotation-covers',
      '/Highlight /Rect [200 660 201 750] /C [0 0 0] /QuadPoints [200 750 201 750 200 660 201 660]',
    ],
    [
      'a line’s leaders',
      'irregular',
      '/Line /Rect [100 600 101 601] /L [100 600 112 600] /LL 1 /LLE 120 /BS << /W 12 >> /C [1 1 1]',
    ],
    [
      'a line’s ending',
      'irregular',
      '/Line /Rect [100 660 101 661] /L [0 660 300 660] /LE [/Square /None] /BS << /W 24 >> /C [1 1 1] /IC [1 1 1]',
    ],
    [
      'a widget of no field, with its parent’s value',
      'annotation-beside',
      `/Widget /FT /Tx ${OVER_THE_SUM} /Parent << /V (WWW) /DA (/Helv 14 Tf) >>`,
    ],
    [
      'a widget that lists choices',
      'annotation-beside',
      `/Widget /FT /Ch ${OVER_THE_SUM} /Opt [(WWW)] /DA (/Helv 12 Tf)`,
    ],
    [
      'a button with no states',
      'field-hides',
      `/Widget /FT /Btn /T (B) ${OVER_THE_SUM} /MK << /BG [1] >> /AP << /N << >> >>`,
    ],
    [
      'one with negative flags',
      'annotation-covers',
      `/Stamp ${OVER_THE_SUM} /F -2147483646 /AP << /N 92 0 R >>`,
      'pdf.js',
    ],
  ])('hides text as %s', async (_, code, entries, viewer) => {
    const pdf = entries.startsWith('/Widget') ? await signed(FORM) : await certified();
    const objects = { 90: `<< /Type /Annot /Subtype ${entries} >>`, 91: appearance(''), 92: form(WHITE) };
    await expectCaught(
      pdf,
      commented(pdf, { ...objects, ...(entries.includes('/T ') && withField(pdf)) }),
      `pdf-change-${code}`,
      viewer,
    );
  });

  test.each(['Highlight', 'Underline', 'Squiggly'])('may be a plain %s', async (subtype) => {
    const pdf = commented(await certified(), {
      90: `<< /Subtype /${subtype} ${OVER_THE_SUM} ${QUAD} /C [1 0 0] >>`,
    });
    await expectChange(pdf, 'valid', 'pdf-change-annotation-added');
  });
});

describe('what the page says is protected', () => {
  test.each<[string, string, string, string?]>([
    [
      'at the end of a line in a font that states no widths',
      say('WWWWWWWWWWWW 100'),
      '/Rect [210 696 234 712]',
    ],
    ['when it is raised', say('100', 600).replace('Td', 'Td 100 Ts'), '/Rect [70 696 94 712]'],
    ['when it is a tick', '100 704 m 104 699 l 112 710 l S', OVER_THE_SUM],
    ['down to a decimal point', say('1.00'), '/Rect [79 699 82 702]'],
  ])('%s', async (_, content, place) => {
    const pdf = await signed({ ...LETTER, 4: stream(content) });
    await expectCaught(
      pdf,
      commented(pdf, { 90: stamp(place), 91: form(WHITE) }),
      'pdf-change-annotation-covers',
    );
  });

  test('on a scan, from a comment’s letters', async () => {
    const pdf = await signed({ ...LETTER, 4: SCAN });
    const objects = { 90: stamp(OVER_THE_SUM), 91: form('0.8 g BT /F1 400 Tf -45 -9 Td (I) Tj ET') };
    await expectCaught(pdf, commented(pdf, objects), 'pdf-change-annotation-covers');
  });

  test('as the second signer saw it, if it differs from what the first did', async () => {
    const first = await signed({ ...LETTER, 3: page('/Annots 6 0 R'), 4: stream(''), 6: '[]' });
    const list = (pdf: Buffer, number: number) => edited(pdf, 6, ']', ` ${number} 0 R]`);
    const note = `<< /Subtype /Text ${IN_THE_MARGIN} >>`;
    const second = (await desk.sign(revise(first, { ...list(first, 70), 70: note, 4: LETTER[4]! }))).bytes;
    const changed = revise(second, { ...list(second, 90), 90: stamp(OVER_THE_SUM), 91: form(WHITE) });
    const verdictOf = async (pdf: Buffer) => (await desk.verify(pdf)).signatures[1]!.verdict;
    expect([await verdictOf(second), await verdictOf(changed)]).toEqual(['valid', 'indeterminate']);
  });

  test('from a field that had a background only while it was pressed', async () => {
    const field = (entries: string) =>
      `<< /Subtype /Widget /FT /Tx /T (Remark) ${OVER_THE_SUM} ${entries} >>`;
    const pdf = await signed({
      ...FORM,
      8: field('/AP << /N 11 0 R /D 12 0 R >>'),
      11: form(''),
      12: form(WHITE),
    });
    await expectCaught(
      pdf,
      revise(pdf, { 8: field('/V ( ) /AP << /N 12 0 R >>') }),
      'pdf-change-field-hides',
    );
  });

  test('from a box around it, which is then filled', async () => {
    const square = (entries: string) =>
      `<< /Type /Annot /Subtype /Square ${OVER_THE_SUM} /C [1 0 0] ${entries} >>`;
    const pdf = await signed({ ...LETTER, 3: page('/Annots [6 0 R]'), 6: square('') }, { certify: 3 });
    await expectCaught(pdf, revise(pdf, { 6: square('/IC [1 1 1]') }), 'pdf-change-annotation-covers');
  });

  test('from a box that whites it out once it is ticked', async () => {
    const box = (state: string) =>
      `<< /Subtype /Widget /FT /Btn /T (Agreed) ${OVER_THE_SUM} /V /${state} /AS /${state} /AP << /N << /On 11 0 R >> >> >>`;
    const pdf = await signed({ ...FORM, 8: box('Off'), 11: form(WHITE) });
    await expectCaught(pdf, revise(pdf, { 8: box('On') }), 'pdf-change-field-hides');
  });

  test('from a field whose style paints', async () => {
    const field = (entries: string) =>
      `<< /Type /Annot /Subtype /Widget /FT /Tx /T (Remark) ${OVER_THE_SUM} ${entries} >>`;
    const pdf = await signed({ ...FORM, 8: field('') });
    await expectCaught(
      pdf,
      revise(pdf, { 8: field(`/V (900) /DA (${WHITE} 0 g /F1 12 Tf)`) }),
      'pdf-change-field-hides',
    );
  });
});

describe('a signature field', () => {
  const widget = (entries: string) =>
    `<< /Subtype /Widget /FT /Sig /T (Sly) ${entries} /AP << /N 91 0 R >> >>`;

  test('that is hidden is still drawn by Firefox', async () => {
    const pdf = await signed(FORM, { certify: 1 });
    const objects = { ...withField(pdf), 90: widget(`${OVER_THE_SUM} /F 2 /V 80 0 R`), 91: form(WHITE) };
    await expectCaught(pdf, timeStamped(pdf, objects), 'pdf-change-field-hides', 'pdf.js with forms');
  });

  test.each([
    ['whose frame reads as one more zero', 'field-shown', '/Rect [96 605 101 613]', '2 w 0 0 24 16 re S'],
    ['that whites out a stamp', 'field-hides', '/Rect [300 400 520 470]', WHITE],
  ])('that nobody signed, and %s', async (_, code, place, content) => {
    const pdf = await signed(FORM, { certify: 2, field: 'Director' });
    const objects = { ...withField(pdf), 90: widget(place), 91: form(content) };
    await expectCaught(pdf, revise(pdf, objects), `pdf-change-${code}`);
  });

  test('that loses its words as it gets a time-stamp', async () => {
    const director = (entries: string) => FORM[9]!.replace('>>', `${entries} >>`);
    const pdf = await signed({ ...FORM, 9: director('/AP << /N 10 0 R >>') }, { certify: 1 });
    await expectCaught(pdf, timeStamped(pdf, { 9: director('/V 80 0 R') }), 'pdf-change-field-altered');
  });

  test('whose signer lays a see-through picture on text many times', async () => {
    const pdf = await signed(FORM);
    const filePlan = revise(pdf, {
      ...withField(pdf),
      90: '<< /FT /Sig /T (Sly) /Kids [94 0 R 95 0 R] >>',
      ...edited(pdf, 3, '/Annots [', '/Annots [95 0 R '),
      91: form(`24 0 0 16 0 0 cm ${'/X Do '.repeat(6)}`),
      92: stream('\xff', `${GREY_PIXEL} /SMask 93 0 R`),
      93: stream('\xb0', GREY_PIXEL),
      94: '<< /Subtype /Widget /Parent 90 0 R /Rect [0 0 0 0] >>',
      95: `<< /Subtype /Widget /Parent 90 0 R ${OVER_THE_SUM} /F 4 /AP << /N 91 0 R >> >>`,
    });
    await expectCaught(pdf, (await desk.sign(filePlan, { field: 'Sly' })).bytes, 'pdf-change-field-hides');
  });
});
