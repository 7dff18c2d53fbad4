// What a viewer finds when it gives up the cross-reference, and takes the last object of each number in the file.
import type { Revision } from '../revision.ts';
import type { PdfFile } from '../syntax/file.ts';
import { referencesIn, type Value } from '../syntax/objects.ts';
import { objectHeaders, unlessDamaged } from '../syntax/scan.ts';
import type { Step } from './step.ts';

export function lastOfEachNumber(file: PdfFile, start: number, end: number): Map<number, number> {
  return new Map(objectHeaders(file, start, end).map(({ reference, offset }) => [reference.number, offset]));
}

/** A stated offset may point at the white space before its object. */
export function isAt(file: PdfFile, stated: number, actual: number): boolean {
  return stated <= actual && actual - stated < 64 && /^[\s\0]*$/.test(file.text(stated, actual));
}

/** Poppler finds a header only at the start of a line or after an object, and not a long one. */
function isFindable(file: PdfFile, offset: number): boolean {
  const header = /^\s{0,64}(?=\d{1,10} {1,8}\d{1,6} {1,8}obj)/.exec(file.text(offset, offset + 100));
  const start = offset + (header?.[0].length ?? 0);
  return header !== null && /([\r\n]|endobj) {0,8}$/.test(file.text(Math.max(0, start - 16), start));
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
        ? isAt(file, entry.offset, offset) && isFindable(file, offset)
        : !revision.defines(number) && !matters(number);
    });
}

/**
 * Poppler repairs a file that ends in a table as soon as a reference leads nowhere, and so gets freed objects back.
 * `written` are the step's objects.
 */
export function invitesHarmfulRepair(step: Step, written: Set<number>): boolean {
  const { before, after } = step;
  if (after.sections[0]?.form !== 'table') return false;
  const { missed, isNew } = danglingReferences(step, written);
  const losesObject = written.values().some((number) => {
    const entry = after.entries.get(number);
    if (entry?.kind !== 'plain' || entry.offset < before.size) return false;
    // Some programs start an update on the line of %%EOF.
    return !isFindable(after.file, entry.offset) && (entry.offset > before.size || missed.size > 0);
  });
  if (losesObject) return true;

  const revivesObject = lastOfEachNumber(after.file, before.size, after.size)
    .keys()
    .some((number) => missed.has(number) || after.entries.get(number)?.kind === 'packed');
  const startsRepairing = isNew || (missed.size > 0 && before.sections[0]?.form !== 'table');
  return (startsRepairing || revivesObject) && !survivesRepair(after, (number) => missed.has(number));
}

/** The numbers that they name. The other rules must have run, since those come across the older references. */
function danglingReferences(
  { before, after }: Step,
  written: Set<number>,
): { missed: Set<number>; isNew: boolean } {
  const danglingIn = (revision: Revision, value: Value): number[] =>
    referencesIn(value)
      .map(({ number }) => number)
      .filter((number) => !revision.defines(number));
  const missed = new Set(after.missed);
  let isNew = missed.values().some((number) => before.defines(number));

  function compare(earlier: () => Value, later: Value): void {
    const dangling = danglingIn(after, later);
    const known = new Set(dangling.length > 0 ? danglingIn(before, unlessDamaged(earlier) ?? null) : []);
    isNew ||= dangling.some((number) => !known.has(number));
    for (const number of dangling) missed.add(number);
  }
  compare(() => before.trailer, after.trailer);
  for (const number of written) {
    if (after.defines(number))
      compare(() => (before.defines(number) ? before.object(number) : null), after.object(number));
  }
  return { missed, isNew };
}
