// What is asked of the archive most often. None of it reads a document's bytes.
import type { CertificateView } from '../../../api/certificate.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { unlessFailed, unlessRefused } from '../../../api/errors.ts';
import type { DocumentRecord } from '../../../api/record.ts';
import type { Connection } from '../../archive/connection.ts';
import { openContent } from '../../archive/contents.ts';
import { latestEntries, readHead } from '../../archive/journal.ts';
import { documentNamed, readDocument, recordOf, summaryOf, titlesIn } from '../../archive/records.ts';
import { search } from '../../archive/search/query.ts';
import type { Context } from '../context.ts';
import { archiveOf } from './open.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

export function findDocuments(
  { offset, limit, ...query }: CheckedInput<'archive.search'>,
  context: Context,
): Result<'archive.search'> {
  const now = context.now();
  return archiveOf(context).read((db) => {
    const { keys, facets } = search(db, query, now);
    // A card may outlive a row that was removed behind Pechat's back. `archive check` names that.
    const page = [...keys.subarray(offset, offset + limit)].flatMap(
      (key) => unlessRefused(() => readDocument(db, key)) ?? [],
    );
    return { documents: page.map((document) => summaryOf(document, now)), total: keys.length, facets };
  });
}

export async function showDocument(id: string, context: Context): Promise<Result<'archive.show'>> {
  const { readCertificates } = await import('../../pki/certificate.ts');
  const { describeCertificate } = await import('../../pki/describe.ts');
  return archiveOf(context).read((db) => {
    const record = recordOf(db, documentNamed(db, id), context.now());
    const views: CertificateView[] = certificateBytes(db, record).flatMap(
      (der) => unlessRefused(() => readCertificates(der).map(describeCertificate)) ?? [],
    );
    return { ...record, certificates: Object.fromEntries(views.map((view) => [view.fingerprint, view])) };
  });
}

function certificateBytes(db: Connection, { implementations }: DocumentRecord): Buffer[] {
  const hashes = new Set(
    implementations.flatMap(({ reports }) => reports.flatMap(({ evidence }) => evidence.certificates ?? [])),
  );
  return [...hashes].flatMap(
    (hash) =>
      unlessFailed(() => [openContent(db, hash, hash).read(0, Infinity)], 'archive-content-damaged') ?? [],
  );
}

export function listJournal(
  { offset, limit }: CheckedInput<'archive.journal'>,
  context: Context,
): Result<'archive.journal'> {
  return archiveOf(context).read((db) => ({
    entries: latestEntries(db, offset, limit).map((entry) => {
      const titles = titlesIn(db, [entry]);
      return { ...entry, title: entry.document && titles[entry.document], titles };
    }),
    total: readHead(db).entries,
  }));
}

/** Soonest first, with those that have expired already. */
export function listExpiring(
  { days, offset, limit }: CheckedInput<'archive.expiring'>,
  context: Context,
): Result<'archive.expiring'> {
  const now = context.now();
  const horizon = new Date(now.getTime() + days * DAY_MS).toISOString();
  return archiveOf(context).read((db) => {
    const rows = db.rows<{ key: number; implementation: string; expiresAt: string }>(
      `SELECT document AS key, implementation, expires_at AS expiresAt FROM expiries
       WHERE expires_at <= ? ORDER BY expires_at LIMIT ? OFFSET ?`,
      horizon,
      limit,
      offset,
    );
    const expiring = rows.map(({ key, implementation, expiresAt }) => {
      const document = summaryOf(readDocument(db, key), now);
      const fileName =
        document.implementations.find(({ id }) => id === implementation)?.service.fileName ?? '';
      return { document, implementation, fileName, expiresAt };
    });
    return { expiring, total: db.value('SELECT count(*) FROM expiries WHERE expires_at <= ?', horizon) ?? 0 };
  });
}
