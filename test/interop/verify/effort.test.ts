// Small files that ask for much work. The work is counted, never timed.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { MAX_ITEMS, parse } from '../../../electron/engine/asn1/element.ts';
import { Tag } from '../../../electron/engine/asn1/tags.ts';
import { encodeAttribute, readAttributes } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { signedContent } from '../../../electron/engine/cms/signed-content.ts';
import { verifyMessage } from '../../../electron/engine/formats/cms/signatures.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { readCertificate, readCertificates } from '../../../electron/engine/pki/certificate.ts';
import { mergeValidationData } from '../../../electron/engine/pki/validation-data.ts';
import { listedSource } from '../../../electron/engine/pki/path/trust-source.ts';
import type { ValidationContext } from '../../../electron/engine/pki/path/context.ts';
import { matchNames, MAX_GUESSES } from '../../../electron/engine/containers/names.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import { addUnsigned, loadMessage, opensslToken } from '../../support/messages.ts';
import { Authority, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { codes } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const TEXT = Buffer.from('text');
let root: Authority;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
});

const sign = async () => opensslSign(scratch.write('a.txt', TEXT), await root.issue('Test Signer'));
const emptyValidationContext = (): ValidationContext => ({
  trust: listedSource('call', []),
  validationData: mergeValidationData([]),
  at: new Date(),
  now: new Date(),
  revocation: 'off',
});

test('a list of too many items is refused, and so are attributes with too many values in all', () => {
  const nulls = (count: number) => der.element(Tag.set, Buffer.alloc(2 * count, der.NULL));
  const refusal = expect.objectContaining({ code: 'asn1-too-many' });
  expect(parse(nulls(MAX_ITEMS)).items(Tag.set)).toHaveLength(MAX_ITEMS);
  expect(() => parse(nulls(MAX_ITEMS + 1)).items(Tag.set)).toThrow(refusal);
  const attribute = der.sequence(der.oid('1.2.3'), nulls(MAX_ITEMS));
  expect(() => readAttributes(parse(der.set(attribute, attribute)))).toThrow(refusal);
});

test('a signature is tried with only a few of many files that have one name', () => {
  const namesakes = Array.from({ length: 1000 }, () => ({ name: 'a.txt' }));
  expect(matchNames(namesakes)({ name: 'a.txt.sig' }).documents).toHaveLength(MAX_GUESSES);
});

test('the signatures of one file share the steps that path building may take', async () => {
  const message = loadMessage(await sign());
  const [issuer] = readCertificates(readFileSync(root.cert));
  const certificates = Array.from({ length: 100 }, (_, index) =>
    readCertificate(Buffer.concat([issuer.der.subarray(0, -1), Buffer.of(index)])),
  );
  const validationContext = {
    ...emptyValidationContext(),
    validationData: mergeValidationData([{ certificates }]),
    spare: { steps: 150 },
  };
  const twice = { ...message, signers: [...message.signers, ...message.signers] };
  const results = await verifyMessage(twice, signedContent(bufferSource(TEXT)), validationContext);
  expect(results.map(({ report }) => codes(report).includes('path-too-complex'))).toEqual([true, false]);
});

test('many version 2 archive time-stamps cost one pass over the content', async () => {
  const service = await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps });
  const stamp = encodeAttribute(AttributeType.archiveTimestampV2, await opensslToken(service, 'other'));
  const message = loadMessage(await addUnsigned(await sign(), ...Array<Buffer>(20).fill(stamp)));
  let passes = 0;
  const read = () => {
    passes++;
    return TEXT;
  };
  await verifyMessage(message, signedContent({ size: TEXT.length, read }), emptyValidationContext());
  // The other is for the signature's own digest.
  expect(passes).toBe(2);
});
