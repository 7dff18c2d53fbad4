// Changes to a document's own rows. Each is followed by `recordAmendment`.
import { failure } from '../../api/errors.ts';
import type { JournalEntry, ReferenceAttributes, RelationKind } from '../../api/record.ts';
import type { Connection } from './connection.ts';
import type { StoredDocument } from './records.ts';

export interface Description {
  type: string;
  /** Already complete for the type. */
  reference: ReferenceAttributes;
}

export interface NewDocument extends Description {
  id: string;
  filedAt: string;
  hold?: string;
  earlierHistory?: JournalEntry[];
}

const TYPE_KEY = '(SELECT key FROM document_types WHERE name = ?)';

export function insertDocument(db: Connection, document: NewDocument): number {
  const { id, type, filedAt, hold, earlierHistory } = document;
  const key = db.run(
    `INSERT INTO documents (id, type, filed_at, hold) VALUES (?, ${TYPE_KEY}, ?, ?)`,
    id,
    type,
    filedAt,
    hold,
  );
  insertReference(db, key, document);
  if (earlierHistory?.length)
    db.run('INSERT INTO earlier_histories VALUES (?, ?)', key, JSON.stringify(earlierHistory));
  return key;
}

export function describeDocument(db: Connection, key: number, description: Description): void {
  db.run('DELETE FROM reference_attributes WHERE document = ?', key);
  db.run(`UPDATE documents SET type = ${TYPE_KEY} WHERE key = ?`, description.type, key);
  insertReference(db, key, description);
}

function insertReference(db: Connection, key: number, { type, reference }: Description): void {
  for (const [name, value] of Object.entries(reference))
    db.run(`INSERT INTO reference_attributes VALUES (?, ?, ${TYPE_KEY}, ?)`, key, name, type, value);
}

export function setHold(db: Connection, key: number, reason: string | undefined): void {
  db.run('UPDATE documents SET hold = ? WHERE key = ?', reason, key);
}

export function addRelation(
  db: Connection,
  from: Pick<StoredDocument, 'key' | 'id'>,
  kind: RelationKind,
  target: string,
): void {
  // Nothing is a copy of itself, or of its own copy, however long the way round.
  const isLoop = db.value(
    `WITH RECURSIVE reached (id) AS (
       SELECT ? UNION
       SELECT target FROM reached JOIN documents USING (id) JOIN relations ON document = key AND kind = ?)
     SELECT 1 FROM reached WHERE id = ?`,
    target,
    kind,
    from.id,
  );
  if (isLoop) throw failure('relation-loop');
  db.run('INSERT OR IGNORE INTO relations VALUES (?, ?, ?)', from.key, kind, target);
}

export function removeRelation(db: Connection, key: number, kind: RelationKind, target: string): void {
  db.run('DELETE FROM relations WHERE document = ? AND kind = ? AND target = ?', key, kind, target);
}
