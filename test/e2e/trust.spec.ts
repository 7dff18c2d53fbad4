// Every test here works offline, so that switching a set on fetches nothing.
import { join } from 'node:path';
import { expect, test } from './app.ts';

const corpus = process.env.PECHAT_CORPUS ?? '';

test('the first run asks once whom to trust, and shows the newest head roots for comparing', async ({
  app,
}) => {
  await app.pechat(['settings', 'offline=true']);
  const page = await app.start({ language: 'ru' });
  await page.getByLabel('Российские квалифицированные УЦ').check();
  await app.screenshot('trust-question');
  await app.button('Доверять выбранным').click();
  await page.getByLabel('У сертификата 2025 года такой отпечаток').check();
  await app.expectAccessible();
  await app.screenshot('head-roots');
  await app.button('Доверять отмеченным').click();
  await expect(page.getByText('Загрузите их из папки в настройках.')).toBeVisible();
  await expect(page.getByText('Каким удостоверяющим центрам вы доверяете?')).toBeHidden();
  expect(JSON.parse((await app.pechat(['trust', 'status', '--json'])).stdout).sets).toMatchObject([
    { set: 'russia', enabled: true, unconfirmed: [{ year: 2026 }] },
    { set: 'eu', enabled: false },
  ]);
});

test('a “cannot tell” offers the set that would settle it, and Settings takes it back', async ({ app }) => {
  test.skip(!corpus, 'It needs real signatures.');
  await app.pechat(['settings', 'offline=true']);
  const page = await app.start();
  await app.goTo('Verify');
  await app.button('Check a folder…').waitFor();
  await app.drop(join(corpus, 'trust-russia/fns-accounts-2025.pdf'));
  await page.getByRole('row').filter({ hasText: 'fns-accounts' }).click();
  await app.button('Trust the Russian authorities').click();
  await app.button('Later').click();
  await app.button('Load lists from a folder…').waitFor();
  await app.screenshot('trust-offer');
  await app.choose(join(corpus, 'trust-russia/lists'), app.button('Load lists from a folder…'));
  await expect(page.getByText('The issuer’s accreditation was not checked.').first()).toBeVisible({
    timeout: 30_000,
  });
  await app.screenshot('trust-listed');

  await app.goTo('Settings');
  await page.getByText(/Certificates: 1,3\d\d\./).scrollIntoViewIfNeeded();
  await app.expectAccessible();
  await app.screenshot('trust-settings');
  await page.getByRole('checkbox', { name: 'Russian qualified authorities' }).uncheck();
  await expect.poll(async () => (await app.pechat(['settings'])).stdout).toContain('trustRussia=false');
});
