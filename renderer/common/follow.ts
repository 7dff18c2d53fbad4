import { noteError } from './recent-errors.ts';

const RETRY_MS = 3000;

/** Keeps a command that sends events running, over any restart of the engine. Gives the function that stops it. */
export function follow(start: (signal: AbortSignal) => Promise<unknown>): () => void {
  const controller = new AbortController();
  function run(): void {
    start(controller.signal).catch((error: unknown) => {
      if (noteError(error)?.code === 'engine-stopped') setTimeout(run, RETRY_MS);
    });
  }
  run();
  return () => controller.abort();
}
