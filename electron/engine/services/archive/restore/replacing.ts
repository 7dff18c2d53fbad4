// Puts a checked copy in the archive's place, and keeps the archive that it replaces.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { failure, isFailure } from '../../../../api/errors.ts';
import { ARCHIVE_FILE, type Archive } from '../../../archive/archive.ts';
import { Connection } from '../../../archive/connection.ts';
import { hashAt, readHead, type Head } from '../../../archive/journal.ts';
import { runMaintenanceTask } from '../../../archive/maintenance.ts';
import { freeName } from '../../../io/names.ts';
import { flushFolder } from '../../../io/output.ts';
import { renameFile } from '../../../io/rename.ts';
import { onFile } from '../../../io/system-errors.ts';
import type { Context } from '../../context.ts';
import { copyArchive, SUFFIXES } from '../backup.ts';
import { archiveOf, closeArchive } from '../open.ts';

const PAGES_PER_STEP = 4096;

/** Gives the file in which the replaced archive is kept, unless it held nothing. */
export async function replaceArchive(temporaryPath: string, context: Context): Promise<string | undefined> {
  const stamp = context.now().toISOString().slice(0, 19).replaceAll(':', '');
  const previous = join(
    context.home,
    freeName(`archive.before-${stamp}.sqlite`, (name) => existsSync(join(context.home, name))),
  );
  const current = openUnlessDamaged(context);
  const kept = isArchiveUsed(context) ? previous : undefined;
  if (current && (await tryOverwriting(current, temporaryPath, kept, context))) return kept;
  replaceFiles(temporaryPath, previous, context);
  return previous;
}

/** A damaged one counts as used. */
export function isArchiveUsed(context: Context): boolean {
  const tables = ['documents', 'disposal_acts', 'seals', 'document_types WHERE NOT standard'];
  return openUnlessDamaged(context)?.read((db) => tables.some((table) => db.count(table) > 0)) ?? true;
}

export function openUnlessDamaged(context: Context): Archive | undefined {
  try {
    const archive = archiveOf(context);
    archive.read((db) =>
      ['documents', 'disposal_acts', 'seals', 'document_types'].map((table) => db.count(table)),
    );
    return archive;
  } catch (error) {
    if (isFailure(error, 'archive-damaged', 'archive-emptied', 'archive-foreign')) return undefined;
    throw error;
  }
}

/** SQLite copies pages into a database with a write-ahead log only if they are of its size. */
async function matchPageSize(temporaryPath: string, current: Archive): Promise<void> {
  const size = current.read((db) => db.value<number>('PRAGMA page_size'));
  const [given] = await runMaintenanceTask({ path: temporaryPath, statements: [['PRAGMA page_size']] });
  if (given === size) return;
  await runMaintenanceTask({
    path: temporaryPath,
    statements: [['PRAGMA journal_mode = DELETE'], [`PRAGMA page_size = ${size}`], ['VACUUM']],
  });
}

/** SQLite copies the pages in one transaction, so other processes see the old archive or the new one. */
async function tryOverwriting(
  current: Archive,
  temporaryPath: string,
  previous: string | undefined,
  context: Context,
): Promise<boolean> {
  try {
    await current.inTurn(context, async () => {
      await matchPageSize(temporaryPath, current);
      const { hash } = previous
        ? await copyArchive(current, { path: previous }, (copy) => copy.read(readHead))
        : current.read(readHead);
      using source = new Connection(temporaryPath);
      // By the first report the write lock is held, so nothing can be filed that neither copy has.
      const progress = (): number => {
        if (current.read(readHead).hash !== hash) throw failure('archive-busy');
        return PAGES_PER_STEP;
      };
      await source.database.backup(current.path, { progress });
    });
    // The library reports a copy that never got the lock as done.
    const last = headOf(temporaryPath);
    if (current.read((db) => hashAt(db, last.entries)) !== last.hash) throw failure('archive-busy');
    await flushLog(current);
    return true;
  } catch (error) {
    if (isFailure(error, 'archive-damaged')) return false;
    throw error;
  }
}

/**
 * The library copies through a connection of its own, whose commit waits for the disk only at a checkpoint.
 * If this one fails, the archive is restored all the same, and the next write flushes the log.
 */
async function flushLog({ path }: Archive): Promise<void> {
  await runMaintenanceTask({ path, statements: [['PRAGMA wal_checkpoint(TRUNCATE)']] }).catch(() => {});
}

function headOf(path: string): Head {
  using db = new Connection(path);
  return readHead(db);
}

/** For an archive too damaged for SQLite to write to. */
function replaceFiles(temporaryPath: string, previous: string, context: Context): void {
  const path = join(context.home, ARCHIVE_FILE);
  closeArchive(context);
  for (const suffix of SUFFIXES.toReversed()) {
    if (existsSync(path + suffix)) onFile(path, () => renameFile(path + suffix, previous + suffix));
  }
  onFile(path, () => renameFile(temporaryPath, path));
  flushFolder(context.home);
}
