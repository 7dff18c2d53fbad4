import { join } from 'node:path';
import * as en from '../../renderer/text/en/archive.ts';
import * as ru from '../../renderer/text/ru/archive.ts';
import { expect, test } from '../e2e/app.ts';
import { samplePdf } from '../e2e/office.ts';
import { Authority, daysFromNow } from '../support/pki.ts';
import { ROOT } from '../support/programs.ts';

const OFFICES = {
  en: {
    text: en.text,
    screen: 'Archive',
    subject: '/CN=Head of Purchasing/O=Example Records Office',
    register: `File;Type;Title;Number;Date;Retention
      0.txt;contract;Lease of the warehouse;15/19;01.03.2019;5
      1.txt;order;On the keeping of records;7;12.01.2026;permanent
      2.txt;invoice;Paper and toner;2026-118;04.02.2026;5`,
  },
  ru: {
    text: ru.text,
    screen: 'Архив',
    subject: '/CN=Начальник отдела закупок/O=Учебный архив',
    register: `Файл;Вид;Заголовок;Номер;Дата;Срок хранения
      0.txt;договор;Договор аренды склада;15/19;01.03.2019;5
      1.txt;приказ;Об организации хранения документов;7;12.01.2026;постоянно
      2.txt;счёт;Бумага и картриджи;2026-118;04.02.2026;5`,
  },
};

for (const [language, { text, screen, subject, register }] of Object.entries(OFFICES)) {
  test(`the archive in ${language}`, async ({ app }) => {
    const root = await Authority.root(app.scratch.path('ca'), 'Example Office CA');
    const { key, cert } = await root.issue('signer', { subject, to: daysFromNow(90) });
    for (const number of '012') app.scratch.write(`${number}.txt`, number);
    const pdf = samplePdf(app, 'act.pdf', language);
    await app.pechat(['archive', 'import', app.scratch.write('register.csv', register)]);
    await app.pechat(['sign', pdf, '--key', key, '--cert', cert, '--trust', root.cert, '--archive']);

    const page = await app.start({ language });
    await app.goTo(screen);
    await page.getByRole('gridcell').first().click();
    await page.getByText(text['archive-property-legitimacy']).waitFor();
    await page.mouse.move(0, 400);
    await page.screenshot({ path: join(ROOT, 'docs/images', `archive.${language}.png`) });

    // The rest are only for looking at, with SCREENSHOTS=1.
    if (!process.env.SCREENSHOTS) return;
    await page.getByText(text['archive-relations']).scrollIntoViewIfNeeded();
    await app.screenshot('archive-record');
    await app.button(text['archive-edit']).click();
    await app.screenshot('archive-edit');
    await page.keyboard.press('Escape');
    for (const part of ['expiring', 'journal']) {
      await page.getByRole('tab', { name: text[`archive-tab-${part}`] }).click();
      await page.getByRole('gridcell').first().waitFor();
      await page.getByRole('gridcell').nth(1).click();
      await app.screenshot(`archive-${part}`);
    }
    async function shootDialog(code: string, prepare = async () => {}) {
      await app.button(text[`archive-${code}`]).click();
      await prepare();
      await expect(page.getByRole('dialog').last()).not.toContainText(/Working|Выполняется/);
      await app.screenshot(`archive-${code}`);
      await page.keyboard.press('Escape');
    }
    await shootDialog('seal');
    await shootDialog('check');
    await shootDialog('import');
    await shootDialog('types', () =>
      shootDialog('type-new', () => app.button(text['archive-type-add-attribute']).click()),
    );
    await page.getByRole('tab', { name: text['archive-tab-due'] }).click();
    await page.getByRole('gridcell').first().waitFor();
    await app.screenshot('archive-due');
    await page.getByRole('gridcell').first().dblclick();
    await app.button(text['archive-dispose']).waitFor();
    for (const code of ['dispose', 'hold', 'relate', 'export-record']) await shootDialog(code);
    await app.button(text['archive-import']).click();
    await app.choose(app.scratch.path('register.csv'), app.button(text['archive-import-register']));
    await page.getByRole('dialog').getByRole('status').waitFor();
    await app.screenshot('archive-register');
  });
}
