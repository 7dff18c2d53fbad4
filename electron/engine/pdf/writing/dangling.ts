// A reference to an undefined object reads as null (ISO 32000-2 §7.3.10) until an update defines that number.
// A new object that took it would appear in whatever holds the reference.
import type { Revision } from '../revision.ts';
import { Reference, referencesIn } from '../syntax/objects.ts';
import { unlessDamaged } from '../syntax/scan.ts';

const REFERENCE = /(?<!\d)(\d{1,10})[\s\0]+\d{1,5}[\s\0]+R/g;
const END_OF_SYNTAX = />>\s*stream[\r\n ]/;
const WINDOW = 2048;
/** Windows overlap by more than a reference's length. */
const OVERLAP = 64;

/**
 * The numbers from `first` on that a reference may name. The text of the objects is searched, not parsed, which is
 * several times as fast; a string that looks like a reference only costs a number.
 */
export function danglingNumbers(revision: Revision, first: number): Set<number> {
  const numbers = new Set<number>();
  function search(text: string): void {
    for (const [, number] of text.matchAll(REFERENCE))
      if (Number(number) >= first) numbers.add(Number(number));
  }

  const starts: number[] = [];
  const containers = new Set<number>();
  for (const number of revision.entries.keys()) {
    const entry = revision.locate(number);
    if (entry?.kind === 'plain') starts.push(entry.offset);
    if (entry?.kind === 'packed') containers.add(entry.container);
  }
  for (const [index, start] of starts.sort((one, other) => one - other).entries()) {
    const end = starts[index + 1] ?? revision.size;
    for (let offset = start; offset < end; offset += WINDOW) {
      const text = revision.file.text(offset, Math.min(end, offset + WINDOW + OVERLAP));
      const streamStart = text.search(END_OF_SYNTAX);
      search(streamStart < 0 ? text : text.slice(0, streamStart));
      if (streamStart >= 0) break;
    }
  }
  for (const container of containers) {
    const stream = revision.stream(new Reference(container));
    search((stream && unlessDamaged(() => revision.data(stream).toString('latin1'))) ?? '');
  }
  for (const { number } of referencesIn(revision.trailer)) numbers.add(number);
  return numbers;
}
