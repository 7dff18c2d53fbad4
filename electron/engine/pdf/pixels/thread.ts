// Runs PDFium in a thread of its own, which is stopped when a stranger's page takes too long or breaks it.
import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { entryPath } from '../../io/installation.ts';
import { DRAWING_DEADLINE } from '../limits.ts';
import { damaged } from '../syntax/objects.ts';
import type { ExcerptFile } from '../pdfium/excerpt.ts';
import type { Answer, Tasks } from './thread.entry.ts';

/** In milliseconds. An idle thread is ended, to give its memory back. */
const IDLE_TIME = 30_000;
/** A small young generation is collected often, which frees the drawn pixels soon. */
const HEAP = { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 };

let thread: Worker | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Throws `pdf-damaged` if PDFium fails, or misses the deadline. */
export function askPdfium<Name extends keyof Tasks>(
  task: Name,
  file: ExcerptFile,
  input: Parameters<Tasks[Name]>[1],
): Promise<ReturnType<Tasks[Name]>> {
  const answer = queue.then(() => ask({ task, file, input }));
  queue = answer.catch(() => {});
  return answer as Promise<ReturnType<Tasks[Name]>>;
}

async function ask(request: object): Promise<unknown> {
  const { Worker } = await import('node:worker_threads');
  clearTimeout(idleTimer);
  const worker = (thread ??= new Worker(entryPath('engine/pdf/pixels/thread'), { resourceLimits: HEAP }));
  const deadline = new AbortController();
  // It is this timer that keeps the process alive meanwhile.
  const timer = setTimeout(() => deadline.abort(), DRAWING_DEADLINE);
  try {
    worker.postMessage(request);
    const [{ result, isBloated }] = (await once(worker, 'message', deadline)) as [Answer];
    if (isBloated) endThread();
    else idleTimer = setTimeout(endThread, IDLE_TIME).unref();
    return result;
  } catch (error) {
    endThread();
    throw damaged(`PDFium failed: ${deadline.signal.aborted ? 'it took too long' : String(error)}`);
  } finally {
    clearTimeout(timer);
    worker.unref();
  }
}

function endThread(): void {
  void thread?.on('error', () => {}).terminate();
  thread = undefined;
}
