// Keeps the terms, the card and the expiries of a document in step with it.
import { IDENTIFIERS } from '../../../api/signer.ts';
import type { Connection } from '../connection.ts';
import { lapsesOf } from '../expiry.ts';
import { filesOf, signaturesOf, signersOf, verdictOf, type StoredDocument } from '../records.ts';
import { dayNumber, keepUntil } from '../retention.ts';
import { CARD_SLOTS, NO_CARD, packTraits, readCatalogue, Slot, writeCard, type Card } from './cards.ts';
import { termsOf } from './terms.ts';

// Numbers are bound as reals, and FTS5 would scan the whole table for one: hence each CAST.

export function indexDocument(db: Connection, document: StoredDocument, moreText = ''): void {
  const { key } = document;
  const known = db.value<string>('SELECT text FROM terms WHERE rowid = CAST(? AS INTEGER)', key);
  const text = termsOf(moreText).union(new Set(known ? known.split(' ') : []));
  if (known !== undefined) db.run('DELETE FROM terms WHERE rowid = CAST(? AS INTEGER)', key);

  const names = signerNames(document);
  if (names) db.run('INSERT OR IGNORE INTO signer_sets (names) VALUES (?)', names);
  writeCard(db, key, cardOf(db, document));

  if (known !== undefined) db.run('DELETE FROM expiries WHERE document = ?', key);
  for (const { implementation, expiresAt } of lapsesOf(document))
    db.run('INSERT OR REPLACE INTO expiries VALUES (?, ?, ?)', key, implementation.id, expiresAt);
  db.run(
    'INSERT INTO terms (rowid, attributes, text) VALUES (CAST(? AS INTEGER), ?, ?)',
    key,
    [...attributeTerms(db, document)].join(' '),
    [...text].join(' '),
  );
}

/** For text that is no longer the document's. */
export function dropTerms(db: Connection, key: number, text: string): void {
  const known = db.value<string>('SELECT text FROM terms WHERE rowid = CAST(? AS INTEGER)', key) ?? '';
  const rest = new Set(known.split(' ')).difference(termsOf(text));
  db.run('UPDATE terms SET text = ? WHERE rowid = CAST(? AS INTEGER)', [...rest].join(' '), key);
}

export function unindexDocuments(db: Connection, keys: number[]): void {
  for (const key of keys) {
    db.run('DELETE FROM terms WHERE rowid = CAST(? AS INTEGER)', key);
    writeCard(db, key, NO_CARD);
  }
  const { cards, signerSets } = readCatalogue(db);
  for (let start = 0; start < cards.length; start += CARD_SLOTS)
    signerSets.delete(cards[start + Slot.signers] ?? 0);
  for (const unused of signerSets.keys()) db.run('DELETE FROM signer_sets WHERE key = ?', unused);
}

/** Whether searching by facets would find the document as it is. Terms may differ from one release to the next. */
export function isIndexed(db: Connection, document: StoredDocument, cards: Int32Array): boolean {
  return (
    cardOf(db, document).every((value, slot) => cards[document.key * CARD_SLOTS + slot] === value) &&
    db.value('SELECT 1 FROM terms WHERE rowid = CAST(? AS INTEGER)', document.key) !== undefined
  );
}

function cardOf(db: Connection, document: StoredDocument): Card {
  const { reference, filedAt, hold } = document;
  return [
    dayNumber(reference.date) || 0,
    keepUntil(reference, filedAt) || 0,
    db.value('SELECT key FROM signer_sets WHERE names = ?', signerNames(document)) ?? 0,
    packTraits(
      db.value('SELECT type FROM documents WHERE key = ?', document.key) ?? 0,
      hold !== undefined,
      verdictOf(document),
    ),
  ];
}

function signerNames(document: StoredDocument): string {
  return signersOf(document)
    .map((name) => name.replaceAll('\n', ' '))
    .join('\n');
}

const SIGNER_FIELDS = ['organisation', 'person', 'title', ...IDENTIFIERS] as const;

function attributeTerms(db: Connection, document: StoredDocument): Set<string> {
  const { type, reference, implementations } = document;
  const { retention, ...described } = reference;
  const values = Object.values(described).map((value = '') => {
    const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(value) ?? [];
    return year ? `${value} ${day}.${month}.${year}` : value;
  });
  const labels = db.value<string>(
    `SELECT label_en || ' ' || label_ru FROM document_types WHERE name = ? AND name <> 'general'`,
    type,
  );
  return termsOf(
    [
      ...values,
      labels,
      ...signersOf(document),
      ...implementations
        .flatMap(signaturesOf)
        .flatMap(({ kind, signer }) =>
          kind === 'signature' && signer ? SIGNER_FIELDS.map((field) => signer[field]) : [],
        ),
      ...implementations.flatMap(filesOf).map(({ fileName }) => fileName),
    ].join(' '),
  );
}
