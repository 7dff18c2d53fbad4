// A lock between processes. Node has none, and a file's mere presence would outlive a kill. SQLite's is the
// system's own, and ends with its holder. The file stays empty.
import { closeSync, existsSync, openSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { failure } from '../../api/errors.ts';
import { Sqlite } from './sqlite.ts';
import { onFile } from './system-errors.ts';

const MAX_WAIT_MS = 30_000;
const RETRY_MS = 10;

/** Where the disk cannot lock, as on some network shares, this holds nothing and the work goes on. */
export async function lock(path: string): Promise<Disposable> {
  // SQLite would make it readable by all.
  if (!existsSync(path)) onFile(path, () => closeSync(openSync(path, 'a', 0o600)));
  const deadline = performance.now() + MAX_WAIT_MS;
  while (performance.now() < deadline) {
    const held = tryLock(path);
    if (held) return held;
    await setTimeout(Math.random() * RETRY_MS);
  }
  throw failure('store-busy');
}

function tryLock(path: string): Disposable | undefined {
  let database: Database | undefined;
  const held = { [Symbol.dispose]: () => database?.close() };
  try {
    database = new Sqlite(path, { timeout: 0 });
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
  } catch (error) {
    database?.close();
    if (!(error instanceof Sqlite.SqliteError)) throw error;
    if (error.code.startsWith('SQLITE_BUSY')) return undefined;
  }
  return held;
}
