// Signing, verifying and the archive through the command, with keys in files, in a container and on a token.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { writeContainer } from '../support/cryptopro-container.ts';
import { createOpensslCa } from '../support/openssl-ca.ts';
import { Authority } from '../support/pki.ts';
import { ROOT, succeed } from '../support/programs.ts';
import { PIN } from '../support/softhsm.ts';
import { startDevice } from './device.ts';
import { Desk } from './reference.ts';
import { DOUBLES, NEEDS_WINE, windowsPath, WINE } from './windows.ts';

let desk: Desk;
test.beforeEach(() => void (desk = new Desk()));
test.afterEach(() => desk.remove());

test('a PDF is signed, verified, archived, backed up and given back as it was', async () => {
  const root = await Authority.root(desk.path('ca'), 'Test Root', { kind: 'rsa' });
  const { key, cert } = await root.issue('Test Signer');
  copyFileSync(join(ROOT, 'resources/samples/sample.ru.pdf'), desk.path('акт.pdf'));
  const signer = ['--key', windowsPath(key), '--cert', windowsPath(cert)];
  await desk.succeed(['sign', 'акт.pdf', ...signer, '--stamp', 'auto', '--archive']);
  const signed = desk.path('акт.signed.pdf');
  expect((await succeed('pdfsig', ['-nocert', signed])).stdout).toContain('Signature is Valid');

  desk.write(
    'altered.pdf',
    Buffer.from(readFileSync(signed, 'latin1').replace('%PDF-1.', '%PDF-2.'), 'latin1'),
  );
  const verified = await desk.pechat([
    'verify',
    'акт.signed.pdf',
    'altered.pdf',
    '--trust',
    windowsPath(root.cert),
    '--offline',
    '--json',
  ]);
  expect(JSON.parse(verified.stdout).files.map(({ verdict }) => verdict)).toEqual(['valid', 'invalid']);

  const elsewhere = { PECHAT_HOME: windowsPath(desk.path('другой дом')) };
  await desk.succeed(['archive', 'backup', '--out', 'backup']);
  await desk.succeed(['archive', 'restore', 'backup'], elsewhere);
  const [{ id }] = JSON.parse(
    await desk.succeed(['archive', 'search', 'Test Signer', '--json'], elsewhere),
  ).documents;
  await desk.succeed(['archive', 'get', id, '--out-dir', 'kept'], elsewhere);
  expect(readFileSync(desk.path('kept/акт.signed.pdf'))).toEqual(readFileSync(signed));
});

test('a CryptoPro container at the top of a drive is found, and signs and decrypts', async () => {
  test.skip(!WINE, 'It writes to the top of drive C.');
  const root = await Authority.root(desk.path('ca'), 'Test Root', { kind: 'gost512' });
  const exchange = await root.issue('Container Owner');
  writeContainer(join(process.env.WINEPREFIX, 'drive_c/office.000'), { exchange, password: 'secret' });
  const env = { PECHAT_PIN: 'secret', PECHAT_DRIVES: undefined };
  await desk.expectToSign('Container Owner', root.cert, env);
  await desk.expectToDecrypt('C:\\office.000', [await desk.encrypt(exchange.cert, ['-gost89'])], env);
});

test('a PKCS #11 DLL that needs its neighbour generates, signs, decrypts and takes a PIN on its pad', async () => {
  test.skip(!WINE, NEEDS_WINE);
  const device = await startDevice(desk.folder);
  try {
    desk.env = {
      ...device.env,
      PECHAT_DRIVERS: windowsPath(join(DOUBLES, 'token/gost-token.dll')),
      PECHAT_PIN: PIN,
    };
    const key = 'pkcs11:token=Rutoken';
    await desk.succeed(['key', 'generate', '--algorithm', 'gost256', '--label', 'signer', '--token', key]);
    await desk.succeed([
      'cert',
      'request',
      '--key',
      key,
      '--subject',
      'CN=Token Owner',
      '--out',
      'owner.csr',
    ]);
    const authority = await createOpensslCa(desk.folder);
    const certificate = await authority.issue(desk.path('owner.csr'));
    await desk.succeed(['cert', 'import', windowsPath(certificate), '--token', key]);
    const ciphers = ['-gost89', '-kuznyechik-ctr-acpkm'];
    await desk.expectToDecrypt(
      key,
      await Promise.all(ciphers.map((one) => desk.encrypt(certificate, [one]))),
    );

    device.token.set({ pad: PIN });
    await desk.expectToSign(key, authority.certificate, { PECHAT_PIN: undefined });
    expect(device.token.read('leak')).toBeUndefined();
  } finally {
    device.stop();
  }
});
