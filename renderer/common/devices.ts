import type { Devices } from '../../electron/api/commands/tokens.ts';
import { call } from '../bridge/engine.ts';
import { noteError } from './recent-errors.ts';

const RETRY_MS = 3000;

/** Tells of drivers and tokens as they come and go, over any restart of the engine. Gives the function that stops it. */
export function watchDevices(onEvent: (devices: Devices) => void): () => void {
  const controller = new AbortController();
  function follow(): void {
    call('tokens.watch', {}, { signal: controller.signal, onEvent }).catch((error: unknown) => {
      if (noteError(error)?.code === 'engine-stopped') setTimeout(follow, RETRY_MS);
    });
  }
  follow();
  return () => controller.abort();
}
