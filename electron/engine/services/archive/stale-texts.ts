// Indexes again the documents that an upgrade left waiting. Each batch is one transaction, so a kill loses nothing.
import { setImmediate } from 'node:timers/promises';
import type { Progress } from '../../../api/command.ts';
import { isFailure } from '../../../api/errors.ts';
import type { Connection } from '../../archive/connection.ts';
import { readDocument, type StoredDocument } from '../../archive/records.ts';
import { indexDocument } from '../../archive/search/indexing.ts';
import { DECLARATION_SIZE, declaredCodePage } from '../../io/code-pages.ts';
import type { Context } from '../context.ts';
import { layersOf } from './intake/layers.ts';
import { textOf } from './intake/text.ts';
import { archiveOf, isUnwritable } from './open.ts';
import { storedFiles } from './reports.ts';

const BATCH_SIZE = 200;

/** On a disk that takes no writes they go on waiting, and the search goes on without them. */
export async function indexStaleTexts(context: Context, emit: (progress: Progress) => void): Promise<void> {
  const archive = archiveOf(context);
  const total = archive.read((db) => db.count('stale_texts'));
  try {
    for (let done = 0; done < total; done += BATCH_SIZE) {
      emit({ done, total });
      await archive.write(context, ({ db }) => indexBatch(db, context));
      await setImmediate();
    }
  } catch (error) {
    if (!isUnwritable(error)) throw error;
  }
}

async function indexBatch(db: Connection, context: Context): Promise<void> {
  for (const key of db.values<number>('SELECT document FROM stale_texts LIMIT ?', BATCH_SIZE)) {
    const document = readDocument(db, key);
    const text = await declaredText(db, document, context);
    if (text) indexDocument(db, document, text);
    db.run('DELETE FROM stale_texts WHERE document = ?', key);
  }
}

/** The text of those of its files that declare a code page. */
async function declaredText(db: Connection, document: StoredDocument, context: Context): Promise<string> {
  const texts: string[] = [];
  for (const implementation of document.implementations) {
    try {
      const { core } = await layersOf(storedFiles(db, implementation)[0]);
      if (declaredCodePage(core.source.read(0, DECLARATION_SIZE)))
        texts.push((await textOf(core, { signal: context.signal })).text);
    } catch (error) {
      // `archive check` names a damaged file, which must not stop every search.
      if (!isFailure(error)) throw error;
    }
  }
  return texts.join('\n');
}
