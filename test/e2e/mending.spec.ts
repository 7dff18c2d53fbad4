// Wrong picks and damage in the archive, and how the window puts them right.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { buildPdf, LETTER } from '../support/pdf.ts';
import { Authority, opensslSign } from '../support/pki.ts';
import { succeed } from '../support/programs.ts';
import { expect, test, type App } from './app.ts';

const documentsOf = async (app: App) =>
  JSON.parse((await app.pechat(['archive', 'search', '--json'])).stdout).documents;

test('a file is previewed before it joins a record, keeps its own time, and can be split off @both', async ({
  app,
}, { project }) => {
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  await app.pechat([
    'archive',
    'add',
    await opensslSign(app.scratch.write('lease.txt', 'lease'), root),
    '--offline',
  ]);
  const menu = app.scratch.write('menu.txt', 'soup');
  utimesSync(menu, new Date(), new Date('2020-02-03T04:05:06Z'));
  const page = await app.start();
  await app.goTo('Archive');
  await page.getByRole('gridcell', { name: 'lease' }).click();
  await app.button('Verify again').click();
  await expect(page.getByText('lease.txt, as verified at filing on')).toBeVisible();

  await app.choose(menu, app.button('Add a file…'));
  await expect(page.getByRole('dialog')).toContainText('Nothing in it shows that it is the same document');
  await app.expectAccessible();
  await app.screenshot('join');
  await app.button('Add to the record').click();
  await app.button('Split off…').first().click();
  await app.button('Split off').click();
  await expect(page.getByRole('region', { name: 'History' })).toContainText('It is now “menu”');
  await app.screenshot('split');

  const { service } = (await documentsOf(app))[0].implementations[0];
  expect(service).toMatchObject({
    modifiedAt: '2020-02-03T04:05:06.000Z',
    originPath: project.name === 'electron' ? menu : 'menu.txt',
  });
});

test('a register is read anew once it is mended, and errors name it as the user does @both', async ({ app }, {
  project,
}) => {
  const isDesktop = project.name === 'electron';
  const register = app.scratch.write('register.csv', 'Title\nLease');
  const page = await app.start();
  const dialog = page.getByRole('dialog').last();
  await app.goTo('Archive');
  await app.button('Import…').click();
  await app.choose(register, app.button('Choose a register…'));
  await expect(dialog).toContainText(`“${isDesktop ? register : 'register.csv'}” has no header row`);
  writeFileSync(register, 'File\nlease.txt\nregister.csv');
  await (isDesktop
    ? app.button('Read it again').click()
    : app.choose(register, app.button('Choose the register again…')));
  await expect(dialog).toContainText('Row 2: The file “lease.txt” is not in the folder.');
  await expect(dialog.getByRole('grid')).toContainText('register.csv');
});

async function bagWithLockedPdf(app: App) {
  const [plain, locked] = [app.scratch.write('a.pdf', buildPdf(LETTER)), app.scratch.path('locked.pdf')];
  await succeed('qpdf', ['--encrypt', 'open', 'owner', '256', '--', plain, locked]);
  const elsewhere = { PECHAT_HOME: app.scratch.path('elsewhere') };
  await app.pechat(['archive', 'add', locked], elsewhere);
  await app.pechat(['archive', 'export', '--out-dir', 'bag'], elsewhere);
  return locked;
}

async function importBag(app: App) {
  await app.goTo('Archive');
  await app.button('Import…').click();
  await app.choose(app.scratch.path('bag'), app.button('Choose an export…'));
}

test('a bag’s PDF asks for its password until it gets the right one', async ({ app }) => {
  await bagWithLockedPdf(app);
  const page = await app.start();
  await importBag(app);
  const field = page.getByLabel('Password of “locked”');
  await field.fill('wrong');
  await field.press('Enter');
  await expect(field).toHaveAttribute('aria-invalid', 'true');
  await field.fill('open');
  await field.press('Enter');
  await expect(page.getByText('Filed as a new document: locked')).toBeVisible();
  expect(await documentsOf(app)).toMatchObject([{ verdict: 'unsigned' }]);
});

test('a password that opened a PDF in Documents serves the archive too', async ({ app }) => {
  const locked = await bagWithLockedPdf(app);
  const page = await app.start({ files: [locked] });
  await page.getByLabel(/password/i).fill('open');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel(/password/i)).toBeHidden();
  await importBag(app);
  await expect(page.getByText('Filed as a new document: locked')).toBeVisible();
  expect(await documentsOf(app)).toMatchObject([{ verdict: 'unsigned' }]);
});

test('damaged settings lead to their repair', async ({ app }) => {
  mkdirSync(app.scratch.path('home'), { recursive: true });
  app.scratch.write('home/settings.json', '{ "version": 1, "offline": true, "the');
  const page = await app.start();
  await page.getByRole('alert').getByRole('button', { name: 'Settings' }).first().click();
  await expect(page.getByText('The data folder is damaged')).toBeVisible();
  await app.expectAccessible();
  await app.screenshot('repair');
  await app.button('Repair').click();
  await expect(page.getByText('The data folder is damaged')).toBeHidden();
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(page.getByLabel('Work offline')).toBeChecked();
});
