// Microsoft's compound files: Outlook messages, older Office documents, and newer ones under a password.
import { failure } from '../../../api/errors.ts';
import { includesText } from '../../io/search.ts';
import type { ByteSource } from '../../io/source.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from './file.ts';

/** The message classes of MS-OXOSMIME. */
const SECURE_MESSAGE = /IPM\.Note\.(SMIME|Secure)/i;
/** The storage and the stream of MS-OFFCRYPTO §2.5. */
const SIGNATURE_STREAM = /_(xml)?signatures/;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  if (await includesText(file, SECURE_MESSAGE)) return uncheckedFile('other', 'Outlook .msg');
  if (await includesText(file, SIGNATURE_STREAM)) return uncheckedFile('other', 'Microsoft Office 97–2003');
  if (await includesText(file, /EncryptedPackage/)) throw failure('office-encrypted');
  return undefined;
}
