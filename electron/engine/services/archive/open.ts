import { join } from 'node:path';
import type { Query, Selection } from '../../../api/commands/archive.ts';
import { isFailure } from '../../../api/errors.ts';
import { Archive, ARCHIVE_FILE, type Transaction } from '../../archive/archive.ts';
import type { Connection } from '../../archive/connection.ts';
import { documentNamed } from '../../archive/records.ts';
import { search } from '../../archive/search/query.ts';
import type { Context, Resource } from '../context.ts';

/** Empty until first use, and again once its file was replaced. */
const SLOT: Resource<{ archive?: Archive }> = {
  open: () => ({}),
  close: ({ archive }) => archive?.[Symbol.dispose](),
};

export function archiveOf(context: Context): Archive {
  // Another process sets a damaged archive aside when it restores a backup.
  if (context.use(SLOT).archive?.isReplaced) closeArchive(context);
  return (context.use(SLOT).archive ??= new Archive(join(context.home, ARCHIVE_FILE)));
}

export function closeArchive(context: Context): void {
  const slot = context.use(SLOT);
  slot.archive?.[Symbol.dispose]();
  slot.archive = undefined;
}

/** The keys of the chosen documents, in the order of their filing. */
export function selectedKeys(db: Connection, { ids, query }: Selection, context: Context): number[] {
  const found = (wanted: Query): Iterable<number> => search(db, wanted, context.now()).keys;
  const keys =
    ids?.map((id) => documentNamed(db, id).key) ??
    (query ? found(query) : db.values<number>('SELECT key FROM documents'));
  return [...new Set(keys)].sort((one, other) => one - other);
}

export function isUnwritable(error: unknown): boolean {
  return isFailure(
    error,
    'disk-full',
    'archive-disk-failed',
    'archive-read-only',
    'archive-damaged',
    'file-denied',
  );
}

/**
 * Journals an operation that only read the archive. A full or failing disk must not keep people from
 * getting their documents out, so there the entry is given up.
 */
export async function noteIfPossible(context: Context, note: (tx: Transaction) => void): Promise<void> {
  try {
    await archiveOf(context).write({ now: context.now }, note);
  } catch (error) {
    if (!isUnwritable(error)) throw error;
  }
}
