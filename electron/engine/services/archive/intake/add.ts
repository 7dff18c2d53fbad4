// Intake of files and folders.
import type { Progress } from '../../../../api/command.ts';
import type { Intake, Suggestion } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import type { Connection } from '../../../archive/connection.ts';
import { isWhole, openContent } from '../../../archive/contents.ts';
import { readTypes, readValues, refuseServiceName, typeNamed } from '../../../archive/document-types.ts';
import { documentNamed, summaryOf } from '../../../archive/records.ts';
import { failure, ignoreFailure } from '../../../../api/errors.ts';
import { locate, Opener, pathOf, type Located } from '../../../containers/located.ts';
import type { Context } from '../../context.ts';
import { archiveOf } from '../open.ts';
import { prepareVerifying, type Verifying } from '../reports.ts';
import { fileEach } from './batch.ts';
import { detachedSignatureIn, offerFile, planBundles, type OfferedFile } from './bundles.ts';
import { inspectForFiling, fileImplementation, placeOf, type Filed, type Filing } from './filing.ts';
import type { Files } from './inspection.ts';
import { wouldMend } from './known.ts';
import { powerRelater } from './powers.ts';
import { unpackBundle, type LocatedBundle } from './zip.ts';

/** A file and its detached signatures: paths, or members of a ZIP file. */
type AnyBundle = [string | Located, ...(string | Located)[]];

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
  const opener = new Opener();
  const items = await bundlesOf(input, opener, context);
  const filing: Filing = { ...input, origin: 'file' };
  const intake = await fileEach(
    {
      items,
      nameOf: ([file]) => pathOf(file),
      file: (bundle) => fileBundle(bundle, filing, verifying, context, opener),
    },
    context,
    emit,
  );
  // Only now, since a power may come after its documents.
  const relateToPowers = powerRelater(verifying, context);
  for (const { id, warnings } of intake.documents) warnings.push(...(await relateToPowers(id)));
  return intake;
}

export function fileBundle(
  bundle: AnyBundle,
  filing: Filing,
  verifying: Verifying,
  context: Context,
  opener = new Opener(),
): Promise<Filed> {
  return withFiles(bundle, opener, context, (files) => fileImplementation(files, filing, verifying, context));
}

export async function suggestFiling(
  input: CheckedInput<'archive.suggest'>,
  context: Context,
): Promise<Suggestion> {
  const opener = new Opener();
  const bundles = await bundlesOf(input, opener, context);
  const [bundle] = bundles;
  if (!bundle || bundles.length > 1) return { count: bundles.length };
  const candidate = await withFiles(bundle, opener, context, (files) =>
    inspectForFiling(files, prepareVerifying(input, context)),
  );
  const place = archiveOf(context).read((db) => placeOf(db, candidate));
  const { verdict, error } = candidate.report.report;
  const existing = place && {
    outcome: place.outcome,
    document: summaryOf(place.document, context.now()),
    isDamaged: await archiveOf(context).snapshot((db) => wouldMend(db, candidate.files, context)),
  };
  const fileNames = candidate.files.map(({ name }) => name);
  return {
    count: 1,
    single: { fileNames, form: candidate.form, verdict, error, ...candidate.suggested, existing },
  };
}

/** A file that is added to a record is one file of it, whatever it holds. */
export async function bundlesOf(
  { files, into }: Pick<CheckedInput<'archive.add'>, 'files' | 'into'>,
  opener: Opener,
  context: Context,
): Promise<LocatedBundle[]> {
  const bundles: LocatedBundle[] = [];
  for (const [path, ...signatures] of await planBundles(files.map(context.files.pathOf), context)) {
    const bundle: LocatedBundle = [locate(path), ...signatures.map((signature) => locate(signature))];
    // A file that cannot be read fails in its own turn.
    const unpacked =
      into === undefined ? await unpackBundle(bundle, opener, context).catch(ignoreFailure) : undefined;
    for (const one of unpacked ?? [bundle]) bundles.push(one);
  }
  if (bundles.length === 0) throw failure('intake-nothing');
  return bundles;
}

/** A detached signature that comes alone is given its document, if the archive has that. */
export async function withFiles<Result>(
  [file, ...signatures]: AnyBundle,
  opener: Opener,
  context: Context,
  work: (files: Files) => Promise<Result>,
): Promise<Result> {
  using resources = new DisposableStack();
  const main = offerFile(file, resources, opener);
  const alone = signatures.length === 0 ? await detachedSignatureIn(main.source) : undefined;
  if (!alone)
    return await work([main, ...signatures.map((signature) => offerFile(signature, resources, opener))]);

  return await archiveOf(context).snapshot(async (db) => {
    const document = alone.digests.map(({ value }) => archivedFile(db, value.toString('hex'))).find(Boolean);
    if (document && !(await isWhole(db, document.sha256, context)))
      throw failure('archive-content-damaged', { name: document.name });
    return work(document ? [document, main] : [main]);
  });
}

function archivedFile(db: Connection, digest: string): (OfferedFile & { sha256: string }) | undefined {
  const found = ['sha256', 'streebog256']
    .values()
    .map((column) =>
      db.row<{ name: string; sha256: string }>(
        `SELECT file_name AS name, sha256 FROM service_attributes WHERE ${column} = ?`,
        digest,
      ),
    )
    .find(Boolean);
  return found && { ...found, source: openContent(db, found.sha256, found.name) };
}
