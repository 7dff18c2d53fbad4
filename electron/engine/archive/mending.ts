// A stored file that is damaged is mended from the same bytes, when they are offered again.
import type { ByteSource, Watch } from '../io/source.ts';
import type { Transaction } from './archive.ts';
import type { Connection } from './connection.ts';
import { isWhole, replaceContent } from './contents.ts';
import { writeEntry } from './journal.ts';

export interface Original {
  sha256: string;
  source: ByteSource;
  /** Absent for a certificate or revocation data. */
  name?: string;
}

/** The documents that need these bytes, if the archive's copy of them is damaged. */
export async function findHarmed(db: Connection, sha256: string, watch: Watch): Promise<string[]> {
  const ids = db.values<string>(
    `SELECT id FROM documents WHERE key IN (
       SELECT document FROM service_attributes JOIN implementations ON key = implementation WHERE sha256 = ?
       UNION SELECT document FROM evidence JOIN contents ON key = content WHERE sha256 = ?)`,
    sha256,
    sha256,
  );
  return ids.length === 0 || (await isWhole(db, sha256, watch)) ? [] : ids;
}

/** False if there was nothing to mend. */
export async function mend(tx: Transaction, original: Original, watch: Watch): Promise<boolean> {
  const harmed = await findHarmed(tx.db, original.sha256, watch);
  if (harmed.length === 0) return false;
  await replaceContent(tx.db, original.sha256, original.source, watch);
  for (const document of harmed) writeEntry(tx, { action: 'mended', document, note: original.name });
  return true;
}
