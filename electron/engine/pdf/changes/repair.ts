// What a viewer finds when it gives up the cross-reference, and takes the last object of each number in the file.
import type { Revision } from '../revision.ts';
import type { PdfFile } from '../syntax/file.ts';
import { referencesIn } from '../syntax/objects.ts';
import { objectHeaders, unlessDamaged } from '../syntax/scan.ts';
import type { Step } from './step.ts';

export function lastOfEachNumber(file: PdfFile, start: number, end: number): Map<number, number> {
  return new Map(objectHeaders(file, start, end).map(({ reference, offset }) => [reference.number, offset]));
}

/** A stated offset may point at the white space before its object. */
export function isAt(file: PdfFile, stated: number, actual: number): boolean {
  return stated <= actual && actual - stated < 64 && /^[\s\0]*$/.test(file.text(stated, actual));
}

/** Whether the last object of each number is the one in use. Of free ones, only those that `matters` names count. */
export function survivesRepair(
  revision: Revision,
  matters: (number: number) => boolean = () => true,
): boolean {
  const { file, size, entries } = revision;
  return lastOfEachNumber(file, 0, size)
    .entries()
    .every(([number, offset]) => {
      const entry = entries.get(number);
      return entry?.kind === 'plain'
        ? isAt(file, entry.offset, offset)
        : !revision.defines(number) && !matters(number);
    });
}

/**
 * Poppler repairs a file that ends in a table as soon as a reference leads nowhere, and so gets freed objects back.
 * `written` are the step's objects. The other rules must have run, since they come across the older references.
 */
export function invitesHarmfulRepair({ before, after }: Step, written: Set<number>): boolean {
  if (after.sections[0]?.form !== 'table') return false;
  const danglingIn = (revision: Revision, number: number): number[] =>
    referencesIn(unlessDamaged(() => revision.object(number)) ?? null)
      .map((reference) => reference.number)
      .filter((target) => !revision.defines(target))
      .toArray();

  const missed = new Set(after.missed);
  let isNew = missed.values().some((number) => before.defines(number));
  for (const number of written.values().filter((one) => after.defines(one))) {
    const dangling = danglingIn(after, number);
    const known = new Set(dangling.length > 0 && before.defines(number) ? danglingIn(before, number) : []);
    isNew ||= dangling.some((target) => !known.has(target));
    for (const target of dangling) missed.add(target);
  }
  if (missed.size === 0) return false;

  const hasSuperseded = lastOfEachNumber(after.file, before.size, after.size)
    .keys()
    .some((number) => missed.has(number) || after.entries.get(number)?.kind === 'packed');
  return (isNew || hasSuperseded) && !survivesRepair(after, (number) => missed.has(number));
}
