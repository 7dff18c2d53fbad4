import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HEAD_ROOTS, MINISTRY } from '../../../electron/engine/trust/russia/head-roots.ts';
import { engineForTest, refusal, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, derOf, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { sha256Of } from '../../support/trusted-lists.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

// The real table is never loaded, so no test can ask the real addresses.
vi.mock('../../../electron/engine/trust/russia/head-roots.ts', () => ({ HEAD_ROOTS: [], MINISTRY: {} }));

const ISSUER_SIGN_TOOL = '1.2.643.100.112 = DER:300c0c01610c01620c01630c0164';
const OGRN = '1027700000019';

const scratch = scratchForFile();
const services = await servicesForFile();
let count = 0;

async function hierarchy(name: string) {
  const root = await Authority.root(scratch.path(name), 'Head', {
    kind: 'gost256',
    subject: `/CN=Head/OGRN=${OGRN}`,
  });
  const middle = await root.subordinate(`Under ${name}`);
  const signer = await middle.issue('Signer', { extensions: [...EXTENSIONS.signer, ISSUER_SIGN_TOOL] });
  const chain = scratch.write(`${name}.pem`, [middle, root].map(({ cert }) => readFileSync(cert)).join(''));
  const bare = await opensslSign(scratch.write(`${name}-bare.txt`, 'text'), signer);
  const whole = await opensslSign(scratch.write(`${name}.txt`, 'text'), signer, ['-certfile', chain]);
  return { root, middle, bare, whole, url: services.add(() => readFileSync(root.cert)) };
}

const [old, recent, forged] = [await hierarchy('old'), await hierarchy('recent'), await hierarchy('forged')];
const ministryList = (...listed: Authority[]) =>
  Buffer.from(
    `\ufeff<АккредитованныеУдостоверяющиеЦентры><Центр>${listed.map(({ cert }) => `<ДанныеСертификата><Данные>${derOf(cert)}</Данные></ДанныеСертификата>`).join('')}</Центр></АккредитованныеУдостоверяющиеЦентры>`,
  );
HEAD_ROOTS.push(
  { year: 2022, fingerprint: sha256Of(old.root), url: old.url },
  { year: 2026, fingerprint: sha256Of(recent.root), url: recent.url, needsComparing: true },
);
Object.assign(MINISTRY, { ogrn: OGRN, listUrl: `${services.url}/list` });

async function desk(enabled = true) {
  const call = engineForTest(scratch.path(`home-${++count}`));
  await call('settings.set', { proxy: 'none', revocation: 'off' });
  await call('trust.switch', { set: 'russia', enabled });
  return call;
}

test('a head root is an anchor however it arrives, but only while the set is on', async () => {
  const off = await verifyOne(await desk(false), old.whole);
  expect([summary(off), off.listed]).toEqual([['indeterminate', 'untrusted-root'], undefined]);
  expect(codes(off)).toContain('russian-set-off');
  const on = await verifyOne(await desk(), old.whole);
  expect(on).toMatchObject({
    verdict: 'valid',
    listed: { list: 'russia', root: 2022, accreditation: 'unchecked' },
  });
  expect(codes(on)).toContain('listed-russia');
});

test('an update supplies the chain for good, and trusts nothing on the list’s word', async () => {
  const call = await desk();
  expect(codes(await verifyOne(call, old.bare))).toContain('russian-set-incomplete');
  services.add(() => ministryList(old.middle, forged.middle, forged.root), '/list');
  expect(await call('trust.update', {})).toMatchObject([
    {
      certificates: 4,
      failures: [],
      remarks: [{ code: 'list-certificates-left-out', params: { count: 1 } }],
    },
  ]);
  services.add(() => ministryList(recent.middle), '/list');
  await call('trust.update', {});
  expect((await verifyOne(call, old.bare)).verdict).toBe('valid');
  expect(summary(await verifyOne(call, forged.bare))).toEqual(['indeterminate', 'issuer-missing']);
  const namesake = await verifyOne(call, forged.whole);
  expect(summary(namesake)).toEqual(['indeterminate', 'untrusted-root']);
  expect(codes(namesake)).toContain('head-root-namesake');
});

test('another certificate at a root’s address is refused, and the rest is updated', async () => {
  const path = new URL(recent.url).pathname;
  services.add(() => readFileSync(forged.root.cert), path);
  services.add(() => ministryList(old.middle), '/list');
  expect(await (await desk())('trust.update', {})).toMatchObject([
    { certificates: 2, failures: [{ name: recent.url, error: { code: 'head-root-differs' } }] },
  ]);
});

test('a thinly confirmed root counts once its fingerprint has been compared', async () => {
  const call = await desk();
  const before = await verifyOne(call, recent.whole);
  expect(summary(before)).toEqual(['indeterminate', 'untrusted-root']);
  expect(codes(before)).toContain('head-root-unconfirmed');
  const confirm = (root: Authority) =>
    call('trust.switch', { set: 'russia', enabled: true, confirmed: [sha256Of(root)] });
  await expect(confirm(forged.root)).rejects.toEqual(refusal('head-root-unknown'));
  const state = await call('trust.state', {});
  expect((await confirm(recent.root)).unconfirmed).toEqual([]);
  expect(await call('trust.state', {})).not.toBe(state);
  expect((await verifyOne(call, recent.whole)).verdict).toBe('valid');
});

test('while a policy locks the roots, no set counts or can be switched on', async () => {
  const call = await desk();
  vi.stubEnv('PECHAT_POLICY', scratch.write('policy.json', '{"version": 1, "lock": ["roots"]}'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(summary(await verifyOne(call, old.whole))).toEqual(['indeterminate', 'untrusted-root']);
  await expect(call('trust.switch', { set: 'russia', enabled: true })).rejects.toEqual(
    refusal('policy-locks-roots'),
  );
  await expect(call('settings.set', { trustEu: true })).rejects.toEqual(refusal('policy-locks-roots'));
});
