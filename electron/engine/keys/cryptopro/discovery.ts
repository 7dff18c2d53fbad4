// Where containers are: at the top of a drive, in CryptoPro's own folder, or where the user showed one.
import { readdirSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as v from 'valibot';
import { unlessFailed } from '../../../api/errors.ts';
import { changeStored, readStored } from '../../io/stored-json.ts';
import { onFile } from '../../io/system-errors.ts';
import type { KeyEnvironment } from '../environment.ts';
import { windowsAddon } from '../system/addon.ts';
import { containerAt } from './folder.ts';

const FORMAT = { version: 1, schema: v.object({ folders: v.array(v.string()) }) };
/** CryptoPro names a container's folder with up to eight characters and a number. */
const CONTAINER_NAME = /\.\d{3}$/;
const WATCH_INTERVAL = 1000;

/** The containers that are at hand. One that was remembered is left out while its drive is unplugged. */
export function findContainers(home: string): string[] {
  const onDrives = drives().flatMap(entriesOf);
  const folders = [...onDrives.filter((path) => CONTAINER_NAME.test(path)), ...rememberedContainers(home)];
  return [...new Set(folders.map((folder) => resolve(folder)))].filter((folder) => containerAt(folder));
}

export function rememberedContainers(home: string): string[] {
  return readStored(join(home, 'containers.json'), FORMAT)?.folders ?? [];
}

export async function changeRememberedContainers(
  home: string,
  change: (folders: string[]) => string[],
): Promise<void> {
  await changeStored(join(home, 'containers.json'), FORMAT, (before) => ({
    folders: [...new Set(change(before?.folders ?? []))],
  }));
}

/** Calls `onChange` each time a container comes or goes, until the call is cancelled. */
export async function watchContainers({ home, signal }: KeyEnvironment, onChange: () => void): Promise<void> {
  let known = '';
  while (!signal.aborted) {
    const present = findContainers(home).join('\n');
    if (present !== known) onChange();
    known = present;
    await setTimeout(WATCH_INTERVAL, undefined, { signal, ref: false }).catch(() => {});
  }
}

/** `PECHAT_DRIVES`, when it is set, replaces the search. */
function drives(): string[] {
  const { PECHAT_DRIVES: named, LOCALAPPDATA: localData, USER: user = '' } = process.env;
  if (named !== undefined) return named.split(delimiter).filter(Boolean);
  if (process.platform === 'win32') {
    const roots = unlessFailed(() => windowsAddon().localDrives()) ?? [];
    return localData ? [...roots, join(localData, 'Crypto Pro')] : roots;
  }
  const mountPoints = ['/Volumes', '/media', join('/media', user), join('/run/media', user)];
  return [...mountPoints.flatMap(entriesOf), join('/var/opt/cprocsp/keys', user)];
}

/** A drive that is absent, or closed to this user, has none. */
function entriesOf(folder: string): string[] {
  const names = unlessFailed(() => onFile(folder, () => readdirSync(folder))) ?? [];
  return names.map((name) => join(folder, name));
}
