// A verification that the engine keeps, so that the window holds only a line for each file, and a report
// is made from the engine's own results.
import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import { command, FileRef, type Progress } from '../command.ts';
import type { FileReport, FileVerdict, Report } from '../report.ts';
import { ReportOrder, VerifyInput, type WrittenReport } from './verify.ts';

const Audit = { audit: v.string() };
const OneFile = { ...Audit, key: v.string() };

/** What the user has supplied for one file alone. */
export const Supplement = v.object({
  key: v.string(),
  content: v.optional(FileRef),
  pdfPassword: v.optional(v.string()),
});
export type Supplement = v.InferOutput<typeof Supplement>;

export interface AuditRow {
  /** Names the file, in this audit and in later ones. */
  key: string;
  /** From the folder of what was chosen. */
  path: string;
  verdict: FileVerdict;
  reason?: Notice;
  /** Empty for a signer whose certificate is missing. */
  signers: string[];
  practice: boolean;
  /** Of the latest signature: proven if it can be, and otherwise claimed. */
  time?: string;
  /** The SHA-256 of a file that is unsigned, and of an original that the user chose and that matched. */
  unsignedHash?: string;
  originalHash?: string;
}

/** A file that the user has shown to be a signature's original is no longer listed as unsigned. */
export function withoutChosenOriginals(rows: AuditRow[]): AuditRow[] {
  const originals = new Set(rows.flatMap(({ originalHash }) => originalHash ?? []));
  return originals.size === 0 ? rows : rows.filter(({ unsignedHash = '' }) => !originals.has(unsignedHash));
}

export interface AuditTerms extends Pick<Report, 'validatedAt' | 'revocation' | 'offline'> {
  id: string;
}

/** `rows` are those finished since the last event. */
export interface AuditEvent extends Progress {
  terms: AuditTerms;
  rows: AuditRow[];
}

export const auditCommands = {
  /** The files that were finished before a cancellation can still be opened. */
  'audit.run': command(
    v.object({
      ...v.omit(VerifyInput, ['content', 'include']).entries,
      supplements: v.optional(v.array(Supplement), []),
      /** The key of the file to check before the others. */
      first: v.optional(v.string()),
    }),
  ).returns<AuditTerms, AuditEvent>(),

  /** With the file's hash and certificates. */
  'audit.file': command(v.object(OneFile)).returns<FileReport>(),

  /** Checks one file again, on the audit's terms. */
  'audit.recheck': command(v.object({ ...Audit, ...Supplement.entries })).returns<AuditRow>(),

  /**
   * The first `size` bytes of a file or a ZIP member, if it is still the one that was checked. Without `out`
   * they go to a private file, which lasts until the next is asked for.
   */
  'audit.revision': command(
    v.object({
      ...OneFile,
      size: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
      out: v.optional(FileRef),
      replace: v.optional(v.boolean()),
    }),
  ).returns<FileRef>(),

  /** Only of an audit that ran to its end. */
  'audit.report': command(v.object({ ...Audit, ...ReportOrder.entries })).returns<WrittenReport>(),

  'audit.close': command(v.object(Audit)).returns<null>(),
};
