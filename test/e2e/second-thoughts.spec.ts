// Verify never shows what is no longer true, and a wrong pick can be undone.
import { mkdirSync, readFileSync } from 'node:fs';
import { buildPdf, LETTER } from '../support/pdf.ts';
import { withBrokenValue } from '../support/messages.ts';
import { Authority, opensslSign } from '../support/pki.ts';
import { Services } from '../support/services.ts';
import { zipOf } from '../support/zip.ts';
import { expect, test, type App } from './app.ts';

const rowsOf = ({ page }: App) => page.getByRole('grid').getByRole('rowgroup').getByRole('row');
const verdictOf = ({ page }: App, name: string) =>
  page.getByRole('heading', { name, exact: true }).locator('+ div');

async function trustedRoot(app: App) {
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  expect((await app.pechat(['trust', 'add', root.cert])).status).toBe(0);
  return root;
}

async function check(app: App, paths: string[]) {
  await app.start();
  await app.goTo('Verify');
  await app.choose(paths, app.button('Check files…'));
}

async function saveReport(app: App) {
  await app.button('Report…').click();
  await app.page.getByLabel('Format').selectOption('json');
  const path = await app.save('report.json', () => app.button('Save…').click());
  return JSON.parse(readFileSync(path, 'utf8')).files.map(({ path, verdict }) => `${path} ${verdict}`);
}

test('verdicts and the report follow a CRL imported elsewhere', async ({ app }) => {
  const root = await trustedRoot(app);
  const signer = await root.issue('Test Signer');
  await check(app, [await opensslSign(app.scratch.write('act.txt', 'act'), signer, ['-nodetach'])]);
  const comeBack = () => app.page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(rowsOf(app)).toContainText('Valid');

  await root.revoke(signer);
  await app.pechat(['trust', 'add', await root.crl()]);
  await comeBack();
  await expect(rowsOf(app)).toContainText(/Cannot tell.*was revoked/);
  expect(await saveReport(app)).toEqual(['act.txt.sig indeterminate']);
});

test('a chosen original leaves the table, and a wrong choice can be changed or undone', async ({ app }) => {
  const root = await trustedRoot(app);
  mkdirSync(app.scratch.path('apart'));
  const original = app.scratch.write('apart/act.txt', 'act');
  const signature = await opensslSign(
    original,
    await root.issue('Test Signer'),
    [],
    app.scratch.path('1.sig'),
  );
  await check(app, [signature, app.scratch.write('in.zip', zipOf([{ name: 'act.txt', content: 'act' }]))]);
  await expect(rowsOf(app)).toHaveCount(2);
  await rowsOf(app).first().click();
  const verdict = verdictOf(app, '1.sig');

  await app.choose(app.scratch.write('apart/wrong.txt', 'wrong'), app.button('Choose the original file…'));
  await expect(verdict).toHaveText('Invalid');
  await app.screenshot('wrong-original');
  await app.button('Undo the choice of original').click();
  await expect(verdict).toHaveText('Cannot tell');
  await app.choose(app.scratch.path('apart/wrong.txt'), app.button('Choose the original file…'));
  await app.choose(original, app.button('Choose another original…'));
  await expect(verdict).toHaveText('Valid');
  await app.page.keyboard.press('Escape');
  await expect(rowsOf(app)).toHaveCount(1);
  expect(await saveReport(app)).toEqual(['1.sig valid']);
});

test('a PDF is refused as a certificate, and going online changes no setting', async ({ app }) => {
  const services = await Services.start();
  const root = await trustedRoot(app);
  const issuer = await root.subordinate('Test Issuer');
  services.publishCrl(issuer);
  await app.pechat(['settings', 'offline=true']);
  await check(app, [
    await opensslSign(app.scratch.write('act.txt', 'act'), await issuer.issue('Test Signer'), ['-nodetach']),
  ]);
  await rowsOf(app).click();

  await app.choose(
    app.scratch.write('a.pdf', buildPdf(LETTER)),
    app.button('Choose the missing certificate…'),
  );
  await expect(app.page.getByText(/a\.pdf” cannot be used/)).toBeVisible();
  await app.button('Go online for this check').click();
  await app.choose(issuer.cert, app.button('Choose the missing certificate…'));
  await expect(verdictOf(app, 'act.txt.sig')).toHaveText('Valid');
  expect(services.requests).toHaveLength(1);
  expect(JSON.parse((await app.pechat(['settings', '--json'])).stdout).offline).toBe(true);
  services.stop();
});

test('a broken signature inside a good one shows in Verify and in Documents', async ({ app }) => {
  const signer = await (await trustedRoot(app)).issue('Test Signer');
  const inner = readFileSync(await opensslSign(app.scratch.write('act.txt', 'act'), signer, ['-nodetach']));
  const wrapped = app.scratch.write('act.txt.p7m', withBrokenValue(inner));
  await check(app, [
    await opensslSign(wrapped, signer, ['-nodetach'], app.scratch.path('letter.txt.p7m.p7m')),
  ]);
  await expect(rowsOf(app)).toContainText(/Invalid.*Inside it, in “letter.txt.p7m”/);
  await rowsOf(app).click();
  const heading = app.page.getByRole('heading', { name: 'Inside it: letter.txt.p7m' });
  await expect(heading).toBeVisible();
  await app.expectAccessible();
  await app.button('Open in Documents').click();
  await expect(app.page.getByText('The signature value does not match').locator('visible=true')).toHaveCount(
    1,
  );
  await app.screenshot('inner-signature');
});
