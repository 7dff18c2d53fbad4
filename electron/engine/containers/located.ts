// Where a file is: on disk, or in a ZIP file that may itself be in others. It is plain data, for any thread.
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { openFile, type ByteSource } from '../io/source.ts';
import { onFile } from '../io/system-errors.ts';
import { isCompressed, openMember, peekMember, type ZipMember } from '../io/zip.ts';

/** Enough of a file's start to tell a ZIP file, a CMS message or an XML signature. */
const PEEK_SIZE = 512;

export interface Located {
  /** Of the outermost file. */
  path: string;
  /** The way in, from the outermost ZIP file. Empty for a file that is in none. */
  members: ZipMember[];
  /** Without any folder. */
  name: string;
}

export interface Opened extends ByteSource, Disposable {
  assertUnchanged(): void;
}

/** The outermost files: those on disk, or others that are at hand. */
export interface Storage {
  open(path: string): Opened;
  /** `undefined` for what cannot be read twice, such as a pipe. */
  sizeOf(path: string): number | undefined;
}

const DISK: Storage = {
  open: (path) => openFile(path),
  sizeOf(path) {
    const status = onFile(path, () => statSync(path));
    return status.isFile() ? status.size : undefined;
  },
};

export function locate(path: string, members: ZipMember[] = []): Located {
  const inner = members.at(-1)?.name;
  return { path, members, name: inner?.slice(inner.lastIndexOf('/') + 1) ?? basename(path) };
}

/** Two members of one ZIP file may have the same name, but never the same key. */
export function keyOf({ path, members }: Located): string {
  return [resolve(path), ...members.map(({ offset }) => offset)].join('\0');
}

/** Its name within the outermost ZIP file, through any inner ones. */
export function memberNameOf({ members }: Located): string | undefined {
  return members.length > 0 ? members.map(({ name }) => name).join('/') : undefined;
}

export function pathOf(file: Located): string {
  return file.members.length > 0 ? `${file.path}/${memberNameOf(file)}` : file.path;
}

/** Tells apart the folders of one container. */
export function folderOf({ path, members }: Located): string {
  return dirname(members.at(-1)?.name ?? resolve(path));
}

/** The ZIP files that it is in, the outermost first. */
export function holdersOf({ path, members }: Located): Located[] {
  return members.map((_, depth) => locate(path, members.slice(0, depth)));
}

/** Opens located files. It keeps the inner ZIP files that it last unpacked, since their members come in a row. */
export class Opener {
  readonly #storage: Storage;
  /** By depth. */
  readonly #unpacked: { key: string; source: ByteSource }[] = [];

  constructor(storage = DISK) {
    this.#storage = storage;
  }

  open(file: Located): Opened {
    const outermost = this.#storage.open(file.path);
    const member = file.members.at(-1);
    if (!member) return outermost;
    try {
      const { size, read } = openMember(this.#holderOf(file, outermost), member);
      return { ...outermost, size, read };
    } catch (error) {
      outermost[Symbol.dispose]();
      throw error;
    }
  }

  sizeOf({ path, members }: Located): number | undefined {
    return members.at(-1)?.size ?? this.#storage.sizeOf(path);
  }

  /** The first few bytes; none of a pipe, which they would be taken from. */
  peek(file: Located): Buffer {
    if (this.sizeOf(file) === undefined) return Buffer.alloc(0);
    using outermost = this.#storage.open(file.path);
    const member = file.members.at(-1);
    return member
      ? peekMember(this.#holderOf(file, outermost), member, PEEK_SIZE)
      : outermost.read(0, PEEK_SIZE);
  }

  #holderOf({ path, members }: Located, outermost: ByteSource): ByteSource {
    let holder = outermost;
    for (const [depth, member] of members.slice(0, -1).entries()) {
      const key = keyOf(locate(path, members.slice(0, depth + 1)));
      const known = this.#unpacked[depth];
      holder = known?.key === key ? known.source : openMember(holder, member);
      // One that is not compressed is read in place, from a file that will be closed.
      if (isCompressed(member)) this.#unpacked[depth] = { key, source: holder };
    }
    return holder;
  }
}
