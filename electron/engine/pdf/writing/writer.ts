// Writes a set of objects with their cross-reference and trailer (ISO 32000-2 §7.5).
import { randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { Security } from '../security.ts';
import { dictionary, Reference, type Dictionary, type Entries, type Value } from '../syntax/objects.ts';
import type { Entry } from '../syntax/xref.ts';
import { ClearString, serialise } from './serialise.ts';

interface NewObject {
  reference: Reference;
  value: Value;
  /** A stream's data, already packed. `value` is then its dictionary. */
  data?: Buffer;
}

export interface Placement {
  /** Where in the file the written bytes will start, and what its offsets count from. */
  start: number;
  base: number;
  opening: string;
  form: 'table' | 'stream';
  trailer: Dictionary;
  /** Earlier objects to list again. With them, even none, the cross-reference is a complete one. */
  earlier?: Map<number, Entry>;
  security?: Security;
}

export interface Written {
  bytes: Buffer;
  /** Where each object starts in the file. */
  offsets: Map<number, number>;
}

export class Writer {
  protected readonly objects = new Map<number, NewObject>();
  readonly #avoided: ReadonlySet<number>;
  #nextNumber: number;

  constructor(firstNumber = 1, avoided: ReadonlySet<number> = new Set()) {
    this.#nextNumber = firstNumber;
    this.#avoided = avoided;
  }

  #freeNumber(): number {
    while (this.#avoided.has(this.#nextNumber)) this.#nextNumber++;
    return this.#nextNumber;
  }

  /** The value is read when it is written, so it can still be filled in. */
  add(value: Value, data?: Buffer): Reference {
    const reference = new Reference(this.#freeNumber());
    this.#nextNumber++;
    this.objects.set(reference.number, { reference, value, data });
    return reference;
  }

  addStream(entries: Entries, plain: Buffer): Reference {
    return this.addPacked({ ...entries, Filter: 'FlateDecode' }, deflateSync(plain));
  }

  addPacked(entries: Entries, packed: Buffer): Reference {
    return this.add(dictionary(entries), packed);
  }

  /** A whole new file. */
  toFile(trailer: Entries): Buffer {
    const id = new ClearString(randomBytes(16));
    const opening = '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';
    const entries = dictionary({ ...trailer, ID: [id, id] });
    return this.write({ start: 0, base: 0, opening, form: 'table', trailer: entries, earlier: new Map() })
      .bytes;
  }

  protected write({ start, base, opening, form, trailer, earlier, security }: Placement): Written {
    const parts: Buffer[] = [];
    let position = start;
    function emit(...pieces: (string | Buffer)[]): void {
      for (const piece of pieces) {
        parts.push(typeof piece === 'string' ? Buffer.from(piece, 'latin1') : piece);
        position += piece.length;
      }
    }
    const offsets = new Map<number, number>();
    const entries = new Map<number, Entry>(earlier && [...earlier, [0, { kind: 'free' }]]);
    function begin({ number, generation }: Reference): void {
      offsets.set(number, position);
      entries.set(number, { kind: 'plain', offset: position, generation });
      emit(`${number} ${generation} obj\n`);
    }

    emit(opening);
    for (const { reference, value, data } of this.objects.values()) {
      const encrypt = security && ((bytes: Buffer): Buffer => security.strings.encrypt(reference, bytes));
      const stored = data && security ? security.streams.encrypt(reference, data) : data;
      begin(reference);
      emit(serialise(stored ? (value as Dictionary).with({ Length: stored.length }) : value, encrypt));
      if (stored) emit('\nstream\n', stored, '\nendstream');
      emit('\nendobj\n');
    }

    const pointer = position - base;
    const size = form === 'stream' ? this.#freeNumber() + 1 : this.#nextNumber;
    if (form === 'stream') begin(new Reference(size - 1));
    for (let number = 0; earlier && number < size; number++) {
      if (!entries.has(number)) entries.set(number, { kind: 'free' });
    }
    const rows = [...entries].sort(([one], [other]) => one - other);
    if (form === 'table') {
      emit(tableOf(rows, base), `trailer\n${serialise(trailer.with({ Size: size }))}\n`);
    } else {
      const data = Buffer.concat(rows.map(([number, entry]) => rowOf(number, entry, base)));
      const ranges = runsOf(rows).flatMap(({ first, items }) => [first, items.length]);
      const described = trailer.with({
        Type: 'XRef',
        Size: size,
        W: [1, 5, 4],
        Index: ranges,
        Length: data.length,
      });
      emit(serialise(described), '\nstream\n', data, '\nendstream\nendobj\n');
    }
    emit(`startxref\n${pointer}\n%%EOF\n`);
    return { bytes: Buffer.concat(parts), offsets };
  }
}

function runsOf(rows: [number, Entry][]): { first: number; items: Entry[] }[] {
  const runs: { first: number; items: Entry[] }[] = [];
  for (const [number, entry] of rows) {
    const run = runs.at(-1);
    if (run && run.first + run.items.length === number) run.items.push(entry);
    else runs.push({ first: number, items: [entry] });
  }
  return runs;
}

function tableOf(rows: [number, Entry][], base: number): string {
  const pad = (value: number, width: number): string => String(value).padStart(width, '0');
  const line = (entry: Entry): string =>
    entry.kind === 'plain'
      ? `${pad(entry.offset - base, 10)} ${pad(entry.generation, 5)} n \n`
      : '0000000000 65535 f \n';
  // Some readers take a table that does not start at object 0 for a misnumbered one.
  const runs = runsOf(rows[0]?.[0] === 0 ? rows : [[0, { kind: 'free' }], ...rows]);
  return `xref\n${runs.map(({ first, items }) => `${first} ${items.length}\n${items.map(line).join('')}`).join('')}`;
}

function rowOf(number: number, entry: Entry, base: number): Buffer {
  let fields = [0, 0, number === 0 ? 65535 : 0];
  if (entry.kind === 'plain') fields = [1, entry.offset - base, entry.generation];
  if (entry.kind === 'packed') fields = [2, entry.container, entry.index];
  const [type = 0, second = 0, third = 0] = fields;
  const row = Buffer.alloc(10, type);
  row.writeUIntBE(second, 1, 5);
  row.writeUInt32BE(third >>> 0, 6);
  return row;
}
