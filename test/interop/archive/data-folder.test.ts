// Backing up, restoring and repairing the whole data folder.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../../../electron/engine/io/folder.ts';
import { archiveForTest, refusal } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { pechatIn, succeed } from '../../support/programs.ts';
import { zipOf } from '../../support/zip.ts';

const pin = 'correct horse';

/** An authority that has issued one certificate, a document, a setting, and a file that no feature knows. */
async function office() {
  const desk = archiveForTest();
  const { scratch, call, home } = desk;
  await call('ca.init', { subject: [{ label: 'CN', value: 'Office' }], algorithm: 'p256', pin, trust: true });
  const request = scratch.path('request');
  const key = [
    '-newkey',
    'ec',
    '-pkeyopt',
    'ec_paramgen_curve:P-256',
    '-nodes',
    '-keyout',
    scratch.path('key'),
  ];
  await succeed('openssl', ['req', '-new', ...key, '-subj', '/CN=Clerk', '-out', request]);
  await call('ca.issue', { request: file(request), pin });
  await call('settings.set', { offline: true });
  await desk.addText('lease', { title: 'Lease' });
  mkdirSync(join(home, 'later/feature'), { recursive: true });
  writeFileSync(join(home, 'later/feature/печать.png'), 'picture');
  const backup = file(scratch.path('backup.zip'));
  return { ...desk, backup, made: await call('backup.create', { out: backup }) };
}

const dataIn = (home: string) =>
  Object.fromEntries(
    filesUnder(home)
      .filter((path) => !/archive\.|changes\.lock/.test(relative(home, path)))
      .map((path) => [relative(home, path), readFileSync(path, 'latin1')]),
  );
const codesOf = (notices: { code: string }[]) => notices.map(({ code }) => code);

describe('a backup', () => {
  test('is a ZIP file of everything, and makes another computer the same', async () => {
    const { home, backup, made } = await office();
    expect(made).toMatchObject({ documents: 1, keys: 1, problems: [] });
    expect(statSync(backup.handle).mode & 0o777).toBe(0o600);

    const other = archiveForTest();
    expect((await pechatIn(other.scratch.folder)(['restore', backup.handle])).status).toBe(0);
    expect(dataIn(other.home)).toEqual(dataIn(home));
    expect([await other.titles('lease'), await other.problems()]).toEqual([['Lease'], []]);
    await expect(other.call('ca.crl', { pin: 'wrong' })).rejects.toMatchObject({
      code: 'key-password-wrong',
    });
    expect(await other.call('ca.crl', { pin })).toMatchObject({ number: 1 });
  });

  test('takes away no later key or revocation, and keeps aside what it replaces', async () => {
    const { call, backup } = await office();
    await call('keys.generate', { algorithm: 'p256', label: 'Later', pin });
    await call('ca.revoke', { which: 'Clerk' });
    await call('ca.crl', { pin });
    await call('settings.set', { offline: false });
    await expect(call('backup.restore', { file: backup })).rejects.toMatchObject(
      refusal('restore-unconfirmed'),
    );

    const { consequences, setAside } = await call('backup.restore', { file: backup, confirmed: true });
    expect(codesOf(consequences)).toEqual([
      'restore-replaces',
      'restore-keeps-keys',
      'restore-keeps-revocations',
    ]);
    expect(await call('ca.crl', { pin })).toMatchObject({ number: 2, revoked: 1 });
    expect(JSON.stringify(await call('keys.list', {}))).toContain('Later');
    expect(await call('settings.get', {})).toEqual({ offline: true });
    expect(JSON.parse(dataIn(setAside!)['settings.json']!)).toMatchObject({ offline: false });
  });

  test('names a damaged key, which an earlier backup then mends', async () => {
    const { call, home, scratch, backup } = await office();
    const [name] = readdirSync(join(home, 'keys'));
    writeFileSync(join(home, 'keys', name!), '{');
    const damaged = file(scratch.path('damaged.zip'));
    expect((await call('backup.create', { out: damaged })).problems).toEqual([
      refusal('backup-file-damaged', { name: `keys/${name}` }),
    ]);
    expect(await call('backup.repair', {})).toMatchObject({
      damage: [{ isRepairable: false }],
      setAside: undefined,
    });

    await call('backup.restore', { file: backup, confirmed: true });
    await call('backup.restore', { file: damaged, confirmed: true, acceptDamage: true });
    expect(await call('ca.crl', { pin })).toMatchObject({ number: 1 });
  });

  test('changes nothing if it is damaged, cut short, newer, or not a backup', async () => {
    const { call, scratch, home, backup } = await office();
    await call('settings.set', { offline: false });
    const [before, bytes] = [dataIn(home), readFileSync(backup.handle)];
    const withManifest = (fields: object, name = 'x') =>
      zipOf([
        {
          name: 'pechat-backup.json',
          content: JSON.stringify({
            version: 1,
            madeAt: '2026-01-01T00:00:00Z',
            files: [{ name, sha256: '' }],
            ...fields,
          }),
        },
      ]);
    const cases = [
      ['restore-damaged', Buffer.from(bytes.toString('latin1').replace('picture', 'pictura'), 'latin1')],
      ['backup-unreadable', bytes.subarray(0, bytes.length / 2)],
      ['backup-unreadable', withManifest({}, '../outside')],
      ['backup-unreadable', withManifest({}, 'window/Preferences')],
      ['store-newer', withManifest({ version: 2 })],
      ['backup-foreign', zipOf([{ name: 'a.txt', content: 'a' }])],
    ] as const;
    for (const [code, content] of cases) {
      const given = file(scratch.write('given', content));
      await expect(call('backup.restore', { file: given, confirmed: true })).rejects.toMatchObject({ code });
    }
    expect(dataIn(home)).toEqual(before);
  });

  test('brings token drivers only when it is given as a driver is', async () => {
    const { call, home, scratch } = archiveForTest();
    mkdirSync(home);
    writeFileSync(
      join(home, 'drivers.json'),
      JSON.stringify({ version: 1, drivers: [scratch.path('driver.so')] }),
    );
    const backup = file(scratch.path('backup.zip'));
    await call('backup.create', { out: backup });
    const [window, command] = [archiveForTest(), archiveForTest()];
    expect(codesOf((await window.call('backup.restore', { file: backup })).consequences)).toEqual([
      'restore-omits-driver',
    ]);
    await command.call('backup.restore', { file: backup, driversFrom: backup });
    expect([window, command].map((desk) => dataIn(desk.home)['drivers.json']!.includes('driver.so'))).toEqual(
      [false, true],
    );
  });

  test('is not saved inside the data folder', async () => {
    const { call, home, addText } = archiveForTest();
    await addText('a');
    await expect(call('backup.create', { out: file(join(home, 'settings.json')) })).rejects.toMatchObject({
      code: 'backup-inside',
    });
  });
});

test('a repair sets damaged trust and settings aside, says what to do, and verifying works again', async () => {
  const { scratch, home, call } = archiveForTest();
  const pechat = pechatIn(scratch.folder);
  const [root, other] = [
    await Authority.root(scratch.path('a'), 'Good Root'),
    await Authority.root(scratch.path('b'), 'Spoiled Root'),
  ];
  await pechat(['trust', 'add', root.cert, other.cert]);
  const signature = await opensslSign(scratch.write('a.txt', 'a'), await root.issue('Test Signer'));
  const { fingerprint } = (await call('trust.list', {})).certificates.find(
    ({ name }) => name === 'Spoiled Root',
  )!;
  const anchor = join(home, 'trust', `${fingerprint}.cer`);
  const der = readFileSync(anchor);
  der[der.length - 1] ^= 1;
  writeFileSync(anchor, der);
  writeFileSync(join(home, 'settings.json'), '{ "version": 1, "offline": true, "theme": "plaid", "revoc');
  expect((await pechat(['verify', signature])).stderr).toContain('pechat repair');

  expect(await pechat(['repair'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Spoiled Root'),
  });
  const { setAside } = JSON.parse((await pechat(['repair', '--yes', '--json'])).stdout);
  expect(Object.keys(dataIn(setAside))).toEqual(['settings.json', join('trust', `${fingerprint}.cer`)]);
  expect(await call('settings.get', {})).toEqual({ offline: true });
  expect((await pechat(['verify', signature])).status).toBe(0);
  expect(await call('backup.findDamage', {})).toEqual({ damage: [] });
});
