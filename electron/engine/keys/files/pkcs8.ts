// Single private keys: PKCS #8 (RFC 5958), plain or encrypted, and OpenSSL's traditional forms.
import { createPrivateKey } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import { readAlgorithm } from '../../asn1/algorithm-identifier.ts';
import type { Element } from '../../asn1/element.ts';
import { Tag } from '../../asn1/tags.ts';
import { decryptWhole, findCipher } from '../../crypto/ciphers.ts';
import { readPrivateKey, type PrivateKey } from '../../crypto/private-key.ts';
import { asSequence } from './decrypted.ts';
import { derivePem, type Password } from './password.ts';
import { decryptWithPassword, withIv } from './pbe.ts';

export function decryptKey(info: Element, password: Password): PrivateKey {
  const fields = info.fields();
  const plain = asSequence(
    decryptWithPassword(readAlgorithm(fields.next()), fields.next().octets(), password),
  );
  if (!plain) throw failure('key-password-wrong');
  return readPrivateKey(plain.bytes);
}

/** A PEM block whose header `dekInfo` names a cipher and an IV. */
export function decryptPemKey(dekInfo: string, encrypted: Buffer, password: Password): PrivateKey {
  const [name = '', hex = ''] = dekInfo.split(',');
  if (!findCipher(name)) throw failure('key-protection-unknown', { oid: name });
  const iv = Buffer.from(hex, 'hex');
  const setup = withIv(name, iv);
  const plain = asSequence(decryptWhole(setup, derivePem(password, iv, setup.keySize), encrypted));
  if (!plain) throw failure('key-password-wrong');
  return readPlainKey(plain);
}

/** Tells PKCS #8, SEC 1 and PKCS #1 apart by their second field. */
export function readPlainKey(key: Element): PrivateKey {
  const second = key.items()[1]?.tag;
  if (second === Tag.sequence) return readPrivateKey(key.bytes);
  let pkcs8: Buffer;
  try {
    const type = second === Tag.octetString ? 'sec1' : 'pkcs1';
    pkcs8 = createPrivateKey({ key: key.bytes, format: 'der', type }).export({
      type: 'pkcs8',
      format: 'der',
    });
  } catch (error) {
    throw failure('key-malformed').because(error);
  }
  return readPrivateKey(pkcs8);
}
