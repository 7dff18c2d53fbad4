// Keeping signatures provable: verifying them again, and renewing their evidence before it expires.
import type { Progress } from '../../../api/command.ts';
import type { Intake } from '../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure, PechatError } from '../../../api/errors.ts';
import type { DocumentSummary, Implementation } from '../../../api/record.ts';
import type { Connection } from '../../archive/connection.ts';
import { isWhole } from '../../archive/contents.ts';
import { lapsesOf } from '../../archive/expiry.ts';
import { addReport, type NewReport } from '../../archive/implementations.ts';
import { documentNamed, filesOf, readDocument } from '../../archive/records.ts';
import type { Extending } from '../../formats/extending.ts';
import type { CandidateDocument } from '../../formats/format.ts';
import type { ByteSource, Content } from '../../io/source.ts';
import { spool } from '../../io/spool.ts';
import type { Context } from '../context.ts';
import { extend } from '../extend/extend.ts';
import { prepareExtending } from '../extend/extending.ts';
import { amend } from './editing.ts';
import { fileEach } from './intake/batch.ts';
import type { OfferedFile } from './intake/bundles.ts';
import { fileImplementation, type Filed } from './intake/filing.ts';
import type { Files } from './intake/inspection.ts';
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

export async function verifyAgain(
  input: CheckedInput<'archive.verify'>,
  context: Context,
): Promise<DocumentSummary> {
  const verifying = prepareVerifying(input, context);
  const reports = new Map<string, NewReport>();
  await archiveOf(context).snapshot(async (db) => {
    for (const implementation of documentNamed(db, input.id).implementations) {
      if (implementation.verdict === 'unsigned' || implementation.form === 'encrypted') continue;
      await refuseDamaged(db, implementation, context);
      const made = await makeReport(storedFiles(db, implementation), withKept(db, implementation, verifying));
      // A forgotten password is no news about the signatures.
      const { error } = made.report;
      if (error?.code.startsWith('pdf-password-')) throw new PechatError(error);
      reports.set(implementation.id, made);
    }
  });
  return amend(input.id, 'verified', context, async (db, { key }) => {
    for (const [implementation, report] of reports) await addReport(db, key, implementation, report);
  });
}

export async function renew(
  input: CheckedInput<'archive.renew'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Intake> {
  const archive = archiveOf(context);
  const extending = prepareExtending({ ...input, level: 'LTA' }, context);
  const verifying = prepareVerifying(input, context);
  const items = archive.read((db) =>
    [...new Set(input.ids.map((id) => documentNamed(db, id).key))].flatMap((key) => {
      const document = readDocument(db, key);
      const lapses = lapsesOf(document);
      if (lapses.length === 0) throw failure('renewal-needless', { title: document.reference.title ?? '' });
      return lapses.map(({ implementation }) => ({
        id: document.id,
        title: document.reference.title,
        implementation,
      }));
    }),
  );
  const file = ({ id, implementation }: (typeof items)[number]): Promise<Filed> =>
    archive.snapshot(async (db) => {
      if (extending.service.outage) throw extending.service.outage;
      using resources = new DisposableStack();
      await refuseDamaged(db, implementation, context);
      const kept = withKept(db, implementation, {
        ...verifying,
        validationContext: extending.validationContext,
      });
      const files = await extendFiles(
        db,
        implementation,
        { ...extending, validationContext: kept.validationContext },
        input.pdfPassword,
        async (content) => resources.use(await spool(content)),
      );
      return await fileImplementation(files, { origin: 'renewal', into: id }, verifying, context);
    });
  return fileEach(
    {
      items,
      nameOf: ({ implementation }) => implementation.service.fileName,
      recordOf: ({ id, title }) => ({ document: id, title }),
      file,
    },
    context,
    emit,
  );
}

/** The file's own signatures are left alone if it has detached ones, which a new revision would break. */
async function extendFiles(
  db: Connection,
  implementation: Implementation,
  extending: Extending,
  pdfPassword: string | undefined,
  keep: (content: Content) => Promise<ByteSource>,
): Promise<Files> {
  const [main, ...detached] = storedFiles(db, implementation);
  const extendOne = async (
    { name, source }: OfferedFile,
    documents: CandidateDocument[],
  ): Promise<OfferedFile> => ({
    name,
    source: await keep(await extend(source, { documents, password: pdfPassword }, extending)),
  });
  if (detached.length === 0) return [await extendOne(main, [])];
  const files: Files = [main];
  for (const signature of detached)
    files.push(await extendOne(signature, [{ name: main.name, source: () => main.source }]));
  return files;
}

function withKept(db: Connection, { reports }: Implementation, verifying: Verifying): Verifying {
  return withEvidence(
    verifying,
    evidenceOf(reports, (hash) => readEvidence(db, hash)),
  );
}

async function refuseDamaged(
  db: Connection,
  implementation: Implementation,
  context: Context,
): Promise<void> {
  for (const { sha256, fileName } of filesOf(implementation)) {
    if (!(await isWhole(db, sha256, context))) throw failure('archive-content-damaged', { name: fileName });
  }
}
