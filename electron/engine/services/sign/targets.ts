// From what the user picked to the files to sign, and the names of their results.
import { statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { FileRef } from '../../../api/command.ts';
import type { SignFormat, SignJob } from '../../../api/commands/sign.ts';
import { failure, unlessFailed, unlessRefused } from '../../../api/errors.ts';
import { EARLIER_RESULT } from '../../../api/file-names.ts';
import { SIGNATURE_FORMS } from '../../formats/table.ts';
import { filesUnder } from '../../io/folder.ts';
import { isInside } from '../../io/same-file.ts';
import { onFile } from '../../io/system-errors.ts';
import type { Context } from '../context.ts';

export interface Target {
  file: FileRef;
  /** Where it lies below the folder that was picked. */
  subfolder: string;
  /** Unknown if it cannot be reached, which its own turn will report. */
  path?: string;
  size: number;
}

export function listTargets(job: SignJob, { files }: Context): Target[] {
  const outDir = job.outDir && resolve(files.pathOf(job.outDir));
  const isWanted = (name: string): boolean => job.format !== 'pades' || /\.pdf$/i.test(name);

  function inFolder(folder: string): Target[] {
    const hasOutDirInside = outDir !== undefined && isInside(folder, outDir);
    return filesUnder(folder)
      .filter((path) => isWanted(path) && !EARLIER_RESULT.test(path))
      .filter((path) => !(hasOutDirInside && isInside(outDir, path)))
      .map((path) => ({
        file: files.refer(path),
        subfolder: relative(folder, dirname(path)),
        path,
        size: inspect(path).size,
      }));
  }

  const targets = job.files.flatMap((file): Target[] => {
    const path = unlessRefused(() => files.pathOf(file));
    const { isFolder, size } = inspect(path);
    return path !== undefined && isFolder ? inFolder(path) : [{ file, subfolder: '', path, size }];
  });
  if (targets.length === 0) throw failure('sign-nothing');
  if (job.out && (targets.length > 1 || job.outDir)) throw failure('sign-one-output');
  return targets;
}

function inspect(path: string | undefined): { isFolder: boolean; size: number } {
  const status = path === undefined ? undefined : unlessFailed(() => onFile(path, () => statSync(path)));
  return { isFolder: status?.isDirectory() ?? false, size: status?.size ?? 0 };
}

export function outputPathOf(
  job: SignJob,
  { files }: Context,
  target: Target,
  path: string,
  format: SignFormat,
): string {
  if (job.out) return files.pathOf(job.out);
  const name = SIGNATURE_FORMS[format].resultName(basename(path));
  return join(job.outDir ? join(files.pathOf(job.outDir), target.subfolder) : dirname(path), name);
}
