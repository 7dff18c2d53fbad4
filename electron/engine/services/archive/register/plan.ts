// What filing each row would meet, found before anything is filed. Each row is a document of its own.
import { createHash } from 'node:crypto';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Progress } from '../../../../api/command.ts';
import type { Register, RegisterPreview, RegisterRow } from '../../../../api/commands/archive.ts';
import { failure, isFailure, noticeOf } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { readTypes } from '../../../archive/document-types.ts';
import { findHolder } from '../../../archive/implementations.ts';
import { pathInside } from '../../../io/names.ts';
import { fleetingChunks } from '../../../io/source.ts';
import type { Context } from '../../context.ts';
import { planBlanks } from '../intake/blanks.ts';
import { offerFile, planBundles, refuseOwnFile, type Bundle } from '../intake/bundles.ts';
import { archiveOf } from '../open.ts';
import { readRegister } from './rows.ts';

export interface RegisterPlan {
  preview: RegisterPreview;
  /** The rows without problems, each with its implementations. */
  sound: Map<RegisterRow, Bundle[]>;
}

export async function planRegister(
  input: Register,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<RegisterPlan> {
  const { folder, ...preview } = await readRegister(input, context);
  markRepeatedNames(preview.rows);
  const paths = new Map<RegisterRow, string[]>();
  await forSoundRows(preview.rows, (row) => {
    const named = row.files.map((name) => pathInside(folder, name));
    for (const path of named) refuseOwnFile(path, context.home);
    paths.set(row, named);
  });
  const bundles = await bundlesOfRows(paths, context);

  const hashes = new Map<RegisterRow, string[][]>();
  await forSoundRows(preview.rows, async (row) => {
    emit({ done: hashes.size, total: bundles.size });
    const found: string[][] = [];
    for (const bundle of bundles.get(row) ?? []) found.push(await hashFiles(bundle, context));
    hashes.set(row, found);
  });
  markRepeatedBytes(hashes);
  await forSoundRows(preview.rows, (row) => {
    for (const reason of compareWithArchive(row, hashes.get(row) ?? [], context))
      preview.warnings.push(notice('register-row', { row: row.row, reason }));
  });
  return { preview, sound: new Map([...bundles].filter(([{ problems }]) => problems.length === 0)) };
}

/** What `check` refuses becomes the row's problem. */
async function forSoundRows(rows: RegisterRow[], check: (row: RegisterRow) => unknown): Promise<void> {
  for (const row of rows.filter(({ problems }) => problems.length === 0)) {
    try {
      await check(row);
    } catch (error) {
      if (!isFailure(error)) throw error;
      row.problems.push(noticeOf(error));
    }
  }
}

function markRepeatedNames(rows: RegisterRow[]): void {
  const firstRows = new Map<string, number>();
  for (const { row, files, problems } of rows) {
    for (const name of files) {
      const other = firstRows.get(name) ?? row;
      if (other !== row) problems.push(notice('register-file-twice', { name, row: other }));
      firstRows.set(name, other);
    }
  }
}

/** A file brings the detached signatures beside it, but not those that another row names. */
async function bundlesOfRows(
  paths: Map<RegisterRow, string[]>,
  context: Context,
): Promise<Map<RegisterRow, Bundle[]>> {
  const named = new Set([...paths.values()].flat());
  const bundleOf = new Map<string, Bundle>();
  for (const bundle of await planBundles([...named], context))
    for (const path of bundle) bundleOf.set(path, bundle);

  const bundles = new Map<RegisterRow, Bundle[]>();
  for (const [row, own] of paths) {
    const isOurs = (path: string): boolean => own.includes(path) || !named.has(path);
    const whole = [...new Set(own.map((path): Bundle => bundleOf.get(path) ?? [path]))];
    bundles.set(
      row,
      whole.map(([document, ...signatures]): Bundle => [document, ...signatures.filter(isOurs)]),
    );
  }
  return bundles;
}

async function hashFiles(bundle: Bundle, context: Context): Promise<string[]> {
  using resources = new DisposableStack();
  const hashes: string[] = [];
  for (const path of bundle) {
    const hasher = createHash('sha256');
    for await (const chunk of fleetingChunks(offerFile(path, resources).source, context))
      hasher.update(chunk);
    hashes.push(hasher.digest('hex'));
  }
  return hashes;
}

/** The archive takes a file, with its signatures, once. A row that brought nothing new would not be filed. */
function markRepeatedBytes(hashes: Map<RegisterRow, string[][]>): void {
  const earlier = new Map<string | undefined, { row: number; files: string[] }[]>();
  for (const [{ row, problems }, implementations] of hashes) {
    for (const files of implementations) {
      const others = earlier.get(files[0]) ?? [];
      const same = others.find(
        (other) => other.row !== row && files.every((one) => other.files.includes(one)),
      );
      if (same) problems.push(notice('register-bytes-twice', { row: same.row }));
      else earlier.set(files[0], [...others, { row, files }]);
    }
  }
}

/** Gives the warnings that filing would give for files that the archive has, and refuses what it would refuse. */
function compareWithArchive(row: RegisterRow, implementations: string[][], context: Context): Notice[] {
  return archiveOf(context).read((db) => {
    const [known, ...others] = implementations.map((files) => findHolder(db, files));
    const stranger = others.find((holder) => holder && holder.id !== known?.id);
    if (stranger)
      throw failure('intake-same-bytes', { title: stranger.reference.title ?? '', id: stranger.id });
    if (!known) return [];
    const { warnings } = planBlanks(readTypes(db), known, row, context);
    return [notice('register-row-known', { title: known.reference.title ?? '' }), ...warnings];
  });
}
