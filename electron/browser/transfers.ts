// A browser cannot name files on disk, so what it uploads and what it will download wait in a private folder.
import { mkdtempSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { FileRef } from '../api/command.ts';
import { ensurePrivateFolder, writeFile } from '../engine/io/output.ts';
import type { Content } from '../engine/io/source.ts';
import { onFile } from '../engine/io/system-errors.ts';
import { temporaryFolder } from '../engine/io/temporary.ts';
import { TRANSFER_PREFIX } from '../engine/io/transfer-paths.ts';
import type { Handles } from '../host/handles.ts';
import { plainName } from '../host/requests.ts';

export class Transfers {
  readonly #folder = temporaryFolder(join(tmpdir(), TRANSFER_PREFIX));
  readonly #handles: Handles;

  constructor(handles: Handles) {
    this.#handles = handles;
  }

  /**
   * Files of one batch share a folder, so a signature finds its document beside it. Gives the item that the
   * user chose: the file itself, or the top folder of `relativePath`. `modified` is the file's own time.
   */
  async receive(batch: string, relativePath: string, content: Content, modified?: Date): Promise<FileRef> {
    const folder = join(this.#folder.path, `in-${plainName(batch)}`);
    const [top = '', ...rest] = relativePath.split('/').map(plainName);
    const path = join(folder, top, ...rest);
    ensurePrivateFolder(dirname(path));
    await writeFile({ path, private: true }, content);
    if (modified) onFile(path, () => utimesSync(path, new Date(), modified));
    return this.#handles.refer(join(folder, top));
  }

  newFolder(): FileRef {
    // The name is the one that its ZIP file will have.
    const folder = join(this.#makeFolder(), 'Pechat');
    ensurePrivateFolder(folder);
    return this.#handles.refer(folder);
  }

  newDestination(name: string): FileRef {
    return this.#handles.issue({ path: join(this.#makeFolder(), plainName(name)), grant: 'save' });
  }

  remove(): void {
    this.#folder[Symbol.dispose]();
  }

  #makeFolder(): string {
    return mkdtempSync(join(this.#folder.path, 'out-'));
  }
}
