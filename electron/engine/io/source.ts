// Reading: random access for parsers, and chunks for whatever may be too large to hold.
import { closeSync, existsSync, fstatSync, lstatSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { failure } from '../../api/errors.ts';
import { noteRead } from './garbage.ts';
import { onFile } from './system-errors.ts';

export interface ByteSource {
  readonly size: number;
  /**
   * Fewer bytes come back only at the end. The caller may keep them, and must not change them.
   * If it lends `room`, of at least `length` bytes, they may be put there.
   */
  read(offset: number, length: number, room?: Buffer): Buffer;
}

export interface FileSource extends ByteSource, Disposable {
  readonly path: string;
  /** Throws if the file was written to since it was opened. */
  assertUnchanged(): void;
}

/** Bytes that flow past once. */
export type Content = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Lets the caller of a long read stop it and follow it. */
export interface Watch {
  signal?: AbortSignal;
  onBytes?: (count: number) => void;
}

const CHUNK_SIZE = 256 * 1024;
const CHUNKS_PER_TURN = 16;
const MAX_SMALL_SIZE = 16 * 1024 * 1024;
/** A pipe has no size and cannot be read twice, so it is held in memory. */
const MAX_PIPED_SIZE = 2 * 1024 * 1024 * 1024;

export function bufferSource(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function sliceSource(source: ByteSource, start: number, end = source.size): ByteSource {
  const size = Math.max(0, Math.min(end, source.size) - start);
  return {
    size,
    read: (offset, length, room) => source.read(start + offset, clamp(length, size - offset), room),
  };
}

export function joinSources(sources: ByteSource[]): ByteSource {
  return {
    size: sources.reduce((sum, { size }) => sum + size, 0),
    read(offset, length, room) {
      const parts: Buffer[] = [];
      let passed = 0;
      for (const source of sources) {
        const from = Math.max(offset - passed, 0);
        const to = Math.min(offset + length - passed, source.size);
        if (from < to) parts.push(source.read(from, to - from, parts.length === 0 ? room : undefined));
        passed += source.size;
      }
      return joined(parts);
    },
  };
}

/** For bytes that are at hand a piece at a time. `bytesFrom` gives the rest of the piece that holds an offset. */
export function piecewiseSource(size: number, bytesFrom: (offset: number) => Buffer): ByteSource {
  function read(offset: number, length: number): Buffer {
    const end = Math.min(size, offset + length);
    const parts: Buffer[] = [];
    for (let position = offset; position < end;) {
      const part = bytesFrom(position).subarray(0, end - position);
      if (part.length === 0) throw failure('source-changed');
      parts.push(part);
      position += part.length;
    }
    return joined(parts);
  }
  return { size, read };
}

export function openFile(path: string, pipeLimit = MAX_PIPED_SIZE): FileSource {
  if (isLiveArchive(path)) throw failure('file-is-archive', { path });
  const descriptor = onFile(path, () => openSync(path, 'r'));
  try {
    return onFile(path, () => describeOpenFile(path, descriptor, pipeLimit));
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** Closing any descriptor of a database drops all of this process's locks on it, and SQLite may then corrupt it. */
function isLiveArchive(path: string): boolean {
  return /[\\/]archive\.sqlite(-shm)?$/.test(path) && existsSync(path.replace(/(-shm)?$/, '-shm'));
}

function describeOpenFile(path: string, descriptor: number, pipeLimit: number): FileSource {
  const opened = fstatSync(descriptor);
  if (opened.isDirectory())
    throw failure(lstatSync(path).isSymbolicLink() ? 'folder-is-link' : 'file-is-folder', { path });
  const close = (): void => closeSync(descriptor);

  if (!opened.isFile()) {
    // A device may never end.
    const limit = opened.isCharacterDevice() ? MAX_SMALL_SIZE : pipeLimit;
    return { ...drain(path, descriptor, limit), path, assertUnchanged() {}, [Symbol.dispose]: close };
  }
  return {
    path,
    size: opened.size,
    read(offset, length, room) {
      const size = clamp(length, opened.size - offset);
      if (!room) noteRead(size);
      const bytes = room?.subarray(0, size) ?? Buffer.allocUnsafe(size);
      for (let filled = 0; filled < bytes.length;) {
        const count = onFile(path, () =>
          readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled),
        );
        if (count === 0) throw failure('file-changed', { path });
        filled += count;
      }
      return bytes;
    },
    assertUnchanged() {
      const now = fstatSync(descriptor);
      if (now.size !== opened.size || now.mtimeMs !== opened.mtimeMs) throw failure('file-changed', { path });
    },
    [Symbol.dispose]: close,
  };
}

function drain(path: string, descriptor: number, limit: number): ByteSource {
  const room = Buffer.allocUnsafe(CHUNK_SIZE);
  const parts: Buffer[] = [];
  for (let size = 0; size <= limit;) {
    const count = readSync(descriptor, room);
    if (count === 0) return bufferSource(joined(parts));
    parts.push(Buffer.from(room.subarray(0, count)));
    size += count;
  }
  throw failure('file-too-large', { path, limit });
}

/** A shell's `<(…)` gives its bytes once, and a key is read twice: to ask for its password, and to open it. */
const INHERITED = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/\d+)$/;
const drainedPipes = new Map<string, Buffer>();

/** Reads a whole file of a kind that is small by nature, such as a certificate or a key. */
export function readSmallFile(path: string, limit = MAX_SMALL_SIZE): Buffer {
  const drained = drainedPipes.get(path);
  if (drained) return drained;
  using file = openFile(path, limit);
  if (file.size > limit) throw failure('file-too-large', { path, limit });
  const bytes = file.read(0, file.size);
  if (INHERITED.test(path)) drainedPipes.set(path, bytes);
  return bytes;
}

export async function* chunks(
  source: ByteSource,
  { signal, onBytes }: Watch = {},
  room?: Buffer,
): AsyncGenerator<Buffer> {
  for (let index = 0; index * CHUNK_SIZE < source.size; index++) {
    // Reads are synchronous, so other calls and a request to cancel need a turn now and then.
    if (index % CHUNKS_PER_TURN === CHUNKS_PER_TURN - 1) await setImmediate();
    signal?.throwIfAborted();
    const chunk = source.read(index * CHUNK_SIZE, CHUNK_SIZE, room);
    onBytes?.(chunk.length);
    yield chunk;
  }
}

/** For hashing and copying: each chunk overwrites the one before, which spares the garbage collector. */
export function fleetingChunks(source: ByteSource, watch?: Watch): AsyncGenerator<Buffer> {
  return chunks(source, watch, source.size > CHUNK_SIZE ? Buffer.allocUnsafe(CHUNK_SIZE) : undefined);
}

/** Only for content known to be small. */
export async function collect(content: Content): Promise<Buffer> {
  return Buffer.concat(await Array.fromAsync(content));
}

/** A single part is not copied. */
function joined(parts: Buffer[]): Buffer {
  return parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
}

function clamp(length: number, available: number): number {
  return Math.max(0, Math.min(length, available));
}
