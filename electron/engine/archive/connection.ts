// One connection to an archive's file, with its statements prepared once.
import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Database, Statement } from 'better-sqlite3';
import { failure } from '../../api/errors.ts';
import { Sqlite } from '../io/sqlite.ts';
import { onFile } from '../io/system-errors.ts';

export type Parameter = string | number | Buffer | null | undefined;

/** What the write-ahead log shrinks back to after a large file. */
const LOG_SIZE_LIMIT = 16 * 1024 * 1024;

export class Connection implements Disposable {
  readonly database: Database;
  readonly #statements = new Map<string, Statement>();

  /** `waitMs` is how long a statement may block the thread for another connection's lock. */
  constructor(path: string, { waitMs = 10_000, readonly = false } = {}) {
    this.database = new Sqlite(path, { fileMustExist: true, timeout: waitMs, readonly });
    try {
      this.database.exec(`
        PRAGMA trusted_schema = OFF;
        PRAGMA cell_size_check = ON;
        PRAGMA foreign_keys = ON;
        PRAGMA secure_delete = ON;
        PRAGMA synchronous = FULL;
        PRAGMA fullfsync = ON;
        PRAGMA journal_size_limit = ${LOG_SIZE_LIMIT};`);
    } catch (error) {
      this.database.close();
      throw error;
    }
  }

  /** Gives the key of the row that it inserted, if it did. */
  run(sql: string, ...parameters: Parameter[]): number {
    return Number(this.#prepare(sql).run(...parameters).lastInsertRowid);
  }

  row<Row>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.#prepare(sql)
      .pluck(false)
      .get(...parameters) as Row | undefined;
  }

  rows<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.#prepare(sql)
      .pluck(false)
      .all(...parameters) as Row[];
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...parameters: Parameter[]): Value | undefined {
    return (this.#prepare(sql)
      .pluck()
      .get(...parameters) ?? undefined) as Value | undefined;
  }

  values<Value>(sql: string, ...parameters: Parameter[]): Value[] {
    return this.#prepare(sql)
      .pluck()
      .all(...parameters) as Value[];
  }

  count(table: string): number {
    return this.value<number>(`SELECT count(*) FROM ${table}`) ?? 0;
  }

  /** SQLite ends a transaction by itself after some errors. */
  rollBack(): void {
    if (this.database.inTransaction) this.run('ROLLBACK');
  }

  [Symbol.dispose](): void {
    this.database.close();
  }

  #prepare(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.database.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}

/**
 * Even a reader writes the index of the write-ahead log. Where the disk refuses that, SQLite keeps the index in
 * memory or, with nothing in the log, reads the file alone.
 */
export function connectForReading(path: string): Connection {
  let db: Connection | undefined;
  try {
    db = new Connection(path);
    db.value('PRAGMA user_version');
    return db;
  } catch (error) {
    db?.[Symbol.dispose]();
    if (!isRefusedByDisk(error)) throw error;
  }
  const log = onFile(path, () => statSync(`${path}-wal`, { throwIfNoEntry: false }));
  const way = log?.size ? 'readonly_shm=1' : 'immutable=1';
  return new Connection(`${pathToFileURL(path).href}?${way}`, { readonly: true });
}

/** The disk is full or read-only, or failing. */
export function isRefusedByDisk(error: unknown): boolean {
  return ['FULL', 'IOERR', 'READONLY', 'CANTOPEN', 'PERM'].includes(sqliteCode(error) ?? '');
}

/** Such as `BUSY` or `IOERR`, without its extension. */
export function sqliteCode(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return /^SQLITE_([A-Z]+)/.exec(code)?.[1];
}

/** Turns SQLite's errors into sentences about `path`. Other errors pass unchanged. */
export function explainDatabaseError(error: unknown, path: string): unknown {
  switch (sqliteCode(error)) {
    case 'FULL':
      return failure('disk-full', { path });
    case 'IOERR':
      return failure('archive-disk-failed', { path }).because(error);
    case 'CORRUPT':
    case 'NOTADB':
      return failure('archive-damaged', { path }).because(error);
    case 'BUSY':
      return failure('archive-busy');
    case 'READONLY':
      return failure('archive-read-only', { path }).because(error);
    case 'CANTOPEN':
    case 'PERM':
      return failure('file-denied', { path }).because(error);
    default:
      return error;
  }
}

/** SQL's NULL is an absent property. */
export function withoutNulls<Row extends object>(row: Row): Row {
  const present: Partial<Row> = {};
  for (const name in row) if (row[name] !== null) present[name] = row[name];
  return present as Row;
}
