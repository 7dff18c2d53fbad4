// CRLs and OCSP responses that were fetched. They are signed and dated, and are checked at each use, so
// the cache is trusted with nothing and can be deleted at any time.
import { hash } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { isFailure, unlessFailed } from '../../api/errors.ts';
import type { Validators } from '../io/network/http.ts';
import { ensurePrivateFolder, writeFile } from '../io/output.ts';
import { readSmallFile } from '../io/source.ts';
import { onFile } from '../io/system-errors.ts';

const KEEP_MS = 90 * 24 * 60 * 60 * 1000;
const MAX_VALIDATORS_SIZE = 64 * 1024;

const HeaderValue = v.optional(v.pipe(v.string(), v.regex(/^[ -~]+$/)));
/** `sha256` is of the copy that they describe, which another process may have replaced. */
const StoredValidators = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ sha256: v.string(), etag: HeaderValue, lastModified: HeaderValue }),
);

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

export function readValidators(home: string, key: string, { bytes }: Cached): Validators {
  const text = readCached(home, `validators ${key}`, MAX_VALIDATORS_SIZE)?.bytes.toString();
  const stored = v.safeParse(StoredValidators, text);
  return stored.success && stored.output.sha256 === hash('sha256', bytes) ? stored.output : {};
}

export async function writeValidators(
  home: string,
  key: string,
  bytes: Buffer,
  validators: Validators,
): Promise<void> {
  if (!validators.etag && !validators.lastModified) return;
  const text = JSON.stringify({ ...validators, sha256: hash('sha256', bytes) });
  await writeCached(home, `validators ${key}`, Buffer.from(text));
}

/** The server says that the copy is still current, so it counts as just fetched. */
export function renewCached(home: string, key: string): void {
  try {
    for (const path of [pathOf(home, key), pathOf(home, `validators ${key}`)])
      onFile(path, () => utimesSync(path, new Date(), new Date()));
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
