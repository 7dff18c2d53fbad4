// Turns each of several files into another. One file's failure does not stop the rest.
import { mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Converted, DecryptInput } from '../../../api/commands/messages.ts';
import { failure, toFailure, unlessFailed, unlessRefused } from '../../../api/errors.ts';
import { checkDestination, writeFile, type Destination } from '../../io/output.ts';
import { FileSet } from '../../io/same-file.ts';
import { openFile, type Content, type FileSource, type Watch } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import type { Context } from '../context.ts';
import { watchProgress, type Emit } from '../progress.ts';

export interface Conversion extends Pick<Destination, 'inputs' | 'private'> {
  nameFor(name: string): string;
  /** How many times each file is read. */
  passes: number;
  convert(source: FileSource, watch: Watch): Promise<{ content: Content; cipher: string }>;
}

export type BatchInput = Pick<DecryptInput, 'files' | 'out' | 'outDir' | 'replace'>;

export async function convertEach(
  input: BatchInput,
  conversion: Conversion,
  context: Context,
  emit: Emit,
): Promise<Converted[]> {
  const { files, signal } = context;
  if (input.out && (input.files.length > 1 || input.outDir)) throw failure('sign-one-output');
  const paths = input.files.flatMap((file) => unlessRefused(() => files.pathOf(file)) ?? []);
  const total = paths.reduce((sum, path) => sum + sizeOf(path), 0);
  const watch = watchProgress(conversion.passes * total, context, emit);
  const outDir = input.outDir && files.pathOf(input.outDir);
  if (outDir) onFile(outDir, () => mkdirSync(outDir, { recursive: true }));
  const written = new FileSet();

  async function convert(from: string): Promise<Omit<Converted, 'file'>> {
    using source = openFile(from);
    const path = input.out
      ? files.pathOf(input.out)
      : join(outDir ?? dirname(from), conversion.nameFor(basename(from)));
    if (written.has(path)) throw failure('sign-same-output', { path });
    const inputs = [...paths, ...(conversion.inputs ?? [])];
    const destination = { path, replace: input.replace, inputs, private: conversion.private };
    checkDestination(destination);
    const { content, cipher } = await conversion.convert(source, watch);
    await writeFile(destination, content, [source]);
    written.add(path);
    return { output: files.refer(path), cipher };
  }

  const results: Converted[] = [];
  for (const file of input.files) {
    try {
      results.push({ file, ...(await convert(files.pathOf(file))) });
    } catch (error) {
      signal.throwIfAborted();
      const failed = toFailure(error);
      // Trying a refused PIN on every file would lock the token.
      if (/(^|-)pin-/.test(failed.code)) throw error;
      results.push({ file, error: failed });
    }
  }
  return results;
}

/** A file that cannot be reached is reported in its own turn. */
function sizeOf(path: string): number {
  return unlessFailed(() => onFile(path, () => statSync(path).size)) ?? 0;
}
