// PBKDF2 and its parameters (RFC 8018 §5.2 and §A.2; RFC 9337 for GOST).
import { pbkdf2Sync, randomBytes } from 'node:crypto';
import { failure } from '../../api/errors.ts';
import { encodeAlgorithm, readAlgorithm, type AlgorithmIdentifier } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import type { Element } from '../asn1/element.ts';
import { malformed } from '../asn1/header.ts';
import { Tag } from '../asn1/tags.ts';
import { toBE, xor } from './bytes.ts';
import { digestNamed, type DigestAlgorithm } from './digests.ts';
import { hmac } from './hmac.ts';

export interface Pbkdf2 {
  digest: DigestAlgorithm;
  salt: Buffer;
  iterations: number;
  keySize?: number;
}

/** For all the derivations that one file asks for together. */
const MAX_ITERATIONS = 10_000_000;
/** What one iteration counts as, since it takes about so much longer than one of OpenSSL's PBKDF2. */
export const IterationCost = { older: 3, gost: 8 } as const;
const MAX_KEY_SIZE = 128;
const PBKDF2 = '1.2.840.113549.1.5.12';

const HMAC_DIGESTS: Record<string, string | undefined> = {
  '1.2.840.113549.2.6': 'md5',
  '1.2.840.113549.2.7': 'sha1',
  '1.2.840.113549.2.8': 'sha224',
  '1.2.840.113549.2.9': 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
  '1.2.840.113549.2.12': 'sha512-224',
  '1.2.840.113549.2.13': 'sha512-256',
  '1.3.6.1.5.5.8.1.2': 'sha1',
  '2.16.840.1.101.3.4.2.13': 'sha3-224',
  '2.16.840.1.101.3.4.2.14': 'sha3-256',
  '2.16.840.1.101.3.4.2.15': 'sha3-384',
  '2.16.840.1.101.3.4.2.16': 'sha3-512',
  '1.2.643.2.2.10': 'gost94',
  '1.2.643.7.1.1.4.1': 'streebog256',
  '1.2.643.7.1.1.4.2': 'streebog512',
};

/** Counts iterations before they are run, and throws once there are too many. */
export type Budget = (iterations: number, cost?: number) => number;

export function iterationBudget(): Budget {
  let spent = 0;
  return (iterations, cost = 1) => {
    if (iterations < 1) throw malformed('no iterations');
    spent += iterations * cost;
    if (spent > MAX_ITERATIONS)
      throw failure('password-too-costly', { limit: Math.floor(MAX_ITERATIONS / cost) });
    return iterations;
  };
}

export function pbkdf2({ digest, salt, iterations }: Pbkdf2, password: Buffer, size: number): Buffer {
  if (!digest.isGost) return pbkdf2Sync(password, salt, iterations, size, digest.name);
  const mac = hmac(digest, password);
  const blocks = Array.from({ length: Math.ceil(size / digest.size) }, (_, index) => {
    let link = mac(Buffer.concat([salt, toBE(BigInt(index + 1), 4)]));
    let sum = link;
    for (let count = 1; count < iterations; count++) {
      link = mac(link);
      sum = xor(sum, link);
    }
    return sum;
  });
  return Buffer.concat(blocks, size);
}

export function freshPbkdf2(digest: DigestAlgorithm, iterations: number): Pbkdf2 {
  return { digest, iterations, salt: randomBytes(32) };
}

export function readPbkdf2({ oid, parameters }: AlgorithmIdentifier, spend: Budget): Pbkdf2 {
  if (oid !== PBKDF2 || !parameters) throw failure('algorithm-unknown', { oid });
  const fields = parameters.fields();
  const salt = fields.next().octets();
  const iterations = fields.next().number();
  const keySize = fields.optional(Tag.integer)?.number();
  if (keySize !== undefined && (keySize < 1 || keySize > MAX_KEY_SIZE))
    throw malformed('an impossible key size');
  const prf = fields.optional();
  const digest = prf ? readHmac(prf) : digestNamed('sha1');
  spend(iterations, digest.isGost ? IterationCost.gost : 1);
  return { salt, iterations, keySize, digest };
}

export function encodePbkdf2({ digest, salt, iterations }: Pbkdf2): Buffer {
  const oid = Object.keys(HMAC_DIGESTS).find((one) => HMAC_DIGESTS[one] === digest.name);
  if (!oid) throw failure('algorithm-unknown', { oid: `HMAC ${digest.title}` });
  const prf = digest.name !== 'sha1' && encodeAlgorithm(oid, der.NULL);
  return encodeAlgorithm(PBKDF2, der.sequence(der.octets(salt), der.integer(iterations), prf));
}

export function readHmac(algorithm: Element): DigestAlgorithm {
  const { oid } = readAlgorithm(algorithm);
  const name = HMAC_DIGESTS[oid];
  if (!name) throw failure('algorithm-unknown', { oid });
  return digestNamed(name);
}
