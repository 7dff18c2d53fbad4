// Files the documents that a register lists, with its attributes.
import type { Progress } from '../../../../api/command.ts';
import type { Intake, RegisterRow } from '../../../../api/commands/archive.ts';
import type { CheckedInput } from '../../../../api/contract.ts';
import { failure, toFailure } from '../../../../api/errors.ts';
import { COMMON_ATTRIBUTES } from '../../../../api/record.ts';
import type { Context } from '../../context.ts';
import { fileBundle } from '../intake/add.ts';
import { fileEach } from '../intake/batch.ts';
import type { Filed, Filing } from '../intake/filing.ts';
import { prepareVerifying } from '../reports.ts';
import { planRegister } from './plan.ts';

/** The register is the authority, so what it leaves blank is not guessed from the file. */
const BLANKS = Object.fromEntries(COMMON_ATTRIBUTES.map((name) => [name, '']));

export async function importRegister(
  input: CheckedInput<'archive.importRegister'>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Intake> {
  const { preview, sound } = await planRegister(input, context, emit);
  const refusals = preview.rows.flatMap(({ row, files, problems }) =>
    problems
      .slice(0, 1)
      .map((reason) => ({ file: files[0] ?? '', error: failure('register-row', { row, reason }) })),
  );
  if (refusals[0] && !input.skipProblems)
    throw failure('register-has-problems', { count: refusals.length, reason: toFailure(refusals[0].error) });

  const verifying = prepareVerifying(input, context);

  async function file(row: RegisterRow): Promise<Filed> {
    const [first, ...others] = sound.get(row) ?? [];
    if (!first) throw failure('intake-nothing');
    const filing: Filing = {
      origin: 'register',
      isSeparate: true,
      type: row.type,
      reference: { ...BLANKS, ...row.reference },
    };
    const filed = await fileBundle(first, filing, verifying, context);
    for (const bundle of others) {
      const { document, warnings } = await fileBundle(
        bundle,
        { origin: 'register', into: filed.document.id },
        verifying,
        context,
      );
      Object.assign(filed, { document, warnings: [...filed.warnings, ...warnings] });
    }
    return filed;
  }
  const { documents, failures } = await fileEach(
    { items: [...sound.keys()], nameOf: ({ files }) => files[0] ?? '', file },
    context,
    emit,
  );
  return {
    documents,
    failures: [...refusals.map(({ file, error }) => ({ file, error: toFailure(error) })), ...failures],
  };
}
