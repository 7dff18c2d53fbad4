// A folder with one versioned file for each record. No record is rewritten for another's sake, so several
// processes need no lock, and a kill or a full disk can cost only the record that was being added.
import { existsSync, globSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFailure, toFailure, type Failure } from '../../api/errors.ts';
import { readStored, writeStored, type StoredFormat } from './stored-json.ts';
import { onFile } from './system-errors.ts';

/** A younger temporary file may be another process's, still being written. */
const ABANDONED_AFTER = 60_000;

/** Records are named in lower-case hex. */
export class RecordFolder<Value extends object> {
  readonly #folder: string;
  readonly #format: StoredFormat<Value>;

  constructor(folder: string, format: StoredFormat<Value>) {
    this.#folder = folder;
    this.#format = format;
  }

  pathOf(id: string): string {
    return join(this.#folder, `${id}.json`);
  }

  ids(): string[] {
    if (!existsSync(this.#folder)) return [];
    const names = onFile(this.#folder, () => readdirSync(this.#folder));
    return names.flatMap((name) => /^([0-9a-f]+)\.json$/.exec(name)?.[1] ?? []).sort();
  }

  read(id: string): Value | undefined {
    return readStored(this.pathOf(id), this.#format);
  }

  /** With `problems`, an unreadable record is noted there and passed over. */
  readAll<Item>(decode: (value: Value, id: string) => Item, problems?: Failure[]): Item[] {
    return this.ids().flatMap((id) => {
      try {
        const value = this.read(id);
        return value ? [decode(value, id)] : [];
      } catch (error) {
        if (!problems || !isFailure(error)) throw error;
        const named = 'path' in error.params;
        problems.push(
          named ? toFailure(error) : { code: 'store-damaged', params: { path: this.pathOf(id) } },
        );
        return [];
      }
    });
  }

  async write(id: string, value: Value): Promise<void> {
    await writeStored(this.pathOf(id), this.#format, value);
    this.#removeStaleTemporaryFiles();
  }

  /** False if the record exists. Of processes that race for one id, exactly one succeeds. */
  async claim(id: string, value: Value): Promise<boolean> {
    try {
      await writeStored(this.pathOf(id), this.#format, value, { replace: false });
    } catch (error) {
      if (isFailure(error, 'file-exists')) return false;
      throw error;
    }
    return true;
  }

  remove(id: string): void {
    onFile(this.pathOf(id), () => rmSync(this.pathOf(id), { force: true }));
    this.#removeStaleTemporaryFiles();
  }

  /** A killed process leaves a temporary file, which may hold a key that was since deleted or re-encrypted. */
  #removeStaleTemporaryFiles(): void {
    for (const name of globSync('.*.part', { cwd: this.#folder })) {
      const path = join(this.#folder, name);
      const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - written > ABANDONED_AFTER) onFile(path, () => rmSync(path, { force: true }));
    }
  }
}
