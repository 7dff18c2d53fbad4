// The files and folders that a user names, as one container.
import { dirname, join, resolve } from 'node:path';
import { failure, isFailure, toFailure, type Failure } from '../../api/errors.ts';
import { isFolder, linksLeaving, listFolder, MAX_FOLDER_FILES } from '../io/folder.ts';
import type { Container } from './container.ts';
import { keyOf, locate, Opener, type Located } from './located.ts';

export interface Selection extends Container {
  /** Why a folder could not be listed, by its absolute path. One that was asked about is an entry too. */
  unlisted: Map<string, Failure>;
}

/** A folder stands for all the files under it. */
export function selectPaths(paths: string[]): Selection {
  const entries = new Map<string, Located>();
  const unlisted = new Map<string, Failure>();

  function add(path: string): void {
    if (entries.size >= MAX_FOLDER_FILES)
      throw failure('folder-too-large', { path: dirname(path), limit: MAX_FOLDER_FILES });
    const file = locate(path);
    entries.set(keyOf(file), file);
  }

  function tryListing(folder: string): ReturnType<typeof listFolder> | undefined {
    try {
      return listFolder(folder);
    } catch (error) {
      if (!isFailure(error)) throw error;
      unlisted.set(resolve(folder), toFailure(error));
      return undefined;
    }
  }

  function addFolder(folder: string, root: string): void {
    const listing = tryListing(folder);
    if (!listing) return add(folder);
    for (const name of [...listing.files, ...linksLeaving(root, folder, listing)]) add(join(folder, name));
    for (const name of listing.folders) addFolder(join(folder, name), root);
  }

  const around = new Set<string>();
  for (const path of paths) {
    if (isFolder(path)) {
      addFolder(path, path);
    } else {
      add(path);
      around.add(dirname(path));
    }
  }
  const beside = [...around].flatMap(
    (folder) => tryListing(folder)?.files.map((name) => join(folder, name)) ?? [],
  );
  const neighbours = new Map(beside.map((path) => locate(path)).map((file) => [keyOf(file), file]));
  for (const key of entries.keys()) neighbours.delete(key);
  return {
    entries: [...entries.values()],
    neighbours: [...neighbours.values()],
    opener: new Opener(),
    unlisted,
  };
}
