// No signed file is called unsigned, and no signature goes unreported.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { allSignatures, innerReports } from '../../../electron/api/report.ts';
import { MAX_LAYERS } from '../../../electron/engine/formats/unwrap.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { encodeCompressed, expansionLimit } from '../../../electron/engine/cms/compressed.ts';
import { ContentType } from '../../../electron/engine/cms/oids.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { engineForTest, file } from '../../support/fixtures.ts';
import { inboxForFile } from '../../support/inbox.ts';
import { withBrokenValue } from '../../support/messages.ts';
import { buildPdf, LETTER } from '../../support/pdf.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import { codes } from '../../support/verdicts.ts';
import { zipOf } from '../../support/zip.ts';

const { pki, shared, sign, signMail, folderOf, reportsOn, outline } = inboxForFile();
const wrap = (content: string | Buffer) => sign(content, '-nodetach');
const zip = (files: Record<string, string | Buffer>) =>
  zipOf(Object.entries(files).map(([name, content]) => ({ name, content })));
const reportOn = async (name: string, content: string | Buffer) => (await reportsOn({ [name]: content }))[0]!;

async function signedPdf() {
  const scratch = folderOf({ 'a.pdf': buildPdf(LETTER) });
  const key = { kind: 'file', file: file(pki.signer.key), certificate: file(pki.signer.cert) };
  await engineForTest(shared.path('home'))('sign.run', { files: [file(scratch.path('a.pdf'))], key });
  return readFileSync(scratch.path('a.signed.pdf'));
}

const altered = (pdf: Buffer) => Buffer.from(pdf.toString('latin1').replace('%PDF-1.', '%PDF-2.'), 'latin1');

const mixed = (...parts: (string | Buffer)[]) =>
  `Content-Type: multipart/mixed; boundary=list\r\n\r\n${parts.map((part) => `--list\r\n${part}\r\n`).join('')}--list--\r\n`;
const attachment = (name: string, bytes: Buffer) =>
  `Content-Type: application/octet-stream\r\nContent-Transfer-Encoding: base64\r\nContent-Disposition: attachment; filename="${name}"\r\n\r\n${bytes.toString('base64')}`;
const LETTER_TEXT = 'Content-Type: text/plain\r\n\r\nPay 100.';

describe('a signature inside signed content', () => {
  test('is reported as inner, and a broken one decides the verdict', async () => {
    const inner = await wrap('text');
    expect(await reportOn('a.txt.p7m.p7m', await wrap(inner))).toMatchObject({
      verdict: 'valid',
      inner: { path: 'a.txt.p7m', format: 'cms', verdict: 'valid', signatures: [{ intact: true }] },
    });
    expect(await reportOn('a.txt.p7m.p7m', await wrap(withBrokenValue(inner)))).toMatchObject({
      verdict: 'invalid',
      signatures: [{ verdict: 'valid' }],
      inner: { verdict: 'invalid' },
    });
  });

  test('is not made up for content that has none', async () => {
    for (const content of ['text', buildPdf(LETTER), zip({ 'a.txt': 'a' })])
      expect(await reportOn('a.p7m', await wrap(content))).toMatchObject({
        verdict: 'valid',
        inner: undefined,
      });
  });

  test('is found in a PDF, a ZIP file, compressed data and the attachment of a letter', async () => {
    const pdf = altered(await signedPdf());
    const carriers = {
      'a.pdf.p7m': await wrap(pdf),
      'a.zip.p7m': await wrap(zip({ 'a.txt': 'a', 'a.txt.sig': await sign('a'), 'b.pdf': pdf })),
      'a.p7z.p7m': await wrap(await collect((await encodeCompressed(bufferSource(pdf))).bytes())),
      'a.eml': await signMail(mixed(LETTER_TEXT, attachment('a.pdf', pdf))),
    };
    const reports = await reportsOn(carriers);
    expect(
      reports.map((report) => [report.verdict, ...innerReports(report).map(({ path }) => path)]),
    ).toEqual([
      ['invalid', 'a.pdf'],
      ['invalid', 'a.p7z'],
      ['invalid', 'a.pdf'],
      ['invalid', 'a.zip/a.txt.sig', 'a.zip/b.pdf'],
    ]);
  });

  test('is not expected of content because of the message’s name', async () => {
    expect(await outline({ 'a.txt.p7m.p7m': await wrap('text') })).toEqual(['a.txt.p7m.p7m valid']);
  });

  test('does not make valid a message that has no signer', async () => {
    const content = zip({ 'a.p7m': await wrap('text'), 'forged.txt': 'Pay 900.' });
    const typed = (type: string, body: Buffer) => der.sequence(der.oid(type), der.explicit(0, body));
    const data = typed(ContentType.data, der.octets(content));
    const none = Buffer.from('3100', 'hex');
    const message = typed(ContentType.signedData, der.sequence(der.integer(1), none, data, none));
    expect(await reportOn('a.zip.p7m', message)).toMatchObject({
      verdict: 'unsigned',
      inner: { verdict: 'valid' },
    });
  });

  test.each([
    ['7bit', 'Pay 100.'],
    ['quoted-printable', 'Pay=20=\r\n100=2E'],
  ])('fits an attachment that is sent as %s', async (encoding, body) => {
    const text = `Content-Type: text/plain; name=a.txt\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${body}`;
    const mail = await signMail(mixed(text, attachment('a.txt.sig', await sign('Pay 100.'))));
    expect(await reportOn('a.eml', mail)).toMatchObject({
      verdict: 'valid',
      inner: { content: { path: 'a.txt' } },
    });
  });

  test('is sought in compressed attachments under one limit for them all', async () => {
    using large = await encodeCompressed(bufferSource(Buffer.alloc(expansionLimit(0) / 2 + 1)));
    const packed = await collect(large.bytes());
    const mail = await signMail(mixed(attachment('a.p7z', packed), attachment('b.p7z', packed)));
    expect(await reportOn('a.eml', mail)).toMatchObject({ verdict: 'error', inner: { path: 'b.p7z' } });
  });

  test('is followed to any depth within the limit', async () => {
    let message = withBrokenValue(await wrap('text'));
    for (let depth = 1; depth < MAX_LAYERS; depth++) message = await wrap(message);
    const report = await reportOn('a.p7m', message);
    expect(report.verdict).toBe('invalid');
    expect(allSignatures(report)).toHaveLength(MAX_LAYERS);
    expect(await outline({ 'a.p7m': await wrap(message) })).toEqual(['a.p7m error too-many-layers']);
  });

  test('that is cut short is an error, while content that merely cannot be opened earns a note', async () => {
    expect(await outline({ 'a.p7m': await wrap((await wrap('text')).subarray(0, 300)) })).toEqual([
      'a.p7m error asn1-truncated',
    ]);
    const encrypted = await openssl(['cms', '-encrypt', '-outform', 'DER', pki.signer.cert], {
      input: 'text',
    });
    for (const content of [encrypted.bytes, '%PDF-1.4 and no more']) {
      const { verdict, signatures } = await reportOn('a.p7m', await wrap(content));
      expect([verdict, ...codes(signatures[0]!)]).toEqual(
        expect.arrayContaining(['valid', 'content-unopened']),
      );
    }
  });

  test('shows in the command’s text, in each report and in the archive', async () => {
    const scratch = folderOf({ 'a.pdf.p7m': await wrap(altered(await signedPdf())) });
    const pechat = pechatIn(scratch.folder);
    const trust = ['--trust', pki.root.cert, '--offline'];
    for (const name of ['r.html', 'r.csv', 'r.json']) {
      const { status, stdout } = await pechat(['verify', 'a.pdf.p7m', ...trust, '--report', name]);
      expect(status).toBe(1);
      expect(stdout).toContain('Inside it, a.pdf: invalid');
      expect(readFileSync(scratch.path(name), 'utf8')).toContain('differs from the one that was signed');
    }
    const call = engineForTest(scratch.path('home'));
    const { documents } = await call('archive.add', {
      files: [file(scratch.path('a.pdf.p7m'))],
      offline: true,
    });
    const [report] = (await call('archive.show', { id: documents[0]!.id })).implementations[0]!.reports;
    expect(report).toMatchObject({ verdict: 'invalid', inner: { format: 'pdf' } });
  });
});

describe('a signed part of a mail', () => {
  const FOOTER = 'Content-Type: text/plain\r\n\r\nTo leave this list, write to its owner.';

  test.each([[[]], [['-nodetach']]])('is checked, and the unsigned rest is named (%s)', async (more) => {
    const signed = await signMail(LETTER_TEXT, '-crlfeol', ...more);
    const report = await reportOn('a.eml', mixed(signed, FOOTER, attachment('счёт.pdf', Buffer.from('x'))));
    expect(report).toMatchObject({
      format: 'smime',
      verdict: 'indeterminate',
      unsignedParts: ['#2 text/plain', 'счёт.pdf'],
      signatures: [{ intact: true, trusted: true }],
    });
    expect(codes(report.signatures[0]!)).toContain('unsigned-parts');
  });

  test('is invalid if it was altered, also as the second of two and in a forwarded mail', async () => {
    const good = (await signMail(LETTER_TEXT, '-crlfeol')).toString();
    const bad = good.replace('Pay 100', 'Pay 900');
    for (const mail of [mixed(good, bad), mixed(FOOTER, `Content-Type: message/rfc822\r\n\r\n${bad}`)])
      expect((await reportOn('a.eml', mail)).verdict).toBe('invalid');
  });

  test('is not found in a mail that only speaks of signatures', async () => {
    expect(await outline({ 'a.eml': mixed(`${FOOTER} Send a.p7s, not multipart/signed.`) })).toEqual([
      'a.eml unsigned',
    ]);
  });

  test('may be binary, with no transfer encoding', async () => {
    const head = 'Content-Type: multipart/signed; protocol="application/pkcs7-signature"; boundary=b\r\n\r\n';
    const mail = Buffer.concat([
      Buffer.from(`${head}--b\r\n${LETTER_TEXT}\r\n--b\r\nContent-Type: application/pkcs7-signature\r\n\r\n`),
      await sign(LETTER_TEXT),
      Buffer.from('\r\n--b--\r\n'),
    ]);
    expect(await outline({ 'a.eml': mail })).toEqual(['a.eml valid']);
  });
});

describe('a format that is not checked is named', () => {
  const compound = (text: string) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.alloc(600), Buffer.from(text, 'utf16le')]);
  const pgpMail =
    'Content-Type: multipart/signed; protocol="application/pgp-signature"; boundary=b\r\n\r\n--b--\r\n';
  const mailbox =
    'From a Mon Jan  5 10:00:00 2026\nContent-Type: text/plain\n\nHi\n\nFrom b\nContent-Type: multipart/signed\n\n';

  test.each([
    ['a.msg', compound('IPM.Note.SMIME.MultipartSigned'), 'Outlook .msg'],
    ['a.doc', compound('_xmlsignatures'), 'Microsoft Office 97–2003'],
    ['a.jar', zip({ 'META-INF/MANIFEST.MF': '', 'META-INF/A.RSA': '' }), 'JAR'],
    ['a.asc', '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\ntext', 'OpenPGP'],
    ['a.eml', pgpMail, 'OpenPGP'],
    ['a.mbox', mailbox, 'mbox'],
    ['plain.mbox', mailbox.replace('Content-Type: text/plain', 'Subject: Hi'), 'mbox'],
    [
      'opaque.mbox',
      mailbox.replace('multipart/signed', 'application/pkcs7-mime; smime-type=signed-data'),
      'mbox',
    ],
    [
      'inline.eml',
      `${'Received: x\n'.repeat(300)}From: a\n\n-----BEGIN PGP SIGNED MESSAGE-----\n`,
      'OpenPGP',
    ],
    ['a.xml', Buffer.from('\ufeff<a><Signature><SignedInfo/></Signature></a>', 'utf16le'), 'XML'],
    ['a.ddoc', '<SignedDoc format="DIGIDOC-XML"><Signature><SignedInfo/></Signature></SignedDoc>', 'DDOC'],
    ['a.zip', zip({ 'META-INF/evidencerecord.ers': '' }), 'Evidence Record'],
  ])('%s', async (name, content, format) => {
    expect(await reportsOn({ [name]: content })).toMatchObject([
      {
        verdict: 'indeterminate',
        signatures: [{ intact: null, findings: [{ code: 'format-unsupported', params: { format } }] }],
      },
    ]);
  });

  test('but its unsigned files are unsigned, and one under a password is not known to be', async () => {
    const files = {
      'a.doc': compound('WordDocument'),
      'a.xml': '<a>SignedInfo</a>',
      'b.docx': compound('EncryptedPackage'),
    };
    expect(await outline(files)).toEqual([
      'a.doc unsigned',
      'a.xml unsigned',
      'b.docx error office-encrypted',
    ]);
  });
});
