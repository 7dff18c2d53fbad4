// Moves an implementation that was joined to a document by mistake into a document of its own.
import { randomUUID } from 'node:crypto';
import { EVIDENCE_KINDS, type Implementation } from '../../api/record.ts';
import { recordAmendment } from './amendment.ts';
import type { Transaction } from './archive.ts';
import type { Connection } from './connection.ts';
import { openContent } from './contents.ts';
import { insertDocument, type Description } from './documents.ts';
import { addImplementation } from './implementations.ts';
import { filesOf, type StoredDocument } from './records.ts';
import { dropTerms } from './search/indexing.ts';

/** The archive keeps these for a whole document, so those of one implementation are found anew from its bytes. */
export interface Traces {
  lineage: string[];
  text: string;
}

export interface Split {
  implementation: Implementation;
  description: Description;
  leaving: Traces;
  staying: Traces;
}

/** The new document is under the same legal hold, so that splitting is no way round one. */
export async function splitOff(
  tx: Transaction,
  source: StoredDocument,
  { implementation, description, leaving, staying }: Split,
): Promise<{ kept: StoredDocument; made: StoredDocument }> {
  const { db } = tx;
  const id = randomUUID();
  const key = insertDocument(db, { ...description, id, filedAt: tx.at, hold: source.hold });
  db.run('DELETE FROM implementations WHERE id = ?', implementation.id);
  await addImplementation(db, key, {
    ...implementation,
    files: filesOf(implementation).map((service) => ({
      service,
      source: openContent(db, service.sha256, service.fileName),
    })),
    lineage: leaving.lineage,
    reports: implementation.reports.map((report) => ({ report, evidence: [] })),
  });

  for (const hash of new Set(leaving.lineage).difference(new Set(staying.lineage)))
    db.run('DELETE FROM lineage WHERE hash = unhex(?) AND document = ?', hash, source.key);
  linkEvidence(db, key, [implementation]);
  linkEvidence(
    db,
    source.key,
    source.implementations.filter((one) => one.id !== implementation.id),
  );
  dropTerms(db, source.key, leaving.text);
  return {
    kept: recordAmendment(tx, { action: 'split', before: source, note: id, text: staying.text }),
    made: recordAmendment(tx, { action: 'split-off', before: { key }, note: source.id, text: leaving.text }),
  };
}

function linkEvidence(db: Connection, document: number, implementations: Implementation[]): void {
  db.run('DELETE FROM evidence WHERE document = ?', document);
  for (const { evidence } of implementations.flatMap(({ reports }) => reports)) {
    for (const hash of EVIDENCE_KINDS.flatMap((kind) => evidence[kind]))
      db.run('INSERT OR IGNORE INTO evidence SELECT ?, key FROM contents WHERE sha256 = ?', document, hash);
  }
}
