import { readdirSync, readFileSync, statSync } from 'node:fs';
import { daysFromNow, opensslSign } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { expect, test, type App } from './app.ts';
import { enterPin, PIN, samplePdf, signerOnToken } from './office.ts';

const ORGANISATION = 'Учебный центр проверки длинных наименований и документов';

const dialog = (app: App) => app.page.getByRole('dialog').last();
const panel = (app: App) => app.page.getByRole('tabpanel', { name: /Signatures|Подписи/ });
const cms = (app: App, line: string) => openssl(['cms', ...line.split(' ')], { cwd: app.scratch.folder });

async function review(app: App, name: string) {
  await app.expectAccessible();
  await app.screenshot(name);
}

for (const [language, words] of [
  [
    'en',
    {
      decrypt: 'Decrypt…',
      save: 'Save the document inside…',
      locked: 'This file is encrypted',
      valid: 'Valid',
    },
  ],
  [
    'ru',
    {
      decrypt: 'Расшифровать…',
      save: 'Извлечь документ…',
      locked: 'Файл зашифрован',
      valid: 'Действительна',
    },
  ],
] as const) {
  test(
    `${language}: a signed and encrypted PDF is shown with its verdict, and reaches the disk only when saved`,
    { tag: language === 'en' ? '@both' : [] },
    async ({ app }) => {
      const { root, signer } = await signerOnToken(app, { kind: 'rsa' });
      const original = samplePdf(app, 'original.pdf', language);
      await opensslSign(original, await root.issue('Test Sender'), ['-nodetach'], app.scratch.path('signed'));
      await cms(
        app,
        `-encrypt -binary -aes-256-gcm -in signed -outform PEM -out contract.pdf.sig.enc ${signer.cert}`,
      );
      const page = await app.start({ language, files: [app.scratch.path('contract.pdf.sig.enc')] });
      await expect(page.getByRole('heading', { name: words.locked })).toBeVisible();
      await review(app, 'encrypted');

      await app.button(words.decrypt).first().click();
      await enterPin(app, PIN);
      await expect(panel(app)).toContainText('Test Sender');
      await expect(panel(app)).toContainText(words.valid);
      await expect(page.locator('canvas').first()).toBeVisible();
      await review(app, 'decrypted');
      const everything = readdirSync(app.scratch.folder, { recursive: true }).map(String);
      expect(everything.filter((name) => /contract\.pdf$|\.part$/.test(name))).toEqual([]);

      const saved = await app.save('contract.pdf', app.button(words.save));
      await expect(page.getByText(/contract\.pdf.*(is saved|сохранён)/)).toBeVisible();
      expect(readFileSync(saved)).toEqual(readFileSync(original));
      if (app.isDesktop) expect(statSync(saved).mode & 0o077).toBe(0);
    },
  );
}

for (const [language, words] of [
  [
    'en',
    {
      open: 'Encrypt…',
      add: 'Add from a file…',
      expired: 'expired on',
      go: 'Encrypt anyway',
      decrypt: 'Decrypt…',
      notNamed: 'your certificates',
    },
  ],
  [
    'ru',
    {
      open: 'Зашифровать…',
      add: 'Добавить из файла…',
      expired: 'истёк',
      go: 'Всё равно зашифровать',
      decrypt: 'Расшифровать…',
      notNamed: 'ваших сертификатов',
    },
  ],
] as const) {
  test(`${language}: a file is encrypted for people from the list, after a warning`, async ({ app }) => {
    const { root } = await signerOnToken(app);
    const colleague = await root.issue('Test Colleague', { kind: 'rsa' });
    const former = await root.issue('Test Former Colleague', { to: daysFromNow(-3) });
    await app.pechat(['cert', 'import', colleague.cert, '--category', 'other']);
    const page = await app.start({ language, files: [app.scratch.write('letter.txt', 'Dear colleague\n')] });
    await app.button(words.open).click();
    await dialog(app).getByRole('checkbox', { name: 'Test Colleague' }).check();
    await app.choose(former.cert, app.button(words.add));
    await expect(dialog(app)).toContainText(words.expired);
    await review(app, 'encrypt');

    await app.save('letter.txt.enc', app.button(words.go));
    await expect(page.getByText(/letter\.txt\.enc/)).toBeVisible();
    for (const { cert, key } of [colleague, former]) {
      expect(
        (await cms(app, `-decrypt -inform DER -in letter.txt.enc -recip ${cert} -inkey ${key}`)).stdout,
      ).toBe('Dear colleague\n');
    }

    await app.drop(app.scratch.path('letter.txt.enc'));
    await app.button(words.decrypt).first().click();
    await expect(dialog(app)).toContainText(words.notNamed);
    await review(app, 'decrypt');
  });
}

test('a detached signature is co-signed and then countersigned', async ({ app }) => {
  const { root } = await signerOnToken(app);
  const letter = app.scratch.write('letter.txt', 'Dear colleague\n');
  await opensslSign(letter, await root.issue('Test Sender'));
  const page = await app.start({ files: [letter] });
  const signWith = (action: string) => async () => {
    await app.button(action).click();
    const done = page.getByRole('heading', { name: new RegExp(`${action.replace('-', '')}ed`, 'i') });
    await expect(done.or(page.locator('[type=password]'))).toBeVisible();
    if (!(await done.isVisible())) await enterPin(app, PIN);
  };

  await app.button('Co-sign…').click();
  await expect(dialog(app)).toContainText('Test Signer');
  await app.save('letter.txt.cosigned.sig', signWith('Co-sign'));
  await expect(page.getByRole('tab', { name: 'Signatures 2' })).toBeVisible();
  await expect(page.getByText('Dear colleague')).toBeVisible();

  await app.button('Countersign…').click();
  await dialog(app).getByRole('checkbox', { name: 'Test Signer' }).uncheck();
  await review(app, 'countersign');
  const result = await app.save('letter.txt.countersigned.sig', signWith('Countersign'));
  await expect(page.getByRole('heading', { name: /countersigned/ })).toBeVisible();
  await expect(page.getByText('Countersignature', { exact: true })).toBeVisible();
  await cms(app, `-verify -binary -inform DER -in ${result} -content letter.txt -CAfile ${root.cert}`);
  const [{ signatures }] = JSON.parse(
    (await app.pechat(['verify', result, '--json', '--offline'])).stdout,
  ).files;
  expect(signatures.map(({ countersignatures }) => countersignatures.length)).toEqual([1, 0]);
});

for (const language of ['en', 'ru'] as const) {
  test(`${language}: a signed mail shows its text and attachments, and nothing in them runs`, async ({
    app,
  }) => {
    const { root } = await signerOnToken(app);
    const { cert, key } = await root.issue('', {
      subject: '/CN=Test Sender/emailAddress=sender@example.org',
    });
    const markup = '<img src=x onerror="document.title=1">';
    const parts = [
      `Content-Type: text/plain; charset=utf-8\n\nДобрый день! ${markup}\nThe invoice is attached.`,
      `Content-Type: text/html\nContent-Disposition: attachment; filename="page.html"\n\n${markup}`,
      `Content-Type: application/pdf\nContent-Transfer-Encoding: base64\nContent-Disposition: attachment; filename*=UTF-8''${encodeURIComponent(ORGANISATION)}.pdf\n\n${readFileSync(samplePdf(app)).toString('base64')}`,
    ];
    app.scratch.write(
      'body',
      `Content-Type: multipart/mixed; boundary=b\n\n--b\n${parts.join('\n--b\n')}\n--b--\n`,
    );
    await cms(
      app,
      `-sign -in body -out mail.eml -signer ${cert} -inkey ${key} -from sender@example.org -to office@example.org -subject Invoice`,
    );
    const page = await app.start({ language, files: [app.scratch.path('mail.eml')] });
    await expect(page.getByText(`Добрый день! ${markup}`)).toBeVisible();
    await expect(panel(app)).toContainText('Test Sender');
    await review(app, 'mail');

    const saved = await app.save(
      'attached.pdf',
      app.button(new RegExp(`^(Save|Сохранить) .${ORGANISATION}`)),
    );
    await expect(page.getByText(/is saved|сохранён/)).toBeVisible();
    expect(readFileSync(saved)).toEqual(readFileSync(app.scratch.path('contract.pdf')));
    await app.button(/^page\.html/).click();
    await expect(page.locator('pre')).toContainText(markup);
    await expect(page.locator('img[src=x]')).toHaveCount(0);
  });
}

test('altered content is shown under a warning, and is saved only after a question', async ({ app }) => {
  const { signer } = await signerOnToken(app);
  const signed = readFileSync(
    await opensslSign(app.scratch.write('order', 'Pay 100'), signer, ['-nodetach']),
  );
  const changed = app.scratch.write(
    'changed.txt.p7m',
    Buffer.from(signed.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1'),
  );
  const page = await app.start({ files: [changed] });
  await expect(page.getByText('Pay 900')).toBeVisible();
  await expect(page.getByRole('alert').filter({ hasText: 'do not rely on what is shown' })).toBeVisible();
  await app.button('Save the document inside…').click();
  await expect(dialog(app)).toContainText('This may not be what was signed');
});
