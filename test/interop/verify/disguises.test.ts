// A genuine signature, made to seem to vouch for a file that it does not cover.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { toPem } from '../../../electron/engine/asn1/armour.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { encodeAttribute } from '../../../electron/engine/cms/attributes.ts';
import { ASCII_TEXT_TYPE } from '../../../electron/engine/smime/canonical.ts';
import { engineForTest, file, scratchForFile, scratchForTest } from '../../support/fixtures.ts';
import { addUnsigned, alterMessage, opensslToken } from '../../support/messages.ts';
import { buildPdf, LETTER } from '../../support/pdf.ts';
import { Authority, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { codes, summary, verifyOne, verifyPaths } from '../../support/verdicts.ts';
import { zipOf, type Member } from '../../support/zip.ts';

const shared = scratchForFile();
const TEXT = 'Pay 100.\r\n';
let root: Authority;
let signer: Identity;
let count = 0;

beforeAll(async () => {
  root = await Authority.root(shared.path('root'), 'Test Root');
  signer = await root.issue('Test Signer');
});

const sign = (...more: string[]) => opensslSign(shared.write(`${++count}.txt`, TEXT), signer, more);

async function reportsOn(files: Record<string, string | Buffer>) {
  const scratch = scratchForTest();
  for (const [name, content] of Object.entries(files)) scratch.write(name, content);
  return (await verifyPaths(engineForTest(shared.path('home')), [scratch.folder], { trust: [root.cert] }))
    .files;
}

/** Each report as its name, its verdict and its errors. */
async function outline(files: Record<string, string | Buffer>) {
  return (await reportsOn(files)).map(({ path, verdict, signatures: [first], error }) =>
    [basename(path), ...(first ? summary(first) : [verdict]), error?.code].filter(Boolean).join(' '),
  );
}

describe('an attached signature', () => {
  test('does not vouch for the text around its PEM block', async () => {
    const pem = toPem('CMS', readFileSync(await sign('-nodetach')));
    expect(
      await outline({
        'after.txt': `${pem}Pay 900.`,
        'before.txt': `Pay 900.${'\n'.repeat(500)}${pem}`,
        'clean.txt': `\n${pem.replace(/^/gm, '> ')}\r\n`,
      }),
    ).toEqual([
      'after.txt indeterminate text-around-document',
      'before.txt indeterminate text-around-document',
      'clean.txt valid',
    ]);
  });

  test('does not vouch for a document in its unsigned parts, which a viewer would show', async () => {
    const hiding = async (document: Buffer) =>
      readFileSync(
        await addUnsigned(await sign('-nodetach'), encodeAttribute('1.2.3.4', der.octets(document))),
      );
    const pdf = await hiding(buildPdf(LETTER));
    const zip = await hiding(zipOf([{ name: 'act.txt', content: 'Pay 900.' }]));
    expect(await outline({ 'a.pdf': pdf, 'b.ZIP': zip, 'c.docx': zip, 'd.pdf.p7m': pdf })).toEqual([
      'a.pdf indeterminate message-named-document',
      'b.ZIP indeterminate message-named-document',
      'c.docx indeterminate message-named-document',
      'd.pdf.p7m valid',
    ]);
  });
});

test('a detached signature tells of text around its PEM block', async () => {
  const pem = toPem('CMS', readFileSync(await sign()));
  const [report] = await reportsOn({ 'a.txt': TEXT, 'a.txt.sig': pem + pem });
  expect([report?.verdict, codes(report!.signatures[0]!)]).toEqual([
    'valid',
    expect.arrayContaining(['data-after-signature']),
  ]);
});

test('a content type that is not signed cannot excuse changes to white space', async () => {
  const retyped = await alterMessage(await sign('-noattr'), () => ({ contentType: ASCII_TEXT_TYPE }));
  expect(await outline({ 'a.txt': 'Pay 100.   \n\n\n', 'a.txt.sig': readFileSync(retyped) })).toEqual([
    'a.txt.sig invalid digest-mismatch',
  ]);
});

describe('a bare time-stamp, which anyone can get for any file', () => {
  let token: Buffer;
  beforeAll(async () => {
    token = await opensslToken(
      await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps }),
      TEXT,
    );
  });

  test('does not pass for a signature', async () => {
    expect(await outline({ 'a.txt': TEXT, 'a.txt.sig': token })).toEqual([
      'a.txt.sig indeterminate timestamp-named-signature',
    ]);
    const [report] = await reportsOn({ 'a.txt': TEXT, 'a.txt.tst': token });
    expect([report?.verdict, codes(report!.signatures[0]!)]).toEqual([
      'valid',
      expect.arrayContaining(['timestamp-only']),
    ]);
  });

  test('finds its file among namesakes, and is not valid without it', async () => {
    expect(await outline({ 'a.doc': 'other', 'a.txt': TEXT, 'a.tst': token })).toEqual([
      'a.doc unsigned',
      'a.tst valid',
    ]);
    expect(await outline({ 'a.doc': 'other', 'a.txt': 'Pay 900.', 'a.tst': token })).toContain(
      'a.tst indeterminate content-uncertain',
    );
  });
});

describe('a mail that another program could split otherwise', () => {
  const forged = (mark: string) => `--${mark}\nContent-Type: text/plain\n\nPay 900.\n`;
  let mail: string;
  let boundary: string;
  beforeAll(async () => {
    const args = ['cms', '-sign', '-signer', signer.cert, '-inkey', signer.key];
    mail = (await openssl(args, { input: `Content-Type: text/plain\n\n${TEXT}` })).stdout;
    boundary = /boundary="(.*)"/.exec(mail)![1]!;
  });
  const withPreamble = (text: string) => mail.replace('This is an S/MIME signed message', text);
  const withOtherParts = () => withPreamble(`${forged('x')}--x--`);

  test.each<[string, () => string]>([
    ['two types', () => withOtherParts().replace('\n\n', '\nContent-Type: multipart/mixed; boundary=x\n\n')],
    ['two boundaries', () => withOtherParts().replace('boundary=', 'boundary=x; boundary=')],
    ['a boundary in pieces', () => withOtherParts().replace('boundary=', 'boundary*0=x; boundary=')],
  ])('with %s is refused', async (_, make) => {
    expect(await outline({ 'a.eml': make() })).toEqual(['a.eml error mime-malformed']);
  });

  test.each<[string, () => string]>([
    ['a longer boundary before the first', () => withPreamble(forged(`${boundary}x`))],
    ['a part after the end', () => `${mail.trimEnd()}x\n${forged(boundary)}--${boundary}--\n`],
    [
      'a longer boundary in the signature',
      () => mail.replace(`--${boundary}--`, `${forged(`${boundary}x`)}$&`),
    ],
    [
      'a part with nothing that Base64 reads, behind a padded boundary',
      () =>
        mail
          .replace(`--${boundary}--`, `--${boundary}${' '.repeat(300)}\n\nОплатите девятьсот.\n$&`)
          .replaceAll(boundary, '___'),
    ],
    ['another mail after it', () => `From a\n${mail}\nFrom b\nSubject: Pay 900.\n\nPay 900.\n`],
  ])('with %s is not valid', async (_, make) => {
    expect(await outline({ 'a.eml': make() })).toEqual(['a.eml indeterminate mail-unsigned-parts']);
  });

  test('with only a mailing list’s footer after it stays valid', async () => {
    expect(await outline({ 'a.eml': `${mail}\n-- \nTo leave the list, write to us.\n` })).toEqual([
      'a.eml valid',
    ]);
  });
});

test('a signature in a trusted folder does not vouch for its own signer', async () => {
  const scratch = scratchForTest();
  const stranger = await Authority.root(shared.path('stranger'), 'Stranger', {
    extensions: EXTENSIONS.signer,
  });
  const path = await opensslSign(scratch.write('a.txt', TEXT), stranger);
  const bundle = scratch.path('roots.p7b');
  await openssl(['crl2pkcs7', '-nocrl', '-certfile', root.cert, '-out', bundle]);
  const call = engineForTest(shared.path('home'));

  const report = await verifyOne(call, path, { trust: [scratch.folder] });
  expect(summary(report)).toEqual(['indeterminate', 'untrusted-root']);
  const { certificates } = await call('trust.preview', { files: [file(scratch.folder)] });
  expect(certificates.map(({ name }) => name)).toEqual(['Test Root']);
});

describe('a ZIP file cannot hide a member from the report', () => {
  const beside = async (member: Member) =>
    outline({
      'a.zip': zipOf([
        { name: 'a.txt', content: TEXT, stored: true },
        { name: 'a.txt.sig', content: readFileSync(await sign()) },
        member,
      ]),
    });

  test('by starting it where a signed one starts', async () => {
    expect(await beside({ name: 'b.txt', content: 'Pay 10', stored: true, offset: 0 })).toEqual([
      'a.zip error zip-damaged',
    ]);
  });

  test.each<Partial<Member>>([{ alias: 'folder/' }, { alias: '._a.txt' }, { name: '__MACOSX/../a.txt' }])(
    'by naming it %j',
    async (names) => {
      expect(await beside({ name: 'a.txt', content: 'Pay 900.', ...names })).toEqual([
        'a.txt.sig valid',
        expect.stringMatching(/ unsigned$/),
      ]);
    },
  );
});
