// Where the EU's lists come from: their own addresses, or a folder that someone brought.
import { failure } from '../../../api/errors.ts';
import { filesAt } from '../../io/folder.ts';
import type { Route } from '../../io/network/http.ts';
import { openFile, readSmallFile } from '../../io/source.ts';
import { decodeText } from '../../io/text.ts';
import { download, MAX_LIST_SIZE } from '../sets/updating.ts';
import { EU } from './source.ts';

/** A list names its territory after its operator's names and addresses, in up to 24 languages. */
const HEAD_SIZE = 256 * 1024;

export interface Supply {
  /** Gives `undefined` if a folder has none. */
  list(territory: string, url: string): Promise<Buffer> | Buffer | undefined;
  pivot(url: string): Promise<Buffer> | Buffer;
}

/** The sequence number in a pivot's address. */
export function pivotNumber(url: string): number | undefined {
  const digits = /pivot-(\d+)\.xml$/.exec(url)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Pivots are named by a list that is not yet verified, so they are taken only from beside that list. */
export function networkSupply(listUrl: string, route: Route): Supply {
  return {
    list: (_, url) => download(url, route),
    pivot: (url) => download(new URL(`eu-lotl-pivot-${pivotNumber(url)}.xml`, listUrl).href, route),
  };
}

/** Files are known by what they hold, since each country names its list as it likes. The newest is taken. */
export function folderSupply(folder: string): Supply {
  const files = filesAt(folder)
    .map(identify)
    .sort((one, other) => other.sequence - one.sequence);
  return {
    list(territory) {
      const file = files.find((one) => one.territory === territory);
      return file && readSmallFile(file.path, MAX_LIST_SIZE);
    },
    pivot(url) {
      const file = files.find((one) => one.territory === EU && one.sequence === pivotNumber(url));
      if (!file) throw failure('list-pivot-absent', { url });
      return readSmallFile(file.path, MAX_LIST_SIZE);
    },
  };
}

function identify(path: string): { path: string; territory?: string; sequence: number } {
  using source = openFile(path);
  const head = decodeText(source.read(0, Math.min(source.size, HEAD_SIZE)));
  return {
    path,
    territory: /[<:]SchemeTerritory>\s*(\w+)/.exec(head)?.[1],
    sequence: Number(/[<:]TSLSequenceNumber>\s*(\d+)/.exec(head)?.[1] ?? 0),
  };
}
