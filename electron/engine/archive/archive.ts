// An open archive. Searches never wait for a write, and writes from every process take turns.
import { statSync } from 'node:fs';
import { userInfo } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { onFile } from '../io/system-errors.ts';
import {
  connectForReading,
  Connection,
  explainDatabaseError,
  isRefusedByDisk,
  sqliteCode,
} from './connection.ts';
import { MIGRATIONS, versionOf } from './migrations.ts';
import { openCurrent } from './opening.ts';

export const ARCHIVE_FILE = 'archive.sqlite';
/** For another process to finish writing, which for a large file takes long. */
const MAX_WAIT_MS = 10 * 60 * 1000;
const RETRY_MS = 20;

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
  readonly #inode: bigint | undefined;
  /** Absent while the archive is read as it is. Each read then has a connection of its own. */
  #reader: Connection | undefined;
  #writer: Connection | undefined;
  #turn: Promise<unknown> = Promise.resolve();

  /**
   * Makes the archive if there is none, and brings an older one up to date. A backup is read `asItIs`, and so is
   * an archive on a disk that takes no writes.
   */
  constructor(path: string, { asItIs = false } = {}) {
    this.path = path;
    this.#reader = asItIs ? undefined : this.#explained(() => openUnlessDiskRefuses(path));
    this.#inode = inodeOf(path);
  }

  /** If not, it may lack the tables of later schemas. */
  get isUpgraded(): boolean {
    return this.#reader !== undefined;
  }

  /** Whether its name now leads to another file, or to none. SQLite would go on writing to the old one. */
  get isReplaced(): boolean {
    return inodeOf(this.path) !== this.#inode;
  }

  /** For quick reads. They see one state of the archive. */
  read<Result>(work: (db: Connection) => Result): Result {
    return this.#explained(() => {
      if (!this.#reader) {
        using db = beginReading(this.path);
        return work(db);
      }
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
      using db = beginReading(this.path);
      return await work(db);
    } catch (error) {
      throw explainDatabaseError(error, this.path);
    }
  }

  /** One transaction, which is on the disk by the time that this resolves. */
  write<Result>(caller: Caller, work: (tx: Transaction) => Result | Promise<Result>): Promise<Result> {
    return this.inTurn(caller, async () => {
      this.#reader ??= openCurrent(this.path);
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
    this.#reader?.[Symbol.dispose]();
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

function inodeOf(path: string): bigint | undefined {
  return onFile(path, () => statSync(path, { bigint: true, throwIfNoEntry: false }))?.ino;
}

function openUnlessDiskRefuses(path: string): Connection | undefined {
  try {
    return openCurrent(path);
  } catch (error) {
    if (isRefusedByDisk(error)) return undefined;
    throw error;
  }
}

/** In one transaction, which lasts as long as the connection. */
function beginReading(path: string): Connection {
  const db = connectForReading(path);
  try {
    db.run('BEGIN');
    versionOf(db.database);
    return db;
  } catch (error) {
    db[Symbol.dispose]();
    throw error;
  }
}
