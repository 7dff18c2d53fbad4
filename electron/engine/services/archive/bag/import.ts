// Takes in a bag: one of Pechat's with its records, or anyone's as plain files.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import * as v from 'valibot';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Progress } from '../../../../api/command.ts';
import type { Intake } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import { failure, unlessRefused } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { lacksPassword } from '../../../../api/record-text.ts';
import { EVIDENCE_KINDS, type KeptReport } from '../../../../api/record.ts';
import { recordAmendment } from '../../../archive/amendment.ts';
import type { Transaction } from '../../../archive/archive.ts';
import type { Connection } from '../../../archive/connection.ts';
import { sha256Of } from '../../../archive/contents.ts';
import { completeReference, readTypes, typeNamed } from '../../../archive/document-types.ts';
import { addRelation, insertDocument, setHold } from '../../../archive/documents.ts';
import {
  addImplementation,
  findHolder,
  holdsFiles,
  type NewImplementation,
} from '../../../archive/implementations.ts';
import { parseStored, writeEntry } from '../../../archive/journal.ts';
import { filesOf, findKey, readDocument, type StoredDocument } from '../../../archive/records.ts';
import { readSmallFile } from '../../../io/source.ts';
import { decodeText } from '../../../io/text.ts';
import type { Context } from '../../context.ts';
import { fileBundle } from '../intake/add.ts';
import { fileEach } from '../intake/batch.ts';
import { fillBlanks } from '../intake/blanks.ts';
import { offerFile, planBundles } from '../intake/bundles.ts';
import { inspectForFiling, type Filed, type FilingCandidate } from '../intake/filing.ts';
import type { Files } from '../intake/inspection.ts';
import { mendFrom, unlockKnown } from '../intake/known.ts';
import { archiveOf } from '../open.ts';
import { evidenceOf, prepareVerifying, withEvidence, type Verifying } from '../reports.ts';
import { locate, MAX_MANIFEST_SIZE, validateBag } from './bagit.ts';
import { withoutRemoved } from './later-changes.ts';
import { BAG_VERSION, BagIndex, BagRecord, evidenceName, INDEX_NAME, recordName } from './layout.ts';
import { adoptTypes } from './types.ts';

interface Arrival {
  implementation: NewImplementation;
  candidate: FilingCandidate;
}

export async function importBag(
  input: CheckedInput<'archive.import'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Intake> {
  const folder = resolve(context.files.pathOf(input.bag));
  const verifying = prepareVerifying(input, context);
  const payload = await validateBag(folder, context);
  if (!existsSync(join(folder, 'data', INDEX_NAME))) {
    const items = await planBundles(payload, context);
    const file = (bundle: (typeof items)[number]): Promise<Filed> =>
      fileBundle(bundle, { origin: 'bag', detectType: true }, verifying, context);
    return fileEach({ items, nameOf: ([path]) => path, file }, context, emit);
  }

  const index = readJson(folder, INDEX_NAME, BagIndex);
  const types = await archiveOf(context).write(context, (tx) =>
    adoptTypes(tx, index.types, context.language),
  );
  const recordOf = (id: string): BagRecord => readJson(folder, recordName(id), BagRecord);
  async function file(id: string): Promise<Filed> {
    const record = recordOf(id);
    const { name = record.type, newLabel } = types.get(record.type) ?? {};
    const filed = await importRecord(folder, { ...record, type: name }, verifying, context);
    if (newLabel && filed.outcome === 'filed')
      filed.warnings.push(notice('bag-type-renamed', { label: newLabel }));
    return filed;
  }
  return fileEach(
    {
      items: input.ids ? [...new Set(index.documents).intersection(new Set(input.ids))] : index.documents,
      nameOf: (id) => join(folder, 'data', recordName(id)),
      recordOf: (id) => ({ document: id, title: unlessRefused(() => recordOf(id).reference.title) }),
      file,
    },
    context,
    emit,
  );
}

function readJson<Schema extends v.GenericSchema>(
  folder: string,
  name: string,
  schema: Schema,
): v.InferOutput<Schema> {
  const path = locate(folder, `data/${name}`);
  const value = parseStored<{ version?: number }>(decodeText(readSmallFile(path, MAX_MANIFEST_SIZE)));
  if (Number(value?.version) > BAG_VERSION) throw failure('store-newer', { path });
  const parsed = v.safeParse(schema, value, { abortEarly: true });
  if (parsed.success) return parsed.output;
  throw failure('bag-record-malformed', { name, field: v.getDotPath(parsed.issues[0]) ?? 'JSON' });
}

async function importRecord(
  folder: string,
  record: BagRecord,
  verifying: Verifying,
  context: Context,
): Promise<Filed> {
  using resources = new DisposableStack();
  const arrivals: Arrival[] = [];
  for (const implementation of record.implementations)
    arrivals.push(await receive(folder, implementation, verifying, resources));

  return await archiveOf(context).write(context, async (tx) => {
    const existing = findExisting(tx.db, record);
    const warnings: Notice[] = [];
    for (const { candidate, implementation } of arrivals) {
      const evidence = existing ? implementation.reports.flatMap((report) => report.evidence) : [];
      warnings.push(...(await mendFrom(tx, candidate.files, evidence, context)));
    }
    const filed = await (existing
      ? merge(tx, existing, record, arrivals, context)
      : create(tx, record, arrivals, context));
    const locked = filed.document.implementations
      .map(({ reports }) => reports.at(-1)?.error)
      .find(lacksPassword);
    if (locked) warnings.push(notice('intake-unreadable', { reason: locked }));
    else if (filed.outcome !== 'known' && arrivals.some(hasOtherVerdict))
      warnings.push(notice('bag-verdict-differs'));
    return { ...filed, warnings: [...filed.warnings, ...warnings] };
  });
}

function hasOtherVerdict({ implementation }: Arrival): boolean {
  const [claimed, found] = implementation.reports.slice(-2).map(({ report }) => report.verdict);
  // A file that could not be read there, as a PDF without its password, had no verdict to differ from.
  return found !== undefined && found !== claimed && claimed !== 'error';
}

/** The bag's reports are kept, but the verdict that the archive shows is always one that it reached itself. */
async function receive(
  folder: string,
  { id, files, reports }: BagRecord['implementations'][number],
  verifying: Verifying,
  resources: DisposableStack,
): Promise<Arrival> {
  const readEvidence: Parameters<typeof evidenceOf>[1] = (hash, kind) => {
    const name = evidenceName(hash, kind);
    const bytes = readSmallFile(locate(folder, `data/${name}`), MAX_MANIFEST_SIZE);
    if (sha256Of(bytes) !== hash) throw failure('bag-file-damaged', { name });
    return bytes;
  };
  const evidence = evidenceOf(reports, readEvidence);
  const offered = files.map(({ path, service }) => ({
    ...offerFile(locate(folder, `data/${path}`), resources),
    name: service.fileName,
  }));
  const candidate = await inspectForFiling(offered as Files, withEvidence(verifying, evidence));

  const measured = files.map(({ path, service }, index) => {
    const file = candidate.files[index];
    if (
      file?.sha256 !== service.sha256 ||
      file.streebog256 !== service.streebog256 ||
      file.source.size !== service.size
    )
      throw failure('bag-file-damaged', { name: path });
    return { service, source: file.source };
  });
  const kept = reports.map((report, index) => ({
    report: report as unknown as KeptReport,
    evidence: index === 0 ? EVIDENCE_KINDS.flatMap((kind) => evidence[kind]) : [],
  }));
  const { form, lineage, report } = candidate;
  return { implementation: { id, form, files: measured, lineage, reports: [...kept, report] }, candidate };
}

/** The same document, or one that was filed here from exactly the same files. */
function findExisting(db: Connection, record: BagRecord): StoredDocument | undefined {
  const key = findKey(db, record.id);
  if (key !== undefined) return readDocument(db, key);
  const hashes = record.implementations[0]?.files.map(({ service }) => service.sha256) ?? [];
  const holder = findHolder(db, hashes);
  const isSame = holder?.implementations.some(
    (one) =>
      filesOf(one)
        .map(({ sha256 }) => sha256)
        .join() === hashes.join(),
  );
  return isSame ? holder : undefined;
}

async function create(
  tx: Transaction,
  record: BagRecord,
  arrivals: Arrival[],
  context: Context,
): Promise<Filed> {
  const { db } = tx;
  const type = typeNamed(readTypes(db), record.type);
  const wasDisposed =
    db.value(`SELECT 1 FROM journal WHERE document = ? AND action = 'disposed'`, record.id) !== undefined;
  const reference = completeReference(type, record.reference, context);
  const key = insertDocument(db, { ...record, type: type.name, reference, earlierHistory: record.history });
  for (const { kind, id } of record.relations) addRelation(db, { key, id: record.id }, kind, id);
  await addArrivals(db, key, arrivals, context);
  const document = recordAmendment(tx, { action: 'imported', before: { key }, text: textOf(arrivals) });
  return { document, outcome: 'filed', warnings: wasDisposed ? [notice('bag-was-disposed')] : [] };
}

/** Adds what the archive lacks, and changes nothing that it has. */
async function merge(
  tx: Transaction,
  existing: StoredDocument,
  brought: BagRecord,
  arrivals: Arrival[],
  context: Context,
): Promise<Filed> {
  const { db } = tx;
  const { record, isOutdated } = withoutRemoved(db, existing, brought);
  const added = arrivals.filter(
    ({ implementation }) =>
      record.implementations.some(({ id }) => id === implementation.id) &&
      !holdsFiles(
        existing,
        implementation.files.map(({ service }) => service.sha256),
      ),
  );
  await addArrivals(db, existing.key, added, context);
  if (added.length === 0) writeEntry(tx, { action: 'offered', document: existing.id, note: record.id });
  let document = recordAmendment(tx, { action: 'joined', before: existing, text: textOf(added) });
  for (const { candidate } of arrivals) document = await unlockKnown(tx, document, candidate);

  for (const { kind, id } of record.relations) addRelation(db, document, kind, id);
  document = recordAmendment(tx, { action: 'related', before: document });
  setHold(db, document.key, document.hold ?? record.hold);
  document = recordAmendment(tx, { action: 'held', before: document });
  const completed = fillBlanks(tx, document, record, context);
  if (isOutdated) completed.warnings.push(notice('bag-record-outdated'));
  return { ...completed, outcome: added.length > 0 ? 'joined' : 'known' };
}

async function addArrivals(
  db: Connection,
  key: number,
  arrivals: Arrival[],
  context: Context,
): Promise<void> {
  for (const { implementation } of arrivals) {
    const isTaken = db.value('SELECT 1 FROM implementations WHERE id = ?', implementation.id) !== undefined;
    await addImplementation(
      db,
      key,
      isTaken ? { ...implementation, id: crypto.randomUUID() } : implementation,
      context,
    );
  }
}

function textOf(arrivals: Arrival[]): string {
  return arrivals.map(({ candidate }) => candidate.text).join('\n');
}
