// Look-ups in a folder whose files are named by the fingerprints of what they hold. The folder is the truth. Its
// index is kept in the cache, and is made anew whenever the folder's names are not those that it was made from.
import { hash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unlessFailed } from '../../api/errors.ts';
import { buildIndex, findInIndex } from '../io/index-file.ts';
import { ensurePrivateFolder } from '../io/output.ts';
import { bufferSource, readSmallFile } from '../io/source.ts';
import { onFile } from '../io/system-errors.ts';
import { temporary } from '../io/temporary.ts';
import { remembering } from './look-up.ts';

/** Up to this many files are read sooner than an index is. */
const FEW = 16;
const MAX_INDEX_SIZE = 256 * 1024 * 1024;

export interface IndexedFolder<Item> {
  /** Within the data folder. */
  name: string;
  files: RegExp;
  /** Gives nothing for a file that is gone, or is to be passed over. */
  read(path: string): Item[];
  keysOf(item: Item): string[];
}

export function openFolderIndex<Item>(home: string, kind: IndexedFolder<Item>): (key: string) => Item[] {
  const folder = join(home, kind.name);
  const listed = existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : [];
  const names = listed.filter((name) => kind.files.test(name));
  const read = (name: string): Item[] => kind.read(join(folder, name));
  if (names.length <= FEW) {
    const items = names.flatMap(read).map((item) => ({ item, keys: kind.keysOf(item) }));
    return (key) => items.filter(({ keys }) => keys.includes(key)).map(({ item }) => item);
  }

  const path = join(home, 'cache', 'indexes-1', kind.name);
  const stamp = `names ${hash('sha256', names.join())}`;
  function rebuild(): Buffer {
    const entries = names.map((name) => ({
      keys: read(name).flatMap((item) => kind.keysOf(item)),
      value: name,
    }));
    const built = buildIndex([{ keys: [stamp], value: true }, ...entries]);
    // On a disk that takes no writes, it serves this call alone.
    unlessFailed(() => save(path, built));
    return built;
  }
  const namesIn = (bytes: Buffer, key: string): string[] =>
    findInIndex(bufferSource(bytes), path, key) as string[];

  const cached = unlessFailed(() => readSmallFile(path, MAX_INDEX_SIZE));
  let index = cached && unlessFailed(() => namesIn(cached, stamp))?.length ? cached : rebuild();
  return remembering((key) => {
    const found = unlessFailed(() => namesIn(index, key)) ?? namesIn((index = rebuild()), key);
    return found.flatMap(read).filter((item) => kind.keysOf(item).includes(key));
  });
}

function save(path: string, index: Buffer): void {
  ensurePrivateFolder(dirname(path));
  const part = join(dirname(path), `.pechat-${randomUUID()}.part`);
  using removal = temporary(part);
  onFile(path, () => {
    writeFileSync(part, index, { mode: 0o600 });
    renameSync(part, path);
  });
}
