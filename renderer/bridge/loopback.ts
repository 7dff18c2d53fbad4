// The bridge as a browser has it: plain requests one way, and one event stream the other.
import type { FileRef } from '../../electron/api/command.ts';
import { failure, toFailure } from '../../electron/api/errors.ts';
import type { Bridge, HostMessage, Outcome } from '../../electron/api/host.ts';

/** A file that the user chose, with its path inside the chosen folder if there was one. */
export interface Upload {
  path: string;
  file: File;
}

const LOST = toFailure(failure('host-lost'));

export function loopbackBridge(): Bridge {
  const tab = crypto.randomUUID();
  const stream = new EventSource(address('messages', { tab }));
  const unanswered = new Set<number>();
  let tell: (message: HostMessage) => void = () => {};
  // One at a time, so that a request to cancel cannot overtake its call.
  let queue: Promise<unknown> = new Promise((resolve) => {
    stream.addEventListener('open', resolve);
    stream.addEventListener('error', resolve);
  });

  function deliver(message: HostMessage): void {
    if (message.type === 'result' || message.type === 'failure') unanswered.delete(message.id);
    tell(message);
  }
  stream.addEventListener('message', ({ data }) => deliver(JSON.parse(data)));
  stream.addEventListener('error', () => {
    for (const id of unanswered) deliver({ type: 'failure', id, failure: LOST });
  });

  return {
    send(request) {
      if (request.type === 'call') unanswered.add(request.id);
      queue = queue.then(async () => {
        const outcome = await post(address('send', { tab }), JSON.stringify(request));
        if ('failure' in outcome) deliver({ type: 'failure', id: request.id, ...outcome });
      });
    },
    listen: (listener) => (tell = listener),
    request: (name, input) => post(address('request', { name }), JSON.stringify(input)),
  };
}

/** Gives the files and top folders that were chosen. */
export async function upload(uploads: Upload[], signal: AbortSignal): Promise<Outcome<FileRef[]>> {
  const batch = crypto.randomUUID();
  const chosen = new Map<string, FileRef>();
  for (const { path, file } of uploads) {
    const modified = String(file.lastModified);
    const outcome = (await post(
      address('upload', { batch, path, modified }),
      file,
      signal,
    )) as Outcome<FileRef>;
    signal.throwIfAborted();
    if ('failure' in outcome) return outcome;
    chosen.set(outcome.value.handle, outcome.value);
  }
  return { value: [...chosen.values()] };
}

export function download({ handle }: FileRef): void {
  Object.assign(document.createElement('a'), {
    href: address('download', { handle }),
    download: '',
  }).click();
}

export function chooseUploads(options: { multiple?: boolean; webkitdirectory?: boolean }): Promise<Upload[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file' }, options);
  return new Promise((resolve) => {
    input.oncancel = () => resolve([]);
    input.onchange = () => {
      resolve([...(input.files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file })));
    };
    input.click();
  });
}

/** Must be called during the drop event: the items are emptied after it. */
export async function droppedUploads({ items, files }: DataTransfer): Promise<Upload[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return [...files].map((file) => ({ path: file.name, file }));
  return (await Promise.all(entries.map(uploadsUnder))).flat();
}

async function uploadsUnder(entry: FileSystemEntry): Promise<Upload[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const uploads: Upload[] = [];
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (children.length === 0) return uploads;
    for (const child of children) uploads.push(...(await uploadsUnder(child)));
  }
}

function address(route: string, parameters: Record<string, string>): string {
  return `${route}?${new URLSearchParams(parameters)}`;
}

async function post(url: string, body: BodyInit, signal?: AbortSignal): Promise<Outcome> {
  try {
    const response = await fetch(url, { method: 'POST', body, signal });
    const isBytes = response.headers.get('content-type') === 'application/octet-stream';
    return isBytes ? { value: new Uint8Array(await response.arrayBuffer()) } : await response.json();
  } catch {
    return { failure: LOST };
  }
}
