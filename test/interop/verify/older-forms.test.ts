// Forms that Pechat reads and never writes, put together here by the letter of their standards.
import { createPrivateKey, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { encodeAlgorithm } from '../../../electron/engine/asn1/algorithm-identifier.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { encodeAttribute } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import { readCrls } from '../../../electron/engine/pki/crl.ts';
import { engineForTest, scratchForFile } from '../../support/fixtures.ts';
import { addUnsigned, alterMessage, loadMessage, opensslToken } from '../../support/messages.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
let root: Authority;
let shortLived: Identity;
let longLived: Identity;
let count = 0;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
  const service = (days: number) =>
    root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps, to: daysFromNow(days) });
  [shortLived, longLived] = [await service(10), await service(2000)];
});

const signed = (signer: Identity, ...more: string[]) =>
  opensslSign(scratch.write(`${++count}.txt`, 'text'), signer, more);
const certificateOf = ({ cert }: Identity) => readCertificates(readFileSync(cert))[0];
const validate = (path: string, more = {}) =>
  verifyOne(engineForTest(scratch.path('home')), path, { trust: [root.cert], offline: true, ...more });
/** By then only the long-lived service's certificate still holds. */
const validateLater = (path: string) => validate(path, { at: daysFromNow(1000).toISOString() });
const stampsOf = async (path: string) =>
  (await validateLater(path)).timestamps.map(({ covers, verdict }) => `${covers} ${verdict}`);

async function stampedSignature(...more: string[]) {
  const path = await signed(await root.issue('Test Signer'), '-cades', ...more);
  const { signature } = loadMessage(path).signers[0]!;
  const stamp = encodeAttribute(AttributeType.signatureTimestamp, await opensslToken(shortLived, signature));
  return { path: await addUnsigned(path, stamp), signature, stamp };
}

test('X Long Type 1 is named, and its time-stamp protects the signature’s (RFC 5126 §6.3.5)', async () => {
  const { path, signature, stamp } = await stampedSignature();
  const references = [AttributeType.certificateReferences, AttributeType.revocationReferences].map((type) =>
    encodeAttribute(type, der.sequence()),
  );
  const covered = Buffer.concat([signature, ...[stamp, ...references].map((one) => parse(one).content)]);
  const [crl] = readCrls(readFileSync(await root.crl()));
  await addUnsigned(
    path,
    ...references,
    encodeAttribute(AttributeType.certificateValues, der.sequence(certificateOf(root).der)),
    encodeAttribute(AttributeType.revocationValues, der.sequence(der.explicit(0, der.sequence(crl!.der)))),
    encodeAttribute(AttributeType.referencesTimestamp, await opensslToken(longLived, covered)),
  );
  expect(await validateLater(path)).toMatchObject({ verdict: 'valid', level: 'LT', form: 'X Long Type 1' });
  expect(await stampsOf(path)).toEqual(['signature valid', 'references valid']);

  await addUnsigned(path, references[0]!);
  expect(await stampsOf(path)).toEqual(['signature indeterminate', 'references invalid']);
  expect(summary(await validateLater(path))).toEqual(['indeterminate', 'certificate-expired']);
});

test.each([
  ['attached', ['-nodetach'], ''],
  ['detached', [], 'text'],
])(
  'a version 2 archive time-stamp protects all of a message that is %s (RFC 5126 §6.4.1)',
  async (_, more, external) => {
    const { path } = await stampedSignature(...more);
    const [, , encapsulated, certificates] = parse(readFileSync(path)).items()[1]!.inner().items();
    const covered = [
      encapsulated!.bytes,
      Buffer.from(external),
      certificates!.bytes,
      loadMessage(path).signers[0]!.element.content,
    ];
    await addUnsigned(
      path,
      encodeAttribute(
        AttributeType.archiveTimestampV2,
        await opensslToken(longLived, Buffer.concat(covered)),
      ),
    );
    expect(await stampsOf(path)).toEqual(['signature valid', 'archive valid']);

    await alterMessage(path, (message) => ({
      certificates: [...message.certificates, certificateOf(root).der],
    }));
    expect(await stampsOf(path)).toEqual(['signature indeterminate', 'archive invalid']);
  },
);

test('a DSA key without parameters takes its issuer’s, and is of no use under an issuer with none', async () => {
  const parameters = scratch.path('dsa.parameters');
  await openssl(['dsaparam', '-out', parameters, '1024']);
  const newKey = async () => scratch.write(`${++count}.key`, (await openssl(['gendsa', parameters])).bytes);

  async function verdictUnder(issuer: Authority) {
    const signer = await issuer.issue('Test Signer', { key: await newKey(), digest: 'sha256' });
    const {
      der: whole,
      signed: { body },
      spki,
      keyAlgorithm,
      keyBits,
    } = certificateOf(signer);
    const bare = der.sequence(encodeAlgorithm(keyAlgorithm.oid), der.bitOctets(keyBits));
    const altered = der.sequence(...body.items().map(({ bytes }) => (bytes.equals(spki) ? bare : bytes)));
    const value = sign('sha256', altered, createPrivateKey(readFileSync(issuer.key)));
    const certificate = der.sequence(altered, parse(whole).items()[1]!.bytes, der.bitOctets(value));
    const path = await alterMessage(await signed(signer), () => ({ certificates: [certificate] }));
    return (await validate(path, { certificates: [issuer.cert] })).verdict;
  }
  expect(await verdictUnder(await root.subordinate('Test DSA Authority', { key: await newKey() }))).toBe(
    'valid',
  );
  expect(await verdictUnder(root)).not.toBe('valid');
});
