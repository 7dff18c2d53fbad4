// Intake of files and folders.
import type { Progress } from '../../../../api/command.ts';
import type { Intake, Suggestion } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import type { Connection } from '../../../archive/connection.ts';
import { openContent } from '../../../archive/contents.ts';
import { readTypes, readValues, refuseServiceName, typeNamed } from '../../../archive/document-types.ts';
import { documentNamed, summaryOf } from '../../../archive/records.ts';
import { failure } from '../../../../api/errors.ts';
import { valuesOf } from '../../../cms/attributes.ts';
import { AttributeType } from '../../../cms/oids.ts';
import type { Context } from '../../context.ts';
import { archiveOf } from '../open.ts';
import { prepareVerifying, type Verifying } from '../reports.ts';
import { fileEach } from './batch.ts';
import { detachedMessageIn, offerFile, planBundles, type Bundle, type OfferedFile } from './bundles.ts';
import { inspectForFiling, fileImplementation, placeOf, type Filed, type Filing } from './filing.ts';
import type { Files } from './inspection.ts';

export async function addFiles(
  input: CheckedInput<'archive.add'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Intake> {
  archiveOf(context).read((db) => {
    Object.keys(input.reference).forEach(refuseServiceName);
    if (input.type !== undefined) readValues(typeNamed(readTypes(db), input.type), input.reference, context);
    for (const id of [input.into, input.relation?.id]) if (id !== undefined) documentNamed(db, id);
  });
  if (input.into !== undefined && input.relation) throw failure('intake-into-and-relation');
  const verifying = prepareVerifying(input, context);
  const items = await bundlesOf(input, context);
  const filing: Filing = { ...input, origin: 'file' };
  return fileEach(
    { items, nameOf: ([path]) => path, file: (bundle) => fileBundle(bundle, filing, verifying, context) },
    context,
    emit,
  );
}

export function fileBundle(
  bundle: Bundle,
  filing: Filing,
  verifying: Verifying,
  context: Context,
): Promise<Filed> {
  return withFiles(bundle, context, (files) => fileImplementation(files, filing, verifying, context));
}

export async function suggestFiling(
  input: CheckedInput<'archive.suggest'>,
  context: Context,
): Promise<Suggestion> {
  const bundles = await bundlesOf(input, context);
  const [bundle] = bundles;
  if (!bundle || bundles.length > 1) return { count: bundles.length };
  const candidate = await withFiles(bundle, context, (files) =>
    inspectForFiling(files, prepareVerifying(input, context)),
  );
  const place = archiveOf(context).read((db) => placeOf(db, candidate));
  const { verdict, error } = candidate.report.report;
  const existing = place && { outcome: place.outcome, document: summaryOf(place.document, context.now()) };
  const fileNames = candidate.files.map(({ name }) => name);
  return {
    count: 1,
    single: { fileNames, form: candidate.form, verdict, error, ...candidate.suggested, existing },
  };
}

async function bundlesOf(
  { files }: Pick<CheckedInput<'archive.add'>, 'files'>,
  context: Context,
): Promise<Bundle[]> {
  const bundles = await planBundles(files.map(context.files.pathOf), context);
  if (bundles.length === 0) throw failure('intake-nothing');
  return bundles;
}

/** A detached signature that comes alone is given its document, if the archive has that. */
async function withFiles<Result>(
  [path, ...signatures]: Bundle,
  context: Context,
  work: (files: Files) => Promise<Result>,
): Promise<Result> {
  using resources = new DisposableStack();
  const main = offerFile(path, resources);
  const message = signatures.length === 0 ? detachedMessageIn(main.source) : undefined;
  if (!message) return await work([main, ...signatures.map((signature) => offerFile(signature, resources))]);

  const digests = message.signers.flatMap(({ signedAttributes }) =>
    valuesOf(signedAttributes, AttributeType.messageDigest),
  );
  return await archiveOf(context).snapshot((db) => {
    const document = digests.map(({ content }) => archivedFile(db, content.toString('hex'))).find(Boolean);
    return work(document ? [document, main] : [main]);
  });
}

function archivedFile(db: Connection, digest: string): OfferedFile | undefined {
  const found = ['sha256', 'streebog256']
    .values()
    .map((column) =>
      db.row<{ name: string; sha256: string }>(
        `SELECT file_name AS name, sha256 FROM service_attributes WHERE ${column} = ?`,
        digest,
      ),
    )
    .find(Boolean);
  return found && { name: found.name, source: openContent(db, found.sha256, found.name) };
}
