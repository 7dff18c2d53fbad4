// What a records officer does from time to time.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Authority, daysFromNow, opensslSign } from '../support/pki.ts';
import { Services } from '../support/services.ts';
import { expect, test, type App } from './app.ts';
import { enterPin, PIN, signerOnToken } from './office.ts';

const openTab = ({ page }: App, name: string) => page.getByRole('tab', { name }).click();

test('a seal vouches for the journal, and shows when an older archive has taken its place', async ({
  app,
}) => {
  await signerOnToken(app);
  await app.pechat(['archive', 'add', app.scratch.write('first.txt', 'first')]);
  await app.pechat(['archive', 'backup', '--out', 'older.sqlite']);
  await app.pechat(['archive', 'add', app.scratch.write('second.txt', 'second')]);
  const page = await app.start();
  const dialog = page.getByRole('dialog');
  await app.goTo('Archive');
  await openTab(app, 'Journal');
  await app.button('Seal the journal…').click();
  const seal = await app.save('seal.json', async () => {
    await app.button('Seal').click();
    await enterPin(app, PIN);
  });
  await expect(page.getByRole('grid')).toContainText('Journal sealed');

  await app.button('Check the archive').click();
  await expect(dialog).toContainText(/Nothing is damaged.*Test Signer.*Valid/s);
  await app.pechat(['archive', 'restore', 'older.sqlite', '--yes']);
  await app.choose(seal, app.button('Check against a saved seal…'));
  await expect(dialog.getByRole('alert')).toContainText('1 fault was found');
});

test('an expiring signature is renewed once a time-stamp service is named', async ({ app }) => {
  const services = await Services.start();
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  services.publishCrl(root);
  const lease = app.scratch.write('lease.txt', 'lease');
  await opensslSign(lease, await root.issue('Test Signer', { to: daysFromNow(20) }));
  await app.pechat(['trust', 'add', '--yes', root.cert]);
  await app.pechat(['archive', 'add', lease]);

  const page = await app.start();
  await app.goTo('Archive');
  await openTab(app, 'Expiring signatures');
  await expect(page.getByRole('grid')).toContainText('Test Signer');
  await app.expectAccessible();
  await app.button('Open Settings').click();
  await page.getByLabel('Time-stamp service').fill(await services.addTimestamps(root));
  await app.goTo('Archive');
  await expect(app.button('Open Settings')).toBeHidden();
  await app.button('Renew all').click();
  await expect(page.getByText('Renewed 1 file.')).toBeVisible();
  await expect(page.getByText('No signature is about to expire')).toBeVisible();

  await openTab(app, 'Journal');
  await page.getByRole('gridcell', { name: 'Signatures renewed' }).click();
  await app.expectAccessible();
  await app.button('Show the record').click();
  await page.getByText('Checks and details').first().click();
  await expect(page.getByText('Archival (LTA)')).toBeVisible();
  services.stop();
});

test('a damaged bag is refused whole, and a sound one is filed with its history', async ({ app }) => {
  const elsewhere = { PECHAT_HOME: app.scratch.path('elsewhere') };
  await app.pechat(['archive', 'add', app.scratch.write('lease.txt', 'Pay 100')], elsewhere);
  await app.pechat(['archive', 'export', '--out-dir', 'bag'], elsewhere);
  const bag = app.scratch.path('bag');
  const member = readdirSync(bag, { recursive: true }).find((name) => String(name).endsWith('lease.txt'));
  const page = await app.start();
  await app.goTo('Archive');
  await app.button('Import…').click();

  writeFileSync(`${bag}/${member}`, 'Pay 900');
  await app.choose(bag, app.button('Choose an export…'));
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('lease.txt');
  await expect(page.getByText('The archive is empty')).toBeAttached();

  writeFileSync(`${bag}/${member}`, 'Pay 100');
  await app.choose(bag, app.button('Choose an export…'));
  await expect(page.getByRole('region', { name: 'History' })).toContainText(
    /Imported from a bag.*earlier archive.*Filed/s,
  );
});

test('“Restore it anyway” restores the backup that was refused, and not one that was declined', async ({
  app,
}) => {
  await app.pechat(['archive', 'add', app.scratch.write('first.txt', 'Pay 100 to the bearer')]);
  await app.pechat(['archive', 'backup', '--out', 'one.sqlite']);
  await app.pechat(['archive', 'add', app.scratch.write('second.txt', 'second')]);
  await app.pechat(['archive', 'backup', '--out', 'two.sqlite']);
  const sound = readFileSync(app.scratch.path('one.sqlite'), 'latin1');
  const damaged = app.scratch.write(
    'damaged.sqlite',
    Buffer.from(sound.replaceAll('Pay 100', 'Pay 900'), 'latin1'),
  );

  const page = await app.start();
  await app.goTo('Settings');
  await app.choose(damaged, app.button('Restore from a backup…'));
  await app.button('Restore').click();
  await app.button('Restore it anyway').waitFor();
  await app.choose(app.scratch.path('two.sqlite'), app.button('Restore from a backup…'));
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await app.button('Restore it anyway').click();
  await expect(page.getByText('The archive is restored, with 1 document.')).toBeVisible();
});
