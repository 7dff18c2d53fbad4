// Sets damaged files aside, so that Pechat works again without them. Nothing is deleted.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../../../api/contract.ts';
import { ARCHIVE_FILE } from '../../archive/archive.ts';
import { onFile } from '../../io/system-errors.ts';
import { closeArchive } from '../archive/open.ts';
import type { Context } from '../context.ts';
import { repairSettings, SETTINGS_FILE } from '../settings/store.ts';
import { findDamage, nameIn } from './damage.ts';
import { setAside } from './data-folder.ts';

export async function repair(context: Context): Promise<Result<'backup.repair'>> {
  const { home } = context;
  const remove = (name: string): void =>
    onFile(join(home, name), () => rmSync(join(home, name), { force: true }));
  const damage = await findDamage(context);
  const names = damage.filter(({ isRepairable }) => isRepairable).map(({ path }) => nameIn(home, path));
  if (names.includes(ARCHIVE_FILE)) {
    closeArchive(context);
    remove(`${ARCHIVE_FILE}-shm`);
    // The log may be all that is left of the archive, and SQLite would delete it.
    if (existsSync(join(home, `${ARCHIVE_FILE}-wal`))) names.push(`${ARCHIVE_FILE}-wal`);
  }
  const folder = await setAside(names, context);
  for (const name of names) {
    if (name === SETTINGS_FILE) await repairSettings(home);
    else remove(name);
  }
  return { damage, setAside: folder };
}
