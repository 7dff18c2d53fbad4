import * as v from 'valibot';
import { LANGUAGES, type Notice } from '../catalogue.ts';
import { command, FileRef, Moment, type Progress } from '../command.ts';
import { KeyUse } from '../key.ts';
import type { FileReport, Report } from '../report.ts';

const Files = v.optional(v.array(FileRef), []);

/** What a verdict is judged against, beside the user's trust store and settings. */
export const Criteria = v.object({
  /** More certificates to build paths from. They are not trusted. */
  certificates: Files,
  /** More anchors, for this call. */
  trust: Files,
  crls: Files,
  at: v.optional(Moment),
  revocation: v.optional(v.picklist(['try', 'require', 'off'])),
  offline: v.optional(v.boolean()),
});
export type Criteria = v.InferOutput<typeof Criteria>;

export const VerifyInput = v.object({
  ...Criteria.entries,
  /** Files, folders and ZIP files. */
  files: v.pipe(v.array(FileRef), v.nonEmpty()),
  /** The document of a detached signature, when it is not the file beside it. */
  content: v.optional(FileRef),
  pdfPassword: v.optional(v.string()),
  include: v.optional(v.array(v.picklist(['hashes', 'certificates', 'revocation'])), []),
});
export type VerifyInput = v.InferOutput<typeof VerifyInput>;

/** Sent once with the total, and then with each file's report as it is finished. */
export interface VerifyEvent extends Progress {
  report?: FileReport;
}

export const REPORT_FORMATS = ['pdf', 'html', 'csv', 'json'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const ReportOrder = v.object({
  out: FileRef,
  replace: v.optional(v.boolean()),
  /** For a name whose extension does not tell. */
  format: v.optional(v.picklist(REPORT_FORMATS)),
  /** By default the caller's. */
  language: v.optional(v.picklist(LANGUAGES)),
  /** Signs the report, which must be a PDF. */
  signer: v.optional(KeyUse),
});
export type ReportOrder = v.InferOutput<typeof ReportOrder>;

export interface WrittenReport {
  output: FileRef;
  /** About the certificate that signed it. */
  warnings: Notice[];
}

const VerifyAndReport = v.object({ ...VerifyInput.entries, ...ReportOrder.entries });

/** The first four are from the file's report, and make sure that it is still the same file. */
const ChangedPage = v.object({
  file: FileRef,
  member: v.optional(v.string()),
  size: v.optional(v.number()),
  sha256: v.optional(v.string()),
  pdfPassword: v.optional(v.string()),
  signedSize: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
  page: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
});

export interface ChangePictures {
  /** PNG files in Base64, with the differences outlined. */
  signed: string;
  later: string;
  differences: number;
  /** Of the page now, in points. */
  size: { width: number; height: number };
}

export const verifyCommands = {
  /** One page of a PDF as a signature covers it, and as it is now. */
  'verify.changes': command(ChangedPage).returns<ChangePictures>(),
  /** A document with detached signatures beside it gives one report for each of those. */
  'verify.run': command(VerifyInput).returns<Report, VerifyEvent>(),
  /** Refuses what `report.run` would refuse of the destination, so that no PIN is asked for in vain. */
  'report.check': command(VerifyAndReport).returns<null>(),
  /** Verifies, and writes the report. The destination and the key are tried before the work. */
  'report.run': command(VerifyAndReport).returns<WrittenReport & { report: Report }, VerifyEvent>(),
};
