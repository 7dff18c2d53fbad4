// Recovering a content key on a token. Only that key, or a one-off shared secret, ever leaves the device.
import { failure, isFailure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import * as der from '../../asn1/der.ts';
import type { GostWrappedKey, RsaPadding } from '../../crypto/decrypting-key.ts';
import { isGost, type PublicKey } from '../../crypto/public-key.ts';
import { decodeOaep } from '../../crypto/rsa-encryption.ts';
import { padLeft } from '../../crypto/rsa.ts';
import { DIGESTS, Kdf, KeyType, Mechanism, ObjectClass, Structure } from './constants.ts';
import type { Handle, MechanismUse, Template } from './module.ts';
import type { TokenPrivateKey } from './private-key.ts';

const SESSION_KEY: Template = { class: ObjectClass.secretKey, token: false, private: true };
const READABLE: Template = { ...SESSION_KEY, sensitive: false, extractable: true };
const DATA_SPECIFIED = 1;

const KEXP15 = {
  kuznyechik: { mechanism: Mechanism.kuznyechikWrap, twin: KeyType.kuznyechikTwin, key: KeyType.kuznyechik },
  magma: { mechanism: Mechanism.magmaWrap, twin: KeyType.magmaTwin, key: KeyType.magma },
};

export async function decryptRsaOnToken(
  key: TokenPrivateKey,
  padding: RsaPadding,
  encrypted: Buffer,
): Promise<Buffer | undefined> {
  if (key.publicKey.family !== 'rsa') throw cannotDecrypt(key);
  const decrypt = (mechanism: MechanismUse): Promise<Buffer | undefined> =>
    key.perform('decrypt', mechanism, padLeft(encrypted, key.publicKey)).catch(asBadData);
  if (padding.kind === 'pkcs1') return decrypt({ mechanism: Mechanism.rsaPkcs1 });

  // Tokens that offer OAEP often do it with SHA-1 alone.
  if (key.token.offers(Mechanism.rsaRaw)) {
    const block = await decrypt({ mechanism: Mechanism.rsaRaw });
    return block && decodeOaep(padding, padLeft(block, key.publicKey));
  }
  const hashAlg = DIGESTS[padding.digest.name]?.mechanism;
  const mgf = DIGESTS[padding.maskDigest.name]?.mask;
  if (!hashAlg || !mgf)
    throw failure('token-unable', { token: key.token.name, operation: notice('token-operation-oaep') });
  const label = padding.label.length > 0 && { sourceData: padding.label };
  const parameter = { type: Structure.oaep, hashAlg, mgf, source: DATA_SPECIFIED, ...label };
  return decrypt({ mechanism: Mechanism.rsaOaep, parameter });
}

export async function deriveEcdhOnToken(key: TokenPrivateKey, peer: PublicKey): Promise<Buffer> {
  if (key.publicKey.family !== 'ec' || peer.curve !== key.publicKey.curve) throw cannotDecrypt(key);
  await using session = await key.token.ownSession();
  const template = { ...READABLE, keyType: KeyType.genericSecret, valueLength: Math.ceil(peer.bits / 8) };
  const secret = await key.token.call(
    'derive',
    session.handle,
    agreement(Mechanism.ecdh, peer),
    key.handle,
    template,
  );
  return await readSecret(key, session.handle, secret);
}

/** Closing the session destroys the two keys that are made in it. */
export async function unwrapGostOnToken(
  key: TokenPrivateKey,
  wrapped: GostWrappedKey,
): Promise<Buffer | undefined> {
  if (!isGost(key.publicKey) || wrapped.peer.bits !== key.publicKey.bits) throw cannotDecrypt(key);
  const { derive, fallback, wrappingKey, unwrap, contentKey } = planUnwrapping(key.publicKey, wrapped);
  const { token } = key;
  await using own = await token.ownSession();
  const session = own.handle;
  const deriveBy = (mechanism: MechanismUse): Promise<Handle> =>
    token.call('derive', session, mechanism, key.handle, { ...SESSION_KEY, ...wrappingKey, unwrap: true });
  const kek = await deriveBy(derive).catch((error: unknown) => {
    if (fallback && isFailure(error, 'token-unable', 'token-failed')) return deriveBy(fallback);
    throw error;
  });
  const operation = { session, key: kek, mechanism: unwrap, input: wrapped.wrapped };
  const secret = await token.call('unwrap', operation, { ...READABLE, ...contentKey }).catch(asBadData);
  return secret && (await readSecret(key, session, secret));
}

interface Unwrapping {
  derive: MechanismUse;
  /** For a module that refuses `derive`'s parameter. */
  fallback?: MechanismUse;
  wrappingKey: Template;
  unwrap: MechanismUse;
  contentKey: Template;
}

function planUnwrapping({ family }: PublicKey, wrapped: GostWrappedKey): Unwrapping {
  const { peer, ukm } = wrapped;
  if (wrapped.kind === 'kexp15') {
    const { mechanism, twin, key } = KEXP15[wrapped.cipher];
    return {
      derive: agreement(Mechanism.keg, peer, ukm),
      wrappingKey: { keyType: twin },
      unwrap: { mechanism, parameter: wrapped.iv },
      contentKey: { keyType: key },
    };
  }
  const cipherKey = { keyType: KeyType.gost28147, gostCipher: der.oid(wrapped.sbox) };
  const [vko, kdf] = family === 'gost2001' ? [vko2001, Kdf.cryptoPro] : [vko2012, Kdf.rfc4357];
  const diversify = !wrapped.undiversified;
  return {
    derive: vko(peer, ukm, diversify ? kdf : Kdf.none),
    fallback: diversify && kdf === Kdf.cryptoPro ? vko(peer, ukm, Kdf.rfc4357) : undefined,
    wrappingKey: cipherKey,
    unwrap: { mechanism: Mechanism.gost28147Wrap, parameter: ukm },
    contentKey: cipherKey,
  };
}

function agreement(mechanism: number, peer: PublicKey, sharedData?: Buffer): MechanismUse {
  const shared = sharedData && { sharedData };
  return { mechanism, parameter: { type: Structure.ecdh, kdf: Kdf.none, publicData: peer.value, ...shared } };
}

function vko2001(peer: PublicKey, ukm: Buffer, kdf: number): MechanismUse {
  const parameter = { type: Structure.gostDerive, kdf, publicData: peer.value, ukm };
  return { mechanism: Mechanism.gost2001Derive, parameter };
}

/** The parameter is a flat buffer, with its three numbers 32-bit little-endian. */
function vko2012({ value }: PublicKey, ukm: Buffer, kdf: number): MechanismUse {
  const word = (number: number): Buffer => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32LE(number);
    return bytes;
  };
  const parameter = Buffer.concat([word(kdf), word(value.length), value, word(ukm.length), ukm]);
  return { mechanism: Mechanism.gost2012Derive, parameter };
}

async function readSecret({ token }: TokenPrivateKey, session: Handle, secret: Handle): Promise<Buffer> {
  const { value } = await token.call('read', session, secret, ['value']);
  if (value) return value;
  const params = { token: token.name, operation: notice('token-operation-release') };
  throw failure('token-unable', params).because('CKA_VALUE is not readable');
}

/** Modules report bad padding or a bad MAC by all sorts of codes, none of which has a sentence of its own. */
function asBadData(error: unknown): undefined {
  if (!isFailure(error, 'token-failed')) throw error;
}

function cannotDecrypt({ publicKey }: TokenPrivateKey): Error {
  return failure('key-cannot-decrypt', { key: publicKey.title });
}
