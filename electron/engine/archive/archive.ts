// An open archive. Searches never wait for a write, and writes from every process take turns.
import { closeSync, openSync, statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ensurePrivateFolder } from '../io/output.ts';
import { explainFileError, onFile, systemCode } from '../io/system-errors.ts';
import { Connection, explainDatabaseError, sqliteCode } from './connection.ts';
import { migrate, MIGRATIONS, versionOf } from './migrations.ts';

export const ARCHIVE_FILE = 'archive.sqlite';
/** For another process to finish writing, which for a large file takes long. */
const MAX_WAIT_MS = 10 * 60 * 1000;
const RETRY_MS = 20;
const OPENING_TRIES = 200;

export interface Transaction {
  db: Connection;
  /** When and by whom, for the journal. */
  at: string;
  actor: string;
}

export interface Caller {
  now(): Date;
  signal?: AbortSignal;
}

export class Archive implements Disposable {
  readonly path: string;
  readonly #reader: Connection;
  readonly #inode: bigint | undefined;
  #writer: Connection | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /** Makes the archive if there is none, and brings an older one up to date. */
  constructor(path: string) {
    this.path = path;
    createPrivately(path);
    this.#reader = this.#explained(() => openCurrent(path));
    this.#inode = inodeOf(path);
  }

  /** Whether its name now leads to another file, or to none. SQLite would go on writing to the old one. */
  get isReplaced(): boolean {
    return inodeOf(this.path) !== this.#inode;
  }

  /** For quick reads. They see one state of the archive. */
  read<Result>(work: (db: Connection) => Result): Result {
    return this.#explained(() => {
      this.#reader.run('BEGIN');
      try {
        return work(this.#reader);
      } finally {
        this.#reader.rollBack();
      }
    });
  }

  /** For long reads. They see the archive as it was when they began. */
  async snapshot<Result>(work: (db: Connection) => Promise<Result>): Promise<Result> {
    try {
      using db = new Connection(this.path);
      db.run('BEGIN');
      versionOf(db.database);
      return await work(db);
    } catch (error) {
      throw explainDatabaseError(error, this.path);
    }
  }

  /** One transaction, which is on the disk by the time that this resolves. */
  write<Result>(caller: Caller, work: (tx: Transaction) => Result | Promise<Result>): Promise<Result> {
    return this.inTurn(caller, async () => {
      const db = (this.#writer ??= new Connection(this.path, { waitMs: RETRY_MS }));
      db.run('BEGIN IMMEDIATE');
      try {
        // A later release may have upgraded the file since it was opened.
        if (db.value('PRAGMA user_version') !== MIGRATIONS.length) versionOf(db.database);
        const result = await work({ db, at: caller.now().toISOString(), actor: accountName() });
        db.run('COMMIT');
        return result;
      } finally {
        db.rollBack();
      }
    });
  }

  /** Runs `work` after this process's earlier writes, and again for as long as it finds the file locked. */
  inTurn<Result>({ signal }: Caller, work: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(async () => {
      for (const deadline = performance.now() + MAX_WAIT_MS; ; await setTimeout(Math.random() * RETRY_MS)) {
        signal?.throwIfAborted();
        try {
          return await work();
        } catch (error) {
          if (sqliteCode(error) !== 'BUSY' || performance.now() > deadline)
            throw explainDatabaseError(error, this.path);
        }
      }
    });
    this.#turn = result.catch(() => {});
    return result;
  }

  [Symbol.dispose](): void {
    this.#writer?.[Symbol.dispose]();
    this.#reader[Symbol.dispose]();
  }

  #explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explainDatabaseError(error, this.path);
    }
  }
}

export function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // In a container the account may have no name.
    return `#${process.getuid?.() ?? ''}`;
  }
}

/**
 * SQLite gives its log the database's mode. An existing file is never opened here: closing any
 * descriptor of it would drop this process's locks.
 */
function createPrivately(path: string): void {
  ensurePrivateFolder(dirname(path));
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw explainFileError(error, path);
  }
}

function inodeOf(path: string): bigint | undefined {
  return onFile(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }))?.ino;
}

function openCurrent(path: string): Connection {
  const db = new Connection(path);
  try {
    versionOf(db.database);
    useWriteAheadLog(db);
    migrate(db.database);
    return db;
  } catch (error) {
    db[Symbol.dispose]();
    throw error;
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
