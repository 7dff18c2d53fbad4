// Every operation that writes, with something going wrong in the middle of it.
import { hash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { Engine } from '../../../electron/engine/services/engine.ts';
import { plainFiles } from '../../../electron/engine/services/plain-files.ts';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { GostToken } from '../../support/gost-token.ts';
import { buildPdf, LETTER } from '../../support/pdf.ts';
import { Authority, derOf, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { killWhileWriting } from '../../support/killing.ts';
import { LAUNCHER, openssl, ROOT, run, succeed } from '../../support/programs.ts';
import { timestampRoute } from '../../support/services.ts';
import { keyOf } from '../../support/signing.ts';
import { PIN as pin } from '../../support/softhsm.ts';

vi.mock('node:fs', async (original) => {
  const real = await original();
  const watched = ['openSync', 'writeSync', 'fsyncSync'].map((name) => [name, vi.fn(real[name])]);
  return { ...real, ...Object.fromEntries(watched) };
});
const real = await vi.importActual<typeof fs>('node:fs');

// The most that others could be allowed, so that only Pechat's own care keeps a file private.
process.umask(0);
const [scratch, elsewhere] = [scratchForFile(), scratchForFile()];
const engine = new Engine({ home: scratch.path('home'), files: plainFiles });
afterAll(() => engine.close());
let user = new AbortController();
const call = (name, input) => engine.answer({ name, input, language: 'en', signal: user.signal });
const at = (name: string) => file(scratch.path(name));

const root = await Authority.root(elsewhere.path('root'), 'Test Root');
const [signer, other] = [await root.issue('Test Signer'), await root.issue('Other Signer')];
const clock = timestampRoute(await root.issue('Test Clock', { extensions: EXTENSIONS.timestamps }));
const services = await servicesForFile();

const text = scratch.write('text', 'Pay 100 to the bearer');
scratch.write('letter.pdf', buildPdf(LETTER));
await opensslSign(text, other, ['-nodetach'], scratch.path('text.p7m'));
const recipients = [derOf(signer.cert)];
const trust = [file(root.cert)];
const own = { key: keyOf(signer) };
await call('messages.encrypt', { files: [at('text')], recipients });
await call('sign.run', { ...own, files: [at('letter.pdf')], out: at('signed.pdf') });
await call('settings.set', { theme: 'dark' });
await call('trust.add', { certificates: [derOf(root.cert)] });
const stored = await call('keys.import', {
  file: file(signer.key),
  certificate: file(signer.cert),
  newPin: pin,
});
const { id } = (await call('archive.add', { files: [at('text.p7m')] })).documents[0]!;

await opensslSign(scratch.path('letter.pdf'), signer);
const named = (value: string) => [{ label: 'CN', value }];
await call('ca.init', { subject: named('Test Office'), algorithm: 'p256', pin });
await call('certificates.request', { ...own, subject: named('Test Clerk'), out: at('clerk.csr') });
await call('ca.issue', { request: at('clerk.csr'), pin });

/** Each replaces a file that is there already, which must survive a failure. */
const saving = { out: file(scratch.write('result', 'an earlier result')), replace: true };
const STAMPING = {
  'signing a PDF': (more) =>
    call('sign.run', {
      ...own,
      ...saving,
      trust,
      files: [at('letter.pdf')],
      stamp: { kind: 'none' },
      ...more,
    }),
  'signing a file': (more) =>
    call('sign.run', { ...own, ...saving, trust, files: [at('text')], format: 'attached', ...more }),
  cosigning: (more) => call('messages.cosign', { ...own, ...saving, trust, file: at('text.p7m'), ...more }),
  countersigning: (more) =>
    call('messages.countersign', { ...own, ...saving, trust, file: at('text.p7m'), ...more }),
  'extending a message': (more) =>
    call('extend.run', {
      ...saving,
      trust,
      file: at('text.p7m'),
      level: 'T',
      tsa: services.add(clock),
      ...more,
    }),
  'extending a PDF': (more) =>
    call('extend.run', {
      ...saving,
      trust,
      file: at('signed.pdf'),
      level: 'T',
      tsa: services.add(clock),
      ...more,
    }),
};
const WRITING = {
  ...STAMPING,
  encrypting: () => call('messages.encrypt', { ...saving, files: [at('text')], recipients }),
  decrypting: (more) => call('messages.decrypt', { ...own, ...saving, files: [at('text.enc')], ...more }),
  extracting: () => call('messages.extract', { ...saving, file: at('text.p7m') }),
  reporting: (more) => call('report.run', { ...saving, files: [at('text.p7m')], format: 'json', ...more }),
  'making a copy to print': () =>
    call('sign.copy', { ...saving, trust, offline: true, file: at('letter.pdf') }),
  'saving a copy': () => call('workspace.copy', { ...saving, file: at('letter.pdf') }),
  'making a key': () => call('keys.generate', { algorithm: 'p256', label: 'New', pin }),
  'importing a key': () =>
    call('keys.import', { file: file(other.key), certificate: file(other.cert), newPin: pin }),
  'exporting a key': () => call('keys.export', { ...saving, key: stored.key, pin, newPin: 'a password' }),
  'changing a key’s password': () =>
    call('keys.changePassword', { key: stored.key, pin, newPin: 'a password' }),
  'importing a certificate': () => call('certificates.import', { file: file(other.cert), category: 'other' }),
  'requesting a certificate': () =>
    call('certificates.request', { ...own, ...saving, subject: named('New') }),
  'founding an authority': () =>
    call('ca.init', { ...saving, subject: named('New'), algorithm: 'p256', pin }),
  'issuing a certificate': () => call('ca.issue', { ...saving, request: at('clerk.csr'), pin }),
  'revoking a certificate': () => call('ca.revoke', { which: 'Test Clerk' }),
  'issuing a list': () => call('ca.crl', { ...saving, pin }),
  'trusting a certificate': () => call('trust.add', { certificates: recipients }),
  'changing a setting': () => call('settings.set', { theme: 'light' }),
  'saving a profile': () => call('sign.saveProfile', { name: 'Usual' }),
  'listing the archive': () => call('archive.inventory', { ...saving, format: 'csv' }),
  'sealing the journal': () => call('archive.seal', { ...own, ...saving }),
  'getting from the archive': () => call('archive.get', { id, outDir: at('got') }),
  'exporting a bag': () => call('archive.export', { outDir: at('bag') }),
  'backing up': () => call('archive.backup', saving),
};

/** Every file with its hash. The archive's own files change as it is read, and have tests of their own. */
function everything() {
  return real
    .readdirSync(scratch.folder, { recursive: true, withFileTypes: true })
    .filter(
      (entry) => (entry.isFile() || entry.name.startsWith('.')) && !entry.name.startsWith('archive.sqlite'),
    )
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => `${path} ${hash('sha256', real.readFileSync(path))}`);
}

async function expectCleanFailure(work: () => Promise<object>, code: string) {
  const before = everything();
  const error = await work().then(
    (result) => result?.files?.[0]?.error,
    (thrown) => thrown,
  );
  expect(error?.code).toBe(code);
  expect(everything()).toEqual(before);
}

/** SQLite writes a backup's bytes itself, past any mock, so here the system really refuses them. */
async function backUpPastSizeLimit() {
  const command = [
    process.execPath,
    LAUNCHER,
    'archive',
    'backup',
    '--json',
    '--force',
    '--out',
    saving.out.handle,
  ];
  const { stdout } = await run('sh', ['-c', 'ulimit -f 128; exec "$@"', 'sh', ...command], {
    env: { PECHAT_HOME: scratch.path('home') },
  });
  const { error } = JSON.parse(stdout);
  expect(error.message).toContain(saving.out.handle);
  throw error;
}

const systemError = (code: string) => Object.assign(new Error(code), { code, syscall: 'write' });
afterEach(() => {
  vi.resetAllMocks();
  user = new AbortController();
});

describe.each(Object.entries(WRITING))('%s loses and leaves nothing', (name, work) => {
  test('when the disk fills', () => {
    if (name === 'backing up') return expectCleanFailure(backUpPastSizeLimit, 'archive-disk-failed');
    vi.mocked(fs.writeSync).mockImplementation((descriptor, bytes) => {
      real.writeSync(descriptor, bytes.subarray(0, 1));
      throw systemError('ENOSPC');
    });
    return expectCleanFailure(work, 'disk-full');
  });

  test('when only the flush finds the disk full', () => {
    vi.mocked(fs.fsyncSync).mockImplementation(() => {
      throw systemError('EDQUOT');
    });
    return expectCleanFailure(work, 'disk-full');
  });

  // Permissions would not stop root, as whom tests often run.
  test('in a read-only folder', () => {
    vi.mocked(fs.openSync).mockImplementation((path, flags, mode) => {
      if (flags !== 'r') throw systemError('EROFS');
      return real.openSync(path, flags, mode);
    });
    return expectCleanFailure(work, 'file-read-only');
  });
});

describe.each(Object.entries(STAMPING))('%s loses and leaves nothing', (_, work) => {
  test('when the time-stamp service stamps something else', async () => {
    const query = await openssl(['ts', '-query', '-sha256', '-cert'], { input: 'something else' });
    const tsa = services.add(() => clock(query.bytes));
    await expectCleanFailure(() => work({ level: 'T', tsa }), 'timestamp-unusable');
  });

  test('when the user gives up on a silent service', async () => {
    const tsa = services.add(() => void user.abort());
    await expectCleanFailure(() => work({ level: 'T', tsa }), 'cancelled');
  });
});

test('an issued certificate is in the books even if the disk then fills before its file is written', async () => {
  const issued = async () => (await call('ca.show', {})).issued.length;
  const before = await issued();
  vi.mocked(fs.fsyncSync).mockImplementation((descriptor) => {
    const isOutput = real.readdirSync(scratch.folder).some((name) => name.startsWith('.pechat-'));
    if (isOutput) throw systemError('ENOSPC');
    real.fsyncSync(descriptor);
  });
  await expect(WRITING['issuing a certificate']()).rejects.toMatchObject({ code: 'disk-full' });
  expect([await issued(), real.readFileSync(scratch.path('result'), 'utf8')]).toEqual([
    before + 1,
    'an earlier result',
  ]);
});

test('an import that stopped between a key and its certificate is finished by importing again', async () => {
  const inHome = engineForTest(elsewhere.path('interrupted'));
  const order = { file: file(other.key), certificate: file(other.cert), newPin: pin };
  const hasCertificates = async () =>
    (await inHome('keys.list', {})).keys
      .filter(({ token }) => !token)
      .map(({ certificate }) => !!certificate);
  vi.mocked(fs.openSync).mockImplementation((path, flags, mode) => {
    if (path.includes('/certificates/')) throw systemError('ENOSPC');
    return real.openSync(path, flags, mode);
  });
  await expect(inHome('keys.import', order)).rejects.toMatchObject({ code: 'disk-full' });
  vi.resetAllMocks();
  expect(await hasCertificates()).toEqual([false]);
  await inHome('keys.import', order);
  expect(await hasCertificates()).toEqual([true]);
});

test('a document’s files replace none of the user’s unless there is room for them all', async () => {
  const lease = elsewhere.write('lease.txt', 'Pay 100');
  await opensslSign(lease, signer);
  const { documents } = await call('archive.add', { files: [file(lease)] });
  const get = () => call('archive.get', { id: documents[0].id, outDir: at('pair'), replace: true });
  const { files } = await get();
  expect(files).toHaveLength(2);
  for (const { handle } of files) real.writeFileSync(handle, 'the user’s own');
  vi.mocked(fs.writeSync)
    .mockImplementationOnce(real.writeSync)
    .mockImplementation(() => {
      throw systemError('ENOSPC');
    });
  await expectCleanFailure(get, 'disk-full');
});

test.each([
  ['encrypting', ''],
  ['changing a setting', 'home'],
  ['making a key', 'home/keys'],
])('%s ends by flushing the folder, so that the new name outlives a power cut', async (name, folder) => {
  const flushed: number[] = [];
  vi.mocked(fs.fsyncSync).mockImplementation(
    (descriptor) => void flushed.push(real.fstatSync(descriptor).ino),
  );
  await WRITING[name]();
  expect(flushed.at(-1)).toBe(real.statSync(scratch.path(folder)).ino);
});

test('pulling the token out loses and leaves nothing', async () => {
  const device = await GostToken.create(elsewhere.folder);
  Object.assign(process.env, device.env);
  const token = { label: 'Rutoken' };
  const { key } = await call('keys.generate', { algorithm: 'gost256', label: 'signer', token, pin });
  const request = elsewhere.path('user.csr');
  await call('certificates.request', {
    key,
    pin,
    subject: [{ label: 'CN', value: 'Test Signer' }],
    out: file(request),
  });
  const certificate = elsewhere.path('user.pem');
  await openssl(['x509', '-req', '-in', request, '-CA', root.cert, '-CAkey', root.key, '-out', certificate]);
  await call('certificates.import', { file: file(certificate), token, pin });
  await call('messages.encrypt', {
    files: [at('text')],
    recipients: [derOf(certificate)],
    out: at('token.enc'),
  });

  for (const [name, during, more] of [
    ['signing a PDF', 'C_Sign', { key, pin }],
    ['signing a file', 'C_Sign', { key, pin }],
    ['cosigning', 'C_Sign', { key, pin }],
    ['reporting', 'C_Sign', { signer: { key, pin }, format: 'pdf' }],
    ['decrypting', 'C_UnwrapKey', { key, pin, files: [at('token.enc')] }],
  ] as const) {
    device.plugIn();
    device.set({ fault: `${during} remove` });
    await expectCleanFailure(() => WRITING[name](more), 'token-removed');
  }
});

describe('a killed command leaves no temporary file', () => {
  const temporaryFiles = () => real.readdirSync(scratch.folder).filter((name) => name.startsWith('.pechat-'));
  const env = { PECHAT_HOME: elsewhere.path('killed'), PECHAT_DRIVERS: '' };
  const key = ['--key', signer.key, '--cert', signer.cert];

  async function kill(args: string[], signal?: NodeJS.Signals) {
    const before = real.readdirSync(scratch.folder);
    expect(await killWhileWriting(args, { cwd: scratch.folder, env }, signal)).not.toEqual([]);
    await expect.poll(() => real.readdirSync(scratch.folder), { timeout: 20_000 }).toEqual(before);
  }

  const large = elsewhere.write('large', '');
  real.truncateSync(large, 60_000_000);

  test('of a large output', () =>
    kill(['sign', large, '--format', 'attached', '--out', 'large.p7m', ...key]));

  test('of an output that was only just begun', async () => {
    const script = `const { produceFile } = await import(process.argv[1]);
      await produceFile({ path: 'small' }, (sink, draft) => {
        fs.writeSync(1, draft);
        process.kill(process.pid, 'SIGKILL');
      });`;
    const output = join(ROOT, 'electron/engine/io/output.ts');
    const { stdout, status } = await run(process.execPath, ['-e', script, output], { cwd: scratch.folder });
    expect([stdout, status]).toEqual([expect.stringMatching(/^\.pechat-/), null]);
    await expect.poll(temporaryFiles, { timeout: 20_000 }).toEqual([]);
  });

  test('of decrypted content', async () => {
    const out = elsewhere.path('large.enc');
    await call('messages.encrypt', { files: [file(large)], recipients, out: file(out) });
    await kill(['decrypt', out, '--out', 'large.txt', ...key]);
  });

  test('of a backup or a bag', async () => {
    // An export heeds SIGINT between documents, so another follows the large one.
    for (const path of [large, scratch.path('text')])
      await succeed(process.execPath, [LAUNCHER, 'archive', 'add', path], { env });
    await kill(['archive', 'backup', '--out', 'backup.sqlite']);
    for (const signal of ['SIGKILL', 'SIGINT'] as const)
      await kill(['archive', 'export', '--out-dir', 'whole'], signal);
  });
});

describe('only the owner may read', () => {
  test.each([
    ['settings.set', { theme: 'light' }],
    ['trust.add', { certificates: recipients }],
    ['keys.generate', { algorithm: 'p256', label: 'New', pin }],
    ['certificates.import', { file: file(other.cert), category: 'other' }],
    ['ca.init', { subject: [{ label: 'CN', value: 'Test Office' }], algorithm: 'p256', pin, trust: true }],
    ['sign.saveProfile', { name: 'Usual' }],
    ['archive.add', { files: [at('text.p7m')] }],
    ['archive.search', {}],
  ])('the data folder that %s makes, and all in it', async (name, input) => {
    const home = elsewhere.path(name, 'home');
    await engineForTest(home)(name, input);
    const paths = [home, ...real.readdirSync(home, { recursive: true }).map((one) => join(home, one))];
    expect(paths.length).toBeGreaterThan(1);
    expect(paths.filter((path) => real.statSync(path).mode & 0o077)).toEqual([]);
  });

  test.each(['exporting a key', 'decrypting', 'backing up'])('what %s writes', async (name) => {
    real.chmodSync(scratch.path('result'), 0o666);
    await WRITING[name]();
    expect(real.statSync(scratch.path('result')).mode & 0o777).toBe(0o600);
  });
});

test('the open archive is not read as a plain file, which would drop its locks', async () => {
  const { files } = await call('verify.run', {
    files: [at('home/archive.sqlite'), at('home/archive.sqlite-shm')],
  });
  expect(files.map(({ error }) => error?.code)).toEqual(['file-is-archive', 'file-is-archive']);
});
