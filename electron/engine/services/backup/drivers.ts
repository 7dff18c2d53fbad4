// A token driver is code, and the window may name one only through its own dialog. So a backup that the window
// chose brings no driver that the user has not added here.
import { join } from 'node:path';
import { unlessRefused } from '../../../api/errors.ts';
import { writeFile } from '../../io/output.ts';
import { readSmallFile } from '../../io/source.ts';
import { readChosenDrivers } from '../../keys/pkcs11/chosen-drivers.ts';

/** The list of drivers, and the records of authorities whose keys are on tokens. */
const NAMES_DRIVERS = /^(drivers|ca\/[^/]+)\.json$/i;

/** Takes them out of the unpacked files, and gives their paths. The files must not be damaged. */
export async function removeUnknownDrivers(folder: string, names: string[], home: string): Promise<string[]> {
  const known = new Set<unknown>(unlessRefused(() => readChosenDrivers(home)));
  const removed: string[] = [];
  function isKept(driver: unknown): boolean {
    if (!known.has(driver)) removed.push(String(driver));
    return known.has(driver);
  }
  function withoutUnknown(field: string, value: unknown): unknown {
    if (field === 'drivers' && Array.isArray(value)) return value.filter(isKept);
    return field === 'driver' && !isKept(value) ? undefined : value;
  }

  for (const path of names.filter((name) => NAMES_DRIVERS.test(name)).map((name) => join(folder, name))) {
    const before = removed.length;
    const record: unknown = JSON.parse(new TextDecoder().decode(readSmallFile(path)), withoutUnknown);
    if (removed.length > before)
      await writeFile({ path, replace: true, private: true }, [Buffer.from(JSON.stringify(record, null, 2))]);
  }
  return [...new Set(removed)];
}
