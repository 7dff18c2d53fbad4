// The fuses turn off Node's inspector, so the window is driven over the DevTools protocol, and is given its
// files on the command line.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, globSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { expect, test } from '../e2e/app.ts';
import { SANDBOX_FLAGS } from '../e2e/hosts.ts';
import { PIN, samplePdf, signerOnToken } from '../e2e/office.ts';
import { Authority } from '../support/pki.ts';
import { openssl, ROOT, succeed } from '../support/programs.ts';
import { ENVELOPED, reference, signature, xmlsecSign } from '../support/xml.ts';
import { cleanRoot } from './clean-root.ts';

const UNPACKED = join(ROOT, 'release/linux-unpacked');

/** After this sentinel come the wire's version and length, and then a character for each fuse. */
const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

async function devToolsAddress(output: NodeJS.ReadableStream) {
  const said: string[] = [];
  for await (const line of createInterface({ input: output })) {
    said.push(line);
    if (line.startsWith('DevTools listening')) return line.split(' ').at(-1)!;
  }
  throw new Error(`The application did not start:\n${said.join('\n')}`);
}

async function attachTo(running: ChildProcessWithoutNullStreams) {
  const address = await devToolsAddress(running.stderr);
  // Attaching to a page in the middle of loading can wait for ever, and this build cannot be held back.
  const attach = () => chromium.connectOverCDP(address, { noDefaults: true, timeout: 15_000 });
  const browser = await attach().catch(attach).catch(attach);
  running.stderr.resume();
  const [context] = browser.contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  page.setDefaultTimeout(30_000);
  return { browser, page };
}

test.beforeAll(async () => {
  test.setTimeout(1_200_000);
  await succeed('npm', ['run', 'package', '--', '--linux', 'dir'], { cwd: ROOT });
});
test.afterAll(() => rmSync(join(ROOT, 'release'), { recursive: true }));

test('the unpacked Linux build, away from the checkout, signs, verifies and archives', async ({ app }) => {
  const folder = app.scratch.path('Pechat folder');
  cpSync(UNPACKED, folder, { recursive: true });
  const program = join(folder, 'pechat-desktop');

  const binary = readFileSync(program);
  const wire = binary.indexOf(FUSE_WIRE) + FUSE_WIRE.length + 2;
  // Run as Node, cookie encryption, NODE_OPTIONS, the inspector, archive integrity, only from the archive.
  expect(binary.toString('latin1', wire, wire + 6)).toBe('000011');
  expect(readFileSync(join(folder, 'resources/engine/dist/THIRD-PARTY-LICENCES.txt'), 'utf8')).toContain(
    'pdfjs-dist',
  );

  const { root } = await signerOnToken(app);
  const env = { ...process.env, ...app.env, PECHAT_HOME: app.home, LANGUAGE: 'en_GB', PECHAT_PIN: PIN };
  const pechat = (...args: string[]) =>
    succeed(join(folder, 'resources/bin/pechat'), args, { env, cwd: app.scratch.folder });
  const gost = await root.issue('GOST Signer', { kind: 'gost256' });
  await pechat('key', 'import', gost.key, '--cert', gost.cert);

  const flags = [...SANDBOX_FLAGS, '--disable-gpu', '--remote-debugging-port=0'];
  const running = spawn(program, [...flags, samplePdf(app)], { env, cwd: app.scratch.folder });
  const exited = once(running, 'exit');
  try {
    const { browser, page } = await attachTo(running);

    for (const [index, signer] of [/Test Signer/, /GOST Signer/].entries()) {
      await page.getByRole('tab', { name: 'New signature' }).click();
      await page.getByRole('radio', { name: signer }).check();
      await page.getByLabel('File in the archive').check();
      await page.getByRole('button', { name: 'Sign', exact: true }).click();
      await page.getByRole('dialog').locator('[type=password]').fill(PIN);
      await page.keyboard.press('Enter');
      await expect(
        page.getByRole('tabpanel', { name: /Signatures/ }).getByText('Valid', { exact: true }),
      ).toHaveCount(index + 1);
    }
    await page.getByRole('navigation').getByRole('button', { name: 'Archive' }).click();
    await expect(page.getByRole('row').filter({ visible: true })).toHaveCount(2);
    await browser.close();
  } finally {
    running.kill();
    await exited;
  }
  const { documents } = JSON.parse((await pechat('archive', 'search', '--json')).stdout);
  expect(documents).toHaveLength(1);

  // PDFium and libxml2 are WebAssembly, and are loaded only for such work.
  const signer = await root.issue('XML Signer', { kind: 'ec' });
  const key = ['--key', signer.key, '--cert', signer.cert];
  await pechat('sign', samplePdf(app), ...key, '--stamp', 'auto', '--out', 'once.pdf');
  await pechat('sign', 'once.pdf', ...key, '--stamp', 'auto', '--out', 'twice.pdf');
  app.scratch.write('order.xml', await xmlsecSign(`<a>${signature([reference('', ENVELOPED)])}</a>`, signer));
  const { files } = JSON.parse((await pechat('verify', 'twice.pdf', 'order.xml', '--json')).stdout);
  expect(files).toMatchObject([{ verdict: 'valid' }, { verdict: 'valid' }]);
});

test('no native module asks for more of the system than Node itself does', async () => {
  const newest = async (path: string, library: string) => {
    const versions = (await succeed('objdump', ['-T', path])).stdout.match(
      new RegExp(`(?<=${library}_)[\\d.]+`, 'g'),
    );
    return versions?.sort((one, other) => one.localeCompare(other, 'en', { numeric: true })).at(-1) ?? '0';
  };
  const modules = globSync(join(UNPACKED, 'resources/engine/**/*.node'));
  expect(modules.length).toBeGreaterThanOrEqual(4);
  for (const path of modules) {
    expect(
      (await newest(path, 'GLIBC')).localeCompare('2.28', 'en', { numeric: true }),
      path,
    ).toBeLessThanOrEqual(0);
    expect(await newest(path, 'GLIBCXX'), path).toBe('0');
  }
});

for (const [kind, install, remove] of [
  ['deb', 'dpkg --install', 'dpkg --remove'],
  // The libraries are there, but not in rpm's database.
  ['rpm', 'rpm --install --nodeps', 'rpm --erase'],
]) {
  test(`the ${kind} installs, runs and is removed in a clean root, and leaves the data`, async ({ app }) => {
    test.skip(process.getuid?.() !== 0, 'Making a root needs the superuser.');
    test.setTimeout(1_200_000);
    const root = app.scratch.path('root');
    const { shell, commandFor } = await cleanRoot(root);
    const make = ['run', '--silent', 'package:local', '--', kind, '--fast', '--out', join(root, 'tmp')];
    await succeed('npm', make, { cwd: ROOT });
    expect(await shell('command -v node cc gcc || true')).toBe('');
    await shell(`${install} /tmp/pechat-*.${kind}`);
    await shell(
      'desktop-file-validate /usr/share/applications/*echat*.desktop; update-mime-database /usr/share/mime',
    );
    expect(await shell('cat /usr/share/mime/globs2')).toMatch(
      /pkcs7-signature:\*\.sgn[^]*asic-e\+zip:\*\.asice|asic-e\+zip:\*\.asice[^]*pkcs7-signature:\*\.sgn/,
    );
    expect(await shell('stat -c "%U %a" /opt/Pechat/chrome-sandbox')).toBe('root 4755\n');

    const authority = await Authority.root(join(root, 'ca'), 'Test Root', { kind: 'gost256' });
    const { key, cert } = await authority.issue('GOST Signer');
    const inside = (path: string) => path.slice(root.length);
    await shell(`echo act > /act.txt; pechat trust add ${inside(authority.cert)}
      pechat sign /act.txt --key ${inside(key)} --cert ${inside(cert)} --archive; pechat verify /act.txt`);
    const check = `cms -verify -binary -inform DER -in act.txt.sig -content act.txt -CAfile ${authority.cert}`;
    await openssl(check.split(' '), { cwd: root });

    const start = `exec env DISPLAY=${process.env.DISPLAY} /opt/Pechat/pechat-desktop --no-sandbox --disable-gpu --remote-debugging-port=0`;
    const running = spawn('unshare', commandFor(`${start} --verify file:///act.txt`));
    const exited = once(running, 'exit');
    try {
      const { browser, page } = await attachTo(running);
      await expect(page.getByRole('row').filter({ hasText: 'GOST Signer' })).toContainText('Valid');
      await browser.close();
    } finally {
      running.kill();
      await exited;
    }

    await shell(`${remove} pechat`);
    // dpkg removes /opt too, once it is empty.
    expect(await shell('mkdir -p /opt; find /opt /usr -ipath "*pechat*"')).toBe('');
    expect(existsSync(join(root, 'root/.local/share/pechat/archive.sqlite'))).toBe(true);
  });
}
