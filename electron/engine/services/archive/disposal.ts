// Disposal, and its act as a PDF to print and sign.
import type { DisposalAct } from '../../../api/commands/archive.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { failure, toFailure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { accountName } from '../../archive/archive.ts';
import { dispose, draftAct, readActs, wipe } from '../../archive/disposal.ts';
import { readTypes } from '../../archive/document-types.ts';
import { writeFile } from '../../io/output.ts';
import type { Context } from '../context.ts';
import { archiveOf } from './open.ts';
import { Wording } from './wording.ts';

export function planDisposal(ids: string[], context: Context): DisposalAct {
  return archiveOf(context).read((db) =>
    draftAct({ db, at: context.now().toISOString(), actor: accountName() }, ids),
  );
}

export async function disposeOf(
  { ids, reason }: CheckedInput<'archive.dispose'>,
  context: Context,
): Promise<Result<'archive.dispose'>> {
  const archive = archiveOf(context);
  const act = await archive.write(context, (tx) => dispose(tx, ids, reason));
  try {
    // There is no way back by now, so it is not cancelled.
    await wipe(archive, { now: context.now });
    return { act };
  } catch (error) {
    return { act, warning: notice('disposal-wipe-failed', { reason: toFailure(error) }) };
  }
}

export async function printAct(
  input: CheckedInput<'archive.printAct'>,
  context: Context,
): Promise<Result<'archive.printAct'>> {
  const archive = archiveOf(context);
  const act = archive.read(readActs).find(({ number }) => number === input.number);
  if (!act) throw failure('disposal-act-unknown', { number: input.number });
  const words = new Wording(context.language, archive.read(readTypes));
  const title = words.say('act-title', { number: act.number });
  const { layOutPdf } = await import('../../pdf/drawing/layout.ts');

  const rows = act.documents.map(({ id, type, reference, keptUntil, files }, index) => [
    String(index + 1),
    `${reference.title}\n${words.type(type)}\n${id}`,
    [reference.number, words.day(reference.date), reference.caseFile].filter(Boolean).join('\n'),
    [words.retention(reference.retention), reference.retention?.endsWith('y') && words.day(keptUntil)]
      .filter(Boolean)
      .join('\n'),
    files.map(({ fileName, sha256 }) => `${fileName}\nSHA-256 ${sha256}`).join('\n'),
  ]);
  const pdf = await layOutPdf({
    title,
    language: context.language,
    createdAt: new Date(act.at),
    landscape: true,
    footer: title,
    blocks: [
      { kind: 'heading', text: title },
      {
        kind: 'paragraph',
        text: words.say('act-text', { count: rows.length, at: act.at, actor: act.actor }),
      },
      ...(act.reason
        ? [{ kind: 'paragraph', text: words.say('act-reason', { reason: act.reason }) } as const]
        : []),
      {
        kind: 'table',
        widths: [3, 28, 14, 11, 44],
        header: [
          '#',
          words.say('column-document'),
          words.say('column-number-date-case'),
          words.attribute('retention'),
          words.say('column-files'),
        ],
        rows,
      },
      { kind: 'space', height: 24 },
      { kind: 'paragraph', text: words.say('act-signature-line') },
    ],
  });
  const path = context.files.pathOf(input.out);
  await writeFile({ path, replace: input.replace, inputs: [archive.path] }, [pdf]);
  return { output: context.files.refer(path) };
}
