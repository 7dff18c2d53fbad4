// The desktop's part: the file manager's menu, and the system's proxy.
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Authority, opensslSign } from '../support/pki.ts';
import { openssl, ROOT, succeed } from '../support/programs.ts';
import { Services } from '../support/services.ts';
import { expect, test, type App } from './app.ts';
import { electronRuntime, SANDBOX_FLAGS } from './hosts.ts';

const fromMenu = (app: App, ...args: string[]) =>
  succeed(electronRuntime()!, [...SANDBOX_FLAGS, ROOT, ...args], {
    env: { ...app.env, PECHAT_HOME: app.home },
  });

test(
  'the file manager’s menu verifies, signs and encrypts several files at once',
  { tag: '@desktop' },
  async ({ app }) => {
    const paths = ['Акт 1.txt', 'Акт 2.txt'].map((name) => app.scratch.write(name, name));
    const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
    const colleague = await root.issue('Test Colleague', { kind: 'rsa' });
    const page = await app.start({ files: ['--verify', ...paths.map((path) => pathToFileURL(path).href)] });
    await expect(page.getByText('2 files checked')).toBeVisible();

    await fromMenu(app, '--sign', ...paths);
    await expect(page.getByRole('dialog', { name: 'Sign several files' })).toBeVisible();
    await page.keyboard.press('Escape');

    await fromMenu(app, '--encrypt', ...paths);
    await app.choose(colleague.cert, app.button('Add from a file…'));
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Encrypt/ })
      .click();
    await expect(page.getByText('Encrypted 2 of 2')).toBeVisible();
    expect(existsSync(`${paths[0]}.enc`)).toBe(true);
    const decrypt = ['cms', '-decrypt', '-inform', 'DER', '-inkey', colleague.key, '-in', `${paths[1]}.enc`];
    expect((await openssl(decrypt)).stdout).toBe('Акт 2.txt');
  },
);

test(
  'a CRL is fetched through the proxy that the system’s PAC script names',
  { tag: '@desktop' },
  async ({ app }) => {
    const [origin, proxy] = [await Services.start(), await Services.start()];
    const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
    const url = origin.publishCrl(root);
    proxy.routes.set(url, origin.routes.get(new URL(url).pathname)!);
    const signer = await root.issue('Test Signer');
    await root.revoke(signer);
    await app.pechat(['trust', 'add', root.cert]);
    const script = `function FindProxyForURL(url) { return "SOCKS5 127.0.0.1:1; PROXY ${new URL(proxy.url).host}"; }`;
    const signature = await opensslSign(app.scratch.write('act.txt', 'act'), signer);

    const page = await app.start({ files: [`--proxy-pac-url=${origin.add(() => Buffer.from(script))}`] });
    // Chromium never proxies a loopback address by a PAC script, and tests may name no other.
    await app.host.electron!.evaluate(({ session }) => {
      const system = session.fromPartition('system-proxy');
      const resolve = system.resolveProxy.bind(system);
      system.resolveProxy = (address) => resolve(address.replace('127.0.0.1', 'crl.invalid'));
    });
    await app.goTo('Verify');
    await app.choose(signature, app.button('Check files…'));
    await expect(page.getByRole('grid')).toContainText('was revoked');
    expect(proxy.requests).toEqual([url]);
    origin.stop();
    proxy.stop();
  },
);

test('the window shows what the administrator has locked', async ({ app }) => {
  const policy = {
    version: 1,
    settings: { offline: true, tsa: 'http://127.0.0.1/tsa' },
    lock: ['drivers', 'roots'],
  };
  const page = await app.start({
    env: { PECHAT_POLICY: app.scratch.write('policy.json', JSON.stringify(policy)) },
  });
  await app.goTo('Settings');
  await expect(page.getByLabel('Work offline')).toBeDisabled();
  await expect(page.getByLabel('Work offline')).toBeChecked();
  await expect(page.getByLabel('Theme')).toBeEnabled();
  // The policy's two settings, and what locked roots lock: the system's roots and the two sets.
  await expect(page.getByText('Set by your administrator.')).toHaveCount(5);
  await expect(page.getByText('Your administrator chooses the token drivers')).toBeVisible();
  await page.getByLabel('Work offline').scrollIntoViewIfNeeded();
  await app.screenshot('policy');
  await app.goTo('Certificates');
  await page.getByRole('tab', { name: 'Authorities' }).click();
  await expect(page.getByText('Your administrator chooses the trusted roots')).toBeVisible();
});
