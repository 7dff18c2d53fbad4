// An office authority's books. Records are only ever added, so none is lost when two processes work at once.
import { join } from 'node:path';
import * as v from 'valibot';
import { failure, type Failure } from '../../../api/errors.ts';
import { RecordFolder } from '../../io/record-folder.ts';
import { certificateAnswersTo } from '../../keys/selection.ts';
import { Bytes } from '../../keys/store/encryption.ts';
import { ownerName, readCertificate, type Certificate } from '../../pki/certificate.ts';
import { RevocationBook } from '../../trust/office-revocations.ts';

const AuthorityRecord = v.object({
  certificate: Bytes,
  keyId: v.string(),
  /** Absent when the key is in the software store. `driver` is kept if the user had to name it. */
  token: v.optional(v.object({ serial: v.string(), driver: v.optional(v.string()) })),
  crlUrl: v.optional(v.string()),
});
const IssueRecord = v.object({ certificate: Bytes });

type AuthorityRecord = v.InferOutput<typeof AuthorityRecord>;

function authorityRecords(home: string): RecordFolder<AuthorityRecord> {
  return new RecordFolder(join(home, 'ca'), { version: 1, schema: AuthorityRecord });
}

const decode = (record: { certificate: string }): Certificate =>
  readCertificate(Buffer.from(record.certificate, 'base64'));

export class Register {
  readonly certificate: Certificate;
  readonly record: AuthorityRecord;
  readonly revocations: RevocationBook;
  readonly #issued: RecordFolder<v.InferOutput<typeof IssueRecord>>;

  constructor(home: string, record: AuthorityRecord) {
    this.record = record;
    this.certificate = decode(record);
    const folder = join(home, 'ca', this.certificate.fingerprint);
    this.#issued = new RecordFolder(join(folder, 'issued'), { version: 1, schema: IssueRecord });
    this.revocations = new RevocationBook(folder);
  }

  /** A damaged record is noted in `problems`, and must not keep the other certificates from being revoked. */
  issued(problems: Failure[] = []): Certificate[] {
    return this.#issued.readAll(decode, problems);
  }

  recordIssue({ serial, der }: Certificate): Promise<void> {
    return this.#issued.write(serial.toString(16), { certificate: der.toString('base64') });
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
