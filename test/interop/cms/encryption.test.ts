// Encrypting and decrypting, judged by OpenSSL.
import { X509Certificate } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { file, scratchForFile } from '../../support/fixtures.ts';
import { GostToken } from '../../support/gost-token.ts';
import { Authority, daysFromNow, derOf } from '../../support/pki.ts';
import { killWhileWriting } from '../../support/killing.ts';
import { PIN } from '../../support/softhsm.ts';
import { altered, BINARY } from './desk.ts';
import { makeMessageDesk } from './message-desk.ts';

const scratch = scratchForFile();
const { desk, engine, at, keyOf, saving, codeOf, openssl } = await makeMessageDesk(scratch);

describe('encrypting', () => {
  test.each([
    [['rsa', 'ec'], {}, 'aes-256-gcm'],
    [['rsa'], { oaep: true }, 'rsaesOaep'],
    [['gost'], {}, 'kuznyechik-ctr-acpkm-omac'],
    [['gost', 'rsa'], { cipher: 'gost89' }, 'GOST 28147-89'],
  ])('for %s with %o uses %s', async (names, options, algorithm) => {
    const recipients = names.map((name) => derOf(scratch.path(`${name}.crt`)));
    await engine()('messages.encrypt', {
      files: [at('in.bin')],
      recipients,
      ...options,
      ...saving('sealed'),
    });
    expect((await desk.openssl('asn1parse -inform DER -in sealed')).stdout).toContain(algorithm);
    for (const name of names)
      expect((await openssl(`-decrypt -inform DER -in sealed -recip ${name}.pem`)).bytes).toEqual(BINARY);
  });

  test('warns of an expired, a revoked, a sign-only and an unconfirmed certificate', async () => {
    const { root } = desk;
    const people = [
      desk.ec,
      await root.issue('Expired', { to: daysFromNow(-1) }),
      await root.issue('Revoked'),
      await root.issue('Signing', { extensions: ['keyUsage = digitalSignature'] }),
      await (await Authority.root(scratch.path('other'), 'Other Root')).issue('Stranger'),
    ];
    await root.revoke(people[2]!);
    const audience = {
      recipients: people.map(({ cert }) => derOf(cert)),
      trust: [at('root.pem')],
      crls: [file(await root.crl())],
      offline: true,
    };
    const { recipients } = await engine()('messages.recipients', audience);
    expect(recipients.map(({ warnings }) => warnings.map(({ code }) => code))).toEqual([
      [],
      ['recipient-expired'],
      ['recipient-revoked'],
      ['recipient-sign-only'],
      ['recipient-unconfirmed'],
    ]);
  });

  test('takes recipients by file, name and fingerprint', async () => {
    for (const name of ['ec.crt', 'rsa.crt'])
      await engine()('certificates.import', { file: at(name), category: 'other' });
    const fingerprint = new X509Certificate(desk.read('rsa.crt')).fingerprint256;
    const { status, stderr } = await desk.pechat(
      `encrypt in.bin --to gost.crt "Test Colleague" --to ${fingerprint} --offline --json`,
    );
    expect([status, stderr.match(/vouches/g)?.length]).toEqual([0, 3]);
    for (const name of ['gost', 'ec', 'rsa']) {
      await engine()('messages.decrypt', { files: [at('in.bin.enc')], key: keyOf(name), ...saving('out') });
      expect(desk.read('out')).toEqual(BINARY);
    }
  });

  test('a token can run the cipher', async () => {
    const token = await GostToken.create(scratch.folder);
    const env = { ...token.env, PECHAT_PIN: PIN };
    const { status, stderr } = await desk.pechat(
      `encrypt in.bin --to gost.crt --offline --out by-token --on-token ${token.uri()}`,
      { env },
    );
    expect(status, stderr).toBe(0);
    expect(token.takeCalls()).toContain('C_EncryptInit');
    expect((await openssl('-decrypt -inform DER -in by-token -recip gost.pem')).bytes).toEqual(BINARY);
  });
});

describe('decrypting', () => {
  test('each file has its own outcome, and only the owner reads the result', async () => {
    await openssl('-encrypt -binary -aes-128-gcm -in in.bin -outform DER -out good.enc rsa.crt');
    await openssl('-encrypt -binary -aes128 -in in.bin -out foreign.enc ec.crt');
    const good = desk.read('good.enc');
    scratch.write('changed.enc', altered(good, good.subarray(-100, -80)));
    scratch.write('cut.enc', good.subarray(0, -30));
    const { status, stdout } = await desk.pechat(
      'decrypt changed.enc foreign.enc cut.enc in.txt good.enc --key rsa.pem --out-dir plain --json',
    );
    expect(JSON.parse(stdout).files.map(({ error }) => error?.code)).toEqual([
      'decryption-failed',
      'not-a-recipient',
      'asn1-truncated',
      'message-unknown',
      undefined,
    ]);
    expect([status, readdirSync(scratch.path('plain'))]).toEqual([1, ['good']]);
    expect([desk.read('plain/good'), statSync(scratch.path('plain/good')).mode & 0o077]).toEqual([BINARY, 0]);
  });

  test('no plaintext outlives a killed process', async () => {
    truncateSync(scratch.write('large', ''), 20_000_000);
    await engine()('messages.encrypt', { files: [at('large')], recipients: [derOf(desk.ec.cert)] });
    const folder = scratch.path('killed');
    mkdirSync(folder);
    const args = ['decrypt', scratch.path('large.enc'), '--key', scratch.path('ec.pem'), '--out-dir', folder];
    const left = await killWhileWriting(args, { cwd: folder, env: { PECHAT_HOME: scratch.path('home') } });
    expect(left).toEqual([expect.stringMatching(/\.part$/)]);
    await expect.poll(() => readdirSync(folder), { timeout: 20_000 }).toEqual([]);
  });

  test('what is opened for showing is read from the engine until it is closed, or the file changes', async () => {
    await openssl('-encrypt -binary -aes128 -in in.bin -outform DER -out shown.bin.enc rsa.crt');
    const call = engine();
    const input = { file: at('shown.bin.enc') };
    expect(await call('messages.open', input)).toEqual({ layers: [], locked: { recipients: 1, own: [] } });
    const { id, name } = (await call('messages.open', { ...input, key: keyOf('rsa') }))!.document!;
    const read = () => call('messages.read', { id, offset: 10, length: 5 });
    expect([name, await read(), existsSync(scratch.path(name))]).toEqual([
      'shown.bin',
      BINARY.toString('base64', 10, 15),
      false,
    ]);
    scratch.write('shown.bin.enc', 'other');
    expect(await codeOf(read())).toBe('file-changed');
    await call('messages.close', { id });
    expect(await codeOf(read())).toBe('handle-invalid');
  });
});
