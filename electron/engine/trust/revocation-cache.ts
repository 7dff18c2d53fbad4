// CRLs and OCSP responses that were fetched. They are signed and dated, and are checked at each use, so
// the cache is trusted with nothing and can be deleted at any time.
import { hash } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFailure, unlessFailed } from '../../api/errors.ts';
import { ensurePrivateFolder, writeFile } from '../io/output.ts';
import { readSmallFile } from '../io/source.ts';
import { onFile } from '../io/system-errors.ts';

const KEEP_MS = 90 * 24 * 60 * 60 * 1000;

export interface Cached {
  bytes: Buffer;
  ageMs: number;
}

export function readCached(home: string, key: string, limit: number): Cached | undefined {
  const path = pathOf(home, key);
  if (!existsSync(path)) return undefined;
  return unlessFailed(() => ({ bytes: readSmallFile(path, limit), ageMs: ageOf(path) }));
}

/** A cache that cannot be written costs only time. */
export async function writeCached(home: string, key: string, bytes: Buffer): Promise<void> {
  const folder = folderOf(home);
  try {
    ensurePrivateFolder(folder);
    await writeFile({ path: pathOf(home, key), replace: true, private: true }, [bytes]);
    const paths = onFile(folder, () => readdirSync(folder)).map((name) => join(folder, name));
    for (const path of paths.filter((one) => ageOf(one) > KEEP_MS))
      onFile(path, () => rmSync(path, { force: true }));
  } catch (error) {
    if (!isFailure(error)) throw error;
  }
}

function folderOf(home: string): string {
  return join(home, 'cache', 'revocation-1');
}

function pathOf(home: string, key: string): string {
  return join(folderOf(home), hash('sha256', key, 'hex'));
}

function ageOf(path: string): number {
  return Date.now() - onFile(path, () => statSync(path)).mtimeMs;
}
