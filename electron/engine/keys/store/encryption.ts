// A private key under a password: Argon2id (RFC 9106), then AES-256-GCM.
import { argon2, createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import * as v from 'valibot';

export const Bytes = v.pipe(v.string(), v.base64());

const count = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

/** The costs are stored, so they can rise without closing older keys; the bounds catch a damaged file. */
export const EncryptedKey = v.object({
  kdf: v.literal('argon2id'),
  memory: count(128, 2 * 1024 * 1024),
  passes: count(1, 64),
  parallelism: count(1, 16),
  salt: v.pipe(Bytes, v.length(24)),
  cipher: v.literal('aes-256-gcm'),
  nonce: v.pipe(Bytes, v.length(16)),
  data: Bytes,
  tag: v.pipe(Bytes, v.length(24)),
});
export type EncryptedKey = v.InferOutput<typeof EncryptedKey>;

/** The second recommendation of RFC 9106 §4. Memory is in KiB. */
const COST = { kdf: 'argon2id', memory: 64 * 1024, passes: 3, parallelism: 4 } as const;

const decode = (text: string): Buffer => Buffer.from(text, 'base64');

/** `bound` is not encrypted, but the secret opens only beside the same bytes. */
export async function encryptKey(secret: Buffer, password: string, bound: Buffer): Promise<EncryptedKey> {
  const derivation = { ...COST, salt: randomBytes(16).toString('base64') };
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', await deriveKey(password, derivation), nonce).setAAD(bound);
  const data = Buffer.concat([cipher.update(secret), cipher.final()]);
  return {
    ...derivation,
    cipher: 'aes-256-gcm',
    nonce: nonce.toString('base64'),
    data: data.toString('base64'),
    tag: cipher.getAuthTag().toString('base64'),
  };
}

/** `undefined` for a wrong password, which cannot be told from altered data. */
export async function decryptKey(
  encrypted: EncryptedKey,
  password: string,
  bound: Buffer,
): Promise<Buffer | undefined> {
  const decipher = createDecipheriv(
    encrypted.cipher,
    await deriveKey(password, encrypted),
    decode(encrypted.nonce),
  );
  const secret = decipher.setAAD(bound).update(decode(encrypted.data));
  try {
    decipher.setAuthTag(decode(encrypted.tag)).final();
    return secret;
  } catch {
    return undefined;
  }
}

function deriveKey(
  password: string,
  { kdf, memory, passes, parallelism, salt }: Pick<EncryptedKey, keyof typeof COST | 'salt'>,
): Promise<Buffer> {
  // One system gives «й» as a single character, another as two.
  const message = password.normalize('NFC');
  return promisify(argon2)(kdf, { message, nonce: decode(salt), memory, passes, parallelism, tagLength: 32 });
}
