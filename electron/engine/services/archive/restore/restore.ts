// Restoring the archive. The backup itself is never opened by SQLite, so it stays byte for byte as it is.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Progress } from '../../../../api/command.ts';
import type { Restored } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import { failure, isFailure, PechatError, toFailure } from '../../../../api/errors.ts';
import { Archive, ARCHIVE_FILE } from '../../../archive/archive.ts';
import { Connection, explainDatabaseError } from '../../../archive/connection.ts';
import { writeEntry } from '../../../archive/journal.ts';
import { versionOf } from '../../../archive/migrations.ts';
import { alteredObjects } from '../../../archive/schema/comparison.ts';
import { ensurePrivateFolder, writeFile } from '../../../io/output.ts';
import { isSameFile } from '../../../io/same-file.ts';
import { chunks, openFile } from '../../../io/source.ts';
import { temporaryFolder } from '../../../io/temporary.ts';
import { withoutTransferFolder } from '../../../io/transfer-paths.ts';
import { isZip } from '../../../io/zip.ts';
import type { Context } from '../../context.ts';
import { checkCopy } from '../check.ts';
import { compareWithPresent, keepLaterActs } from './consequences.ts';
import { isArchiveUsed, replaceArchive } from './replacing.ts';

const SQLITE_HEADER = 'SQLite format 3\0';

export interface Copy {
  /** In the data folder, so that it can be renamed into place. */
  temporaryPath: string;
  /** Of the backup that it came from, for messages. */
  path: string;
}

export async function restore(
  input: CheckedInput<'archive.restore'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Restored> {
  if (isArchiveUsed(context) && !input.confirmed) throw failure('restore-unconfirmed');
  using folder = stagingFolder(context);
  const copy = await copyBackup(context.files.pathOf(input.file), folder.path, context);
  return await restoreCopy(copy, input, context, emit);
}

export function stagingFolder({ home }: Context): Disposable & { path: string } {
  ensurePrivateFolder(home);
  return temporaryFolder(join(home, '.pechat-restore-'));
}

export async function copyBackup(path: string, folder: string, context: Context): Promise<Copy> {
  if (isSameFile(path, join(context.home, ARCHIVE_FILE))) throw failure('output-is-input', { path });
  // The file of a running archive lacks whatever is still in its log.
  if (existsSync(`${path}-wal`) && statSync(`${path}-wal`).size > 0)
    throw failure('restore-in-use', { path });
  using backup = openFile(path);
  if (isZip(backup)) throw failure('restore-not-archive', { path });
  if (backup.read(0, SQLITE_HEADER.length).toString('latin1') !== SQLITE_HEADER)
    throw failure('archive-foreign', { path });
  const temporaryPath = join(folder, ARCHIVE_FILE);
  await writeFile({ path: temporaryPath, private: true }, chunks(backup, context));
  return { temporaryPath, path };
}

export function previewCopy(copy: Copy, context: Context): Promise<Notice[]> {
  return withCopy(copy, async (archive) => compareWithPresent(archive, context).consequences);
}

/** Upgrades the copy, checks it, journals the restoring in it, and puts it in the archive's place. */
export async function restoreCopy(
  copy: Copy,
  { acceptDamage }: { acceptDamage?: boolean },
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Restored> {
  const { path, temporaryPath } = copy;
  const restored = await withCopy(copy, async (archive) => {
    const { documents, problems } = await checkCopy(archive, context, emit);
    const [reason] = problems.filter(({ code }) => code !== 'disposal-unwiped');
    if (reason && !acceptDamage) throw failure('restore-damaged', { path, count: problems.length, reason });
    const { consequences, laterActs } = compareWithPresent(archive, context);
    await archive.write(context, (tx) => {
      writeEntry(tx, { action: 'restored', note: withoutTransferFolder(path) });
      keepLaterActs(tx, laterActs);
    });
    return { documents, problems, consequences };
  });
  return { ...restored, previous: await replaceArchive(temporaryPath, context) };
}

async function withCopy<Result>(
  { temporaryPath, path }: Copy,
  work: (archive: Archive) => Promise<Result>,
): Promise<Result> {
  try {
    refuseStrangeSchema(temporaryPath, path);
    using archive = new Archive(temporaryPath);
    return await work(archive);
  } catch (cause) {
    const error = explainDatabaseError(cause, temporaryPath);
    if (!isFailure(error, 'archive-damaged', 'archive-foreign', 'store-newer')) throw error;
    throw new PechatError({ ...toFailure(error), params: { path } });
  }
}

/** Before any statement that a trigger or a view of the file's own could take part in. */
function refuseStrangeSchema(temporaryPath: string, path: string): void {
  using db = new Connection(temporaryPath);
  if (versionOf(db.database) < 1) throw failure('archive-foreign', { path });
  const altered = alteredObjects(db.database);
  if (altered.length > 0) throw failure('restore-altered', { path, names: altered.join(', ') });
}
