// Listing the files of a folder.
import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { failure, unlessFailed } from '../../api/errors.ts';
import { onFile } from './system-errors.ts';

export const MAX_FOLDER_FILES = 200_000;

/** What systems and office programs leave beside people's files. */
const SYSTEM_FILE =
  /^(\.DS_Store|\._.*|\.directory|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*|\.pechat-.*\.part(-\w+)?|\.pechat-bag-.*|\.git|__MACOSX)$/i;

export function isSystemFile(name: string): boolean {
  return SYSTEM_FILE.test(name);
}

/** False too for a path that cannot be reached: opening it will say what is wrong. */
export function isFolder(path: string): boolean {
  return unlessFailed(() => onFile(path, () => statSync(path).isDirectory())) ?? false;
}

/** The files directly in a folder, and its subfolders, by name. A link to a folder is not followed, so there are no loops. */
export function listFolder(folder: string): { files: string[]; folders: string[] } {
  const entries = onFile(folder, () => readdirSync(folder, { withFileTypes: true })).filter(
    ({ name }) => !isSystemFile(name),
  );
  const namesOf = (isWanted: (entry: Dirent) => boolean): string[] =>
    entries
      .filter(isWanted)
      .map(({ name }) => name)
      .sort();
  return {
    files: namesOf(
      (entry) => entry.isFile() || (entry.isSymbolicLink() && leadsToFile(join(folder, entry.name))),
    ),
    folders: namesOf((entry) => entry.isDirectory()),
  };
}

/** The paths of all files under a folder. */
export function filesUnder(folder: string): string[] {
  const paths: string[] = [];
  const pending = [folder];
  for (const current of pending) {
    const { files, folders } = listFolder(current);
    for (const name of files) paths.push(join(current, name));
    for (const name of folders) pending.push(join(current, name));
    if (paths.length > MAX_FOLDER_FILES)
      throw failure('folder-too-large', { path: folder, limit: MAX_FOLDER_FILES });
  }
  return paths;
}

/** The files that a path stands for: those under it if it is a folder, and otherwise itself. */
export function filesAt(path: string): string[] {
  return isFolder(path) ? filesUnder(path) : [path];
}

function leadsToFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // A broken link is listed, so that opening it tells the user of it.
    return true;
  }
}
