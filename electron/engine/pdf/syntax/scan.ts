// Finds objects without the cross-reference, as a viewer does when that is damaged.
import { isFailure } from '../../../api/errors.ts';
import type { PdfFile } from './file.ts';
import { Dictionary, isIndex, Reference, Stream } from './objects.ts';
import { checkObjectCount } from './xref.ts';

export interface Sighting {
  reference: Reference;
  offset: number;
}

export interface Scan {
  /** In the order of the file. */
  objects: (Sighting & { holdsObjects: boolean })[];
  /** All the trailers merged, the later over the earlier. */
  trailer: Dictionary;
}

/** Each revision that is scanned keeps lists of its own. */
const OBJECT_COST = 24;
const HEADER_WINDOW = 40;
const HEADER_BACKWARDS = /^[\s\0]*(?:(\d+)(?:[\s\0]+(\d+)?)?)?/;

/** Everything that reads as `N G obj`, inside streams too. */
export function* objectHeaders(file: PdfFile, start: number, end: number): Generator<Sighting> {
  for (const at of file.search('obj', start, end)) {
    const sighting = headerBefore(file, at);
    if (sighting) yield sighting;
  }
}

/** Viewers take any number of zeros and blanks in a header. */
function headerBefore(file: PdfFile, end: number): Sighting | undefined {
  const numberOf = (digits: string): number => Number([...digits].reverse().join(''));
  for (let size = HEADER_WINDOW; ; size *= 8) {
    file.meter(size / 10);
    const start = Math.max(0, end - size);
    const backwards = Buffer.from(file.source.read(start, end - start))
      .reverse()
      .toString('latin1');
    const [whole = '', generation, number] = HEADER_BACKWARDS.exec(backwards) ?? [];
    if (whole.length === size) continue;
    if (!number || !generation) return undefined;
    return { reference: new Reference(numberOf(number), numberOf(generation)), offset: end - whole.length };
  }
}

export function scanObjects(file: PdfFile, size: number): Scan {
  file.meter(size / 512);
  const objects: Scan['objects'] = [];
  const trailers: { offset: number; entries: Dictionary }[] = [];
  function findTrailers(start: number, end: number): void {
    for (const offset of file.search('trailer', start, end)) {
      // Each attempt may read to the end.
      file.meter((end - offset) / 8);
      const entries = unlessDamaged(() =>
        file.parse(offset + 'trailer'.length, end, (parser) => parser.value()),
      );
      if (entries instanceof Dictionary) trailers.push({ offset, entries });
    }
  }

  let scanned = 0;
  let failures = 0;
  for (const sighting of objectHeaders(file, 0, size)) {
    // What looks like an object inside another one belongs to a text or to an embedded file.
    if (sighting.offset < scanned) continue;
    findTrailers(scanned, sighting.offset);
    scanned = sighting.offset;
    const object = unlessDamaged(() => file.objectAt(sighting.offset, size));
    // Each failure may have read to the file's end, so a file full of them is given up.
    if (!object && ++failures > 20) break;
    if (!object) continue;

    scanned = object.end;
    const entries = object.value instanceof Stream ? object.value.dictionary : undefined;
    const length = entries?.get('Length');
    if (entries) scanned = streamEnd(file, object.end, isIndex(length) ? length : 0, size);
    if (entries?.get('Type') === 'XRef') trailers.push({ offset: sighting.offset, entries });
    file.meter(OBJECT_COST);
    checkObjectCount(objects.push({ ...sighting, holdsObjects: entries?.get('Type') === 'ObjStm' }));
  }
  findTrailers(scanned, size);
  return { objects, trailer: new Dictionary(trailers.flatMap(({ entries }) => [...entries])) };
}

function streamEnd(file: PdfFile, start: number, length: number, size: number): number {
  if (/^\s*endstream/.test(file.text(start + length, Math.min(size, start + length + 16))))
    return start + length;
  const [found = size] = file.search('endstream', start, size);
  return found;
}

export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (isFailure(error, 'pdf-damaged')) return undefined;
    throw error;
  }
}
