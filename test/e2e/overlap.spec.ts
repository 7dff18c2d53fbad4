// The user, or another program, does something else while Pechat is still at work.
import { readFileSync, renameSync } from 'node:fs';
import { Authority, opensslSign } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { Services } from '../support/services.ts';
import { expect, test, type App } from './app.ts';
import { enterPin, PIN, signerOnToken } from './office.ts';

const cell = ({ page }: App, name: string) => page.getByRole('gridcell').filter({ hasText: name });

async function trustedRoot(app: App) {
  const root = await Authority.root(app.scratch.path('ca'), 'Test Root');
  await app.pechat(['trust', 'add', '--yes', root.cert]);
  return root;
}

test('a document that changes while its signature is checked is not shown as valid', async ({ app }) => {
  const services = await Services.start();
  const root = await trustedRoot(app);
  const order = app.scratch.write('order.txt', 'Pay 100');
  const changeThenAnswer = async () => {
    app.scratch.write('order.txt', 'Pay 900');
    return (await openssl(['crl', '-in', await root.crl(), '-outform', 'DER'])).bytes;
  };
  root.pointers.push(`crlDistributionPoints = URI:${services.add(changeThenAnswer)}`);
  const signature = await opensslSign(order, await root.issue('Test Signer'));

  const page = await app.start({ files: [signature] });
  await expect(page.getByRole('alert')).toContainText('changed on disk');
  await app.button('Open it again').click();
  await expect(page.getByText('Pay 900')).toBeVisible();
  await expect(cell(app, 'order.txt.sig')).toContainText('Invalid');
  services.stop();
});

test('a bad signature inside a good one still counts when another file is shown', async ({ app }) => {
  const signer = await (await trustedRoot(app)).issue('Test Signer');
  const inner = readFileSync(await opensslSign(app.scratch.write('a', 'Pay 100'), signer, ['-nodetach']));
  const altered = Buffer.from(inner.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1');
  const outer = app.scratch.path('nested.p7m');
  await opensslSign(app.scratch.write('b', altered), signer, ['-nodetach'], outer);

  const page = await app.start({ files: [outer, app.scratch.write('note.txt', 'A plain note')] });
  await expect(cell(app, 'nested.p7m')).toContainText('Invalid');
  await cell(app, 'note.txt').click();
  await expect(page.getByText('A plain note')).toBeVisible();
  await expect(cell(app, 'nested.p7m')).toContainText('Invalid');
});

test('files that are not on show are checked again when their root is no longer trusted', async ({ app }) => {
  const signer = await (await trustedRoot(app)).issue('Test Signer');
  const signed = (name: string) =>
    opensslSign(app.scratch.write('a', name), signer, ['-nodetach'], app.scratch.path(name));
  const files = [await signed('seen.p7m'), await signed('shown.p7m'), await signed('waiting.p7m')];
  const page = await app.start({ files });
  await expect(cell(app, 'seen.p7m')).toContainText('Valid');
  await cell(app, 'shown.p7m').click();
  await expect(page.getByRole('gridcell').filter({ hasText: 'Valid' })).toHaveCount(3);

  await app.goTo('Certificates');
  await page.getByRole('tab', { name: 'Authorities' }).click();
  await app.button('Stop trusting…').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
  await expect(app.button('Stop trusting…')).toBeHidden();
  await app.goTo('Documents');
  await expect(page.getByRole('gridcell').filter({ hasText: 'Cannot tell' })).toHaveCount(3);
});

test('a decrypted file is locked again when its signatures cannot be checked afresh', async ({ app }) => {
  const signer = await (await trustedRoot(app)).issue('Test Signer', { kind: 'rsa' });
  await app.pechat(['key', 'import', signer.key, '--cert', signer.cert], { PECHAT_PIN: PIN });
  const signed = await opensslSign(app.scratch.write('a', 'Pay 100'), signer, ['-nodetach']);
  const encrypted = app.scratch.path('order.enc');
  await openssl([
    'cms',
    '-encrypt',
    '-binary',
    '-aes256',
    '-in',
    signed,
    '-outform',
    'DER',
    '-out',
    encrypted,
    signer.cert,
  ]);

  const page = await app.start({ files: [encrypted] });
  await app.button('Decrypt…').first().click();
  await enterPin(app, PIN);
  await expect(cell(app, 'order.enc')).toContainText('Valid');
  await app.goTo('Certificates');
  await app.goTo('Documents');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('heading', { name: 'This file is encrypted' })).toBeVisible();
  await expect(cell(app, 'order.enc')).toContainText('Encrypted');
});

test('what is uploaded slowly never goes to a file or a record that was opened meanwhile', async ({
  app,
}) => {
  const signer = await (await trustedRoot(app)).issue('Test Signer');
  for (const name of ['first', 'second']) {
    const document = app.scratch.write(`${name} paper.txt`, name);
    renameSync(await opensslSign(document, signer), app.scratch.path(`${name}.sig`));
    await app.pechat(['archive', 'add', document]);
  }
  const page = await app.start();
  await app.goTo('Archive');
  await cell(app, 'first paper').click();
  let upload = await app.holdBack('upload');
  await app.choose(app.scratch.write('scan.txt', 'A scan'), app.button('Add a file…'));
  await upload.reached;
  await cell(app, 'second paper').click();
  await page.getByRole('heading', { name: 'second paper' }).waitFor();
  upload.release();
  await expect(page.getByRole('dialog')).toContainText('first paper');
  await app.button('Add to the record').click();
  await expect(page.getByRole('region', { name: 'Files' })).toContainText('scan.txt');
  await expect(page.getByRole('region', { name: 'Files' })).toContainText('first paper.txt');

  await app.goTo('Verify');
  await app.drop(app.scratch.path('first.sig'), app.scratch.path('second.sig'));
  await page.getByText('2 files checked').waitFor();
  await cell(app, 'first.sig').click();
  upload = await app.holdBack('upload');
  await app.choose(app.scratch.path('first paper.txt'), app.button('Choose the original file…'));
  await upload.reached;
  await app.button('Next file').click();
  await page.getByRole('heading', { name: 'second.sig' }).waitFor();
  await Promise.all([page.waitForResponse('**/upload?*'), upload.release()]);
  // Checking again uses whatever each file was given.
  await app.button('All files').click();
  await app.button('Check again').click();
  await page.getByText('2 files checked').waitFor();
  await expect(page.getByRole('row').filter({ hasText: 'second.sig' })).toContainText('Cannot tell');
});

test('no PIN is asked for a document that was left, and a signing that fails unseen is told of', async ({
  app,
}) => {
  const services = await Services.start();
  const refusal = Promise.withResolvers();
  const tsa = services.add(async (_body, _request, response) => {
    await refusal.promise;
    response.writeHead(503).end();
    return undefined;
  });
  await signerOnToken(app);
  await app.pechat(['settings', 'proxy=none', `tsa=${tsa}`]);
  const page = await app.start({
    files: ['order.txt', 'note.txt'].map((name) => app.scratch.write(name, name)),
  });
  const messages = page.getByRole('region', { name: 'Messages' });

  await page.getByRole('radio').waitFor();
  const check = await app.holdBack('send', 'sign.check');
  await app.button('Sign').click();
  await check.reached;
  await cell(app, 'note.txt').click();
  check.release();
  await expect(messages).toContainText('“order.txt” was not signed');
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await page.getByText('More options and profiles').click();
  await page.getByLabel('Level').selectOption('T');
  await app.button('Sign').click();
  await enterPin(app, PIN);
  await expect.poll(() => services.requests).toHaveLength(1);
  await cell(app, 'order.txt').click();
  refusal.resolve();
  await expect(messages.getByRole('alert')).toContainText('503');
  services.stop();
});
