// XML with an XMLDSig signature in it. DigiDoc's DDOC is such a file too.
import { includesText } from '../../io/search.ts';
import type { ByteSource } from '../../io/source.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from './file.ts';

const SIGNED_INFO = /<([^\s<>:]{1,128}:)?SignedInfo[\s/>]/;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  if (!(await includesText(file, SIGNED_INFO))) return undefined;
  return uncheckedFile('xml', file.read(0, 1024).includes('DIGIDOC-XML') ? 'DDOC' : 'XMLDSig');
}
