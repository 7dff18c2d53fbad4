// PINs, unplugging and faulty drivers, on the test module.
import { X509Certificate } from 'node:crypto';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { IDLE_MINUTES, type KeyRef } from '../../../electron/api/key.ts';
import { chooseScheme } from '../../../electron/engine/crypto/signatures.ts';
import { withSigner } from '../../../electron/engine/services/keys/unlock.ts';
import { releaseDriver } from '../../../electron/engine/keys/pkcs11/devices.ts';
import { canonicalPath } from '../../../electron/engine/keys/pkcs11/discovery.ts';
import { file } from '../../support/fixtures.ts';
import { GostToken } from '../../support/gost-token.ts';
import { keyBench, refusal } from '../../support/key-bench.ts';
import { createOpensslCa } from '../../support/openssl-ca.ts';
import { ADMIN_PIN, PIN as pin, SoftHsm } from '../../support/softhsm.ts';

const { scratch, context, call, sign } = keyBench();
const token = { serial: '3a7c51e0' };
const info = () => call('tokens.info', { token });
const restartDriver = () => releaseDriver(canonicalPath(device.module), context);
let device: GostToken, key: KeyRef;

beforeAll(async () => {
  device = await GostToken.create(scratch.folder);
  Object.assign(process.env, device.env, { PECHAT_PIN: pin });
  ({ key } = await call('keys.generate', { algorithm: 'gost256', label: 'signer', token, pin }));
  const request = scratch.path('user.csr');
  await call('certificates.request', {
    key,
    pin,
    subject: [{ label: 'CN', value: 'Test Signer' }],
    out: file(request),
  });
  const ca = await createOpensslCa(scratch.folder);
  await call('certificates.import', { file: file(await ca.issue(request)), token, pin });
});

afterEach(async () => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  device.set({ pin, 'pin-tries': 3, 'admin-pin-tries': 3, 'signature-pin-tries': 3 });
  for (const name of ['signature-pin', 'pad', 'fault', 'garbled', 'model', 'unreadable', 'attestation'])
    device.set({ [name]: undefined });
  device.plugIn();
  device.takeCalls();
});

function signThrice(use) {
  return withSigner(use, context, ({ key }) =>
    Promise.allSettled(
      [1, 2, 3].map((number) => key.sign(chooseScheme(key.publicKey), { data: Buffer.of(number) })),
    ),
  );
}

async function passDeadlineIn(name: string) {
  while (!device.read('calls')?.includes(`${name}\n`)) await new Promise(setImmediate);
  vi.advanceTimersByTime(30_000);
  vi.useRealTimers();
}

const logins = () => device.takeCalls().filter((name) => /^C_Log/.test(name));

describe('PINs', () => {
  test('a batch has one login, and ends logged out', async () => {
    device.takeCalls();
    expect((await signThrice({ key, pin })).map(({ status }) => status)).toEqual(Array(3).fill('fulfilled'));
    expect(logins()).toEqual(['C_Login', 'C_Logout']);
    expect(await refusal(sign({ key }))).toBe('pin-needed');
  });

  test('a wrong PIN costs one try, the last is announced, and a blocked one is not sent', async () => {
    const warnings = [];
    for (let attempt = 0; attempt < 3; attempt++) {
      expect(await refusal(signThrice({ key, pin: 'mistyped' }))).toBe('pin-incorrect');
      warnings.push((await call('keys.prompt', { key })).warning);
    }
    expect(warnings).toEqual(['count-low', 'final-try', 'locked']);
    expect(await refusal(sign({ key, pin }))).toBe('pin-locked');
    expect(logins()).toEqual(Array(3).fill('C_Login'));
  });

  test('an empty PIN costs no try', async () => {
    expect(await refusal(sign({ key, pin: '' }))).toBe('pin-needed');
    expect(logins()).toEqual([]);
  });

  test('the administrator unblocks a token', async () => {
    device.set({ 'pin-tries': 0 });
    expect(await refusal(call('tokens.unblock', { token, adminPin: 'mistyped', newPin: 'another' }))).toBe(
      'admin-pin-incorrect',
    );
    expect((await info()).adminPinWarning).toBe('count-low');
    await call('tokens.unblock', { token, adminPin: ADMIN_PIN, newPin: 'another' });
    expect(await refusal(sign({ key, pin: 'another' }))).toBe('no error');
  });

  test('a PIN that has expired can still be changed', async () => {
    device.set({ fault: 'C_Login 0xa3' });
    expect(await refusal(sign({ key, pin }))).toBe('pin-expired');
    await call('tokens.changePin', { token, pin, newPin: 'renewed-pin' });
    expect(device.read('pin')).toBe('renewed-pin');
  });

  test('a new PIN of the wrong length is refused before the old one is tried', async () => {
    expect(await refusal(call('tokens.changePin', { token, pin: 'mistyped', newPin: '123' }))).toBe(
      'pin-length',
    );
    expect(logins()).toEqual([]);
    await call('tokens.changePin', { token, pin, newPin: 'another' });
    expect(device.read('pin')).toBe('another');
  });

  test('a login lasts until the screen locks, and does not let a wrong PIN through', async () => {
    expect((await call('tokens.login', { token, pin })).loggedIn).toBe(true);
    expect((await call('keys.prompt', { key })).need).toBe('none');
    await sign({ key });
    await call('tokens.logoutAll', {});
    expect(await refusal(sign({ key }))).toBe('pin-needed');

    await call('tokens.login', { token, pin });
    expect(await refusal(sign({ key, pin: 'mistyped' }))).toBe('pin-incorrect');
    expect((await info()).loggedIn).toBe(false);
  });

  test('a login ends when the token is left idle', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    await call('tokens.login', { token, pin });
    vi.advanceTimersByTime(IDLE_MINUTES * 60_000 - 1);
    expect((await info()).loggedIn).toBe(true);
    vi.advanceTimersByTime(1);
    expect((await info()).loggedIn).toBe(false);
    expect(logins()).toEqual(['C_Login', 'C_Logout']);
  });

  test('a login ends when the engine does', async () => {
    await call('tokens.login', { token, pin });
    await restartDriver();
    expect(device.takeCalls()).toContain('C_Finalize');
  });

  test('one operation’s login does not serve another that has no PIN', async () => {
    const outcomes = await withSigner({ key, pin }, context, async () => [
      await refusal(sign({ key })),
      await refusal(sign({ key, pin })),
    ]);
    expect(outcomes).toEqual(['pin-needed', 'no error']);
  });

  test('with a PIN pad, the device asks, and may be cancelled', async () => {
    device.set({ pad: pin });
    expect((await call('keys.prompt', { key })).need).toBe('pad');
    expect(await refusal(sign({ key }))).toBe('no error');
    device.set({ pad: 'cancel' });
    expect(await refusal(sign({ key }))).toBe('token-declined');
  });

  test('a PIN pad also takes the signature PIN, a new PIN and the administrator’s', async () => {
    device.set({ pad: pin, 'signature-pin': pin });
    expect(await refusal(sign({ key }))).toBe('no error');
    device.takeCalls();
    await call('tokens.changePin', { token });
    expect(device.takeCalls()).toContain('C_SetPIN');
    device.set({ pad: ADMIN_PIN, 'pin-tries': 0 });
    await call('tokens.unblock', { token });
    expect([device.read('pin'), device.read('pin-tries')]).toEqual([ADMIN_PIN, '3']);
  });

  test('a wrong PIN on the pad costs one try', async () => {
    device.set({ pad: 'mistyped' });
    expect([await refusal(sign({ key })), device.read('pin-tries')]).toEqual(['pin-incorrect', '2']);
  });

  test('a signature PIN is asked for, not guessed, and a wrong one stops a batch at once', async () => {
    device.set({ 'signature-pin': 'separate' });
    expect((await call('keys.prompt', { key, pin })).signaturePin).toBe(true);
    expect(await refusal(sign({ key, pin }))).toBe('signature-pin-needed');
    const refused = await signThrice({ key, pin, signaturePin: 'mistyped' });
    expect(refused.map(({ reason }) => reason.code)).toEqual(Array(3).fill('signature-pin-incorrect'));
    expect(device.read('signature-pin-tries')).toBe('2');
    const signed = await signThrice({ key, pin, signaturePin: 'separate' });
    expect(signed.map(({ status }) => status)).toEqual(Array(3).fill('fulfilled'));
  });

  test('the driver’s environment holds no PIN', () => {
    expect(device.read('leak')).toBeUndefined();
  });
});

test.each(['no-locks', 'faulty-neighbour', 'late-arrival'] as const)(
  'the token is found with %s, as the standard allows',
  async (quirk) => {
    await restartDriver();
    device.set({ [quirk]: '' });
    const found = await refusal(info());
    device.set({ [quirk]: undefined });
    expect(found).toBe('no error');
  },
);

describe('unplugging', () => {
  test('a token is known by its serial number in another slot, and comes back logged out', async () => {
    await call('tokens.login', { token, pin });
    device.plugIn();
    expect((await info()).loggedIn).toBe(false);
    expect(await refusal(sign({ key, pin }))).toBe('no error');
  });

  test('removal before or during a signature is named, and the next attempt works', async () => {
    device.set({ fault: 'C_Sign remove' });
    expect(await refusal(sign({ key, pin }))).toBe('token-removed');
    device.set({ fault: undefined });
    expect(await refusal(sign({ key, pin }))).toBe('token-absent');
    device.plugIn();
    expect(await refusal(sign({ key, pin }))).toBe('no error');
  });

  test('watching tells of a token leaving and coming', async () => {
    const stop = new AbortController();
    const counts: number[] = [];
    const steps = [() => device.unplug(), () => device.plugIn(), () => stop.abort()];
    const onEvent = ({ tokens }) => steps[counts.push(tokens.length) - 1]();
    await call('tokens.watch', {}, { signal: stop.signal, onEvent });
    expect(counts).toEqual([1, 0, 1]);
  });
});

describe('a faulty driver', () => {
  test('a crash costs that operation only', async () => {
    device.set({ fault: 'C_Sign crash' });
    expect(await refusal(sign({ key, pin }))).toBe('driver-crashed');
    device.set({ fault: undefined });
    expect(await refusal(sign({ key, pin }))).toBe('no error');
  });

  test('a hang costs that operation only', async () => {
    await info();
    device.set({ fault: 'C_Sign hang' });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const outcome = refusal(sign({ key, pin }));
    await passDeadlineIn('C_Sign');
    expect(await outcome).toBe('driver-silent');
    device.set({ fault: undefined });
    expect(await refusal(sign({ key, pin }))).toBe('no error');
  });

  test('one that hangs while it looks for tokens holds up one list, and is used again once it answers', async () => {
    device.set({ fault: 'C_GetSlotList hang' });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const first = call('keys.identities', {});
    await passDeadlineIn('C_GetSlotList');
    expect([await first, await call('keys.identities', {})]).toEqual(Array(2).fill({ identities: [] }));
    expect(device.takeCalls()).not.toContain('C_Initialize');

    device.set({ fault: undefined });
    await info();
    expect((await call('keys.identities', {})).identities).toHaveLength(1);
  });

  test('it hides no other driver’s tokens', async () => {
    const softHsm = await SoftHsm.create(scratch.folder);
    vi.stubEnv('SOFTHSM2_CONF', softHsm.env.SOFTHSM2_CONF);
    vi.stubEnv('PECHAT_DRIVERS', [device.module, softHsm.module].join(delimiter));
    device.set({ fault: 'C_GetSlotList crash' });
    const { tokens, drivers } = await call('tokens.list', {});
    expect(tokens.map(({ label, type }) => [label, type])).toEqual([['Office', 'softhsm']]);
    expect(drivers.map(({ error }) => error?.code)).toEqual(['driver-crashed', undefined]);
  });

  test('a signature that does not match the certificate is not given out', async () => {
    device.set({ garbled: '' });
    expect(await refusal(sign({ key, pin }))).toBe('key-signed-wrongly');
  });

  test.each([
    ['C_GenerateKeyPair 0x31', 'token-full'],
    ['C_GenerateKeyPair 0xe2', 'token-read-only'],
    ['C_GenerateKeyPair 0x62', 'token-unable'],
    ['C_GenerateKeyPair 0x140', 'token-unable'],
    ['C_GenerateKeyPair 0x1b', 'token-read-only'],
    ['C_GenerateKeyPair 0x30', 'token-failed'],
    ['C_GenerateKeyPair 0x80000007', 'token-failed'],
    ['C_Login 0xa3', 'pin-expired'],
    ['C_Login 0x102', 'pin-unset'],
    ['C_OpenSession 0xb1', 'token-busy'],
  ])('“%s” becomes the sentence %s', async (fault, code) => {
    device.set({ fault });
    expect(await refusal(call('keys.generate', { algorithm: 'gost256', label: 'x', token, pin }))).toBe(code);
  });

  test.each([
    ['C_SignInit 0x70', '“Rutoken” or its driver cannot sign'],
    ['C_Sign 0x6', 'The driver of “Rutoken” failed to sign'],
  ])('“%s” names what the driver cannot do', async (fault, sentence) => {
    device.set({ fault });
    await expect(sign({ key, pin })).rejects.toThrow(sentence);
  });
});

describe('objects', () => {
  const owners = async () =>
    (await call('keys.list', { token, pin })).keys.map((one) => one.certificate?.name);

  test('one that cannot be read is reported, and hides no other', async () => {
    // The first object is the public key.
    device.set({ unreadable: 1 });
    const { certificates, problems } = await call('certificates.list', { token });
    expect(certificates).toMatchObject([{ certificate: { name: 'Test Signer' } }]);
    expect(problems).toMatchObject([{ code: 'token-object-unreadable' }]);
    expect(await refusal(sign({ key, pin }))).toBe('no error');
  });

  test('a key’s attestation is never taken for its certificate', async () => {
    const request = scratch.path('attestation.csr');
    const subject = [{ label: 'CN', value: 'YubiKey PIV Attestation 9a' }];
    await call('certificates.request', { key, pin, subject, out: file(request) });
    const attestation = await (await createOpensslCa(scratch.folder)).issue(request);
    device.set({ attestation: new X509Certificate(readFileSync(attestation)).raw });
    expect(await owners()).toEqual(['Test Signer']);
  });

  test('a YubiKey’s own attestation key is not listed', async () => {
    const label = 'Private key for PIV Attestation';
    const generating = call('keys.generate', { algorithm: 'gost256', label, token, pin });
    expect(await refusal(generating)).toBe('key-not-on-token');
    expect(await owners()).toEqual(['Test Signer']);
  });
});

describe('drivers', () => {
  test('a module that is reached by two names, and by many callers at once, is initialised once', async () => {
    await restartDriver();
    device.takeCalls();
    const link = scratch.path('link.so');
    symlinkSync(device.module, link);
    await Promise.all([info(), sign({ key, pin }), call('tokens.info', { token: { driver: file(link) } })]);
    expect(device.takeCalls().filter((name) => name === 'C_Initialize')).toHaveLength(1);
  });

  test('an empty list is explained: no driver, or no token', async () => {
    device.unplug();
    expect(await refusal(call('tokens.info', { token: {} }))).toBe('token-none');
    vi.stubEnv('PECHAT_DRIVERS', '');
    expect(await refusal(call('tokens.info', { token: {} }))).toBe('driver-none');
  });

  test('one that the user chooses is remembered until it is removed', async () => {
    vi.stubEnv('PECHAT_DRIVERS', '');
    expect((await call('tokens.addDriver', { driver: file(device.module) })).tokens).toHaveLength(1);
    expect((await call('tokens.list', {})).drivers).toMatchObject([{ chosen: true }]);
    expect(await call('tokens.removeDriver', { path: device.module })).toEqual({ tokens: [], drivers: [] });
  });

  test('a 32-bit library, a file that is no library and a missing one are each named, and not remembered', async () => {
    const narrow = readFileSync(device.module);
    narrow[4] = 1;
    narrow.writeUInt16LE(3, 18);
    const add = (path: string) => call('tokens.addDriver', { driver: file(path) });
    await expect(add(scratch.write('narrow.so', narrow))).rejects.toThrow(
      /built for 32-bit x86, and Pechat needs one for 64-bit/,
    );
    expect(await refusal(add(scratch.write('letter.so', 'Dear colleague')))).toBe('driver-unloadable');
    expect(await refusal(add(scratch.path('missing.so')))).toBe('file-missing');
    expect((await call('tokens.list', {})).drivers).toHaveLength(1);
  });

  test('a token that cannot sign says how its containers can be used', async () => {
    device.set({ model: 'JaCarta LT' });
    expect(await info()).toMatchObject({ onlyStores: true });
    const absent = { kind: 'token', token, label: 'container' };
    await expect(sign({ key: absent, pin })).rejects.toThrow('Its keys work through CryptoPro CSP');
  });

  test('a Rutoken Lite is said to store keys only', async () => {
    device.set({ model: 'Rutoken lite' });
    expect(await info()).toMatchObject({ type: 'rutoken-storage', algorithms: [] });
    expect(await refusal(call('keys.generate', { algorithm: 'gost256', label: 'x', token, pin }))).toBe(
      'token-only-stores',
    );
  });
});
