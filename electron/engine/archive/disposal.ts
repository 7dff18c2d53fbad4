// Disposal: the act that records it, the removal, and wiping what SQLite would otherwise leave in its files.
import type { DisposalAct } from '../../api/commands/archive.ts';
import { failure } from '../../api/errors.ts';
import { amendArchive } from './amendment.ts';
import type { Archive, Caller, Transaction } from './archive.ts';
import type { Connection } from './connection.ts';
import { dropContent } from './contents.ts';
import { departures, replay } from './history.ts';
import { parseStored, writeEntry } from './journal.ts';
import { runMaintenanceTask } from './maintenance.ts';
import { documentNamed, filesOf, summaryOf, type StoredDocument } from './records.ts';
import { unindexDocuments } from './search/indexing.ts';
import { stateOf } from './state.ts';

/** Refuses the whole act if any of its documents must be kept. */
export function draftAct({ db, at, actor }: Transaction, ids: string[], reason?: string): DisposalAct {
  const named = new Map(ids.map((id) => documentNamed(db, id)).map((document) => [document.id, document]));
  const documents = [...named.values()].map((document) => {
    const { id, type, reference, retention } = summaryOf(document, new Date(at));
    const title = reference.title ?? id;
    if (retention.hold !== undefined) throw failure('disposal-held', { title, reason: retention.hold });
    if (retention.state === 'permanent') throw failure('disposal-permanent', { title });
    if (retention.state === 'running')
      throw failure('disposal-early', { title, until: `${retention.until}T12:00` });
    if (isTamperedWith(db, document)) throw failure('disposal-altered', { title });
    const files = document.implementations
      .flatMap(filesOf)
      .map(({ fileName, size, sha256 }) => ({ fileName, size, sha256 }));
    return { id, type, reference, keptUntil: retention.until, files };
  });
  const number = (db.value<number>('SELECT max(number) FROM disposal_acts') ?? 0) + 1;
  return { number, at, actor, reason, documents };
}

/** A hold or a period that was changed behind the journal's back must not open the way. */
function isTamperedWith(db: Connection, document: StoredDocument): boolean {
  const guards = (state: Map<string, string>): Map<string, string> =>
    new Map(
      [...state].filter(([field]) =>
        ['hold', 'filed', 'attribute:retention', 'attribute:date'].includes(field),
      ),
    );
  return departures(guards(replay(db, document.id).state), guards(stateOf(document))).length > 0;
}

export function dispose(tx: Transaction, ids: string[], reason?: string): DisposalAct {
  const { db } = tx;
  const act = draftAct(tx, ids, reason);
  const keys = act.documents.map(({ id, files }) => {
    const { key } = documentNamed(db, id);
    const evidence = db.values<string>(
      'SELECT sha256 FROM evidence JOIN contents ON key = content WHERE document = ?',
      key,
    );
    db.run('DELETE FROM documents WHERE key = ?', key);
    for (const hash of [...files.map(({ sha256 }) => sha256), ...evidence]) dropContent(db, hash);
    writeEntry(tx, { action: 'disposed', document: id, note: String(act.number) });
    return key;
  });
  unindexDocuments(db, keys);
  amendArchive(tx, { action: 'act-drawn', note: String(act.number) }, () => {
    db.run('INSERT INTO disposal_acts VALUES (?, ?)', act.number, JSON.stringify(act));
  });
  db.run('UPDATE head SET unwiped = unwiped + 1');
  return act;
}

/** How many disposals may still have traces in the archive's files. */
export function countUnwiped(db: Connection): number {
  return db.value('SELECT unwiped FROM head') ?? 0;
}

/**
 * `secure_delete` has zeroed the rows. That leaves their terms in the index until it is merged, copies of
 * cells in pages that were once rebalanced, and whole earlier pages in the log.
 */
export async function wipe(archive: Archive, caller: Caller): Promise<void> {
  const { path } = archive;
  const unwiped = archive.read(countUnwiped);
  await archive.inTurn(caller, () =>
    runMaintenanceTask({ path, statements: [[`INSERT INTO terms (terms) VALUES ('optimize')`], ['VACUUM']] }),
  );
  const [isBlocked] = await archive.inTurn(caller, () =>
    runMaintenanceTask({ path, statements: [['PRAGMA wal_checkpoint(TRUNCATE)']] }),
  );
  if (isBlocked) throw failure('archive-busy');
  await archive.write(caller, ({ db }) => db.run('UPDATE head SET unwiped = max(0, unwiped - ?)', unwiped));
}

/** Newest first. */
export function readActs(db: Connection): DisposalAct[] {
  return db
    .values<string>('SELECT act FROM disposal_acts ORDER BY number DESC')
    .flatMap((json) => parseStored<DisposalAct>(json) ?? []);
}
