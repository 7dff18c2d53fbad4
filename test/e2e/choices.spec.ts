// Profiles, the stamp's picture, passwords and batches, as an untidy office worker meets them.
import { copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { openPromise } from 'yauzl';
import { buildPdf, LETTER, page as pageWith, pdfsig } from '../support/pdf.ts';
import { opensslSign } from '../support/pki.ts';
import { openssl, ROOT, succeed } from '../support/programs.ts';
import { zipOf } from '../support/zip.ts';
import { expect, test, type App } from './app.ts';
import { enterPin, makePdf, PIN, samplePdf, signedFile, signerOnToken } from './office.ts';

const KEY = ['--key', 'pkcs11:object=signer'];
const profile = (app: App) => app.page.getByLabel('Profile', { exact: true });

const pressing = (app: App, button: string) => async () => {
  await app.button(button).click();
  await enterPin(app, PIN);
};

async function signaturesOf(app: App, path: string) {
  return JSON.parse((await app.pechat(['verify', path, '--json', '--offline'])).stdout).files[0].signatures;
}

async function membersOf(path: string) {
  const zip = await openPromise(path);
  const members = new Map<string, Buffer>();
  for await (const entry of zip.eachEntry())
    members.set(entry.fileName, await buffer(await zip.openReadStreamPromise(entry)));
  return members;
}

async function encrypted(app: App, name: string, password: string, ...more: string[]) {
  const path = app.scratch.path(name);
  await succeed('qpdf', [
    '--encrypt',
    password,
    'owner',
    '256',
    ...more,
    '--',
    app.scratch.write('plain.pdf', makePdf()),
    path,
  ]);
  return path;
}

test('a profile leaves nothing behind, suits any file, and never signs with another key unasked', async ({
  app,
}) => {
  await signerOnToken(app);
  await app.pechat(['profile', 'save', 'Final', ...KEY, '--format', 'pades', '--certify', '1']);
  await app.pechat(['profile', 'save', 'Away', '--key', 'pkcs11:token=Elsewhere;object=signer']);
  const page = await app.start({ files: [samplePdf(app)] });

  await profile(app).selectOption('Away');
  await expect(page.getByText('This profile’s key is not here.')).toBeVisible();
  await expect(app.button('Sign')).toBeDisabled();
  await app.screenshot('profile-key-absent');
  await app.expectAccessible();
  await app.button('Choose another key').click();
  await expect(app.button('Sign')).toBeEnabled();

  await profile(app).selectOption('Final');
  await expect(page.getByText('Certifies: No change is allowed')).toBeVisible();
  await profile(app).selectOption({ label: 'None' });
  await app.button('Sign').click();
  const signed = await signedFile(app, 'contract.signed.pdf', () => enterPin(app, PIN));
  expect((await signaturesOf(app, signed))[0]).not.toHaveProperty('certifies');

  await app.drop(
    app.scratch.write('letter.docx', zipOf([{ name: '[Content_Types].xml', content: '<Types/>' }])),
  );
  await page.getByRole('heading', { name: 'letter.docx' }).waitFor();
  await profile(app).selectOption('Final');
  await app.button('Sign').click();
  await signedFile(app, 'letter.docx.sig', () => enterPin(app, PIN));
});

test('a picture chosen in Settings survives a signing, its own file and a restart', async ({ app }) => {
  await signerOnToken(app);
  const logo = app.scratch.path('logo.png');
  copyFileSync(join(ROOT, 'resources/icons/icon.png'), logo);
  const page = await app.start({ files: [samplePdf(app)] });
  await page.getByRole('button', { name: 'Signature stamp' }).waitFor();
  await app.goTo('Settings');
  await app.choose(app.scratch.write('note.png', 'no picture'), app.button('Logo or handwriting…'));
  await expect(page.getByRole('alert')).toContainText('cannot be read');
  await app.choose(logo, app.button('Logo or handwriting…'));
  await expect(page.getByText('logo.png').filter({ visible: true })).toBeVisible();
  await app.goTo('Documents');
  await app.button('Sign').click();
  const first = await signedFile(app, 'contract.signed.pdf', () => enterPin(app, PIN));

  rmSync(logo);
  await app.start({ files: [samplePdf(app, 'second.pdf')] });
  await app.button('Sign').click();
  const second = await signedFile(app, 'second.signed.pdf', () => enterPin(app, PIN));
  for (const path of [first, second])
    expect((await succeed('pdfimages', ['-list', path])).stdout).toMatch(/ image +512 /);
});

test('a wrong owner’s password hides nothing, and the right one serves the signed result', async ({
  app,
}) => {
  await signerOnToken(app);
  const page = await app.start({ files: [await encrypted(app, 'locked.pdf', 'user', '--modify=none')] });
  await page.getByLabel('Document password').fill('user');
  await page.keyboard.press('Enter');
  await page.getByLabel('Owner’s password').fill('guess');
  await page.keyboard.press('Enter');
  await expect(page.getByText('That is not the owner’s password.')).toBeVisible();
  await expect(page.getByText('Sheet 1 of the test')).toBeAttached();
  await page.getByLabel('Owner’s password').fill('owner');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Signature stamp' }).waitFor();
  await app.button('Sign').click();
  await signedFile(app, 'locked.signed.pdf', () => enterPin(app, PIN));
  await expect(page.getByRole('tab', { name: 'Signatures 1' })).toBeVisible();
  await expect(page.getByText('Sheet 1 of the test')).toBeAttached();
});

test('a batch takes the passwords given, fits the stamp to each file, and comes as one ZIP file', async ({
  app,
}) => {
  await signerOnToken(app);
  await app.pechat(['profile', 'save', 'Corner', ...KEY, '--stamp', '2:340,40,240,76']);
  const small = buildPdf({ ...LETTER, 3: pageWith().replace('595 842', '400 800') });
  const files = [
    await encrypted(app, 'a.pdf', 'first'),
    await encrypted(app, 'b.pdf', 'first'),
    await encrypted(app, 'c.pdf', 'second'),
    ...Array.from({ length: 22 }, (_, index) => app.scratch.write(`small ${index}.pdf`, small)),
  ];
  const page = await app.start({ files });
  await page.getByLabel('Document password').fill('first');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Sheet 1 of the test')).toBeAttached();
  await app.button('Sign several…').click();
  const batch = page.getByRole('dialog', { name: 'Sign several files' });
  await batch.getByLabel('Profile', { exact: true }).selectOption('Corner');
  await app.button('Sign 25 files').click();
  await page.getByLabel('PIN for').fill(PIN);
  await page.keyboard.press('Enter');
  await expect(batch.getByText('24 files signed')).toBeVisible();
  await batch.getByLabel('Password for the protected PDFs').fill('second');
  await app.screenshot('batch-password');
  await app.button('Sign 1 file').click();
  await page.getByLabel('PIN for').fill(PIN);
  await page.keyboard.press('Enter');
  await expect(batch.getByText('25 files signed')).toBeVisible();

  const zip = await app.save('signed.zip', app.button('Done'));
  const members = await membersOf(zip);
  expect(members.size).toBe(25);
  expect(
    await pdfsig(app.scratch.write('c.zipped.pdf', members.get('c.signed.pdf')), ['-upw', 'second']),
  ).toMatchObject({
    intact: 1,
  });
  await expect(page.getByRole('heading', { name: 'a.signed.pdf' })).toBeVisible();
  await expect(page.getByRole('tab', { name: 'Signatures 1' })).toBeVisible();
});

test('a certificate file opens as its card, and one that was encrypted for is offered next time', async ({
  app,
}) => {
  const { root } = await signerOnToken(app);
  const { cert } = await root.issue('Test Colleague', { kind: 'rsa' });
  const der = app.scratch.path('colleague.cer');
  await openssl(['x509', '-in', cert, '-outform', 'DER', '-out', der]);
  const page = await app.start({ files: [der] });
  const card = page.getByRole('region', { name: 'Certificate' });
  await expect(card.getByRole('heading', { name: 'Test Colleague' })).toBeVisible();
  await app.screenshot('certificate-file');
  await app.expectAccessible();
  await app.drop(root.cert);
  await expect(card.getByRole('heading', { name: 'Test Root' })).toBeVisible();

  await app.drop(app.scratch.write('letter.txt', 'Dear colleague'));
  await expect(page.getByText('Dear colleague')).toBeVisible();
  await app.button('Encrypt…').click();
  await app.choose(der, app.button('Add from a file…'));
  await app.save('letter.txt.enc', app.button(/^Encrypt( anyway)?$/));
  await expect.poll(async () => (await app.pechat(['cert', 'list'])).stdout).toContain('Test Colleague');
  await app.button('Encrypt…').click();
  await expect(page.getByRole('checkbox', { name: 'Test Colleague' })).toBeVisible();
});

test('messages cover neither the window nor a dialog', async ({ app }) => {
  await signerOnToken(app);
  const page = await app.start({ files: [samplePdf(app), samplePdf(app, 'act.pdf')] });
  await app.goTo('Certificates');
  await app.drop(...['a', 'b', 'c'].map((name) => app.scratch.write(`${name}.txt`, 'no certificate')));
  const messages = page.getByRole('region', { name: 'Messages' });
  await expect(messages.getByRole('button', { name: 'Close' })).toHaveCount(3);
  await app.goTo('Documents');
  const endsAboveMessages = async (locator) => {
    const { y, height } = await locator.boundingBox();
    expect(y + height).toBeLessThanOrEqual((await messages.boundingBox())!.y + 0.5);
  };
  await endsAboveMessages(page.getByRole('main'));
  await expect(app.button('Sign')).toBeInViewport({ ratio: 1 });
  await app.screenshot('toasts');
  await app.button('Sign several…').click();
  await page.getByRole('dialog').getByText('More options and profiles').click();
  await endsAboveMessages(page.getByRole('dialog'));
  await app.screenshot('toasts-dialog');
});

test(
  'a result goes beside its original, and a taken name or “save as” asks where',
  { tag: '@desktop' },
  async ({ app }) => {
    await signerOnToken(app);
    const original = samplePdf(app);
    const before = readFileSync(original);
    const page = await app.start({ files: [original] });
    await app.button('Sign').click();
    const beside = await signedFile(app, 'contract.signed.pdf', () => enterPin(app, PIN));
    const first = readFileSync(beside);
    const showOriginal = async () => {
      await page.getByRole('row', { name: /contract\.pdf/ }).click();
      await page.getByRole('button', { name: 'Signature stamp' }).waitFor();
    };

    await showOriginal();
    await app.host.electron!.evaluate(({ dialog }) => {
      globalThis.proposed = new Promise((resolve) => {
        dialog.showSaveDialog = async (_, { defaultPath }) => (
          resolve(defaultPath),
          { canceled: true, filePath: '' }
        );
      });
    });
    await app.button('Sign').click();
    expect(await app.host.electron!.evaluate(() => globalThis.proposed)).toMatch(/contract\.signed\.pdf$/);
    await expect(page.getByRole('heading', { name: 'contract.pdf', exact: true })).toBeVisible();

    const again = await app.save('again.pdf', pressing(app, 'Sign'));
    await page.getByRole('heading', { name: 'again.pdf' }).waitFor();
    await showOriginal();
    const elsewhere = await app.save('elsewhere.pdf', pressing(app, 'Sign and save as…'));
    await page.getByRole('heading', { name: 'elsewhere.pdf' }).waitFor();
    for (const path of [beside, again, elsewhere])
      expect(await pdfsig(path)).toMatchObject({ intact: 1, whole: true });

    await showOriginal();
    await app.save('contract.pdf', app.button('Sign and save as…'));
    await expect(page.getByRole('alert')).toContainText('cannot also be its output');
    expect([readFileSync(original).equals(before), readFileSync(beside).equals(first)]).toEqual([true, true]);
  },
);

test(
  'the .sig beside a file is found, and a new signature joins it or takes another name',
  { tag: '@desktop' },
  async ({ app }) => {
    const { root } = await signerOnToken(app);
    const letter = app.scratch.write('letter.txt', 'Dear colleague\n');
    await opensslSign(letter, await root.issue('Test Sender'));
    const theirs = readFileSync(`${letter}.sig`);
    const page = await app.start({ files: [letter] });
    await expect(page.getByText('Test Sender', { exact: true })).toBeVisible();

    await page.getByRole('tab', { name: 'New signature' }).click();
    await app.button('Sign').click();
    await expect(page.getByRole('dialog', { name: 'It is signed already' })).toContainText('letter.txt.sig');
    await app.screenshot('signed-already');
    await app.expectAccessible();
    const joined = await app.save('letter.txt.cosigned.sig', pressing(app, 'Co-sign'));
    await expect(page.getByRole('tab', { name: 'Signatures 2' })).toBeVisible();
    const signers = app.scratch.path('signers.pem');
    await openssl([
      'cms',
      '-verify',
      '-binary',
      '-inform',
      'DER',
      '-in',
      joined,
      '-content',
      letter,
      '-CAfile',
      root.cert,
      '-signer',
      signers,
    ]);
    expect(readFileSync(signers, 'utf8').match(/BEGIN/g)).toHaveLength(2);

    await page
      .getByRole('row', { name: /^letter\.txt (?!\.)/ })
      .first()
      .click();
    await page.getByRole('tab', { name: 'New signature' }).click();
    await app.host.electron!.evaluate(({ dialog }, folder) => {
      dialog.showSaveDialog = async (_, { defaultPath }) => ({
        filePath: `${folder}/${defaultPath.split('/').at(-1)}`,
      });
    }, app.scratch.folder);
    await app.button('Sign').click();
    await pressing(app, 'Sign separately')();
    await expect.poll(() => existsSync(`${letter}.2.sig`)).toBe(true);
    expect(readFileSync(`${letter}.sig`)).toEqual(theirs);
    expect(await signaturesOf(app, `${letter}.2.sig`)).toMatchObject([{ intact: true }]);
  },
);
