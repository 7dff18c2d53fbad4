// The four properties that GOST R 52292 asks of a document, each from a check that is made now.
import type { Notice } from '../../../api/catalogue.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { isFailure, noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Implementation, Properties } from '../../../api/record.ts';
import { allSignatures } from '../../../api/report.ts';
import type { Connection } from '../../archive/connection.ts';
import { isWhole } from '../../archive/contents.ts';
import { departures, replay } from '../../archive/history.ts';
import { documentNamed, filesOf } from '../../archive/records.ts';
import { stateOf } from '../../archive/state.ts';
import { readSignedData } from '../../cms/signed-data.ts';
import { isMessage } from '../../formats/cms/file.ts';
import type { NamedSource } from '../../formats/format.ts';
import { isZip } from '../../io/zip.ts';
import { openPdf } from '../../pdf/document.ts';
import { readPageTree } from '../../pdf/pages.ts';
import type { Context } from '../context.ts';
import { formatOf, layersOf } from './intake/layers.ts';
import { mediaTypeOf } from './intake/media-type.ts';
import { textOf } from './intake/text.ts';
import { archiveOf } from './open.ts';
import {
  evidenceOf,
  makeReport,
  prepareVerifying,
  readEvidence,
  storedFiles,
  withEvidence,
  type Verifying,
} from './reports.ts';

interface Observation {
  holds: false | null;
  finding: Notice;
}

export function examine(input: CheckedInput<'archive.examine'>, context: Context): Promise<Properties> {
  const verifying = prepareVerifying(
    { pdfPassword: input.pdfPassword, offline: true, revocation: 'off' },
    context,
  );
  return archiveOf(context).snapshot(async (db) => {
    const document = documentNamed(db, input.id);
    const { state, faults } = replay(db, document.id);
    const accessibility: Observation[] = [];
    const integrity: Observation[] = [];
    for (const implementation of document.implementations) {
      accessibility.push(
        ...(await observe(implementation, () => tryOpening(storedFiles(db, implementation)[0], verifying))),
      );
      integrity.push(...(await observe(implementation, () => checkIntegrity(db, implementation, verifying))));
    }
    // Implementations are equivalent, so the document can be read if any of them can.
    const opens = accessibility.length < document.implementations.length;
    return {
      fixity: concluded(departures(state, stateOf(document)).map(failed)),
      accessibility: { ...concluded(accessibility), ...(opens && { holds: true }) },
      integrity: concluded(integrity),
      legitimacy: concluded([...faults, ...(state.size === 0 ? [notice('history-absent')] : [])].map(failed)),
    };
  });
}

function failed(finding: Notice): Observation {
  return { holds: false, finding };
}

function concluded(observations: Observation[]): Properties['fixity'] {
  const findings = observations.map(({ finding }) => finding);
  if (findings.length === 0) return { holds: true, findings };
  return { holds: observations.some(({ holds }) => holds === false) ? false : null, findings };
}

async function observe(
  { service }: Implementation,
  check: () => Promise<Observation[]>,
): Promise<Observation[]> {
  try {
    return await check();
  } catch (error) {
    if (!isFailure(error)) throw error;
    const finding = notice('property-unreadable', {
      name: service.fileName,
      reason: noticeOf(error),
    });
    return [{ holds: isFailure(error, 'pdf-password-needed', 'pdf-password-wrong') ? null : false, finding }];
  }
}

/** At most one observation. */
async function tryOpening(file: NamedSource, { password, watch }: Verifying): Promise<Observation[]> {
  const { core, isEncrypted } = await layersOf(file);
  const { name, source } = core;
  const unknown = (finding: Notice): Observation[] => [{ holds: null, finding }];
  const opened = await formatOf(source);
  if (isEncrypted) return unknown(notice('property-encrypted', { name: file.name }));
  if (isMessage(opened)) {
    readSignedData(opened.stored.ber);
    return [failed(notice('property-no-document', { name: file.name }))];
  }
  if (opened?.format === 'pdf' || /\.pdf$/i.test(name)) {
    const { pages } = readPageTree(openPdf(source, { password }).latest);
    return pages.length > 0 ? [] : [failed(notice('property-no-document', { name: file.name }))];
  }
  const { text } = await textOf(core, watch);
  if (text !== '') return [];
  const mediaType = isZip(source) ? 'application/zip' : await mediaTypeOf(core);
  return unknown(notice('property-format-unknown', { name: file.name, mediaType }));
}

async function checkIntegrity(
  db: Connection,
  implementation: Implementation,
  verifying: Verifying,
): Promise<Observation[]> {
  const damaged: Observation[] = [];
  for (const { sha256, fileName: name } of filesOf(implementation)) {
    if (!(await isWhole(db, sha256, verifying.watch)))
      damaged.push(failed(notice('archive-content-damaged', { name })));
  }
  if (damaged.length > 0) return damaged;

  const evidence = evidenceOf(implementation.reports, (hash) => readEvidence(db, hash));
  const { report } = await makeReport(storedFiles(db, implementation), withEvidence(verifying, evidence));
  const name = implementation.service.fileName;
  const observations = allSignatures(report).flatMap(({ intact, findings }): Observation[] => {
    const spoiling = findings.find(
      ({ check, verdict }) => verdict === 'invalid' && (check === 'content' || check === 'changes'),
    );
    if (intact === false || spoiling) return [failed(notice('property-signature-broken', { name }))];
    return intact === null ? [{ holds: null, finding: notice('property-signature-unknown', { name }) }] : [];
  });
  const isSignedUnread = report.error && ['signed', 'detached'].includes(implementation.form);
  return isSignedUnread
    ? [...observations, { holds: null, finding: notice('property-signature-unknown', { name }) }]
    : observations;
}
