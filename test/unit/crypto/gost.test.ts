import { describe, expect, it } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { toBE, toLE } from '../../../electron/engine/crypto/bytes.ts';
import { digestNamed } from '../../../electron/engine/crypto/digests.ts';
import { kdfTree, vko } from '../../../electron/engine/crypto/gost/agreement.ts';
import { parameterSet } from '../../../electron/engine/crypto/gost/curves.ts';
import { exportKey, importKey } from '../../../electron/engine/crypto/gost/key-wrap.ts';
import {
  decodePoint,
  encodeGostAlgorithm,
  encodePoint,
} from '../../../electron/engine/crypto/gost/points.ts';
import { groupOf } from '../../../electron/engine/crypto/groups.ts';
import { hmac } from '../../../electron/engine/crypto/hmac.ts';
import { pbkdf2 } from '../../../electron/engine/crypto/pbkdf2.ts';
import { generateKey, readPrivateKey } from '../../../electron/engine/crypto/private-key.ts';
import { gostSpki, readPublicKey } from '../../../electron/engine/crypto/public-key.ts';
import { chooseScheme, verifySignature } from '../../../electron/engine/crypto/signatures.ts';
import { refusal } from '../../support/fixtures.ts';

const hex = (...parts: string[]) => Buffer.from(parts.join(''), 'hex');

describe('the example of RFC 7091 §7', () => {
  const curve = '1.2.643.2.2.35.0';
  const { n } = parameterSet(curve).domain;
  const secret = 0x7a929ade789bb9be10ed359dd39a72c11b60961f49397eee1d19ce9891ec3b28n;
  const x = 0x7f2b49e270db6d90d8595bec458b50c58585ba1d4e9b788f6689dbd8e56fd80bn;
  const y = 0x26f1b489d6701dd185c8413a977b3cbbaf64d1c593d26627dffb101a87ff77dan;
  const r = 0x41aa28d2f1ab148280cd9ed56feda41974053554a42767b83ad043fd39dc0493n;
  const s = 0x01456c64ba4642a1653c235a98a60249bcd6d3f746b631df928014f6c5bf9c40n;
  const message = { digest: toLE(0x2dfbc1b372d89a1188c09c52e0eec61fce52032ab1022e8e67ece6672b043ee5n, 32) };
  const key = readPublicKey(gostSpki(Buffer.concat([toLE(x, 32), toLE(y, 32)]), curve));
  const passes = (...numbers: bigint[]) =>
    verifySignature(
      key,
      chooseScheme(key),
      message,
      Buffer.concat(numbers.map((number) => toBE(number, 32))),
    );

  it('verifies, also once the key is used often enough to get a table', () => {
    for (let count = 0; count < 30; count++) expect([passes(s, r), passes(s + 1n, r)]).toEqual([true, false]);
  });

  it('fails with numbers that are out of range, missing or followed by more', () => {
    const wrong = [[s + n, r], [s, r + n], [0n, r], [s, 0n], [0n, 0n], [s], [s, 0n, r], []];
    expect(wrong.filter((numbers) => passes(...numbers))).toEqual([]);
  });

  it('has this public key, and may not sign because its curve is only an example', async () => {
    const pkcs8 = der.sequence(
      der.integer(0),
      encodeGostAlgorithm('gost256', curve),
      der.octets(toLE(secret, 32)),
    );
    const pair = readPrivateKey(pkcs8);
    expect(pair.publicKey.value).toEqual(key.value);
    await expect(pair.sign(chooseScheme(key), message)).rejects.toEqual(refusal('key-cannot-sign'));
  });
});

describe('the examples of RFC 7836 appendix B', () => {
  const key = Buffer.from(Array.from({ length: 32 }, (_, index) => index));
  const [label, seed] = [hex('26bdb878'), hex('af21434145656378')];

  it('gives the HMAC and both KDFs', () => {
    const expected = hex('a1aa5f7de402d7b3d323f2991c8d4534013137010a83754fd0af6d7cd4922ed9');
    expect(hmac(digestNamed('streebog256'), key)(hex('0126bdb87800af214341456563780100'))).toEqual(expected);
    expect(kdfTree(key, label, seed, 32)).toEqual(expected);
    expect(kdfTree(key, label, seed, 64)).toEqual(
      hex(
        '22b6837845c6bef65ea71672b265831086d3c76aebe6dae91cad51d83f79d16b',
        '074c9330599d7f8d712fca54392f4ddde93751206b3584c8f43f9e6dc51531f9',
      ),
    );
  });

  it('gives both VKO keys', () => {
    const set = parameterSet('1.2.643.7.1.2.1.2.1');
    const secret = hex(
      'c990ecd972fce84ec4db022778f50fcac726f46708384b8d458304962d7147f8',
      'c2db41cef22c90b102f2968404f9b9be6d47c79692d81826b32b8daca43cb667',
    );
    const peer = hex(
      '192fe183b9713a077253c72c8735de2ea42a3dbc66ea317838b65fa32523cd5e',
      'fca974eda7c863f4954d1147f1f2b25c395fce1c129175e876d132e94ed5a651',
      '04883b414c9b592ec4dc84826f07d0b6d9006dda176ce48c391e3f97d102e03b',
      'b598bf132a228a45f7201aba08fc524a2d77e43a362ab022ad4028f75bde3b79',
    );
    const pairing = {
      set,
      secret: BigInt(`0x${secret.reverse().toString('hex')}`),
      peer: decodePoint(set, peer),
    };
    const ukm = hex('1d80603c8544c727');
    expect(vko(pairing, ukm, 'streebog256')).toEqual(
      hex('c9a9a77320e2cc559ed72dce6f47e2192ccea95fa648670582c054c0ef36c221'),
    );
    expect(vko(pairing, ukm, 'streebog512')).toEqual(
      hex(
        '79f002a96940ce7bde3259a52e015297adaad84597a0d205b50e3e1719f97bfa',
        '7ee1d2661fa9979a5aa235b558a7e6d9f88f982dd63fc35a8ec0dd5e242d3bdf',
      ),
    );
  });
});

it('derives the key of RFC 9337 appendix A from a password', () => {
  const how = { digest: digestNamed('streebog512'), salt: Buffer.from('salt'), iterations: 4096 };
  expect(pbkdf2(how, Buffer.from('password'), 64)).toEqual(
    hex(
      'e52deb9a2d2aaff4e2ac9d47a41f34c20376591c67807f0477e32549dc341bc7',
      '867c09841b6d58e29d0347c996301d55df0d34e47cf68f4e3c2cdaf1d9ab86c3',
    ),
  );
});

it('exports the key of R 1323565.1.017 with KExp15, and imports it only unchanged', () => {
  const key = hex('8899aabbccddeeff0011223344556677fedcba98765432100123456789abcdef');
  const keys = hex(
    '08090a0b0c0d0e0f0001020304050607101112131415161718191a1b1c1d1e1f',
    '202122232425262728292a2b2c2d2e2f38393a3b3c3d3e3f3031323334353637',
  );
  const iv = hex('67bed654');
  const exported = hex('cfd5a12d5b81b6e1e99c916d07900c6ac12703fb3abded55567bf3742c899c755dafe7b42e3a8bd9');
  expect(exportKey('magma', keys, iv, key)).toEqual(exported);
  expect(importKey('magma', keys, iv, exported)).toEqual(key);
  expect(importKey('magma', keys, iv, Buffer.from(exported).fill(0, 3, 4))).toBeUndefined();
});

describe('a GOST public key is refused', () => {
  const set = parameterSet('1.2.643.7.1.2.1.1.1');
  const { BASE } = groupOf(set.domain);
  const read =
    (value: Buffer, curve = set.oid) =>
    () =>
      readPublicKey(gostSpki(value, curve));

  it('off the curve, at infinity, or of the wrong size', () => {
    expect(read(encodePoint(set, BASE))).not.toThrow();
    for (const value of [encodePoint(set, BASE).fill(1, 0, 1), Buffer.alloc(64), Buffer.alloc(62, 1)]) {
      expect(read(value)).toThrow(refusal('key-malformed'));
    }
  });

  it.each([
    ['of order 2', 0x100fe73f595ff158e974b44d478d9588744fe5c192ac47ea63075dce7a14aaan, 0x0n],
    [
      'of order 4',
      0x7f7f80c60535007538b45a5d95c39353bc5d80d1f36a9dc0ace7c5118c2f5977n,
      0x7e7e82520f9f015faa1d0f18c14ab9fb35188275da3fd94206b74f34a48e0ecdn,
    ],
    [
      'of twice the order',
      0x18476b1af2e5cecdc380e4c91d2a3a5c2b6c0788066615e2b4e9a63246463e96n,
      0x4cfa952e3b48a1409977e07faba396136986d7e8edc05c336154375be5070030n,
    ],
    [
      'of four times the order',
      0xddb921090cc4903145ec19c1e5a683137e548e895e189c8f32b7e8d45a953ae1n,
      0x266b0860f3c4da7273ab5c51d5dfd1b1fd3971404eeb66d9b296eb3d7e342d8an,
    ],
  ])('on the curve but %s', (_, x, y) => {
    const { p, a, b } = set.domain;
    expect((x ** 3n + a * x + b - y ** 2n) % p).toBe(0n);
    expect(read(Buffer.concat([toLE(x, 32), toLE(y, 32)]))).toThrow(refusal('key-malformed'));
  });

  it('on an unknown curve, by name', () => {
    expect(read(Buffer.alloc(64), '1.2.643.2.2.35.9')).toThrow(/1\.2\.643\.2\.2\.35\.9/);
  });
});

it('reads a private key in each form that products write', async () => {
  const key = await generateKey('gost256');
  const { n } = parameterSet(key.publicKey.curve).domain;
  const { Fn } = groupOf(parameterSet(key.publicKey.curve).domain);
  const bare = key.pkcs8.subarray(-32);
  const secret = BigInt(`0x${Buffer.from(bare).reverse().toString('hex')}`);
  const masked = Buffer.concat(
    [Fn.div(secret, Fn.mul(n - 5n, 77n)), n - 5n, 77n].map((factor) => toLE(factor, 32)),
  );
  const usual = encodeGostAlgorithm('gost256', key.publicKey.curve!);
  const asAgreementKey = der.sequence(
    der.oid('1.2.643.7.1.1.6.1'),
    key.publicKey.algorithm.parameters!.bytes,
  );

  const forms = [
    [usual, der.octets(bare)],
    [usual, der.integer(secret)],
    [usual, masked],
    [usual, der.sequence(der.octets(masked), der.octets(key.publicKey.value))],
    [asAgreementKey, bare],
  ] as const;
  for (const [algorithm, value] of forms) {
    expect(readPrivateKey(der.sequence(der.integer(0), algorithm, der.octets(value))).pkcs8).toEqual(
      key.pkcs8,
    );
  }
});
