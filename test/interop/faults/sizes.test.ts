// The limits of docs/limits.md on sizes, counts and times, each just past its edge. Large files are sparse.
import * as fs from 'node:fs';
import Sqlite from 'better-sqlite3';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { printMessage } from '../../../electron/engine/cms/print/print.ts';
import { messageOf, signedContent } from '../../../electron/engine/cms/signed-content.ts';
import { readSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { filesUnder } from '../../../electron/engine/io/folder.ts';
import { lock } from '../../../electron/engine/io/lock.ts';
import { openFile } from '../../../electron/engine/io/source.ts';
import { listZip } from '../../../electron/engine/io/zip.ts';
import { Step } from '../../../electron/engine/pdf/changes/step.ts';
import { archiveForTest } from '../../support/archive.ts';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { addUnsigned } from '../../support/messages.ts';
import { buildPdf, LETTER, revise } from '../../support/pdf.ts';
import { Authority, daysFromNow, opensslSign } from '../../support/pki.ts';
import { keyOf } from '../../support/signing.ts';
import { summary, verifyOne, verifyPaths } from '../../support/verdicts.ts';
import { zipOf } from '../../support/zip.ts';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, readdirSync: vi.fn(real.readdirSync) };
});
afterEach(() => void vi.restoreAllMocks());

const MIB = 2 ** 20;
const scratch = scratchForFile();
const services = await servicesForFile();
const root = await Authority.root(scratch.path('root'), 'Test Root');
const signer = await root.issue('Test Signer');
const text = scratch.write('text', 'Pay 100 to the bearer');
const call = (name, input, now?: () => Date) => engineForTest(scratch.path('home'), now)(name, input);
const refusal = (code: string, limit?: number) =>
  expect.objectContaining({ code, ...(limit && { params: expect.objectContaining({ limit }) }) });

function sparse(name: string, size: number, start: Buffer | string = '') {
  const path = scratch.write(name, start);
  fs.truncateSync(path, size);
  return path;
}

/** The first refusal in an answer, whether it is of the call or of one of its files. */
async function refusalOf(answer: Promise<object>) {
  const result = await answer.catch((error) => ({ failures: [{ error }] }));
  return (result.failures ?? result.files)[0].error;
}

const subject = [{ label: 'CN', value: 'Test Office' }];
const attribute = (index: number) => ({
  name: `a${index}`,
  label: { en: 'A', ru: 'А' },
  dataType: 'text',
  requisite: false,
});
test.each<[string, string, number, (size: number) => object]>([
  ['a PIN', 'tokens.login', 1024, (size) => ({ token: { label: 'None' }, pin: 'x'.repeat(size) })],
  ['a challenge', 'auth.check', 1024, (size) => ({ response: 'x', salt: 'x'.repeat(size) })],
  ['a challenge’s life', 'auth.challenge', 86_400, (seconds) => ({ seconds })],
  ['a reason', 'sign.saveProfile', 1000, (size) => ({ name: 'Usual', reason: 'x'.repeat(size) })],
  ['a label', 'keys.generate', 255, (size) => ({ algorithm: 'p256', label: 'x'.repeat(size) })],
  ['a subject', 'ca.init', 64, (size) => ({ algorithm: 'p256', subject: Array(size).fill(subject[0]) })],
  ['a validity', 'ca.init', 36_500, (days) => ({ algorithm: 'p256', subject, days })],
  [
    'a type',
    'archive.saveType',
    100,
    (length) => ({
      name: 'wide',
      label: { en: 'A', ru: 'А' },
      attributes: Array.from({ length }, (_, index) => attribute(index)),
    }),
  ],
])('%s passes %s at %i, and not beyond', async (_, name, limit, input) => {
  vi.stubEnv('PECHAT_DRIVERS', '');
  const isRefused = (size: number) =>
    call(name, input(size)).then(
      () => false,
      ({ code }) => code === 'input-invalid',
    );
  expect([await isRefused(limit), await isRefused(limit + 1)]).toEqual([false, true]);
});

test.each<[string, number, (path: string) => Promise<object>]>([
  ['roots.pem', 256, (path) => call('verify.run', { files: [file(text)], trust: [file(path)] })],
  ['reply.pem', 1, (path) => call('auth.check', { response: file(path) })],
  ['register.csv', 64, (path) => call('archive.previewRegister', { register: file(path) })],
  [
    'logo.png',
    16,
    (path) =>
      call('sign.run', {
        key: keyOf(signer),
        files: [file(scratch.write('letter.pdf', buildPdf(LETTER)))],
        stamp: { kind: 'auto' },
        image: file(path),
      }),
  ],
  [
    'bag/manifest-sha256.txt',
    500,
    () => {
      scratch.write('bag/bagit.txt', 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n');
      return call('archive.import', { bag: file(scratch.path('bag')) });
    },
  ],
])('%s of over %i MiB is refused unread', async (name, mebibytes, work) => {
  fs.mkdirSync(scratch.path('bag/data'), { recursive: true });
  const limit = mebibytes * MIB;
  expect(await refusalOf(work(sparse(name, limit + 1)))).toEqual(refusal('file-too-large', limit));
});

test('a part of a message of over 256 MiB is refused, and one of over 16 MiB is not printed', () => {
  const size = 256 * MIB + 1;
  // ContentInfo and SignedData of indefinite length, a version, and the start of a huge set of digests.
  const start = Buffer.from(`308006092a864886f70d010702a08030800201013184${size.toString(16)}`, 'hex');
  using large = openFile(sparse('part.p7m', start.length + size + 6, start));
  expect(() => readSignedData(large)).toThrow(refusal('asn1-too-large', 256 * MIB));
  using printed = openFile(sparse('printed.p7m', 16 * MIB + 1));
  expect(() => printMessage(printed, {})).toThrow(refusal('asn1-too-large', 16 * MIB));
});

test('Ed25519 without signed attributes is refused over 256 MiB', async () => {
  using content = openFile(sparse('content', 256 * MIB + 1));
  await expect(messageOf(signedContent(content), { kind: 'ed25519' })).rejects.toEqual(
    refusal('ed25519-needs-content'),
  );
});

test('a signer with 201 unsigned values is refused', async () => {
  const values = Array.from({ length: 201 }, (_, index) => der.integer(index));
  const signature = await addUnsigned(
    await opensslSign(text, signer, ['-nodetach'], scratch.path('crowded.p7m')),
    der.sequence(der.oid(AttributeType.signatureTimestamp), der.set(...values)),
  );
  const { files } = await verifyPaths(engineForTest(scratch.path('home')), [signature], { offline: true });
  expect(JSON.stringify(files)).toContain('"too-many-signatures"');
  expect(files[0].verdict).not.toBe('valid');
});

test('a ZIP file that unpacks to over 8 GiB, or a workbook to over 256 MiB, is refused', async () => {
  const members = (count: number, size: number) =>
    zipOf(Array.from({ length: count }, (_, index) => ({ name: `xl/${index}`, content: 'x', size })));
  await expect(listZip(members(17, 512 * MIB))).rejects.toEqual(refusal('zip-too-large', 8192 * MIB));
  const register = file(scratch.write('large.xlsx', members(1, 256 * MIB + 1)));
  await expect(call('archive.previewRegister', { register })).rejects.toEqual(
    refusal('zip-too-large', 256 * MIB),
  );
});

test('revisions that take over 20,000,000 comparisons are not passed as unchanged', async () => {
  const out = scratch.path('compared.pdf');
  await call('sign.run', {
    key: keyOf(signer),
    files: [file(scratch.write('plain.pdf', buildPdf(LETTER)))],
    out: file(out),
  });
  fs.writeFileSync(out, revise(fs.readFileSync(out), { 5: LETTER[5] }));
  const validate = async () =>
    summary(await verifyOne(engineForTest(scratch.path('home')), out, { trust: [root.cert] }));
  expect(await validate()).toEqual(['valid']);
  // Really making so many would take seconds.
  const { spend } = Step.prototype;
  vi.spyOn(Step.prototype, 'spend').mockImplementationOnce(function () {
    spend.call(this, 20_000_001);
  });
  expect(await validate()).toEqual(['indeterminate', 'pdf-change-unreadable']);
});

test('a folder of 200,001 files is refused', () => {
  const entry = { name: 'a', isFile: () => true, isDirectory: () => false, isSymbolicLink: () => false };
  vi.mocked(fs.readdirSync).mockReturnValueOnce(Array(200_001).fill(entry));
  expect(() => filesUnder(scratch.folder)).toThrow(refusal('folder-too-large', 200_000));
});

test('a time-stamp from over a day before this computer’s clock is refused', async () => {
  const input = {
    key: keyOf(signer),
    files: [file(text)],
    level: 'T',
    tsa: await services.addTimestamps(root),
  };
  expect(await refusalOf(call('sign.run', input, () => daysFromNow(1.01)))).toEqual(
    refusal('timestamp-clock'),
  );
});

test('only the first eight responders of a certificate are asked', async () => {
  const addresses = Array.from({ length: 9 }, (_, index) => `OCSP;URI:${services.url}/responder${index}`);
  const extensions = [`authorityInfoAccess = ${addresses.join(', ')}`];
  const signature = await opensslSign(
    scratch.write('asked', 'text'),
    await root.issue('Test Signer', { extensions }),
  );
  await verifyOne(engineForTest(scratch.path('home')), signature, { trust: [root.cert] });
  expect(services.requests.filter((path) => path.startsWith('/responder'))).toHaveLength(8);
});

test('an inventory of 20,001 documents is not made as a PDF', async () => {
  const desk = archiveForTest();
  await desk.addText('one');
  desk.tamper(`WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT 20000)
    INSERT INTO documents (id, type, filed_at) SELECT n, 1, '' FROM numbers`);
  await expect(
    desk.call('archive.inventory', { format: 'pdf', out: file(scratch.path('list.pdf')) }),
  ).rejects.toEqual(refusal('inventory-too-long', 20_000));
});

test('a write waits ten minutes for another process, and no longer', async () => {
  const desk = archiveForTest();
  const { id } = await desk.addText('one');
  const other = new Sqlite(desk.path).exec('BEGIN IMMEDIATE');
  onTestFinished(() => void other.close());
  let minutes = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => minutes++ * 60_000);
  await expect(desk.call('archive.hold', { id, reason: 'Case 12' })).rejects.toEqual(refusal('archive-busy'));
  expect(minutes).toBeGreaterThan(10);
});

test('a change of settings waits half a minute for its turn, and no longer', async () => {
  const call = engineForTest(scratch.path('busy'));
  await call('settings.set', { theme: 'dark' });
  using turn = await lock(scratch.path('busy/changes.lock'));
  let seconds = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => seconds++ * 1000);
  await expect(call('settings.set', { theme: 'light' })).rejects.toEqual(refusal('store-busy'));
  expect(seconds).toBeGreaterThan(30);
  expect(await call('settings.get', {})).toEqual({ theme: 'dark' });
});
