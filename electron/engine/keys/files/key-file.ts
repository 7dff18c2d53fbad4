// Any file that holds a private key, recognised by its content.
import { failure, isFailure } from '../../../api/errors.ts';
import { readBlocks, type Block } from '../../asn1/armour.ts';
import { parsePrefix } from '../../asn1/element.ts';
import { Tag } from '../../asn1/tags.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import type { KeyFile } from './contents.ts';
import { asSequence } from './decrypted.ts';
import { spellingsOf, type Password } from './password.ts';
import { readPkcs12 } from './pkcs12-reader.ts';
import { decryptKey, decryptPemKey, readPlainKey } from './pkcs8.ts';

type Kind = 'pkcs12' | 'encrypted-key' | 'encrypted-pem' | 'plain-key' | 'certificate';

/** Throws `key-password-needed`, `key-password-wrong`, or `key-file-unknown` for a file of another kind. */
export function readKeyFile(bytes: Buffer, password?: string): KeyFile {
  const blocks = readBlocks(bytes);
  if (!blocks.some(holdsKey)) {
    // Damage is a better explanation than the wrong kind of file, so let the parser name any.
    for (const block of blocks) parsePrefix(block.der);
    throw failure('key-file-unknown');
  }
  for (const spelling of [...(password ? spellingsOf(password) : []), ...spellingsOf('')]) {
    try {
      const parts = blocks.map((block) => readBlock(block, spelling));
      return {
        keys: parts.flatMap((part) => part.keys),
        certificates: parts.flatMap((part) => part.certificates),
      };
    } catch (error) {
      if (!isFailure(error, 'key-password-wrong')) throw error;
    }
  }
  throw failure(password === undefined ? 'key-password-needed' : 'key-password-wrong');
}

/** False too for a file whose password is empty. */
export function needsPassword(bytes: Buffer): boolean {
  try {
    readKeyFile(bytes);
    return false;
  } catch (error) {
    if (isFailure(error, 'key-password-needed')) return true;
    throw error;
  }
}

export function isKeyFile(bytes: Buffer): boolean {
  return readBlocks(bytes).some(holdsKey);
}

function holdsKey(block: Block): boolean {
  const kind = kindOf(block);
  return kind !== undefined && kind !== 'certificate';
}

function kindOf({ label, headers, der }: Block): Kind | undefined {
  if (headers['DEK-Info']) return 'encrypted-pem';
  if (label?.endsWith('CERTIFICATE')) return 'certificate';
  const [first, second, third] = asSequence(der)?.items() ?? [];
  if (first?.tag === Tag.sequence && second?.tag === Tag.octetString) return 'encrypted-key';
  if (first?.tag !== Tag.integer || first.content.length !== 1 || !second) return undefined;
  if (first.content[0] === 3) return second.tag === Tag.sequence ? 'pkcs12' : undefined;
  return third || second.tag === Tag.octetString ? 'plain-key' : undefined;
}

function readBlock(block: Block, password: Password): KeyFile {
  const only = (key: PrivateKey): KeyFile => ({ keys: [{ key }], certificates: [] });
  switch (kindOf(block)) {
    case 'pkcs12':
      return readPkcs12(parsePrefix(block.der), password);
    case 'encrypted-key':
      return only(decryptKey(parsePrefix(block.der), password));
    case 'encrypted-pem':
      return only(decryptPemKey(block.headers['DEK-Info'] ?? '', block.der, password));
    case 'plain-key':
      return only(readPlainKey(parsePrefix(block.der)));
    case 'certificate':
      return { keys: [], certificates: [parsePrefix(block.der).bytes] };
    case undefined:
      return { keys: [], certificates: [] };
  }
}
