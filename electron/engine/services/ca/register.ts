// An office authority's books. Records are only ever added, so none is lost when two processes work at once.
import { join } from 'node:path';
import * as v from 'valibot';
import { Moment } from '../../../api/command.ts';
import { RevocationReason, type IssuedCertificate } from '../../../api/commands/ca.ts';
import { failure } from '../../../api/errors.ts';
import { RecordFolder } from '../../io/record-folder.ts';
import { certificateAnswersTo } from '../../keys/selection.ts';
import { Bytes } from '../../keys/store/encryption.ts';
import { ownerName, readCertificate, type Certificate } from '../../pki/certificate.ts';

const AuthorityRecord = v.object({
  certificate: Bytes,
  keyId: v.string(),
  /** Absent when the key is in the software store. `driver` is kept if the user had to name it. */
  token: v.optional(v.object({ serial: v.string(), driver: v.optional(v.string()) })),
  crlUrl: v.optional(v.string()),
});
const IssueRecord = v.object({ certificate: Bytes });
const RevocationRecord = v.object({ time: Moment, reason: RevocationReason });
const CrlRecord = v.object({ nextUpdate: Moment, revoked: v.number() });

type AuthorityRecord = v.InferOutput<typeof AuthorityRecord>;
type Revocation = NonNullable<IssuedCertificate['revoked']>;
export type CrlRecord = v.InferOutput<typeof CrlRecord>;

function authorityRecords(home: string): RecordFolder<AuthorityRecord> {
  return new RecordFolder(join(home, 'ca'), { version: 1, schema: AuthorityRecord });
}

const decode = (record: { certificate: string }): Certificate =>
  readCertificate(Buffer.from(record.certificate, 'base64'));

export class Register {
  readonly certificate: Certificate;
  readonly record: AuthorityRecord;
  readonly #issued: RecordFolder<v.InferOutput<typeof IssueRecord>>;
  readonly #revoked: RecordFolder<Revocation>;
  readonly #crls: RecordFolder<CrlRecord>;

  constructor(home: string, record: AuthorityRecord) {
    this.record = record;
    this.certificate = decode(record);
    const folder = join(home, 'ca', this.certificate.fingerprint);
    this.#issued = new RecordFolder(join(folder, 'issued'), { version: 1, schema: IssueRecord });
    this.#revoked = new RecordFolder(join(folder, 'revoked'), { version: 1, schema: RevocationRecord });
    this.#crls = new RecordFolder(join(folder, 'crls'), { version: 1, schema: CrlRecord });
  }

  issued(): Certificate[] {
    return this.#issued.readAll(decode);
  }

  recordIssue({ serial, der }: Certificate): Promise<void> {
    return this.#issued.write(serial.toString(16), { certificate: der.toString('base64') });
  }

  /** Throws if any record is unreadable: a list that left one out would bring that certificate back. */
  revocations(): Map<bigint, Revocation> {
    return new Map(
      this.#revoked.readAll((revocation, serial) => [BigInt(`0x${serial}`), revocation] as const),
    );
  }

  /** False if it was revoked before, in which case the first time and reason stand. */
  recordRevocation({ serial }: Certificate, revocation: Revocation): Promise<boolean> {
    return this.#revoked.claim(serial.toString(16), revocation);
  }

  latestCrl(): (CrlRecord & { number: number }) | undefined {
    const number = this.#crls.ids().reduce((highest, id) => Math.max(highest, parseInt(id, 16)), 0);
    const record = this.#crls.read(number.toString(16));
    return record && { ...record, number };
  }

  /** False if another process has taken that number. */
  recordCrl(number: number, record: CrlRecord): Promise<boolean> {
    return this.#crls.claim(number.toString(16), record);
  }
}

export function allRegisters(home: string): Register[] {
  return authorityRecords(home).readAll((record) => new Register(home, record));
}

export async function createRegister(home: string, record: AuthorityRecord): Promise<Register> {
  const register = new Register(home, record);
  await authorityRecords(home).write(register.certificate.fingerprint, record);
  return register;
}

export function findRegister(home: string, which: string | undefined): Register {
  const all = allRegisters(home);
  if (all.length === 0) throw failure('ca-none');
  const [found, ...others] = all.filter(
    ({ certificate }) => which === undefined || certificateAnswersTo(which, certificate),
  );
  if (found && others.length === 0) return found;
  const known = all.map(
    ({ certificate }) => `${ownerName(certificate)} (${certificate.fingerprint.slice(0, 16)})`,
  );
  throw failure('ca-unclear', { known: known.join(', ') });
}
