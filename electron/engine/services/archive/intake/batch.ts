// Files many things in turn. One that fails does not stop the rest.
import { setImmediate } from 'node:timers/promises';
import type { Progress } from '../../../../api/command.ts';
import type { Intake } from '../../../../api/commands/archive.ts';
import { isFailure, toFailure } from '../../../../api/errors.ts';
import { summaryOf } from '../../../archive/records.ts';
import type { Context } from '../../context.ts';
import type { Filed } from './filing.ts';

export interface Batch<Item> {
  items: Item[];
  nameOf(item: Item): string;
  /** For an item that is a record, so that its failure can name it. */
  recordOf?(item: Item): { document: string; title?: string };
  file(item: Item): Promise<Filed>;
}

export async function fileEach<Item>(
  { items, nameOf, recordOf, file }: Batch<Item>,
  context: Context,
  emit: (progress: Progress) => void,
): Promise<Intake> {
  const intake: Intake = { documents: [], failures: [] };
  let hopeless: unknown;
  for (const [done, item] of items.entries()) {
    if (items.length > 1) emit({ done, total: items.length });
    await setImmediate(undefined, { signal: context.signal });
    try {
      if (hopeless) throw hopeless;
      const { document, outcome, warnings } = await file(item);
      intake.documents.push({ ...summaryOf(document, context.now()), outcome, file: nameOf(item), warnings });
    } catch (error) {
      context.signal.throwIfAborted();
      // The archive is locked: fail the rest now, not after one time-out each.
      if (isFailure(error, 'archive-busy')) hopeless = error;
      intake.failures.push({ file: nameOf(item), error: toFailure(error), ...recordOf?.(item) });
    }
  }
  return intake;
}
