// What is held of each set of authorities: an index of its certificates, with a summary. An update replaces it whole.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { TrustSet } from '../../../api/trust-sets.ts';
import { buildIndex, digestOfIndex, findInIndex } from '../../io/index-file.ts';
import { ensurePrivateFolder, writeFile } from '../../io/output.ts';
import { openFile } from '../../io/source.ts';
import {
  isNamedBy,
  readCertificate,
  type Certificate,
  type CertificateQuery,
} from '../../pki/certificate.ts';
import { keyOf, keysOf, remembering } from '../look-up.ts';

const [SUMMARY, EVERY] = ['summary', 'every'];

/** A certificate, with what its set says of it. */
export interface Entry<Facts> {
  certificate: Certificate;
  facts: Facts;
}

export class HeldSet<Summary extends { certificates: number }, Facts> {
  readonly path: string;
  readonly #entries = remembering((key) => this.#read(key));

  constructor(home: string, set: TrustSet) {
    this.path = join(home, 'lists', `${set}.index`);
  }

  /** Absent until the first update. */
  summary(): Summary | undefined {
    return this.#values(SUMMARY)[0] as Summary | undefined;
  }

  find(query: CertificateQuery): Entry<Facts>[] {
    return this.#entries(keyOf(query)).filter(({ certificate }) => isNamedBy(query, certificate));
  }

  all(): Entry<Facts>[] {
    return this.#read(EVERY);
  }

  digest(): string | undefined {
    if (!existsSync(this.path)) return undefined;
    using source = openFile(this.path);
    return digestOfIndex(source, this.path);
  }

  /** Updates take turns, or an older list could be written over a newer one. */
  async lock(): Promise<Disposable> {
    const { lock } = await import('../../io/lock.ts');
    ensurePrivateFolder(dirname(this.path));
    return lock(`${this.path}.lock`);
  }

  replace(summary: Summary, entries: Entry<Facts>[]): Promise<void> {
    const index = buildIndex([
      { keys: [SUMMARY], value: summary },
      ...entries.map(({ certificate, facts }) => ({
        keys: [EVERY, ...keysOf(certificate)],
        value: { der: certificate.der.toString('base64'), facts },
      })),
    ]);
    return writeFile({ path: this.path, replace: true, private: true }, [index]);
  }

  #read(key: string): Entry<Facts>[] {
    return (this.#values(key) as { der: string; facts: Facts }[]).map(({ der, facts }) => ({
      certificate: readCertificate(Buffer.from(der, 'base64')),
      facts,
    }));
  }

  #values(key: string): unknown[] {
    if (!existsSync(this.path)) return [];
    using source = openFile(this.path);
    return findInIndex(source, this.path, key);
  }
}
