import { existsSync } from 'node:fs';
import { EXTENSIONS } from '../support/pki.ts';
import { Services, timestampRoute } from '../support/services.ts';
import { expect, test } from './app.ts';
import { enterPin, PIN, samplePdf, signedFile, signerOnToken } from './office.ts';

test(
  'a silent time-stamp service can be cancelled; one that answers gives level T, and later LTA',
  { tag: '@desktop' },
  async ({ app }) => {
    const services = await Services.start();
    const { root } = await signerOnToken(app, {}, services);
    await app.pechat(['settings', 'proxy=none', `tsa=${services.add(() => undefined, '/tsa')}`]);
    const page = await app.start({ files: [samplePdf(app)] });
    await app.host.electron.evaluate(({ BrowserWindow, shell }) => {
      Object.assign(globalThis, { fractions: [], revealed: [] });
      BrowserWindow.getAllWindows()[0].setProgressBar = (fraction) => fractions.push(fraction);
      shell.showItemInFolder = (path) => revealed.push(path);
    });

    await page.getByText('More options and profiles').click();
    await page.getByLabel('Level').selectOption('T');
    await app.button('Sign').click();
    await page
      .getByRole('progressbar', { includeHidden: true, name: 'Signing…' })
      .waitFor({ state: 'attached' });
    await enterPin(app, PIN);
    await expect.poll(() => services.requests).toContain('/tsa');
    const shown = () => app.host.electron.evaluate(() => fractions);
    await expect.poll(async () => (await shown()).at(-1)).toBeGreaterThanOrEqual(0);
    await app.button('Cancel').click();
    await expect(page.getByRole('progressbar')).toHaveCount(0);
    expect(existsSync(app.scratch.path('contract.signed.pdf'))).toBe(false);
    await expect.poll(async () => (await shown()).at(-1)).toBe(-1);

    services.add(
      timestampRoute(await root.issue('Test Time', { extensions: EXTENSIONS.timestamps })),
      '/tsa',
    );
    await app.button('Sign').click();
    const signed = await signedFile(app, 'contract.signed.pdf', () => enterPin(app, PIN));
    await expect(page.getByText('proven by a time-stamp')).toBeVisible();
    await app.button('Show in folder').first().click();
    await expect.poll(() => app.host.electron.evaluate(() => revealed)).toEqual([signed]);

    await app.button('Keep it valid for longer…').click();
    await app.expectAccessible();
    await app.save('extended.pdf', app.button('Continue'));
    await expect(page.getByRole('tab', { name: 'Signatures 2' })).toBeVisible();
    await page.getByText('Checks and details').first().click();
    await expect(page.getByText('Archival (LTA)')).toBeVisible();
    await app.screenshot('extended');
    services.stop();
  },
);
