// Signing forms as other programs leave them: what Poppler draws, and what becomes of earlier signatures.
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { planSignature, type SignatureRequest } from '../../../electron/engine/pdf/signing/plan.ts';
import { appendSignature } from '../../../electron/engine/pdf/signing/sign.ts';
import { file, scratchForFile } from '../../support/fixtures.ts';
import {
  appearance,
  buildPdf,
  catalog,
  FORM,
  LETTER,
  page,
  pdfsig,
  render,
  reviseByStream,
  stream,
  textField,
  textOf,
  withPages,
  type Objects,
} from '../../support/pdf.ts';
import { openssl, succeed } from '../../support/programs.ts';
import { keyOf, signingDesk } from '../../support/signing.ts';

const desk = await signingDesk(scratchForFile());
const STAMP = { stamp: { kind: 'box', page: 1, x: 300, y: 60, width: 240, height: 76 } } as const;
const SECOND_STAMP = { stamp: { ...STAMP.stamp, y: 160 } };

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const verdicts = async (input) => (await desk.verify(input)).signatures.map(({ verdict }) => verdict);
const utf16 = (text: string) => `<feff${Buffer.from(text, 'utf16le').swap16().toString('hex')}>`;

async function objectsOf(path: string, more: string[] = []) {
  const { stdout } = await succeed('qpdf', ['--json', '--json-key=qpdf', ...more, path]);
  const objects = JSON.parse(stdout).qpdf[1];
  const resolve = (value) => (typeof value === 'string' ? objects[`obj:${value}`]?.value : value);
  return { resolve, form: resolve(resolve(objects.trailer.value['/Root'])['/AcroForm']) };
}

/** How many of a box's pixels are not white. */
async function inkIn(path: string, [left, bottom, right, top]: number[]) {
  const { width, height, pixels } = await render(path);
  let count = 0;
  for (let y = bottom; y < top; y++)
    for (let x = left; x < right; x++) if (pixels[((height - 1 - y) * width + x) * 3] < 250) count++;
  return count;
}

describe('a form with NeedAppearances', () => {
  /** The widgets get the numbers from 20 on. */
  function formWith(widgets: string[], more: Objects = {}) {
    const list = widgets.map((_, index) => `${20 + index} 0 R`).join(' ');
    return buildPdf({
      ...LETTER,
      1: catalog(`/AcroForm << /Fields [${list}] /NeedAppearances true /DR << /Font << /F1 5 0 R >> >> >>`),
      3: page(`/Annots [${list}]`),
      ...Object.fromEntries(widgets.map((widget, index) => [20 + index, widget])),
      ...more,
    });
  }
  const widget = (name: string, rectangle: string, entries: string) =>
    `<< /Type /Annot /Subtype /Widget /T (${name}) /F 4 /Rect [${rectangle}] /DA (/F1 10 Tf) ${entries} >>`;

  test('shows its stamp and every value once it is signed', async () => {
    const long = 'A value that is far too long for the box which the form gives to it';
    const pdf = formWith(
      [
        textField('City', 660, `/V ${utf16('Тверь')} /MK << /BC [0] >>`),
        textField('Stale', 630, '/V (900) /AP << /N 10 0 R >>'),
        textField('Long', 600, `/V (${long})`),
        textField('Secret', 570, '/V (hunter) /Ff 8192'),
        textField('Comb', 540, '/V (7701) /Ff 16777216 /MaxLen 10'),
        widget('Lines', '72 480 272 530', '/FT /Tx /Ff 4096 /V (First line\\rSecond line)'),
        widget(
          'Combo',
          '72 450 272 470',
          '/FT /Ch /Ff 131072 /V (ru) /Opt [[(de) (Germany)] [(ru) (Russia)]]',
        ),
        widget('List', '72 400 272 440', '/FT /Ch /V (Pear) /Opt [(Apple) (Pear)]'),
        widget('Tick', '72 370 92 390', '/FT /Btn /V /Yes /AS /Off'),
        widget('Empty', '102 370 122 390', '/FT /Btn /MK << /BC [0] >>'),
        widget('Turned', '300 400 320 600', '/FT /Tx /V (Sideways) /MK << /R 90 >>'),
      ],
      { 10: appearance('BT /F1 10 Tf 2 6 Td (111) Tj ET') },
    );
    const { output, warnings } = await desk.attempt(pdf, STAMP);
    const path = output!.handle;
    expect(warnings).toEqual([]);
    await succeed('qpdf', ['--check', path]);
    expect((await objectsOf(path)).form).not.toHaveProperty('/NeedAppearances');
    expect(await pdfsig(path)).toMatchObject({ intact: 1, whole: true });
    const text = await textOf(path, ['-raw']);
    const shown = [
      'Test Signer',
      'Тверь',
      '900',
      long,
      '******',
      'First line Second line',
      'Russia',
      'Pear',
      'Sideways',
    ];
    for (const words of shown) expect(text).toContain(words);
    expect(text).toMatch(/7 ?7 ?0 ?1/);
    expect(text).not.toMatch(/111|hunter/);
    expect(await inkIn(path, [72, 370, 92, 390])).toBeGreaterThan(10);
    expect(await inkIn(path, [102, 370, 122, 390])).toBeGreaterThan(60);
    expect(await inkIn(path, [300, 400, 320, 600])).toBeGreaterThan(50);
  });

  test('keeps an appearance that shows its value, formatted or not', async () => {
    const format = '/AA << /F << /S /JavaScript /JS (AFNumber_Format\\(2\\)) >> >>';
    const pdf = formWith(
      [
        textField('A', 600, '/V (100) /AP << /N 10 0 R >>'),
        textField('B', 560, `/V (1500.5) ${format} /AP << /N 11 0 R >>`),
      ],
      {
        10: appearance('BT /F1 10 Tf 2 6 Td (100) Tj ET'),
        11: appearance('BT /F1 10 Tf 2 6 Td (1,500.50) Tj ET'),
      },
    );
    const { resolve } = await objectsOf((await desk.sign(pdf)).path);
    expect(['20 0 R', '21 0 R'].map((one) => resolve(one)['/AP']['/N'])).toEqual(['10 0 R', '11 0 R']);
  });

  test('is drawn inside the encryption of a protected file', async () => {
    const locked = desk.save('');
    const plain = desk.save(formWith([textField('City', 600, '/V (Tver)')]));
    await succeed('qpdf', ['--encrypt', 'user', 'owner', '256', '--', plain, locked]);
    const { path } = await desk.sign(locked, { ...STAMP, pdfPassword: 'user' });
    expect(await textOf(path, ['-upw', 'user'])).toMatch(/Tver.*Test Signer/);
  });

  test('keeps the flag, with a warning, if a value is in a script that the font lacks', async () => {
    const signed = await desk.attempt(formWith([textField('City', 600, `/V ${utf16('北京')}`)]), STAMP);
    expect(codes(signed)).toEqual(['sign-stamp-at-risk-script']);
    expect((await objectsOf(signed.output!.handle)).form['/NeedAppearances']).toBe(true);
  });

  /** As another program would sign it, leaving the flag set. */
  async function signedWithFlag(request: SignatureRequest) {
    const document = openPdf(bufferSource(formWith([textField('City', 600, '/V (Tver)')])));
    const details = { time: new Date(), description: 'First' };
    const signed = await appendSignature(document, planSignature(document, request), details, {
      size: 4096,
      async signValue(bytes) {
        const { key, cert } = desk.signer;
        const signing = [
          'cms',
          '-sign',
          '-binary',
          '-cades',
          '-outform',
          'DER',
          '-signer',
          cert,
          '-inkey',
          key,
        ];
        return (await openssl([...signing, '-in', desk.save(bytes.read(0, bytes.size), 'bin')])).bytes;
      },
    });
    return signed.read(0, signed.size);
  }

  test('is drawn after an earlier signature that allows it', async () => {
    const pdf = await signedWithFlag({});
    expect(codes(await desk.check(pdf, STAMP))).toEqual([]);
    const { path } = await desk.sign(pdf, STAMP);
    expect(await textOf(path)).toMatch(/Tver.*Test Signer/);
    expect(await verdicts(path)).toEqual(['valid', 'valid']);
  });

  test('is left alone, with a warning, after a signature that locked its fields', async () => {
    const signed = await desk.attempt(await signedWithFlag({ lock: { action: 'all' } }), STAMP);
    expect(codes(signed)).toEqual(['sign-stamp-at-risk-signatures']);
    expect(await verdicts(signed.output!.handle)).toEqual(['valid', 'valid']);
  });
});

describe('a second signature leaves the first valid', () => {
  async function signTwice(objects: Objects, trailer = '') {
    const first = await desk.sign(buildPdf(objects, trailer), STAMP);
    expect(codes(await desk.check(first.path, SECOND_STAMP))).toEqual([]);
    const { path } = await desk.sign(first.path, SECOND_STAMP);
    expect(await verdicts(path)).toEqual(['valid', 'valid']);
    expect(await pdfsig(path)).toMatchObject({ intact: 2, whole: true });
    expect((await textOf(path)).match(/Test Signer/g)).toHaveLength(2);
    return objectsOf(path, ['--warning-exit-0']);
  }

  test.each([
    ['the page tree', 2],
    ['the page', 3],
    ['a font', 5],
    ['a widget', 7],
    ['the document’s properties', 8],
  ])('where AcroForm points at %s', async (_, number) => {
    const objects = {
      ...LETTER,
      1: catalog(`/AcroForm ${number} 0 R`),
      3: page('/Annots [7 0 R]'),
      7: textField('City', 600, '/V (Omsk) /NeedAppearances true'),
      8: '<< /Producer (Test) >>',
    };
    const { resolve, form } = await signTwice(objects, '/Info 8 0 R');
    expect(resolve(`${number} 0 R`)).not.toHaveProperty('/Fields');
    expect(form['/Fields']).toHaveLength(2);
  });

  test('where the form and the page share one list', async () => {
    const shared = { ...FORM, 3: page('/Annots 11 0 R'), 6: '<< /Fields 11 0 R >>', 11: '[7 0 R 8 0 R]' };
    expect((await signTwice(shared)).resolve('11 0 R')).toHaveLength(4);
  });

  test('where references dangle past the last object', async () => {
    const dangling = [6, 7, 9, 22, 23, 24, 31, 40].map((number) => `${number} 0 R`);
    const { resolve } = await signTwice({ ...LETTER, 3: page(`/Annots [${dangling.join(' ')}]`) });
    expect(dangling.map((one) => resolve(one) ?? null)).toEqual(dangling.map(() => null));
  });

  test('where a reference dangles inside an object stream', async () => {
    const holder = stream(`3 0 ${page('/B [100 0 R 101 0 R]')}`, '/Type /ObjStm /N 1 /First 4');
    const pdf = reviseByStream(buildPdf(LETTER), { 6: holder }, { 3: [2, 6, 0] });
    const { bytes } = await desk.sign(pdf);
    expect(bytes.toString('latin1', pdf.length)).not.toMatch(/\n10[01] 0 obj/);
    expect(bytes.toString('latin1', pdf.length)).toMatch(/\n102 0 obj/);
  });
});

test('a stamp that would count against an earlier signature is warned of before a key is used', async () => {
  const { path } = await desk.sign(buildPdf(LETTER), STAMP);
  const overText = { stamp: { ...STAMP.stamp, x: 60, y: 670 } };
  const { warnings } = await desk.check(path, overText);
  const [first] = (await desk.verify((await desk.sign(path, overText)).path)).signatures;
  const { code } = first.findings.find(({ check, severity }) => check === 'changes' && severity !== 'info');
  expect(warnings).toMatchObject([
    { code: 'sign-earlier-worsened', params: { field: 'Signature1', reason: { code } } },
  ]);
});

test('a dynamic XFA form is warned of, and a static one is not', async () => {
  const xfa = (entries: string) =>
    buildPdf({
      ...FORM,
      1: catalog(`/AcroForm 6 0 R ${entries}`),
      6: '<< /Fields [7 0 R] /XFA 11 0 R >>',
      11: stream('<xdp/>'),
    });
  expect(codes(await desk.check(xfa('/NeedsRendering true')))).toEqual(['sign-dynamic-xfa']);
  expect(codes(await desk.check(xfa('')))).toEqual([]);
});

test.each([
  [1, 'LT', ['sign-certify-long-term']],
  [1, 'LTA', ['sign-certify-long-term']],
  [1, 'T', []],
  [2, 'LTA', []],
])('certifying at %i and level %s warns of %j', async (certify, level, expected) => {
  expect(codes(await desk.check(buildPdf(LETTER), { certify, level, tsa: 'http://127.0.0.1:9/' }))).toEqual(
    expected,
  );
});

describe('seed values', () => {
  const seeded = (entries: string) =>
    buildPdf({ ...FORM, 9: FORM[9]!.replace('/FT', `/SV << ${entries} >> /FT`) });
  const FIELD = { field: 'Director' };
  const derOf = (path: string) => new X509Certificate(readFileSync(path)).raw.toString('hex');

  test('that are required are followed', async () => {
    const pdf = seeded(
      '/Ff 74 /SubFilter [/adbe.pkcs7.detached] /Reasons [(Approved)] /DigestMethod [/SHA512]',
    );
    const { intact, stdout } = await pdfsig((await desk.sign(pdf, { ...FIELD, reason: 'Approved' })).path);
    expect(intact).toBe(1);
    expect(stdout).toMatch(/SHA-512[^]*adbe\.pkcs7\.detached/);
  });

  test('that are only suggested bind nobody', async () => {
    const pdf = seeded(
      '/SubFilter [/adbe.x509.rsa_sha1] /Reasons [(Approved)] /DigestMethod [/SHA1] /TimeStamp << >>',
    );
    expect((await pdfsig((await desk.sign(pdf, FIELD)).path)).stdout).toMatch(/SHA-256[^]*ETSI\.CAdES/);
  });

  test.each([
    ['/Ff 1 /Filter /Other.Handler', {}, 'pdf-seed-unsupported'],
    ['/Ff 2 /SubFilter [/adbe.x509.rsa_sha1]', {}, 'pdf-seed-unsupported'],
    ['/Ff 4 /V 9', {}, 'pdf-seed-unsupported'],
    ['/Ff 8 /Reasons [(Approved) (Seen)]', { reason: 'Other' }, 'pdf-seed-reason'],
    ['/Ff 8 /Reasons [(.)]', { reason: 'Other' }, 'pdf-seed-no-reason'],
    ['/Ff 32 /AddRevInfo true', {}, 'pdf-seed-unsupported'],
    ['/Ff 64 /DigestMethod [/SHA1]', {}, 'pdf-seed-unsupported'],
    ['/Ff 128 /LockDocument /true', {}, 'pdf-seed-certifying'],
    ['/MDP << /P 2 >>', {}, 'pdf-seed-certifying'],
    ['/MDP << /P 0 >>', { certify: 2 }, 'pdf-seed-not-certifying'],
    ['/TimeStamp << /Ff 1 >>', {}, 'pdf-seed-timestamp'],
    ['/Cert << /Ff 1 /Subject [<3000>] >>', {}, 'pdf-seed-certificate'],
    ['/Cert << /Ff 4 /OID [(1.2.3.4)] >>', {}, 'pdf-seed-certificate'],
    ['/Cert << /Ff 8 /SubjectDN [<< /CN (Somebody Else) >>] >>', {}, 'pdf-seed-certificate'],
    ['/Cert << /Ff 32 /KeyUsage [(XXXXX1XXX)] >>', {}, 'pdf-seed-certificate'],
  ])('%s is refused by name before the PIN', async (entries, options, code) => {
    const { error } = await desk.check(seeded(entries), { ...FIELD, ...options, key: keyOf(desk.signer) });
    expect(error).toMatchObject({
      code: 'pdf-seed-value',
      params: { field: 'Director', requirement: { code } },
    });
  });

  test('admit the certificate and the issuer that they name, and no other issuer', async () => {
    const [subject, issuer] = [derOf(desk.signer.cert), derOf(desk.root.cert)];
    const fitting = `/Ff 43 /Subject [<${subject}>] /Issuer [<${issuer}>] /SubjectDN [<< /CN (Test Signer) >>] /KeyUsage [(1XXXX0)]`;
    expect((await desk.attempt(seeded(`/Cert << ${fitting} >>`), FIELD)).status).toBe('signed');
    const { error } = await desk.attempt(seeded(`/Cert << /Ff 2 /Issuer [<${subject}>] >>`), FIELD);
    expect(error?.params.requirement).toEqual({ code: 'pdf-seed-certificate', params: { entry: 'Issuer' } });
  });
});

describe('options that were not chosen for these very files', () => {
  test('have their stamp fitted to a page that is missing or smaller, and kept off an earlier stamp', async () => {
    const stamp = { ...STAMP.stamp, page: 3 };
    const small = buildPdf({ ...LETTER, 3: page().replace('595 842', '400 400') });
    const stamped = (await desk.sign(buildPdf(withPages(3)), { stamp })).path;
    const placeIn = async (pdf) => (await desk.check(pdf, { stamp, adapt: true })).pdf!.stamp!;
    expect(await placeIn(buildPdf(withPages(4)))).toMatchObject({ page: 3, box: { x: 300, y: 60 } });
    expect(await placeIn(small)).toMatchObject({ page: 1, box: { x: 160, y: 60 } });
    const { box } = await placeIn(stamped);
    expect(box.x + box.width <= 300 || box.y >= 136).toBe(true);
    expect((await desk.check(small, { stamp })).error?.code).toBe('pdf-no-such-page');
  });

  test('leave out for any other file what only a PDF can take', async () => {
    const options = { format: 'pades', certify: 2, adapt: true } as const;
    expect(await desk.attempt(desk.save('A note', 'docx'), options)).toMatchObject({
      status: 'signed',
      format: 'detached',
    });
    expect(
      (await desk.verify((await desk.sign(buildPdf(LETTER), options)).path)).signatures[0].certifies,
    ).toBe(2);
  });
});

test('each PDF of a batch is signed and filed with its own password', async () => {
  const pdfPasswords = [];
  for (const password of ['first', 'second']) {
    const locked = desk.save('');
    await succeed('qpdf', ['--encrypt', password, 'owner', '256', '--', desk.save(buildPdf(LETTER)), locked]);
    pdfPasswords.push({ file: file(locked), password });
  }
  const job = {
    files: pdfPasswords.map((one) => one.file),
    pdfPasswords,
    archive: true,
    key: keyOf(desk.signer),
  };
  const filed = { status: 'signed', documentId: expect.any(String), warnings: [] };
  expect((await desk.call()('sign.run', job)).files).toMatchObject([filed, filed]);
});
