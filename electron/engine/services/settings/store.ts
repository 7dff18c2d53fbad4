import { join } from 'node:path';
import * as v from 'valibot';
import { Settings } from '../../../api/commands/settings.ts';
import { refuseIfLocked } from '../../io/policy.ts';
import { readSmallFile } from '../../io/source.ts';
import { changeStored, readStored, writeStored } from '../../io/stored-json.ts';
import { decodeText } from '../../io/text.ts';
import { refuseLockedSettings, underPolicy } from './locks.ts';

export const SETTINGS_FILE = 'settings.json';

/** A field with a plain value, wherever it stands in a file that is no longer JSON. */
const FIELD = /"\w{1,40}"\s{0,9}:\s{0,9}(?:true|false|"[^"\n]{0,2000}")/g;
const OneSetting = v.pipe(v.string(), v.parseJson(), Settings);
const FORMAT = { version: 1, schema: Settings };

export function readSettings(home: string): Settings {
  return underPolicy(readStored(join(home, SETTINGS_FILE), FORMAT) ?? {});
}

export async function changeSettings(home: string, changes: Settings): Promise<Settings> {
  refuseLockedSettings(changes);
  if (changes.trustRussia || changes.trustEu) refuseIfLocked('roots');
  return underPolicy(
    await changeStored(join(home, SETTINGS_FILE), FORMAT, (before) => ({ ...before, ...changes })),
  );
}

/** The settings that can still be read from a damaged file. Working offline, above all, must not be lost with the rest. */
export function salvageSettings(home: string): Settings {
  const fields = decodeText(readSmallFile(join(home, SETTINGS_FILE))).match(FIELD) ?? [];
  const read = fields.map((field) => v.safeParse(OneSetting, `{${field}}`));
  return Object.assign({}, ...read.flatMap(({ success, output }) => (success ? [output] : []))) as Settings;
}

export function repairSettings(home: string): Promise<void> {
  return writeStored(join(home, SETTINGS_FILE), FORMAT, salvageSettings(home));
}
