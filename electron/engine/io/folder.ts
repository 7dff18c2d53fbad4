// Listing the files of a folder.
import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join, relative } from 'node:path';
import { failure, unlessFailed } from '../../api/errors.ts';
import { withoutContainerFiles } from '../../api/file-names.ts';
import { pathInside } from './names.ts';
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

export interface FolderListing {
  files: string[];
  folders: string[];
  /** Symbolic links and junctions that lead to folders. */
  links: string[];
}

/** What is directly in a folder, by name. */
export function listFolder(folder: string): FolderListing {
  const listing: FolderListing = { files: [], folders: [], links: [] };
  for (const entry of onFile(folder, () => readdirSync(folder, { withFileTypes: true }))) {
    const kind = isSystemFile(entry.name) ? undefined : kindOf(entry, folder);
    if (kind) listing[kind].push(entry.name);
  }
  for (const names of Object.values(listing)) names.sort();
  return { ...listing, files: withoutContainerFiles(listing.files, (name) => name) };
}

/**
 * A link to a folder is never followed: a stranger's could lead to all of the user's files. One that stays under
 * `root` hides nothing. Any other must be named to the user, which trying to open it as a file does.
 */
export function linksLeaving(root: string, folder: string, { links }: FolderListing): string[] {
  return links.filter(
    (name) => unlessFailed(() => pathInside(root, relative(root, join(folder, name)))) === undefined,
  );
}

/** The paths of all files under a folder, and of the links that lead out of it. */
export function filesUnder(folder: string): string[] {
  const paths: string[] = [];
  const pending = [folder];
  for (const current of pending) {
    const listing = listFolder(current);
    for (const name of [...listing.files, ...linksLeaving(folder, current, listing)])
      paths.push(join(current, name));
    for (const name of listing.folders) pending.push(join(current, name));
    if (paths.length > MAX_FOLDER_FILES)
      throw failure('folder-too-large', { path: folder, limit: MAX_FOLDER_FILES });
  }
  return paths;
}

/** The files that a path stands for: those under it if it is a folder, and otherwise itself. */
export function filesAt(path: string): string[] {
  return isFolder(path) ? filesUnder(path) : [path];
}

function kindOf(entry: Dirent, folder: string): keyof FolderListing | undefined {
  if (!entry.isSymbolicLink()) return entry.isDirectory() ? 'folders' : entry.isFile() ? 'files' : undefined;
  const path = join(folder, entry.name);
  const target = unlessFailed(() => onFile(path, () => statSync(path)));
  if (target?.isDirectory()) return 'links';
  // A broken link is listed, so that opening it tells the user of it.
  return !target || target.isFile() ? 'files' : undefined;
}
