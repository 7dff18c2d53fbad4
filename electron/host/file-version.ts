// Tells whether a file is still the one that was shown. A program can put the modification time back, but not the
// change time. That one also moves when an antivirus or a backup merely touches the file's attributes, so a new
// change time only calls for a new look at the content.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, type BigIntStats } from 'node:fs';
import { onFile } from '../engine/io/system-errors.ts';

/** A larger file is not hashed, and counts as changed whenever its change time moves. */
const MAX_HASHED_SIZE = 128 * 1024 * 1024;
const PIECE_SIZE = 256 * 1024;
const MAX_REMEMBERED = 64;

const versions = new Map<string, string>();

export function versionOf(path: string, { ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  const state = [ino, size, mtimeNs, ctimeNs, path].join('-');
  if (size > MAX_HASHED_SIZE) return state;
  const version = versions.get(state) ?? `${mtimeNs}-${onFile(path, () => digestOf(path))}`;
  if (versions.size >= MAX_REMEMBERED) versions.clear();
  versions.set(state, version);
  return version;
}

function digestOf(path: string): string {
  const hasher = createHash('sha256');
  const room = Buffer.allocUnsafe(PIECE_SIZE);
  const descriptor = openSync(path, 'r');
  try {
    for (let count; (count = readSync(descriptor, room)) > 0;) hasher.update(room.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
  return hasher.digest('base64url');
}
