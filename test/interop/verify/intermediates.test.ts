import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isPublicAddress } from '../../../electron/engine/io/network/address.ts';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, derOf, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const proxy = await servicesForFile();
const root = await Authority.root(scratch.path('root'), 'Root');
const middle = await root.subordinate('Middle');
const criteria = { trust: [root.cert], revocation: 'off' } as const;
let count = 0;

const newHome = () => scratch.path(`home-${++count}`);
const pointingTo = (url: string) => `authorityInfoAccess = caIssuers;URI:${url}`;
const signedUnder = async (authority: Authority, ...more: string[]) =>
  opensslSign(
    scratch.write(`${++count}.txt`, 'text'),
    await authority.issue('Signer', { extensions: [...EXTENSIONS.signer, ...more] }),
  );

test.each(['imported', 'picked'])('an intermediate that was %s is kept, and is not trusted', async (way) => {
  const call = engineForTest(newHome());
  const signature = await signedUnder(middle);
  if (way === 'imported')
    await call('certificates.import', { file: file(middle.cert), category: 'authority' });
  else await call('trust.keep', { files: [file(middle.cert)] });
  expect((await verifyOne(call, signature, criteria)).verdict).toBe('valid');
  expect(summary(await verifyOne(call, signature))).toEqual(['indeterminate', 'issuer-missing']);
});

test('a large store is looked up through an index that follows every change, and mends itself', async () => {
  const home = newHome();
  const call = engineForTest(home);
  const signer = await middle.issue('Signer');
  const signature = await opensslSign(scratch.write('large.txt', 'text'), signer);
  const verdict = async () => summary(await verifyOne(call, signature, { offline: true }));
  // Copies with other signature values are other certificates.
  const others = Array.from({ length: 20 }, (_, index) => {
    const der = Buffer.from(derOf(signer.cert), 'base64');
    der[der.length - 1]! ^= index + 1;
    der.write('Others', der.indexOf('Signer'));
    der.write('Absent', der.indexOf('Middle'));
    return der.toString('base64');
  });
  await call('trust.add', { certificates: others });
  expect(await verdict()).toEqual(['indeterminate', 'issuer-missing']);
  await call('trust.add', { certificates: [derOf(middle.cert)] });
  expect(await verdict()).toEqual(['valid']);

  await middle.revoke(signer);
  const files = [file(await middle.crl())];
  const { crls } = await call('trust.preview', { files });
  await call('trust.add', { files, fingerprints: [crls[0]!.fingerprint] });
  expect(await verdict()).toEqual(['indeterminate', 'certificate-revoked']);
  const index = join(home, 'cache/indexes-1/trust');
  writeFileSync(index, readFileSync(index, 'latin1').replace('.crl', '.cer'), 'latin1');
  expect(await verdict()).toEqual(['indeterminate', 'certificate-revoked']);
  await call('trust.remove', { which: 'Middle' });
  expect(await verdict()).toEqual(['indeterminate', 'issuer-missing']);
});

describe('fetching by caIssuers', () => {
  /** The name exists only for the proxy on loopback, which answers for it. */
  function publish({ cert }: Authority) {
    const url = `http://ca.example.test/${++count}.cer`;
    proxy.add(() => Buffer.from(derOf(cert), 'base64'), url);
    return url;
  }
  async function desk(settings = {}) {
    const call = engineForTest(newHome());
    await call('settings.set', { proxy: proxy.url, fetchIssuers: true, ...settings });
    proxy.requests.length = 0;
    return call;
  }
  const obstacle = async (call, signature: string) =>
    (await verifyOne(call, signature, criteria)).findings.find(({ code }) => code === 'issuer-not-fetched')
      ?.params.reason;

  test('waits for permission and the network, and keeps what led to an anchor', async () => {
    const signature = await signedUnder(middle, pointingTo(publish(middle)));
    const call = await desk({ fetchIssuers: false });
    expect(codes(await verifyOne(call, signature, criteria))).toContain('issuer-fetchable');
    await call('settings.set', { fetchIssuers: true });
    await verifyOne(call, signature, { ...criteria, offline: true });
    expect(proxy.requests).toEqual([]);
    expect((await verifyOne(call, signature)).verdict).toBe('indeterminate');
    expect((await verifyOne(call, signature, { ...criteria, offline: true })).verdict).toBe('indeterminate');
    expect((await verifyOne(call, signature, criteria)).verdict).toBe('valid');
    expect((await verifyOne(call, signature, { ...criteria, offline: true })).verdict).toBe('valid');
  });

  test('refuses loopback, by number, by name and after a redirect', async () => {
    const own = proxy.add(() => readFileSync(middle.cert));
    const call = await desk({ proxy: 'none' });
    for (const url of [own, own.replace('127.0.0.1', 'localhost')])
      expect(await obstacle(call, await signedUnder(middle, pointingTo(url)))).toMatchObject({
        code: 'network-not-public',
      });
    expect(proxy.requests).toEqual([]);

    const moved = 'http://ca.example.test/moved';
    proxy.add((_, __, response) => void response.writeHead(302, { location: own }).end(), moved);
    expect(await obstacle(await desk(), await signedUnder(middle, pointingTo(moved)))).toMatchObject({
      code: 'network-not-public',
    });
    expect(proxy.requests).toEqual([moved]);
  });

  test('takes only the real issuer, and goes four deep', async () => {
    expect(await obstacle(await desk(), await signedUnder(middle, pointingTo(publish(root))))).toMatchObject({
      code: 'issuer-other-served',
    });
    let authority = root;
    for (let depth = 0; depth < 5; depth++)
      authority = await authority.subordinate(`Level ${depth}`, {
        extensions: [...EXTENSIONS.authority, pointingTo(publish(authority))],
      });
    const signature = await signedUnder(authority, pointingTo(publish(authority)));
    expect(await obstacle(await desk(), signature)).toMatchObject({ code: 'issuers-too-many' });
    expect(proxy.requests).toHaveLength(4);
  });

  test('tells private ranges from public ones', () => {
    const closed = [
      '10.1.2.3',
      '172.31.0.1',
      '192.168.0.1',
      '100.64.0.1',
      '127.0.0.2',
      '::1',
      'fd12::1',
      '::ffff:a00:1',
      '2002:a00:1::',
    ];
    expect(closed.filter(isPublicAddress)).toEqual([]);
    expect(['203.0.113.5', '172.32.0.1', '2001:db8::1'].map(isPublicAddress)).toEqual([true, true, true]);
  });
});
