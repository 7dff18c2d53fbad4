// What adding files to a document would do, so that the user can be asked first.
import type { Progress } from '../../../../api/command.ts';
import type { Joining } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import { isFailure, toFailure } from '../../../../api/errors.ts';
import type { Connection } from '../../../archive/connection.ts';
import { findByLineage, sharesLineage } from '../../../archive/implementations.ts';
import { documentNamed } from '../../../archive/records.ts';
import { Opener } from '../../../containers/located.ts';
import type { Context } from '../../context.ts';
import { archiveOf } from '../open.ts';
import { prepareVerifying } from '../reports.ts';
import { bundlesOf, withFiles } from './add.ts';
import { placeOf } from './filing.ts';
import { inspectFiles, type Inspection } from './inspection.ts';

export async function previewJoining(
  input: CheckedInput<'archive.previewJoining'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Joining[]> {
  const verifying = prepareVerifying(input, context);
  const opener = new Opener();
  const bundles = await bundlesOf(input, opener, context);
  const found: Joining[] = [];
  for (const bundle of bundles) {
    emit({ done: found.length, total: bundles.length });
    const inspection = await withFiles(bundle, opener, context, (files) => inspectFiles(files, verifying));
    found.push({
      fileNames: inspection.files.map(({ name }) => name),
      verdict: inspection.report.report.verdict,
      ...archiveOf(context).read((db) => kinshipOf(db, inspection, input.into)),
    });
  }
  return found;
}

function kinshipOf(
  db: Connection,
  inspection: Inspection,
  into: string,
): Pick<Joining, 'kinship' | 'otherTitle' | 'error'> {
  const { lineage } = inspection;
  try {
    if (placeOf(db, inspection, { into })?.outcome === 'known') return { kinship: 'known' };
  } catch (error) {
    if (!isFailure(error, 'intake-same-bytes')) throw error;
    return { kinship: 'unrelated', error: toFailure(error) };
  }
  if (sharesLineage(db, documentNamed(db, into).key, lineage)) return { kinship: 'related' };
  return { kinship: 'unrelated', otherTitle: findByLineage(db, lineage)?.reference.title };
}
