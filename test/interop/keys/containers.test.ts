// CryptoPro containers through the command, with OpenSSL checking what they sign and encrypting for them.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeContainer } from '../../support/cryptopro-container.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import { Authority, type Identity } from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';

const scratch = scratchForFile();
const document = scratch.write('document.txt', 'Договор № 1\n');
const command = pechatIn(scratch.folder);
const pechat = (args: string[], PECHAT_PIN = '', env = {}) => command(args, { env: { PECHAT_PIN, ...env } });
const snapshot = (folder: string) =>
  fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name)));
let root: Authority, signature: Identity, exchange: Identity;
let count = 0;
const container = (contents) => writeContainer(scratch.path(`key${++count}.000`), contents);

beforeAll(async () => {
  root = await Authority.root(scratch.path('ca'), 'Test Root', { kind: 'gost256' });
  signature = await root.issue('Signing Half');
  exchange = await root.issue('Exchange Half');
});

const sign = (key: string, password?: string, more: string[] = [], env = {}) =>
  pechat(['sign', document, '--key', key, '--force', ...more], password, env);

/** The subject of the signer whose signature OpenSSL accepts. */
async function signerOf(signing: ReturnType<typeof sign>) {
  expect(await signing).toMatchObject({ status: 0 });
  const signer = scratch.path('signer.pem');
  const files = ['-in', `${document}.sig`, '-content', document, '-CAfile', root.cert, '-signer', signer];
  await openssl(['cms', '-verify', '-binary', '-inform', 'DER', '-purpose', 'any', ...files]);
  return (await openssl(['x509', '-in', signer, '-noout', '-subject'])).stdout;
}

async function decrypt(key: string, { cert }: Identity, password?: string, env = {}) {
  const [message, out] = [scratch.path('message.p7m'), scratch.path(`plain${++count}`)];
  await openssl([
    'cms',
    '-encrypt',
    '-binary',
    '-gost89',
    '-outform',
    'DER',
    '-in',
    document,
    '-out',
    message,
    cert,
  ]);
  expect(await pechat(['decrypt', message, '--key', key, '--out', out], password, env)).toMatchObject({
    status: 0,
  });
  return fs.readFileSync(out);
}

test.each(['gost2001', 'gost256', 'gost512'] as const)(
  'a %s container signs and decrypts, and stays as it was',
  async (kind) => {
    const owner = await root.issue('Owner', { kind });
    const folder = container({ exchange: owner, password: 'secret' });
    const before = snapshot(folder);
    expect(await signerOf(sign(folder, 'secret'))).toContain('Owner');
    expect(await decrypt(folder, owner, 'secret')).toEqual(fs.readFileSync(document));
    expect(snapshot(folder)).toEqual(before);
  },
);

test('of two keys, the signature key signs and the exchange key decrypts, unless a certificate decides', async () => {
  const folder = container({ signature, exchange });
  expect(await signerOf(sign(folder))).toContain('Signing Half');
  expect(await decrypt(folder, exchange)).toEqual(fs.readFileSync(document));
  expect(await signerOf(sign(folder, '', ['--cert', exchange.cert]))).toContain('Exchange Half');
  expect(await signerOf(sign(container({ signature: { key: signature.key }, exchange })))).toContain(
    'Exchange Half',
  );
});

test('a wrong password is one sentence, and no password is asked for where there is none', async () => {
  const refused = await sign(container({ signature, password: 'secret' }), 'Secret');
  expect(refused.status).toBe(2);
  expect(refused.stderr).toMatch(/^.*The password of the key container “Office key” is wrong\..*\n$/);
  const args = ['sign', document, '--key', container({ signature }), '--force'];
  expect(await command(args)).toMatchObject({ status: 0 });
});

test.each([
  ['Windows-1251', Buffer.from('efe0f0eeebfc', 'hex')],
  ['UTF-8', Buffer.from('пароль')],
])('a Russian password and name in %s are read', async (_, word) => {
  const folder = container({ signature, password: word, name: word });
  expect(await signerOf(sign(folder, 'пароль'))).toContain('Signing Half');
  expect((await sign(folder, 'wrong')).stderr).toContain('“пароль”');
});

test('names in capitals, padded files and one damaged copy of the key do no harm', async () => {
  const folder = container({ signature });
  fs.writeFileSync(join(folder, 'primary.key'), 'damaged');
  for (const name of fs.readdirSync(folder)) {
    fs.appendFileSync(join(folder, name), Buffer.alloc(100));
    fs.renameSync(join(folder, name), join(folder, name.toUpperCase()));
  }
  expect(await signerOf(sign(folder))).toContain('Signing Half');
});

test('one of its files names a container too', async () => {
  expect(await signerOf(sign(join(container({ signature }), 'primary.key')))).toContain('Signing Half');
});

test('what is wrong with a folder is named', async () => {
  const [incomplete, strange] = [container({ signature }), container({ signature })];
  for (const name of ['masks.key', 'masks2.key']) fs.rmSync(join(incomplete, name));
  fs.writeFileSync(join(strange, 'header.key'), Buffer.from('30053003020101', 'hex'));
  expect((await sign(incomplete)).stderr).toContain('lacks its file masks.key');
  expect((await sign(strange)).stderr).toContain(
    'header.key is damaged or has a layout that Pechat does not know',
  );
  expect((await sign(scratch.path('ca'))).stderr).toContain('is not a CryptoPro key container');
  expect((await sign(scratch.path('unplugged/key.000'))).stderr).toContain('Plug its drive in');
});

test('a container is never exported, imported, deleted or written over', async () => {
  const folder = container({ signature });
  const before = snapshot(folder);
  for (const args of [['export', '--out', 'key.p12'], ['import'], ['delete', '--yes']])
    expect((await pechat(['key', ...args, folder], 'secret')).stderr).toContain('never copies');
  expect((await sign(folder, '', ['--out', join(folder, 'primary.key')])).status).toBe(2);
  expect(snapshot(folder)).toEqual(before);
});

test('filing a whole drive leaves its container out', async () => {
  writeContainer(scratch.path('flash/office.000'), { signature });
  scratch.write('flash/letter.txt', 'Dear colleague');
  const { documents } = JSON.parse((await pechat(['archive', 'add', 'flash', '--json'])).stdout);
  expect(documents).toMatchObject([{ implementations: [{ service: { fileName: 'letter.txt' } }] }]);
});

test('containers on a drive are found by name, and a damaged one hides no other', async () => {
  const env = { PECHAT_DRIVES: scratch.path('drive') };
  writeContainer(scratch.path('drive/office.000'), { signature, exchange });
  fs.truncateSync(join(writeContainer(scratch.path('drive/broken.000'), { signature }), 'header.key'), 9);
  const { keys, problems } = JSON.parse((await pechat(['key', 'list', '--json'], '', env)).stdout);
  expect(keys.map(({ certificate }) => certificate.name)).toEqual(['Signing Half', 'Exchange Half']);
  expect(problems).toMatchObject([{ code: 'cryptopro-layout' }]);
  expect(await signerOf(sign('Office key', '', [], env))).toContain('Signing Half');
  expect(await signerOf(sign('Exchange Half', '', [], env))).toContain('Exchange Half');
  expect(await decrypt('Office key', exchange, '', env)).toEqual(fs.readFileSync(document));
});

test('a container that was added gets its certificate from the software store', async () => {
  const env = { PECHAT_HOME: scratch.path('second home') };
  const folder = container({ signature: { key: signature.key }, password: 'secret' });
  expect((await pechat(['key', 'add-container', folder], '', env)).stdout).toContain('no certificate');
  expect((await pechat(['cert', 'import', signature.cert], '', env)).status).toBe(0);
  expect(await signerOf(sign('Signing Half', 'secret', [], env))).toContain('Signing Half');
  expect((await pechat(['key', 'remove-container', folder], '', env)).status).toBe(0);
  expect((await pechat(['key', 'list'], '', env)).stdout).toBe('');
});
