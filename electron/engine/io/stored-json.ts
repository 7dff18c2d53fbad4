// Small JSON files in the user's home, each carrying the version of its format.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { failure } from '../../api/errors.ts';
import { ensurePrivateFolder, writeFile } from './output.ts';
import { readSmallFile } from './source.ts';

export interface StoredFormat<Value> {
  version: number;
  schema: v.GenericSchema<unknown, Value>;
}

const Versioned = v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() }));

/** Gives `undefined` when there is no such file. */
export function readStored<Value>(path: string, format: StoredFormat<Value>): Value | undefined {
  if (!existsSync(path)) return undefined;
  const file = v.safeParse(Versioned, new TextDecoder().decode(readSmallFile(path)));
  if (!file.success) throw failure('store-damaged', { path });
  const { version, ...fields } = file.output;
  if (version > format.version) throw failure('store-newer', { path });
  const value = v.safeParse(format.schema, fields);
  if (!value.success) throw failure('store-damaged', { path });
  return value.output;
}

export async function writeStored<Value extends object>(
  path: string,
  format: StoredFormat<Value>,
  value: Value,
  { replace = true } = {},
): Promise<void> {
  ensurePrivateFolder(dirname(path));
  const text = JSON.stringify({ version: format.version, ...value }, null, 2);
  await writeFile({ path, replace, private: true }, [Buffer.from(`${text}\n`)]);
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes take turns, within this process and between processes, so that none undoes another. */
export function changeStored<Value extends object>(
  path: string,
  format: StoredFormat<Value>,
  change: (before: Value | undefined) => Value,
): Promise<Value> {
  const changed = lastChange.then(async () => {
    // Loaded here, so that a command which only reads does not pay for SQLite.
    const { lock } = await import('./lock.ts');
    ensurePrivateFolder(dirname(path));
    using turn = await lock(join(dirname(path), 'changes.lock'));
    const value = change(readStored(path, format));
    await writeStored(path, format, value);
    return value;
  });
  lastChange = changed.catch(() => {});
  return changed;
}
