import { constants, createPrivateKey, privateEncrypt, sign } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { encodeAlgorithm, readAlgorithm } from '../../../electron/engine/asn1/algorithm-identifier.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { toBE } from '../../../electron/engine/crypto/bytes.ts';
import { digest, digestNamed, findDigest } from '../../../electron/engine/crypto/digests.ts';
import { generateKey } from '../../../electron/engine/crypto/private-key.ts';
import { ecSpki, readPublicKey, rsaNumbers, rsaSpki } from '../../../electron/engine/crypto/public-key.ts';
import { encodeDigestInfo, encodePkcs1 } from '../../../electron/engine/crypto/rsa.ts';
import {
  chooseScheme,
  maxSignatureSize,
  readScheme,
  verifySignature,
} from '../../../electron/engine/crypto/signatures.ts';
import { refusal } from '../../support/fixtures.ts';

const data = Buffer.from('The text to sign');
const sha256 = digestNamed('sha256');
const hash = digest(sha256, data);
const [rsa, p256] = [await generateKey('rsa2048'), await generateKey('p256')];
const others = await Promise.all(['p521', 'ed25519', 'gost256', 'gost512', 'gost2001'].map(generateKey));
const nodeKey = (pkcs8: Buffer) => createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });

describe('a PKCS #1 v1.5 block', () => {
  const digestInfo = encodeDigestInfo(sha256, hash);
  const padded = (content: Buffer) => encodePkcs1(rsa.publicKey, content)!;
  function passes(block: Buffer) {
    const signature = privateEncrypt({ key: nodeKey(rsa.pkcs8), padding: constants.RSA_NO_PADDING }, block);
    return verifySignature(rsa.publicKey, chooseScheme(rsa.publicKey), { data }, signature);
  }

  it('passes with and without the NULL parameter', () => {
    expect(passes(padded(digestInfo))).toBe(true);
    expect(passes(padded(der.sequence(encodeAlgorithm(sha256.oid), der.octets(hash))))).toBe(true);
  });

  it.each([
    ['bytes after the digest', padded(Buffer.concat([digestInfo, Buffer.alloc(40, 7)]))],
    [
      'bytes hidden in the parameters',
      padded(der.sequence(encodeAlgorithm(sha256.oid, der.octets(data)), der.octets(hash))),
    ],
    ['a long-form length', padded(Buffer.concat([Buffer.of(0x30, 0x81), digestInfo.subarray(1)]))],
    ['the name of another digest', padded(encodeDigestInfo(digestNamed('sha3-256'), hash))],
    ['a bare digest', padded(hash)],
    ['other padding', padded(digestInfo).fill(0xfe, 20, 21)],
    ['the block type for encryption', padded(digestInfo).fill(2, 1, 2)],
  ])('fails with %s', (_, block) => expect(passes(block)).toBe(false));
});

it('holds a PSS signature to its stated salt length and mask', async () => {
  const scheme = chooseScheme(rsa.publicKey, { pss: true });
  const signature = await rsa.sign(scheme, { data });
  const variants = [
    {},
    { saltLength: 31 },
    { saltLength: 33 },
    { saltLength: 5000 },
    { maskDigest: digestNamed('sha1') },
  ];
  const passed = variants.map((options) =>
    verifySignature(
      rsa.publicKey,
      chooseScheme(rsa.publicKey, { pss: true, ...options }),
      { data },
      signature,
    ),
  );
  expect(passed).toEqual([true, false, false, false, false]);
});

it('passes a signature only for its own key, scheme, message and every bit of its value', async () => {
  const keys = [rsa, p256, ...others];
  for (const key of keys) {
    const scheme = chooseScheme(key.publicKey);
    const signature = await key.sign(scheme, { data });
    const passes = (value: Buffer, message = data) =>
      verifySignature(key.publicKey, scheme, { data: message }, value);
    const flipped = [0, 9, signature.length - 1].map((index) =>
      Buffer.from(signature).fill(signature[index]! ^ 1, index, index + 1),
    );
    const wrong = [
      ...flipped,
      Buffer.alloc(0),
      Buffer.alloc(signature.length),
      Buffer.concat([signature, Buffer.of(0)]),
    ];

    expect(signature.length).toBeLessThanOrEqual(maxSignatureSize(key.publicKey));
    expect(keys.filter(({ publicKey }) => verifySignature(publicKey, scheme, { data }, signature))).toEqual([
      key,
    ]);
    expect([passes(signature, hash), ...wrong.map((value) => passes(value))]).not.toContain(true);
  }
});

it('takes only strict DER for ECDSA, from the data and from a ready digest alike', async () => {
  const scheme = chooseScheme(p256.publicKey);
  const signature = await p256.sign(scheme, { data });
  const [r, s] = parse(signature).items();
  const order = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
  const values = [
    signature,
    der.sequence(der.element(2, Buffer.of(0), r!.content), s!.bytes),
    der.sequence(r!.bytes, der.integer(s!.integer() + order)),
    der.sequence(r!.bytes, s!.bytes, der.NULL),
    der.sequence(der.integer(0), der.integer(0)),
  ];
  for (const message of [{ data }, { digest: hash }]) {
    expect(values.map((value) => verifySignature(p256.publicKey, scheme, message, value))).toEqual([
      true,
      false,
      false,
      false,
      false,
    ]);
  }
});

it('verifies the plain ECDSA of BSI TR-03111', () => {
  const signature = sign('sha256', data, { key: nodeKey(p256.pkcs8), dsaEncoding: 'ieee-p1363' });
  const scheme = readScheme(readAlgorithm(parse(encodeAlgorithm('0.4.0.127.0.7.1.1.4.1.3'))));
  expect(verifySignature(p256.publicKey, scheme, { data }, signature)).toBe(true);
});

it('refuses to pair a key with a scheme that is not for it', () => {
  expect(() => chooseScheme(rsa.publicKey, { digest: digestNamed('streebog256') })).toThrow(
    refusal('scheme-unfit'),
  );
  expect(() => chooseScheme(others[2]!.publicKey, { digest: sha256 })).toThrow(refusal('scheme-unfit'));
  expect(() => chooseScheme(p256.publicKey, { pss: true })).toThrow(refusal('scheme-unfit'));
});

it('refuses public keys that are unsound, oversized or unknown', () => {
  const modulus = toBE(rsaNumbers(rsa.publicKey).modulus, 256);
  const curve = p256.publicKey.algorithm.parameters!.bytes;
  expect(() => readPublicKey(rsaSpki(modulus, Buffer.of(1)))).toThrow(refusal('key-malformed'));
  expect(() => readPublicKey(rsaSpki(Buffer.alloc(2049, 0xff), Buffer.of(3)))).toThrow(
    refusal('key-too-large'),
  );
  expect(() => readPublicKey(ecSpki(curve, Buffer.alloc(65, 4)))).toThrow(refusal('key-malformed'));
  expect(() => readPublicKey(der.sequence(encodeAlgorithm('1.2.3.4'), der.bitOctets(hash)))).toThrow(
    refusal('algorithm-unknown'),
  );
});

it('finds a digest by any usual name, and by a signature OID put in its place', () => {
  const names = ['SHA-256', 'sha2-256', 'SHA3-256', 'md_gost12_512', 'Streebog-256'];
  expect(names.map((name) => digestNamed(name).name)).toEqual([
    'sha256',
    'sha256',
    'sha3-256',
    'streebog512',
    'streebog256',
  ]);
  expect(findDigest('1.2.840.113549.1.1.11')).toBe(sha256);
  expect(findDigest('1.2.840.113549.1.1.1')).toBeUndefined();
});
