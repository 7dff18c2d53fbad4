import type { DecryptingKey, GostAgreement } from './decrypting-key.ts';
import type { SigningKey } from './signatures.ts';

export interface PrivateKey extends SigningKey, DecryptingKey {
  /** Unencrypted. A GOST key is given unmasked, under its usual OID. */
  pkcs8: Buffer;
  /** The sender's side of `unwrapGost`. */
  wrapGost(agreement: GostAgreement, key: Buffer): Buffer;
}
