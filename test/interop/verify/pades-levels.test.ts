// PAdES levels, reached by signing and by extending, with OpenSSL as the authority and the time-stamp service.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { buildPdf, LETTER, pdfsig } from '../../support/pdf.ts';
import { Authority, daysFromNow, type KeyKind } from '../../support/pki.ts';
import { openssl, pechatIn, succeed } from '../../support/programs.ts';
import { keyOf, type Options } from '../../support/signing.ts';
import { codes, summary, verifyPaths } from '../../support/verdicts.ts';

const RAISED = ['T', 'LT', 'LTA'] as const;
const AFTER_EXPIRY = daysFromNow(400).toISOString();
const scratch = scratchForFile();
const services = await servicesForFile();
let count = 0;

/** A new profile each time, so that no verdict owes anything to the cache. */
const newEngine = () => engineForTest(scratch.path(`home-${++count}`));
const save = (bytes: Buffer, extension = 'pdf') => scratch.write(`${++count}.${extension}`, bytes);

async function office(kind: KeyKind, pdfPassword?: string) {
  const root = await Authority.root(scratch.path(`root-${++count}`), 'Test Root', { kind });
  services.publishCrl(root);
  const tsa = await services.addTimestamps(root);
  const signer = await root.issue('Test Signer');
  const terms = { tsa, trust: [file(root.cert)], pdfPassword };

  async function sign(options: Options, path = save(buildPdf(LETTER))) {
    const job = { files: [file(path)], key: keyOf(signer), ...terms, ...options };
    const [result] = (await newEngine()('sign.run', job)).files;
    expect(result?.error).toBeUndefined();
    return result!.output!.handle;
  }
  async function extend(path: string, level: (typeof RAISED)[number]) {
    const extended = (await newEngine()('extend.run', { file: file(path), level, ...terms })).output.handle;
    expect(readFileSync(extended).indexOf(readFileSync(path))).toBe(0);
    return extended;
  }
  async function validate(path: string, more = {}) {
    const criteria = { trust: [root.cert], offline: true, pdfPassword, ...more };
    return (await verifyPaths(newEngine(), [path], criteria)).files[0]!;
  }
  async function expectLevel(path: string, level: string) {
    const { verdict, signatures } = await validate(path);
    const revocation = level.startsWith('L') ? 'passed' : 'warning';
    expect({ file: verdict, ...signatures[0] }).toMatchObject({
      file: 'valid',
      level,
      checks: { revocation },
    });
    expect(signatures[0]!.provenTime !== undefined).toBe(level !== 'B');
  }
  return { root, sign, extend, validate, expectLevel };
}

/** Has OpenSSL verify each signature and document time-stamp of a file, and gives their kinds. */
async function checkedByOpenssl(path: string, root: Authority) {
  const pdf = readFileSync(path);
  const kinds: string[] = [];
  for (const match of pdf.toString('latin1').matchAll(/\/ByteRange ?\[ ?0 (\d+) +(\d+) +(\d+)/g)) {
    const [start, end, length] = match.slice(1).map(Number) as [number, number, number];
    const signed = save(Buffer.concat([pdf.subarray(0, start), pdf.subarray(end, end + length)]), 'bin');
    const value = save(Buffer.from(pdf.toString('latin1', start + 1, end - 1), 'hex'), 'der');
    const { stdout } = await openssl(['cms', '-cmsout', '-print', '-inform', 'DER', '-in', value]);
    const isToken = stdout.includes('eContentType: id-smime-ct-TSTInfo');
    const args = isToken
      ? ['ts', '-verify', '-token_in', '-data', signed]
      : ['cms', '-verify', '-binary', '-inform', 'DER', '-content', signed];
    await openssl([...args, '-in', value, '-CAfile', root.cert]);
    kinds.push(isToken ? 'timestamp' : 'signature');
  }
  return kinds;
}

describe.each<KeyKind>(['rsa', 'ec', 'gost256'])('%s', (kind) => {
  test('signing reaches each level, and LTA outlives the certificate offline', async () => {
    const { root, sign, validate, expectLevel } = await office(kind);
    const paths: Record<string, string> = {};
    for (const level of ['B', ...RAISED] as const)
      await expectLevel((paths[level] = await sign({ level })), level);
    expect(await checkedByOpenssl(paths.LTA!, root)).toEqual(['signature', 'timestamp']);

    const late = async (level: string) =>
      (await validate(paths[level]!, { at: AFTER_EXPIRY })).signatures[0]!;
    expect(summary(await late('B'))).toEqual(['indeterminate', 'certificate-expired']);
    expect(await late('LTA')).toMatchObject({
      verdict: 'valid',
      level: 'LTA',
      checks: { revocation: 'passed' },
    });
    expect(codes(await late('LTA'))).toContain('certificate-expired-since');
  });

  test('extending climbs level by level, or at once, and only appends', async () => {
    const { root, sign, extend, expectLevel } = await office(kind);
    let path = await sign({});
    for (const level of RAISED) await expectLevel((path = await extend(path, level)), level);
    expect(await checkedByOpenssl(path, root)).toEqual(['signature', 'timestamp', 'timestamp']);
    await expectLevel(await extend(await sign({}), 'LTA'), 'LTA');
  });
});

test.each([
  ['AES-256', ['256']],
  ['AES-128', ['128', '--use-aes=y']],
])('a PDF encrypted with %s reaches each level both ways, and stays encrypted', async (_, flags) => {
  const { root, sign, extend, validate, expectLevel } = await office('ec', 'secret');
  const encrypted = await succeed('qpdf', [
    '--encrypt',
    'secret',
    'owner',
    ...flags,
    '--',
    save(buildPdf(LETTER)),
    '-',
  ]);
  let path = await sign({}, save(encrypted.bytes));
  await expectLevel(path, 'B');
  for (const level of RAISED) {
    await expectLevel(await sign({ level }, save(encrypted.bytes)), level);
    await expectLevel((path = await extend(path, level)), level);
  }
  await succeed('qpdf', ['--check', '--password=secret', path]);
  expect((await pdfsig(path, ['-upw', 'secret'])).intact).toBeGreaterThan(0);
  expect(await checkedByOpenssl(path, root)).toHaveLength(3);
  expect((await validate(path, { pdfPassword: undefined })).error?.code).toBe('pdf-password-needed');
});

test.each([1, 2] as const)('a PDF certified at level %i reaches each level both ways', async (certify) => {
  const { sign, extend, validate, expectLevel } = await office('ec');
  let path = await sign({ certify });
  for (const level of RAISED) {
    await expectLevel(await sign({ certify, level }), level);
    await expectLevel((path = await extend(path, level)), level);
  }
  expect((await validate(path)).signatures[0]).toMatchObject({
    certifies: certify,
    checks: { changes: 'passed' },
  });
});

test('the command accepts an LTA file offline after its signer’s certificate has expired', async () => {
  const { root, sign } = await office('ec');
  const [plain, archived] = [await sign({}), await sign({ level: 'LTA' })];
  const asked = services.requests.length;
  const verify = (path: string) =>
    pechatIn(scratch.folder)(['verify', path, '--trust', root.cert, '--offline', '--at', AFTER_EXPIRY]);
  expect(await verify(archived)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('after the proven time'),
  });
  expect((await verify(plain)).status).toBe(3);
  expect(services.requests).toHaveLength(asked);
});
