// Input just past a limit of docs/limits.md is refused by name. Others are in sizes.test.ts, or with their parsers.
import { readFileSync, truncateSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { termsOf } from '../../../electron/engine/archive/search/terms.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { readEnvelope } from '../../../electron/engine/cms/enveloped/envelope.ts';
import { encodeSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { withUnsignedAttributes } from '../../../electron/engine/cms/signer-info.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { openPdf } from '../../../electron/engine/pdf/document.ts';
import { readName } from '../../../electron/engine/pki/name.ts';
import { engineForTest, file, refusal, scratchForFile } from '../../support/fixtures.ts';
import { loadMessage } from '../../support/messages.ts';
import { buildPdf, catalog, LETTER, revise, stream } from '../../support/pdf.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { keyOf } from '../../support/signing.ts';
import { verifyPaths } from '../../support/verdicts.ts';
import { workbookOf, zipOf } from '../../support/zip.ts';

const MIB = 2 ** 20;
const scratch = scratchForFile();
const root = await Authority.root(scratch.path('root'), 'Test Root');
const text = scratch.write('text', 'Pay 100 to the bearer');
const message = loadMessage(await opensslSign(text, root, ['-nodetach']));

function revisions(count: number) {
  const parts = [buildPdf(LETTER)];
  for (let [size, previous] = [parts[0]!.length, parts[0]!.indexOf('xref')]; parts.length < count;) {
    const section = `xref\n0 1\n0000000000 65535 f \ntrailer\n<< /Size 6 /Root 1 0 R /Prev ${previous} >>\nstartxref\n${size}\n%%EOF\n`;
    parts.push(Buffer.from(section));
    [size, previous] = [size + section.length, size];
  }
  return Buffer.concat(parts);
}

function signatureFields(count: number) {
  const numbers = Array.from({ length: count }, (_, index) => 10 + index);
  const field = (number: number) =>
    `<< /FT /Sig /T (${number}) /V << /Contents <30> /ByteRange [0 1 2 ${number}] >> >>`;
  const form = `/AcroForm << /Fields [${numbers.map((number) => `${number} 0 R`).join(' ')}] >>`;
  return buildPdf({
    ...LETTER,
    1: catalog(form),
    ...Object.fromEntries(numbers.map((number) => [number, field(number)])),
  });
}

const mail = (parts: number) =>
  `Content-Type: multipart/signed; protocol="application/pkcs7-signature"; boundary=b\n\n${'--b\n\ntext\n'.repeat(parts)}--b--\n`;

test.each<[string, string, () => Buffer | string | Promise<Buffer>]>([
  [
    'signers.p7m',
    'too-many-signatures',
    () => collect(encodeSignedData({ ...message, signers: Array(1001).fill(message.signers[0]) }).bytes()),
  ],
  ['parts.eml', 'mime-too-many-parts', () => mail(1001)],
  [
    'members.zip',
    'zip-too-many-members',
    () => zipOf(Array(50_001).fill({ name: 'a', content: '', stored: true })),
  ],
  ['revisions.pdf', 'pdf-too-many-revisions', () => revisions(10_001)],
  ['signatures.pdf', 'too-many-signatures', () => signatureFields(1001)],
  [
    'object.pdf',
    'pdf-object-too-large',
    () => revise(buildPdf(LETTER), { 1: catalog(' '.repeat(32 * MIB)) }),
  ],
])('%s is refused with %s', async (name, code, make) => {
  const { files } = await verifyPaths(
    engineForTest(scratch.path('home')),
    [scratch.write(name, await make())],
    { offline: true },
  );
  expect(files.map(({ error }) => error?.code)).toEqual([code]);
});

describe('a file that is at a limit takes no further signature', () => {
  const out = file(scratch.path('never'));
  const order = async () => ({ key: keyOf(await root.issue('Test Signer')), out });

  test.each([
    ['signatures', () => signatureFields(1000)],
    ['revisions', () => revisions(10_000)],
  ])('a PDF’s %s', async (_, make) => {
    const files = [file(scratch.write('full.pdf', make()))];
    const signing = engineForTest(scratch.path('home'))('sign.run', { ...(await order()), files });
    expect((await signing).files).toMatchObject([{ error: { code: 'no-room-for-signature' } }]);
  });

  const note = der.sequence(der.oid('1.2.3.4'), der.set(der.integer(0)));
  test.each([
    ['messages.cosign', Array(1000).fill(message.signers[0])],
    ['messages.countersign', [withUnsignedAttributes(message.signers[0]!, ...Array(200).fill(note))]],
  ] as const)('%s', async (name, signers) => {
    const full = scratch.write(
      'full.p7m',
      await collect(encodeSignedData({ ...message, signers: [...signers] }).bytes()),
    );
    await expect(
      engineForTest(scratch.path('home'))(name, { ...(await order()), file: file(full) }),
    ).rejects.toEqual(refusal('no-room-for-signature'));
  });
});

test('a PDF’s streams are not unpacked past 1 GiB in all', () => {
  const packed = stream(deflateSync(Buffer.alloc(16 * MIB)).toString('latin1'), '/Filter /FlateDecode');
  const numbers = Array.from({ length: 65 }, (_, index) => 10 + index);
  const pdf = buildPdf({ ...LETTER, ...Object.fromEntries(numbers.map((number) => [number, packed])) });
  const { latest } = openPdf(bufferSource(pdf));
  const unpackAll = () => numbers.forEach((number) => latest.data(latest.stream(latest.object(number))!));
  expect(unpackAll).toThrow(refusal('pdf-unpacks-too-large'));
});

test('a message for 10,001 recipients is refused', async () => {
  const { bytes } = await openssl(['cms', '-encrypt', '-aes128', '-in', text, '-outform', 'DER', root.cert]);
  const [type, body] = parse(bytes).items();
  const [version, recipients, content] = body!.inner().items();
  const crowd = der.element(0x31, Buffer.concat(Array(10_001).fill(recipients!.content)));
  const crowded = der.sequence(
    type!.bytes,
    der.explicit(0, der.sequence(version!.bytes, crowd, content!.bytes)),
  );
  expect(() => readEnvelope(bufferSource(crowded))).toThrow(refusal('too-many-recipients'));
});

test('a key file of over 16 MiB is refused unread', async () => {
  const path = scratch.write('large.key', readFileSync(root.key));
  truncateSync(path, 16 * MIB + 1);
  await expect(engineForTest(scratch.path('home'))('keys.import', { file: file(path) })).rejects.toEqual(
    refusal('file-too-large'),
  );
});

test.each([
  ['A1', 'A1:XFD1048576'],
  [`A${2 ** 31}`, 'B1'],
])('a tiny workbook with the cell %s and the merged cells %s is refused', async (cell, merged) => {
  const sheet = `<worksheet><sheetData><row><c r="${cell}"><v>1</v></c></row></sheetData><mergeCell ref="${merged}"/></worksheet>`;
  const register = file(scratch.write('far.xlsx', workbookOf(sheet)));
  await expect(engineForTest(scratch.path('home'))('archive.previewRegister', { register })).rejects.toEqual(
    refusal('register-too-wide'),
  );
});

test.each([
  ['rows', `file${'\n'.repeat(1_048_577)}`],
  ['columns', `file${';'.repeat(16_384)}`],
])('a register with more %s than a spreadsheet has is refused', async (_, csv) => {
  const register = file(scratch.write('large.csv', csv));
  await expect(engineForTest(scratch.path('home'))('archive.previewRegister', { register })).rejects.toEqual(
    refusal('register-too-large'),
  );
});

// With quadratic work, each of these would outlast the test by many minutes.
const MARKS = `a${'\u0301\u0323'.repeat(1_000_000)}`;

test.each([
  ['a path of many steps', `file\n${'1/2/'.repeat(250_000)}`, 'register-file-missing'],
  ['a value of combining marks', `file;title\ntext;${MARKS}`, 'attribute-too-long'],
  ['a type of combining marks', `file;type\ntext;${MARKS}`, 'type-unknown'],
])('a register’s row with %s is named', async (_, csv, code) => {
  const register = file(scratch.write('long.csv', csv));
  const { rows } = await engineForTest(scratch.path('home'))('archive.previewRegister', { register });
  expect(rows.flatMap(({ problems }) => problems.map((problem) => problem.code))).toEqual([code]);
});

test('a name or a document’s text of combining marks is read', () => {
  const name = der.sequence(der.set(der.sequence(der.oid('2.5.4.3'), der.string(MARKS))));
  expect(readName(parse(name)).rdns).toHaveLength(1);
  expect([...termsOf(`${MARKS} word`)]).toEqual(['a', 'word']);
});

test('10,001 files are not opened at once', async () => {
  const files = Array(10_001).fill(file(text));
  await expect(engineForTest(scratch.path('home'))('workspace.expand', { files })).rejects.toEqual(
    refusal('too-many-to-open'),
  );
});
