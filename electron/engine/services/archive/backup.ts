// A backup of the archive is a whole archive in one SQLite file.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Progress } from '../../../api/command.ts';
import type { CheckResult, Problem } from '../../../api/commands/archive.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure, isFailure, noticeOf } from '../../../api/errors.ts';
import { Archive } from '../../archive/archive.ts';
import { explainDatabaseError } from '../../archive/connection.ts';
import { writeEntry } from '../../archive/journal.ts';
import { runMaintenanceTask } from '../../archive/maintenance.ts';
import { produceFile, type Destination } from '../../io/output.ts';
import { temporary } from '../../io/temporary.ts';
import { withoutTransferFolder } from '../../io/transfer-paths.ts';
import type { Context } from '../context.ts';
import { checkCopy } from './check.ts';
import { archiveOf, noteIfPossible } from './open.ts';

/** Of an archive's file and those that SQLite keeps beside it. */
export const SUFFIXES = ['', '-wal', '-shm'];

export async function backUp(
  input: CheckedInput<'archive.backup'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Result<'archive.backup'>> {
  const path = context.files.pathOf(input.out);
  const destination = { path, replace: input.replace };
  const { documents, problems } = await copyArchive(archiveOf(context), destination, async (copy) => {
    const result = await checkBackup(copy, context, emit);
    refuseToReplace(path, result.problems);
    return result;
  });
  await noteBackup(path, context);
  return { output: context.files.refer(path), documents, problems };
}

/** One state of the archive, however much is written to it meanwhile. It is named once `inspect` has seen it. */
export function copyArchive<Result>(
  { path }: Archive,
  destination: Destination,
  inspect: (copy: Archive) => Result | Promise<Result>,
): Promise<Result> {
  const inputs = SUFFIXES.map((suffix) => path + suffix);
  return produceFile({ ...destination, inputs, private: true }, async (_, temporaryPath) => {
    const target = resolve(temporaryPath);
    using removal = temporary(`${target}-journal`);
    try {
      await runMaintenanceTask({ path, onlyReads: true, statements: [['VACUUM INTO ?', target]] });
    } catch (error) {
      const explained = explainDatabaseError(error, destination.path);
      throw isFailure(explained, 'archive-damaged') ? explainDatabaseError(error, path) : explained;
    }
    using copy = new Archive(target, { asItIs: true });
    return await inspect(copy);
  });
}

/** Finds what restoring it would find. A copy has no traces of a disposal, whatever the archive has. */
export async function checkBackup(
  copy: Archive,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<CheckResult> {
  const result = await checkCopy(copy, context, emit);
  return { ...result, problems: result.problems.filter(({ code }) => code !== 'disposal-unwiped') };
}

/** The earlier backup may hold the last sound copy of what is damaged now. */
export function refuseToReplace(path: string, [problem]: Problem[]): void {
  if (problem && existsSync(path)) throw failure('backup-would-replace', { path, reason: noticeOf(problem) });
}

export function noteBackup(path: string, context: Context): Promise<void> {
  return noteIfPossible(context, (tx) =>
    writeEntry(tx, { action: 'backed-up', note: withoutTransferFolder(path) }),
  );
}
