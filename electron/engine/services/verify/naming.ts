// A file that is less than its name would make a reader think.
import { failure } from '../../../api/errors.ts';
import { DETACHED_NAME, SIGNATURE_NAME } from '../../../api/file-names.ts';
import { finding } from '../../../api/findings.ts';
import type { FileReport, Finding } from '../../../api/report.ts';
import type { ParsedSignature } from '../../validation/signature.ts';

/** Their programs look past what they do not understand, and would show a document hidden in a message's unsigned parts. */
const DOCUMENT_NAME = /\.(pdf|zip|rar|7z|(doc|xls|ppt)[xm]?|od[tspg]|rtf|[xm]?html?|mht|svg|xml)$/i;

/** A file whose name promises a signature or a PDF is damaged, rather than merely unsigned. */
export function refuseMisnamed(name: string): void {
  if (DETACHED_NAME.test(name) || SIGNATURE_NAME.test(name)) throw failure('signature-file-unknown');
  if (/\.pdf$/i.test(name)) throw failure('pdf-name-only');
}

/** What a file's name has to add to each of its signatures. */
export function checkName(
  name: string,
  format: FileReport['format'],
  signatures: ParsedSignature[],
): Finding[] {
  const isMessage = format === 'cms' || format === 'smime';
  const isOnlyStamped = signatures.every(({ kind }) => kind === 'timestamp');
  return [
    isMessage && DOCUMENT_NAME.test(name) && finding('message-named-document'),
    isOnlyStamped && finding(SIGNATURE_NAME.test(name) ? 'timestamp-named-signature' : 'timestamp-only'),
  ].filter((one) => one !== false);
}
