// A bag tells of a record as it was. What has been taken from the record here since then is not put back.
import type { JournalEntry } from '../../../../api/record.ts';
import type { Connection } from '../../../archive/connection.ts';
import { entriesAbout, readEntry } from '../../../archive/journal.ts';
import type { StoredDocument } from '../../../archive/records.ts';
import { stateOf } from '../../../archive/state.ts';
import type { BagRecord } from './layout.ts';

export interface Trimmed {
  record: BagRecord;
  /** Whether anything was left out. */
  isOutdated: boolean;
}

export function withoutRemoved(db: Connection, existing: StoredDocument, record: BagRecord): Trimmed {
  const history = [...existing.earlierHistory, ...entriesAbout(db, existing.id).map(readEntry)];
  const state = stateOf(existing);
  let isOutdated = false;
  function stands(isRemoved: boolean): boolean {
    isOutdated ||= isRemoved;
    return !isRemoved;
  }
  function isWanted(field: string): boolean {
    const removed = state.has(field) ? undefined : lastChangeOf(field, history);
    return stands(removed !== undefined && removed >= (lastChangeOf(field, record.history) ?? 0));
  }
  function wasSplitOff(id: string): boolean {
    const hadIt = history.some(
      ({ action, changes }) => action === 'split' && changes.some(({ old }) => old?.endsWith(id)),
    );
    return hadIt && !existing.implementations.some((one) => one.id === id);
  }

  const trimmed = {
    ...record,
    hold: record.hold !== undefined && isWanted('hold') ? record.hold : undefined,
    relations: record.relations.filter(({ kind, id }) => isWanted(`relation:${kind}:${id}`)),
    reference: Object.fromEntries(
      Object.entries(record.reference).filter(([name]) => isWanted(`attribute:${name}`)),
    ),
    implementations: record.implementations.filter(({ id }) => stands(wasSplitOff(id))),
  };
  return { record: trimmed, isOutdated };
}

function lastChangeOf(field: string, history: JournalEntry[]): number | undefined {
  // An import repeats old values, and is no new decision about them.
  const entry = history.findLast(
    ({ action, changes }) => action !== 'imported' && changes.some((change) => change.field === field),
  );
  return entry && Date.parse(entry.at);
}
