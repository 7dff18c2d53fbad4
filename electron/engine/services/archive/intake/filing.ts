// Files one implementation, in one transaction: as a new document, or into the document that it belongs to.
import { randomUUID } from 'node:crypto';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Outcome } from '../../../../api/commands/archive.ts';
import { failure, isFailure, noticeOf, unlessRefused } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import type { ReferenceAttributes, RelationKind, ServiceAttributes } from '../../../../api/record.ts';
import { recordAmendment } from '../../../archive/amendment.ts';
import type { Transaction } from '../../../archive/archive.ts';
import type { Connection } from '../../../archive/connection.ts';
import {
  completeReference,
  GENERAL_TYPE,
  readTypes,
  readValues,
  typeNamed,
} from '../../../archive/document-types.ts';
import { addRelation, insertDocument, type Description } from '../../../archive/documents.ts';
import {
  addImplementation,
  findHolder,
  findByLineage,
  type NewImplementation,
} from '../../../archive/implementations.ts';
import { writeEntry } from '../../../archive/journal.ts';
import { documentNamed, type StoredDocument } from '../../../archive/records.ts';
import type { Context } from '../../context.ts';
import { archiveOf } from '../open.ts';
import type { Verifying } from '../reports.ts';
import { fillBlanks } from './blanks.ts';
import { inspectFiles, type Files, type Inspection } from './inspection.ts';
import { mendFrom, unlockKnown } from './known.ts';
import { suggest, type Suggested } from './suggestion.ts';
import { textOf, type DocumentText } from './text.ts';

export interface Filing {
  origin: ServiceAttributes['origin'];
  type?: string;
  /** Without a `type`: the one that the document's heading suggests, if its requisites are found too. */
  detectType?: boolean;
  /** As the user typed them. They go before what the files suggest. */
  reference?: ReferenceAttributes;
  into?: string;
  relation?: { kind: RelationKind; id: string };
  /** A document of its own, even if it was made from one that is in the archive. */
  isSeparate?: boolean;
}

export interface Filed {
  document: StoredDocument;
  outcome: Outcome;
  warnings: Notice[];
}

export interface FilingCandidate extends Inspection {
  text: string;
  suggested: Suggested;
  warnings: Notice[];
}

export async function inspectForFiling(files: Files, verifying: Verifying): Promise<FilingCandidate> {
  const inspection = await inspectFiles(files, verifying);
  const { verdict, error, signatures } = inspection.report.report;
  const warnings: Notice[] = [];
  if (verdict === 'invalid') warnings.push(notice('intake-invalid'));
  if (error && inspection.form !== 'encrypted') warnings.push(notice('intake-unreadable', { reason: error }));

  let text: DocumentText = { text: '' };
  try {
    text = await textOf(inspection.core, { password: verifying.password, signal: verifying.watch.signal });
  } catch (cause) {
    if (!isFailure(cause)) throw cause;
    if (!error) warnings.push(notice('intake-unreadable', { reason: noticeOf(cause) }));
  }
  return {
    ...inspection,
    text: text.text,
    suggested: suggest(inspection.core.name, text, signatures),
    warnings,
  };
}

/** The document that these files would go into. */
export function placeOf(
  db: Connection,
  { files, lineage }: Inspection,
  filing: Pick<Filing, 'into' | 'relation' | 'isSeparate'> = {},
): { document: StoredDocument; outcome: 'known' | 'joined' } | undefined {
  const holder = findHolder(
    db,
    files.map(({ sha256 }) => sha256),
  );
  const named = filing.into === undefined ? undefined : documentNamed(db, filing.into);
  if (holder && (filing.relation || (named && named.id !== holder.id)))
    throw failure('intake-same-bytes', { title: holder.reference.title ?? '', id: holder.id });
  if (holder) return { document: holder, outcome: 'known' };
  const document = named ?? (filing.relation || filing.isSeparate ? undefined : findByLineage(db, lineage));
  return document && { document, outcome: 'joined' };
}

export async function fileImplementation(
  files: Files,
  filing: Filing,
  verifying: Verifying,
  context: Context,
): Promise<Filed> {
  const candidate = await inspectForFiling(files, verifying);
  return archiveOf(context).write(context, async (tx) => {
    const place = placeOf(tx.db, candidate, filing);
    // A large CRL serves many documents, and is not reread for each new one.
    const evidence = place?.outcome === 'known' ? candidate.report.evidence : [];
    const mended = await mendFrom(tx, candidate.files, evidence, context);
    const filed = await (place
      ? addToDocument(tx, place, candidate, filing, context)
      : addDocument(tx, candidate, filing, context));
    for (const file of files) file.assertUnchanged?.();
    return { ...filed, warnings: [...mended, ...filed.warnings] };
  });
}

async function addDocument(
  tx: Transaction,
  candidate: FilingCandidate,
  filing: Filing,
  context: Context,
): Promise<Filed> {
  const { db } = tx;
  const describeAs = (type: string): Description => describe(db, type, candidate.suggested, filing, context);
  const detected =
    filing.detectType && !filing.type ? unlessRefused(() => describeAs(candidate.suggested.type)) : undefined;
  const id = randomUUID();
  const key = insertDocument(db, {
    id,
    filedAt: tx.at,
    ...(detected ?? describeAs(filing.type ?? GENERAL_TYPE)),
  });
  if (filing.relation)
    addRelation(db, { key, id }, filing.relation.kind, documentNamed(db, filing.relation.id).id);
  await addImplementation(db, key, implementationOf(candidate, filing, tx), { signal: context.signal });
  const document = recordAmendment(tx, { action: 'filed', before: { key }, text: candidate.text });
  return { document, outcome: 'filed', warnings: candidate.warnings };
}

function describe(
  db: Connection,
  typeName: string,
  suggested: Suggested,
  filing: Filing,
  context: Context,
): Description {
  const type = typeNamed(readTypes(db), typeName);
  const fitting = Object.entries(suggested.reference).map(([name, value]) =>
    unlessRefused(() => readValues(type, { [name]: value }, context)),
  );
  const typed = Object.assign(
    {},
    ...fitting,
    readValues(type, filing.reference ?? {}, context),
  ) as ReferenceAttributes;
  return { type: type.name, reference: completeReference(type, typed, context) };
}

async function addToDocument(
  tx: Transaction,
  place: Omit<Filed, 'warnings'>,
  candidate: FilingCandidate,
  filing: Filing,
  context: Context,
): Promise<Filed> {
  let { document } = place;
  if (place.outcome === 'known') {
    writeEntry(tx, { action: 'offered', document: document.id, note: candidate.files[0]?.name });
    document = await unlockKnown(tx, document, candidate);
  } else {
    await addImplementation(tx.db, document.key, implementationOf(candidate, filing, tx), {
      signal: context.signal,
    });
    const action = filing.origin === 'renewal' ? 'renewed' : 'joined';
    document = recordAmendment(tx, { action, before: document, text: candidate.text });
  }
  const completed = fillBlanks(tx, document, filing, context);
  return { ...completed, outcome: place.outcome, warnings: [...candidate.warnings, ...completed.warnings] };
}

function implementationOf(
  { form, files, lineage, report }: Inspection,
  { origin }: Filing,
  { at }: Transaction,
): NewImplementation {
  return {
    id: randomUUID(),
    form,
    lineage,
    reports: [report],
    files: files.map(({ name, source, assertUnchanged, ...measures }) => ({
      source,
      service: { ...measures, fileName: name, size: source.size, origin, takenAt: at },
    })),
  };
}
