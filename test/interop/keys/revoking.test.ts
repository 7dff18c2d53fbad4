// A revocation by the office authority counts at once, and no damage undoes it.
import { cpSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { engineForTest, file, refusal, scratchForFile } from '../../support/fixtures.ts';
import { openssl, pechatIn, tryOpenssl } from '../../support/programs.ts';
import { summary, verifyOne, verifyPaths } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const pin = 'secret';
const command = pechatIn(scratch.folder, { PECHAT_PIN: pin, PECHAT_DRIVERS: '' });
const pechat = (line: string, home = scratch.path('home')) =>
  command(line.split(' '), { env: { PECHAT_HOME: home } });
const signature = scratch.path('text.sig');
let count = 0;

beforeAll(async () => {
  process.env.PECHAT_DRIVERS = '';
  scratch.write('text', 'text');
  for (const line of [
    'ca init --subject CN=Office --algorithm p256 --trust --out root.crt',
    'key generate --algorithm p256 --label clerk',
    'cert request --key clerk --subject CN=Clerk --out clerk.csr',
    'ca issue clerk.csr --out clerk.crt',
    'cert import clerk.crt',
    'sign text --key clerk',
    'verify text.sig',
  ])
    expect(await pechat(line)).toMatchObject({ status: 0 });
}, 60_000);

/** A copy of the office in which the clerk is revoked. */
async function afterRevoking(reason = 'keyCompromise') {
  const home = scratch.path(`home-${++count}`);
  cpSync(scratch.path('home'), home, { recursive: true });
  const call = engineForTest(home);
  const { revoked } = await call('ca.revoke', { which: 'Clerk', reason });
  const records = (folder: string) => globSync(join(home, 'ca', '*', folder, '*.json'));
  async function publish() {
    const list = scratch.path(`${count}.crl`);
    const result = await call('ca.crl', { pin, out: file(list), replace: true });
    const args = ['verify', '-crl_check', '-CRLfile', list, '-CAfile', 'root.crt', 'clerk.crt'];
    expect((await tryOpenssl(args, { cwd: scratch.folder })).stderr).toContain('certificate revoked');
    return { ...result, text: (await openssl(['crl', '-in', list, '-noout', '-text'])).stdout };
  }
  return { home, call, revoked, records, publish };
}

describe('with no list made', () => {
  test('a signature is no longer valid, in a folder that several threads check too', async () => {
    const { call } = await afterRevoking();
    const report = await verifyOne(call, signature);
    expect(summary(report)).toEqual(['indeterminate', 'certificate-revoked']);
    expect(report.chain[0].revocation).toMatchObject({ status: 'revoked', source: 'register' });

    for (let index = 0; index < 60; index++)
      for (const name of ['', '.sig'])
        cpSync(scratch.path(`text${name}`), scratch.path('many', `${index}.txt${name}`));
    const { files } = await verifyPaths(call, [scratch.path('many')]);
    expect(files.map(({ verdict }) => verdict)).toEqual(Array(60).fill('indeterminate'));
  });

  test('signing warns, even where the authority is not trusted, and every list marks the key', async () => {
    const { home, call } = await afterRevoking();
    await call('trust.remove', { which: 'Office' });
    expect((await pechat('sign text --key clerk --out again.sig', home)).stderr).toContain(
      'has been revoked',
    );
    for (const line of ['key list', 'cert list', 'cert show clerk.crt'])
      expect((await pechat(line, home)).stdout).toContain('Clerk (revoked on');
    const { identities } = await call('keys.identities', {});
    expect(identities).toMatchObject([{ certificate: { revoked: { reason: 'keyCompromise' } } }]);
  });

  test('issuing again warns only for a key that was revoked as stolen', async () => {
    expect((await pechat('ca issue clerk.csr', (await afterRevoking()).home)).stderr).toContain(
      'in other hands',
    );
    expect((await pechat('ca issue clerk.csr', (await afterRevoking('superseded')).home)).stderr).toBe('');
  });
});

const DAMAGE = {
  'cut short': (path: string) => writeFileSync(path, '{"vers'),
  removed: (path: string) => rmSync(path),
};

describe.each(Object.entries(DAMAGE))('a revocation whose record is %s', (_, damage) => {
  test('keeps its time and reason, and is mended by the next list', async () => {
    const { call, revoked, records, publish } = await afterRevoking();
    const [record] = records('revoked');
    damage(record);
    expect((await call('ca.show', {})).issued).toMatchObject([{ revoked }]);
    expect(await publish()).toMatchObject({ problems: [], text: expect.stringContaining('Key Compromise') });
    expect(JSON.parse(readFileSync(record, 'utf8'))).toMatchObject(revoked);
  });

  test('still stands when its copy is too, and the loss is told', async () => {
    const { call, records, publish } = await afterRevoking();
    await publish();
    [...records('revoked'), ...records('revoked-copy')].forEach(damage);
    expect((await publish()).problems).toEqual([refusal('ca-revocation-damaged')]);
    expect(summary(await verifyOne(call, signature))).toEqual(['indeterminate', 'certificate-revoked']);
  });
});

test('damage to the other records drops no revocation, and reuses no list’s number', async () => {
  const { home, call, records, publish } = await afterRevoking();
  await publish();
  [...records('issued'), ...records('crls')].forEach(DAMAGE['cut short']);
  expect((await publish()).number).toBe(2);
  globSync(join(home, 'ca', '*.json')).forEach(DAMAGE['cut short']);
  expect(summary(await verifyOne(call, signature))).toEqual(['indeterminate', 'certificate-revoked']);
});

test('no list is made from a register of the first release that has lost a revocation', async () => {
  const { call, records, publish } = await afterRevoking();
  const { nextUpdate } = await publish();
  writeFileSync(records('crls')[0], JSON.stringify({ version: 1, nextUpdate, revoked: 1 }));
  [...records('revoked'), ...records('revoked-copy')].forEach(DAMAGE.removed);
  await expect(publish()).rejects.toEqual(refusal('ca-revocations-missing'));
  await call('ca.revoke', { which: 'Clerk' });
  expect((await publish()).revoked).toBe(1);
});
