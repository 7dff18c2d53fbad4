// Password-based encryption: PBES2 (RFC 8018, RFC 7914, RFC 9337), and the older schemes for reading.
import { scryptSync } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import { encodeAlgorithm, readAlgorithm, type AlgorithmIdentifier } from '../../asn1/algorithm-identifier.ts';
import * as der from '../../asn1/der.ts';
import { parse, type Element } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';
import {
  cipherNamed,
  decryptWhole,
  encodeCipher,
  encryptWhole,
  readCipher,
  type CipherSetup,
} from '../../crypto/ciphers.ts';
import { RC2, setUpRc2 } from '../../crypto/ciphers/rc2.ts';
import { digestNamed } from '../../crypto/digests.ts';
import { encodePbkdf2, freshPbkdf2, pbkdf2, readPbkdf2 } from '../../crypto/pbkdf2.ts';
import { rc4 } from '../../crypto/rc4.ts';
import { CRYPTOPRO_PBE, decryptCryptoProKey } from './cryptopro.ts';
import { asSequence } from './decrypted.ts';
import {
  affordable,
  derivePkcs12,
  derivePkcs5,
  Purpose,
  type Password,
  type Stretching,
} from './password.ts';

export interface Protection {
  /** A name from the cipher table. */
  cipher: string;
  iterations: number;
}

interface OldScheme {
  derivation: 'pkcs5' | 'pkcs12';
  digest: string;
  cipher: 'des' | 'rc2' | 'rc4';
  keySize: number;
}

const MAX_SCRYPT_MEMORY = 256 * 1024 * 1024;
const PKCS5 = '1.2.840.113549.1.5';
const PKCS12 = '1.2.840.113549.1.12.1';
const PBES2 = `${PKCS5}.13`;
const SCRYPT = '1.3.6.1.4.1.11591.4.11';

const OLD_SCHEMES: Record<string, OldScheme | undefined> = {
  [`${PKCS5}.3`]: { derivation: 'pkcs5', digest: 'md5', cipher: 'des', keySize: 8 },
  [`${PKCS5}.6`]: { derivation: 'pkcs5', digest: 'md5', cipher: 'rc2', keySize: 8 },
  [`${PKCS5}.10`]: { derivation: 'pkcs5', digest: 'sha1', cipher: 'des', keySize: 8 },
  [`${PKCS5}.11`]: { derivation: 'pkcs5', digest: 'sha1', cipher: 'rc2', keySize: 8 },
  [`${PKCS12}.1`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'rc4', keySize: 16 },
  [`${PKCS12}.2`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'rc4', keySize: 5 },
  [`${PKCS12}.3`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'des', keySize: 24 },
  [`${PKCS12}.4`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'des', keySize: 16 },
  [`${PKCS12}.5`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'rc2', keySize: 16 },
  [`${PKCS12}.6`]: { derivation: 'pkcs12', digest: 'sha1', cipher: 'rc2', keySize: 5 },
};

/** Gives the AlgorithmIdentifier and the ciphertext. */
export function encryptWithPassword(
  plain: Buffer,
  password: Password,
  protection: Protection,
): [Buffer, Buffer] {
  const setup = cipherNamed(protection.cipher).fresh();
  const derivation = freshPbkdf2(
    digestNamed(setup.cipher.gost ? 'streebog512' : 'sha256'),
    protection.iterations,
  );
  return [
    encodeAlgorithm(PBES2, der.sequence(encodePbkdf2(derivation), encodeCipher(setup))),
    encryptWhole(setup.forKeyFile?.() ?? setup, pbkdf2(derivation, password.utf8, setup.keySize), plain),
  ];
}

/** A wrong password gives `undefined`, or bytes that mean nothing. */
export function decryptWithPassword(
  algorithm: AlgorithmIdentifier,
  encrypted: Buffer,
  password: Password,
): Buffer | undefined {
  const { oid, parameters } = algorithm;
  const old = OLD_SCHEMES[oid];
  if (parameters && oid === PBES2) return decryptPbes2(parameters, encrypted, password);
  if (parameters && old)
    return decryptOld(old, readStretching(parameters, old.digest, password), encrypted, password);
  if (parameters && oid === CRYPTOPRO_PBE) {
    return decryptCryptoProKey(readStretching(parameters, 'gost94', password), encrypted, password);
  }
  throw failure('key-protection-unknown', { oid });
}

function decryptPbes2(parameters: Element, encrypted: Buffer, password: Password): Buffer | undefined {
  const fields = parameters.fields();
  const derivation = readAlgorithm(fields.next());
  const setup = readCipher(readAlgorithm(fields.next()));
  if (derivation.oid === SCRYPT && derivation.parameters) {
    return decryptWhole(setup, scrypt(derivation.parameters, password, setup.keySize), encrypted);
  }
  const how = readPbkdf2(derivation, password.spend);
  const keySize = (setup.cipher === RC2 && how.keySize) || setup.keySize;
  const key = pbkdf2(how, password.utf8, keySize);
  const plain = setup.forKeyFile && decryptWhole(setup.forKeyFile(), key, encrypted);
  // A writer may have taken the section size of CMS.
  return asSequence(plain) ? plain : decryptWhole(setup, key, encrypted);
}

function scrypt(parameters: Element, password: Password, size: number): Buffer {
  const fields = parameters.fields();
  const salt = fields.next().octets();
  const [N, r, p] = [fields.next().number(), fields.next().number(), fields.next().number()];
  password.spend(N * r * p);
  if (128 * r * Math.max(N, p) > MAX_SCRYPT_MEMORY)
    throw failure('password-needs-memory', { limit: MAX_SCRYPT_MEMORY });
  try {
    return scryptSync(password.utf8, salt, size, { N, r, p, maxmem: 3 * MAX_SCRYPT_MEMORY });
  } catch {
    throw malformed('impossible scrypt parameters');
  }
}

function readStretching(parameters: Element, digest: string, password: Password): Stretching {
  const fields = parameters.fields();
  const salt = fields.next().octets();
  return affordable({ digest: digestNamed(digest), salt, iterations: fields.next().number() }, password);
}

function decryptOld(
  scheme: OldScheme,
  how: Stretching,
  encrypted: Buffer,
  password: Password,
): Buffer | undefined {
  const both = scheme.derivation === 'pkcs5' ? derivePkcs5(password, how) : undefined;
  const key = both?.subarray(0, 8) ?? derivePkcs12(password, how, Purpose.key, scheme.keySize);
  if (scheme.cipher === 'rc4') return rc4(key, encrypted);
  const iv = both?.subarray(8, 16) ?? derivePkcs12(password, how, Purpose.iv, 8);
  return decryptWhole(
    scheme.cipher === 'rc2' ? setUpRc2(8 * key.length, iv) : withIv('des-ede3-cbc', iv),
    key,
    encrypted,
  );
}

/** For the formats that name a CBC cipher and its IV without ASN.1. */
export function withIv(cipher: string, iv: Buffer): CipherSetup {
  return cipherNamed(cipher).read(parse(der.octets(iv)));
}
