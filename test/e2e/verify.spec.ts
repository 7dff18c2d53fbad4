// The auditor's job.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pdfsig, textOf } from '../support/pdf.ts';
import { Authority, daysFromNow, opensslSign } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { Services } from '../support/services.ts';
import { expect, test, type App } from './app.ts';
import { NAMES, PASSWORD, receiveInbox } from './inbox.ts';
import { pressByKeyboard, tabTo } from './keyboard.ts';
import { PIN } from './office.ts';

const names = NAMES.en;
const rowsOf = ({ page }: App) => page.getByRole('grid').getByRole('rowgroup').getByRole('row');
const verdictsOf = (app: App) => rowsOf(app).locator('[role=gridcell]:first-child');
const finished = ({ page }: App, count: string) => expect(page.getByText(`${count} checked`)).toBeVisible();

/** The verdict beside the open file's name. */
function verdictOfOpen({ page }: App, name: string) {
  return page.getByRole('heading', { name, exact: true }).locator('+ div');
}

async function checkFiles(app: App, paths: string | string[]) {
  await app.start();
  await app.goTo('Verify');
  await app.choose(paths, app.button('Check files…'));
}

test(
  'an auditor checks a folder and signs the report, by keyboard alone',
  { tag: '@both' },
  async ({ app }) => {
    test.slow();
    const { folder, buyer, original, signedOnce } = await receiveInbox(app);
    const pfx = app.scratch.path('auditor.p12');
    await openssl([
      'pkcs12',
      '-export',
      '-in',
      buyer.cert,
      '-inkey',
      buyer.key,
      '-passout',
      `pass:${PIN}`,
      '-out',
      pfx,
    ]);
    expect((await app.pechat(['key', 'import', pfx], { PECHAT_PIN: PIN })).status).toBe(0);
    const page = await app.start();
    const { keyboard } = page;
    const press = (name: string | RegExp) => pressByKeyboard(app.button(name));
    async function open(query: string) {
      await keyboard.press('Control+F');
      await keyboard.type(query);
      await expect(rowsOf(app)).toHaveCount(1);
      await tabTo(page.getByRole('grid'));
      await keyboard.press('ArrowDown');
      await keyboard.press('Enter');
    }
    async function goBack() {
      await keyboard.press('Escape');
      await expect(page.getByRole('grid')).toBeFocused();
    }

    await keyboard.press('Control+2');
    await page.getByText('Drop a folder, files or a ZIP file here').waitFor();
    await app.expectAccessible();
    await app.choose(folder, () => press('Check a folder…'));
    await finished(app, '8 files');
    await expect(verdictsOf(app)).toHaveText([
      ...[
        'Invalid',
        'Invalid',
        'Cannot be read',
        'Cannot tell',
        'Cannot tell',
        'Not signed',
        'Valid',
        'Valid',
      ],
    ]);
    await expect(rowsOf(app).nth(3)).toContainText('The signed document was not found.');
    await app.expectAccessible();

    await test.step('a ZIP member is viewed and saved as it was signed', async () => {
      await open('waybill');
      await expect(verdictOfOpen(app, names.member)).toHaveText('Invalid');
      await expect(page.getByRole('list', { name: 'Revisions' }).getByRole('listitem')).toContainText([
        'before any signature',
        'Head of Purchasing',
        'without a new signature',
      ]);
      await app.expectAccessible();
      await press('View revision 2');
      await expect(page.getByText('Pay 100 to the bearer')).toBeVisible();
      await app.expectAccessible();
      const saved = await app.save('as-signed.pdf', () => press('Save this version…'));
      expect(readFileSync(saved).equals(signedOnce)).toBe(true);
      await press('View revision 3');
      await expect(page.getByText('Pay 900 to the bearer')).toBeVisible();
      await keyboard.press('Escape');
      await expect(app.button('View revision 3')).toBeFocused();
      await goBack();
    });

    await test.step('each doubt is settled by its next step', async () => {
      await open('invoice');
      await app.choose(original, () => press('Choose the original file…'));
      await expect(verdictOfOpen(app, `${names.orphan}.sig`)).toHaveText('Valid');
      await goBack();

      await open('salaries');
      await tabTo(page.getByLabel('Document password'));
      await keyboard.type(`${PASSWORD}\n`);
      await expect(verdictOfOpen(app, names.locked)).toHaveText('Valid');
      await goBack();

      await open('offer');
      await app.button(`Trust “${names.stranger}”…`).waitFor();
      await app.expectAccessible();
      await press(`Trust “${names.stranger}”…`);
      await tabTo(page.getByRole('checkbox'));
      await keyboard.press('Space');
      await press('Trust');
      await expect(verdictOfOpen(app, names.foreign)).toHaveText('Valid');
      await goBack();

      await keyboard.press('Control+F');
      await keyboard.press('Backspace');
      await press('Valid 5');
      await expect(rowsOf(app)).toHaveCount(5);
    });

    await test.step('the report is of all the files, as the table now has them', async () => {
      await press('Report…');
      await tabTo(page.getByRole('checkbox', { name: 'Sign the report' }));
      await keyboard.press('Space');
      await page.getByRole('radio').waitFor();
      await app.expectAccessible();
      const report = await app.save('report.pdf', async () => {
        await press('Sign and save…');
        await expect(page.getByRole('dialog').locator('[type=password]')).toBeFocused();
        await keyboard.type(`${PIN}\n`);
      });
      expect(await pdfsig(report)).toMatchObject({ intact: 1, whole: true });
      const text = await textOf(report);
      expect(text).toContain('Invalid: 2 · Not signed: 1 · Valid: 5');
      expect(text).toContain(`Inbox/${names.zip}/${names.member}`);
    });
  },
);

test('options bear on every verdict, and “cannot tell” leads back online', async ({ app }) => {
  const services = await Services.start();
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  services.publishCrl(root);
  const issuer = await root.subordinate('Test Issuer');
  const document = app.scratch.write('act.txt', 'act');
  const signature = await opensslSign(document, await issuer.issue('Test Signer'));
  await checkFiles(app, [document, signature]);
  const { page } = app;
  const verdict = verdictOfOpen(app, 'act.txt.sig');
  await rowsOf(app).click();
  await app.choose(issuer.cert, app.button('Choose the missing certificate…'));
  await expect(page.getByText(/The certificate of Test Root, who issued/).first()).toBeAttached();

  await app.button('Options…').click();
  await app.choose(root.cert, page.getByRole('group', { name: 'More trusted roots' }).getByRole('button'));
  await app
    .button(/^Remove /)
    .nth(1)
    .waitFor();
  await page.getByLabel('When revocation status cannot be had').selectOption({ index: 1 });
  await page.getByLabel('Work offline').check();
  await app.expectAccessible();
  await app.button('Apply and check again').click();
  await expect(
    page.getByText(/revocation status required · offline · with more trusted roots/),
  ).toBeVisible();
  await app.choose(await issuer.crl(), app.button('Choose a revocation list…'));
  await expect(page.getByText(/certificate of Test Issuer was revoked/).last()).toBeVisible();
  await expect(page.getByText(/certificate of Test Signer was revoked/)).toHaveCount(0);
  expect(services.requests).toEqual([]);
  await app.button('Go online for this check').click();
  await expect(verdict).toHaveText('Valid');

  await app.button('Options…').click();
  await page.getByLabel('Moment of validation').fill('30.02.2026');
  await app.button('Apply and check again').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Type a date');
  await page.getByLabel('Moment of validation').fill(daysFromNow(400).toISOString().slice(0, 16));
  await app.button('Apply and check again').click();
  await expect(page.getByText(/judged as of/)).toBeVisible();
  await expect(verdict).toHaveText('Cannot tell');
  services.stop();
});

test('verdicts appear while others wait, and a stopped check has no report', async ({ app }) => {
  const services = await Services.start();
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  const quick = await root.issue('Quick Signer');
  root.pointers.push(`crlDistributionPoints = URI:${services.add(() => undefined)}`);
  const folder = app.scratch.path('many');
  mkdirSync(folder);
  const attached = async (signer) =>
    readFileSync(await opensslSign(app.scratch.write('a', 'a'), signer, ['-nodetach']));
  const message = await attached(quick);
  for (let number = 1; number <= 60; number++) writeFileSync(join(folder, `${number}.p7m`), message);
  writeFileSync(join(folder, 'waiting.p7m'), await attached(await root.issue('Slow Signer')));
  await app.pechat(['trust', 'add', '--yes', root.cert]);

  const page = await app.start();
  await app.goTo('Verify');
  await app.button('Check a folder…').waitFor();
  await app.drop(folder);
  await expect(page.getByText('Checked 60 of 61')).toBeVisible();
  expect(await rowsOf(app).count()).toBeLessThan(30);
  await page.getByRole('grid').press('End');
  await expect(page.getByRole('row', { selected: true })).toContainText('60.p7m');
  await app.expectAccessible();
  await app.button('Cancel').click();
  await expect(page.getByText('Stopped after 60 files.')).toBeVisible();
  await expect(app.button('Report…')).toBeDisabled();
  await expect(page.getByRole('row', { selected: true })).toBeInViewport();
  await page.getByRole('grid').press('Enter');
  await app.button('Previous file').click();
  await expect(verdictOfOpen(app, '59.p7m')).toHaveText('Valid');
  await app.button('All files').click();
  await expect(page.getByRole('row', { selected: true }).filter({ hasText: '59.p7m' })).toBeInViewport();
  services.stop();
});

test('markup in names is text in the table, the checklist and the HTML report', async ({ app }) => {
  const markup = '<img src=x onerror=alert(1)><b>bold';
  const root = await Authority.root(app.scratch.path('ca'), markup);
  const signer = await root.issue('', { subject: `/CN=${markup}\u202e/O=${markup}\u202e` });
  const message = app.scratch.path(`${markup}\u202efdp.p7m`);
  await opensslSign(app.scratch.write('a', 'a'), signer, ['-nodetach'], message);
  await checkFiles(app, message);
  const { page } = app;
  async function expectInert(shown = page) {
    await expect(shown.locator('b, img[src=x]')).toHaveCount(0);
    expect(await shown.locator('main').textContent()).not.toContain('\u202e');
  }

  await expect(rowsOf(app).getByRole('gridcell')).toContainText([
    'Cannot tell',
    `${markup}\ufffdfdp.p7m`,
    markup,
    markup,
  ]);
  await expectInert();
  await rowsOf(app).click();
  await expect(page.getByRole('region', { name: 'Signatures' })).toContainText(markup);
  await expectInert();

  await app.button('Certificate').click();
  await expect(page.getByRole('dialog')).toContainText(markup);
  await expect(page.getByRole('dialog')).not.toContainText('\u202e');
  await page.keyboard.press('Escape');

  await app.button('Report…').click();
  await page.getByLabel('Format').selectOption({ label: 'HTML, for a browser' });
  await page.getByLabel('Language of the report').selectOption({ label: 'Русский' });
  const report = await app.save('report.html', app.button('Save…'));
  const tab = await page.context().newPage();
  await tab.goto(`file://${report}`);
  await expect(tab.getByRole('heading', { level: 3 })).toContainText(`Подпись: ${markup}`);
  await expectInert(tab);
  // The policy lets the page's own style sheet through.
  await expect(tab.locator('table').first()).toHaveCSS('table-layout', 'fixed');
});
