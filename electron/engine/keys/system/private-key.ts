// A private key that stays with its Windows provider, reached through CryptoAPI or CNG.
import { ECDH } from 'node:crypto';
import { failure, isFailure, type PechatError } from '../../../api/errors.ts';
import type { RsaPadding } from '../../crypto/decrypting-key.ts';
import type { DigestAlgorithm } from '../../crypto/digests.ts';
import { rawToDerSignature } from '../../crypto/dsa.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import { padLeft } from '../../crypto/rsa.ts';
import { fits, hashOf, unfit, type Message, type SignatureScheme } from '../../crypto/signatures.ts';
import type { KeyInterface } from './addon.ts';
import type { StoreProcess } from './store-process.ts';

/** CryptoAPI's ALG_ID for each digest. The GOST ones are from CryptoPro's headers. */
const ALGORITHM_IDS: Record<string, number> = {
  sha1: 0x8004,
  sha256: 0x800c,
  sha384: 0x800d,
  sha512: 0x800e,
  gost94: 0x801e,
  streebog256: 0x8021,
  streebog512: 0x8022,
};
const CRYPT_OAEP = 0x40;
const CngPadding = { none: 0, pkcs1: 2, oaep: 4, pss: 8 } as const;
/** The magic of a BCRYPT_ECCPUBLIC_BLOB for ECDH, by curve. */
const ECDH_MAGIC: Record<string, string> = { prime256v1: 'ECK1', secp384r1: 'ECK3', secp521r1: 'ECK5' };

export class SystemPrivateKey {
  readonly publicKey: PublicKey;
  readonly #process: StoreProcess;
  readonly #through: KeyInterface;
  readonly #provider: string;
  #refusal: PechatError | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(process: StoreProcess, through: KeyInterface, provider: string, publicKey: PublicKey) {
    this.#process = process;
    this.#through = through;
    this.#provider = provider;
    this.publicKey = publicKey;
  }

  async sign(scheme: SignatureScheme, message: Message): Promise<Buffer> {
    if (!fits(this.publicKey, scheme)) throw unfit(this.publicKey, scheme);
    const hash = hashOf(scheme, message);
    return this.#through === 'cng' ? this.#signByCng(scheme, hash) : this.#signByCryptoApi(scheme, hash);
  }

  async decryptRsa(padding: RsaPadding, encrypted: Buffer): Promise<Buffer | undefined> {
    if (this.publicKey.family !== 'rsa') throw failure('key-cannot-decrypt', { key: this.publicKey.title });
    try {
      return await this.#decrypt(padding, padLeft(encrypted, this.publicKey));
    } catch (error) {
      // Providers report bad padding by several statuses, none of which has a sentence of its own.
      if (isFailure(error, 'system-provider-failed')) return undefined;
      throw error;
    }
  }

  async deriveEcdh({ curve = '', value }: PublicKey): Promise<Buffer> {
    const { publicKey } = this;
    if (publicKey.family !== 'ec' || curve !== publicKey.curve)
      throw failure('key-cannot-decrypt', { key: publicKey.title });
    const magic = ECDH_MAGIC[curve];
    if (!magic || this.#through !== 'cng') throw this.#lacks(`ECDH, ${publicKey.title}`);
    const coordinates = (ECDH.convertKey(value, curve) as Buffer).subarray(1);
    const header = Buffer.alloc(8);
    header.write(magic);
    header.writeUInt32LE(coordinates.length / 2, 4);
    return reversed(await this.#ask('cngAgree', Buffer.concat([header, coordinates])));
  }

  async #signByCryptoApi(scheme: SignatureScheme, hash: Buffer): Promise<Buffer> {
    const algorithm = ALGORITHM_IDS[scheme.digest.name];
    if (!algorithm || !['gost', 'rsa-pkcs1'].includes(scheme.kind)) throw this.#lacks(scheme.title);
    return reversed(await this.#ask('cryptoApiSign', algorithm, hash));
  }

  async #signByCng(scheme: SignatureScheme, hash: Buffer): Promise<Buffer> {
    const sign = (padding: number, saltLength = 0): Promise<Buffer> =>
      this.#ask('cngSign', padding, cngName(scheme.digest), saltLength, hash);
    if (scheme.kind === 'rsa-pkcs1') return sign(CngPadding.pkcs1);
    if (scheme.kind === 'rsa-pss' && scheme.maskDigest === scheme.digest)
      return sign(CngPadding.pss, scheme.saltLength);
    if (scheme.kind === 'ecdsa') return rawToDerSignature(await sign(CngPadding.none));
    throw this.#lacks(scheme.title);
  }

  #decrypt(padding: RsaPadding, encrypted: Buffer): Promise<Buffer> {
    const isCng = this.#through === 'cng';
    if (padding.kind === 'pkcs1') {
      return isCng
        ? this.#ask('cngDecrypt', CngPadding.pkcs1, '', Buffer.alloc(0), encrypted)
        : this.#ask('cryptoApiDecrypt', 0, reversed(encrypted));
    }
    const { digest, maskDigest, label } = padding;
    const isOffered = digest === maskDigest && (isCng || (digest.name === 'sha1' && label.length === 0));
    if (!isOffered) throw this.#lacks(`RSA-OAEP, ${digest.title}`);
    return isCng
      ? this.#ask('cngDecrypt', CngPadding.oaep, cngName(digest), label, encrypted)
      : this.#ask('cryptoApiDecrypt', CRYPT_OAEP, reversed(encrypted));
  }

  /** One call at a time, so that after a wrong PIN or a cancelled dialog the provider is not asked again. */
  readonly #ask: StoreProcess['ask'] = (name, ...args) => {
    const result = this.#turn.then(() => {
      if (this.#refusal) throw this.#refusal;
      return this.#process.ask(name, ...args);
    });
    this.#turn = result.catch((error: unknown) => {
      if (isFailure(error) && error.code.startsWith('system-pin-')) this.#refusal = error;
    });
    return result;
  };

  #lacks(algorithm: string): PechatError {
    return failure('system-lacks-algorithm', { provider: this.#provider, algorithm });
  }
}

function cngName({ name }: DigestAlgorithm): string {
  return name.toUpperCase();
}

function reversed(bytes: Buffer): Buffer {
  return Buffer.from(bytes).reverse();
}
