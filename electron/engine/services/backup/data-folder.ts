// The files of the data folder. Everything counts as the user's data unless it is listed here as something else,
// so a backup takes in whatever a new feature keeps there. Names are relative, with slashes.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { freeName } from '../../io/names.ts';
import { ensurePrivateFolder, writeFile } from '../../io/output.ts';
import { chunks, openFile } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import type { Context } from '../context.ts';

const SET_ASIDE = 'set-aside';

const NOT_DATA = [
  // Only SQLite may copy the archive.
  /^archive\.(before-[^/]*\.)?sqlite(-\w+)?$/i,
  // Fetched again when needed, and Chromium's profile.
  /^(cache|window)(\/|$)/i,
  // A challenge that came back could be answered twice.
  /^challenges(\/|$)/i,
  new RegExp(`^${SET_ASIDE}(/|$)`, 'i'),
  // Locks, and files that are being written.
  /\.lock$|(^|\/)\.pechat-/i,
];

export const isKey = (name: string): boolean => /^keys\/[\da-f]+\.json$/.test(name);
export const isRevocation = (name: string): boolean => /^ca\/[\da-f]+\/revoked\//.test(name);

export function isData(name: string): boolean {
  return !NOT_DATA.some((pattern) => pattern.test(name));
}

/** Links are followed, since a user may keep the keys on another disk. */
export function listData(home: string): string[] {
  const seen = new Set<string>();
  function under(folder: string): string[] {
    const path = join(home, folder);
    const real = onFile(path, () => realpathSync(path));
    if (seen.has(real)) return [];
    seen.add(real);
    const names = onFile(path, () => readdirSync(path)).map((name) => folder + name);
    return names.filter(isData).flatMap((name) => {
      const facts = onFile(join(home, name), () => statSync(join(home, name), { throwIfNoEntry: false }));
      return facts?.isDirectory() ? under(`${name}/`) : facts?.isFile() ? [name] : [];
    });
  }
  return existsSync(home) ? under('').sort() : [];
}

/** Whole or not at all, and for the owner alone. */
export async function copyPrivately(from: string, to: string): Promise<void> {
  using source = openFile(from);
  ensurePrivateFolder(dirname(to));
  await writeFile({ path: to, replace: true, private: true }, chunks(source));
}

/** Copies files that are about to be replaced or removed to a new folder, and gives that. */
export async function setAside(names: string[], { home, now }: Context): Promise<string | undefined> {
  if (names.length === 0) return undefined;
  const stamp = now().toISOString().slice(0, 19).replaceAll(':', '');
  const parent = join(home, SET_ASIDE);
  const folder = join(
    parent,
    freeName(stamp, (name) => existsSync(join(parent, name))),
  );
  for (const name of names) await copyPrivately(join(home, name), join(folder, name));
  return folder;
}
