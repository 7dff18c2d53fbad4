// Encrypted files: the standard security handler, with RC4, AES-128 and AES-256 (ISO 32000-2 §7.6).
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { failure } from '../../api/errors.ts';
import { rc4 } from '../crypto/rc4.ts';
import { findFileKey, md5, type KeyRecipe } from './passwords.ts';
import type { Doubt } from './syntax/filters.ts';
import { PdfString, type Dictionary, type Reference, type Value } from './syntax/objects.ts';

export interface Cipher {
  encrypt(owner: Reference, data: Buffer): Buffer;
  decrypt(owner: Reference, data: Buffer, doubt?: Doubt): Buffer;
}

/** What is needed of a revision to read its encryption dictionary. */
interface ObjectReader {
  trailer: Dictionary;
  resolve(value: Value | undefined): Value | undefined;
  name(value: Value | undefined): string | undefined;
  number(value: Value | undefined): number | undefined;
  dictionary(value: Value | undefined): Dictionary | undefined;
  array(value: Value | undefined): Value[];
}

export interface Security {
  strings: Cipher;
  streams: Cipher;
  encryptsMetadata: boolean;
  /** What the password that was given allows (Table 22). */
  may: { fillForms: boolean; print: boolean };
}

const BLOCK = 16;
const IDENTITY: Cipher = { encrypt: (_, data) => data, decrypt: (_, data) => data };

export function unlock(revision: ObjectReader, encrypt: Dictionary, password: string | undefined): Security {
  const handler = revision.name(encrypt.get('Filter'));
  const version = revision.number(encrypt.get('V')) ?? 0;
  if (handler !== 'Standard' || ![1, 2, 4, 5].includes(version)) {
    throw failure('pdf-encryption-unknown', { method: `${handler} ${version}` });
  }
  const recipe = readRecipe(revision, encrypt, version);
  // One password serves a whole batch, in which some files may need none.
  const found = (password ? findFileKey(recipe, password) : undefined) ?? findFileKey(recipe, '');
  if (!found) throw failure(password ? 'pdf-password-wrong' : 'pdf-password-needed');

  const cipherFor = (use: string): Cipher => {
    if (version < 4) return createCipher('V2', found.key);
    const name = revision.name(encrypt.get(use)) ?? 'Identity';
    const filter = revision.dictionary(revision.dictionary(encrypt.get('CF'))?.get(name));
    return createCipher((name !== 'Identity' && revision.name(filter?.get('CFM'))) || 'None', found.key);
  };
  const allows = (bit: number): boolean => found.isOwner || (recipe.permissions & (1 << (bit - 1))) !== 0;
  return {
    strings: cipherFor('StrF'),
    streams: cipherFor('StmF'),
    encryptsMetadata: recipe.encryptsMetadata,
    may: {
      fillForms: allows(6) || (recipe.revision >= 3 && allows(9)),
      print: allows(3),
    },
  };
}

function readRecipe(revision: ObjectReader, encrypt: Dictionary, version: number): KeyRecipe {
  function stored(value: Value | undefined): Buffer {
    const string = revision.resolve(value);
    return string instanceof PdfString ? string.stored : Buffer.alloc(0);
  }
  const bits = version === 2 ? (revision.number(encrypt.get('Length')) ?? 40) : version === 1 ? 40 : 128;
  return {
    revision: revision.number(encrypt.get('R')) ?? 0,
    // Some writers give the length in bytes.
    keySize: Math.max(5, Math.min(16, Math.floor(bits < 40 ? bits : bits / 8))),
    owner: stored(encrypt.get('O')),
    user: stored(encrypt.get('U')),
    ownerKey: stored(encrypt.get('OE')),
    userKey: stored(encrypt.get('UE')),
    permissions: revision.number(encrypt.get('P')) ?? 0,
    id: stored(revision.array(revision.trailer.get('ID'))[0]),
    encryptsMetadata: revision.resolve(encrypt.get('EncryptMetadata')) !== false,
  };
}

function createCipher(method: string, fileKey: Buffer): Cipher {
  /** Algorithm 1. */
  function objectKey({ number, generation }: Reference, salt: string): Buffer {
    const suffix = Buffer.from([number, number >> 8, number >> 16, generation, generation >> 8]);
    return md5(fileKey, suffix, Buffer.from(salt)).subarray(0, fileKey.length + 5);
  }
  if (method === 'None') return IDENTITY;
  if (method === 'AESV3' && fileKey.length === 32) return aes('aes-256-cbc', () => fileKey);
  if (method === 'AESV2' && fileKey.length >= 11)
    return aes('aes-128-cbc', (owner) => objectKey(owner, 'sAlT'));
  if (method !== 'V2') throw failure('pdf-encryption-unknown', { method });
  const apply = (owner: Reference, data: Buffer): Buffer => rc4(objectKey(owner, ''), data);
  return { encrypt: apply, decrypt: apply };
}

function aes(algorithm: string, keyOf: (owner: Reference) => Buffer): Cipher {
  return {
    encrypt(owner, data) {
      const vector = randomBytes(BLOCK);
      const cipher = createCipheriv(algorithm, keyOf(owner), vector);
      return Buffer.concat([vector, cipher.update(data), cipher.final()]);
    },
    // Viewers put up with wrong padding: some cut it off, and some take it for data.
    decrypt(owner, data, doubt) {
      if (data.length < 2 * BLOCK) return Buffer.alloc(0);
      const cipher = createDecipheriv(algorithm, keyOf(owner), data.subarray(0, BLOCK));
      const padded = cipher.setAutoPadding(false).update(data.subarray(BLOCK));
      const padding = padded.readUInt8(padded.length - 1);
      const isPadded =
        padding > 0 && padding <= BLOCK && padded.subarray(-padding).every((byte) => byte === padding);
      if (!isPadded || data.length % BLOCK !== 0) doubt?.();
      return padding <= BLOCK ? padded.subarray(0, padded.length - padding) : padded;
    },
  };
}
