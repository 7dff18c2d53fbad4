import type { Failure } from '../../../electron/api/errors.ts';

const LIFTED_BY_PASSWORD = ['pdf-password-needed', 'pdf-password-wrong', 'pdf-permission-signing'];

/** Whether the PDF's password, or its owner's, would let it be signed. */
export function needsPassword(error: Failure | undefined): boolean {
  return error !== undefined && LIFTED_BY_PASSWORD.includes(error.code);
}
