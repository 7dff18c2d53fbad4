import { join } from 'node:path';
import { Settings } from '../../../api/commands/settings.ts';
import { changeStored, readStored } from '../../io/stored-json.ts';

const FORMAT = { version: 1, schema: Settings };

export function readSettings(home: string): Settings {
  return readStored(join(home, 'settings.json'), FORMAT) ?? {};
}

export function changeSettings(home: string, changes: Settings): Promise<Settings> {
  return changeStored(join(home, 'settings.json'), FORMAT, (before) => ({ ...before, ...changes }));
}
