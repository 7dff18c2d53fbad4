import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from '../../../electron/engine/asn1/element.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import {
  addCountersignature,
  addSigner,
  estimateSignatureSize,
  signContent,
} from '../../../electron/engine/cms/sign.ts';
import { signedContent } from '../../../electron/engine/cms/signed-content.ts';
import {
  encodeSignedData,
  readSignedData,
  type SignedData,
} from '../../../electron/engine/cms/signed-data.ts';
import { readSignerInfo } from '../../../electron/engine/cms/signer-info.ts';
import { valuesOf } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { engineForTest, scratchForFile } from '../../support/fixtures.ts';
import { Authority, opensslSign, type Identity, type KeyKind } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { signerOf } from '../../support/signers.ts';
import { codes, summary, verifyOne, verifyPaths } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const TEXT = Buffer.from('Договор № 7\nСумма: 100\n');
const document = scratch.write('contract.txt', TEXT);
let root: Authority;
let first: Identity;
let second: Identity;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
  [first, second] = [await root.issue('First'), await root.issue('Second', { kind: 'rsa' })];
});

const validate = (path: string, content?: string) =>
  verifyOne(engineForTest(scratch.path('home')), path, { trust: [root.cert], content });
const save = async (name: string, message: SignedData) =>
  scratch.write(name, await collect(encodeSignedData(message).bytes()));
const load = (path: string) => readSignedData(bufferSource(readFileSync(path)));
const opensslVerify = (path: string, more: string[] = []) =>
  openssl(['cms', '-verify', '-binary', '-inform', 'DER', '-in', path, '-CAfile', root.cert, ...more]);

describe.each<KeyKind>(['rsa', 'ec', 'gost2001', 'gost256', 'gost512'])('%s', (kind) => {
  let identity: Identity;
  beforeAll(async () => {
    identity = await root.issue('Test Signer', { kind });
  });

  test('OpenSSL accepts our signature as CAdES, detached and attached, and it fits its estimate', async () => {
    const signer = signerOf(identity);
    const detached = await save(
      'ours.sig',
      await signContent(bufferSource(TEXT), signer, { time: new Date() }),
    );
    const attached = await save(
      'ours.p7m',
      await signContent(bufferSource(TEXT), signer, { time: new Date(), attached: true }),
    );
    expect((await opensslVerify(detached, ['-cades', '-content', document])).bytes).toEqual(TEXT);
    expect((await opensslVerify(attached, ['-cades'])).bytes).toEqual(TEXT);
    expect(readFileSync(detached).length).toBeLessThanOrEqual(estimateSignatureSize(signer));
  });

  test.each([[[]], [['-noattr']], [['-keyid', '-cades']]])(
    'we accept OpenSSL’s with %j, but not over one changed byte',
    async (more) => {
      const signature = await opensslSign(document, identity, more);
      expect(summary(await validate(signature))).toEqual(['valid']);
      const changed = scratch.write('changed.bin', TEXT.with(TEXT.length - 2, 0x31));
      expect(await validate(signature, changed)).toMatchObject({ verdict: 'invalid', intact: false });
    },
  );
});

test('no change to the content, the signed attributes or the signature value verifies as valid', async () => {
  const original = readFileSync(
    await opensslSign(document, first, ['-nodetach', '-cades'], scratch.path('whole.p7m')),
  );
  const [signer] = readSignedData(bufferSource(original)).signers;
  const covered = [TEXT, signer!.signedBytes!.subarray(1), signer!.signature].flatMap((part) =>
    [...part.keys()].map((index) => original.indexOf(part) + index),
  );
  const call = engineForTest(scratch.path('home'));
  const property = fc.asyncProperty(
    fc.constantFrom(...covered),
    fc.integer({ min: 1, max: 255 }),
    async (offset, mask) => {
      const path = scratch.write('mutant.p7m', original.with(offset, original[offset]! ^ mask));
      const [report] = (await verifyPaths(call, [path], { trust: [root.cert] })).files;
      expect(report!.verdict).not.toBe('valid');
      expect(report!.error?.code).not.toBe('internal');
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('a signer added later leaves the first one’s bytes alone, and OpenSSL accepts both', async () => {
  const before = load(await opensslSign(document, first, ['-nodetach', '-stream'], scratch.path('one.p7m')));
  const path = await save(
    'two.p7m',
    await addSigner(before, signedContent(before.content!), signerOf(second)),
  );
  expect(readFileSync(path).includes(before.signers[0]!.element.bytes)).toBe(true);
  await opensslVerify(path, ['-signer', scratch.path('signers.pem')]);
  expect(readFileSync(scratch.path('signers.pem'), 'utf8').match(/BEGIN/g)).toHaveLength(2);
});

describe('countersignatures', () => {
  async function countersigned() {
    const message = await signContent(bufferSource(TEXT), signerOf(first), { attached: true });
    return addCountersignature(message, message.signers, signerOf(second), { time: new Date() });
  }

  test('one nests in its signature, and a broken one keeps that from being valid', async () => {
    const message = await countersigned();
    const path = await save('counter.p7m', message);
    expect(await validate(path)).toMatchObject({
      verdict: 'valid',
      countersignatures: [{ verdict: 'valid', signer: { name: 'Second' } }],
    });
    const bytes = readFileSync(path);
    const broken = await validate(scratch.write('broken.p7m', bytes.with(-1, bytes.at(-1)! ^ 1)));
    expect(summary(broken)).toEqual(['indeterminate', 'countersignature-broken']);
  });

  test('one cannot pass for a signature on a document', async () => {
    const message = await countersigned();
    const [outer] = message.signers;
    const signers = valuesOf(outer!.unsignedAttributes, AttributeType.countersignature).map(readSignerInfo);
    const forged = await save('lifted.p7m', { ...message, content: bufferSource(outer!.signature), signers });
    expect(summary(await validate(forged))).toEqual(['invalid', 'attributes-malformed']);
  });
});

describe('a genuine signature put to another use', () => {
  test('its signed attributes cannot be offered as a document', async () => {
    const message = load(await opensslSign(document, first));
    const [signer] = message.signers;
    const fields = signer!.element
      .items()
      .filter(({ tag }) => tag !== 0xa0)
      .map(({ bytes }) => bytes);
    const stripped = readSignerInfo(parse(der.sequence(...fields)));
    const forged = await save('forged.p7m', {
      ...message,
      content: bufferSource(signer!.signedBytes!),
      signers: [stripped],
    });
    expect(summary(await validate(forged))).toEqual(['invalid', 'content-is-attributes']);
  });

  test('its content cannot be given another type', async () => {
    const message = load(await opensslSign(document, first, ['-nodetach'], scratch.path('typed.p7m')));
    expect(
      summary(await validate(await save('retyped.p7m', { ...message, contentType: '1.2.3.4' }))),
    ).toEqual(['invalid', 'content-type-mismatch']);
  });

  test('it does not vouch for what is appended to it', async () => {
    const path = await opensslSign(document, first, ['-nodetach'], scratch.path('padded.p7m'));
    const followedBy = (tail: string) =>
      validate(scratch.write('tailed.p7m', Buffer.concat([readFileSync(path), Buffer.from(tail)])));
    expect(summary(await followedBy('\0\0\0\r\n'))).toEqual(['valid']);
    expect(summary(await followedBy('Сумма: 900'))).toEqual(['indeterminate', 'data-after-document']);
  });
});

test('a document whose line ends were converted is invalid, and the cause is named', async () => {
  const signature = await opensslSign(document, first);
  const report = await validate(
    signature,
    scratch.write('converted.txt', String(TEXT).replaceAll('\n', '\r\n')),
  );
  expect(report.verdict).toBe('invalid');
  expect(codes(report)).toContain('line-ends-changed');
});
