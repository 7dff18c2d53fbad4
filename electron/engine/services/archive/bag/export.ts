// Writes documents as a bag that can be read without Pechat.
import { existsSync, mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import manifest from '../../../../../package.json' with { type: 'json' };
import type { Progress } from '../../../../api/command.ts';
import type { Problem } from '../../../../api/commands/archive.ts';
import type { CheckedInput, Result } from '../../../../api/contract.ts';
import { failure, noticeOf, type PechatError } from '../../../../api/errors.ts';
import { notice, translate } from '../../../../api/messages/index.ts';
import { EVIDENCE_KINDS } from '../../../../api/record.ts';
import type { Connection } from '../../../archive/connection.ts';
import { isWhole, readContent } from '../../../archive/contents.ts';
import { readTypes } from '../../../archive/document-types.ts';
import { departures, replay } from '../../../archive/history.ts';
import { entriesAbout, readEntry, writeEntry } from '../../../archive/journal.ts';
import { filesOf, findKey, readDocument, type StoredDocument } from '../../../archive/records.ts';
import { localDay } from '../../../archive/retention.ts';
import { stateOf } from '../../../archive/state.ts';
import { freeName, safeName } from '../../../io/names.ts';
import { flushFolder } from '../../../io/output.ts';
import { renameFile } from '../../../io/rename.ts';
import { onFile } from '../../../io/system-errors.ts';
import { temporaryFolder } from '../../../io/temporary.ts';
import { withoutTransferFolder } from '../../../io/transfer-paths.ts';
import type { Context } from '../../context.ts';
import { inventoryCsv } from '../inventory.ts';
import { archiveOf, noteIfPossible, selectedKeys } from '../open.ts';
import { BagWriter } from './bagit.ts';
import {
  BAG_VERSION,
  evidenceName,
  INDEX_NAME,
  recordName,
  type BagIndex,
  type BagRecord,
} from './layout.ts';

export async function exportBag(
  input: CheckedInput<'archive.export'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Result<'archive.export'>> {
  const day = localDay(context.now());
  const given = resolve(context.files.pathOf(input.outDir));
  const path = input.nest
    ? join(
        given,
        freeName(`pechat-archive-${day}`, (name) => existsSync(join(given, name))),
      )
    : given;
  if (existsSync(path) && onFile(path, () => readdirSync(path)).length > 0)
    throw failure('bag-folder-used', { path });

  onFile(path, () => mkdirSync(dirname(path), { recursive: true }));
  using folder = temporaryFolder(join(dirname(path), '.pechat-bag-'));
  const bag = new BagWriter(folder.path);
  const { ids, problems } = await archiveOf(context).snapshot((db) =>
    writePayload(db, bag, selectedKeys(db, input, context), context, emit),
  );
  await bag.finish({ 'Bag-Software-Agent': `Pechat ${manifest.version}`, 'Bagging-Date': day });
  onFile(path, () => {
    if (existsSync(path)) rmdirSync(path);
    renameFile(folder.path, path);
  });
  flushFolder(dirname(path));
  await noteIfPossible(context, (tx) => {
    for (const document of ids)
      if (findKey(tx.db, document) !== undefined)
        writeEntry(tx, { action: 'exported', document, note: withoutTransferFolder(path) });
  });
  return { bag: context.files.refer(path), documents: ids.length, problems };
}

async function writePayload(
  db: Connection,
  bag: BagWriter,
  keys: number[],
  context: Context,
  emit: (progress: Progress) => void,
): Promise<{ ids: string[]; problems: Problem[] }> {
  const index: BagIndex = {
    version: BAG_VERSION,
    types: readTypes(db).flatMap(({ standard, ...type }) => (standard ? [] : [type])),
    documents: [],
  };
  const evidence = new Map<string, string>();
  const written: number[] = [];
  const problems: Problem[] = [];
  const isSound = soundnessIn(db, context);
  for (const [done, key] of keys.entries()) {
    emit({ done, total: keys.length });
    await setImmediate(undefined, { signal: context.signal });
    const document = readDocument(db, key);
    const fault = await findFault(db, document, isSound);
    if (fault && keys.length === 1) throw fault;
    if (fault) {
      problems.push({ ...noticeOf(fault), document: document.id, title: document.reference.title });
      continue;
    }
    await writeDocument(db, bag, document, context);
    written.push(key);
    index.documents.push(document.id);
    for (const report of document.implementations.flatMap(({ reports }) => reports)) {
      for (const kind of EVIDENCE_KINDS)
        for (const hash of report.evidence[kind]) evidence.set(evidenceName(hash, kind), hash);
    }
  }
  for (const [name, hash] of evidence) await bag.add(name, readContent(db, hash, name, context));
  await bag.add(INDEX_NAME, asJson(index));
  await bag.add('inventory.csv', inventoryCsv(db, written, context));
  await bag.add('README.txt', [Buffer.from(`${translate(notice('bag-readme'), context.language)}\n`)]);
  return { ids: index.documents, problems };
}

/** Rereads each content once, though many documents rely on one CRL. */
function soundnessIn(db: Connection, context: Context): (hash: string) => Promise<boolean> {
  const known = new Map<string, boolean>();
  return async (hash) => {
    const isSound = known.get(hash) ?? (await isWhole(db, hash, context));
    known.set(hash, isSound);
    return isSound;
  };
}

/** A bag's fresh checksums would make a damaged record look sound. */
async function findFault(
  db: Connection,
  document: StoredDocument,
  isSound: (hash: string) => Promise<boolean>,
): Promise<PechatError | undefined> {
  const { id, implementations } = document;
  const [reason] = departures(replay(db, id).state, stateOf(document));
  if (reason) return failure('bag-record-altered', { id, reason });
  for (const { sha256, fileName } of implementations.flatMap(filesOf))
    if (!(await isSound(sha256))) return failure('archive-content-damaged', { name: fileName });
  for (const { evidence } of implementations.flatMap(({ reports }) => reports)) {
    for (const hash of EVIDENCE_KINDS.flatMap((kind) => evidence[kind]))
      if (!(await isSound(hash))) return failure('record-evidence-damaged');
  }
  return undefined;
}

async function writeDocument(
  db: Connection,
  bag: BagWriter,
  document: StoredDocument,
  context: Context,
): Promise<void> {
  const { id, type, reference, filedAt, hold, relations } = document;
  const implementations: BagRecord['implementations'] = [];
  for (const [order, implementation] of document.implementations.entries()) {
    const taken = new Set<string>();
    const files = filesOf(implementation).map((service) => {
      // Tools disagree on whether a manifest escapes the percent sign.
      const name = freeName(safeName(service.fileName).replaceAll('%', '_'), (one) =>
        taken.has(one.toLowerCase()),
      );
      taken.add(name.toLowerCase());
      return { path: `documents/${id}/${order + 1}/${name}`, service };
    });
    for (const { path, service } of files)
      await bag.add(path, readContent(db, service.sha256, service.fileName, context));
    implementations.push({
      id: implementation.id,
      form: implementation.form,
      files,
      reports: implementation.reports.map((report) => ({ ...report })),
    });
  }
  const history = [...document.earlierHistory, ...entriesAbout(db, id).map(readEntry)];
  const record: BagRecord = {
    id,
    type,
    reference: reference as BagRecord['reference'],
    filedAt,
    hold,
    implementations,
    relations,
    history,
  };
  await bag.add(recordName(id), asJson(record));
}

function asJson(value: unknown): Buffer[] {
  return [Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`)];
}
