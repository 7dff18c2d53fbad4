import { readFileSync } from 'node:fs';
import { Authority } from '../support/pki.ts';
import {
  asicMembers,
  docxMembers,
  EXCLUSIVE,
  packageOf,
  reference,
  transform,
  xades,
  xmlsecSign,
} from '../support/xml.ts';
import { expect, test, type App } from './app.ts';
import { samplePdf } from './office.ts';

const WORDS = {
  en: {
    signed: 'Signed',
    unsigned: 'Not signed',
    back: 'Back to the list',
    uncovered: 'No signature covers it.',
  },
  ru: {
    signed: 'Подписано',
    unsigned: 'Не подписано',
    back: 'Назад к списку',
    uncovered: 'Его не охватывает ни одна подпись.',
  },
};

async function trustedSigner(app: App) {
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  await app.pechat(['trust', 'add', '--yes', root.cert, await root.crl()]);
  return root.issue('Test Signer');
}

async function review(app: App, name: string) {
  await app.expectAccessible();
  await app.screenshot(name);
}

for (const language of ['en', 'ru'] as const) {
  const words = WORDS[language];

  test(`${language}: a container lists its documents, and each can be opened and saved`, async ({ app }) => {
    const contract = readFileSync(samplePdf(app, 'original.pdf', language));
    const members = await asicMembers(
      { 'contract.pdf': contract, 'annex/terms.txt': 'Pay 100' },
      await trustedSigner(app),
    );
    const path = app.scratch.write('deal.asice', packageOf({ ...members, 'added.txt': 'Pay 900' }));
    const page = await app.start({ language, files: [path] });
    const entry = (name: string) => page.getByRole('button', { name: new RegExp(`^${name}`) });
    await expect(entry('contract.pdf')).toContainText(words.signed);
    await expect(entry('added.txt')).toContainText(words.unsigned);
    await review(app, 'container');

    await entry('contract.pdf').click();
    await expect(page.locator('canvas').first()).toBeVisible();
    await app.button(words.back).click();
    await entry('added.txt').click();
    await expect(page.getByText('Pay 900')).toBeVisible();
    await expect(page.getByText(words.uncovered)).toBeVisible();
    await app.button(words.back).click();
    const saved = await app.save('terms.txt', page.getByRole('button', { name: /.annex\/terms\.txt/ }));
    expect(readFileSync(saved, 'utf8')).toBe('Pay 100');
  });

  test(`${language}: XML shows its signed part as signed, and the rest as unsigned`, async ({ app }) => {
    const signer = await trustedSigner(app);
    const signature = xades(signer, [reference('#order', transform(EXCLUSIVE))]);
    const xml = `<Message><Order Id="order"><Item>Bricks</Item><Sum>100</Sum></Order><Note>Pay 900</Note>${signature}</Message>`;
    const page = await app.start({
      language,
      files: [app.scratch.write('order.xml', await xmlsecSign(xml, signer))],
    });
    const passage = (text: string) => page.locator('ol > li', { hasText: text });
    await expect(passage('<Sum>100</Sum>').getByText(words.signed, { exact: true })).toBeVisible();
    await expect(passage('Pay 900').getByText(words.unsigned, { exact: true })).toBeVisible();
    await page.locator('summary').first().click();
    await review(app, 'xml');
  });
}

test('all of a container’s documents are saved at once', async ({ app }) => {
  const members = await asicMembers({ 'one.txt': 'Pay 100', 'two.txt': 'Bricks' }, await trustedSigner(app));
  const page = await app.start({ files: [app.scratch.write('deal.asice', packageOf(members))] });
  const saved = await app.save('documents.zip', app.button('Save all documents…'));
  await expect(page.getByText('Saved 2 documents')).toBeVisible();
  expect(readFileSync(saved, 'latin1')).toMatch(/one\.txt.*two\.txt/s);
});

test('a signed Word file has its verdict, and nothing is offered that Pechat cannot do to it', async ({
  app,
}) => {
  const page = await app.start({
    files: [app.scratch.write('act.docx', packageOf(await docxMembers(await trustedSigner(app))))],
  });
  await expect(page.getByRole('tabpanel', { name: /Signatures/ })).toContainText('Valid');
  await expect(page.getByRole('button', { name: /Co-sign|Countersign|Keep it valid/ })).toHaveCount(0);
});
