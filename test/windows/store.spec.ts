// The Windows store: Wine's own RSA provider, our GOST test provider, and our stand-in for CNG's key storage.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { Authority } from '../support/pki.ts';
import { PIN } from '../support/softhsm.ts';
import { startDevice } from './device.ts';
import { Desk } from './reference.ts';
import { enrol, enrolInCng, enrolInCryptoApi, enrolInGostProvider, GOST_PROVIDER_TYPES } from './store.ts';
import { NEEDS_WINE, windowsPath, WINE } from './windows.ts';

test.skip(!WINE, NEEDS_WINE);

let desk: Desk, root: Authority, device: Awaited<ReturnType<typeof startDevice>>;

test.beforeEach(async () => {
  desk = new Desk();
  device = await startDevice(desk.folder);
  desk.env = device.env;
  root = await Authority.root(desk.path('ca'), 'Test Root', { kind: 'rsa' });
});

test.afterEach(() => {
  device.stop();
  desk.remove();
});

const OAEP = ['-aes256', '-keyopt', 'rsa_padding_mode:oaep'];
const gostKey = async (kind = 'gost256') =>
  enrolInGostProvider(await root.issue('Владелец', { kind }), kind, device.folder);
const asked = () => device.token.takeCalls().filter((call) => call === 'dialog' || call === 'PIN');

/** The one line with which signing is refused. */
async function refusal(key: string, env = {}) {
  const { status, stderr } = await desk.pechat(['sign', desk.document, '--key', key], env);
  expect([status, existsSync(desk.path(`${desk.document}.sig`))]).toEqual([2, false]);
  expect(stderr.trim().split('\n')).toHaveLength(1);
  return stderr;
}

test('an RSA key in CryptoAPI is listed, signs with its issuer from the store, and decrypts', async () => {
  const issuer = await root.subordinate('Issuing Authority');
  const owner = await issuer.issue('CryptoAPI Owner');
  await enrol('CA', issuer.cert);
  await enrol('MY', (await root.issue('Keyless')).cert);
  const key = await enrolInCryptoApi(owner);

  const listed = await desk.succeed(['key', 'list']);
  expect(listed).toMatch(new RegExp(`CryptoAPI Owner +${key}`));
  expect(listed).not.toContain('Keyless');
  await desk.expectToSign('CryptoAPI Owner', root.cert);
  const messages = [await desk.encrypt(owner.cert, ['-aes256']), await desk.encrypt(owner.cert, OAEP)];
  // As Windows shows a thumbprint, with the invisible mark that comes along when it is copied.
  await desk.expectToDecrypt(`system:\u200e${key.slice(7).toUpperCase().replace(/../g, '$& ')}`, messages);
  expect((await desk.pechat(['key', 'delete', key, '--yes'])).stderr).toContain('is in the Windows store');
});

test('an RSA key in CNG signs, with PSS too, and decrypts', async () => {
  const owner = await root.issue('CNG Owner');
  const key = await enrolInCng(owner);
  await desk.expectToSign(key, root.cert, { PECHAT_PIN: 'for a provider that has no PINs' });
  const pss = ['-keyopt', 'rsa_padding_mode:pss', '-binary', '-outform', 'DER', '-out', 'pss.sig'];
  await desk.succeed([
    'cms',
    '-sign',
    '-in',
    desk.document,
    '-signer',
    windowsPath(owner.cert),
    '-inkey',
    key,
    ...pss,
  ]);
  await desk.expectAccepted('pss.sig', root.cert);
  const oaep = await desk.encrypt(owner.cert, [...OAEP, '-keyopt', 'rsa_oaep_md:sha256']);
  await desk.expectToDecrypt(key, [await desk.encrypt(owner.cert, ['-aes256']), oaep]);
});

test('an elliptic key in CNG signs and decrypts', async () => {
  const owner = await root.issue('Elliptic Owner', { kind: 'ec' });
  const key = await enrolInCng(owner);
  await desk.expectToSign(key, root.cert);
  await desk.expectToDecrypt(key, [await desk.encrypt(owner.cert, ['-aes256'])]);
});

for (const kind of Object.keys(GOST_PROVIDER_TYPES)) {
  test(`a ${kind} key signs a batch after one dialog of its provider`, async () => {
    const key = await gostKey(kind);
    device.token.set({ dialog: PIN });
    desk.write('second.txt', 'second');
    await desk.succeed(['sign', 'second.txt', desk.document, '--key', key]);
    await desk.expectAccepted(`${desk.document}.sig`, root.cert);
    expect(asked()).toEqual(['dialog', 'PIN']);
  });
}

test('a PIN that is given is tried once, with no dialog, and not through the environment', async () => {
  const key = await gostKey();
  expect(await refusal(key, { PECHAT_PIN: 'mistyped' })).toContain('says that the PIN is wrong');
  await desk.expectToSign(key, root.cert, { PECHAT_PIN: PIN });
  expect([asked(), device.token.read('leak')]).toEqual([['PIN', 'PIN'], undefined]);
});

test('a cancelled dialog is one sentence, and does not come back for the rest of a batch', async () => {
  const key = await gostKey();
  expect(await refusal(key)).toContain('The dialog of “Test Provider gost256” was cancelled');
  asked();
  desk.write('second.txt', 'second');
  expect((await desk.pechat(['sign', 'second.txt', desk.document, '--key', key])).status).toBe(2);
  expect(asked()).toEqual(['dialog']);
});

test('a provider that signs wrongly, crashes or has lost the key writes nothing', async () => {
  const key = await gostKey();
  device.token.set({ dialog: PIN, garbled: '' });
  expect(await refusal(key)).toContain('does not match the certificate');
  device.token.set({ fault: 'CPSignHash crash' });
  expect(await refusal(key)).toContain('“Test Provider gost256” crashed');
  rmSync(join(device.folder, 'gost256'));
  expect(await refusal(key)).toContain('cannot find the key');
});

test('a missing provider, a missing certificate and GOST decryption are each named', async () => {
  const { cert } = await root.issue('Stranded', { kind: 'gost256' });
  const key = await enrol('MY', cert, 'Absent Provider', '80', 'container');
  expect(await refusal(key)).toContain('needs “Absent Provider”, which is not installed');
  expect(await refusal(`system:${'0'.repeat(40)}`)).toContain('has no certificate');
  const { stderr } = await desk.pechat(['decrypt', await desk.encrypt(cert, ['-gost89']), '--key', key]);
  expect(stderr).toContain('GOST decryption is not possible through the Windows store');
});
