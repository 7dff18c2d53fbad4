// What the office authorities on this computer have revoked. Damage must never bring a certificate back, so each
// revocation is kept twice, a record's file name alone says that its certificate is revoked, and the record of the
// latest CRL names them all again.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { CertificateView } from '../../api/certificate.ts';
import { Moment } from '../../api/command.ts';
import { failure, isFailure, toFailure, type Failure } from '../../api/errors.ts';
import { RevocationReason } from '../../api/revocation.ts';
import { RecordFolder } from '../io/record-folder.ts';
import { onFile } from '../io/system-errors.ts';

const RevocationRecord = v.object({ time: Moment, reason: RevocationReason });
const CrlRecord = v.object({
  nextUpdate: Moment,
  revoked: v.number(),
  /** In hex. The first release did not write them. */
  serials: v.optional(v.array(v.pipe(v.string(), v.regex(/^[0-9a-f]+$/)))),
});

type RevocationRecord = v.InferOutput<typeof RevocationRecord>;
type CrlRecord = v.InferOutput<typeof CrlRecord>;

/** Without `time`, its details are lost, and the certificate counts as revoked from its start. */
export interface OfficeRevocation {
  time?: Date;
  reason: RevocationReason;
}

/** By serial number. An office authority's are 126 random bits, so one names a certificate without its issuer. */
export type OfficeRevocations = Map<bigint, OfficeRevocation>;

export class RevocationBook {
  readonly #copies: [RecordFolder<RevocationRecord>, RecordFolder<RevocationRecord>];
  readonly #crls: RecordFolder<CrlRecord>;

  /** `folder` is one authority's. */
  constructor(folder: string) {
    const format = { version: 1, schema: RevocationRecord };
    this.#copies = [
      new RecordFolder(join(folder, 'revoked'), format),
      new RecordFolder(join(folder, 'revoked-copy'), format),
    ];
    this.#crls = new RecordFolder(join(folder, 'crls'), { version: 1, schema: CrlRecord });
  }

  /** `problems` is told of each revocation whose details are lost. */
  read(problems: Failure[] = []): OfficeRevocations {
    const ids = new Set([
      ...this.#copies.flatMap((copy) => copy.ids()),
      ...(this.latestCrl()?.serials ?? []),
    ]);
    const revocations: OfficeRevocations = new Map();
    for (const id of ids) {
      const record = this.#earliest(id);
      if (!record)
        problems.push(toFailure(failure('ca-revocation-damaged', { path: this.#copies[0].pathOf(id) })));
      revocations.set(BigInt(`0x${id}`), {
        time: record && new Date(record.time),
        reason: record?.reason ?? 'unspecified',
      });
    }
    return revocations;
  }

  /** False if it was revoked before, in which case the first time and reason stand. */
  async add(serial: bigint, record: RevocationRecord): Promise<boolean> {
    const isNew = !this.read().has(serial) && (await this.#copies[0].claim(serial.toString(16), record));
    await this.mend();
    return isNew;
  }

  /** Writes each missing or damaged copy again from the other. */
  async mend(): Promise<void> {
    for (const id of new Set(this.#copies.flatMap((copy) => copy.ids()))) {
      const record = this.#earliest(id);
      for (const copy of this.#copies) if (record && !readSound(copy, id)) await copy.write(id, record);
    }
  }

  /** Taken from the files' names, so that a damaged record's number is not used again. */
  latestCrlNumber(): number {
    return this.#crls.ids().reduce((highest, id) => Math.max(highest, parseInt(id, 16)), 0);
  }

  latestCrl(): (CrlRecord & { number: number }) | undefined {
    const number = this.latestCrlNumber();
    const record = readSound(this.#crls, number.toString(16));
    return record && { ...record, number };
  }

  /** False if another process has taken that number. */
  recordCrl(number: number, nextUpdate: Date, serials: bigint[]): Promise<boolean> {
    return this.#crls.claim(number.toString(16), {
      nextUpdate: nextUpdate.toISOString(),
      revoked: serials.length,
      serials: serials.map((serial) => serial.toString(16)),
    });
  }

  /** Copies differ only if one was altered, and then the earlier time is the safer. */
  #earliest(id: string): RevocationRecord | undefined {
    const records = this.#copies.flatMap((copy) => readSound(copy, id) ?? []);
    return records.sort((one, other) => Date.parse(one.time) - Date.parse(other.time))[0];
  }
}

/** Of all the authorities, even one whose own record is damaged or gone. */
export function readOfficeRevocations(home: string): OfficeRevocations {
  const folder = join(home, 'ca');
  const names = existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : [];
  const authorities = names.filter((name) => /^[0-9a-f]{64}$/.test(name));
  return new Map(authorities.flatMap((name) => [...new RevocationBook(join(folder, name)).read()]));
}

export function markRevoked(view: CertificateView, revocations: OfficeRevocations): CertificateView {
  const revocation = revocations.get(BigInt(`0x${view.serialNumber.replace('-', '')}`));
  if (!revocation) return view;
  return {
    ...view,
    revoked: { time: revocation.time?.toISOString() ?? view.notBefore, reason: revocation.reason },
  };
}

/** `undefined` for a damaged record too. One from a newer release is still refused. */
function readSound<Value extends object>(folder: RecordFolder<Value>, id: string): Value | undefined {
  try {
    return folder.read(id);
  } catch (error) {
    if (isFailure(error, 'store-damaged')) return undefined;
    throw error;
  }
}
