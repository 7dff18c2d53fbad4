// From the files and folders that were offered to bundles: a file with its detached signatures.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { failure, unlessFailed, unlessRefused } from '../../../../api/errors.ts';
import { ContentType } from '../../../cms/oids.ts';
import { readSignedData, type SignedData } from '../../../cms/signed-data.ts';
import { contentOf, fitsContent } from '../../../cms/verification/candidates.ts';
import { filesAt, listFolder } from '../../../io/folder.ts';
import { openFile, type ByteSource, type Watch } from '../../../io/source.ts';
import { onFile } from '../../../io/system-errors.ts';
import { isKeyFile } from '../../../keys/files/key-file.ts';
import { hasSignatureName, pairAmong } from '../../verify/pairing.ts';
import { recognise } from '../../verify/recognise.ts';

const MAX_KEY_FILE_SIZE = 256 * 1024;
/** In the data folder. Even opening the archive's file as a document would drop SQLite's locks on it. */
const OWN_FILE = /^(archive\..*sqlite|keys[/\\]|ca[/\\]|(settings|rejection)\.json$)/;

/** Paths: the file itself, and then its detached signatures. */
export type Bundle = [string, ...string[]];

export interface OfferedFile {
  name: string;
  source: ByteSource;
  originPath?: string;
  createdAt?: string;
  modifiedAt?: string;
  assertUnchanged?(): void;
}

/** A document brings the signatures beside it, and a signature brings its document. */
export async function planBundles(given: string[], watch: Watch & { home: string }): Promise<Bundle[]> {
  const paths = given
    .map((path) => resolve(path))
    .flatMap((path) => {
      refuseOwnFile(path, watch.home);
      return filesAt(path).filter((one) => !isOwn(one, watch.home));
    });
  const bundles = new Map<string, Bundle>();
  for (const [folder, offered] of Map.groupBy(paths, (path) => dirname(path))) {
    const documentOf = await pairSignatures(folder, new Set(offered), watch);
    const signaturesOf = Map.groupBy(documentOf.keys(), (signature) => documentOf.get(signature));
    for (const path of offered) {
      const document = documentOf.get(path) ?? path;
      bundles.set(document, [document, ...(signaturesOf.get(document) ?? [])]);
    }
  }
  return [...bundles.values()];
}

/** Each detached signature that concerns an offered file, with its document. */
async function pairSignatures(
  folder: string,
  offered: Set<string>,
  watch: Watch,
): Promise<Map<string, string>> {
  const files = (unlessRefused(() => listFolder(folder).files) ?? []).map((name) => ({
    name,
    path: join(folder, name),
  }));
  const candidatesOf = pairAmong(files);
  const pairs = new Map<string, string>();
  for (const signature of files.filter(({ name }) => hasSignatureName(name))) {
    const candidates = candidatesOf(signature).map(({ path }) => path);
    if (![signature.path, ...candidates].some((path) => offered.has(path))) continue;
    const document = await chooseDocument(signature.path, candidates, watch);
    if (document !== undefined) pairs.set(signature.path, document);
  }
  return pairs;
}

async function chooseDocument(
  signature: string,
  candidates: string[],
  watch: Watch,
): Promise<string | undefined> {
  using file = unlessRefused(() => openFile(signature));
  const message = file && detachedMessageIn(file);
  if (!message || candidates.length <= 1) return message && candidates[0];
  for (const candidate of candidates) {
    using document = unlessRefused(() => openFile(candidate));
    if (document && (await fitsContent(message, contentOf(message, document, watch)))) return candidate;
  }
  return undefined;
}

/** A bare time-stamp token counts: its document is elsewhere too. */
export function detachedMessageIn(source: ByteSource): SignedData | undefined {
  return unlessRefused(() => {
    const recognised = recognise(source);
    const message = recognised.format === 'cms' ? readSignedData(recognised.ber) : undefined;
    const isDetached = !message?.content || message.contentType === ContentType.timestampInfo;
    return message?.signers.length && isDetached ? message : undefined;
  });
}

export function offerFile(path: string, resources: DisposableStack): OfferedFile {
  const source = resources.use(openFile(path));
  if (source.size <= MAX_KEY_FILE_SIZE && unlessRefused(() => isKeyFile(source.read(0, source.size))))
    throw failure('intake-key-file', { path });
  const { birthtime, mtime } = onFile(path, () => statSync(path));
  return {
    name: basename(path),
    source,
    originPath: path,
    // A file system without creation times gives 1970.
    createdAt: birthtime.getTime() > 0 ? birthtime.toISOString() : undefined,
    modifiedAt: mtime.toISOString(),
    assertUnchanged: source.assertUnchanged,
  };
}

export function refuseOwnFile(path: string, home: string): void {
  if (isOwn(path, home)) throw failure('intake-own-file', { path });
}

function isOwn(path: string, home: string): boolean {
  return OWN_FILE.test(relative(realPathOf(home), realPathOf(path)));
}

function realPathOf(path: string): string {
  return unlessFailed(() => onFile(path, () => realpathSync.native(path))) ?? path;
}
