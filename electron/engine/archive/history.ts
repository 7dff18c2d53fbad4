// Replays what the journal says of a document, to tell whether its history is whole and allowed, and whether
// its record is what that history leads to.
import type { Notice } from '../../api/catalogue.ts';
import { notice } from '../../api/messages/index.ts';
import { COMMON_ATTRIBUTES, type Action, type Change, type ServiceAttributes } from '../../api/record.ts';
import type { Connection } from './connection.ts';
import { entriesAbout, hashOfEntry, parseStored, readEntry, readHead, type StoredEntry } from './journal.ts';
import { changesBetween, kindOfField, type State } from './state.ts';

const IMPLEMENTATION = ['implementation', 'file', 'report'];
const DESCRIPTION = ['type', 'attribute'];
const OPENING: Action[] = ['filed', 'imported', 'split-off'];

/** The kinds of field that each operation may change. One that is not listed changes nothing. */
const ALLOWED: Partial<Record<Action, string[]>> = {
  filed: ['filed', ...DESCRIPTION, ...IMPLEMENTATION, 'relation'],
  imported: ['filed', ...DESCRIPTION, ...IMPLEMENTATION, 'relation', 'hold', 'earlier'],
  'split-off': ['filed', ...DESCRIPTION, ...IMPLEMENTATION, 'hold'],
  split: IMPLEMENTATION,
  joined: IMPLEMENTATION,
  renewed: IMPLEMENTATION,
  verified: ['report'],
  changed: DESCRIPTION,
  related: ['relation'],
  unrelated: ['relation'],
  held: ['hold'],
  released: ['hold'],
  'type-saved': ['definition'],
  'type-deleted': ['definition'],
  'act-drawn': ['act'],
  'act-kept': ['act'],
  sealed: ['seal'],
};
/** Once written, these never change, except that a split moves up the implementations that stay. */
const IMMUTABLE = ['filed', 'earlier', 'act', 'seal', ...IMPLEMENTATION];

export interface Replay {
  /** Empty before a document is filed, and after it is disposed of. */
  state: State;
  faults: Notice[];
}

/** Without a document, replays the entries about the archive itself. */
export function replay(db: Connection, document: string | undefined): Replay {
  const state: State = new Map();
  const faults: Notice[] = [];
  for (const stored of entriesAbout(db, document)) {
    const { number, action, changes } = readEntry(stored);
    const isInTurn = document === undefined || OPENING.includes(action) === (state.size === 0);
    const isAllowed =
      changes.every((change) => mayChange(action, change)) && !(action === 'disposed' && state.has('hold'));

    if (!isAuthentic(db, stored)) faults.push(notice('journal-entry-altered', { number }));
    else if (!isInTurn || changes.some(({ field, old }) => state.get(field) !== old))
      faults.push(notice('history-broken', { number }));
    else if (!isAllowed) faults.push(notice('history-forbidden', { number }));

    if (action === 'disposed') state.clear();
    for (const change of changes) {
      if (change.new === undefined) state.delete(change.field);
      else state.set(change.field, change.new);
    }
  }
  return { state, faults };
}

function mayChange(action: Action, { field, old }: Change): boolean {
  const kind = kindOfField(String(field));
  const isFree = old === undefined || action === 'split' || !IMMUTABLE.includes(kind);
  return isFree && (ALLOWED[action]?.includes(kind) ?? false);
}

/** Its hash is its own, and is the one that the chain goes on from. */
function isAuthentic(db: Connection, entry: StoredEntry): boolean {
  const head = readHead(db);
  const next =
    entry.number === head.entries
      ? head.hash
      : db.value('SELECT previous FROM journal WHERE number = ?', entry.number + 1);
  return hashOfEntry(entry) === entry.hash && (next ?? entry.hash) === entry.hash;
}

/** How what is stored differs from what the journal leads to. */
export function departures(expected: State, actual: State): Notice[] {
  return changesBetween(expected, actual).map(({ field, old, new: now }) => {
    const [kind = '', name = ''] = field.split(':');
    if (kind === 'attribute' || kind === 'type')
      return notice('record-attribute-altered', {
        name: name || kind,
        label: labelOf(name || kind),
        journal: old ?? '',
        found: now ?? '',
      });
    if (kind === 'file')
      return notice('record-file-altered', {
        name: parseStored<ServiceAttributes>(old ?? now)?.fileName ?? '',
      });
    return notice('record-field-altered', { field, kind });
  });
}

/** A type's own attribute is named after its label. */
function labelOf(name: string): Notice | string {
  if (name === 'type') return notice('column-type');
  const common = COMMON_ATTRIBUTES.find((one) => one === name);
  return common ? notice(`label-${common}`) : name;
}
