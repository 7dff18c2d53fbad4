// `pechat restore`. The backup is unpacked and checked before anything changes. Each file is then replaced whole,
// so a restore that was cut short is finished by running it again.
import { join } from 'node:path';
import type { Notice } from '../../../api/catalogue.ts';
import type { Progress } from '../../../api/command.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { ARCHIVE_FILE } from '../../archive/archive.ts';
import { openFile } from '../../io/source.ts';
import { isZip } from '../../io/zip.ts';
import { isArchiveUsed } from '../archive/restore/replacing.ts';
import {
  copyBackup,
  previewCopy,
  restoreCopy,
  stagingFolder,
  type Copy,
} from '../archive/restore/restore.ts';
import type { Context } from '../context.ts';
import { unpack } from './container.ts';
import { findDamage, nameIn } from './damage.ts';
import { copyPrivately, isKey, listData, setAside } from './data-folder.ts';
import { removeUnknownDrivers } from './drivers.ts';
import { planFiles, type FilePlan } from './plan.ts';

interface Opened extends FilePlan {
  madeAt?: string;
  archive?: Copy;
  keys?: number;
  /** Its damaged files. Only the archive is ever restored in spite of that. */
  faults: Notice[];
}

export async function previewRestoring(
  input: CheckedInput<'backup.preview'>,
  context: Context,
): Promise<Result<'backup.preview'>> {
  using folder = stagingFolder(context);
  const { madeAt, archive, consequences } = await openBackup(input, folder.path, context);
  return { madeAt, consequences: [...consequences, ...(archive ? await previewCopy(archive, context) : [])] };
}

export async function restoreBackup(
  input: CheckedInput<'backup.restore'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Result<'backup.restore'>> {
  const { home } = context;
  if (!input.confirmed && (listData(home).length > 0 || isArchiveUsed(context)))
    throw failure('restore-unconfirmed');
  using folder = stagingFolder(context);
  const { archive, keys, added, replaced, consequences, faults } = await openBackup(
    input,
    folder.path,
    context,
  );
  if (faults[0] && !input.acceptDamage) {
    const path = context.files.pathOf(input.file);
    throw failure('restore-damaged', { path, count: faults.length, reason: faults[0] });
  }

  const restored = archive && (await restoreCopy(archive, input, context, emit));
  const aside = await setAside(replaced, context);
  for (const name of [...added, ...replaced]) await copyPrivately(join(folder.path, name), join(home, name));
  return {
    documents: restored?.documents ?? 0,
    keys,
    previous: restored?.previous,
    setAside: aside,
    problems: [...faults, ...(restored?.problems ?? [])],
    consequences: [...consequences, ...(restored?.consequences ?? [])],
  };
}

async function openBackup(
  { file, driversFrom }: CheckedInput<'backup.preview'>,
  folder: string,
  context: Context,
): Promise<Opened> {
  const path = context.files.pathOf(file);
  if (!isOfWholeFolder(path)) {
    const archive = await copyBackup(path, folder, context);
    return { archive, added: [], replaced: [], consequences: [], faults: [] };
  }

  const { madeAt, names, spoiled } = await unpack(path, folder, context);
  const damage = await findDamage({ ...context, home: folder });
  const damaged = new Set([...spoiled, ...damage.map((one) => nameIn(folder, one.path))]);
  const sound = names.filter((name) => name !== ARCHIVE_FILE && !damaged.has(name));
  const bringsDrivers = driversFrom && context.files.pathOf(driversFrom) === path;
  const drivers = bringsDrivers ? [] : await removeUnknownDrivers(folder, sound, context.home);

  const plan = await planFiles(folder, sound, context);
  const archive = names.includes(ARCHIVE_FILE)
    ? { path, temporaryPath: join(folder, ARCHIVE_FILE) }
    : undefined;
  if (!archive && isArchiveUsed(context)) plan.consequences.push(notice('restore-keeps-archive'));
  plan.consequences.push(...drivers.map((driver) => notice('restore-omits-driver', { path: driver })));
  const faults = [...damaged].map((name) => notice('backup-file-damaged', { name }));
  return { ...plan, madeAt, archive, keys: sound.filter(isKey).length, faults };
}

function isOfWholeFolder(path: string): boolean {
  using backup = openFile(path);
  return isZip(backup);
}
