import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import { command, FileRef, NoInput, type Progress } from '../command.ts';
import type { Failure } from '../errors.ts';
import { KeyRef, KeyUse } from '../key.ts';
import type { Level } from '../report.ts';
import { TimestampService } from './extend.ts';

export const SIGN_FORMATS = ['pades', 'detached', 'attached', 'smime'] as const;
export type SignFormat = (typeof SIGN_FORMATS)[number];

export const SIGN_LEVELS = ['B', 'T', 'LT', 'LTA'] as const;
export const SIGN_ENCODINGS = ['der', 'pem', 'base64'] as const;

/** `image` is the user's picture alone, such as a handwritten signature; the others show it as a logo. */
export const STAMP_TEMPLATES = ['russian', 'international', 'image'] as const;
export type StampTemplate = (typeof STAMP_TEMPLATES)[number];

/** In points. */
export const DEFAULT_STAMP_SIZE = { width: 240, height: 76 };
export const MIN_STAMP_SIDE = 8;

export const MAX_REMARK_LENGTH = 1000;

const Coordinate = v.pipe(v.number(), v.finite());
const Side = v.pipe(v.number(), v.finite(), v.minValue(MIN_STAMP_SIDE));
const Name = v.pipe(v.string(), v.nonEmpty(), v.maxLength(200));
const Remark = v.optional(v.pipe(v.string(), v.maxLength(MAX_REMARK_LENGTH)));
const Files = v.pipe(v.array(FileRef), v.nonEmpty());

/** Counted from 1. A negative number counts from the end: -1 is the last page. */
const PageNumber = v.pipe(v.number(), v.integer(), v.notValue(0));

/** In points from the lower left corner of the page as a viewer shows it: cropped, rotated and scaled. */
export const Box = v.object({ x: Coordinate, y: Coordinate, width: Side, height: Side });
export type Box = v.InferOutput<typeof Box>;

export const StampPlace = v.variant('kind', [
  v.object({ kind: v.literal('none') }),
  /** Clear of text, pictures and earlier stamps; on the last page unless one is named. */
  v.object({ kind: v.literal('auto'), page: v.optional(PageNumber) }),
  v.object({ kind: v.literal('box'), page: PageNumber, ...Box.entries }),
]);
export type StampPlace = v.InferOutput<typeof StampPlace>;

/** The form fields that may no longer change once this signature is made. */
export const FieldLock = v.variant('action', [
  v.object({ action: v.literal('all') }),
  v.object({ action: v.picklist(['include', 'exclude']), fields: v.pipe(v.array(Name), v.nonEmpty()) }),
]);
export type FieldLock = v.InferOutput<typeof FieldLock>;

/** What a stamp shows. */
export const StampLook = v.object({
  /** By default `russian` in Russian, and `international` otherwise. */
  template: v.optional(v.picklist(STAMP_TEMPLATES)),
  /** PNG or JPEG. */
  image: v.optional(FileRef),
  reason: Remark,
  location: Remark,
  contact: Remark,
});
export type StampLook = v.InferOutput<typeof StampLook>;

/** How to sign: all that a profile keeps, beside the key. */
export const SignOptions = v.object({
  /** By default `pades` for a PDF, and `detached` for anything else. */
  format: v.optional(v.picklist(SIGN_FORMATS)),
  /** Of `detached` and `attached`. By default `der`. */
  encoding: v.optional(v.picklist(SIGN_ENCODINGS)),
  /** By default B. */
  level: v.optional(v.picklist(SIGN_LEVELS)),
  ...v.omit(TimestampService, ['tsaPassword']).entries,
  /** More anchors, for the validation data of LT and LTA and for the warnings. */
  trust: v.optional(v.array(FileRef)),

  /** The rest of this group is for `pades` only. By default there is no stamp. */
  stamp: v.optional(StampPlace),
  ...StampLook.entries,
  /** An empty signature field to fill, whose box then holds the stamp; or the name for a new one. */
  field: v.optional(Name),
  /** What may change later: 1 nothing, 2 form filling and signing, 3 comments too. */
  certify: v.optional(v.picklist([1, 2, 3])),
  lock: v.optional(FieldLock),

  /** By default each result goes beside its file. Subfolders of a signed folder are kept. */
  outDir: v.optional(FileRef),
  /** File each result in the archive. */
  archive: v.optional(v.boolean()),
});
export type SignOptions = v.InferOutput<typeof SignOptions>;

export const SignJob = v.object({
  ...SignOptions.entries,
  ...TimestampService.entries,
  /** Files and folders. */
  files: Files,
  /** Powers of attorney to put beside each result: their files, or the numbers of kept ones. */
  powers: v.optional(v.array(v.union([FileRef, v.string()]))),
  /** Only with one file. */
  out: v.optional(FileRef),
  replace: v.optional(v.boolean()),
  pdfPassword: v.optional(v.string()),
  /** For files with a password of their own, in place of `pdfPassword`. */
  pdfPasswords: v.optional(v.array(v.object({ file: FileRef, password: v.string() }))),
  /**
   * The options are a habit or a profile, and were not chosen for these very files. So a file that is not a PDF
   * does without those for a PDF, and a stamp's box is fitted to each page and kept off earlier stamps.
   */
  adapt: v.optional(v.boolean()),
  /** The SHA-256 (lower-case hex) of each file as the user saw it. A file that differs now is refused. */
  seen: v.optional(
    v.array(v.object({ file: FileRef, sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)) })),
  ),
});
export type SignJob = v.InferOutput<typeof SignJob>;

/** As a viewer shows the page, in points. */
export interface PageSize {
  width: number;
  height: number;
}

export interface EmptyField {
  name: string;
  /** Both are absent for an invisible field. */
  page?: number;
  box?: Box;
}

export interface PdfFacts {
  pages: PageSize[];
  emptyFields: EmptyField[];
  /** The names of the form's other fields, which a signature can lock. */
  formFields: string[];
  signatures: number;
  certified?: 1 | 2 | 3;
  encrypted: boolean;
  /** Where the stamp would go with the options given. */
  stamp?: { page: number; box: Box };
}

export interface FileCheck {
  file: FileRef;
  format?: SignFormat;
  /** The path that the result would get. */
  outputPath?: string;
  /** Why it cannot be signed. `pdf-password-needed` and `pdf-password-wrong` ask for `pdfPassword`. */
  error?: Failure;
  /** Such as earlier signatures that are broken. */
  warnings: Notice[];
  /** Present for a PDF that opens, even beside an error. */
  pdf?: PdfFacts;
}

export interface SignCheck {
  files: FileCheck[];
  /** About the certificate: expired, not yet valid, revoked, or not meant for signing. */
  warnings: Notice[];
}

export interface SignedFile {
  file: FileRef;
  /** `skipped`: the batch stopped before it, and `error` says why. */
  status: 'signed' | 'failed' | 'skipped';
  error?: Failure;
  output?: FileRef;
  /** The files of the powers of attorney that are beside it. */
  enclosed?: FileRef[];
  format?: SignFormat;
  level?: Level;
  field?: string;
  /** The archive's record, when one was asked for. */
  documentId?: string;
  warnings: Notice[];
}

/** `done` and `total` count bytes over the whole batch. `result` comes as each file is finished. */
export interface SignEvent extends Progress {
  files: Progress;
  result?: SignedFile;
}

export const SignProfile = v.object({ name: Name, key: v.optional(KeyRef), ...SignOptions.entries });
export type SignProfile = v.InferOutput<typeof SignProfile>;

export const signCommands = {
  /** All that can be known before the PIN is asked for. Writes nothing. Without `key`, only the files. */
  'sign.check': command(v.object({ ...SignJob.entries, key: v.optional(KeyRef) })).returns<SignCheck>(),

  /**
   * One login for all the files. It rejects if the key does not open (a wrong PIN, say) or on cancelling:
   * files that events reported as signed stay. A PIN or token failure later on skips the rest.
   */
  'sign.run': command(v.object({ ...SignJob.entries, ...KeyUse.entries })).returns<
    { files: SignedFile[]; warnings: Notice[] },
    SignEvent
  >(),

  /** A one-page PDF, in Base64, of this size and holding the very appearance that the file would get. */
  'sign.preview': command(
    v.object({ ...StampLook.entries, key: v.optional(KeyRef), width: Side, height: Side }),
  ).returns<{ pdf: string }>(),

  /** A copy of a PDF for printing, with a stamp for each of its detached signatures, marked as a copy. */
  'sign.copy': command(
    v.object({
      file: FileRef,
      /** By default the signatures beside the file. */
      signatures: v.optional(v.array(FileRef), []),
      trust: v.optional(v.array(FileRef), []),
      offline: v.optional(v.boolean()),
      template: v.optional(v.picklist(['russian', 'international'])),
      pdfPassword: v.optional(v.string()),
      /** By default `name.copy.pdf`. */
      out: v.optional(FileRef),
      replace: v.optional(v.boolean()),
    }),
  ).returns<{ output: FileRef; stamps: number }>(),

  /** Each of the three gives all the profiles, by name. */
  'sign.profiles': command(NoInput).returns<SignProfile[]>(),
  /** Replaces the profile of the same name. */
  'sign.saveProfile': command(SignProfile).returns<SignProfile[]>(),
  'sign.deleteProfile': command(v.object({ name: Name })).returns<SignProfile[]>(),
};
