// A PKCS #12 or PKCS #8 file as the holder of one key.
import { failure, type PechatError } from '../../../api/errors.ts';
import type { KeyRef } from '../../../api/key.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import { readSmallFile } from '../../io/source.ts';
import { readCertificate, type Certificate } from '../../pki/certificate.ts';
import type { KeyEnvironment } from '../environment.ts';
import {
  certifies,
  type HeldKey,
  type Holdings,
  type KeyHolder,
  type KeyProvider,
  type Login,
} from '../provider.ts';
import { givenCertificates } from '../selection.ts';
import { needsPassword, readKeyFile } from './key-file.ts';

type FileKeyRef = Extract<KeyRef, { kind: 'file' }>;

interface FileKeys {
  keys: { key: PrivateKey; name?: string }[];
  /** The file's own, and those given beside it. */
  certificates: Certificate[];
}

interface FileKey extends HeldKey {
  privateKey: PrivateKey;
}

export const keyFiles: KeyProvider<FileKeyRef> = {
  locate: async (ref, environment) => new KeyFileHolder(ref, environment),
  filesOf: ({ file }, { files }) => [files.pathOf(file)],
};

export function readFileKeys(
  ref: FileKeyRef,
  password: string | undefined,
  environment: KeyEnvironment,
): FileKeys {
  const { keys, certificates } = readKeyFile(readSmallFile(environment.files.pathOf(ref.file)), password);
  if (keys.length === 0) throw failure('key-file-unknown');
  return {
    keys,
    certificates: [...certificates.map(readCertificate), ...givenCertificates(ref, environment)],
  };
}

class KeyFileHolder implements KeyHolder<FileKey> {
  readonly #ref: FileKeyRef;
  readonly #environment: KeyEnvironment;
  #opened: FileKeys | undefined;

  readonly place = { provider: 'file' } as const;

  readonly authentication: Login = {
    by: 'login',
    prompt: () => ({ need: this.#needsPassword() ? 'password' : 'none', label: this.name }),
    isOpen: () => this.#opened !== undefined || !this.#needsPassword(),
    whileOpen: (password, work) => {
      this.#opened = readFileKeys(this.#ref, password, this.#environment);
      return work().finally(() => (this.#opened = undefined));
    },
  };

  constructor(ref: FileKeyRef, environment: KeyEnvironment) {
    this.#ref = ref;
    this.#environment = environment;
  }

  get name(): string {
    return this.#ref.file.name;
  }

  async list(): Promise<Holdings<FileKey>> {
    if (!this.authentication.isOpen()) return { keys: [], certificates: [], problems: [] };
    const file = this.#opened ?? readFileKeys(this.#ref, undefined, this.#environment);
    const privateKey = this.#selectKey(file);
    const { publicKey } = privateKey;
    const own = file.certificates.filter((certificate) => certifies(certificate, publicKey));
    const key = { id: '', label: this.name, aliases: [], publicKey, certificates: own };
    return {
      keys: [{ ...key, hasPassword: false, pinEachTime: false, privateKey }],
      certificates: file.certificates.map((certificate) => ({
        certificate,
        category: own.includes(certificate) ? 'user' : 'authority',
      })),
      problems: [],
    };
  }

  referTo(): KeyRef {
    return this.#ref;
  }

  explainAbsence(): PechatError {
    return failure('key-password-needed');
  }

  async openForSigning({ privateKey }: FileKey): Promise<PrivateKey> {
    return privateKey;
  }

  async openForDecrypting({ privateKey }: FileKey): Promise<PrivateKey> {
    return privateKey;
  }

  #needsPassword(): boolean {
    return needsPassword(readSmallFile(this.#environment.files.pathOf(this.#ref.file)));
  }

  /** Of several keys in one file, the certificate that the user named tells which is meant. */
  #selectKey({ keys, certificates }: FileKeys): PrivateKey {
    const ref = this.#ref;
    const named = ref.fingerprint
      ? certificates.filter(({ fingerprint }) => fingerprint === ref.fingerprint)
      : givenCertificates(ref, this.#environment);
    const chosen =
      keys.length === 1
        ? keys[0]
        : keys.find(({ key }) => named.some((one) => certifies(one, key.publicKey)));
    if (!chosen) throw failure('key-file-several', { path: this.name });
    return chosen.key;
  }
}
