// `archive check`: SQLite's own view of the file, the audit of its contents, and the seals.
import type { Progress } from '../../../api/command.ts';
import type { CheckResult, Problem } from '../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { isFailure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Archive } from '../../archive/archive.ts';
import { auditChain, auditRecords } from '../../archive/audit.ts';
import { explainDatabaseError } from '../../archive/connection.ts';
import { readHead, writeEntry } from '../../archive/journal.ts';
import { runMaintenanceTask } from '../../archive/maintenance.ts';
import { alteredObjects, alteredStandardTypes } from '../../archive/schema/comparison.ts';
import { readSmallFile } from '../../io/source.ts';
import type { Context } from '../context.ts';
import { archiveOf, noteIfPossible } from './open.ts';
import { checkSeal } from './seal.ts';
import { readValidationContext } from '../trust/validation-context.ts';

type VerifyOptions = Partial<CheckedInput<'archive.check'>>;

export async function checkOwnArchive(
  options: VerifyOptions,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<CheckResult> {
  const result = await checkArchive(archiveOf(context), options, context, emit);
  // A damaged file is best left unwritten.
  if (result.problems.length === 0)
    await noteIfPossible(context, (tx) => writeEntry(tx, { action: 'checked' }));
  return result;
}

/** A copy is judged without the trust store, which may be the very thing that is damaged. */
export function checkCopy(
  copy: Archive,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<CheckResult> {
  return checkArchive(copy, {}, { ...context, home: `${copy.path}-none` }, emit);
}

async function checkArchive(
  archive: Archive,
  options: VerifyOptions,
  context: Context,
  onProgress: (progress: Progress) => void,
): Promise<CheckResult> {
  const { path } = archive;
  const validationContext = readValidationContext({ trust: options.trust, offline: true }, context);
  const keptOutside = (options.seals ?? []).map((file) => ({
    name: file.name,
    json: readSmallFile(context.files.pathOf(file)).toString(),
  }));
  const result: CheckResult = { documents: 0, files: 0, entries: 0, seals: [], problems: [] };
  const { problems } = result;
  function noteDamage(cause: unknown): void {
    const error = explainDatabaseError(cause, path);
    if (!isFailure(error, 'archive-damaged')) throw error;
    problems.push(notice('archive-file-damaged', { detail: error.detail ?? '' }));
  }

  const altered = archive.read(({ database }) => alteredObjects(database));
  if (altered.length > 0)
    return { ...result, problems: [notice('archive-schema-altered', { names: altered.join(', ') })] };

  await runMaintenanceTask({ path, onlyReads: true, statements: [['PRAGMA integrity_check(10)']] }).then(
    (lines) => {
      if (lines[0] !== 'ok')
        problems.push(...lines.map((line) => notice('archive-file-damaged', { detail: String(line) })));
    },
    noteDamage,
  );

  await archive
    .snapshot(async (db) => {
      const auditing = { signal: context.signal, onProgress };
      Object.assign(result, {
        documents: db.count('documents'),
        files: db.count('service_attributes'),
        entries: readHead(db).entries,
      });
      for (const { name, label } of alteredStandardTypes(db))
        problems.push(notice('type-standard-altered', { name, label: label[context.language] }));
      await auditRecords(db, problems, auditing);
      for (const fault of await auditChain(db, auditing)) problems.push(fault);

      const stored = db.rows<{ name: string; json: string }>(
        `SELECT '#' || number AS name, seal AS json FROM seals`,
      );
      for (const { name, json } of [...stored, ...keptOutside]) {
        const { report, fault } = await checkSeal(db, name, json, validationContext);
        const isListed = result.seals.some((one) => JSON.stringify(one) === JSON.stringify(report));
        if (fault) problems.push(fault);
        else if (report && !isListed) result.seals.push(report);
      }
    })
    .catch(noteDamage);

  // `integrity_check` leaves foreign keys out.
  await runMaintenanceTask({
    path,
    onlyReads: true,
    statements: [['SELECT DISTINCT "table" FROM pragma_foreign_key_check']],
  }).then(
    (tables) =>
      problems.push(...tables.map((table) => notice('archive-links-broken', { table: String(table) }))),
    noteDamage,
  );
  return { ...result, problems: onceEach(problems) };
}

/** An altered entry is met both in its document's history and in the chain. The first finding names the document. */
function onceEach(problems: Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(({ code, params, document }) => {
    const key = JSON.stringify([code, params, code.startsWith('journal-') ? undefined : document]);
    return !seen.has(key) && seen.add(key);
  });
}
