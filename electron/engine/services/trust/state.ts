// Tells when what signatures are judged against has changed, in this process or in another.
import { hash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readPolicy } from '../../io/policy.ts';
import { onFile } from '../../io/system-errors.ts';
import { readOfficeRevocations } from '../../trust/office-revocations.ts';
import { HeldSet } from '../../trust/sets/held.ts';
import { readSetLog } from '../../trust/sets/log.ts';
import { readSettings } from '../settings/store.ts';
import { enabledSets } from './sets.ts';

/** The trust store's files are named by their fingerprints, so the names are enough. */
export function trustStateOf(home: string): string {
  const folder = join(home, 'trust');
  const stored = existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : [];
  const revoked = [...readOfficeRevocations(home).keys()].map(String).sort();
  const settings = readSettings(home);
  const { systemRoots = false, revocation = 'try', fetchIssuers = false } = settings;
  const sets = enabledSets(settings).map((set) => [set, new HeldSet(home, set).digest()]);
  return hash(
    'sha256',
    JSON.stringify([
      stored.filter((name) => name !== 'format.json').sort(),
      revoked,
      readPolicy(),
      systemRoots,
      revocation,
      fetchIssuers,
      sets,
      sets.length > 0 && readSetLog(home).confirmedRoots,
    ]),
  );
}
