import * as v from 'valibot';
import { command, FileRef, NoInput } from '../command.ts';
import { SignOptions } from './sign.ts';

export const MAX_OPEN_FILES = 10_000;

/** What the window remembers of the last signing. */
export const Habits = v.object({
  /** The fingerprint of the certificate. */
  signer: v.optional(v.string()),
  /** A PDF has a format of its own, which other files cannot take. */
  pdfFormat: SignOptions.entries.format,
  otherFormat: SignOptions.entries.format,
  ...v.pick(SignOptions, ['encoding', 'level', 'stamp', 'template', 'location', 'contact', 'archive'])
    .entries,
});
export type Habits = v.InferOutput<typeof Habits>;

export interface Workspace {
  habits: Habits;
  /** The stamp's picture. */
  image?: FileRef;
  /** Those that still exist, latest first. */
  recent: FileRef[];
}

export const workspaceCommands = {
  'workspace.recall': command(NoInput).returns<Workspace>(),
  /** Changes what is given, and leaves the rest. */
  'workspace.remember': command(
    v.object({
      habits: v.optional(Habits),
      image: v.optional(v.nullable(FileRef)),
      opened: v.optional(v.array(FileRef), []),
      forgetRecent: v.optional(v.boolean()),
    }),
  ).returns<Workspace>(),
  /** Copies a stamp's picture into the data folder, if it is one. The copy is what to remember or put in a profile. */
  'workspace.keepPicture': command(v.object({ file: FileRef })).returns<FileRef>(),
  /** Copies files into one folder under their own names. Namesakes go into subfolders. */
  'workspace.gather': command(v.object({ files: v.array(FileRef), outDir: FileRef })).returns<null>(),
  /** Replaces each folder with the files under it. */
  'workspace.expand': command(v.object({ files: v.array(FileRef) })).returns<FileRef[]>(),
  /** Copies a file or, given the size that a signature covers, the file as it was signed. */
  'workspace.copy': command(
    v.object({
      file: FileRef,
      size: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(0))),
      out: FileRef,
      replace: v.optional(v.boolean()),
    }),
  ).returns<FileRef>(),
  /** A fresh copy of the sample document, in a folder where its signed form can be written. */
  'workspace.sample': command(NoInput).returns<FileRef>(),
};
