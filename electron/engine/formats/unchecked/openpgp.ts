// An OpenPGP signature in ASCII armour (RFC 9580 §6.2, §7).
import type { ByteSource } from '../../io/source.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from './file.ts';

export function open(file: ByteSource): SignedFile | undefined {
  const isSigned = /^-----BEGIN PGP (SIGNED MESSAGE|SIGNATURE)-----/m.test(file.read(0, 4096).toString());
  return isSigned ? uncheckedFile('other', 'OpenPGP') : undefined;
}
