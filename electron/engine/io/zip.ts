// Reading the members of a ZIP file. Nothing is unpacked to disk, so a member's name is only ever a label.
import { isUtf8 } from 'node:buffer';
import { pipeline } from 'node:stream';
import { constants, crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import type { Entry, LocalFileHeader } from 'yauzl';
import { failure, isFailure } from '../../api/errors.ts';
import { isSystemFile } from './folder.ts';
import { noteRead } from './garbage.ts';
import { bufferSource, chunks, sliceSource, type ByteSource, type Watch } from './source.ts';
import { normalised } from './text.ts';

export const MAX_ZIP_MEMBERS = 50_000;
/** A compressed member is unpacked in memory. */
const MAX_MEMBER_SIZE = 512 * 1024 * 1024;
export const MAX_UNPACKED_SIZE = 8 * 1024 * 1024 * 1024;

/** A larger member is unpacked a piece at a time by `memberChunks`. */
const PIECE_SIZE = 256 * 1024;
/** APPNOTE §4.3.9, in its ZIP64 form. */
const MAX_DESCRIPTOR_SIZE = 24;

const STORED = 0;
const DEFLATED = 8;
const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;

type Extent = [start: number, end: number];
type ReadCallback = (error: Error | null, count?: number) => void;

/** A member's name, and what it is to a program that does not read the Unicode Path field. */
interface Spelling {
  name: string;
  plain: string;
}

export interface ZipMember {
  name: string;
  /** Where its data starts in the ZIP file. */
  offset: number;
  packedSize: number;
  size: number;
  checksum: number;
  method: number;
  encrypted: boolean;
}

export function isZip(source: ByteSource): boolean {
  return ['504b0304', '504b0506'].includes(source.read(0, 4).toString('hex'));
}

export interface ZipInventory {
  /** With system files, and with any folder that holds data. */
  members: ZipMember[];
  /** The names of those whose own header says something else than the directory, or that have two names. */
  inconsistent: string[];
  /** Whether there is room between the members for one that the directory does not list. */
  hasGaps: boolean;
}

/** Folders and system files are left out. */
export async function listZip(file: ByteSource | Buffer): Promise<ZipMember[]> {
  const { members } = await inventoryOf(file);
  return members.filter(({ name }) => isDocumentName(name));
}

/** For a ZIP file that is signed as a whole, where nothing may be out of sight. */
export async function inventoryOf(file: ByteSource | Buffer): Promise<ZipInventory> {
  const { default: yauzl } = await import('yauzl');
  function nameOf(entry: Entry): string {
    const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
    const declared =
      declaresUnicode(entry) && yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
    // Not every archiver reads the Unicode name, so it cannot put a member out of sight.
    return declared && isDocumentName(declared) ? declared : guessName(fileNameRaw);
  }
  try {
    const source = Buffer.isBuffer(file) ? bufferSource(file) : file;
    const reader = new (class extends yauzl.RandomAccessReader {
      override read(
        into: Buffer,
        offset: number,
        length: number,
        position: number,
        done: ReadCallback,
      ): void {
        const copied = Promise.try(() => source.read(position, length).copy(into, offset));
        copied.then((count) => done(null, count), done);
      }
    })();
    const options = { decodeStrings: false, autoClose: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(reader, source.size, options);
    using resources = new DisposableStack();
    resources.defer(() => zip.close());
    if (zip.entryCount > MAX_ZIP_MEMBERS) throw failure('zip-too-many-members', { limit: MAX_ZIP_MEMBERS });
    const members: ZipMember[] = [];
    const inconsistent: string[] = [];
    const spellings: Spelling[] = [];
    const directoryStart = Number(zip.readEntryCursor);
    const extents: Extent[] = [[directoryStart, directoryStart]];
    for await (const entry of zip.eachEntry()) {
      const header = await zip.readLocalFileHeaderPromise(entry, { minimal: false });
      members.push(describe(entry, nameOf(entry), header.fileDataStart));
      if (!agree(header, entry)) inconsistent.push(nameOf(entry));
      spellings.push({ name: nameOf(entry), plain: guessName(entry.fileNameRaw) });
      extents.push([entry.relativeOffsetOfLocalHeader, header.fileDataStart + entry.compressedSize]);
    }
    const total = members.reduce((sum, { size }) => sum + size, 0);
    if (total > MAX_UNPACKED_SIZE) throw failure('zip-too-large', { limit: MAX_UNPACKED_SIZE });
    if (overlap(members)) throw failure('zip-damaged').because('members overlap');
    const files = members.filter(({ name, size }) => size > 0 || !name.endsWith('/'));
    inconsistent.push(...disguisedNames(spellings));
    return { members: files, inconsistent, hasGaps: hasGaps(extents) };
  } catch (error) {
    throw isFailure(error) ? error : failure('zip-damaged').because(error);
  }
}

export function openMember(zip: ByteSource, member: ZipMember): ByteSource {
  if (member.encrypted) throw failure('zip-encrypted');
  const packed = sliceSource(zip, member.offset, member.offset + member.packedSize);
  if (member.method === STORED) return packed;
  if (member.method !== DEFLATED) throw failure('zip-method', { method: member.method });
  if (Math.max(member.size, packed.size) > MAX_MEMBER_SIZE)
    throw failure('zip-too-large', { limit: MAX_MEMBER_SIZE });
  const bytes = inflate(packed.read(0, packed.size), member.size);
  if (bytes.length !== member.size || crc32(bytes) !== member.checksum) throw failure('zip-damaged');
  return bufferSource(bytes);
}

/** A member of any size, from start to end. Damage may show only after the last chunk. */
export async function* memberChunks(
  zip: ByteSource,
  member: ZipMember,
  watch: Watch = {},
): AsyncGenerator<Buffer> {
  if (!isCompressed(member) || !isReadable(member) || Math.max(member.size, member.packedSize) <= PIECE_SIZE)
    return yield* chunks(openMember(zip, member), watch);

  const packed = chunks(sliceSource(zip, member.offset, member.offset + member.packedSize), watch);
  let [size, checksum] = [0, 0];
  try {
    // The loop hears of any error too.
    const inflated: AsyncIterable<Buffer> = pipeline(
      packed,
      createInflateRaw({ chunkSize: PIECE_SIZE }),
      () => {},
    );
    for await (const chunk of inflated) {
      watch.signal?.throwIfAborted();
      if ((size += chunk.length) > member.size) break;
      checksum = crc32(chunk, checksum);
      noteRead(chunk.length);
      yield chunk;
    }
  } catch (error) {
    watch.signal?.throwIfAborted();
    throw isFailure(error) ? error : failure('zip-damaged').because(error);
  }
  if (size !== member.size || checksum !== member.checksum) throw failure('zip-damaged');
}

/** Up to `size` bytes from the start of a member, without unpacking the rest. None if it cannot be read. */
export function peekMember(zip: ByteSource, member: ZipMember, size: number): Buffer {
  const none = Buffer.alloc(0);
  if (member.encrypted) return none;
  if (member.method === STORED) return zip.read(member.offset, Math.min(size, member.packedSize));
  // A block's code tables take a few hundred bytes, and Deflate expands at most a thousandfold.
  const packed = zip.read(member.offset, Math.min(size + 512, member.packedSize));
  try {
    return inflateRawSync(packed, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, size);
  } catch {
    // Opening it will say what is wrong.
    return none;
  }
}

export function isCompressed({ method }: ZipMember): boolean {
  return method !== STORED;
}

export function isReadable({ encrypted, method }: ZipMember): boolean {
  return !encrypted && (method === STORED || method === DEFLATED);
}

function inflate(packed: Buffer, size: number): Buffer {
  try {
    // With room for all of it from the start, it is not held twice.
    return inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  } catch (error) {
    throw failure('zip-damaged').because(error);
  }
}

function describe(entry: Entry, name: string, offset: number): ZipMember {
  return {
    name,
    offset,
    packedSize: entry.compressedSize,
    size: entry.uncompressedSize,
    checksum: entry.crc32,
    method: entry.compressionMethod,
    encrypted: entry.isEncrypted(),
  };
}

/** A name that climbs out of a system folder is unpacked somewhere else. */
function isDocumentName(name: string): boolean {
  const steps = name.split('/');
  return !name.endsWith('/') && (steps.includes('..') || !steps.some(isSystemFile));
}

/** A member is known by its offset, so no two may share bytes. */
function overlap(members: ZipMember[]): boolean {
  const inOrder = members.toSorted((one, other) => one.offset - other.offset);
  return inOrder.some(
    ({ offset, packedSize }, index) => offset + packedSize >= (inOrder[index + 1]?.offset ?? Infinity),
  );
}

/** A program that reads a ZIP file from its start goes by the headers, and never sees the directory. */
function agree(header: LocalFileHeader, entry: Entry): boolean {
  const isSizeElsewhere = [0, 0xffffffff].includes(header.compressedSize);
  return (
    header.fileName.equals(entry.fileNameRaw) &&
    header.compressionMethod === entry.compressionMethod &&
    (isSizeElsewhere || header.compressedSize === entry.compressedSize)
  );
}

/** A plain name may only stand in for a Unicode one that it cannot spell, and must not be another member's. */
function disguisedNames(spellings: Spelling[]): string[] {
  const fold = (name: string): string => name.toLowerCase();
  const taken = new Set(spellings.map(({ name }) => fold(name)));
  return spellings
    .filter(({ name, plain }) => name !== plain && (!mayStandFor(plain, name) || taken.has(fold(plain))))
    .map(({ name }) => name);
}

/** Only what lies between a name's first and last characters outside ASCII may be spelt in another way. */
function mayStandFor(plain: string, name: string): boolean {
  const [start = '', ...rest] = normalised(name, 'NFC').split(/[^ -~]/);
  const end = rest.at(-1);
  const isAsDeep = plain.split('/').length === name.split('/').length;
  return end !== undefined && isAsDeep && plain.startsWith(start) && plain.endsWith(end);
}

function hasGaps(extents: Extent[]): boolean {
  const inOrder = extents.toSorted(([one], [other]) => one - other);
  return inOrder.some(([start], index) => start - (inOrder[index - 1]?.[1] ?? 0) > MAX_DESCRIPTOR_SIZE);
}

function declaresUnicode({ generalPurposeBitFlag, extraFields }: Entry): boolean {
  return (generalPurposeBitFlag & UTF8_FLAG) !== 0 || extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);
}

/** macOS writes UTF-8 without saying so, and Russian Windows writes code page 866. */
function guessName(raw: Buffer): string {
  return new TextDecoder(isUtf8(raw) ? 'utf-8' : 'ibm866').decode(raw).replaceAll('\\', '/');
}
