// What the facets need of each document, as a card of four numbers, packed into pages by the document's key.
// Counting 100,000 cards takes a millisecond or two, where a join with GROUP BY would take a hundred.
import { endianness } from 'node:os';
import { failure } from '../../../api/errors.ts';
import type { FileVerdict } from '../../../api/report.ts';
import type { Connection } from '../connection.ts';

/** A card's numbers, in order. `traits` is the type's key, then the hold bit, then three bits of verdict. */
export const Slot = { date: 0, keepUntil: 1, signers: 2, traits: 3 } as const;
export type Card = [date: number, keepUntil: number, signers: number, traits: number];

export const CARD_SLOTS = 4;
const CARD_SIZE = CARD_SLOTS * 4;
/** So many fit one of SQLite's pages. */
const CARDS_PER_PAGE = 250;
const PAGE_SIZE = CARDS_PER_PAGE * CARD_SIZE;
/** That of the hundred millionth document. A later page is damage, and would take all memory. */
const LAST_PAGE = 400_000;

/** Part of the stored format. */
export const CARD_VERDICTS: FileVerdict[] = ['valid', 'indeterminate', 'invalid', 'unsigned', 'error'];
export const NO_CARD: Card = [0, 0, 0, 0];

export function packTraits(type: number, isHeld: boolean, verdict: FileVerdict): number {
  return (type << 4) | (Number(isHeld) << 3) | CARD_VERDICTS.indexOf(verdict);
}
export const typeIn = (traits: number): number => traits >> 4;
export const isHeldIn = (traits: number): boolean => (traits & 8) !== 0;
export const verdictIn = (traits: number): number => traits & 7;

export function writeCard(db: Connection, key: number, card: Card): void {
  const page = Math.floor(key / CARDS_PER_PAGE);
  const cards = Buffer.alloc(PAGE_SIZE);
  db.value<Buffer>('SELECT cards FROM card_pages WHERE page = ?', page)?.copy(cards);
  card.forEach((value, slot) => cards.writeInt32LE(value, (key % CARDS_PER_PAGE) * CARD_SIZE + slot * 4));
  db.run(
    'INSERT INTO card_pages VALUES (?, ?) ON CONFLICT DO UPDATE SET cards = excluded.cards',
    page,
    cards,
  );
}

export interface Catalogue {
  /** The card of key `k` starts at `k * CARD_SLOTS`. Where there is no document, it is zeros. */
  cards: Int32Array;
  signerSets: Map<number, string[]>;
}

const catalogues = new WeakMap<Connection, Catalogue & { version: unknown }>();

/** For a connection that does not write: it is read again only after another has. */
export function catalogueOf(db: Connection): Catalogue {
  const version = db.value('PRAGMA data_version');
  const known = catalogues.get(db);
  if (known && known.version === version) return known;
  const catalogue = { ...readCatalogue(db), version };
  catalogues.set(db, catalogue);
  return catalogue;
}

export function readCatalogue(db: Connection): Catalogue {
  const pages = db.rows<{ page: number; cards: Buffer }>('SELECT page, cards FROM card_pages ORDER BY page');
  if (pages.some(({ page }) => page < 0 || page > LAST_PAGE))
    throw failure('archive-damaged', { path: db.database.name });
  const cards = new Int32Array(((pages.at(-1)?.page ?? -1) + 1) * CARDS_PER_PAGE * CARD_SLOTS);
  const bytes = Buffer.from(cards.buffer);
  for (const page of pages) page.cards.copy(bytes, page.page * PAGE_SIZE, 0, PAGE_SIZE);
  if (endianness() === 'BE') bytes.swap32();
  const sets = db.rows<{ key: number; names: string }>('SELECT key, names FROM signer_sets');
  return { cards, signerSets: new Map(sets.map(({ key, names }) => [key, names.split('\n')])) };
}
