import { mkdirSync } from 'node:fs';
import { Authority, opensslSign } from '../support/pki.ts';
import { OGRN, PEOPLE, powerXml, subjectOf } from '../support/powers.ts';
import { expect, test } from './app.ts';

test('an employee’s signature shows its power of attorney as a card', async ({ app }) => {
  const root = await Authority.root(app.scratch.path('ca'), 'Root');
  const head = await root.issue('Head', { subject: `${subjectOf(PEOPLE.head)}/OGRN=${OGRN}` });
  const clerk = await root.issue('Clerk', { subject: subjectOf(PEOPLE.clerk) });
  mkdirSync(app.scratch.path('parcel'));
  await opensslSign(app.scratch.write('parcel/power.xml', powerXml()), head);
  await opensslSign(app.scratch.write('parcel/act.txt', 'text'), clerk);
  await app.pechat(['trust', 'add', '--yes', root.cert]);

  const page = await app.start({ language: 'ru' });
  await app.goTo('Проверка');
  await app.button(/Проверить папку/).waitFor();
  await app.drop(app.scratch.path('parcel'));
  await page.getByRole('row').filter({ hasText: 'act.txt' }).click();
  await expect(page.getByRole('group', { name: 'Доверенность' })).toContainText(
    /Подтверждена.*ООО Тест.*Подписывать акты.*a1.*Отзыв не проверялся/s,
  );
  await app.expectAccessible();
  await app.screenshot('power');
});

test('a signer keeps a power with their key, and encloses it with a tick', async ({ app }) => {
  const root = await Authority.root(app.scratch.path('ca'), 'Root');
  const head = await root.issue('Head', { subject: `${subjectOf(PEOPLE.head)}/OGRN=${OGRN}` });
  const clerk = await root.issue('Clerk', { subject: subjectOf(PEOPLE.clerk) });
  const power = app.scratch.write('power.xml', powerXml());
  const signature = await opensslSign(power, head);
  await app.pechat(['key', 'import', clerk.key], { PECHAT_PIN: 'a long password' });
  await app.pechat(['cert', 'import', clerk.cert]);

  const page = await app.start();
  await app.goTo('Certificates');
  await app.choose([power, signature], app.button('Add a power of attorney…'));
  await expect(page.getByRole('group', { name: 'Power of attorney' })).toContainText('Ends soon');
  await app.screenshot('kept-power');

  await app.goTo('Documents');
  await app.drop(app.scratch.write('act.txt', 'text'));
  await page.getByLabel('Enclose the power of attorney from ООО Тест').check();
  await app.screenshot('power-tick');
  const downloads: string[] = [];
  page.on('download', (download) => downloads.push(download.suggestedFilename()));
  await app.button('Sign').click();
  await page
    .getByRole('dialog')
    .getByLabel(/password/i)
    .first()
    .fill('a long password');
  await page.keyboard.press('Enter');
  await expect.poll(() => downloads.toSorted()).toEqual(['act.txt.sig', 'power.xml', 'power.xml.sig']);
});
