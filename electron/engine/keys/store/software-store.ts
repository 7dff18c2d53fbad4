// Keys and certificates kept in the user's home, for those who have no token. See docs/keys.md for the format.
import { hash } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import { failure, type Failure, type PechatError } from '../../../api/errors.ts';
import { CERTIFICATE_CATEGORIES, type KeyRef } from '../../../api/key.ts';
import { generateKey, readPrivateKey, type PrivateKey } from '../../crypto/private-key.ts';
import { readPublicKey, type PublicKey } from '../../crypto/public-key.ts';
import { RecordFolder } from '../../io/record-folder.ts';
import { readCertificate, type Certificate } from '../../pki/certificate.ts';
import type { KeySpec } from '../algorithms.ts';
import {
  certifies,
  type HeldCertificate,
  type HeldKey,
  type Holdings,
  type KeyHolder,
  type Secrets,
} from '../provider.ts';
import { Bytes, encryptKey, EncryptedKey, decryptKey } from './encryption.ts';

const KeyRecord = v.object({
  label: v.string(),
  publicKey: Bytes,
  hasPassword: v.boolean(),
  privateKey: EncryptedKey,
});
const CertificateRecord = v.object({ category: v.picklist(CERTIFICATE_CATEGORIES), certificate: Bytes });

export class SoftwareStore implements KeyHolder {
  readonly #keys: RecordFolder<v.InferOutput<typeof KeyRecord>>;
  readonly #certificates: RecordFolder<v.InferOutput<typeof CertificateRecord>>;

  readonly name = 'Pechat';
  readonly place = { provider: 'stored' } as const;
  readonly authentication = { by: 'key-password' } as const;

  constructor(home: string) {
    this.#keys = new RecordFolder(join(home, 'keys'), { version: 1, schema: KeyRecord });
    this.#certificates = new RecordFolder(join(home, 'certificates'), {
      version: 1,
      schema: CertificateRecord,
    });
  }

  async list(): Promise<Holdings> {
    const problems: Failure[] = [];
    const certificates = this.#certificates.readAll(
      ({ category, certificate }) => ({
        category,
        certificate: readCertificate(Buffer.from(certificate, 'base64')),
      }),
      problems,
    );
    const own = certificates.filter(({ category }) => category === 'user').map((held) => held.certificate);
    const keys = this.#keys.readAll(({ label, hasPassword, ...record }, id) => {
      const publicKey = readPublicKey(Buffer.from(record.publicKey, 'base64'));
      const bound = own.filter((certificate) => certifies(certificate, publicKey));
      return { id, label, aliases: [], publicKey, certificates: bound, hasPassword, pinEachTime: false };
    }, problems);
    return { keys, certificates, problems };
  }

  referTo({ id }: HeldKey): KeyRef {
    return { kind: 'stored', id };
  }

  explainAbsence(key = ''): PechatError {
    return failure('key-not-found', { key });
  }

  async generate(spec: KeySpec, label: string, { pin }: Secrets): Promise<string> {
    if (!pin) throw failure('new-password-needed');
    return this.addKey(await generateKey(spec.name), label, pin);
  }

  /** Gives the key's id. A key that is there already takes the new label and password. */
  async addKey(key: PrivateKey, label: string, password: string): Promise<string> {
    const { spki, value } = key.publicKey;
    const id = hash('sha256', value, 'hex').slice(0, 32);
    // Throws rather than replace a record that is damaged, or from a newer release.
    this.#keys.read(id);
    const privateKey = await encryptKey(key.pkcs8, password, spki);
    await this.#keys.write(id, {
      label,
      publicKey: spki.toString('base64'),
      hasPassword: password !== '',
      privateKey,
    });
    return id;
  }

  openForSigning(key: HeldKey, _: PublicKey, { pin }: Secrets): Promise<PrivateKey> {
    return this.unlock(key, pin);
  }

  openForDecrypting(key: HeldKey, _: PublicKey, { pin }: Secrets): Promise<PrivateKey> {
    return this.unlock(key, pin);
  }

  async unlock({ id, label }: HeldKey, password: string | undefined): Promise<PrivateKey> {
    const record = this.#keys.read(id);
    if (!record) throw failure('key-not-found', { key: label });
    if (record.hasPassword && !password) throw failure('key-password-needed');
    const spki = Buffer.from(record.publicKey, 'base64');
    const pkcs8 = await decryptKey(record.privateKey, (record.hasPassword && password) || '', spki);
    if (pkcs8) return readPrivateKey(pkcs8);
    throw record.hasPassword
      ? failure('key-password-wrong')
      : failure('store-damaged', { path: this.#keys.pathOf(id) });
  }

  async deleteKey({ id, certificates }: HeldKey): Promise<void> {
    this.#keys.remove(id);
    for (const certificate of certificates) await this.deleteCertificate(certificate);
  }

  addCertificate({ certificate, category }: HeldCertificate): Promise<void> {
    return this.#certificates.write(certificate.fingerprint, {
      category,
      certificate: certificate.der.toString('base64'),
    });
  }

  async deleteCertificate({ fingerprint }: Certificate): Promise<void> {
    this.#certificates.remove(fingerprint);
  }
}
