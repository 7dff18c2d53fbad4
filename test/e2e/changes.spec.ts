// "What changed": a signed page beside the page as it is now.
import { readFileSync } from 'node:fs';
import { appearance, buildPdf, objectText, revise, say, withPages } from '../support/pdf.ts';
import { Authority } from '../support/pki.ts';
import { expect, test, type App } from './app.ts';

/** After signing, page 2 got three zeros beside its sum, and page 1 a remark near its foot. */
async function forge(app: App) {
  const root = await Authority.root(app.scratch.path('root'), 'Test Root');
  const { key, cert } = await root.issue('Test Signer');
  const original = app.scratch.write(
    'loan.pdf',
    buildPdf(withPages(2, () => say('The Borrower owes USD 2,000'))),
  );
  expect((await app.pechat(['sign', original, '--key', key, '--cert', cert])).status).toBe(0);
  expect((await app.pechat(['trust', 'add', root.cert])).status).toBe(0);
  const pdf = readFileSync(app.scratch.path('loan.signed.pdf'));
  const withComment = (page: number, comment: number) => {
    const text = objectText(pdf, page);
    return text.includes('/Annots [')
      ? text.replace('/Annots [', `/Annots [${comment} 0 R `)
      : text.replace('/Parent', `/Annots [${comment} 0 R] /Parent`);
  };
  const changed = revise(pdf, {
    10: withComment(10, 92),
    12: withComment(12, 90),
    90: '<< /Subtype /Stamp /Rect [239 694 279 714] /AP << /N 91 0 R >> >>',
    91: appearance('BT /F1 12 Tf 0 6 Td (,000) Tj ET', 40),
    92: '<< /Subtype /Stamp /Rect [72 60 272 80] /AP << /N 93 0 R >> >>',
    93: appearance('BT /F1 12 Tf 0 6 Td (Seen by accounts) Tj ET'),
  });
  return app.scratch.write('forged.pdf', changed);
}

test('in Verify, each finding leads to its page and its place', { tag: '@both' }, async ({ app }) => {
  const path = await forge(app);
  const page = await app.start();
  await app.goTo('Verify');
  await app.choose(path, app.button('Check files…'));
  await page.getByRole('gridcell', { name: 'forged.pdf' }).click();
  await app.button('What changed').click();
  await expect(page.getByRole('img', { name: 'Page 2 as it was signed' })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Page 2 now' })).toHaveJSProperty('naturalHeight', 1400);
  await expect(page.getByText('Differences are outlined in red.')).toBeVisible();
  await app.expectAccessible();
  await app.screenshot('what-changed');

  await app.button(/Seen by accounts/).click();
  await expect(page.getByRole('img', { name: 'Page 1 now' })).toBeVisible();
  await expect(page.locator('.place').last()).toBeInViewport();
});

test('Documents shows it too, in Russian', { tag: '@both' }, async ({ app }) => {
  const page = await app.start({ language: 'ru', files: [await forge(app)] });
  await app.button('Что изменилось').click();
  await expect(page.getByRole('img', { name: 'Страница 2 сейчас' })).toHaveJSProperty('naturalHeight', 1400);
  await app.screenshot('what-changed-ru');
});
