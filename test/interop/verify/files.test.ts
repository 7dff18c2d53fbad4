import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { VerifyEvent } from '../../../electron/api/commands/verify.ts';
import { engineForTest, file, scratchForFile, scratchForTest } from '../../support/fixtures.ts';
import { Authority, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import type { Scratch } from '../../support/scratch.ts';
import { codes, verifyOne, verifyPaths } from '../../support/verdicts.ts';
import { zipOf } from '../../support/zip.ts';

const shared = scratchForFile();
let root: Authority;
let signer: Identity;
/** Detached, over the text `text`. */
let signature: Buffer;

beforeAll(async () => {
  root = await Authority.root(shared.path('root'), 'Test Root');
  signer = await root.issue('Test Signer', { extensions: ['subjectAltName = email:office@example.org'] });
  signature = readFileSync(await opensslSign(shared.write('text.txt', 'text'), signer));
});

const engine = () => engineForTest(shared.path('home'));

function folderWith(files: Record<string, string | Buffer>) {
  const scratch = scratchForTest();
  for (const [name, content] of Object.entries(files)) scratch.write(name, content);
  return scratch;
}

/** Each report as `path verdict`, with its document or error. */
async function outline(scratch: Scratch, ...names: string[]) {
  const { files } = await verifyPaths(
    engine(),
    names.map((name) => scratch.path(name)),
    { trust: [root.cert] },
  );
  return files.map(({ path, verdict, content, error }) =>
    [relative(scratch.folder, path), verdict, content && basename(content.path), error?.code]
      .filter(Boolean)
      .join(' '),
  );
}

describe('a detached signature and its document find each other', () => {
  test.each([
    ['act.txt', 'act.txt.sig'],
    ['act.txt', 'ACT.TXT.SGN'],
    ['Приказ й.txt', 'Приказ й.txt.Sign'.normalize('NFD')],
    ['act.txt', 'act.p7s'],
    ['act.txt', 'act.txt.2.sig'],
    ['act.txt', 'act.txt (1).sig'],
    ['act', 'act.sig'],
  ])('%s and %s', async (document, name) => {
    const scratch = folderWith({ [document]: 'text', [name]: signature, 'act.cer': 'a certificate' });
    for (const asked of [document, name])
      expect(await outline(scratch, asked)).toEqual([`${name} valid ${document}`]);
  });

  test('each of several signatures gets a report, and a changed document spoils them all', async () => {
    const scratch = folderWith({ 'a.txt': 'other', 'a.txt.1.sig': signature, 'a.txt.2.sig': signature });
    expect(await outline(scratch, 'a.txt')).toEqual([
      'a.txt.1.sig invalid a.txt',
      'a.txt.2.sig invalid a.txt',
    ]);
  });

  test('of namesakes, the digest tells which is signed, and the other stays unsigned', async () => {
    const scratch = folderWith({ 'a.doc': 'draft', 'a.txt': 'text', 'a.sig': signature });
    expect(await outline(scratch, 'a.doc')).toEqual(['a.doc unsigned']);
    expect((await outline(scratch, '.')).sort()).toEqual(['a.doc unsigned', 'a.sig valid a.txt']);
  });

  test('without its document a signature cannot be told, and asks for it', async () => {
    const report = await verifyOne(engine(), folderWith({ 'a.txt.sig': signature }).path('a.txt.sig'), {
      trust: [root.cert],
    });
    expect([report.verdict, report.intact, report.findings[0]?.code]).toEqual([
      'indeterminate',
      null,
      'content-missing',
    ]);
  });

  test('an attached signature vouches for the file beside it only if that is the same', async () => {
    const scratch = folderWith({ 'a.txt': 'text' });
    const attached = await opensslSign(scratch.path('a.txt'), signer, ['-nodetach']);
    expect(await outline(scratch, 'a.txt')).toEqual(['a.txt.sig valid a.txt']);
    scratch.write('a.txt', 'forged');
    expect(await outline(scratch, 'a.txt')).toEqual(['a.txt unsigned', 'a.txt.sig valid']);
    expect(codes(await verifyOne(engine(), attached))).toContain('content-differs');
    expect(
      (await verifyOne(engine(), attached, { trust: [root.cert], content: scratch.path('a.txt') })).verdict,
    ).toBe('invalid');
  });
});

describe('a signature as people save it', () => {
  const lines = (bytes: Buffer) => bytes.toString('base64').replace(/.{1,64}/g, '$&\n');
  const pem = (bytes: Buffer, label = 'CMS') =>
    `-----BEGIN ${label}-----\n${lines(bytes)}-----END ${label}-----\n`;

  test.each<[string, (bytes: Buffer) => string | Buffer]>([
    ['PEM', pem],
    [
      'PEM labelled PKCS7, with a BOM and CRLF',
      (bytes) => `\ufeff${pem(bytes, 'PKCS7').replaceAll('\n', '\r\n')}`,
    ],
    ['PEM in UTF-16', (bytes) => Buffer.from(`\ufeff${pem(bytes)}`, 'utf16le')],
    ['PEM in UTF-16BE without a BOM', (bytes) => Buffer.from(pem(bytes), 'utf16le').swap16()],
    ['PEM with spaces for line breaks', (bytes) => pem(bytes).replaceAll('\n', ' ')],
    [
      'PEM quoted in a letter',
      (bytes) => `Subject: подпись\n\nДобрый день!\n${pem(bytes).replace(/^/gm, '> ')}\nСпасибо`,
    ],
    ['Base64 in lines', lines],
    ['Base64 on one line', (bytes) => bytes.toString('base64')],
    ['DER with padding', (bytes) => Buffer.concat([bytes, Buffer.alloc(100)])],
  ])('%s', async (_, save) => {
    expect(await outline(folderWith({ 'a.txt': 'text', 'a.txt.sig': save(signature) }), 'a.txt')).toEqual([
      'a.txt.sig valid a.txt',
    ]);
  });

  test('one that is cut short, empty or of another kind is an error that names the cause', async () => {
    const scratch = folderWith({
      'cut.sig': signature.subarray(0, 300),
      'empty.sig': '',
      'page.pdf': '<html>',
    });
    await openssl([
      'cms',
      '-encrypt',
      '-outform',
      'DER',
      '-in',
      shared.path('text.txt'),
      '-out',
      scratch.path('secret.enc'),
      signer.cert,
    ]);
    expect(await outline(scratch, '.', 'absent.txt')).toEqual([
      'cut.sig error asn1-truncated',
      'empty.sig error signature-file-unknown',
      'page.pdf error pdf-name-only',
      'secret.enc error cms-encrypted',
      'absent.txt error file-missing',
    ]);
  });
});

describe('mail', () => {
  async function mail(more: string[] = [], from = 'Office <OFFICE@example.org>') {
    const args = ['cms', '-sign', '-signer', signer.cert, '-inkey', signer.key, '-from', from, ...more];
    return (
      await openssl(args, { input: 'Content-Type: text/plain\n\nPay 100.\n\nRegards\n' })
    ).bytes.toString('latin1');
  }
  const validate = (text: string) =>
    verifyOne(engine(), folderWith({ 'a.eml': Buffer.from(text, 'latin1') }).path('a.eml'), {
      trust: [root.cert],
    });

  test.each([
    [[]],
    [['-nodetach']],
    [['-crlfeol']],
    [['-binary']],
    [['-binary', '-crlfeol']],
    [['-asciicrlf']],
    [['-noattr', '-binary']],
  ])('OpenSSL’s with %j is valid', async (more) => {
    const report = await validate(await mail(more));
    expect([report.verdict, codes(report).filter((code) => code.startsWith('sender'))]).toEqual([
      'valid',
      [],
    ]);
  });

  test('line ends may change on the way, and text may not', async () => {
    const text = await mail();
    expect((await validate(text.replace(/\r?\n/g, '\r\n'))).verdict).toBe('valid');
    expect((await validate(text.replace(/\r?\n/g, '\n'))).verdict).toBe('valid');
    expect((await validate(text.replace('100', '900'))).verdict).toBe('invalid');
  });

  test('a part added after the signature is not covered', async () => {
    const report = await validate((await mail()).replace(/^(--.+)--$/m, '$1\n\nPay 900.\n$1--'));
    expect([report.verdict, report.findings[0]?.code]).toEqual(['indeterminate', 'mail-unsigned-parts']);
  });

  test('a sender who is not the certificate’s owner earns a warning, whatever name they show', async () => {
    const report = await validate(await mail([], '"office@example.org" <other@example.net>'));
    expect(report.findings).toContainEqual(
      expect.objectContaining({ code: 'sender-differs', severity: 'warning' }),
    );
  });
});

describe('ZIP files', () => {
  const CP866_NAME = Buffer.from('8fe0a8aaa0a72e747874', 'hex');

  test('members are paired within their folder, and code page 866 is read', async () => {
    const zip = zipOf([
      { name: CP866_NAME, content: 'text' },
      { name: Buffer.concat([CP866_NAME, Buffer.from('.sig')]), content: signature },
      { name: '../outside/b.txt', content: 'text', stored: true },
      { name: '__MACOSX/._b.txt', content: 'litter' },
    ]);
    expect(await outline(folderWith({ 'in.zip': zip }), 'in.zip')).toEqual([
      'in.zip/Приказ.txt.sig valid Приказ.txt',
      'outside/b.txt unsigned',
    ]);
  });

  test('of two members with one name, only the signed one is vouched for', async () => {
    const zip = zipOf([
      { name: 'a.txt', content: 'forged' },
      { name: 'a.txt', content: 'text' },
      { name: 'a.txt.sig', content: signature },
    ]);
    expect(await outline(folderWith({ 'in.zip': zip }), 'in.zip')).toEqual([
      'in.zip/a.txt unsigned',
      'in.zip/a.txt.sig valid a.txt',
    ]);
  });

  test('a member that unpacks to more than it states, or states too much, is refused alone', async () => {
    const zip = zipOf([
      { name: 'liar', content: Buffer.alloc(1e6), size: 10 },
      { name: 'huge', content: 'x', size: 2 ** 30 },
      { name: 'plain', content: 'x' },
    ]);
    const scratch = folderWith({ 'in.zip': zip, 'cut.zip': zip.subarray(0, 200) });
    expect(await outline(scratch, '.')).toEqual([
      'cut.zip error zip-damaged',
      'in.zip/liar error zip-damaged',
      'in.zip/huge error zip-too-large',
      'in.zip/plain unsigned',
    ]);
  });
});

describe('a folder of many files', () => {
  function crowd() {
    const scratch = scratchForTest();
    mkdirSync(scratch.path('inner'));
    symlinkSync(scratch.folder, scratch.path('inner/loop'));
    for (let index = 0; index < 150; index++) {
      scratch.write(`inner/${index}.txt`, index % 50 === 7 ? 'changed' : 'text');
      scratch.write(`inner/${index}.txt.sig`, index === 9 ? signature.subarray(0, 99) : signature);
    }
    return scratch;
  }

  test('one bad file stops no other, and each report is sent as it is ready', async () => {
    const events: VerifyEvent[] = [];
    const input = { files: [file(crowd().folder)], trust: [file(root.cert)] };
    const { files, anchors } = await engine()('verify.run', input, {
      onEvent: (event) => events.push(event),
    });
    const counts = Object.entries(Object.groupBy(files, ({ verdict }) => verdict)).map(([verdict, all]) => [
      verdict,
      all.length,
    ]);
    expect(Object.fromEntries(counts)).toEqual({ valid: 146, invalid: 3, error: 2 });
    expect(events.filter(({ report }) => report)).toHaveLength(files.length);
    expect(events.at(-1)).toMatchObject({ done: 300, total: 300 });
    expect(anchors.map(({ name }) => name)).toEqual(['Test Root']);
  });

  test('it can be cancelled', async () => {
    const controller = new AbortController();
    const options = {
      signal: controller.signal,
      onEvent: ({ done }: VerifyEvent) => done > 3 && controller.abort(),
    };
    await expect(engine()('verify.run', { files: [file(crowd().folder)] }, options)).rejects.toMatchObject({
      code: 'cancelled',
    });
  });

  test('a certificate in one file does not complete the chain of another', async () => {
    const middle = await root.subordinate('Test Middle');
    const clerk = await middle.issue('Clerk');
    const scratch = folderWith({ 'a.txt': 'a', 'b.txt': 'b' });
    await opensslSign(scratch.path('a.txt'), clerk, ['-certfile', middle.cert]);
    await opensslSign(scratch.path('b.txt'), clerk);
    expect(await outline(scratch, '.')).toEqual(['a.txt.sig valid a.txt', 'b.txt.sig indeterminate b.txt']);
  });
});

describe('the command', () => {
  test('exits with 0, 3, 2 or 1, the worst going first', async () => {
    const scratch = folderWith({
      'a.txt': 'text',
      'a.txt.sig': signature,
      'b.txt': 'forged',
      'b.txt.sig': signature,
      'c.txt': '',
    });
    const status = async (...names: string[]) =>
      (await pechatIn(scratch.folder)(['verify', ...names, '--trust', root.cert])).status;
    expect([
      await status('a.txt'),
      await status('a.txt', 'c.txt'),
      await status('c.txt', 'absent'),
      await status('absent', 'b.txt'),
    ]).toEqual([0, 3, 2, 1]);
  });

  test('prints the JSON of the contract, with messages in the chosen language', async () => {
    const scratch = folderWith({ 'a.txt': 'text', 'a.txt.sig': signature });
    const { stdout } = await pechatIn(scratch.folder, { PECHAT_LANG: 'ru' })([
      'verify',
      'a.txt.sig',
      '--json',
      '--cert',
      root.cert,
      '--at',
      new Date().toISOString().slice(0, 10),
    ]);
    const fingerprint = (
      await openssl(['x509', '-in', signer.cert, '-noout', '-fingerprint', '-sha256'])
    ).stdout
      .replace(/.*=|[:\n]/g, '')
      .toLowerCase();
    const [report] = JSON.parse(stdout).files;
    expect(report).toMatchObject({
      path: 'a.txt.sig',
      format: 'cms',
      verdict: 'indeterminate',
      signatures: [
        { kind: 'signature', intact: true, level: 'B', signer: { name: 'Test Signer', fingerprint } },
      ],
    });
    expect(report.signatures[0].findings[0]).toMatchObject({
      code: 'untrusted-root',
      severity: 'error',
      message: expect.stringContaining('не доверяете'),
    });
  });

  test('keeps a trust store, which refuses to work when it was tampered with or is from a newer release', async () => {
    const scratch = folderWith({ 'a.txt': 'text', 'a.txt.sig': signature });
    const pechat = pechatIn(scratch.folder);
    expect((await pechat(['trust', 'add', root.cert, '--fingerprint', '00'.repeat(32)])).status).toBe(2);
    const [{ fingerprint }] = JSON.parse(
      (await pechat(['trust', 'add', root.cert, '--json'])).stdout,
    ).certificates;
    expect((await pechat(['verify', 'a.txt'])).status).toBe(0);

    const stored = scratch.path(`home/trust/${fingerprint}.cer`);
    renameSync(stored, scratch.path('kept'));
    writeFileSync(stored, signature);
    expect((await pechat(['verify', 'a.txt'])).stderr).toContain('is damaged');
    renameSync(scratch.path('kept'), stored);
    scratch.write('home/trust/format.json', '{"version": 2}');
    expect((await pechat(['trust', 'list'])).stderr).toContain('newer Pechat');
    rmSync(scratch.path('home/trust/format.json'));

    expect((await pechat(['trust', 'remove', 'Test Root'])).stdout).toContain(fingerprint);
    expect((await pechat(['verify', 'a.txt'])).status).toBe(3);
  });
});
