// A key file's password, and the older ways to make a key of one.
import { fromBE, toBE } from '../../crypto/bytes.ts';
import { digest, digestNamed, type DigestAlgorithm } from '../../crypto/digests.ts';
import { iterationBudget, IterationCost, type Budget } from '../../crypto/pbkdf2.ts';

export interface Password {
  utf8: Buffer;
  /** As PKCS #12's own derivation takes it: UTF-16BE with a final zero. */
  bmp: Buffer;
  /** The iterations that one attempt to open a file may use. */
  spend: Budget;
}

export interface Stretching {
  digest: DigestAlgorithm;
  salt: Buffer;
  iterations: number;
}

/** What the derived bytes are for (RFC 7292 §B.3). */
export const Purpose = { key: 1, iv: 2, mac: 3 } as const;

export function passwordOf(text: string): Password {
  return {
    utf8: Buffer.from(text),
    bmp: Buffer.from(`${text}\0`, 'utf16le').swap16(),
    spend: iterationBudget(),
  };
}

/** The standard spelling of a password, and then any that some writers of PKCS #12 use in its place. */
export function spellingsOf(text: string): Password[] {
  const standard = passwordOf(text);
  if (text === '') return [standard, { ...passwordOf(text), bmp: Buffer.alloc(0) }];
  // OpenSSL before 1.1 widened each byte of the UTF-8.
  const widened = standard.utf8.toString('latin1');
  return widened === text ? [standard] : [standard, { ...passwordOf(text), bmp: passwordOf(widened).bmp }];
}

/** Throws if the file has now asked for too many iterations. */
export function affordable(how: Stretching, password: Password): Stretching {
  password.spend(how.iterations, how.digest.isGost ? IterationCost.gost : IterationCost.older);
  return how;
}

/** RFC 7292 §B.2. */
export function derivePkcs12(password: Password, how: Stretching, purpose: number, size: number): Buffer {
  const { blockSize, hash } = how.digest;
  const repeated = (bytes: Buffer): Buffer =>
    bytes.length === 0 ? bytes : Buffer.alloc(Math.ceil(bytes.length / blockSize) * blockSize, bytes);
  const input = Buffer.concat([repeated(how.salt), repeated(password.bmp)]);

  let derived = Buffer.alloc(0);
  while (derived.length < size) {
    let link: Buffer = Buffer.concat([Buffer.alloc(blockSize, purpose), input]);
    for (let count = 0; count < how.iterations; count++) link = hash(link);
    derived = Buffer.concat([derived, link]);

    const addend = fromBE(repeated(link)) + 1n;
    for (let start = 0; start < input.length; start += blockSize) {
      const sum = fromBE(input.subarray(start, start + blockSize)) + addend;
      toBE(BigInt.asUintN(8 * blockSize, sum), blockSize).copy(input, start);
    }
  }
  return derived.subarray(0, size);
}

/** PBKDF1 (RFC 8018 §5.1). */
export function derivePkcs5(password: Password, how: Stretching): Buffer {
  let link: Buffer = Buffer.concat([password.utf8, how.salt]);
  for (let count = 0; count < how.iterations; count++) link = how.digest.hash(link);
  return link;
}

/** OpenSSL's derivation for a PEM key with a DEK-Info header. */
export function derivePem(password: Password, iv: Buffer, size: number): Buffer {
  const salted = Buffer.concat([password.utf8, iv.subarray(0, 8)]);
  const first = digest(digestNamed('md5'), salted);
  return Buffer.concat([first, digest(digestNamed('md5'), first, salted)], size);
}
