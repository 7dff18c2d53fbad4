// A backup is a whole archive in one SQLite file.
import { existsSync, renameSync, statSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Progress } from '../../../api/command.ts';
import type { CheckResult } from '../../../api/commands/archive.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure, isFailure, PechatError, toFailure } from '../../../api/errors.ts';
import { Archive, ARCHIVE_FILE } from '../../archive/archive.ts';
import { Connection, explainDatabaseError } from '../../archive/connection.ts';
import { hashAt, readHead, writeEntry, type Head } from '../../archive/journal.ts';
import { runMaintenanceTask } from '../../archive/maintenance.ts';
import { versionOf } from '../../archive/migrations.ts';
import { alteredObjects } from '../../archive/schema/comparison.ts';
import { freeName } from '../../io/names.ts';
import { ensurePrivateFolder, produceFile, writeFile, type Destination } from '../../io/output.ts';
import { chunks, openFile } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import { temporary } from '../../io/temporary.ts';
import type { Context } from '../context.ts';
import { checkArchive } from './check.ts';
import { archiveOf, closeArchive, noteIfPossible } from './open.ts';

const SQLITE_HEADER = 'SQLite format 3\0';
const SUFFIXES = ['', '-wal', '-shm'];
const PAGES_PER_STEP = 4096;

export async function backUp(
  input: CheckedInput<'archive.backup'>,
  context: Context,
): Promise<Result<'archive.backup'>> {
  const archive = archiveOf(context);
  const path = context.files.pathOf(input.out);
  const { documents } = await copyArchive(archive, { path, replace: input.replace });
  await noteIfPossible(context, (tx) => writeEntry(tx, { action: 'backed-up', note: path }));
  return { output: context.files.refer(path), documents };
}

/** One state of the archive, however much is written to it meanwhile. */
function copyArchive(
  { path }: Archive,
  destination: Destination,
): Promise<{ documents: number; hash: string }> {
  const inputs = SUFFIXES.map((suffix) => path + suffix);
  return produceFile({ ...destination, inputs, private: true }, async (_, temporaryPath) => {
    using removal = temporary(`${temporaryPath}-journal`);
    try {
      await runMaintenanceTask({ path, statements: [['VACUUM INTO ?', temporaryPath]] });
    } catch (error) {
      const explained = explainDatabaseError(error, destination.path);
      throw isFailure(explained, 'archive-damaged') ? explainDatabaseError(error, path) : explained;
    }
    using copy = new Connection(temporaryPath, { readonly: true });
    return { documents: copy.count('documents'), hash: readHead(copy).hash };
  });
}

export async function restore(
  input: CheckedInput<'archive.restore'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Result<'archive.restore'>> {
  const path = context.files.pathOf(input.file);
  const current = openUnlessDamaged(context);
  const isUsed =
    !current ||
    current.read(
      (db) =>
        db.count('documents') + db.count('disposal_acts') + db.count('seals') > 0 ||
        db.count('document_types WHERE NOT standard') > 0,
    );
  if (isUsed && !input.confirmed) throw failure('restore-unconfirmed');

  // The backup itself is never opened by SQLite, so it stays byte for byte as it is.
  const temporaryPath = join(context.home, `.pechat-${randomUUID()}.part`);
  using removal = temporary(...[...SUFFIXES, '-journal'].map((suffix) => temporaryPath + suffix));
  await copyFile(path, temporaryPath, context);
  const { documents, problems } = await prepareCopy(temporaryPath, path, input, context, emit);
  const stamp = context.now().toISOString().slice(0, 19).replaceAll(':', '');
  const previous = join(
    context.home,
    freeName(`archive.before-${stamp}.sqlite`, (name) => existsSync(join(context.home, name))),
  );
  if (current && (await tryOverwriting(current, temporaryPath, isUsed ? previous : undefined, context)))
    return { documents, problems, previous: isUsed ? previous : undefined };
  replaceFiles(temporaryPath, previous, context);
  return { documents, problems, previous };
}

function openUnlessDamaged(context: Context): Archive | undefined {
  try {
    const archive = archiveOf(context);
    archive.read((db) =>
      ['documents', 'disposal_acts', 'seals', 'document_types'].map((table) => db.count(table)),
    );
    return archive;
  } catch (error) {
    if (isFailure(error, 'archive-damaged', 'archive-foreign')) return undefined;
    throw error;
  }
}

async function copyFile(path: string, temporaryPath: string, context: Context): Promise<void> {
  const [given, own] = [path, join(context.home, ARCHIVE_FILE)].map((one) =>
    onFile(one, () => statSync(one, { bigint: true })),
  );
  if (given?.ino === own?.ino && given?.dev === own?.dev) throw failure('output-is-input', { path });
  // The file of a running archive lacks whatever is still in its log.
  if (existsSync(`${path}-wal`) && statSync(`${path}-wal`).size > 0)
    throw failure('restore-in-use', { path });
  using backup = openFile(path);
  if (backup.read(0, SQLITE_HEADER.length).toString('latin1') !== SQLITE_HEADER)
    throw failure('archive-foreign', { path });
  ensurePrivateFolder(context.home);
  await writeFile({ path: temporaryPath, private: true }, chunks(backup, context));
}

/** Upgrades the copy, checks it, and journals the restoring in it. */
async function prepareCopy(
  temporaryPath: string,
  path: string,
  { acceptDamage }: CheckedInput<'archive.restore'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<CheckResult> {
  try {
    refuseStrangeSchema(temporaryPath, path);
    using archive = new Archive(temporaryPath);
    const result = await checkArchive(archive, {}, context, emit);
    const [reason] = result.problems.filter(({ code }) => code !== 'disposal-unwiped');
    if (reason && !acceptDamage)
      throw failure('restore-damaged', { path, count: result.problems.length, reason });
    await archive.write(context, (tx) => writeEntry(tx, { action: 'restored', note: path }));
    return result;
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
      const { hash } = previous ? await copyArchive(current, { path: previous }) : current.read(readHead);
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
    if (existsSync(path + suffix)) onFile(path, () => renameSync(path + suffix, previous + suffix));
  }
  onFile(path, () => renameSync(temporaryPath, path));
}
