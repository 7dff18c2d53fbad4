// Poppler and qpdf judge the PDFs that Pechat signs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { signUpdate } from '../../../electron/engine/pdf/signing/signature-value.ts';
import { dictionary } from '../../../electron/engine/pdf/syntax/objects.ts';
import { Update } from '../../../electron/engine/pdf/writing/update.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import {
  buildPdf,
  catalog,
  FORM,
  LETTER,
  page,
  pdfsig,
  revise,
  stream,
  textOf,
  withPages,
} from '../../support/pdf.ts';
import { LAUNCHER, run, succeed } from '../../support/programs.ts';
import { keyOf, signingDesk, type Options } from '../../support/signing.ts';

const desk = await signingDesk(scratchForFile());
const AUTO = { kind: 'auto' } as const;

async function byQpdf(...flags: string[]) {
  const path = desk.save('');
  await succeed('qpdf', ['--allow-weak-crypto', ...flags, desk.save(buildPdf(FORM)), path]);
  return readFileSync(path);
}

const edited = (change: (text: string) => string) =>
  Buffer.from(change(buildPdf(LETTER).toString('latin1')), 'latin1');

/** As Word writes them: the table hides the font, which a cross-reference stream finds in an object stream. */
function hybrid() {
  const packed = stream(`5 0 ${LETTER[5]}`, '/Type /ObjStm /N 1 /First 4');
  const first = buildPdf({
    ...LETTER,
    5: null,
    6: packed,
    7: stream('\x02\x06\x00', '/Type /XRef /W [1 1 1] /Index [5 1] /Size 8'),
  });
  return revise(first, {}, `/XRefStm ${first.indexOf('7 0 obj')}`);
}

async function expectSignsTwice(original: Buffer, pdfPassword?: string) {
  const once = await desk.sign(original, { stamp: AUTO, pdfPassword, reason: 'Согласовано' });
  const twice = await desk.sign(once.path, { stamp: AUTO, pdfPassword });
  expect(twice.bytes.subarray(0, once.bytes.length).equals(once.bytes)).toBe(true);
  expect(once.bytes.subarray(0, original.length).equals(original)).toBe(true);

  const unlock = pdfPassword ? ['-upw', pdfPassword, '-opw', pdfPassword] : [];
  expect(await pdfsig(twice.path, unlock)).toMatchObject({ intact: 2, whole: true });
  expect(await textOf(twice.path, unlock)).toMatch(/Pay 100.*Test Signer.*Согласовано/);
  expect(await desk.verify(twice.path, pdfPassword)).toMatchObject({
    verdict: 'valid',
    signatures: [{ reason: 'Согласовано' }, {}],
  });
  return twice;
}

describe('every ordinary PDF is signed twice by appending', () => {
  test.each<[string, () => Buffer | Promise<Buffer>]>([
    ['a plain one', () => buildPdf(LETTER)],
    ['a linearised one', () => byQpdf('--linearize')],
    ['one with object streams', () => byQpdf('--object-streams=generate', '--min-version=2.0')],
    ['a hybrid one', hybrid],
    ['one with junk after its end', () => edited((text) => `${text}\0\0\0scanner log`)],
    ['one with no line end at its end', () => edited((text) => text.trimEnd())],
    [
      'one with broken metadata',
      () => buildPdf({ ...LETTER, 1: catalog('/Metadata 6 0 R'), 6: stream('<x:', '/Filter /FlateDecode') }),
    ],
  ])('%s', async (_, make) => {
    const { path } = await expectSignsTwice(await make());
    expect((await run('qpdf', ['--check', path])).status).toBe(0);
  });

  test.each<[string, (text: string) => string]>([
    [
      'startxref is off by two',
      (text) => text.replace(/\d+(?=\n%%EOF)/, (offset) => `${Number(offset) + 2}`),
    ],
    ['startxref points nowhere', (text) => text.replace(/\d+(?=\n%%EOF)/, '99999')],
    ['the table is numbered from one', (text) => text.replace('xref\n0 6', 'xref\n1 6')],
    ['an entry is wrong', (text) => text.replace(/\d{10}(?= 00000 n \ntrailer)/, '0000000020')],
  ])('where %s, the update has a complete and correct table', async (_, change) => {
    const { path } = await expectSignsTwice(edited(change));
    expect((await run('qpdf', ['--check', path])).status).toBe(0);
  });

  test('junk before the header is signed too', async () => {
    const { path } = await desk.sign(
      edited((text) => `mail header\n${text}`),
      { stamp: AUTO },
    );
    expect((await run('qpdf', ['--check', path])).status).toBe(0);
    expect((await desk.verify(path)).signatures).toMatchObject([{ verdict: 'valid', coversWholeFile: true }]);
  });

  test.each(['rsa', 'ec'] as const)('pdfsig reads a PAdES signature by an %s key', async (kind) => {
    const { path } = await desk.sign(buildPdf(LETTER), {
      key: keyOf(await desk.root.issue('Other Signer', { kind })),
    });
    expect((await pdfsig(path)).stdout).toMatch(/Other Signer.*ETSI.CAdES.detached.*Signature is Valid/s);
  });

  test('a reason that looks like the signature’s own entries stays text', async () => {
    const reason = ') /ByteRange [0 1 2 3] /Contents <00> \\';
    const { path } = await desk.sign(buildPdf(LETTER), { reason, stamp: AUTO });
    expect(await pdfsig(path)).toMatchObject({ intact: 1, whole: true });
    expect((await desk.verify(path)).signatures).toMatchObject([{ verdict: 'valid', reason }]);
  });

  test('a list of annotations that pages share does not show the stamp on them all', async () => {
    const pdf = buildPdf({
      ...withPages(2),
      6: '[]',
      10: page('/Annots 6 0 R', 11),
      12: page('/Annots 6 0 R', 13),
    });
    const { path } = await desk.sign(pdf, { stamp: AUTO });
    expect(await textOf(path, ['-l', '1'])).not.toContain('Test Signer');
    expect(await textOf(path, ['-f', '2'])).toContain('Test Signer');
  });
});

describe('encrypted PDFs', () => {
  test.each([
    ['RC4-40', ['40']],
    ['RC4-128', ['128', '--use-aes=n']],
    ['AES-128', ['128', '--use-aes=y', '--cleartext-metadata']],
    ['AES-256 of Acrobat 9', ['256', '--force-R5']],
    ['AES-256', ['256']],
  ])('stay encrypted with %s', async (_, flags) => {
    const original = await byQpdf('--encrypt', 'open', 'owner', ...flags, '--', '--object-streams=generate');
    const { bytes, path } = await expectSignsTwice(original, 'open');
    expect(bytes.includes('(Test Signer)')).toBe(false);
    expect((await run('qpdf', ['--password=open', '--check', path])).status).toBe(0);
    expect((await desk.check(original)).error?.code).toBe('pdf-password-needed');
    expect((await desk.check(original, { pdfPassword: 'other' })).error?.code).toBe('pdf-password-wrong');
    expect((await desk.check(original, { pdfPassword: 'owner' })).error).toBeUndefined();
  });

  test.each([
    ['256', 'пароль', []],
    ['128', 'efe0f0eeebfc', ['--password-mode=hex-bytes']],
  ])('open with a Cyrillic password under %s bits', async (bits, password, flags) => {
    const original = await byQpdf(...flags, '--encrypt', password, password, bits, '--');
    expect((await desk.check(original, { pdfPassword: 'пароль' })).error).toBeUndefined();
  });

  test('permissions that forbid signing are named, and the owner password lifts them', async () => {
    const original = await byQpdf('--encrypt', '', 'owner', '256', '--modify=none', '--');
    expect((await desk.check(original)).error?.code).toBe('pdf-permission-signing');
    await expectSignsTwice(original, 'owner');
  });
});

describe('before any PIN is asked for', () => {
  test('the check gives the pages, the fields and the stamp’s place', async () => {
    const { pdf, format } = await desk.check(buildPdf(FORM), { stamp: AUTO });
    expect(format).toBe('pades');
    expect(pdf).toMatchObject({
      pages: [{ width: 595, height: 842 }],
      emptyFields: [{ name: 'Director', page: 1, box: { x: 300, y: 400, width: 220, height: 70 } }],
      formFields: ['Amount', 'Remark'],
      stamp: { page: 1 },
    });
  });

  const box = { kind: 'box', page: 1, x: 10, y: 10, width: 100, height: 50 } as const;
  test.each<[string, Options | undefined, Options]>([
    ['pdf-permission-certified', { certify: 1 }, {}],
    ['pdf-certify-not-first', {}, { certify: 2 }],
    ['pdf-field-signed', { field: 'Director' }, { field: 'Director' }],
    ['pdf-field-locked', { lock: { action: 'all' } }, { field: 'Director' }],
    ['pdf-field-not-for-signing', undefined, { field: 'Amount' }],
    ['pdf-field-has-place', undefined, { field: 'Director', stamp: box }],
    ['pdf-no-such-field', undefined, { lock: { action: 'include', fields: ['Amuont'] } }],
    ['pdf-no-such-page', undefined, { stamp: { ...box, page: 2 } }],
    ['pdf-stamp-off-page', undefined, { stamp: { ...box, x: 550 } }],
    ['sign-needs-pdf', undefined, { format: 'detached', certify: 1 }],
  ])('%s is found', async (code, first, options) => {
    const pdf = first ? (await desk.sign(buildPdf(FORM), first)).bytes : buildPdf(FORM);
    expect((await desk.check(pdf, options)).error?.code).toBe(code);
    expect((await desk.attempt(pdf, options)).error?.code).toBe(code);
  });

  test.each([
    ['pdf-not-pdf', Buffer.from('Dear colleague')],
    ['pdf-truncated', buildPdf(LETTER).subarray(0, -60)],
    ['pdf-truncated', revise(buildPdf(LETTER), { 4: stream('') }).subarray(0, -30)],
  ])('%s is found', async (code, pdf) => expect((await desk.check(pdf)).error?.code).toBe(code));

  test.each<[string, Options]>([
    ['sign-field-new', { field: 'Directer' }],
    ['sign-stamp-after-certifying', { stamp: AUTO }],
    ['sign-no-stamp', { stamp: AUTO, format: 'detached' }],
  ])('%s is a warning', async (code, options) => {
    const { bytes } = await desk.sign(buildPdf(FORM), { certify: 2 });
    expect((await desk.check(bytes, options)).warnings).toMatchObject([{ code }]);
  });

  test('a broken earlier signature is a warning', async () => {
    const { bytes } = await desk.sign(buildPdf(LETTER));
    expect((await desk.check(bytes)).warnings).toEqual([]);
    bytes.write('900', bytes.indexOf('100 to'));
    expect((await desk.check(bytes)).warnings).toMatchObject([
      { code: 'sign-earlier-faulty', params: { field: 'Signature1' } },
    ]);
  });
});

const tagged = (metadata = '') =>
  buildPdf({
    ...LETTER,
    1: catalog('/MarkInfo << /Marked true >> /StructTreeRoot 6 0 R /Metadata 9 0 R'),
    3: page('/StructParents 0'),
    4: stream('/P << /MCID 0 >> BDC BT /F1 12 Tf 72 700 Td (Text) Tj ET EMC'),
    6: '<< /Type /StructTreeRoot /K 7 0 R /ParentTree << /Kids [<< /Limits [0 0] /Nums [0 [8 0 R]] >>] >> >>',
    7: '<< /S /Document /P 6 0 R /K 8 0 R >>',
    8: '<< /S /P /P 7 0 R /Pg 3 0 R /K 0 >>',
    9: stream(metadata, '/Type /Metadata'),
  });

test.each([
  ['PDF/UA', '<pdfuaid:part>1</pdfuaid:part>', 2],
  ['PDF/A at level A', 'pdfaid:part="2" pdfaid:conformance="A"', 2],
  ['PDF/A at level B', 'pdfaid:part="2" pdfaid:conformance="B"', 1],
])(
  'a tagged file that claims %s, stamped twice, stays valid with the tags that it needs',
  async (_, claim, count) => {
    const first = await desk.sign(tagged(claim), { stamp: AUTO });
    const { path } = await desk.sign(first.path, { stamp: AUTO });
    expect((await succeed('pdfinfo', ['-struct', path])).stdout.match(/Form/g)).toHaveLength(count);
    expect(await desk.verify(path)).toMatchObject({ verdict: 'valid' });
  },
);

test('a second stamp stays valid where the tags held nothing but the first', async () => {
  const empty = revise(tagged('<pdfuaid:part>1</pdfuaid:part>'), { 7: '<< /S /Document /P 6 0 R >>' });
  const first = await desk.sign(empty, { stamp: AUTO });
  expect(await desk.verify((await desk.sign(first.path, { stamp: AUTO })).path)).toMatchObject({
    verdict: 'valid',
  });
});

test('the key is not used on an update whose signature cannot be read back from the form', async () => {
  const update = new Update(openPdf(bufferSource(buildPdf(LETTER))));
  const entries = dictionary({ Type: 'Sig' });
  const signValue = vi.fn();
  const signing = signUpdate(update, { reference: update.add(entries), entries }, { size: 10, signValue });
  await expect(signing).rejects.toMatchObject({ code: 'pdf-damaged' });
  expect(signValue).not.toHaveBeenCalled();
});

test('in a terminal the PDF’s password is asked for, and is not shown', async () => {
  const input = desk.save(await byQpdf('--encrypt', 'sesame', 'owner', '256', '--'));
  const words = [
    process.execPath,
    LAUNCHER,
    'sign',
    input,
    '--key',
    desk.signer.key,
    '--cert',
    desk.signer.cert,
  ];
  const terminal = spawn('script', ['-qec', words.map((word) => `'${word}'`).join(' '), '/dev/null'], {
    env: { ...process.env, PECHAT_HOME: `${input}.home`, PECHAT_LANG: 'en' },
  });
  let screen = '';
  terminal.stdout.on('data', (chunk) => (screen += chunk));
  await vi.waitFor(() => expect(screen).toMatch(/password/i), 20_000);
  terminal.stdin.write('sesame\r');
  expect(await once(terminal, 'close')).toEqual([0, null]);
  expect(screen).not.toContain('sesame');
  expect(await pdfsig(input.replace(/pdf$/, 'signed.pdf'), ['-upw', 'sesame'])).toMatchObject({ intact: 1 });
});

test('in a tagged file the widget joins the structure tree', async () => {
  const { path } = await desk.sign(tagged(), { stamp: AUTO });
  expect((await succeed('pdfinfo', ['-struct', path])).stdout).toMatch(
    /^Document\n {2}P.*\n {2}Form.*\n {4}Object/,
  );
  expect((await succeed('qpdf', ['--show-object=6', path])).stdout).toMatch(
    /Limits \[ 0 1 \] \/Nums \[ 0 \[ 8 0 R \] 1 \d+ 0 R/,
  );
});
