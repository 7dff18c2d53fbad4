// From the files and folders that were offered to bundles: a file with its detached signatures.
import { realpathSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import {
  failure,
  ignoreFailure,
  ignoreRefusal,
  PechatError,
  unlessFailed,
  unlessRefused,
} from '../../../../api/errors.ts';
import type { Container } from '../../../containers/container.ts';
import { selectPaths } from '../../../containers/folders.ts';
import { locate, Opener, pathOf, type Located } from '../../../containers/located.ts';
import { hasSignatureName } from '../../../containers/names.ts';
import { pairSignatures } from '../../../containers/pairing.ts';
import { isGuess, type DetachedSignature } from '../../../formats/format.ts';
import { openSigned } from '../../../formats/table.ts';
import type { ByteSource, Watch } from '../../../io/source.ts';
import { onFile } from '../../../io/system-errors.ts';
import { isTransferred, withoutTransferFolder } from '../../../io/transfer-paths.ts';
import { isKeyFile } from '../../../keys/files/key-file.ts';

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
  const paths = given.map((path) => resolve(path));
  for (const path of paths) refuseOwnFile(path, watch.home);
  const { entries, neighbours, opener, unlisted } = selectPaths(paths);
  // Filing is for good, so nothing is filed while a signature may be out of sight.
  const obstacle = [...unlisted.values()].find(({ code }) => code !== 'file-missing');
  if (obstacle) throw new PechatError(obstacle);
  const foreign = (files: Located[]): Located[] => files.filter(({ path }) => !isOwn(path, watch.home));
  const container = { entries: foreign(entries), neighbours: foreign(neighbours), opener };
  return (await bundlesIn(container, watch)).map(([file, ...signatures]) => [
    file.path,
    ...signatures.map(pathOf),
  ]);
}

/** A signature whose document is only a guess, and does not match, is a bundle of its own. */
export async function bundlesIn(container: Container, watch: Watch): Promise<[Located, ...Located[]][]> {
  const offered = new Set(container.entries);
  const documentOf = new Map<Located, Located>();
  for (const [signature, { documents, pairedBy }] of await pairSignatures(container, watch)) {
    const [document, another] = documents;
    if (!document || another || !(offered.has(signature) || offered.has(document))) continue;
    const isDetached = await isDetachedSignature(signature, container.opener).catch(ignoreFailure);
    // One that is damaged or cannot be read stays with its document, so that the document is not filed as unsigned.
    if (isDetached === undefined ? hasSignatureName(signature.name) : isDetached && !isGuess(pairedBy))
      documentOf.set(signature, document);
  }
  const signaturesOf = Map.groupBy(documentOf.keys(), (signature) => documentOf.get(signature));
  const documents = new Set(container.entries.map((file) => documentOf.get(file) ?? file));
  return [...documents].map((document) => [document, ...(signaturesOf.get(document) ?? [])]);
}

async function isDetachedSignature(file: Located, opener: Opener): Promise<boolean> {
  using source = opener.open(file);
  const opened = await openSigned(source);
  if (!opened) throw failure('signature-file-unknown');
  return opened.asDetached?.() !== undefined;
}

/** A bare time-stamp token counts: its document is elsewhere too. */
export async function detachedSignatureIn(source: ByteSource): Promise<DetachedSignature | undefined> {
  const file = await openSigned(source).catch(ignoreRefusal);
  return unlessRefused(() => file?.asDetached?.());
}

export function offerFile(
  file: string | Located,
  resources: DisposableStack,
  opener = new Opener(),
): OfferedFile {
  const located = typeof file === 'string' ? locate(file) : file;
  const path = pathOf(located);
  const source = resources.use(opener.open(located));
  if (source.size <= MAX_KEY_FILE_SIZE && unlessRefused(() => isKeyFile(source.read(0, source.size))))
    throw failure('intake-key-file', { path });
  const originPath = withoutTransferFolder(path);
  const offered = { name: located.name, source, originPath, assertUnchanged: source.assertUnchanged };
  // A ZIP file keeps its members' times without a zone, so they are not recorded.
  if (located.members.length > 0) return offered;
  const { birthtime, mtime } = onFile(path, () => statSync(path));
  return {
    ...offered,
    // A file system without creation times gives 1970, and a browser tells none.
    createdAt: birthtime.getTime() > 0 && !isTransferred(path) ? birthtime.toISOString() : undefined,
    modifiedAt: mtime.toISOString(),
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
