// A list of documents, for a spreadsheet or for print.
import { setImmediate } from 'node:timers/promises';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import { type DocumentSummary } from '../../../api/record.ts';
import type { Connection } from '../../archive/connection.ts';
import { readTypes } from '../../archive/document-types.ts';
import { writeEntry } from '../../archive/journal.ts';
import { filesOf, readDocument, summaryOf } from '../../archive/records.ts';
import { csvChunks } from '../../io/csv.ts';
import { writeFile } from '../../io/output.ts';
import { withoutTransferFolder } from '../../io/transfer-paths.ts';
import type { Context } from '../context.ts';
import { archiveOf, noteIfPossible, selectedKeys } from './open.ts';
import { Wording } from './wording.ts';

/** A PDF is laid out in memory. */
const MAX_PRINTED_DOCUMENTS = 20_000;
const ROWS_PER_TURN = 500;

type Column = [title: string, valueOf: (document: DocumentSummary) => string | undefined];

export async function writeInventory(
  input: CheckedInput<'archive.inventory'>,
  context: Context,
): Promise<Result<'archive.inventory'>> {
  const archive = archiveOf(context);
  const path = context.files.pathOf(input.out);
  const documents = await archive.snapshot(async (db) => {
    const keys = selectedKeys(db, input, context);
    const content =
      input.format === 'csv' ? inventoryCsv(db, keys, context) : [await inventoryPdf(db, keys, context)];
    await writeFile({ path, replace: input.replace, inputs: [archive.path] }, content);
    return keys.length;
  });
  await noteIfPossible(context, (tx) =>
    writeEntry(tx, { action: 'inventoried', note: withoutTransferFolder(path) }),
  );
  return { output: context.files.refer(path), documents };
}

export async function* inventoryCsv(
  db: Connection,
  keys: number[],
  context: Context,
): AsyncGenerator<Buffer> {
  const columns = spreadsheetColumns(new Wording(context.language, readTypes(db)));
  function* rows(): Generator<string[]> {
    yield columns.map(([title]) => title);
    for (const key of keys) yield cellsOf(summaryOf(readDocument(db, key), context.now()), columns);
  }
  let count = 0;
  for (const line of csvChunks(rows(), context.language)) {
    if (++count % ROWS_PER_TURN === 0) await setImmediate(undefined, { signal: context.signal });
    yield line;
  }
}

function spreadsheetColumns(words: Wording): Column[] {
  const names = new Set(words.types.flatMap(({ attributes }) => attributes.map(({ name }) => name)));
  return [
    [words.say('column-id'), ({ id }) => id],
    [words.say('column-type'), ({ type }) => words.type(type)],
    ...[...names].map((name) => attributeColumn(name, words)),
    [words.say('column-keep-until'), ({ retention }) => retention.until],
    [words.say('retention-state-held'), ({ retention }) => retention.hold],
    [words.say('column-signers'), ({ signers }) => signers.join('; ')],
    [words.say('column-verdict'), ({ verdict }) => words.say(`verdict-${verdict}`)],
    [words.say('column-filed'), ({ filedAt }) => filedAt],
    [words.say('column-files'), (document) => ofEachFile(document, 'fileName').join(' | ')],
    ['SHA-256', (document) => ofEachFile(document, 'sha256').join(' | ')],
  ];
}

function printedColumns(words: Wording): Column[] {
  return [
    attributeColumn('title', words),
    [words.say('column-type'), ({ type }) => words.type(type)],
    attributeColumn('number', words),
    [words.attribute('date'), ({ reference }) => words.day(reference.date)],
    attributeColumn('caseFile', words),
    attributeColumn('retention', words),
    [
      words.say('column-signers'),
      ({ verdict, signers }) => [words.say(`verdict-${verdict}`), ...signers].join('\n'),
    ],
    [words.say('column-files'), (document) => [...new Set(ofEachFile(document, 'fileName'))].join('\n')],
  ];
}

function attributeColumn(name: string, words: Wording): Column {
  const title = words.attribute(name);
  if (name === 'retention') return [title, ({ reference }) => words.retention(reference.retention)];
  // A user's attribute may be named as something that every object inherits.
  return [title, ({ reference }) => (Object.hasOwn(reference, name) ? reference[name] : undefined)];
}

function ofEachFile({ implementations }: DocumentSummary, fact: 'fileName' | 'sha256'): string[] {
  return implementations.flatMap(filesOf).map((file) => file[fact]);
}

function cellsOf(document: DocumentSummary, columns: Column[]): string[] {
  return columns.map(([, valueOf]) => valueOf(document) ?? '');
}

async function inventoryPdf(db: Connection, keys: number[], context: Context): Promise<Buffer> {
  if (keys.length > MAX_PRINTED_DOCUMENTS)
    throw failure('inventory-too-long', { limit: MAX_PRINTED_DOCUMENTS });
  const words = new Wording(context.language, readTypes(db));
  const columns = printedColumns(words);
  const header = ['#', ...columns.map(([title]) => title)];
  const rows = keys.map((key, index) => [
    String(index + 1),
    ...cellsOf(summaryOf(readDocument(db, key), context.now()), columns),
  ]);
  const title = words.say('inventory-title');
  const { layOutPdf } = await import('../../pdf/drawing/layout.ts');
  return layOutPdf(
    {
      title,
      language: context.language,
      createdAt: context.now(),
      landscape: true,
      footer: title,
      blocks: [
        { kind: 'heading', text: title },
        {
          kind: 'paragraph',
          text: words.say('inventory-text', { count: keys.length, at: context.now().toISOString() }),
        },
        { kind: 'table', widths: [5, 23, 8, 9, 9, 7, 9, 15, 15], header, rows },
      ],
    },
    context.signal,
  );
}
