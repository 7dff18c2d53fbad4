// The findings that no other test meets, each from the smallest file that earns it.
import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { encodeAttribute } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { addCountersignature, signContent } from '../../../electron/engine/cms/sign.ts';
import { encodeSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { readSignerInfo } from '../../../electron/engine/cms/signer-info.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { PRACTICE_UNIT } from '../../../electron/engine/pki/certificate.ts';
import { engineForTest, scratchForFile, scratchForTest } from '../../support/fixtures.ts';
import { addUnsigned, alterMessage, loadMessage, opensslToken } from '../../support/messages.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { signerOf } from '../../support/signers.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const shared = scratchForFile();
const TEXT = 'Pay 100.';
let root: Authority;
let signer: Identity;
let service: Identity;

beforeAll(async () => {
  root = await Authority.root(shared.path('root'), 'Test Root');
  signer = await root.issue('Test Signer');
  service = await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps });
});

const document = () => scratchForTest().write('a.txt', TEXT);
const sign = (by = signer, ...more: string[]) => opensslSign(document(), by, more);
const validate = (path: string, more = {}) =>
  verifyOne(engineForTest(shared.path('home')), path, { trust: [root.cert], revocation: 'off', ...more });

/** For what OpenSSL's command cannot put into a signature: a chosen time, or further attributes. */
async function signAs(by: Identity, options: Parameters<typeof signContent>[2]) {
  const message = await signContent(bufferSource(Buffer.from(TEXT)), signerOf(by), options);
  const path = `${document()}.sig`;
  writeFileSync(path, await collect(encodeSignedData(message).bytes()));
  return path;
}

async function stamp(path: string, by = service, data = loadMessage(path).signers[0]!.signature) {
  return addUnsigned(path, encodeAttribute(AttributeType.signatureTimestamp, await opensslToken(by, data)));
}

/** Changes the last place where an OID stands, or every place. */
function replaceOid(bytes: Buffer, from: string, to: string, everywhere = false) {
  const [before, after] = [der.oid(from).toString('latin1'), der.oid(to).toString('latin1')];
  const text = bytes.toString('latin1');
  const last = text.lastIndexOf(before);
  const changed = everywhere
    ? text.replaceAll(before, () => after)
    : text.slice(0, last) + after + text.slice(last + before.length);
  return Buffer.from(changed, 'latin1');
}

function rewrite(path: string, change: (bytes: Buffer) => Buffer) {
  writeFileSync(path, change(readFileSync(path)));
  return path;
}

const ECDSA_SHA256 = '1.2.840.10045.4.3.2';
const UNKNOWN = '1.2.840.10045.4.3.99';

describe('the content', () => {
  test('algorithms that differ from the protected ones (RFC 6211)', async () => {
    const protection = (digest: string) =>
      encodeAttribute(
        AttributeType.algorithmProtection,
        der.sequence(der.sequence(der.oid(digest)), der.implicit(1, der.sequence(der.oid(ECDSA_SHA256)))),
      );
    const under = async (digest: string) =>
      summary(await validate(await signAs(signer, { attributes: [protection(digest)] })));
    expect(await under('2.16.840.1.101.3.4.2.1')).toEqual(['valid']);
    expect(await under('2.16.840.1.101.3.4.2.3')).toEqual(['invalid', 'algorithm-mismatch']);
  });

  test('a given document that is not the one inside', async () => {
    const content = shared.write('other.txt', 'Pay 900.');
    expect(summary(await validate(await sign(signer, '-nodetach'), { content }))).toEqual([
      'invalid',
      'content-mismatch',
    ]);
  });

  test('an unknown signature algorithm', async () => {
    const path = rewrite(await sign(), (bytes) => replaceOid(bytes, ECDSA_SHA256, UNKNOWN));
    expect(summary(await validate(path))).toEqual(['indeterminate', 'algorithm-unsupported']);
  });

  test('a content type that no attribute protects', async () => {
    const path = await sign(signer, '-noattr', '-econtent_type', '1.2.3.4');
    expect(codes(await validate(path))).toContain('content-type-unprotected');
  });

  test('a time-stamp without its file', async () => {
    const path = scratchForTest().write('a.tst', await opensslToken(service, TEXT));
    expect(summary(await validate(path))).toEqual(['indeterminate', 'timestamp-subject-missing']);
  });

  test('an ECDSA value written as r‖s is judged by its numbers', async () => {
    const withPlainValue = async (change: bigint) =>
      alterMessage(await sign(), ({ signers: [first] }) => {
        const [r, s] = parse(first!.signature)
          .items()
          .map((item) => item.integer());
        const plain = Buffer.from(
          [r!, s! + change].map((one) => one.toString(16).padStart(64, '0')).join(''),
          'hex',
        );
        const fields = first!.element.items().map(({ bytes }) => bytes);
        return { signers: [readSignerInfo(parse(der.sequence(...fields.with(-1, der.octets(plain)))))] };
      });
    const sound = await validate(await withPlainValue(0n));
    expect([sound.verdict, ...codes(sound)]).toEqual(
      expect.arrayContaining(['valid', 'signature-value-plain']),
    );
    expect(summary(await validate(await withPlainValue(1n)))).toEqual(['invalid', 'signature-bad']);
  });
});

describe('the signer', () => {
  test('a certificate that is missing', async () => {
    const path = await sign(signer, '-nocerts');
    expect(summary(await validate(path))).toEqual(['indeterminate', 'signer-missing']);
    expect(summary(await validate(path, { certificates: [signer.cert] }))).toEqual(['valid']);
  });

  test.each([
    ['practice-identity', { subject: `/CN=Learner/OU=${PRACTICE_UNIT}` }],
    ['signer-purpose-doubtful', { extensions: [...EXTENSIONS.signer, 'extendedKeyUsage = 1.2.3.4'] }],
  ])('%s is a warning', async (code, order) => {
    const report = await validate(await sign(await root.issue('Other Signer', order)));
    expect(report).toMatchObject({ verdict: 'valid', checks: { signer: 'warning' } });
    expect(codes(report)).toContain(code);
  });

  test('a mail from an address, under a certificate that names none', async () => {
    const args = ['cms', '-sign', '-signer', signer.cert, '-inkey', signer.key, '-from', 'a@example.org'];
    const path = scratchForTest().write('a.eml', (await openssl(args, { input: TEXT })).bytes);
    expect(codes(await validate(path))).toContain('sender-unconfirmed');
  });

  test('a countersignature by a stranger, and one that cannot be read', async () => {
    const stranger = await Authority.root(shared.path('stranger'), 'Stranger', {
      extensions: EXTENSIONS.signer,
    });
    const path = await sign();
    const message = loadMessage(path);
    const countersigned = await addCountersignature(message, message.signers, signerOf(stranger), {});
    expect(codes(await validate(await alterMessage(path, () => countersigned)))).toContain(
      'countersignature-doubtful',
    );

    const junk = encodeAttribute(AttributeType.countersignature, der.sequence(der.NULL));
    const { countersignatures } = await validate(await addUnsigned(await sign(), junk));
    expect(countersignatures.map(summary)).toEqual([['invalid', 'signature-unreadable']]);
  });
});

describe('the chain', () => {
  const withCertificate = async (change: (bytes: Buffer) => Buffer) =>
    validate(
      await alterMessage(await sign(), () => ({
        certificates: [change(new X509Certificate(readFileSync(signer.cert)).raw)],
      })),
    );

  test('a certificate that was altered, or is signed by an unknown algorithm', async () => {
    const renamed = (bytes: Buffer) =>
      Buffer.from(bytes.toString('latin1').replace('Test Signer', 'Best Signer'), 'latin1');
    expect(summary(await withCertificate(renamed))).toEqual(['indeterminate', 'certificate-signature-bad']);
    const unknown = (bytes: Buffer) => replaceOid(bytes, ECDSA_SHA256, UNKNOWN, true);
    expect(summary(await withCertificate(unknown))).toEqual([
      'indeterminate',
      'certificate-signature-unsupported',
    ]);
  });

  test('a mapping from anyPolicy (RFC 5280 §4.2.1.5)', async () => {
    const extensions = [
      ...EXTENSIONS.authority,
      'certificatePolicies = 1.2.3',
      'policyMappings = 2.5.29.32.0:1.2.3',
    ];
    const issuer = await root.subordinate('Test Issuer', { extensions });
    const path = await sign(await issuer.issue('Other Signer'), '-certfile', issuer.cert);
    expect(summary(await validate(path))).toEqual(['indeterminate', 'policy-mapping-invalid']);
  });
});

describe('the time', () => {
  test('without a time-stamp it is only claimed, and may lie after the moment of validation', async () => {
    const path = await sign();
    expect(codes(await validate(path))).toEqual(['revocation-not-checked', 'time-claimed']);
    const earlier = await validate(path, { at: daysFromNow(-1).toISOString() });
    expect(earlier).toMatchObject({ verdict: 'valid', checks: { time: 'warning' } });
    expect(codes(earlier)).toContain('dated-after-validation');
  });

  test.each([
    ['certificate-expired-before', { from: daysFromNow(-20), to: daysFromNow(-10) }],
    ['certificate-younger', { from: daysFromNow(10) }],
  ])('%s is proven by a time-stamp', async (code, validity) => {
    const path = await stamp(await sign(await root.issue('Other Signer', validity)));
    expect(summary(await validate(path))).toEqual(['invalid', code]);
  });

  test('a claimed time that is later than the time-stamp', async () => {
    const path = await stamp(await signAs(signer, { time: daysFromNow(1) }));
    expect(codes(await validate(path))).toContain('signing-time-after-proof');
  });

  test('a time-stamp for other data proves nothing', async () => {
    const report = await validate(await stamp(await sign(), service, Buffer.from('other')));
    expect(report).toMatchObject({ verdict: 'valid', provenTime: undefined });
    expect(codes(report)).toContain('timestamp-broken');
  });

  test('nor does one from before its certificate', async () => {
    const early = await root.issue('Early Time-stamps', {
      extensions: EXTENSIONS.timestamps,
      from: daysFromNow(1),
    });
    const report = await validate(await stamp(await sign(), early), { at: daysFromNow(2).toISOString() });
    expect(report.provenTime).toBeUndefined();
    expect(codes(report)).toContain('timestamp-doubtful');
    expect(report.timestamps.map(summary)).toEqual([['indeterminate', 'timestamp-outside-validity']]);
  });
});
