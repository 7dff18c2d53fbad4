// The key in a PFX that CryptoPro CSP exports. The vendor publishes no description of this format; it is
// as the open-source readers of it agree.
import { failure, isFailure } from '../../../api/errors.ts';
import * as der from '../../asn1/der.ts';
import { parsePrefix, type Element } from '../../asn1/element.ts';
import { context, Tag } from '../../asn1/tags.ts';
import { decryptWhole } from '../../crypto/ciphers.ts';
import { setUp28147 } from '../../crypto/ciphers/gost.ts';
import { digest } from '../../crypto/digests.ts';
import { kdfTree } from '../../crypto/gost/agreement.ts';
import { diversify, Sbox, unwrap28147 } from '../../crypto/gost/key-wrap.ts';
import { asSequence } from './decrypted.ts';
import type { Password, Stretching } from './password.ts';

export const CRYPTOPRO_PBE = '1.2.840.113549.1.12.1.80';
/** It is hashed again at every iteration. */
const MAX_SALT_SIZE = 64;
/** A CryptoAPI PRIVATEKEYBLOB header stands before the wrapped key. */
const BLOB_HEADER_SIZE = 16;
const WRAP_LABEL = Buffer.from('26bdb878', 'hex');

/** Gives the key as plain PKCS #8, or `undefined` for a wrong password. */
export function decryptCryptoProKey(
  how: Stretching,
  encrypted: Buffer,
  password: Password,
): Buffer | undefined {
  const key = stretch(how, password);
  const outer = asSequence(decryptWhole(setUp28147(Sbox.a, Buffer.concat([how.salt], 8)), key, encrypted));
  const blob = outer?.items().find((field) => field.tag === Tag.octetString);
  if (!blob) return undefined;
  // The password is right by now, so whatever fails from here on is a form of the format that we do not know.
  try {
    const pkcs8 = unwrapBlob(key, parsePrefix(blob.octets().subarray(BLOB_HEADER_SIZE)));
    if (pkcs8) return pkcs8;
  } catch (error) {
    if (!isFailure(error, 'asn1-malformed', 'asn1-truncated')) throw error;
  }
  throw failure('key-file-cryptopro');
}

function stretch(how: Stretching, password: Password): Buffer {
  if (how.salt.length > MAX_SALT_SIZE) throw failure('key-file-cryptopro');
  let key: Buffer = Buffer.from(password.utf8.toString(), 'utf16le');
  for (let count = 1; count <= how.iterations; count++) {
    key = digest(how.digest, Buffer.concat([key, how.salt, Buffer.of(count >> 8, count)]));
  }
  return key;
}

function unwrapBlob(key: Buffer, blob: Element): Buffer | undefined {
  const fields = blob.fields().next().fields();
  const ukm = fields.next().octets();
  const wrapped = Buffer.concat(
    fields
      .next()
      .items()
      .map((part) => part.octets()),
  );
  const algorithm = fields
    .next()
    .items(context(0))
    .find((field) => field.tag === context(0));
  if (!algorithm || ukm.length !== 8) return undefined;

  // Nothing names the wrap, and its MAC tells which one fits.
  const keks = [kdfTree(key, WRAP_LABEL, ukm, 32), diversify('gost28147-a', key, ukm)];
  const secret = keks
    .flatMap((kek) => [
      unwrap28147('gost28147-a', kek, ukm, wrapped),
      unwrap28147('gost28147-z', kek, ukm, wrapped),
    ])
    .find((candidate) => candidate !== undefined);
  return secret && der.sequence(der.integer(0), der.retag(Tag.sequence, algorithm.bytes), der.octets(secret));
}
