import { once } from 'node:events';
import { createServer } from 'node:http';
import { ROOT, succeed } from '../support/programs.ts';
import { PIN, SoftHsm, SOFTHSM } from '../support/softhsm.ts';
import { expect, test } from './app.ts';
import { electronRuntime, SANDBOX_FLAGS } from './hosts.ts';
import { samplePdf } from './office.ts';

test(
  'the window has no Node, no way out, and no way to name a path',
  { tag: '@desktop' },
  async ({ app }) => {
    const requests = [];
    const server = createServer((request, response) =>
      response.end(String(requests.push(request.url))),
    ).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const page = await app.start();
    const home = page.url();

    const seen = await page.evaluate(
      async ([address, path]) => ({
        node: [typeof require, typeof process],
        popup: window.open(address),
        fetched: await fetch(address, { mode: 'no-cors' }).then(
          () => true,
          () => false,
        ),
        notifications: await Notification.requestPermission(),
        byPath: (await window.pechat.request('fix', { file: { handle: path, name: 'a' } })).failure.code,
        lookalikes: await window.pechat.takeDropped([
          { path },
          Object.defineProperty(new File([], 'a'), 'path', { value: path }),
        ]),
        navigated: location.assign(address),
      }),
      [`http://127.0.0.1:${server.address().port}/`, app.scratch.write('private.txt', 'text')],
    );
    expect(seen).toEqual({
      node: ['undefined', 'undefined'],
      popup: null,
      fetched: false,
      notifications: 'denied',
      byPath: 'handle-invalid',
      lookalikes: { value: [] },
    });
    const preferences = await app.host.electron.evaluate(({ webContents }) =>
      webContents.getAllWebContents().map((one) => [one.getURL(), one.getLastWebPreferences()]),
    );
    expect(preferences).toMatchObject([[home, { sandbox: true, contextIsolation: true }]]);
    expect(requests).toEqual([]);
    // The policy's refusal of the fetch is expected here.
    expect(app.faults.splice(0).join()).toContain('connect-src');
    server.close();
  },
);

test(
  'a second launch hands over its file, and the size and recent files outlast a restart',
  { tag: '@desktop' },
  async ({ app }) => {
    let page = await app.start();
    const second = [...SANDBOX_FLAGS, ROOT, 'Договор №1.pdf'];
    samplePdf(app, 'Договор №1.pdf');
    await succeed(electronRuntime()!, second, {
      cwd: app.scratch.folder,
      env: { ...app.env, PECHAT_HOME: app.home },
    });
    await expect(page.getByRole('heading', { name: 'Договор №1.pdf' })).toBeVisible();

    await app.host.electron.evaluate(({ BrowserWindow, Menu }) => {
      BrowserWindow.getAllWindows()[0].setBounds({ x: 40, y: 30, width: 1100, height: 760 });
      Menu.getApplicationMenu()
        .items.find(({ label }) => label === 'File')
        .submenu.items.find(({ label }) => label === 'Close Document')
        .click();
    });
    await expect(page.getByText('Drop a document here')).toBeVisible();

    page = await app.start();
    expect(app.host.firstSize).toEqual([1100, 760]);
    await app.button('Договор №1.pdf').click();
    await expect(page.getByText('Certificate of acceptance')).toBeAttached();
  },
);

test(
  'when the engine dies the window says so, and its open file still works',
  { tag: '@both' },
  async ({ app }) => {
    const page = await app.start({ files: [samplePdf(app)] });
    await expect(page.getByRole('grid').getByText('Not signed')).toBeVisible();

    const engine = await succeed('pgrep', ['--parent', String(app.host.pid), '--full', 'engine.entry']);
    process.kill(Number(engine.stdout), 'SIGKILL');
    await expect(page.getByText('Your files are still open.')).toBeVisible();

    await page.getByLabel('Stamp', { exact: true }).selectOption('none');
    await page.getByLabel('Stamp', { exact: true }).selectOption('auto');
    await expect(page.getByRole('button', { name: 'Signature stamp' }).locator('canvas')).toBeAttached();
  },
);

test(
  'a driver is added by its dialog, and diagnostics name it but no document',
  { tag: '@desktop' },
  async ({ app }) => {
    const token = await SoftHsm.create(app.scratch.folder);
    const page = await app.start({
      env: { ...token.env, PECHAT_DRIVERS: '' },
      files: [app.scratch.write('salaries.pdf', '%PDF-1.7')],
    });
    await expect(page.getByText('cannot be shown')).toBeVisible();
    await app.goTo('Settings');
    await app.choose(SOFTHSM, app.button('Add a driver…'));
    await expect(page.getByText('Loaded', { exact: true })).toBeVisible();

    await app.button('Copy diagnostics').click();
    await expect(page.getByText('Diagnostics copied.')).toBeVisible();
    const copied = await app.host.electron.evaluate(({ clipboard }) => clipboard.readText());
    expect(copied).toMatch(/Pechat: \d.*Electron.*libsofthsm2\.so \(loaded\).*preview-failed/s);
    expect(copied).not.toContain('salaries');
  },
);

test(
  'locking the screen or switching accounts logs out of the token',
  { tag: '@desktop' },
  async ({ app }) => {
    const { env, label } = await SoftHsm.create(app.scratch.folder);
    const page = await app.start({ env });
    let id = 1_000_000;
    const isLoggedInAfter = (name, more = {}) =>
      page.evaluate(
        (request) =>
          new Promise((resolve) => {
            window.pechat.listen((reply) => reply.id === request.id && resolve(reply.result?.loggedIn));
            window.pechat.send(request);
          }),
        { type: 'call', id: id++, name, input: { token: { label }, ...more }, language: 'en' },
      );

    for (const event of ['lock-screen', 'user-did-resign-active']) {
      await isLoggedInAfter('tokens.login', { pin: PIN });
      expect(await isLoggedInAfter('tokens.info')).toBe(true);
      await app.host.electron.evaluate(({ powerMonitor }, name) => powerMonitor.emit(name), event);
      await expect.poll(() => isLoggedInAfter('tokens.info')).toBe(false);
    }
  },
);
