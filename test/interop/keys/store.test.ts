// Key files and the software store.
import { argon2Sync, createDecipheriv } from 'node:crypto';
import * as fs from 'node:fs';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { certificateOf } from '../../../electron/engine/services/keys/unlock.ts';
import { file } from '../../support/fixtures.ts';
import { DOCUMENT, keyBench, refusal } from '../../support/key-bench.ts';
import { createOpensslCa } from '../../support/openssl-ca.ts';
import { openssl } from '../../support/programs.ts';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, writeSync: vi.fn(real.writeSync) };
});

const { scratch, context, clock, call, sign } = keyBench();
const pin = 'пароль й';
const DAY = 24 * 60 * 60 * 1000;
const [keyFile, request, pfx] = ['user.key', 'user.csr', 'user.p12'].map((name) => scratch.path(name));
let ca, certificate: string;

beforeAll(async () => {
  ca = await createOpensslCa(scratch.folder, 'ec');
  await openssl([
    'req',
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    '-subj',
    '/CN=Test Signer',
    '-keyout',
    keyFile,
    '-out',
    request,
  ]);
  certificate = await ca.issue(request);
  await openssl([
    'pkcs12',
    '-export',
    '-inkey',
    keyFile,
    '-in',
    certificate,
    '-certfile',
    ca.certificate,
    '-passout',
    `pass:${pin}`,
    '-out',
    pfx,
  ]);
});

beforeEach(() => {
  fs.rmSync(context.home, { recursive: true, force: true });
  clock.offset = 0;
});

const verified = async (signature: string, root = ca.certificate) =>
  (await openssl(['cms', '-verify', '-binary', '-inform', 'DER', '-in', signature, '-CAfile', root])).bytes;
const importPfx = () => call('keys.import', { file: file(pfx), pin });
const recordOf = (id: string) => scratch.path('home', 'keys', `${id}.json`);

describe('a key file', () => {
  test('signs as PKCS#12, with its issuers', async () => {
    const key = { kind: 'file', file: file(pfx) } as const;
    expect((await call('keys.prompt', { key })).need).toBe('password');
    expect(await certificateOf(key, context)).toBeUndefined();
    expect(await refusal(sign({ key, pin: 'mistyped' }))).toBe('key-password-wrong');
    const signature = await sign({ key, pin });
    expect(await verified(signature)).toEqual(DOCUMENT);
    expect(
      (await openssl(['pkcs7', '-inform', 'DER', '-in', signature, '-print_certs', '-noout'])).stdout,
    ).toContain('subject=CN = Test CA');
  });

  test('signs as PKCS#8 only with its own certificate', async () => {
    const key = { kind: 'file', file: file(keyFile) } as const;
    expect((await call('keys.prompt', { key })).need).toBe('none');
    expect(await refusal(sign({ key }))).toBe('key-uncertified');
    expect(await refusal(sign({ key: { ...key, certificate: file(ca.certificate) } }))).toBe(
      'certificate-not-of-key',
    );
    expect(await verified(await sign({ key: { ...key, certificate: file(certificate) } }))).toEqual(DOCUMENT);
  });

  test('is never replaced by the request that it signs', async () => {
    const input = {
      key: { kind: 'file', file: file(keyFile) },
      subject: [{ label: 'CN', value: 'x' }],
      out: file(keyFile),
      replace: true,
    };
    expect(await refusal(call('certificates.request', input))).toBe('output-is-input');
  });
});

describe('the software store', () => {
  test('takes a PKCS#12 file, signs with it, and gives OpenSSL the same key and chain back', async () => {
    const { key, label } = await importPfx();
    expect(label).toBe('Test Signer');
    expect(await verified(await sign({ key, pin: pin.normalize('NFD') }))).toEqual(DOCUMENT);

    const out = scratch.path('exported.p12');
    await call('keys.export', { key, pin, newPin: 'another', out: file(out) });
    const { stdout } = await openssl(['pkcs12', '-in', out, '-passin', 'pass:another', '-nodes']);
    expect(stdout).toContain(fs.readFileSync(keyFile, 'utf8'));
    expect(stdout.match(/^subject=.*/gm)).toEqual(['subject=CN = Test Signer', 'subject=CN = Test CA']);
    expect(fs.statSync(out).mode & 0o077).toBe(0);
  });

  test('keeps a key for its owner only, in the format that the manual gives', async () => {
    const { id } = await importPfx();
    const paths = fs.readdirSync(context.home, { recursive: true }).map((name) => scratch.path('home', name));
    expect([context.home, ...paths].filter((path) => fs.statSync(path).mode & 0o077)).toEqual([]);

    const { version, publicKey, privateKey: sealed } = JSON.parse(fs.readFileSync(recordOf(id), 'utf8'));
    expect({ version, ...sealed }).toMatchObject({
      version: 1,
      kdf: 'argon2id',
      memory: 65536,
      passes: 3,
      parallelism: 4,
    });
    const bytes = (text: string) => Buffer.from(text, 'base64');
    const secret = argon2Sync('argon2id', {
      ...sealed,
      message: pin,
      nonce: bytes(sealed.salt),
      tagLength: 32,
    });
    const decipher = createDecipheriv('aes-256-gcm', secret, bytes(sealed.nonce))
      .setAAD(bytes(publicKey))
      .setAuthTag(bytes(sealed.tag));
    const pkcs8 = Buffer.concat([decipher.update(bytes(sealed.data)), decipher.final()]);
    expect((await openssl(['pkey', '-inform', 'DER'], { input: pkcs8 })).stdout).toBe(
      fs.readFileSync(keyFile, 'utf8'),
    );
  });

  test('never takes a key without a password', async () => {
    expect(await refusal(call('keys.import', { file: file(keyFile) }))).toBe('new-password-needed');
    expect(await refusal(call('keys.generate', { algorithm: 'p256', label: 'x', pin: '' }))).toBe(
      'new-password-needed',
    );
  });

  test('keeps the old password, and no partial file, when the disk fills during a change', async () => {
    const { key, id } = await importPfx();
    vi.mocked(fs.writeSync).mockImplementationOnce(() => {
      throw Object.assign(new Error('full'), { code: 'ENOSPC', syscall: 'write' });
    });
    expect(await refusal(call('keys.changePassword', { key, pin, newPin: 'another' }))).toBe('disk-full');
    expect(fs.readdirSync(scratch.path('home', 'keys'))).toEqual([`${id}.json`]);

    await call('keys.changePassword', { key, pin, newPin: 'another' });
    expect(await refusal(sign({ key, pin }))).toBe('key-password-wrong');
    expect(await refusal(sign({ key, pin: 'another' }))).toBe('no error');
  });

  test.each([
    ['store-damaged', (text: string) => text.slice(0, 200)],
    ['store-damaged', (text: string) => text.replace('65536', '999999999999')],
    ['store-newer', (text: string) => text.replace('"version": 1', '"version": 2')],
  ])('reports %s for one record, leaves it as it is, and lists the rest', async (code, spoil) => {
    const { key, id } = await importPfx();
    const spoilt = spoil(fs.readFileSync(recordOf(id), 'utf8'));
    fs.copyFileSync(recordOf(id), recordOf('00'));
    fs.writeFileSync(recordOf(id), spoilt);
    fs.writeFileSync(scratch.path('home', 'keys', '.pechat-0011.part'), 'left by a kill');

    expect(await call('keys.list', {})).toMatchObject({ keys: [{ id: '00' }], problems: [{ code }] });
    expect(await refusal(sign({ key: { kind: 'stored', id: key.id }, pin }))).toBe(code);
    expect(await refusal(importPfx())).toBe(code);
    expect(fs.readFileSync(recordOf(id), 'utf8')).toBe(spoilt);
  });

  test('takes a killed process’s temporary file away with the key, and leaves one that is being written', async () => {
    const { key, id } = await importPfx();
    const [old, fresh] = ['.pechat-00.part', '.pechat-01.part'].map((name) =>
      scratch.path('home', 'keys', name),
    );
    for (const temporaryPath of [old, fresh]) fs.copyFileSync(recordOf(id), temporaryPath);
    fs.utimesSync(old, 0, 0);
    await call('keys.delete', { key });
    expect(fs.readdirSync(scratch.path('home', 'keys'))).toEqual(['.pechat-01.part']);
  });

  test('warns from 30 days before the end, and prefers the renewed certificate', async () => {
    await importPfx();
    const expiryAfter = async (days: number) => {
      clock.offset = days * DAY;
      return (await call('keys.find', { which: 'test signer' })).expiry;
    };
    expect([await expiryAfter(334), await expiryAfter(336), await expiryAfter(366)]).toEqual([
      undefined,
      'soon',
      'expired',
    ]);
    await call('certificates.import', { file: file(await ca.issue(request, ['-days', '1000'])) });
    expect(await expiryAfter(366)).toBeUndefined();
  });
});

test.each(['rsa', 'gost'])(
  'a practice identity (%s) is marked, and trusted here until it is deleted',
  async (algorithm) => {
    const identity = await call('keys.practice', { name: 'Учебный подписант', algorithm });
    expect(identity).toMatchObject({ practice: true, prompt: { need: 'none' } });
    const signature = await sign({ key: identity.key });
    const { pem } = await call('certificates.export', { certificate: identity.certificate.der });
    expect(await verified(signature, scratch.write('practice.pem', pem))).toEqual(DOCUMENT);

    const verdict = async () =>
      (await call('verify.run', { files: [file(signature)], offline: true }, { onEvent() {} })).files[0]
        .verdict;
    expect(await verdict()).toBe('valid');
    await call('keys.delete', { key: identity.key });
    expect(await verdict()).toBe('indeterminate');
  },
);
