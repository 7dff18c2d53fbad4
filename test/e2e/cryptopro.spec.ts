import { mkdirSync, rmSync } from 'node:fs';
import { writeContainer } from '../support/cryptopro-container.ts';
import { Authority } from '../support/pki.ts';
import { expect, test, type App } from './app.ts';
import { enterPin, samplePdf, signedFile } from './office.ts';

async function trustedSigner(app: App) {
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root', { kind: 'gost256' });
  await app.pechat(['trust', 'add', '--yes', root.cert]);
  return root.issue('Test Signer');
}

test('a container appears when its drive is plugged in, signs with its password, and goes with the drive', async ({
  app,
}) => {
  const exchange = await trustedSigner(app);
  const drive = app.scratch.path('drive');
  const page = await app.start({ env: { PECHAT_DRIVES: drive } });
  await app.screenshot('welcome');
  await app.choose(samplePdf(app), app.button('Open…'));
  await expect(page.getByText('There is no key yet')).toBeVisible();

  writeContainer(`${drive}/office.000`, { exchange, password: 'secret' });
  await expect(page.getByRole('radio', { name: /Test Signer.*office\.000/s })).toBeChecked();
  await app.button('Sign').click();
  await enterPin(app, 'mistyped');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('“Office key” is wrong');
  await app.screenshot('container-password');
  await signedFile(app, 'contract.signed.pdf', () => enterPin(app, 'secret'));
  await expect(
    page.getByRole('tabpanel', { name: /Signatures/ }).getByText('Valid', { exact: true }),
  ).toBeVisible();

  await app.goTo('Certificates');
  await expect(app.button('Remove from the list')).toBeVisible();
  await app.screenshot('container');
  rmSync(drive, { recursive: true });
  await expect(app.button('Remove from the list')).toBeHidden();
});

test(
  'a dropped container is listed on the desktop, and is not uploaded by a browser',
  { tag: '@both' },
  async ({ app }) => {
    mkdirSync(app.scratch.path('keys'));
    const folder = writeContainer(app.scratch.path('keys/My key'), { signature: await trustedSigner(app) });
    let page = await app.start();
    await app.drop(folder);
    await expect(
      page.getByText(app.isDesktop ? '“Office key” is added' : 'would copy the key'),
    ).toBeVisible();
    if (!app.isDesktop) return;

    page = await app.start();
    await app.goTo('Certificates');
    await expect(page.getByRole('heading', { name: 'Test Signer' })).toBeVisible();
    await app.button('Remove from the list').click();
    await expect(page.getByRole('heading', { name: 'Test Signer' })).toBeHidden();
  },
);
