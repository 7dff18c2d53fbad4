// A file of JSON values that are found by key and read in place, so that a look-up costs little however many there
// are. SQLite would do, but loading it takes longer than verifying a small file.
//
// The header has the magic, the version, the table's size and its SHA-256. Each row of the table has a key's digest,
// and a value's offset, size and digest. The values follow. The file is never changed, only replaced.
import { hash } from 'node:crypto';
import { failure } from '../../api/errors.ts';
import type { ByteSource } from './source.ts';

const MAGIC = 'PechatIx';
const VERSION = 1;
const HEADER = { version: 8, tableSize: 12, digest: 16, length: 48 };
const ROW = { offset: 8, size: 12, digest: 16, length: 24 };

export interface IndexEntry {
  keys: string[];
  value: unknown;
}

/** The table that was last checked for each path. */
const tables = new Map<string, { digest: Buffer; table: Buffer }>();

export function buildIndex(entries: IndexEntry[]): Buffer {
  const rows: Buffer[] = [];
  const values: Buffer[] = [];
  let offset = 0;
  for (const entry of entries) {
    const value = Buffer.from(JSON.stringify(entry.value));
    const place = Buffer.concat([uint32(offset), uint32(value.length), shortDigest(value)]);
    for (const key of new Set(entry.keys)) rows.push(shortDigest(key), place);
    values.push(value);
    offset += value.length;
  }
  const table = Buffer.concat(rows);
  const header = [Buffer.from(MAGIC), uint32(VERSION), uint32(table.length), hash('sha256', table, 'buffer')];
  return Buffer.concat([...header, table, ...values]);
}

/** Keys are compared by a short digest, so the caller makes sure that a value is the one it wants. */
export function findInIndex(source: ByteSource, path: string, key: string): unknown[] {
  const table = tableOf(source, path);
  const wanted = shortDigest(key);
  const values: unknown[] = [];
  for (let at = table.indexOf(wanted); at !== -1; at = table.indexOf(wanted, at + 1)) {
    if (at % ROW.length !== 0) continue;
    const start = HEADER.length + table.length + table.readUInt32BE(at + ROW.offset);
    const value = readExactly(source, path, start, table.readUInt32BE(at + ROW.size));
    if (!shortDigest(value).equals(table.subarray(at + ROW.digest, at + ROW.length)))
      throw failure('store-damaged', { path });
    values.push(JSON.parse(value.toString()));
  }
  return values;
}

/** Differs whenever any key or value does. */
export function digestOfIndex(source: ByteSource, path: string): string {
  return headerOf(source, path).toString('hex', HEADER.digest);
}

function headerOf(source: ByteSource, path: string): Buffer {
  const header = readExactly(source, path, 0, HEADER.length);
  if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) throw failure('store-damaged', { path });
  if (header.readUInt32BE(HEADER.version) > VERSION) throw failure('store-newer', { path });
  return header;
}

function tableOf(source: ByteSource, path: string): Buffer {
  const header = headerOf(source, path);
  const digest = Buffer.from(header.subarray(HEADER.digest));
  const known = tables.get(path);
  if (known?.digest.equals(digest)) return known.table;
  const table = Buffer.from(readExactly(source, path, HEADER.length, header.readUInt32BE(HEADER.tableSize)));
  if (!hash('sha256', table, 'buffer').equals(digest)) throw failure('store-damaged', { path });
  tables.set(path, { digest, table });
  return table;
}

function readExactly(source: ByteSource, path: string, start: number, size: number): Buffer {
  if (start + size > source.size) throw failure('store-damaged', { path });
  return source.read(start, size);
}

function shortDigest(data: string | Buffer): Buffer {
  return hash('sha256', data, 'buffer').subarray(0, 8);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
