// RSA, EC and Ed25519 private keys, worked by Node's own OpenSSL.
import {
  constants,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  privateEncrypt,
  sign,
  type KeyObject,
} from 'node:crypto';
import { failure } from '../../api/errors.ts';
import { parse } from '../asn1/element.ts';
import { fromBE } from './bytes.ts';
import { signEcdsaDigest } from './dsa.ts';
import type { PrivateKey } from './private-key-type.ts';
import { keyObject, readPublicKey, withKeyInUse, type PublicKey } from './public-key.ts';
import { decryptRsa } from './rsa-encryption.ts';
import { encodeDigestInfo, encodePkcs1, encodePss } from './rsa.ts';
import { dataOf, fits, hashOf, unfit, type Message, type SignatureScheme } from './signatures.ts';

interface KeyPair {
  publicKey: PublicKey;
  secret: KeyObject;
}

export function readNodeKey(pkcs8: Buffer): PrivateKey {
  const stored = createPrivateKey({ key: pkcs8, type: 'pkcs8', format: 'der' });
  const publicKey = readPublicKey(createPublicKey(stored).export({ type: 'spki', format: 'der' }));
  // Raw operations are refused to a key that is marked for PSS.
  const secret =
    stored.asymmetricKeyType === 'rsa-pss'
      ? createPrivateKey({ key: octetsAt(pkcs8, 2), type: 'pkcs1', format: 'der' })
      : stored;
  const cannotDecrypt = (): Error => failure('key-cannot-decrypt', { key: publicKey.title });

  return {
    pkcs8,
    publicKey,
    sign: async (scheme, message) => withKeyInUse(() => signWith({ publicKey, secret }, scheme, message)),
    async decryptRsa(padding, encrypted) {
      if (publicKey.family !== 'rsa') throw cannotDecrypt();
      return decryptRsa(publicKey, secret, padding, encrypted);
    },
    async deriveEcdh(peer) {
      if (publicKey.family !== 'ec' || peer.curve !== publicKey.curve) throw cannotDecrypt();
      return withKeyInUse(() => diffieHellman({ privateKey: secret, publicKey: keyObject(peer) }));
    },
    wrapGost() {
      throw failure('key-cannot-encrypt', { key: publicKey.title });
    },
    unwrapGost: () => Promise.reject(cannotDecrypt()),
  };
}

function signWith({ publicKey, secret }: KeyPair, scheme: SignatureScheme, message: Message): Buffer {
  if (publicKey.family === 'dsa') throw failure('key-cannot-sign', { key: publicKey.title });
  if (!fits(publicKey, scheme)) throw unfit(publicKey, scheme);
  if (scheme.kind === 'ed25519') return sign(null, dataOf(message), secret);
  if (scheme.kind === 'ecdsa') {
    if ('data' in message) return sign(scheme.digest.name, message.data, secret);
    const scalar = fromBE(octetsAt(secret.export({ type: 'sec1', format: 'der' }), 1));
    return signEcdsaDigest(publicKey, scalar, message.digest);
  }
  const hash = hashOf(scheme, message);
  const block =
    scheme.kind === 'rsa-pss'
      ? encodePss(publicKey, scheme, hash)
      : encodePkcs1(publicKey, encodeDigestInfo(scheme.digest, hash));
  if (!block) throw unfit(publicKey, scheme);
  return privateEncrypt({ key: secret, padding: constants.RSA_NO_PADDING }, block);
}

/** The OCTET STRING that is field number `index` of a SEQUENCE. */
function octetsAt(sequence: Buffer, index: number): Buffer {
  const field = parse(sequence).items()[index];
  if (!field) throw failure('key-malformed');
  return field.octets();
}
