// A file that is known to be signed, in a format whose signatures Pechat does not check.
import { finding } from '../../../api/findings.ts';
import type { FileReport } from '../../../api/report.ts';
import type { ParsedSignature } from '../../validation/signature.ts';
import type { SignedFile } from '../format.ts';

/** `title` is the format's name, the same in every language. */
export function uncheckedSignature(title: string): ParsedSignature {
  const integrity = { intact: null, findings: [finding('format-unsupported', { format: title })] };
  return { kind: 'signature', checkIntegrity: () => Promise.resolve(integrity) };
}

export function uncheckedFile(format: FileReport['format'], title: string): SignedFile {
  return { format, readSignatures: () => Promise.resolve({ signatures: [uncheckedSignature(title)] }) };
}
