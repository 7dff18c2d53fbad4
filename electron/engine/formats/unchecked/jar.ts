// A Java archive that is signed as such.
import type { ByteSource } from '../../io/source.ts';
import { isZip, listZip } from '../../io/zip.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from './file.ts';

const SIGNATURE_BLOCK = /^META-INF\/[^/]+\.(RSA|DSA|EC)$/i;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  const isSigned = isZip(file) && (await listZip(file)).some(({ name }) => SIGNATURE_BLOCK.test(name));
  return isSigned ? uncheckedFile('other', 'JAR') : undefined;
}
