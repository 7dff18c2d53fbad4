// GOST R 34.10 private keys in PKCS #8 (RFC 9548 §5, R 50.1.112-2016).
import { failure } from '../../../api/errors.ts';
import type { AlgorithmIdentifier } from '../../asn1/algorithm-identifier.ts';
import * as der from '../../asn1/der.ts';
import { parse } from '../../asn1/element.ts';
import { Tag } from '../../asn1/tags.ts';
import { fromLE, toLE } from '../bytes.ts';
import type { GostAgreement } from '../decrypting-key.ts';
import { groupOf, multiply, randomScalar } from '../groups.ts';
import type { PrivateKey } from '../private-key-type.ts';
import { isSameCurve, readPublicKey } from '../public-key.ts';
import { fits, hashOf, unfit } from '../signatures.ts';
import { keg, vko } from './agreement.ts';
import type { ParameterSet } from './curves.ts';
import { cipherWithSbox, diversify, exportKey, importKey, unwrap28147, wrap28147 } from './key-wrap.ts';
import {
  decodePoint,
  encodeGostAlgorithm,
  encodePoint,
  readGostAlgorithm,
  type GostFamily,
} from './points.ts';
import { signGost } from './signature.ts';

export function generateGostKey(family: GostFamily, set: ParameterSet): PrivateKey {
  return gostKey(family, set, randomScalar(groupOf(set.domain)));
}

export function readGostKey(algorithm: AlgorithmIdentifier, value: Buffer): PrivateKey {
  const { family, set } = readGostAlgorithm(algorithm);
  return gostKey(family, set, readSecret(set, value));
}

/** Products write the number bare, in an OCTET STRING, as an INTEGER, or in a SEQUENCE with the public key. */
function readSecret(set: ParameterSet, value: Buffer): bigint {
  if (value.length % (set.bits / 8) === 0) return unmask(set, value);
  const element = parse(value);
  if (element.tag === Tag.integer) return element.integer();
  return unmask(set, (element.tag === Tag.sequence ? element.fields().next() : element).octets());
}

/** The key is the product of a masked key and any masks after it, all little-endian. */
function unmask(set: ParameterSet, factors: Buffer): bigint {
  const size = set.bits / 8;
  if (factors.length === 0 || factors.length % size !== 0) throw failure('key-malformed');
  let secret = 1n;
  for (let start = 0; start < factors.length; start += size) {
    secret = (secret * fromLE(factors.subarray(start, start + size))) % set.domain.n;
  }
  return secret;
}

function gostKey(family: GostFamily, set: ParameterSet, secret: bigint): PrivateKey {
  const algorithm = encodeGostAlgorithm(family, set.oid);
  const value = encodePoint(set, multiply(groupOf(set.domain).BASE, secret));
  const publicKey = readPublicKey(der.sequence(algorithm, der.bitOctets(der.octets(value))));
  const cannotDecrypt = (): Error => failure('key-cannot-decrypt', { key: publicKey.title });

  function agree(agreement: GostAgreement): Buffer {
    const { peer, ukm } = agreement;
    if (!isSameCurve(peer, publicKey)) throw cannotDecrypt();
    const pairing = { set, secret, peer: decodePoint(set, peer.value) };
    if (agreement.kind === 'kexp15') return keg(pairing, ukm);
    const shared = vko(pairing, ukm, family === 'gost2001' ? 'gost94' : 'streebog256');
    return agreement.undiversified ? shared : diversify(cipherWithSbox(agreement.sbox), shared, ukm);
  }

  return {
    publicKey,
    pkcs8: der.sequence(der.integer(0), algorithm, der.octets(toLE(secret, set.bits / 8))),
    async sign(scheme, message) {
      if (set.forTests) throw failure('key-cannot-sign', { key: publicKey.title });
      if (!fits(publicKey, scheme)) throw unfit(publicKey, scheme);
      return signGost(set, secret, hashOf(scheme, message));
    },
    decryptRsa: () => Promise.reject(cannotDecrypt()),
    deriveEcdh: () => Promise.reject(cannotDecrypt()),
    wrapGost: (how, key) =>
      how.kind === 'kexp15'
        ? exportKey(how.cipher, agree(how), how.iv, key)
        : wrap28147(cipherWithSbox(how.sbox), agree(how), how.ukm, key),
    unwrapGost: async (how) =>
      how.kind === 'kexp15'
        ? importKey(how.cipher, agree(how), how.iv, how.wrapped)
        : unwrap28147(cipherWithSbox(how.sbox), agree(how), how.ukm, how.wrapped),
  };
}
