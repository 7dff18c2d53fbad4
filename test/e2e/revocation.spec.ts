import { Authority, opensslSign } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { Services, trickle } from '../support/services.ts';
import { expect, test } from './app.ts';

test('a key revoked as stolen is marked at once, and issuing for it again warns', async ({ app }) => {
  for (const line of [
    'ca init --subject CN=Office --algorithm p256 --trust --out root.crt',
    'key generate --algorithm p256 --label clerk',
    'cert request --key clerk --subject CN=Clerk --out clerk.csr',
    'ca issue clerk.csr --out clerk.crt',
    'cert import clerk.crt',
  ])
    await app.pechat(line.split(' '), { PECHAT_PIN: 'secret' });
  const page = await app.start({ files: [app.scratch.write('letter.txt', 'text')] });
  const dialog = page.getByRole('dialog');
  const entry = (name: RegExp) =>
    page.getByRole('tabpanel').getByRole('listitem').filter({ hasText: name }).first();

  await app.goTo('Certificates');
  await page.getByRole('tab', { name: 'Office authority' }).click();
  await entry(/Clerk/).click();
  await app.button('Revoke…').click();
  await dialog.getByRole('combobox').selectOption('keyCompromise');
  await dialog.getByRole('button', { name: 'Revoke', exact: true }).click();

  await entry(/Root certificate/).click();
  await app.choose(app.scratch.path('clerk.csr'), app.button('Issue from a request…'));
  await expect(dialog).toContainText('This key may be in other hands');
  await app.screenshot('revoked-issue');
  await page.keyboard.press('Escape');

  await page.getByRole('tab', { name: 'Mine' }).click();
  await expect(entry(/Clerk/)).toContainText('Revoked');
  await expect(page.getByText(/^Revoked on .* lost or stolen/)).toBeVisible();
  await app.screenshot('revoked-key');

  await app.goTo('Documents');
  await expect(page.getByRole('radio', { name: /Clerk.*Revoked/ })).toBeVisible();
  await app.button('Sign').click();
  await expect(dialog).toContainText('The certificate has been revoked.');
  await app.screenshot('revoked-signing');
});

test('a slow revocation list shows its progress, and then counts', async ({ app }) => {
  const services = await Services.start();
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  const url = services.add(async (_, __, response) => {
    const list = await openssl(['crl', '-in', await root.crl(), '-outform', 'DER']);
    return trickle(list.bytes, 6000, response);
  }, '/slow.crl');
  root.pointers.push(`crlDistributionPoints = URI:${url}`);
  const signer = await root.issue('Test Signer');
  await root.revoke(signer);
  await app.pechat(['trust', 'add', root.cert, '--yes']);

  const page = await app.start({
    files: [await opensslSign(app.scratch.write('letter.txt', 'text'), signer)],
  });
  const progress = page.getByRole('progressbar', { name: `kB from ${url}` });
  await expect(progress).toBeVisible();
  await app.screenshot('slow-list');
  await expect(page.getByText(/certificate of Test Signer was revoked/).first()).toBeVisible();
  await expect(progress).toHaveCount(0);
  services.stop();
});
