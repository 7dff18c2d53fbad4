// Opening the archive's file for writing: making it, telling a new one from one that was emptied, upgrading it.
import { closeSync, existsSync, openSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { failure, isFailure } from '../../api/errors.ts';
import { ensurePrivateFolder } from '../io/output.ts';
import { onFile } from '../io/system-errors.ts';
import { Connection, sqliteCode } from './connection.ts';
import { migrate, versionOf } from './migrations.ts';

const OPENING_TRIES = 200;
const RETRY_MS = 20;
const SMALLEST_DATABASE = 512;

/** SQLite takes an empty file for a new database. While Pechat is making one, this empty file stands beside it. */
const markerOf = (path: string): string => `${path}-new`;

/** Makes the archive if there is none, and brings an older one up to date. */
export function openCurrent(path: string): Connection {
  if (!existsSync(path)) createPrivately(path);
  if (isEmptied(path)) throw failure('archive-emptied', { path });
  const db = new Connection(path);
  try {
    versionOf(db.database);
    useWriteAheadLog(db);
    migrate(db.database);
    if (existsSync(markerOf(path))) onFile(path, () => rmSync(markerOf(path), { force: true }));
    return db;
  } catch (error) {
    db[Symbol.dispose]();
    throw error;
  }
}

export function isEmptied(path: string): boolean {
  const isEmpty = (): boolean =>
    (onFile(path, () => statSync(path, { throwIfNoEntry: false }))?.size ?? Infinity) < SMALLEST_DATABASE;
  // Another process may finish making it, and remove the marker, between the first two looks.
  return isEmpty() && !existsSync(markerOf(path)) && isEmpty();
}

/**
 * SQLite gives its log the database's mode. An existing file is never opened here: closing any
 * descriptor of it would drop this process's locks.
 */
function createPrivately(path: string): void {
  ensurePrivateFolder(dirname(path));
  for (const one of [markerOf(path), path]) {
    try {
      onFile(path, () => closeSync(openSync(one, 'wx', 0o600)));
    } catch (error) {
      if (!isFailure(error, 'file-exists')) throw error;
    }
  }
}

/** When two processes make an archive at once, SQLite refuses one of them without waiting. */
function useWriteAheadLog(db: Connection): void {
  for (let tries = 1; ; tries++) {
    try {
      return void db.database.pragma('journal_mode = WAL');
    } catch (error) {
      if (sqliteCode(error) !== 'BUSY' || tries === OPENING_TRIES) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
