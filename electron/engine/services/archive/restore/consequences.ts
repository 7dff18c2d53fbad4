// What going back to a backup does to the present archive. Disposal acts are signed papers, so they are not undone.
import type { Notice } from '../../../../api/catalogue.ts';
import type { DisposalAct } from '../../../../api/commands/archive.ts';
import { isFailure } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { amendArchive } from '../../../archive/amendment.ts';
import type { Archive, Transaction } from '../../../archive/archive.ts';
import type { Connection } from '../../../archive/connection.ts';
import { readActs } from '../../../archive/disposal.ts';
import { readHead, writeEntry } from '../../../archive/journal.ts';
import { findKey } from '../../../archive/records.ts';
import type { Context } from '../../context.ts';
import { openUnlessDamaged } from './replacing.ts';

export interface Comparison {
  consequences: Notice[];
  /** Oldest first. */
  laterActs: DisposalAct[];
}

/** All that is compared of an archive. */
interface Outline {
  identity: string;
  ids: Set<string>;
  held: { id: string; title: string }[];
  acts: DisposalAct[];
  /** By document, the hash of the last entry that changed it. */
  lastChanges: Map<string, string>;
}

export function compareWithPresent(copy: Archive, context: Context): Comparison {
  const present = outlineOfPresent(context);
  if (!present) return { consequences: [notice('restore-present-unknown')], laterActs: [] };
  const backup = copy.read(outlineOf);

  const isSame = present.identity === backup.identity;
  const numbers = new Set(backup.acts.map(({ number }) => number));
  const laterActs = present.acts.filter(({ number }) => isSame && !numbers.has(number)).reverse();
  const returning = new Map(
    present.acts
      .toReversed()
      .flatMap(({ number, documents }) =>
        documents
          .filter(({ id }) => backup.ids.has(id) && (!present.ids.has(id) || !numbers.has(number)))
          .map(
            ({ id, reference }) =>
              [id, notice('restore-returns', { title: reference.title ?? id, number })] as const,
          ),
      ),
  );
  const stillHeld = new Set(backup.held.map(({ id }) => id));
  const unheld = present.held.filter(({ id }) => backup.ids.has(id) && !stillHeld.has(id));
  const leaving = present.ids.difference(backup.ids).size;
  const changed = [...present.ids.intersection(backup.ids)].filter(
    (id) => present.lastChanges.get(id) !== backup.lastChanges.get(id),
  ).length;
  const lastAct = laterActs.at(-1)?.number;
  const consequences = [
    ...(leaving > 0 ? [notice('restore-leaving', { count: leaving })] : []),
    ...(changed > 0 ? [notice('restore-changed', { count: changed })] : []),
    ...(lastAct ? [notice('restore-acts-kept', { next: lastAct + 1 })] : []),
    ...(!isSame && present.acts.length > 0 ? [notice('restore-acts-leave')] : []),
    ...unheld.map(({ title }) => notice('restore-lifts-hold', { title })),
    ...returning.values(),
  ];
  return { consequences, laterActs };
}

/** So that no number is used twice, and the history of each document that is back says that it had been erased. */
export function keepLaterActs(tx: Transaction, acts: DisposalAct[]): void {
  for (const act of acts) {
    const note = String(act.number);
    amendArchive(tx, { action: 'act-kept', note }, () => {
      tx.db.run('INSERT OR IGNORE INTO disposal_acts VALUES (?, ?)', act.number, JSON.stringify(act));
    });
    for (const { id } of act.documents)
      if (findKey(tx.db, id) !== undefined) writeEntry(tx, { action: 'returned', document: id, note });
  }
}

function outlineOfPresent(context: Context): Outline | undefined {
  try {
    return openUnlessDamaged(context)?.read(outlineOf);
  } catch (error) {
    if (isFailure(error, 'archive-damaged')) return undefined;
    throw error;
  }
}

function outlineOf(db: Connection): Outline {
  const lastChanges = db.rows<{ document: string; hash: string }>(
    `SELECT document, hash, max(number) FROM journal WHERE changes <> '[]' GROUP BY document`,
  );
  return {
    identity: readHead(db).archive,
    ids: new Set(db.values<string>('SELECT id FROM documents')),
    held: db.rows(
      `SELECT id, value AS title FROM documents JOIN reference_attributes ON document = key
       WHERE hold IS NOT NULL AND name = 'title'`,
    ),
    acts: readActs(db),
    lastChanges: new Map(lastChanges.map(({ document, hash }) => [document, hash])),
  };
}
