import { readFileSync } from 'node:fs';
import { GostToken } from '../support/gost-token.ts';
import { createOpensslCa } from '../support/openssl-ca.ts';
import { openssl, tryOpenssl } from '../support/programs.ts';
import { ADMIN_PIN, PIN, SoftHsm } from '../support/softhsm.ts';
import { expect, test, type App } from './app.ts';

const ORGANISATION =
  'Федеральное государственное бюджетное учреждение «Учебный центр проверки длинных наименований и документооборота № 1200»';

const dialog = (app: App) => app.page.getByRole('dialog').last();
const field = (app: App, label: string | RegExp) => dialog(app).getByLabel(label, { exact: true });
const press = (app: App, name: string) => dialog(app).getByRole('button', { name, exact: true }).click();
const openTab = (app: App, name: string) => app.page.getByRole('tab', { name }).click();
const entries = (app: App) => app.page.getByRole('tabpanel').getByRole('list').first().getByRole('listitem');
const closed = (app: App) => expect(app.page.getByRole('dialog')).toHaveCount(0);

async function fill(app: App, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await field(app, label).fill(value);
}

async function enterPin(app: App, pin = PIN) {
  await field(app, /^(PIN|Password) for “/).fill(pin);
  await press(app, 'Continue');
}

/** Takes the file that an action saves once the PIN has been given. */
function saveWithPin(app: App, name: string, action: string, pin = PIN) {
  return app.save(name, async () => {
    await app.button(action).click();
    await enterPin(app, pin);
  });
}

for (const [algorithm, Token] of [
  ['rsa2048', SoftHsm],
  ['p256', SoftHsm],
  ['gost256', GostToken],
] as const) {
  test(
    `${algorithm} on a token: generate, request, import, sign, change the PIN, delete`,
    { tag: algorithm === 'gost256' ? '@both' : [] },
    async ({ app }) => {
      const [token, ca] = await Promise.all([
        Token.create(app.scratch.folder),
        createOpensslCa(app.scratch.folder),
      ]);
      const page = await app.start({ env: token.env });
      await app.goTo('Certificates');
      await page.getByRole('tab', { name: 'Tokens 1' }).waitFor();

      await app.button('Get a certificate…').click();
      await field(app, 'Algorithm').selectOption(algorithm);
      await press(app, 'Continue');
      await fill(app, { Name: 'Test Signer' });
      const certificate = await ca.issue(await saveWithPin(app, 'signer.csr', 'Save the request…'));
      await app.choose(certificate, app.button('Choose the certificate…'));
      await expect(dialog(app)).toContainText('Test CA');
      await press(app, 'Import');
      await enterPin(app);
      await closed(app);
      await expect(entries(app)).toHaveText([new RegExp(`Test Signer\\s+Token “${token.label}” · until`)]);

      const letter = app.scratch.write('letter.txt', 'Dear colleague');
      await app.goTo('Documents');
      await app.choose(letter, app.button('Open…'));
      await page.getByLabel('File in the archive').uncheck();
      if (algorithm === 'gost256') {
        await page.getByText('More options and profiles').click();
        await page.getByLabel(/hash on the token/i).check();
      }
      await app.button('Sign').click();
      if (app.isDesktop) await enterPin(app);
      else await app.save('letter.txt.sig', () => enterPin(app));
      await expect(page.getByRole('tabpanel', { name: /Signatures/ })).toContainText('Test Signer');
      await openssl([
        'cms',
        '-verify',
        '-binary',
        '-inform',
        'DER',
        '-in',
        `${letter}.sig`,
        '-content',
        letter,
        '-CAfile',
        ca.certificate,
      ]);

      const encrypted = app.scratch.path('secret.txt.enc');
      const cipher = algorithm === 'gost256' ? '-gost89' : '-aes256';
      await openssl(
        ['cms', '-encrypt', '-binary', '-outform', 'DER', '-out', encrypted, cipher, certificate],
        { input: 'For your eyes' },
      );
      await app.choose(encrypted, app.button('Open…'));
      await app.button('Decrypt…').first().click();
      const secret = page.getByText('For your eyes');
      // A token that signed a moment ago may still be logged in.
      await expect(secret.or(dialog(app))).toBeVisible();
      if (!(await secret.isVisible())) await enterPin(app);
      await expect(secret).toBeVisible();

      if (algorithm === 'gost256') {
        await app.choose(app.scratch.write('reply.txt', 'Agreed'), app.button('Open…'));
        await page.getByRole('heading', { name: 'reply.txt' }).waitFor();
        await app.button('Encrypt…').click();
        await dialog(app).getByLabel('Test Signer').check();
        await dialog(app).getByLabel('Encrypt on the token').check();
        const reply = await app.save('reply.txt.enc', async () => {
          await app.button(/^Encrypt( anyway)?$/).click();
          await enterPin(app);
        });
        const parsed = await openssl(['asn1parse', '-inform', 'DER', '-in', reply]);
        expect(parsed.stdout).toContain('GOST 28147-89');
      }

      await app.goTo('Certificates');
      await openTab(app, 'Tokens');
      await app.button('Change PIN…').click();
      await fill(app, { 'Current PIN': PIN, 'New PIN': 'another', 'Once more': 'another' });
      await press(app, 'Change');
      await closed(app);
      expect((await token.tool(['--list-objects'], 'another')).stdout).toContain('Private Key Object');

      await openTab(app, 'Mine');
      await app.button('Delete key…').click();
      await expect(dialog(app)).toContainText('“Test Signer”');
      if (algorithm === 'p256') await app.expectAccessible();
      await press(app, 'Delete');
      await enterPin(app, 'another');
      await expect(page.getByText('You have no key yet')).toBeVisible();
      expect((await token.tool(['--list-objects'], 'another')).stdout).not.toContain('Object');
    },
  );
}

test('a token warns before the last try, is unblocked, logs in, leaves and comes back', async ({ app }) => {
  const token = await GostToken.create(app.scratch.folder);
  token.set({ 'pin-tries': 2 });
  const page = await app.start({ env: token.env });
  await app.button(/Use a token/).click();
  await app.button('Open Certificates').waitFor();
  await app.screenshot('token-empty');
  await press(app, 'Open Certificates');
  await openTab(app, 'Tokens');

  await app.button('Change PIN…').click();
  await fill(app, { 'Current PIN': 'mistyped', 'New PIN': 'another', 'Once more': 'different' });
  await press(app, 'Change');
  expect(token.read('pin-tries')).toBe('2');
  await fill(app, { 'Once more': 'another' });
  await press(app, 'Change');
  await expect(dialog(app)).toContainText('This is the last try');
  await app.expectAccessible();
  await fill(app, { 'Current PIN': 'mistyped' });
  await press(app, 'Change');
  await expect(app.button('Change')).toBeDisabled();
  await press(app, 'Cancel');

  await app.button('Unblock…').click();
  await fill(app, { 'Administrator’s PIN': ADMIN_PIN, 'New PIN': PIN, 'Once more': PIN });
  await press(app, 'Unblock');
  await app.button('Log in…').click();
  await enterPin(app);
  await expect(entries(app)).toContainText('Logged in');

  token.unplug();
  await expect(page.getByText('No token is plugged in')).toBeVisible();
  token.plugIn();
  await expect(app.button('Log in…')).toBeVisible();
});

test('an authority is trusted only after its fingerprint is shown, from a file or from a token', async ({
  app,
}) => {
  const [token, ca] = await Promise.all([
    GostToken.create(app.scratch.folder),
    createOpensslCa(app.scratch.folder),
  ]);
  const { stdout } = await openssl(['x509', '-in', ca.certificate, '-noout', '-fingerprint', '-sha256']);
  const fingerprint = stdout
    .replace(/.*=|[:\s]/g, '')
    .toLowerCase()
    .match(/.{4}/g)!
    .join(' ');
  const trusted = async () =>
    JSON.parse((await app.pechat(['trust', 'list', '--json'])).stdout).certificates.length;
  await app.start({ env: token.env });
  await app.goTo('Certificates');
  await openTab(app, 'Authorities');

  await app.choose(ca.certificate, app.button('Add files…'));
  await expect(dialog(app)).toContainText(fingerprint);
  await press(app, 'Trust');
  await app.button('Stop trusting…').click();
  await press(app, 'Remove');
  await expect(app.page.getByText('No authority is trusted yet')).toBeVisible();

  await openTab(app, 'Tokens');
  await app.choose(ca.certificate, app.button('Write a certificate…'));
  await press(app, 'Import');
  await enterPin(app);
  await expect(entries(app)).toContainText('Not trusted');
  expect(await trusted()).toBe(0);
  await app.button('Trust…').click();
  await expect(dialog(app)).toContainText(fingerprint);
  await press(app, 'Trust');
  await expect(entries(app)).toHaveCount(2);
  expect(await trusted()).toBe(1);
});

test('the office authority issues and revokes, and its holder’s key is imported, logs in and is exported', async ({
  app,
}) => {
  const cwd = app.scratch.folder;
  await openssl(
    [
      'req',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-subj',
      '/CN=Test Clerk',
      '-keyout',
      'clerk.key',
      '-out',
      'clerk.csr',
    ],
    { cwd },
  );
  const page = await app.start();
  await app.goTo('Certificates');
  await openTab(app, 'Office authority');
  await app.button('Create an authority…').click();
  await field(app, 'Algorithm').selectOption('gost256');
  await fill(app, { 'Name of the authority': 'Test Office', 'New password': PIN, 'Once more': PIN });
  await press(app, 'Create');
  await app.button('Export…').click();
  await field(app, 'Form').selectOption('pem');
  const root = await app.save('root.pem', app.button('Save…'));

  await app.choose(app.scratch.path('clerk.csr'), app.button('Issue from a request…'));
  await fill(app, { 'Valid for, days': '20' });
  const certificate = await saveWithPin(app, 'clerk.crt', 'Issue and save…');
  await closed(app);

  await app.choose([app.scratch.path('clerk.key'), certificate], app.button('Import…'));
  await field(app, /^Password for/).fill('own');
  await press(app, 'Import');
  await expect(dialog(app)).toContainText('It was issued for your key “clerk”');
  await press(app, 'Import');
  await expect(page.getByText(/^This certificate expires on/)).toBeVisible();
  await expect(page.getByRole('list', { name: 'Chain' })).toContainText(
    /Test Office.*Trusted root.*Test Clerk/s,
  );

  await app.button('Export the key…').click();
  await fill(app, { 'Password for the file': 'copy', 'Once more': 'copy' });
  const copy = await saveWithPin(app, 'clerk.p12', 'Save…', 'own');
  expect((await openssl(['pkcs12', '-in', copy, '-passin', 'pass:copy', '-nodes'])).stdout).toContain(
    readFileSync(app.scratch.path('clerk.key'), 'utf8'),
  );

  await app.button('Authentication…').click();
  await openTab(app, 'Check someone');
  await press(app, 'New challenge');
  const salt = await field(app, 'Challenge').inputValue();
  await openTab(app, 'Prove who I am');
  await fill(app, { Challenge: salt });
  await press(app, 'Sign the challenge');
  await enterPin(app, 'own');
  const response = await field(app, 'Response').inputValue();
  await openTab(app, 'Check someone');
  await fill(app, { Response: response });
  await press(app, 'Check the response');
  await expect(dialog(app)).toContainText('The response was made by Test Clerk');
  await press(app, 'Check the response');
  await expect(dialog(app)).toContainText('answered already');
  await page.keyboard.press('Escape');

  await openTab(app, 'Office authority');
  await app.button('Revoke…').click();
  await press(app, 'Revoke');
  const crl = await saveWithPin(app, 'office.crl', 'Save a revocation list…');
  expect(
    (await tryOpenssl(['verify', '-crl_check', '-CRLfile', crl, '-CAfile', root, certificate])).stderr,
  ).toContain('certificate revoked');
});

// Russian has the longer words. English is added for those who want its pictures.
for (const language of process.env.SCREENSHOTS ? (['en', 'ru'] as const) : (['ru'] as const)) {
  test(`every tab and dialog is accessible and unclipped, with a long name (${language})`, async ({
    app,
  }) => {
    const { text } = await import(`../../renderer/text/${language}/certificates.ts`);
    const token = await GostToken.create(app.scratch.folder, 'Рутокен ЭЦП');
    const pechat = (line: string, ...more: string[]) =>
      app.pechat([...line.split(' '), ...more], { ...token.env, PECHAT_PIN: PIN });
    const subject = `O=${ORGANISATION},OGRN=1047702026701,INN=500100732259,SNILS=11223344595,T=Бухгалтер,CN=Тестовый подписант`;
    await Promise.all([
      pechat(
        'ca init --algorithm gost256 --trust --out root.crt --subject',
        'CN=Тестовый удостоверяющий центр',
      ),
      pechat('key generate --algorithm gost256 --label signer --token pkcs11:'),
      pechat('key generate --algorithm p256 --label', 'Запасной ключ'),
    ]);
    await pechat('cert request --key pkcs11: --out signer.csr --subject', subject);
    await pechat('ca issue signer.csr --days 20 --out signer.crt');
    await Promise.all([
      pechat('cert import signer.crt --token pkcs11:'),
      pechat('cert import signer.crt --category other'),
    ]);

    const page = await app.start({ language, env: token.env });
    await app.goTo(language === 'en' ? 'Certificates' : 'Сертификаты');
    const button = (code: string) => app.button(text[`certs-${code}`]);
    async function inspect(name: string) {
      await app.expectAccessible();
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll('.scroll, button')]
          .filter((one) => one.scrollWidth > one.clientWidth + 1)
          .map((one) => one.textContent),
      );
      expect(overflowing).toEqual([]);
      await app.screenshot(`certificates-${name}`);
    }
    async function inspectDialog(name: string) {
      await dialog(app).waitFor();
      await inspect(name);
      await page.keyboard.press('Escape');
    }

    await expect(entries(app)).toHaveCount(3);
    await inspect('key');
    await button('backup').click();
    await inspectDialog('backup');
    await button('generate').click();
    await inspectDialog('generate');
    await page.getByRole('button', { name: /^(Add a key|Добавить ключ)…$/ }).click();
    await dialog(app).waitFor();
    await inspect('add-key');
    await dialog(app)
      .getByRole('button', { name: /PKCS#11/ })
      .click();
    await dialog(app).locator('[type=submit]').waitFor();
    await inspectDialog('add-token');
    await expect(page.getByRole('dialog').getByRole('button', { name: /PKCS#11/ })).toBeFocused();
    await page.keyboard.press('Escape');
    await entries(app).getByText('Тестовый подписант').click();
    await button('export').click();
    await inspectDialog('export');
    for (const tab of ['mine', 'authorities', 'others', 'tokens', 'office']) {
      await openTab(app, text[`certs-tab-${tab}`]);
      if (tab !== 'tokens') await page.getByRole('tabpanel').locator('ol').waitFor();
      await inspect(tab);
    }
    await openTab(app, text['certs-tab-tokens']);
    for (const code of ['pin-change', 'pin-unblock']) {
      await button(code).click();
      await inspectDialog(code);
    }
    await openTab(app, text['certs-tab-office']);
    await app.choose(app.scratch.path('signer.csr'), button('office-issue'));
    await inspectDialog('issue');
    await entries(app).getByText('Тестовый подписант').click();
    await button('revoke').click();
    await inspectDialog('revoke');
    await button('office-create').click();
    await inspectDialog('found');
    await app.choose(app.scratch.path('signer.crt'), button('import'));
    await inspectDialog('import');
    await openTab(app, text['certs-tab-authorities']);
    await app.choose([app.scratch.path('root.crt'), app.scratch.path('signer.crt')], button('add-files'));
    await inspectDialog('trust');
    await button('auth').click();
    await inspectDialog('auth');

    await button('enrol').click();
    await expect(field(app, text['certs-parameter-set'])).toHaveValue('A');
    await inspect('enrol-key');
    await dialog(app).locator('[type=submit]').click();
    await dialog(app).locator('summary').click();
    await fill(app, { [text['certs-field-INN']]: '500100732250', [text['certs-field-O']]: ORGANISATION });
    await expect(field(app, text['certs-field-INN'])).toHaveAttribute('aria-invalid', 'true');
    await inspectDialog('enrol-owner');
  });
}
