// Adding implementations and their reports, and finding the document that a file belongs to.
import type { Form, KeptReport, ServiceAttributes } from '../../api/record.ts';
import type { ByteSource, Watch } from '../io/source.ts';
import type { Connection } from './connection.ts';
import { findContent, sha256Of, storeBytes, storeContent } from './contents.ts';
import { filesOf, readDocument, type StoredDocument } from './records.ts';

export interface NewFile {
  service: ServiceAttributes;
  source: ByteSource;
}

export interface NewReport {
  report: KeptReport;
  /** The bytes of its certificates and revocation data. */
  evidence: Buffer[];
}

export interface NewImplementation {
  id: string;
  form: Form;
  /** Its own file, and then its detached signatures. */
  files: NewFile[];
  /** In hex, nearest first. */
  lineage: string[];
  reports: NewReport[];
}

export async function addImplementation(
  db: Connection,
  document: number,
  added: NewImplementation,
  watch?: Watch,
): Promise<void> {
  const key = db.run(
    'INSERT INTO implementations (id, document, form) VALUES (?, ?, ?)',
    added.id,
    document,
    added.form,
  );
  for (const [position, { service, source }] of added.files.entries()) {
    await storeContent(db, service.sha256, source, watch);
    insertService(db, key, position, service);
  }
  for (const hash of added.lineage)
    db.run('INSERT OR IGNORE INTO lineage VALUES (unhex(?), ?)', hash, document);
  for (const report of added.reports) await addReport(db, document, added.id, report);
}

function insertService(
  db: Connection,
  implementation: number,
  position: number,
  service: ServiceAttributes,
): void {
  db.run(
    'INSERT INTO service_attributes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
    implementation,
    position,
    service.fileName,
    service.size,
    service.mediaType,
    service.sha256,
    service.streebog256,
    service.createdAt,
    service.modifiedAt,
    service.origin,
    service.originPath,
    service.takenAt,
  );
}

export async function addReport(
  db: Connection,
  document: number,
  implementation: string,
  { report, evidence }: NewReport,
): Promise<void> {
  db.run(
    'INSERT INTO reports (implementation, report) VALUES ((SELECT key FROM implementations WHERE id = ?), ?)',
    implementation,
    JSON.stringify(report),
  );
  for (const bytes of evidence) {
    await storeBytes(db, bytes);
    db.run('INSERT OR IGNORE INTO evidence VALUES (?, ?)', document, findContent(db, sha256Of(bytes)));
  }
}

/** The document with an implementation that has every one of these files. */
export function findHolder(db: Connection, hashes: string[]): StoredDocument | undefined {
  const keys = db.values<number>(
    'SELECT DISTINCT document FROM service_attributes JOIN implementations ON key = implementation WHERE sha256 = ?',
    hashes[0],
  );
  return keys.map((key) => readDocument(db, key)).find((document) => holdsFiles(document, hashes));
}

export function holdsFiles({ implementations }: StoredDocument, hashes: string[]): boolean {
  return implementations.some((implementation) =>
    hashes.every((hash) => filesOf(implementation).some(({ sha256 }) => sha256 === hash)),
  );
}

export function sharesLineage(db: Connection, document: number, lineage: string[]): boolean {
  return lineage.some((hash) =>
    db.value('SELECT 1 FROM lineage WHERE hash = unhex(?) AND document = ?', hash, document),
  );
}

/** The document that shares the nearest earlier revision. Of an original and its copies, that is the first filed. */
export function findByLineage(db: Connection, lineage: string[]): StoredDocument | undefined {
  for (const hash of lineage) {
    const key = db.value<number>('SELECT min(document) FROM lineage WHERE hash = unhex(?)', hash);
    if (key !== undefined) return readDocument(db, key);
  }
  return undefined;
}
