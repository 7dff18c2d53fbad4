import type { Devices } from '../../electron/api/commands/tokens.ts';
import { call } from '../bridge/engine.ts';
import { follow } from './follow.ts';

/** Tells of drivers and tokens as they come and go, over any restart of the engine. Gives the function that stops it. */
export function watchDevices(onEvent: (devices: Devices) => void): () => void {
  return follow((signal) => call('tokens.watch', {}, { signal, onEvent }));
}

/** Tells when a drive with a CryptoPro container is plugged in or pulled out. Gives the function that stops it. */
export function watchContainers(onEvent: () => void): () => void {
  return follow((signal) => call('keys.watchContainers', {}, { signal, onEvent }));
}
