import { mkdirSync, readFileSync } from 'node:fs';
import { listZip } from '../../electron/engine/io/zip.ts';
import { succeed } from '../support/programs.ts';
import { expect, test, type App } from './app.ts';
import { pressByKeyboard, tabTo } from './keyboard.ts';

const MARKUP = '<img src=x onerror=alert(1)> lease';
const titles = async (app: App) =>
  JSON.parse((await app.pechat(['archive', 'search', '--json'])).stdout).documents.map(
    ({ reference }) => reference.title,
  );

test('a record is filed, found, edited, exported and disposed of by keyboard alone', async ({ app }) => {
  const page = await app.start();
  const press = (name: string | RegExp) => pressByKeyboard(app.button(name));
  const dialog = page.getByRole('dialog');
  async function type(label: string, text: string) {
    await tabTo(dialog.getByLabel(label));
    await page.keyboard.press('Control+A');
    await page.keyboard.type(text);
  }
  await pressByKeyboard(page.getByRole('navigation').getByRole('button', { name: 'Archive' }));
  await expect(page.getByText('The archive is empty')).toBeVisible();

  const contract = app.scratch.write(
    'scan.txt',
    'Lease agreement No. 15/26\n1 March 2019\nThe tenant pays for deliveries.',
  );
  await app.choose(contract, () => press('File documents…'));
  await expect(dialog.getByLabel('Number *')).toHaveValue('15/26');
  await app.expectAccessible();
  await type('Date', '30.02.2019\n');
  await expect(dialog.getByRole('alert')).toContainText('is not a date');
  await type('Date', '01.03.2019\n');
  const record = page.getByRole('region', { name: 'Record', exact: true });
  await expect(record.getByRole('region', { name: 'Document' })).toContainText('Contract');
  await expect(record.getByRole('region', { name: 'Files' })).toContainText('scan.txt');
  await expect(record.getByText('Passed', { exact: true })).toHaveCount(4);
  await app.expectAccessible();
  await press('Close the record');

  await app.pechat(['archive', 'add', app.scratch.write('memo.txt', 'Filed by the command meanwhile')]);
  await tabTo(page.getByRole('searchbox'));
  await page.keyboard.type('meanwh');
  await expect(page.getByRole('gridcell', { name: 'memo' })).toBeVisible();
  await page.keyboard.press('Control+A');
  // In one go: a half-typed word may find nothing, and the table would then be made anew.
  await page.keyboard.insertText('DELIVERY');
  await expect(page.getByRole('gridcell', { name: 'memo' })).toBeHidden();
  await tabTo(page.getByRole('grid'));
  await page.keyboard.press('ArrowDown');

  await press('Edit…');
  await type('Title', MARKUP);
  await app.expectAccessible();
  await type('Retention', '3 years\n');
  await expect(record.getByRole('heading', { name: MARKUP })).toBeVisible();
  await expect(record.getByRole('region', { name: 'History' })).toContainText(
    'Title: “Lease agreement No. 15/26” → “<img',
  );

  await press('Export this record…');
  await app.expectAccessible();
  const bag = await app.save('bag.zip', () => press('Export'));
  expect((await listZip(readFileSync(bag))).map(({ name }) => name).join()).toMatch(
    /documents\/.*\/1\/scan\.txt/,
  );

  await press('Dispose of…');
  await expect(dialog).toContainText('scan.txt');
  await app.expectAccessible();
  await press('Erase for good');
  const act = await app.save('act.pdf', () => press('Save the act…'));
  expect((await succeed('pdftotext', [act, '-'])).stdout).toContain('15/26');
  expect(await titles(app)).toEqual(['memo']);
});

test('a register, a type, a relation, a hold, the journal and a backup', async ({ app }) => {
  mkdirSync(app.scratch.path('scans'));
  for (const name of ['a', 'b']) app.scratch.write(`scans/${name}.txt`, name);
  const register = app.scratch.write(
    'register.csv',
    'File;Title;Date;Retention\na.txt;Old;01.03.2001;5\nb.txt;Newer;;\nc.txt;Lost;;',
  );
  const page = await app.start();
  const dialog = page.getByRole('dialog').last();
  const tab = (name: string) => page.getByRole('tab', { name }).click();
  await app.goTo('Archive');

  await app.button('Import…').click();
  await app.expectAccessible();
  await app.choose(register, app.button('Choose a register…'));
  await app.choose(app.scratch.path('scans'), app.button('Choose the folder with the files…'));
  await expect(app.button('File 2 rows')).toBeEnabled();
  await expect(dialog).toContainText('Row 4: The file “c.txt” is not in the folder.');
  await expect(dialog.getByRole('grid')).toContainText(/Retention.*5 years/s);
  await app.screenshot('register');
  await app.expectAccessible();
  await app.button('File 2 rows').click();
  await expect(dialog).toContainText('New documents: 2.');
  await app.expectAccessible();
  await app.button('Done').click();

  await app.button('Types…').click();
  await app.button('New type…').click();
  await dialog.getByLabel('Name of the type').fill('Gate pass');
  await app.button('Add a field').click();
  await dialog.getByLabel('Field', { exact: true }).fill('Gate');
  await dialog.getByLabel('Required', { exact: true }).check();
  await app.expectAccessible();
  await app.button('Save').click();
  await expect(dialog).toContainText('Required: Title, Gate');
  await app.expectAccessible();
  await app.button('Done').click();

  await page.getByLabel('Retention').selectOption({ label: 'No period set (1)' });
  await expect(page.getByRole('gridcell', { name: 'Old' })).toBeHidden();
  await page.getByRole('gridcell', { name: 'Newer' }).click();
  await app.button('Add a relation…').click();
  await expect(dialog.getByLabel('The other document', { exact: true })).toContainText('Old');
  await app.expectAccessible();
  await app.button('Add').click();
  await app.button('Old').click();
  await expect(page.getByRole('region', { name: 'Relations' })).toContainText('Has the attachment Newer');
  await tab('Due for disposal');
  await expect(app.button('Dispose of 1 document…')).toBeVisible();
  await app.expectAccessible();
  await app.button('Disposal acts').click();
  await dialog.waitFor();
  await app.expectAccessible();
  await page.keyboard.press('Escape');
  await tab('Records');
  await app.button('Legal hold…').click();
  await dialog.getByLabel('Grounds').fill('Audit');
  await app.expectAccessible();
  await app.button('Place the hold').click();
  await tab('Due for disposal');
  await expect(page.getByText('Nothing is due for disposal')).toBeVisible();

  await tab('Journal');
  await expect(page.getByRole('grid')).toContainText('Old · Legal hold: Audit');
  await app.button('Seal the journal…').click();
  await dialog.waitFor();
  await app.expectAccessible();
  await page.keyboard.press('Escape');
  await app.button('Check the archive').click();
  await expect(dialog).toContainText('Nothing is damaged.');
  await app.expectAccessible();
  await app.button('Done').click();

  await app.goTo('Settings');
  const backup = await app.save('backup.zip', app.button('Make a backup…'));
  await app.pechat(['archive', 'add', app.scratch.write('later.txt', 'later')]);
  await app.choose(backup, app.button('Restore from a backup…'));
  await expect(dialog).toContainText('1 document that the backup lacks leaves the archive.');
  await app.expectAccessible();
  await app.screenshot('restore');
  await app.button('Restore').click();
  await expect(page.getByText('The backup is restored, with 2 documents and 0 keys.')).toBeVisible();
  expect(await titles(app)).toEqual(['Newer', 'Old']);
});
