// Each kind of PDF signature, in files written by hand around OpenSSL's signatures.
import { hash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { engineForTest, scratchForFile } from '../../support/fixtures.ts';
import { buildPdf, catalog, LETTER, page, pdfsig, revise, say, stream } from '../../support/pdf.ts';
import { Authority, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { timestampRoute } from '../../support/services.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const ROOM = 8000;
const scratch = scratchForFile();
let root: Authority, issuer: Authority, signer: Identity, stamper: Identity;
let count = 0;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
  issuer = await root.subordinate('Test Issuer');
  signer = await issuer.issue('Test Signer', { kind: 'rsa' });
  stamper = await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps });
});

const save = (bytes: Buffer, extension = 'bin') => scratch.write(`${++count}.${extension}`, bytes);
const inHex = ({ cert }: Identity) => `<${new X509Certificate(readFileSync(cert)).raw.toString('hex')}>`;
const validate = (pdf: Buffer, trust = [root.cert]) =>
  verifyOne(engineForTest(scratch.path('home')), save(pdf, 'pdf'), { trust, offline: true });

type SignValue = (signedBytes: Buffer) => Promise<Buffer>;

async function signedPdf(subFilter: string, signValue: SignValue, entries = '') {
  const range = '[0 0000000000 0000000000 0000000000]';
  const type = subFilter === 'ETSI.RFC3161' ? 'DocTimeStamp' : 'Sig';
  const pdf = buildPdf({
    ...LETTER,
    1: catalog('/AcroForm << /Fields [6 0 R] /SigFlags 3 >>'),
    3: page('/Annots [6 0 R]'),
    6: '<< /Type /Annot /Subtype /Widget /FT /Sig /T (Seal) /F 132 /P 3 0 R /Rect [0 0 0 0] /V 7 0 R >>',
    7: `<< /Type /${type} /Filter /Adobe.PPKLite /SubFilter /${subFilter} ${entries} /ByteRange ${range} /Contents <${'0'.repeat(ROOM)}> >>`,
  });
  const start = pdf.indexOf('/Contents <') + '/Contents '.length;
  const end = start + ROOM + 2;
  pdf.write(`[0 ${start} ${end} ${pdf.length - end}]`.padEnd(range.length), pdf.indexOf(range));
  const value = await signValue(Buffer.concat([pdf.subarray(0, start), pdf.subarray(end)]));
  pdf.write(value.toString('hex'), start + 1);
  return pdf;
}

async function cms(content: Buffer, ...flags: string[]) {
  return readFileSync(await opensslSign(save(content), signer, ['-certfile', issuer.cert, ...flags]));
}

/** ISO 32000-2 §12.8.3.2: the PKCS #1 signature as an OCTET STRING. */
function bareRsa(digest: string): SignValue {
  return async (input) => {
    const { bytes } = await openssl(['dgst', `-${digest}`, '-sign', signer.key], { input });
    return Buffer.concat([Buffer.from('04820100', 'hex'), bytes]);
  };
}

async function token(input: Buffer) {
  const query = await openssl(['ts', '-query', '-cert', '-sha256'], { input });
  const reply = save(await timestampRoute(stamper)(query.bytes));
  return (await openssl(['ts', '-reply', '-in', reply, '-token_out'])).bytes;
}

const overDigest: SignValue = (bytes) => cms(hash('sha1', bytes, 'buffer'), '-nodetach', '-md', 'sha1');

const VALUE_SIGNERS: Record<string, SignValue> = {
  'adbe.pkcs7.detached': (bytes) => cms(bytes),
  'ETSI.CAdES.detached': (bytes) => cms(bytes, '-cades'),
  'adbe.pkcs7.sha1': overDigest,
  'adbe.x509.rsa_sha1': bareRsa('sha1'),
  'ETSI.RFC3161': token,
};

describe.each(Object.entries(VALUE_SIGNERS))('%s', (subFilter, signValue) => {
  const make = (signing = signValue) =>
    signedPdf(
      subFilter,
      signing,
      subFilter.includes('x509') ? `/Cert [${inHex(signer)} ${inHex(issuer)}]` : '',
    );

  test('is valid under its root, and only there', async () => {
    const pdf = await make();
    const report = await validate(pdf);
    expect(report).toMatchObject({ subFilter, verdict: 'valid', intact: true, coversWholeFile: true });
    expect(report.kind).toBe(signValue === token ? 'timestamp' : 'signature');
    expect(codes(report).includes('algorithm-weak')).toBe(subFilter.endsWith('sha1'));
    expect(await validate(pdf, [])).toMatchObject({ verdict: 'indeterminate', intact: true });
    // Poppler reads only these, and so vouches for the way in which all the files here are built.
    if (/pkcs7|CAdES/.test(subFilter))
      expect(await pdfsig(save(pdf, 'pdf'))).toMatchObject({ intact: 1, whole: true });
  });

  test('is invalid once a signed byte, the signature value or the page has changed', async () => {
    const pdf = await make();
    const edited = Buffer.from(pdf.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1');
    expect(await validate(edited)).toMatchObject({ verdict: 'invalid', intact: false });

    const forged = await make(async (bytes) => {
      const value = await signValue(bytes);
      return value.fill(value.at(-1)! ^ 1, value.length - 1);
    });
    expect(await validate(forged)).toMatchObject({ verdict: 'invalid', intact: false });

    const replaced = revise(pdf, { 4: stream(say('Pay 900 to the bearer')) });
    expect(await validate(replaced)).toMatchObject({
      verdict: 'invalid',
      intact: true,
      checks: { changes: 'failed' },
    });
  });
});

test('adbe.pkcs7.sha1 vouches for nothing but the digest of its own file', async () => {
  const longer: SignValue = (bytes) =>
    cms(Buffer.concat([hash('sha1', bytes, 'buffer'), Buffer.from('!')]), '-nodetach');
  const borrowed: SignValue = () => overDigest(Buffer.from('another document'));
  for (const signValue of [longer, borrowed]) {
    expect(summary(await validate(await signedPdf('adbe.pkcs7.sha1', signValue)))).toEqual([
      'invalid',
      'digest-mismatch',
    ]);
  }
});

test('a detached subfilter is not satisfied by a message that carries other content', async () => {
  const pdf = await signedPdf('adbe.pkcs7.detached', () => cms(Buffer.from('another document'), '-nodetach'));
  expect(await validate(pdf)).toMatchObject({ verdict: 'invalid', intact: false });
});

test('adbe.x509.rsa_sha1 takes SHA-256 and a lone certificate, and not another’s certificate', async () => {
  const signedAs = (identity: Identity) =>
    signedPdf('adbe.x509.rsa_sha1', bareRsa('sha256'), `/Cert ${inHex(identity)}`);
  const report = await validate(await signedAs(signer), [issuer.cert]);
  expect(report).toMatchObject({ verdict: 'valid', algorithm: { digest: 'SHA-256' } });
  expect(codes(report)).not.toContain('algorithm-weak');
  const other = await root.issue('Other Signer', { kind: 'rsa' });
  expect(await validate(await signedAs(other))).toMatchObject({ verdict: 'invalid', intact: false });
});

test('an unknown subfilter is checked as a message if it holds one, and is otherwise named', async () => {
  expect(summary(await validate(await signedPdf('Vendor.Own', (bytes) => cms(bytes))))).toEqual(['valid']);
  for (const value of [Buffer.from('opaque'), await cms(Buffer.from('another document'))]) {
    const report = await validate(await signedPdf('Vendor.Own', async () => value));
    expect(summary(report)).toEqual(['indeterminate', 'signature-kind-unsupported']);
  }
});
