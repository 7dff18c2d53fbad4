import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Input } from '../../../electron/api/contract.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import {
  fixedFields,
  readSignerInfo,
  withUnsignedAttributes,
} from '../../../electron/engine/cms/signer-info.ts';
import { encodeAttribute, valuesOf } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { encodeSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { collect } from '../../../electron/engine/io/source.ts';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { addUnsigned, alterMessage, loadMessage } from '../../support/messages.ts';
import {
  Authority,
  daysFromNow,
  EXTENSIONS,
  opensslSign,
  type Identity,
  type KeyKind,
} from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import { OTHER_TSA_POLICY, timestampRoute, type Route } from '../../support/services.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const services = await servicesForFile();
let count = 0;

const newEngine = () => engineForTest(scratch.path(`home-${++count}`));
const later = (days: number) => daysFromNow(days).toISOString();

/** An authority with a CRL and a time-stamp service, and ways to use them. */
async function office(kind: KeyKind = 'ec') {
  const root = await Authority.root(scratch.path(`root-${++count}`), 'Test Root', { kind });
  services.publishCrl(root);
  const tsa = await services.addTimestamps(root);
  const trust = [root.cert];
  const sign = async (signer?: Identity) =>
    opensslSign(scratch.write(`${++count}.txt`, 'text'), signer ?? (await root.issue('Test Signer')), [
      '-cades',
    ]);
  async function extend(
    path: string,
    level: Input<'extend.run'>['level'],
    more: Partial<Input<'extend.run'>> = {},
  ) {
    return (
      await newEngine()('extend.run', { file: file(path), level, tsa, trust: trust.map(file), ...more })
    ).output.handle;
  }
  const validate = (path: string, more = {}) =>
    verifyOne(newEngine(), path, { trust, offline: true, ...more });
  return { root, tsa, sign, extend, validate };
}

describe.each<KeyKind>(['rsa', 'ec', 'gost256'])('%s', (kind) => {
  test('someone else’s signature climbs to T, LT and LTA, and OpenSSL still accepts it and its time-stamp', async () => {
    const { root, sign, extend, validate } = await office(kind);
    const original = await sign();
    expect(await validate(original)).toMatchObject({ level: 'B', provenTime: undefined });
    let path = original;
    for (const level of ['T', 'LT', 'LTA'] as const) {
      path = await extend(path, level);
      const revocation = level === 'T' ? 'try' : 'require';
      expect(await validate(path, { revocation })).toMatchObject({
        level,
        verdict: 'valid',
        provenTime: expect.any(String),
      });
    }
    await openssl([
      'cms',
      '-verify',
      '-binary',
      '-inform',
      'DER',
      '-in',
      path,
      '-content',
      original.replace('.sig', ''),
      '-CAfile',
      root.cert,
    ]);

    const [signer] = loadMessage(path).signers;
    const token = scratch.write(
      'token.der',
      valuesOf(signer!.unsignedAttributes, AttributeType.signatureTimestamp)[0]!.bytes,
    );
    const { stdout } = await openssl([
      'ts',
      '-verify',
      '-token_in',
      '-in',
      token,
      '-data',
      scratch.write('value.bin', signer!.signature),
      '-CAfile',
      root.cert,
    ]);
    expect(stdout).toContain('Verification: OK');
  });

  test('expiry or revocation after a proven time leaves a signature valid; without proof it is indeterminate', async () => {
    const { root, sign, extend, validate } = await office(kind);
    const signer = await root.issue('Test Signer');
    const plain = await sign(signer);
    const stamped = await extend(plain, 'T');
    expect(summary(await validate(plain, { at: later(400) }))).toEqual([
      'indeterminate',
      'certificate-expired',
    ]);
    expect(summary(await validate(stamped, { at: later(400) }))).toEqual(['valid']);

    await root.revoke(signer, daysFromNow(1));
    const criteria = { at: later(2), crls: [await root.crl()] };
    expect(summary(await validate(plain, criteria))).toEqual(['indeterminate', 'certificate-revoked']);
    expect(summary(await validate(stamped, criteria))).toEqual(['valid']);
    expect(codes(await validate(stamped, criteria))).toContain('certificate-revoked-since');
  });

  test('a signature made and stamped after the revocation is invalid', async () => {
    const { root, sign, extend, validate } = await office(kind);
    const signer = await root.issue('Test Signer');
    const stamped = await extend(await sign(signer), 'T');
    await root.revoke(signer);
    expect(summary(await validate(stamped, { crls: [await root.crl()] }))).toEqual([
      'invalid',
      'certificate-revoked-before',
    ]);
  });
});

describe('proof of time', () => {
  test('an untrusted service proves nothing, and its missing root is named', async () => {
    const { sign, extend, validate } = await office();
    const stranger = await Authority.root(scratch.path('stranger'), 'Foreign Root');
    const report = await validate(
      await extend(await sign(), 'T', { tsa: await services.addTimestamps(stranger) }),
      { at: later(400) },
    );
    expect(summary(report)).toEqual(['indeterminate', 'certificate-expired']);
    expect(report.timestamps[0]?.findings[0]).toMatchObject({
      code: 'issuer-missing',
      params: { issuer: 'Foreign Root' },
    });
  });

  test('a time-stamp moved from another signature proves nothing', async () => {
    const { sign, extend, validate } = await office();
    const [one, other] = [await extend(await sign(), 'T'), await extend(await sign(), 'T')];
    const [own, foreign] = [one, other].map((path) => loadMessage(path).signers[0]!);
    const bare = readSignerInfo(parse(der.sequence(...fixedFields(own!))));
    const moved = {
      ...loadMessage(one),
      signers: [withUnsignedAttributes(bare, foreign!.unsignedAttributes[0]!.element.bytes)],
    };
    const path = scratch.write(one.replace(/.*\//, ''), await collect(encodeSignedData(moved).bytes()));
    expect(await validate(path, { at: later(400) })).toMatchObject({
      verdict: 'indeterminate',
      level: 'B',
      timestamps: [{ intact: false }],
    });
  });

  test('renewing with a longer-lived service keeps a signature valid after the first service’s certificate ends', async () => {
    const { root, sign, extend, validate } = await office();
    const archived = await extend(await sign(), 'LTA');
    const successor = await root.issue('Later Time-stamps', {
      extensions: EXTENSIONS.timestamps,
      to: daysFromNow(3000),
    });
    const renewed = await extend(archived, 'LTA', { tsa: services.add(timestampRoute(successor)) });
    expect(await validate(archived, { at: later(400) })).toMatchObject({
      verdict: 'valid',
      checks: { revocation: 'passed' },
    });
    expect(summary(await validate(archived, { at: later(2500) }))).toEqual([
      'indeterminate',
      'certificate-expired',
    ]);
    expect(await validate(renewed, { at: later(2500) })).toMatchObject({ verdict: 'valid', level: 'LTA' });
  });

  test('taking validation data out from under an archive time-stamp breaks it', async () => {
    const { sign, extend, validate } = await office();
    const archived = await extend(await sign(), 'LTA');
    const stripped = encodeSignedData({ ...loadMessage(archived), revocationInfo: [] });
    const report = await validate(
      scratch.write(archived.replace(/.*\//, ''), await collect(stripped.bytes())),
    );
    expect(report).toMatchObject({
      level: 'T',
      timestamps: [{ intact: true }, { covers: 'archive', intact: false }],
    });
  });

  test('an archive time-stamp may list a CRL that is kept in an attribute', async () => {
    const { sign, extend, validate } = await office();
    const path = await extend(await sign(), 'LTA');
    const values = der.sequence(der.explicit(0, der.sequence(...loadMessage(path).revocationInfo)));
    await addUnsigned(path, encodeAttribute(AttributeType.revocationValues, values));
    await alterMessage(path, () => ({ revocationInfo: [] }));
    expect((await validate(path)).timestamps.at(-1)).toMatchObject({ covers: 'archive', verdict: 'valid' });
  });

  test('a bare token is compared with the file beside it', async () => {
    const { tsa, validate } = await office();
    const query = await openssl([
      'ts',
      '-query',
      '-cert',
      '-sha256',
      '-data',
      scratch.write('act.txt', 'act'),
    ]);
    const reply = await fetch(tsa, { method: 'POST', body: new Uint8Array(query.bytes) });
    await openssl([
      'ts',
      '-reply',
      '-in',
      scratch.write('reply.tsr', await reply.bytes()),
      '-token_out',
      '-out',
      scratch.path('act.txt.tst'),
    ]);
    expect(await validate(scratch.path('act.txt.tst'))).toMatchObject({
      kind: 'timestamp',
      verdict: 'valid',
    });
    scratch.write('act.txt', 'another act');
    expect(summary(await validate(scratch.path('act.txt.tst')))).toEqual(['invalid', 'timestamp-mismatch']);
  });
});

describe('a level that cannot be reached', () => {
  async function refusal(signature: string, attempt: Promise<unknown>) {
    const error = await attempt.then(
      () => undefined,
      (thrown) => thrown,
    );
    expect(existsSync(signature.replace('.sig', '.extended.sig'))).toBe(false);
    return [error?.code, error?.params.reason?.code].filter(Boolean);
  }

  test('names what stands in the way, and writes nothing', async () => {
    const { root, sign, extend } = await office();
    const [revoked, expired] = [
      await root.issue('Revoked'),
      await root.issue('Expired', { to: daysFromNow(-1) }),
    ];
    await root.revoke(revoked);
    const foreign = await services.addTimestamps(
      await Authority.root(scratch.path('foreign'), 'Foreign Root'),
    );
    const changed = await sign();
    scratch.write(changed.replace(/.*\/|\.sig/g, ''), 'other text');
    const [good, ofRevoked, ofExpired] = [await sign(), await sign(revoked), await sign(expired)];
    root.pointers = [];
    const statusless = await sign();

    expect(await refusal(good, extend(good, 'T', { tsa: undefined }))).toEqual(['timestamp-service-needed']);
    expect(await refusal(good, extend(good, 'LT', { trust: [] }))).toEqual([
      'level-unreachable',
      'issuer-missing',
    ]);
    expect(await refusal(good, extend(good, 'LT', { tsa: foreign }))).toEqual([
      'level-unreachable',
      'issuer-missing',
    ]);
    expect(await refusal(changed, extend(changed, 'T'))).toEqual(['level-unreachable', 'digest-mismatch']);
    expect(await refusal(ofRevoked, extend(ofRevoked, 'LT'))).toEqual([
      'level-unreachable',
      'certificate-revoked',
    ]);
    expect(await refusal(ofExpired, extend(ofExpired, 'T'))).toEqual([
      'level-unreachable',
      'certificate-expired',
    ]);
    expect(await refusal(statusless, extend(statusless, 'LT'))).toEqual([
      'level-unreachable',
      'revocation-unknown',
    ]);
  });

  test('a service that lies or fails is found out', async () => {
    const { root, sign, extend } = await office();
    const honest = timestampRoute(await root.issue('Service', { extensions: EXTENSIONS.timestamps }));
    const flip = (bytes: Buffer, at: number) => Buffer.from(bytes.with(at, bytes.at(at)! ^ 1));
    const signature = await sign();
    const cases: [Route, string[]][] = [
      [(request) => honest(flip(request, 30)), ['timestamp-unusable', 'timestamp-mismatch']],
      [(request) => honest(flip(request, -4)), ['timestamp-unusable', 'timestamp-not-asked']],
      [async (request) => flip(await honest(request), -1), ['timestamp-unusable', 'signature-bad']],
      [async (request) => (await honest(request)).subarray(0, 200), ['timestamp-unusable', 'asn1-truncated']],
      [(_, __, response) => void response.writeHead(500).end(), ['network-status']],
    ];
    for (const [route, expected] of cases) {
      expect(await refusal(signature, extend(signature, 'T', { tsa: services.add(route) }))).toEqual(
        expected,
      );
    }
    expect(await refusal(signature, extend(signature, 'T', { tsaPolicy: '1.2.999' }))).toEqual([
      'timestamp-refused',
    ]);
  });
});

test('a GOST signature is stamped by a service that knows only SHA-256', async () => {
  const { root, sign, extend, validate } = await office();
  const tsa = services.add(
    timestampRoute(await root.issue('Service', { extensions: EXTENSIONS.timestamps }), 'sha256', 'sha256'),
  );
  const stamped = await extend(await sign(await root.issue('Test Signer', { kind: 'gost256' })), 'T', {
    tsa,
  });
  expect(await validate(stamped)).toMatchObject({ level: 'T', verdict: 'valid' });
});

test('the command sends the policy, and takes the password from the environment', async () => {
  const { root, sign } = await office();
  const honest = timestampRoute(await root.issue('Service', { extensions: EXTENSIONS.timestamps }));
  const tsa = services.add((body, { headers }, response) =>
    headers.authorization === `Basic ${btoa('office:p@ss%')}`
      ? honest(body)
      : void response.writeHead(401).end(),
  );
  const args = [
    'extend',
    await sign(),
    '--level',
    'T',
    '--tsa',
    tsa.replace('//', '//office@'),
    '--tsa-policy',
    OTHER_TSA_POLICY,
    '--out',
    'stamped.sig',
  ];
  const pechat = pechatIn(scratch.folder);
  expect(await pechat(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('refused access') });
  expect(await pechat(args, { env: { PECHAT_TSA_PASSWORD: 'p@ss%' } })).toMatchObject({
    status: 0,
    stdout: 'stamped.sig: level T\n',
  });
  expect(readFileSync(scratch.path('stamped.sig')).includes(der.oid(OTHER_TSA_POLICY))).toBe(true);
});
