import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import {
  Authority,
  daysFromNow,
  EXTENSIONS,
  opensslSign,
  type Identity,
  type KeyKind,
} from '../../support/pki.ts';
import { Services } from '../../support/services.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const services = await servicesForFile();
let count = 0;

const newRoot = (kind: KeyKind = 'ec') =>
  Authority.root(scratch.path(`root-${++count}`), 'Test Root', { kind });
const newEngine = () => engineForTest(scratch.path(`home-${++count}`));
const signed = (signer: Identity, more: string[] = []) =>
  opensslSign(scratch.write(`${++count}.txt`, 'text'), signer, more);

describe.each<KeyKind>(['rsa', 'gost256'])('%s', (kind) => {
  test.each(['crl', 'ocsp'] as const)(
    'a fetched %s tells a good certificate from a revoked one',
    async (source) => {
      const root = await newRoot(kind);
      if (source === 'crl') services.publishCrl(root);
      else services.publishOcsp(root);
      const [good, bad] = [await root.issue('Good'), await root.issue('Bad')];
      await root.revoke(bad);
      const criteria = { trust: [root.cert], revocation: 'require' } as const;

      const passed = await verifyOne(newEngine(), await signed(good), criteria);
      expect(passed).toMatchObject({ verdict: 'valid', checks: { revocation: 'passed' } });
      expect(passed.chain[0]?.revocation).toMatchObject({ status: 'good', source });
      const failed = await verifyOne(newEngine(), await signed(bad), criteria);
      expect(summary(failed)).toEqual(['indeterminate', 'certificate-revoked']);
      expect(failed.chain[0]).toMatchObject({ failing: true, revocation: { status: 'revoked' } });
    },
  );

  test.each([
    ['expired', { from: daysFromNow(-30), to: daysFromNow(-1) }, 'certificate-expired'],
    ['not yet valid', { from: daysFromNow(1) }, 'certificate-not-yet-valid'],
  ])('a certificate that is %s is indeterminate', async (_, order, code) => {
    const root = await newRoot(kind);
    const signature = await signed(await root.issue('Test Signer', order));
    expect(summary(await verifyOne(newEngine(), signature, { trust: [root.cert] }))).toEqual([
      'indeterminate',
      code,
    ]);
  });
});

describe('lists at hand', () => {
  let root: Authority;
  let signer: Identity;
  let signature: string;
  const validate = (crls: string[], more = {}) =>
    verifyOne(newEngine(), signature, { trust: [root.cert], crls, revocation: 'require', ...more });
  const fresh = async () => {
    root = await newRoot();
    signer = await root.issue('Test Signer');
    signature = await signed(signer);
  };

  test('a status that cannot be had is a warning under try, and an error under require', async () => {
    await fresh();
    expect(await validate([], { revocation: 'try' })).toMatchObject({
      verdict: 'valid',
      checks: { revocation: 'warning' },
    });
    expect(summary(await validate([]))).toEqual(['indeterminate', 'revocation-required']);
    expect(codes(await validate([], { revocation: 'off' }))).toContain('revocation-not-checked');
  });

  test('a list that is out of date, from the future, or by another key clears nobody', async () => {
    await fresh();
    const useless = [
      await root.crl(daysFromNow(-9), daysFromNow(-2)),
      await root.crl(daysFromNow(2)),
      await (await newRoot()).crl(),
    ];
    expect(summary(await validate(useless))).toEqual(['indeterminate', 'revocation-required']);
    expect(summary(await validate([...useless, await root.crl()]))).toEqual(['valid']);
  });

  test('a revocation stands, whatever other lists are offered and however old its own is', async () => {
    await fresh();
    const clean = await root.crl();
    await root.revoke(signer, daysFromNow(-10));
    const stale = await root.crl(daysFromNow(-9), daysFromNow(-2));
    expect(summary(await validate([clean, stale]))).toEqual(['indeterminate', 'certificate-revoked']);
    expect(summary(await validate([clean, stale], { at: daysFromNow(-20).toISOString() }))).toEqual([
      'valid',
    ]);
  });

  test('a suspension ends with a later list that no longer has it', async () => {
    await fresh();
    const released = await root.crl(daysFromNow(-1));
    await root.revoke(signer, daysFromNow(-4), 'certificateHold');
    const held = await root.crl(daysFromNow(-3));
    expect(summary(await validate([held]))).toEqual(['indeterminate', 'certificate-revoked']);
    expect(summary(await validate([held, released]))).toEqual(['valid']);
  });

  test('a revoked authority is found even when the user trusts the whole bundle', async () => {
    await fresh();
    const middle = await root.subordinate('Test Middle');
    signature = await signed(await middle.issue('Test Signer'));
    await root.revoke(middle);
    const report = await validate([await root.crl(), await middle.crl()], {
      trust: [middle.cert, root.cert],
    });
    expect(report.findings[0]).toMatchObject({
      code: 'certificate-revoked',
      params: { name: 'Test Middle' },
    });
  });

  test('a list in the trust store is used, and is forgotten when removed', async () => {
    await fresh();
    await root.revoke(signer);
    const call = newEngine();
    const files = [root.cert, await root.crl()].map(file);
    const { certificates, crls } = await call('trust.preview', { files });
    await call('trust.add', {
      files,
      fingerprints: [...certificates, ...crls].map((one) => one.fingerprint),
    });
    expect(summary(await verifyOne(call, signature))).toEqual(['indeterminate', 'certificate-revoked']);
    await call('trust.remove', { which: crls[0]!.fingerprint });
    expect(summary(await verifyOne(call, signature))).toEqual(['valid']);
  });
});

describe('OCSP responders', () => {
  test.each<[string, (root: Authority) => Promise<Identity>, string]>([
    [
      'one that the issuer delegated is believed',
      (root) => root.issue('Responder', { extensions: EXTENSIONS.responder }),
      'valid',
    ],
    ['a certificate not meant for it is not', (root) => root.issue('Not a responder'), 'indeterminate'],
    [
      'one of another authority is not',
      async () => (await newRoot()).issue('Stranger', { extensions: EXTENSIONS.responder }),
      'indeterminate',
    ],
    [
      'one whose key may not sign is not',
      (root) =>
        root.issue('Responder', {
          extensions: ['keyUsage = keyAgreement', 'extendedKeyUsage = OCSPSigning'],
        }),
      'indeterminate',
    ],
    [
      'an expired one is not',
      (root) => root.issue('Old', { extensions: EXTENSIONS.responder, to: daysFromNow(-1) }),
      'indeterminate',
    ],
  ])('%s', async (_, responder, verdict) => {
    const root = await newRoot();
    services.publishOcsp(root, await responder(root));
    const signature = await signed(await root.issue('Test Signer'));
    expect(
      (await verifyOne(newEngine(), signature, { trust: [root.cert], revocation: 'require' })).verdict,
    ).toBe(verdict);
  });

  test('a revoked one is not', async () => {
    const root = await newRoot();
    const responder = await root.issue('Responder', { extensions: ['extendedKeyUsage = OCSPSigning'] });
    services.publishOcsp(root, responder);
    const signature = await signed(await root.issue('Test Signer'));
    await root.revoke(responder);
    const crls = [await root.crl(daysFromNow(-1), daysFromNow(-0.5))];
    expect(
      summary(await verifyOne(newEngine(), signature, { trust: [root.cert], crls, revocation: 'require' })),
    ).toEqual(['indeterminate', 'revocation-required']);
  });

  describe('one whose certificate names a list', () => {
    async function verifyWhere(list: 'served' | 'withheld', extensions: string[], isRevoked = false) {
      const root = await newRoot();
      const url = services.publishCrl(root);
      if (list === 'withheld') services.add(() => Buffer.alloc(0), new URL(url).pathname);
      const responder = await root.issue('Responder', { extensions });
      root.pointers = [];
      services.publishOcsp(root, responder);
      const signer = await root.issue('Test Signer');
      if (isRevoked) await root.revoke(signer);
      const criteria = { trust: [root.cert], revocation: 'require' } as const;
      return summary(await verifyOne(newEngine(), await signed(signer), criteria));
    }
    const checked = ['extendedKeyUsage = OCSPSigning'];

    test('clears a certificate only if that list clears the responder', async () => {
      expect(await verifyWhere('served', checked)).toEqual(['valid']);
      expect(await verifyWhere('withheld', checked)).toEqual(['indeterminate', 'revocation-required']);
    });

    test('needs no list if it is marked ocsp-nocheck', async () => {
      expect(await verifyWhere('withheld', EXTENSIONS.responder)).toEqual(['valid']);
    });

    test('can still report a revocation without the list', async () => {
      expect(await verifyWhere('withheld', checked, true)).toEqual(['indeterminate', 'certificate-revoked']);
    });
  });

  test('one that names no list is believed', async () => {
    const root = await newRoot();
    const responder = await root.issue('Responder', { extensions: ['extendedKeyUsage = OCSPSigning'] });
    services.publishOcsp(root, responder);
    const signature = await signed(await root.issue('Test Signer'));
    expect(
      summary(await verifyOne(newEngine(), signature, { trust: [root.cert], revocation: 'require' })),
    ).toEqual(['valid']);
  });

  test('one that says “try later” is quoted', async () => {
    const root = await newRoot();
    root.pointers.push(
      `authorityInfoAccess = OCSP;URI:${services.add(() => Buffer.from('30030a0103', 'hex'))}`,
    );
    const { findings } = await verifyOne(newEngine(), await signed(await root.issue('Test Signer')), {
      trust: [root.cert],
    });
    expect(findings.find(({ code }) => code === 'revocation-unknown')?.params.reason).toEqual({
      code: 'ocsp-refused',
      params: { status: 3 },
    });
  });

  test('when it fails, the list is fetched', async () => {
    const root = await newRoot();
    root.pointers.push(`authorityInfoAccess = OCSP;URI:${services.add(() => Buffer.from('<html>'))}`);
    services.publishCrl(root);
    const report = await verifyOne(newEngine(), await signed(await root.issue('Test Signer')), {
      trust: [root.cert],
    });
    expect(report.chain[0]?.revocation).toMatchObject({ status: 'good', source: 'crl' });
  });
});

describe('connections', () => {
  async function requestsDuring(work: () => Promise<unknown>) {
    const before = services.requests.length;
    await work();
    return services.requests.length - before;
  }

  test('none is made offline, by the setting, or for a chain that reaches no anchor; and the cache saves the second', async () => {
    const root = await newRoot();
    services.publishCrl(root);
    const signature = await signed(await root.issue('Test Signer'), ['-certfile', root.cert]);
    const call = newEngine();
    const trust = [root.cert];
    expect(await requestsDuring(() => verifyOne(call, signature))).toBe(0);
    expect(await requestsDuring(() => verifyOne(call, signature, { trust, offline: true }))).toBe(0);
    await call('settings.set', { offline: true });
    expect(await requestsDuring(() => verifyOne(call, signature, { trust }))).toBe(0);
    await call('settings.set', { offline: false });
    expect(await requestsDuring(() => verifyOne(call, signature, { trust }))).toBe(1);
    expect(await requestsDuring(() => verifyOne(call, signature, { trust }))).toBe(0);
    expect((await verifyOne(call, signature, { trust, offline: true, revocation: 'require' })).verdict).toBe(
      'valid',
    );
  });

  test('an older list that is still current does not keep the newest from being fetched', async () => {
    const root = await newRoot();
    services.publishCrl(root);
    const signer = await root.issue('Test Signer');
    const crls = [await root.crl(daysFromNow(-2))];
    await root.revoke(signer);
    expect(summary(await verifyOne(newEngine(), await signed(signer), { trust: [root.cert], crls }))).toEqual(
      ['indeterminate', 'certificate-revoked'],
    );
  });

  test('a forged or replayed list does not displace a cached revocation', async () => {
    const root = await newRoot();
    let served = '';
    root.pointers.push(`crlDistributionPoints = URI:${services.add(() => readFileSync(served))}`);
    const signer = await root.issue('Test Signer');
    const [older, forged] = [await root.crl(daysFromNow(-2)), await (await newRoot()).crl()];
    await root.revoke(signer);
    const signature = await signed(signer);
    const call = engineForTest(scratch.path('cached'));
    const cache = scratch.path('cached/cache/revocation-1');

    for (served of [await root.crl(), forged, older, older]) {
      const asked = await requestsDuring(async () => {
        expect(summary(await verifyOne(call, signature, { trust: [root.cert] }))).toEqual([
          'indeterminate',
          'certificate-revoked',
        ]);
      });
      expect(asked).toBe(1);
      for (const name of readdirSync(cache)) utimesSync(`${cache}/${name}`, daysFromNow(-1), daysFromNow(-1));
    }
  });

  test('a server’s failure is named in the finding', async () => {
    const root = await newRoot();
    root.pointers.push(`crlDistributionPoints = URI:${services.url}/gone.crl`);
    const report = await verifyOne(newEngine(), await signed(await root.issue('Test Signer')), {
      trust: [root.cert],
    });
    expect(report.findings[0]).toMatchObject({
      code: 'revocation-unknown',
      params: { reason: { code: 'network-status', params: { status: 404 } } },
    });
  });

  test('they go through the proxy of the settings', async () => {
    const root = await newRoot();
    const address = `${services.url}/only-by-proxy.crl`;
    root.pointers.push(`crlDistributionPoints = URI:${address}`);
    const proxy = await Services.start();
    proxy.add(async () => readFileSync(await root.crl()), address);
    const call = newEngine();
    await call('settings.set', { proxy: proxy.url });
    const report = await verifyOne(call, await signed(await root.issue('Test Signer')), {
      trust: [root.cert],
      revocation: 'require',
    });
    proxy.stop();
    expect([report.verdict, proxy.requests]).toEqual(['valid', [address]]);
  });
});
