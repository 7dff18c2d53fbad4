// The window's main path: the loopback host and the engine on Windows, and the page in a browser here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { launchAddress, VIEWPORT } from '../e2e/hosts.ts';
import { Authority } from '../support/pki.ts';
import { ROOT, succeed } from '../support/programs.ts';
import { PIN } from '../support/softhsm.ts';
import { startDevice } from './device.ts';
import { Desk } from './reference.ts';
import { enrolInGostProvider } from './store.ts';
import { commandLine, environmentIn, LAUNCHER, NEEDS_WINE, NODE, windowsPath, WINE } from './windows.ts';

test.use({ viewport: VIEWPORT, locale: 'en-GB' });

test('a PDF is signed with a key in the Windows store, verified and archived', async ({ page }, testInfo) => {
  test.skip(!WINE, NEEDS_WINE);
  const desk = new Desk();
  const device = await startDevice(desk.folder);
  const root = await Authority.root(desk.path('ca'), 'Test Root', { kind: 'gost256' });
  await enrolInGostProvider(await root.issue('Window Signer'), 'gost256', device.folder);
  await desk.succeed(['trust', 'add', '--yes', windowsPath(root.cert)]);
  const server = spawn(...commandLine(NODE, [LAUNCHER, 'ui', '--browser']), {
    env: { ...process.env, ...environmentIn(desk.folder), ...device.env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  try {
    await page.goto(await launchAddress(server.stdout));
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open…').click()]);
    await chooser.setFiles(join(ROOT, 'resources/samples/sample.en.pdf'));
    await page.getByRole('radio', { name: /Window Signer.*Windows store/s }).check();
    await page.getByLabel('File in the archive').check();

    await button('Sign').click();
    await expect(page.getByText('The dialog of “Test Provider gost256” was cancelled')).toBeVisible();
    await page.screenshot({ path: testInfo.outputPath('cancelled.png') });
    device.token.set({ dialog: PIN });
    const [download] = await Promise.all([page.waitForEvent('download'), button('Sign').click()]);
    await download.saveAs(desk.path('signed.pdf'));
    await expect(
      page.getByRole('tabpanel', { name: /Signatures/ }).getByText('Valid', { exact: true }),
    ).toBeVisible();
    expect((await succeed('pdfsig', ['-nocert', desk.path('signed.pdf')])).stdout).toContain(
      'Total document signed',
    );

    await page.getByRole('navigation').getByRole('button', { name: 'Archive' }).click();
    await expect(page.getByRole('row', { name: /Certificate of acceptance/ })).toContainText('Valid');
  } finally {
    server.kill();
    await once(server, 'exit');
    device.stop();
    desk.remove();
  }
});
