// Files in and out: by dialog and in place on the desktop, by upload and download in a browser.
import type { FileRef } from '../../electron/api/command.ts';
import { failure } from '../../electron/api/errors.ts';
import { withoutContainerFiles } from '../../electron/api/file-names.ts';
import { MAX_READ_LENGTH } from '../../electron/api/host.ts';
import { Task, type Control } from '../common/task.svelte.ts';
import { toastError } from '../common/toasts.svelte.ts';
import { call } from './engine.ts';
import { isHeld, readHeld } from './held.ts';
import { askHost, desktop, valueOf } from './host.ts';
import { chooseUploads, download, droppedUploads, upload, type Upload } from './loopback.ts';

export const isDesktop = desktop !== undefined;

export const CERTIFICATE_FILES = ['cer', 'crt', 'pem', 'der', 'p7b'];
export const KEY_FILES = ['p12', 'pfx', 'pem', 'key'];

/** The shell shows its progress and its error. */
export const uploading = new Task();

/** Empty when the user declines. Extensions have no dot, and are only a hint. */
export async function pickFiles(extensions?: string[]): Promise<FileRef[]> {
  if (desktop) return askHost('pick', { kind: 'files', extensions });
  return send(await chooseUploads({ multiple: true }));
}

export async function pickFile(extensions?: string[]): Promise<FileRef | undefined> {
  const files = desktop ? askHost('pick', { kind: 'file', extensions }) : send(await chooseUploads({}));
  return (await files)[0];
}

export async function pickFolder(): Promise<FileRef | undefined> {
  if (desktop) return (await askHost('pick', { kind: 'folder' }))[0];
  return (await send(await chooseUploads({ webkitdirectory: true })))[0];
}

export async function takeDropped(transfer: DataTransfer): Promise<FileRef[]> {
  if (desktop) return valueOf(await desktop.takeDropped([...transfer.files]));
  return send(await droppedUploads(transfer));
}

/** Asks where to save, lets `write` call the engine, and hands the file over. `undefined` if declined. */
export async function saveAs<Result>(
  name: string,
  write: (destination: { out: FileRef; replace: true }) => Promise<Result>,
): Promise<Result | undefined> {
  const out = await askHost('choose-destination', { name });
  if (!out) return undefined;
  const result = await write({ out, replace: true });
  handOver(out);
  return result;
}

/** For `outDir`. In a browser this asks nothing: call `handOver` with what was written there. */
export async function pickOutputFolder(): Promise<FileRef | undefined> {
  return (await askHost('choose-output-folder', {})) ?? undefined;
}

/** Call this with each file or folder that the engine wrote for the user. A browser downloads it. */
export function handOver(file: FileRef): void {
  if (!desktop) download(file);
}

/** A browser drops downloads that come in a rush, so several files go as one ZIP file. */
export async function handOverAll(files: FileRef[], control: Control): Promise<void> {
  if (desktop || files.length < 2) return files.forEach(handOver);
  const outDir = await pickOutputFolder();
  if (!outDir) return;
  await call('workspace.gather', { files, outDir }, control);
  handOver(outDir);
}

/** Shows a file in its folder or, in a browser, downloads it. */
export async function reveal(file: FileRef): Promise<void> {
  if (desktop) await askHost('reveal', { file });
  else download(file);
}

export async function readBytes(file: FileRef, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
  if (isHeld(file)) return readHeld(file, start, end);
  const bytes = new Uint8Array(end - start);
  for (let offset = start; offset < end; offset += MAX_READ_LENGTH) {
    const length = Math.min(MAX_READ_LENGTH, end - offset);
    bytes.set(await askHost('read', { file, offset, length }), offset - start);
  }
  return bytes;
}

async function send(chosen: Upload[]): Promise<FileRef[]> {
  const uploads = withoutContainerFiles(chosen, ({ file }) => file.name);
  if (uploads.length < chosen.length) toastError(failure('cryptopro-in-browser'));
  return (await uploading.run(async ({ signal }) => valueOf(await upload(uploads, signal)))) ?? [];
}
