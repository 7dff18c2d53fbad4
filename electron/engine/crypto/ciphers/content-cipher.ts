// What every row of the cipher table offers.
import type { Element } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';

export interface ContentCipher {
  /** OpenSSL's name. */
  name: string;
  title: string;
  oid: string;
  keySize: number;
  strength: 'good' | 'weak' | 'broken';
  /** How a change to the ciphertext is noticed: by a GCM tag, by an encrypted OMAC, or not at all. */
  integrity: 'aead' | 'omac' | 'none';
  /** For the GOST ciphers: which block cipher they are built on. */
  gost?: 'gost28147' | 'kuznyechik' | 'magma';
  /** With a random IV. */
  fresh(): CipherSetup;
  /** With the parameters of an AlgorithmIdentifier. */
  read(parameters: Element): CipherSetup;
}

/** A cipher with its parameters. Only the key is still missing. */
export interface CipherSetup {
  cipher: ContentCipher;
  /** The parameters, in DER. */
  parameters: Buffer;
  keySize: number;
  /** The unit that PKCS #7 padding fills; 1 where there is no padding. */
  blockSize: number;
  tagSize: number;
  /** For GOST 28147-89: the OID of its parameter set. */
  sbox?: string;
  /** For CTR-ACPKM: the same with the shorter sections that key files have. */
  forKeyFile?(): CipherSetup;
  encryptor(key: Buffer, associated?: Buffer): Encryptor;
  decryptor(key: Buffer, authentication?: Authentication): Decryptor;
  /** For CBC: whole blocks without padding, under any IV, as the key wraps use it. */
  cbc?: { iv: Buffer; run(direction: Direction, key: Buffer, iv: Buffer, blocks: Buffer): Buffer };
}

export type Direction = 'encrypt' | 'decrypt';

export interface Authentication {
  tag?: Buffer;
  associated?: Buffer;
  /** The tag has passed on these very bytes before, so a cipher may skip it. */
  isChecked?: boolean;
}

export interface Encryptor {
  update(bytes: Buffer): Buffer;
  /** The last of the ciphertext, and the tag, which is empty for a cipher without one. */
  final(): { rest: Buffer; tag: Buffer };
}

/** What `update` gives is unchecked until `final` has returned. */
export interface Decryptor {
  update(bytes: Buffer): Buffer;
  /** The last of the plaintext, or `undefined` if the padding or the tag is wrong. */
  final(): Buffer | undefined;
}

export const NO_BYTES = Buffer.alloc(0);

export function sized(parameter: Buffer, size: number): Buffer {
  if (parameter.length !== size) throw malformed(`a cipher's parameter must have ${size} bytes`);
  return parameter;
}
