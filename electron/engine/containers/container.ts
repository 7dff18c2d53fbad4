// Files that lie together, among which a detached signature finds its document: folders, a ZIP file, or
// files that are at hand, such as an archive's record or what a signature carries.
import { failure } from '../../api/errors.ts';
import type { NamedSource } from '../formats/format.ts';
import { freeName } from '../io/names.ts';
import type { ByteSource } from '../io/source.ts';
import { locate, Opener, type Located } from './located.ts';

export interface Container {
  /** The files that were asked about. */
  entries: Located[];
  /** The others in their folders, which matter only as their signatures or documents. */
  neighbours: Located[];
  opener: Opener;
}

export function containerOf(files: NamedSource[]): Container {
  const sources = new Map<string, ByteSource>();
  for (const { name, source } of files) {
    const flat = name.replace(/[/\\]/g, '_');
    sources.set(
      freeName(flat, (taken) => sources.has(taken)),
      source,
    );
  }
  const opener = new Opener({
    open(path) {
      const source = sources.get(path);
      if (!source) throw failure('file-missing', { path });
      return {
        size: source.size,
        read: source.read.bind(source),
        assertUnchanged() {},
        [Symbol.dispose]() {},
      };
    },
    sizeOf: (path) => sources.get(path)?.size,
  });
  return { entries: [...sources.keys()].map((name) => locate(name)), neighbours: [], opener };
}
