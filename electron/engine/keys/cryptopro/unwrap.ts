// From a container's password to its private keys, which exist in memory only.
import { fromLE, toLE } from '../../crypto/bytes.ts';
import { digest, digestNamed } from '../../crypto/digests.ts';
import { addon } from '../../crypto/gost/addon.ts';
import { readGostAlgorithm, type GostFamily } from '../../crypto/gost/points.ts';
import { readGostKey } from '../../crypto/gost/private-key.ts';
import { groupOf } from '../../crypto/groups.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import type { KeyDescription, WrappedKey } from './folder.ts';

const SEED = Buffer.from('DENEFH028.760246785.IUEFHWUIO.EF');
const ROUNDS = 2000;
const ROUNDS_WITHOUT_PASSWORD = 2;
const KEY_SIZE = 32;

const SUITE_2012 = { hash: 'streebog256', blockSize: 64, cipher: 'gost28147-z' } as const;
const SUITES = {
  gost2001: { hash: 'gost94', blockSize: 32, cipher: 'gost28147-a' },
  gost256: SUITE_2012,
  gost512: SUITE_2012,
} as const;

/** `undefined` for a wrong password, which shows only in a public key that is not the described one. */
export function unwrapKey(
  description: KeyDescription,
  candidates: WrappedKey[],
  password: string,
): PrivateKey | undefined {
  const { algorithm, publicStart } = description;
  const { family, set } = readGostAlgorithm(algorithm);
  const { Fn } = groupOf(set.domain);
  const size = set.bits / 8;

  for (const { encrypted, mask, salt } of candidates.filter((one) => one.encrypted.length === size)) {
    for (const bytes of encodingsOf(password)) {
      const masked = addon().ecb(SUITES[family].cipher, storageKey(family, bytes, salt), encrypted, true);
      const [dividend, divisor] = [Fn.create(fromLE(masked)), Fn.create(fromLE(mask))];
      if (dividend === 0n || divisor === 0n) continue;
      const key = readGostKey(algorithm, toLE(Fn.div(dividend, divisor), size));
      if (key.publicKey.value.subarray(0, publicStart.length).equals(publicStart)) return key;
    }
  }
  return undefined;
}

function storageKey(family: GostFamily, password: Buffer, salt: Buffer): Buffer {
  const { hash: hashName, blockSize } = SUITES[family];
  const algorithm = digestNamed(hashName);
  const hash = (...parts: Buffer[]): Buffer => digest(algorithm, Buffer.concat(parts));
  const pad = (state: Buffer, byte: number, size: number): Buffer =>
    Buffer.from(Buffer.concat([state], size).map((own) => own ^ byte));

  const widened = Buffer.from([...password].flatMap((byte) => [byte, 0, 0, 0]));
  const salted = hash(salt, widened);
  let state: Buffer = SEED;
  for (let left = password.length > 0 ? ROUNDS : ROUNDS_WITHOUT_PASSWORD; left > 0; left--)
    state = hash(pad(state, 0x36, blockSize), salted, pad(state, 0x5c, blockSize), salted);
  return hash(hash(pad(state, 0x36, KEY_SIZE), salt, pad(state, 0x5c, KEY_SIZE), widened));
}

/** A container does not say which system made it: Russian Windows has its own code page, and others UTF-8. */
function encodingsOf(password: string): Buffer[] {
  const utf8 = Buffer.from(password);
  if (utf8.length === password.length) return [utf8];
  const codePage = new TextDecoder('windows-1251').decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
  );
  const bytes = [...password.normalize('NFC')].map((character) => codePage.indexOf(character));
  return bytes.includes(-1) ? [utf8] : [Buffer.from(bytes), utf8];
}
