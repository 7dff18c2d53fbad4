// `pechat backup`. The data folder is copied first and the copy is checked, so the backup is what was checked.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Progress } from '../../../api/command.ts';
import type { CheckResult, Problem } from '../../../api/commands/archive.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure, isFailure, noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { ARCHIVE_FILE } from '../../archive/archive.ts';
import { checkDestination } from '../../io/output.ts';
import { temporaryFolder } from '../../io/temporary.ts';
import { checkBackup, copyArchive, noteBackup, refuseToReplace } from '../archive/backup.ts';
import { archiveOf } from '../archive/open.ts';
import type { Context } from '../context.ts';
import { pack } from './container.ts';
import { findDamage, nameIn } from './damage.ts';
import { copyPrivately, isKey, listData } from './data-folder.ts';

export async function createBackup(
  input: CheckedInput<'backup.create'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Result<'backup.create'>> {
  const { home } = context;
  const path = context.files.pathOf(input.out);
  const destination = { path, replace: input.replace, private: true };
  checkDestination(destination);
  if (isInside(home, dirname(path))) throw failure('backup-inside', { path });
  // Beside the backup, since the data folder's disk may be full.
  using folder = temporaryFolder(resolve(dirname(path), '.pechat-backup-'));
  const madeAt = context.now().toISOString();

  const names = await copyData(home, folder.path);
  const damage = await findDamage({ ...context, home: folder.path });
  const { documents, problems } = await copyArchiveTo(folder.path, context, emit);
  problems.push(
    ...damage.map((one) => notice('backup-file-damaged', { name: nameIn(folder.path, one.path) })),
  );
  refuseToReplace(path, problems);

  const hasArchive = existsSync(join(folder.path, ARCHIVE_FILE));
  await pack(
    folder.path,
    { madeAt, names: hasArchive ? [...names, ARCHIVE_FILE] : names },
    destination,
    context,
  );
  if (hasArchive) await noteBackup(path, context);
  return { output: context.files.refer(path), documents, keys: names.filter(isKey).length, problems };
}

function isInside(home: string, folder: string): boolean {
  if (!existsSync(home)) return false;
  const way = nameIn(realpathSync(home), realpathSync(folder));
  return way.split('/')[0] !== '..' && !isAbsolute(way);
}

async function copyData(home: string, folder: string): Promise<string[]> {
  const copied: string[] = [];
  for (const name of listData(home)) {
    try {
      await copyPrivately(join(home, name), join(folder, name));
      copied.push(name);
    } catch (error) {
      // Another process may have just removed it.
      if (existsSync(join(home, name))) throw error;
    }
  }
  return copied;
}

/** An archive that no longer opens must not keep the keys from being backed up. */
async function copyArchiveTo(
  folder: string,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Pick<CheckResult, 'documents' | 'problems'>> {
  const without = (...problems: Problem[]): Pick<CheckResult, 'documents' | 'problems'> => ({
    documents: 0,
    problems,
  });
  if (!existsSync(join(context.home, ARCHIVE_FILE))) return without();
  try {
    const destination = { path: join(folder, ARCHIVE_FILE) };
    return await copyArchive(archiveOf(context), destination, (copy) => checkBackup(copy, context, emit));
  } catch (error) {
    if (!isFailure(error, 'archive-damaged', 'archive-emptied', 'archive-foreign')) throw error;
    return without(notice('backup-without-archive', { reason: noticeOf(error) }));
  }
}
