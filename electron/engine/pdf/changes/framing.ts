// The appended bytes themselves: whether every viewer must find the same objects in them.
import { notice } from '../../../api/messages/index.ts';
import { readPageTree } from '../pages.ts';
import type { Revision } from '../revision.ts';
import { Dictionary, isIndex, Reference, referencesIn, type Value } from '../syntax/objects.ts';
import { objectHeaders, unlessDamaged } from '../syntax/scan.ts';
import { lastEnding, MAX_NUMBER, type Entry, type Section } from '../syntax/xref.ts';
import type { Change } from './change.ts';
import { invitesHarmfulRepair, isAt, lastOfEachNumber, survivesRepair } from './repair.ts';
import type { Step } from './step.ts';

/** Viewers look for `startxref` in the last kilobyte, and repair the file if it is not there. */
const SAFE_TAIL = 900;

export function* framingChanges(step: Step): Generator<Change> {
  const { document, before, after } = step;
  const { file } = document;
  const end = Math.max(before.size, lastEnding(file, after.size)?.end ?? 0);
  const count = after.size - end;
  if (count > 0 && isBlank(step, end) && (count <= SAFE_TAIL || survivesRepair(after)))
    yield { grade: 'ltaUpdate', what: notice('pdf-change-blank-bytes', { count }) };
  else if (count > 0) yield { grade: 'unclear', what: notice('pdf-change-bytes', { count }) };
  if (changesFirstSection(step)) yield { grade: 'unclear', what: notice('pdf-change-xref') };
  if (end === before.size) return;

  const sections = after.sections.filter((section) => section.end > before.size);
  const written = writtenObjects(after, sections);
  const isSound =
    after.sections.length > 0 &&
    sections.every((section) => isSoundSection(step, section)) &&
    hasSoundObjects(step, written) &&
    !invitesHarmfulRepair(step, written);
  if (sections.length === 0 && isSound && !isBlank(step, before.size)) {
    // An ending that points back to an earlier cross-reference hides all that lies between.
    yield { grade: 'unclear', what: notice('pdf-change-bytes', { count: end - before.size }) };
  } else if (!isSound || hasUnlistedParts(step, sections) || lowersSize(before, after)) {
    yield { grade: 'unclear', what: notice('pdf-change-xref') };
  }
}

/** White space up to the step's end, and little of it. */
function isBlank({ document, after }: Step, start: number): boolean {
  return after.size - start <= 65_536 && /^[\s\0]*$/.test(document.file.text(start, after.size));
}

function generationOf(entry: Entry | undefined): number | undefined {
  if (entry?.kind === 'packed') return 0;
  return entry?.kind === 'plain' ? entry.generation : undefined;
}

function isSoundSection({ before, after }: Step, { faulty, trailer, base }: Section): boolean {
  const size = trailer.get('Size');
  const isUsual = base === after.file.headerOffset && isIndex(size) && size <= MAX_NUMBER;
  return (
    !faulty &&
    !trailer.ambiguous &&
    (trailer === before.trailer || hasRightGenerations(after, [trailer.get('Root') ?? null])) &&
    (isUsual || survivesRepair(after))
  );
}

/** The objects that the step lists, and those in an object stream that it replaces. */
function writtenObjects(after: Revision, sections: Section[]): Set<number> {
  const listed = new Set(sections.flatMap(({ entries }) => [...entries.keys()]));
  const written = new Set(listed);
  after.entries.forEach((entry, number) => {
    if (entry.kind === 'packed' && listed.has(entry.container)) written.add(number);
  });
  return written;
}

function hasSoundObjects({ before, after }: Step, written: Set<number>): boolean {
  return written.values().every((number) => {
    const entry = after.entries.get(number);
    if (!entry || entry.kind === 'free') return true;
    const former = before.entries.get(number);
    if (generationOf(entry) !== (generationOf(former) ?? generationOf(entry))) return false;
    if (entry.kind === 'plain' && !after.isAt(number, entry.offset)) return false;
    // A complete table lists again what was signed, with whatever faults that has.
    if (entry.kind === 'plain' && former?.kind === 'plain' && former.offset === entry.offset) return true;
    return after.isRegular(number) && hasRightGenerations(after, newPartOf(before, after, number));
  });
}

/** Leaves out the entries that repeat a reference as it was signed, with whatever fault it had. */
function newPartOf(before: Revision, after: Revision, number: number): Value {
  const later = after.object(number);
  const earlier = before.defines(number) ? unlessDamaged(() => before.object(number)) : undefined;
  if (!(later instanceof Dictionary) || !(earlier instanceof Dictionary)) return later;
  const isRepeated = (value: Value, former: Value | undefined): boolean =>
    value instanceof Reference && former instanceof Reference && value.equals(former);
  return [...later].filter(([key, value]) => !isRepeated(value, earlier.get(key))).map(([, value]) => value);
}

/** Some viewers take a reference with a wrong generation for null, and others follow it. */
function hasRightGenerations(revision: Revision, value: Value): boolean {
  return referencesIn(value).every(
    ({ number, generation }) => generation === (generationOf(revision.entries.get(number)) ?? generation),
  );
}

/**
 * While a file is as long as its first object says, viewers read it as linearised: by the cross-reference
 * after that object, and from the page that it names (ISO 32000-2 Annex F).
 */
function changesFirstSection({ document: { file }, before, after }: Step): boolean {
  const [first] = objectHeaders(file, file.headerOffset, Math.min(before.size, file.headerOffset + 1024));
  const entries = first && unlessDamaged(() => file.objectAt(first.offset, before.size)?.value);
  if (!(entries instanceof Dictionary) || !entries.has('Linearized')) return false;
  const isLinearised = ({ size }: Revision): boolean =>
    [size, size - file.headerOffset].includes(before.number(entries.get('L')) ?? 0);
  const opening = readPageTree(before).pages[before.number(entries.get('P')) ?? 0];
  return isLinearised(after) || (isLinearised(before) && opening?.reference?.number !== entries.get('O'));
}

/** A viewer that repairs a file takes the last object of each number, and the last trailer, that it comes across. */
function hasUnlistedParts({ document: { file }, before, after }: Step, sections: Section[]): boolean {
  const lastSeen = lastOfEachNumber(file, before.size, after.size);
  // An object that one update lists and the next packs or frees is accounted for.
  for (const [number, entry] of sections.flatMap(({ entries }) => [...entries])) {
    const offset = lastSeen.get(number);
    const final = after.entries.get(number);
    const meant = final?.kind === 'plain' ? final : entry;
    if (offset !== undefined && meant.kind === 'plain' && isAt(file, meant.offset, offset))
      lastSeen.delete(number);
  }
  // A cross-reference stream need not list itself.
  for (const { offset } of sections.filter(({ form }) => form === 'stream')) {
    const number = file.headerAt(offset)?.number ?? -1;
    if (isAt(file, offset, lastSeen.get(number) ?? -1) && !before.defines(number)) lastSeen.delete(number);
  }
  if (lastSeen.size > 0) return true;
  const lastSectionEnd = Math.max(before.size, ...sections.map(({ end }) => end));
  return !file.search('trailer', lastSectionEnd, after.size).next().done;
}

/** Some viewers ignore the objects from `Size` upwards, so lowering it hides them. */
function lowersSize(before: Revision, after: Revision): boolean {
  const [earlier = 0, later = 0] = [before, after].map((revision) =>
    revision.number(revision.trailer.get('Size')),
  );
  if (before.sections.length === 0 || later >= earlier) return false;
  return before.entries
    .entries()
    .some(([number, { kind }]) => kind !== 'free' && number < earlier && number >= later);
}
