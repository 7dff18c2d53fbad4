// Whether two paths name one file. They may differ in letter case or pass through links, and a network share may
// give every file the inode 0.
import fs from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { unlessFailed } from '../../api/errors.ts';
import { normalised } from './text.ts';
import { onFile } from './system-errors.ts';

/** Files that exist, or are about to be written. */
export class FileSet {
  readonly #keys = new Set<string>();

  constructor(paths: string[] = []) {
    for (const path of paths) this.add(path);
  }

  add(path: string): void {
    for (const key of keysOf(path)) this.#keys.add(key);
  }

  has(path: string): boolean {
    return keysOf(path).some((key) => this.#keys.has(key));
  }
}

export function isSameFile(one: string, other: string): boolean {
  return new FileSet([one]).has(other);
}

export function isInside(folder: string, path: string): boolean {
  return canonical(path).startsWith(canonical(folder) + sep);
}

function keysOf(path: string): string[] {
  const status = unlessFailed(() =>
    onFile(path, () => fs.statSync(path, { bigint: true, throwIfNoEntry: false })),
  );
  return status?.ino ? [canonical(path), `${status.dev}:${status.ino}`] : [canonical(path)];
}

function canonical(path: string): string {
  const real = realPathOf(resolve(path));
  return ['win32', 'darwin'].includes(process.platform) ? normalised(real, 'NFC').toLowerCase() : real;
}

/** Resolves as much of the path as exists. */
function realPathOf(path: string): string {
  const real = fs.existsSync(path)
    ? unlessFailed(() => onFile(path, () => fs.realpathSync.native(path)))
    : undefined;
  if (real !== undefined || dirname(path) === path) return real ?? path;
  return join(realPathOf(dirname(path)), basename(path));
}
