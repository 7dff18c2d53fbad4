// Notices tokens coming and going by asking, because C_WaitForSlotEvent is missing or broken in many modules.
import { setTimeout } from 'node:timers/promises';
import type { Devices } from '../../../api/commands/tokens.ts';
import type { KeyEnvironment, Resource } from '../environment.ts';
import { knownDrivers, scanDriver, type Scan } from './devices.ts';
import { describeDevices } from './view.ts';

const INTERVAL = 1000;
/** A driver that failed needs a new process for each look, so it is asked less often. */
const INTERVAL_AFTER_FAULT = 15_000;
const PATIENCE = 2000;

/** A watch that outlived its engine would start the drivers again. */
const ENGINE_LIFE: Resource<AbortController> = {
  open: () => new AbortController(),
  close: (life) => life.abort(),
};

/** Each driver is asked on its own, so a silent one does not delay news of the others. */
export async function watchDevices(
  environment: KeyEnvironment,
  emit: (devices: Devices) => void,
): Promise<void> {
  const signal = AbortSignal.any([environment.signal, environment.use(ENGINE_LIFE).signal]);
  const latest = new Map<string, Scan>();
  const dueAt = new Map<string, number>();
  let lastSent = '';

  async function look(path: string): Promise<void> {
    dueAt.set(path, Infinity);
    const scan = await scanDriver(path, environment);
    latest.set(path, scan);
    dueAt.set(path, scan.error ? Date.now() + INTERVAL_AFTER_FAULT : 0);
  }

  const pause = (milliseconds: number): Promise<void> =>
    setTimeout(milliseconds, undefined, { signal, ref: false }).catch(() => {});

  while (!signal.aborted) {
    const paths = knownDrivers(environment);
    const due = paths.filter((path) => (dueAt.get(path) ?? 0) <= Date.now());
    await Promise.race([Promise.all(due.map(look)), pause(PATIENCE)]);

    const devices = describeDevices(
      paths.flatMap((path) => latest.get(path) ?? []),
      environment.home,
    );
    const isKnown = devices.drivers.length > 0 || paths.length === 0;
    if (isKnown && JSON.stringify(devices) !== lastSent) {
      lastSent = JSON.stringify(devices);
      emit(devices);
    }
    await pause(INTERVAL);
  }
}
