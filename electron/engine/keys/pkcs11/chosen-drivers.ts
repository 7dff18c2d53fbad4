// The PKCS #11 modules that the user added. They are code, so they are kept apart from the settings, which
// the window may write freely.
import { join } from 'node:path';
import * as v from 'valibot';
import { changeStored, readStored } from '../../io/stored-json.ts';

const FORMAT = { version: 1, schema: v.object({ drivers: v.array(v.string()) }) };

export function readChosenDrivers(home: string): string[] {
  return readStored(join(home, 'drivers.json'), FORMAT)?.drivers ?? [];
}

export async function changeChosenDrivers(
  home: string,
  change: (drivers: string[]) => string[],
): Promise<void> {
  await changeStored(join(home, 'drivers.json'), FORMAT, (before) => ({
    drivers: [...new Set(change(before?.drivers ?? []))],
  }));
}
