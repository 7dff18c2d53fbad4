// The salts that were given out. Each may be answered once, by whichever process gets there first.
import { hash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import { Moment } from '../../../api/command.ts';
import { failure } from '../../../api/errors.ts';
import { RecordFolder } from '../../io/record-folder.ts';
import { DAY } from '../../pki/issuing/certificate.ts';

const FORMAT = { version: 1, schema: v.object({ expires: Moment }) };

export class Challenges {
  readonly #given: RecordFolder<{ expires: string }>;
  readonly #answered: RecordFolder<{ expires: string }>;

  constructor(home: string) {
    this.#given = new RecordFolder(join(home, 'challenges'), FORMAT);
    this.#answered = new RecordFolder(join(home, 'challenges', 'answered'), FORMAT);
  }

  async give(seconds: number, now: Date): Promise<{ salt: string; expires: string }> {
    this.#forgetOld(now);
    const salt = randomBytes(32).toString('hex');
    const expires = new Date(now.getTime() + seconds * 1000).toISOString();
    await this.#given.write(idOf(Buffer.from(salt)), { expires });
    return { salt, expires };
  }

  /** Throws unless the salt is ours, in time and unanswered. */
  check(salt: Buffer, now: Date): { expires: string } {
    const record = this.#given.read(idOf(salt));
    if (!record) throw failure('auth-salt-wrong');
    if (this.#answered.read(idOf(salt))) throw failure('auth-replayed');
    if (new Date(record.expires) < now) throw failure('auth-expired');
    return record;
  }

  async spend(salt: Buffer, now: Date): Promise<void> {
    if (!(await this.#answered.claim(idOf(salt), this.check(salt, now)))) throw failure('auth-replayed');
  }

  /** A day's grace lets a late answer be told that it is late. */
  #forgetOld(now: Date): void {
    const isOld = (expires: string): boolean => Date.parse(expires) + DAY < now.getTime();
    for (const id of this.#given.readAll(({ expires }, id) => (isOld(expires) ? [id] : []), []).flat()) {
      this.#given.remove(id);
      this.#answered.remove(id);
    }
  }
}

/** The salt comes from a stranger's message, so it is never itself a file's name. */
function idOf(salt: Buffer): string {
  return hash('sha256', salt, 'hex');
}
