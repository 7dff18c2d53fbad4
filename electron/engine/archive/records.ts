// Reads a document from its tables.
import { failure } from '../../api/errors.ts';
import { documentsIn } from '../../api/record-text.ts';
import type {
  DocumentRecord,
  DocumentSummary,
  Form,
  Implementation,
  JournalEntry,
  KeptReport,
  ReferenceAttributes,
  Relation,
  RelationKind,
  ServiceAttributes,
  Titles,
} from '../../api/record.ts';
import type { FileVerdict, SignatureReport } from '../../api/report.ts';
import { withoutNulls, type Connection } from './connection.ts';
import { entriesAbout, parseStored, readEntry } from './journal.ts';
import { dayNumber, keepUntil, lastDayOfKeeping, localDay, retentionState } from './retention.ts';

/** A shorter start of an identifier is more likely a slip than a choice. */
const MIN_ID_LENGTH = 4;

export interface StoredDocument {
  /** The row's key, which means nothing outside this database. */
  key: number;
  id: string;
  type: string;
  filedAt: string;
  hold?: string;
  reference: ReferenceAttributes;
  implementations: Implementation[];
  relations: { kind: RelationKind; id: string }[];
  earlierHistory: JournalEntry[];
}

export function findKey(db: Connection, id: string): number | undefined {
  return db.value('SELECT key FROM documents WHERE id = ?', id);
}

/** Takes an identifier, or an unambiguous start of one. */
export function documentNamed(db: Connection, given: string): StoredDocument {
  const id = given.trim().toLowerCase();
  const [key, another] =
    id.length < MIN_ID_LENGTH
      ? []
      : db.values<number>('SELECT key FROM documents WHERE id >= ? AND id < ? LIMIT 2', id, `${id}~`);
  if (another !== undefined) throw failure('document-ambiguous', { id: given });
  if (key !== undefined) return readDocument(db, key);
  const at = db.value<string>(`SELECT at FROM journal WHERE document = ? AND action = 'disposed'`, id);
  if (!at) throw failure('document-unknown', { id: given });
  throw failure('document-disposed', { id: given, title: lastTitleOf(db, id) ?? given, at });
}

export function readDocument(db: Connection, key: number): StoredDocument {
  const row = db.row<Pick<StoredDocument, 'id' | 'type' | 'filedAt' | 'hold'> & { earlier?: string }>(
    `SELECT id, name AS type, filed_at AS filedAt, hold, entries AS earlier FROM documents
     LEFT JOIN document_types ON document_types.key = documents.type
     LEFT JOIN earlier_histories ON document = documents.key WHERE documents.key = ?`,
    key,
  );
  if (!row) throw failure('archive-damaged', { path: db.database.name });
  const { earlier, ...document } = withoutNulls(row);
  const attributes = db.rows<{ name: string; value: string }>(
    `SELECT name, value FROM reference_attributes LEFT JOIN type_attributes USING (type, name)
     WHERE document = ? ORDER BY position`,
    key,
  );
  return {
    key,
    ...document,
    reference: Object.fromEntries(attributes.map(({ name, value }) => [name, value])),
    implementations: db
      .rows<ImplementationRow>(
        'SELECT key, id, form FROM implementations WHERE document = ? ORDER BY key',
        key,
      )
      .flatMap((implementation) => readImplementation(db, implementation) ?? []),
    relations: db.rows('SELECT kind, target AS id FROM relations WHERE document = ?', key),
    earlierHistory: earlier === undefined ? [] : (parseStored(earlier) ?? []),
  };
}

interface ImplementationRow {
  key: number;
  id: string;
  form: Form;
}

function readImplementation(
  db: Connection,
  { key, id, form }: ImplementationRow,
): Implementation | undefined {
  const [service, ...detached] = db
    .rows<ServiceAttributes>(
      `SELECT file_name AS fileName, size, media_type AS mediaType, sha256, streebog256, created_at AS createdAt,
         modified_at AS modifiedAt, origin, origin_path AS originPath, taken_at AS takenAt
       FROM service_attributes WHERE implementation = ? ORDER BY position`,
      key,
    )
    .map(withoutNulls);
  const reports = db
    .values<string>('SELECT report FROM reports WHERE implementation = ? ORDER BY key', key)
    .flatMap((json) => parseStored<KeptReport>(json) ?? [])
    .filter(({ signatures, evidence }) => Array.isArray(signatures) && evidence);
  return service && { id, form, service, detached, verdict: reports.at(-1)?.verdict ?? 'error', reports };
}

export function filesOf({
  service,
  detached,
}: Pick<Implementation, 'service' | 'detached'>): ServiceAttributes[] {
  return [service, ...detached];
}

export function signaturesOf({ reports }: Implementation): SignatureReport[] {
  return reports.at(-1)?.signatures ?? [];
}

export function verdictOf({ implementations }: StoredDocument): FileVerdict {
  const signed = implementations.findLast((one) => signaturesOf(one).length > 0);
  return (signed ?? implementations.at(-1))?.verdict ?? 'error';
}

export function signersOf({ implementations }: StoredDocument): string[] {
  const namesIn = ({ kind, signer, countersignatures }: SignatureReport): string[] =>
    kind === 'signature' && signer ? [signer.name, ...countersignatures.flatMap(namesIn)] : [];
  return [...new Set(implementations.flatMap(signaturesOf).flatMap(namesIn))].sort();
}

export function summaryOf(document: StoredDocument, now: Date): DocumentSummary {
  const { id, type, reference, filedAt, hold } = document;
  const state = retentionState(keepUntil(reference, filedAt), hold !== undefined, dayNumber(localDay(now)));
  return {
    id,
    type,
    reference,
    implementations: document.implementations.map(({ reports, ...summary }) => summary),
    filedAt,
    verdict: verdictOf(document),
    signers: signersOf(document),
    retention: { state, until: lastDayOfKeeping(reference, filedAt), hold },
  };
}

export function recordOf(db: Connection, document: StoredDocument, now: Date): DocumentRecord {
  const incoming = db.rows<Pick<Relation, 'kind' | 'id'>>(
    'SELECT kind, id FROM relations JOIN documents ON key = document WHERE target = ?',
    document.id,
  );
  const titled =
    (direction: Relation['direction']) =>
    (relation: Pick<Relation, 'kind' | 'id'>): Relation => ({
      ...relation,
      direction,
      title: titleOf(db, relation.id),
    });
  const history = entriesAbout(db, document.id).map(readEntry);
  return {
    ...summaryOf(document, now),
    implementations: document.implementations,
    relations: [...document.relations.map(titled('from')), ...incoming.map(titled('to'))],
    history,
    earlierHistory: document.earlierHistory,
    titles: titlesIn(db, [...history, ...document.earlierHistory]),
    broughtReports: Object.fromEntries(
      document.implementations.map(({ id }) => [id, countBroughtReports(db, history, id)]),
    ),
  };
}

/** An implementation arrives with the one report that was made here, after any that its bag brought. */
function countBroughtReports(db: Connection, history: JournalEntry[], implementation: string): number {
  for (const { number, action, changes, note } of history.toReversed()) {
    const arrival = changes.find(
      ({ field, new: now }) => /^implementation:/.test(field) && now?.endsWith(implementation),
    );
    if (!arrival || action === 'split') continue;
    if (action === 'split-off') {
      const earlier = entriesAbout(db, note).filter((entry) => entry.number < number);
      return countBroughtReports(db, earlier.map(readEntry), implementation);
    }
    const reports = `${arrival.field.replace('implementation', 'report')}:`;
    return changes.filter(({ field }) => field.startsWith(reports)).length - 1;
  }
  return 0;
}

export function titlesIn(db: Connection, entries: JournalEntry[]): Titles {
  return Object.fromEntries(
    [...new Set(entries.flatMap(documentsIn))].map((id) => [id, lastTitleOf(db, id)]),
  );
}

/** The journal keeps the title of a document that was disposed of. */
function lastTitleOf(db: Connection, id: string): string | undefined {
  return (
    titleOf(db, id) ??
    entriesAbout(db, id)
      .flatMap((entry) => readEntry(entry).changes)
      .findLast(({ field }) => field === 'attribute:title')?.new
  );
}

function titleOf(db: Connection, id: string): string | undefined {
  return db.value(
    `SELECT value FROM documents JOIN reference_attributes ON document = key WHERE id = ? AND name = 'title'`,
    id,
  );
}
