// A backup of the data folder is a ZIP file: the folder's files under their own names, and a manifest of them.
import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import * as v from 'valibot';
import yauzl, { type Entry, type ZipFile as ZipReader } from 'yauzl';
import { ZipFile } from 'yazl';
import { Moment } from '../../../api/command.ts';
import { failure, isFailure } from '../../../api/errors.ts';
import { ARCHIVE_FILE } from '../../archive/archive.ts';
import { ensurePrivateFolder, writeFile, type Destination } from '../../io/output.ts';
import { fleetingChunks, openFile } from '../../io/source.ts';
import { isData } from './data-folder.ts';

const MANIFEST_NAME = 'pechat-backup.json';
const MAX_MANIFEST_SIZE = 64 * 1024 * 1024;
const VERSION = 1;

/** On no system does it lead out of the data folder, or to what a backup leaves out. */
const Name = v.pipe(
  v.string(),
  v.check((name) => name.split('/').every((step) => /^[^\\\0]+$/.test(step) && !/^\.\.?$/.test(step))),
  v.check((name) => process.platform !== 'win32' || !/[:~]|[. ](\/|$)/.test(name)),
  v.check((name) => name === ARCHIVE_FILE || isData(name)),
);
const Versioned = v.pipe(v.string(), v.parseJson(), v.looseObject({ version: v.number() }));
const Manifest = v.object({
  madeAt: Moment,
  files: v.array(v.object({ name: Name, sha256: v.string() })),
});
type Manifest = v.InferOutput<typeof Manifest>;

type Cancellable = { signal: AbortSignal };

export interface Unpacked {
  madeAt: string;
  /** Of the files that were written. */
  names: string[];
  /** Of those that are missing, or do not match the manifest. */
  spoiled: string[];
}

export async function pack(
  folder: string,
  { madeAt, names }: Omit<Unpacked, 'spoiled'>,
  destination: Destination,
  watch: Cancellable,
): Promise<void> {
  const files: Manifest['files'] = [];
  for (const name of names) files.push({ name, sha256: await hashOf(join(folder, name), watch) });
  const zip = new ZipFile();
  const options = { compress: false, mode: 0o100600 };
  zip.addBuffer(
    Buffer.from(JSON.stringify({ version: VERSION, madeAt, files }, null, 2)),
    MANIFEST_NAME,
    options,
  );
  for (const name of names) zip.addFile(join(folder, name), name, options);
  zip.end();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  await writeFile(destination, addAbortSignal(watch.signal, output));
}

export async function unpack(path: string, folder: string, watch: Cancellable): Promise<Unpacked> {
  try {
    const zip = await yauzl.openPromise(path, { autoClose: false });
    using resources = new DisposableStack();
    resources.defer(() => zip.close());
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);

    const { madeAt, files } = await readManifest(zip, entries.get(MANIFEST_NAME), path);
    const unpacked: Unpacked = { madeAt, names: [], spoiled: [] };
    for (const { name, sha256 } of files) {
      const [entry, target] = [entries.get(name), join(folder, name)];
      if (entry) {
        ensurePrivateFolder(dirname(target));
        const content = await zip.openReadStreamPromise(entry);
        await writeFile({ path: target, private: true }, addAbortSignal(watch.signal, content));
        unpacked.names.push(name);
      }
      if (!entry || (await hashOf(target, watch)) !== sha256) unpacked.spoiled.push(name);
    }
    return unpacked;
  } catch (error) {
    watch.signal.throwIfAborted();
    throw isFailure(error) ? error : failure('backup-unreadable', { path }).because(error);
  }
}

async function readManifest(zip: ZipReader, entry: Entry | undefined, path: string): Promise<Manifest> {
  if (!entry || entry.uncompressedSize > MAX_MANIFEST_SIZE) throw failure('backup-foreign', { path });
  const fields = v.parse(Versioned, await text(await zip.openReadStreamPromise(entry)));
  if (fields.version > VERSION) throw failure('store-newer', { path });
  return v.parse(Manifest, fields);
}

export async function hashOf(path: string, watch: Cancellable): Promise<string> {
  using file = openFile(path);
  const hasher = createHash('sha256');
  for await (const chunk of fleetingChunks(file, watch)) hasher.update(chunk);
  return hasher.digest('hex');
}
