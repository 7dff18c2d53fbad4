import * as v from 'valibot';
import { command, FileRef } from '../command.ts';
import type { Level } from '../report.ts';
import { Oid } from './settings.ts';

export const EXTENDED_LEVELS = ['T', 'LT', 'LTA'] as const;

/** How to reach the time-stamp service. What is absent comes from the settings. */
export const TimestampService = v.object({
  /** It may hold `user:password@`. */
  tsa: v.optional(v.string()),
  tsaPassword: v.optional(v.string()),
  tsaPolicy: v.optional(Oid),
});
export type TimestampService = v.InferOutput<typeof TimestampService>;

export const ExtendInput = v.object({
  ...TimestampService.entries,
  file: FileRef,
  level: v.picklist(EXTENDED_LEVELS),
  /** The document of a detached signature, when it is not the file beside it. */
  content: v.optional(FileRef),
  trust: v.optional(v.array(FileRef), []),
  certificates: v.optional(v.array(FileRef), []),
  crls: v.optional(v.array(FileRef), []),
  pdfPassword: v.optional(v.string()),
  /** By default `name.extended.ext`. */
  out: v.optional(FileRef),
  replace: v.optional(v.boolean()),
});
export type ExtendInput = v.InferOutput<typeof ExtendInput>;

export const extendCommands = {
  /** Extends or renews every signature of a file, or writes nothing. */
  'extend.run': command(ExtendInput).returns<{ output: FileRef; level: Level }>(),
};
