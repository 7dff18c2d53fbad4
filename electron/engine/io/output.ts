// Writing: a file appears whole, or not at all.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { failure } from '../../api/errors.ts';
import { renameFile } from './rename.ts';
import { FileSet } from './same-file.ts';
import { type Content, type FileSource } from './source.ts';
import { onFile, systemCode } from './system-errors.ts';
import { temporary } from './temporary.ts';

export interface Destination {
  path: string;
  /** Whether an existing file may be replaced. */
  replace?: boolean;
  /** Files that the operation reads. None of them is ever replaced. */
  inputs?: string[];
  /** For keys, stores and what was decrypted: only the owner may read the file. */
  private?: boolean;
}

export interface Sink {
  append(bytes: Buffer): void;
}

/** Refuses a destination that writing would refuse, so that no PIN is asked for in vain. */
export function checkDestination({ path, replace = false, inputs = [] }: Destination): void {
  onFile(dirname(path), () => fs.accessSync(dirname(path), fs.constants.W_OK));
  const existing = identify(path);
  if (!existing) return;
  if (existing.isDirectory()) throw failure('file-is-folder', { path });
  if (new FileSet(inputs).has(path)) throw failure('output-is-input', { path });
  if (!replace) throw failure('file-exists', { path });
  // Renaming over a device or a pipe would remove it.
  if (!existing.isFile()) throw failure('file-denied', { path });
}

type Producer<Result> = (sink: Sink, temporaryPath: string) => Result | Promise<Result>;

/** Lets `produce` write a hidden file beside the destination, and gives it its name only on success. */
export async function produceFile<Result>(
  destination: Destination,
  produce: Producer<Result>,
): Promise<Result> {
  checkDestination(destination);
  const temporaryPath = temporaryPathFor(destination);
  using removal = temporary(temporaryPath);
  const result = await writeTemporary(temporaryPath, destination, produce);
  publish(temporaryPath, destination);
  return result;
}

/** Writes nothing if one of the files that `content` comes from has changed since it was opened. */
export async function writeFile(
  destination: Destination,
  content: Content,
  sources: Pick<FileSource, 'assertUnchanged'>[] = [],
): Promise<void> {
  await produceFile(destination, async (sink) => {
    await pour(content, sink);
    for (const source of sources) source.assertUnchanged();
  });
}

/** For files that belong together: none is named, or replaces another, until all are on the disk. */
export async function writeFiles(files: { destination: Destination; content: Content }[]): Promise<void> {
  for (const { destination } of files) checkDestination(destination);
  const pending = files.map((file) => ({ ...file, temporaryPath: temporaryPathFor(file.destination) }));
  using removal = temporary(...pending.map(({ temporaryPath }) => temporaryPath));
  for (const { temporaryPath, destination, content } of pending)
    await writeTemporary(temporaryPath, destination, (sink) => pour(content, sink));
  for (const { temporaryPath, destination } of pending) publish(temporaryPath, destination);
}

/** Makes a folder, with its parents, that only its owner can enter. */
export function ensurePrivateFolder(path: string): void {
  onFile(path, () => fs.mkdirSync(path, { recursive: true, mode: 0o700 }));
}

/** A new name outlives a power cut only once its folder is flushed. */
export function flushFolder(path: string): void {
  try {
    const descriptor = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    // Windows and some network file systems refuse, and the file is there all the same.
  }
}

function identify(path: string): fs.BigIntStats | undefined {
  return onFile(path, () => fs.statSync(path, { bigint: true, throwIfNoEntry: false }));
}

function temporaryPathFor({ path }: Destination): string {
  return join(dirname(path), `.pechat-${randomBytes(8).toString('hex')}.part`);
}

async function writeTemporary<Result>(
  temporaryPath: string,
  destination: Destination,
  produce: Producer<Result>,
): Promise<Result> {
  const { path } = destination;
  // Replacing a file must not open it to more people.
  const allowed = Number(identify(path)?.mode ?? 0o666) | 0o600;
  const mode = destination.private ? 0o600 : allowed & 0o666;
  const descriptor = onFile(path, () => fs.openSync(temporaryPath, 'wx', mode));
  try {
    const result = await produce(sinkOver(descriptor, path), temporaryPath);
    onFile(path, () => fs.fsyncSync(descriptor));
    return result;
  } finally {
    onFile(path, () => fs.closeSync(descriptor));
  }
}

async function pour(content: Content, sink: Sink): Promise<void> {
  for await (const chunk of content) sink.append(chunk);
}

function sinkOver(descriptor: number, path: string): Sink {
  return {
    append(bytes) {
      for (let done = 0; done < bytes.length;)
        done += onFile(path, () => fs.writeSync(descriptor, bytes, done));
    },
  };
}

function publish(temporaryPath: string, destination: Destination): void {
  onFile(destination.path, () => giveName(temporaryPath, destination));
  flushFolder(dirname(destination.path));
}

function giveName(temporaryPath: string, { path, replace }: Destination): void {
  if (replace) return renameFile(temporaryPath, path);
  try {
    // Unlike a rename, a link fails if someone else has made the file in the meantime.
    fs.linkSync(temporaryPath, path);
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || fs.existsSync(path)) throw failure('file-exists', { path });
    // FAT and some network shares have no links.
    renameFile(temporaryPath, path);
  }
}
