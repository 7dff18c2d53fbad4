// Bytes, kept once under their SHA-256, in chunks so that no file is ever held whole.
import { createHash, hash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { failure, isFailure } from '../../api/errors.ts';
import { bufferSource, chunks, piecewiseSource, type ByteSource, type Watch } from '../io/source.ts';
import { sqliteCode, type Connection } from './connection.ts';

/** Part of the stored format. */
const CHUNK_SIZE = 256 * 1024;
const CHUNKS_PER_TURN = 16;

export function sha256Of(bytes: Buffer | string): string {
  return hash('sha256', bytes);
}

export function findContent(db: Connection, sha256: string): number | undefined {
  return db.value('SELECT key FROM contents WHERE sha256 = ?', sha256);
}

/** Refuses bytes that are not those which were hashed, and verified, before. */
export async function storeContent(
  db: Connection,
  sha256: string,
  source: ByteSource,
  watch: Watch = {},
): Promise<void> {
  if (findContent(db, sha256) === undefined) await insertContent(db, undefined, sha256, source, watch);
}

/** Puts sound bytes in the place of damaged or missing ones. */
export async function replaceContent(
  db: Connection,
  sha256: string,
  source: ByteSource,
  watch: Watch,
): Promise<void> {
  const key = findContent(db, sha256);
  db.run('PRAGMA defer_foreign_keys = ON');
  db.run('DELETE FROM contents WHERE key = ?', key);
  await insertContent(db, key, sha256, source, watch);
}

async function insertContent(
  db: Connection,
  wantedKey: number | undefined,
  sha256: string,
  source: ByteSource,
  { signal }: Watch,
): Promise<void> {
  const key = db.run('INSERT INTO contents VALUES (?, ?, ?)', wantedKey, sha256, source.size);
  const hasher = createHash('sha256');
  const room = source.size > CHUNK_SIZE ? Buffer.allocUnsafe(CHUNK_SIZE) : undefined;
  for (let position = 0; position * CHUNK_SIZE < source.size; position++) {
    if (position % CHUNKS_PER_TURN === CHUNKS_PER_TURN - 1) await setImmediate(undefined, { signal });
    const chunk = source.read(position * CHUNK_SIZE, CHUNK_SIZE, room);
    hasher.update(chunk);
    db.run('INSERT INTO chunks VALUES (?, ?, ?)', key, position, chunk);
  }
  if (hasher.digest('hex') !== sha256) throw failure('source-changed');
}

export function storeBytes(db: Connection, bytes: Buffer): Promise<void> {
  return storeContent(db, sha256Of(bytes), bufferSource(bytes));
}

/** `name` is for the error that a missing or misshapen chunk gives. The bytes are not checked against the hash. */
export function openContent(db: Connection, sha256: string, name: string): ByteSource {
  const content = db.row<{ key: number; size: number }>(
    'SELECT key, size FROM contents WHERE sha256 = ?',
    sha256,
  );
  if (!content) throw failure('archive-content-damaged', { name });
  const { key, size } = content;
  let last: { position: number; bytes: Buffer } | undefined;

  function chunkAt(position: number): Buffer {
    if (last?.position === position) return last.bytes;
    const bytes = db.value<Buffer>(
      'SELECT bytes FROM chunks WHERE content = ? AND position = ?',
      key,
      position,
    );
    if (bytes?.length !== Math.min(CHUNK_SIZE, size - position * CHUNK_SIZE))
      throw failure('archive-content-damaged', { name });
    last = { position, bytes };
    return bytes;
  }

  return piecewiseSource(size, (offset) =>
    chunkAt(Math.floor(offset / CHUNK_SIZE)).subarray(offset % CHUNK_SIZE),
  );
}

/** Ends with an error if what it gave was not what was filed, so nothing damaged is written out as whole. */
export async function* readContent(
  db: Connection,
  sha256: string,
  name: string,
  watch?: Watch,
): AsyncGenerator<Buffer> {
  const hasher = createHash('sha256');
  for await (const chunk of chunks(openContent(db, sha256, name), watch)) {
    hasher.update(chunk);
    yield chunk;
  }
  if (hasher.digest('hex') !== sha256) throw failure('archive-content-damaged', { name });
}

/** Leaves it if a file or a report still needs it. */
export function dropContent(db: Connection, sha256: string): void {
  db.run(
    `DELETE FROM contents WHERE sha256 = ?
       AND NOT EXISTS (SELECT 1 FROM service_attributes WHERE service_attributes.sha256 = contents.sha256)
       AND NOT EXISTS (SELECT 1 FROM evidence WHERE content = contents.key)`,
    sha256,
  );
}

/** Rereads it all. */
export async function isWhole(db: Connection, sha256: string, watch?: Watch): Promise<boolean> {
  try {
    for await (const chunk of readContent(db, sha256, sha256, watch)) void chunk;
    return true;
  } catch (error) {
    if (isFailure(error, 'archive-content-damaged') || sqliteCode(error) === 'CORRUPT') return false;
    throw error;
  }
}
