// The administrator's policy, through the command.
import { cpSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { scratchForFile, scratchForTest } from '../../support/fixtures.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { pechatIn } from '../../support/programs.ts';

const shared = scratchForFile();
const signatures: Record<string, string> = {};
const roots: Record<string, Authority> = {};

beforeAll(async () => {
  for (const name of ['office', 'other']) {
    roots[name] = await Authority.root(shared.path(name), `${name} root`);
    signatures[name] = await opensslSign(
      shared.write(`${name}.txt`, name),
      await roots[name].issue('Test Signer'),
    );
  }
});

function under(policy: object, encoding: BufferEncoding = 'utf8') {
  const scratch = scratchForTest();
  cpSync(roots.office!.cert, scratch.path('office.pem'));
  const path = scratch.write(
    'policy.json',
    Buffer.from(`\ufeff${JSON.stringify({ version: 1, ...policy })}`, encoding),
  );
  const run = pechatIn(scratch.folder, { PECHAT_POLICY: path });
  async function pechat(...args: string[]) {
    const { status, stdout } = await run([...args, '--json']);
    const result = JSON.parse(stdout);
    return status === 2 ? result.error.code : result;
  }
  return { pechat, withoutPolicy: pechatIn(scratch.folder) };
}

test('settings are set and locked, defaults give way, and the user’s own come back without the policy', async () => {
  const { pechat, withoutPolicy } = under(
    { settings: { revocation: 'require' }, defaults: { theme: 'dark' } },
    'utf16le',
  );
  await withoutPolicy(['settings', 'revocation=off']);
  expect(await pechat('settings')).toEqual({ revocation: 'require', theme: 'dark' });
  expect(await pechat('settings', 'theme=light')).toEqual({ revocation: 'require', theme: 'light' });
  expect(await pechat('settings', 'revocation=try')).toBe('policy-locks-setting');
  expect(await pechat('verify', signatures.office!, '--revocation', 'off')).toBe('policy-locks-setting');
  expect((await withoutPolicy(['settings'])).stdout).toContain('revocation=off');
});

test('its roots are trusted and cannot be removed, and under a lock no others are', async () => {
  const { pechat, withoutPolicy } = under({ roots: ['office.pem'], lock: ['roots'] });
  await withoutPolicy(['trust', 'add', roots.other!.cert]);
  const { files } = await pechat('verify', signatures.office!, signatures.other!, '--offline');
  expect(files.map(({ verdict }) => verdict)).toEqual(['valid', 'indeterminate']);
  for (const args of [
    ['trust', 'remove', 'office root'],
    ['trust', 'add', roots.other!.cert],
    ['verify', signatures.other!, '--trust', roots.other!.cert],
  ])
    expect(await pechat(...args)).toBe('policy-locks-roots');
  expect(await pechat('settings', 'systemRoots=true')).toBe('policy-locks-setting');
});

test('its profiles are listed and kept, and locked drivers admit no other', async () => {
  const { pechat } = under({ profiles: [{ name: 'Portal', format: 'detached' }], lock: ['drivers'] });
  expect(JSON.stringify(await pechat('profile', 'list'))).toContain('"Portal"');
  expect(await pechat('profile', 'delete', 'Portal')).toBe('policy-locks-profiles');
  const driver = shared.write('driver.so', '');
  expect(await pechat('token', 'add-driver', driver)).toBe('policy-locks-drivers');
  expect(await pechat('token', 'info', '--token', `pkcs11:?module-path=${driver}`)).toBe(
    'policy-locks-drivers',
  );
});

test.each([{ settings: { ofline: true } }, { lock: ['root'] }, { version: 2 }])(
  'a mistake in it stops the work: %j',
  async (policy) => {
    expect(await under(policy).pechat('verify', signatures.office!)).toBe('policy-damaged');
  },
);
