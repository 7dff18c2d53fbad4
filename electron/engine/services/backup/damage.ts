// Finds the damaged files of a data folder, and says what can be done about each.
import { join, relative, sep } from 'node:path';
import * as v from 'valibot';
import type { Notice } from '../../../api/catalogue.ts';
import type { Damage } from '../../../api/commands/backup.ts';
import { isFailure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { TRUST_SETS } from '../../../api/trust-sets.ts';
import { ARCHIVE_FILE } from '../../archive/archive.ts';
import { isEmptied } from '../../archive/opening.ts';
import { readStored } from '../../io/stored-json.ts';
import { rememberedContainers } from '../../keys/cryptopro/discovery.ts';
import { readChosenDrivers } from '../../keys/pkcs11/chosen-drivers.ts';
import { SoftwareStore } from '../../keys/store/software-store.ts';
import { HeldSet } from '../../trust/sets/held.ts';
import { readSetLog, SET_LOG_FILE } from '../../trust/sets/log.ts';
import { findDamagedTrust } from '../../trust/store.ts';
import type { Context } from '../context.ts';
import { readSettings, salvageSettings, SETTINGS_FILE } from '../settings/store.ts';
import { listProfiles } from '../sign/profiles.ts';
import { readMemory } from '../workspace/memory.ts';
import { listData } from './data-folder.ts';

const ANY_FORMAT = { version: Infinity, schema: v.object({}) };
/** Pechat's own JSON files. One without a reader below is checked only for being JSON with a version. */
const RECORD = /^((keys|powers|certificates|ca)\/.*|trust\/format|rejection)\.json$/;
/** A key or a revocation cannot be made again, so only a backup helps. */
const IRREPLACEABLE = /^(keys|ca)\//;

const REVOCATION = /^ca\/[^/]+\/revoked(-copy)?\//;

const READERS: Record<string, { read(context: Context): unknown; remedy(context: Context): Notice }> = {
  [SETTINGS_FILE]: {
    read: ({ home }) => readSettings(home),
    remedy: ({ home }) => notice('remedy-settings', { count: Object.keys(salvageSettings(home)).length }),
  },
  [SET_LOG_FILE]: { read: ({ home }) => readSetLog(home), remedy: () => notice('remedy-set-log') },
  'profiles.json': { read: listProfiles, remedy: () => notice('remedy-profiles') },
  'drivers.json': { read: ({ home }) => readChosenDrivers(home), remedy: () => notice('remedy-drivers') },
  'containers.json': {
    read: ({ home }) => rememberedContainers(home),
    remedy: () => notice('remedy-containers'),
  },
  'workspace.json': { read: ({ home }) => readMemory(home), remedy: () => notice('remedy-workspace') },
};

export async function findDamage(context: Context): Promise<Damage[]> {
  const { home } = context;
  const found = new Map<string, Damage>();
  function note(path: string, remedy?: Notice): void {
    const isRepairable = !IRREPLACEABLE.test(nameIn(home, path));
    remedy ??= notice(isRepairable ? 'remedy-set-aside' : 'remedy-backup', { path: nameIn(home, path) });
    found.set(path, { path, isRepairable, remedy });
  }

  for (const name of listData(home).filter((one) => RECORD.test(one))) {
    if (isDamaged(() => readStored(join(home, name), ANY_FORMAT)))
      note(join(home, name), REVOCATION.test(name) ? notice('remedy-revocation') : undefined);
  }
  for (const { code, params } of (await new SoftwareStore(home).list()).problems)
    if (code === 'store-damaged') note(String(params.path));
  for (const [name, { read, remedy }] of Object.entries(READERS))
    if (isDamaged(() => read(context))) note(join(home, name), remedy(context));
  for (const { path, kind, owner } of findDamagedTrust(home))
    note(path, notice(`remedy-${kind}`, { name: owner ?? notice('remedy-unnamed') }));
  for (const set of TRUST_SETS) {
    const held = new HeldSet(home, set);
    if (isDamaged(() => [held.summary(), held.all()]))
      note(held.path, notice('remedy-trust-set', { name: notice(`trust-set-${set}`) }));
  }
  if (isEmptied(join(home, ARCHIVE_FILE))) note(join(home, ARCHIVE_FILE), notice('remedy-archive'));
  return [...found.values()];
}

export function nameIn(home: string, path: string): string {
  return relative(home, path).replaceAll(sep, '/');
}

/** A file from a newer release is not damaged, and is left alone. */
function isDamaged(read: () => unknown): boolean {
  try {
    read();
    return false;
  } catch (error) {
    if (isFailure(error, 'store-damaged')) return true;
    if (isFailure(error, 'store-newer')) return false;
    throw error;
  }
}
