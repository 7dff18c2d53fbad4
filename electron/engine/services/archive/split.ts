// `archive split`: undoes the joining of a file to a document.
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import { completeReference, GENERAL_TYPE, readTypes, typeNamed } from '../../archive/document-types.ts';
import { departures, replay } from '../../archive/history.ts';
import { documentNamed, summaryOf, type StoredDocument } from '../../archive/records.ts';
import { splitOff } from '../../archive/splitting.ts';
import { stateOf } from '../../archive/state.ts';
import type { Context } from '../context.ts';
import { inspectForFiling, type FilingCandidate } from './intake/filing.ts';
import { titleFromName } from './intake/suggestion.ts';
import { archiveOf } from './open.ts';
import { prepareVerifying, storedFiles } from './reports.ts';

export async function split(
  input: CheckedInput<'archive.split'>,
  context: Context,
): Promise<Result<'archive.split'>> {
  const { pdfPassword } = input;
  const verifying = prepareVerifying({ pdfPassword, offline: true, revocation: 'off' }, context);
  return archiveOf(context).write(context, async (tx) => {
    const { db } = tx;
    const source = documentNamed(db, input.id);
    const implementation = chosenOf(source, input.implementation);
    // The new document's history would vouch for whatever was altered.
    const [reason] = departures(replay(db, source.id).state, stateOf(source));
    if (reason) throw failure('split-altered', { reason });

    const others: FilingCandidate[] = [];
    for (const one of source.implementations.filter((one) => one !== implementation))
      others.push(await inspectForFiling(storedFiles(db, one), verifying));
    const title = titleFromName(implementation.service.fileName);
    const general = typeNamed(readTypes(db), GENERAL_TYPE);
    const reference = completeReference(general, { title, retention: source.reference.retention }, context);
    const { kept, made } = await splitOff(tx, source, {
      implementation,
      description: { type: general.name, reference },
      leaving: await inspectForFiling(storedFiles(db, implementation), verifying),
      staying: {
        lineage: others.flatMap(({ lineage }) => lineage),
        text: others.map(({ text }) => text).join('\n'),
      },
    });
    return { kept: summaryOf(kept, context.now()), made: summaryOf(made, context.now()) };
  });
}

function chosenOf(
  { implementations }: StoredDocument,
  id: string,
): StoredDocument['implementations'][number] {
  const [chosen, another] = implementations.filter((one) => one.id.startsWith(id));
  if (!chosen || another) throw failure('implementation-unknown', { id });
  if (implementations.length === 1) throw failure('split-only-file');
  return chosen;
}
