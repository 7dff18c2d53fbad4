// A CryptoPro container's folder as the holder of one or two keys. It is used in place and only ever read.
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { failure, type PechatError } from '../../../api/errors.ts';
import type { KeyPlace, KeyRef } from '../../../api/key.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import { distinct, type Certificate } from '../../pki/certificate.ts';
import type { KeyEnvironment } from '../environment.ts';
import {
  tryPublicKey,
  type HeldKey,
  type Holdings,
  type KeyHolder,
  type KeyProvider,
  type Login,
} from '../provider.ts';
import { givenCertificates } from '../selection.ts';
import { SoftwareStore } from '../store/software-store.ts';
import { findContainers } from './discovery.ts';
import {
  containerAt,
  containerFiles,
  publicStartOf,
  readContainer,
  readWrappedKeys,
  type Container,
  type KeyDescription,
} from './folder.ts';
import { unwrapKey } from './unwrap.ts';

interface ContainerKey extends HeldKey {
  /** Present while the container is open. */
  privateKey: PrivateKey | undefined;
}

export const containers: KeyProvider<Extract<KeyRef, { kind: 'container' }>> = {
  isRemovable: true,
  discover: async (environment) =>
    findContainers(environment.home).map((folder) => new ContainerHolder(folder, environment)),
  async locate(ref, environment) {
    const path = environment.files.pathOf(ref.folder);
    const folder = containerAt(path);
    if (!folder) throw failure(existsSync(path) ? 'cryptopro-not-container' : 'cryptopro-absent', { path });
    return new ContainerHolder(folder, environment, givenCertificates(ref, environment));
  },
  filesOf(ref, { files }) {
    const folder = containerAt(files.pathOf(ref.folder));
    return folder ? [...containerFiles(folder).values()] : [];
  },
};

export class ContainerHolder implements KeyHolder<ContainerKey> {
  readonly #folder: string;
  readonly #environment: KeyEnvironment;
  readonly #given: Certificate[];
  #contents: Container | undefined;
  /** In the order of the container's keys. */
  #opened: (PrivateKey | undefined)[] = [];

  readonly authentication: Login = {
    by: 'login',
    prompt: () => ({ need: this.#unwrap('') ? 'none' : 'password', label: this.name }),
    isOpen: () => true,
    whileOpen: (password = '', work) => {
      const keys = this.#unwrap(password);
      if (!keys) throw failure(password ? 'cryptopro-password-wrong' : 'key-password-needed', this.#params);
      this.#opened = keys;
      return work().finally(() => (this.#opened = []));
    },
  };

  /** Of two keys, only the one that a `given` certificate is for is listed. */
  constructor(folder: string, environment: KeyEnvironment, given: Certificate[] = []) {
    this.#folder = resolve(folder);
    this.#environment = environment;
    this.#given = given;
  }

  get name(): string {
    return this.#contents?.name ?? basename(this.#folder);
  }

  get place(): KeyPlace {
    return { provider: 'container', location: this.#folder };
  }

  async list(): Promise<Holdings<ContainerKey>> {
    const { name, keys } = this.#read();
    // Many containers hold no certificate, and none can be added, so the software store keeps it instead.
    const stored = await this.#storedCertificates();
    const held = keys.map((key, index): ContainerKey => {
      const certificates = distinct([key.certificate ?? [], stored].flat()).filter((one) => isFor(one, key));
      const privateKey = this.#opened[index];
      return {
        id: key.publicStart.toString('hex'),
        label: name,
        aliases: [],
        purpose: key.purpose,
        publicKey: privateKey?.publicKey ?? (certificates[0] && tryPublicKey(certificates[0].spki)),
        certificates,
        hasPassword: false,
        pinEachTime: false,
        privateKey,
      };
    });
    const named = held.filter((key) => this.#given.some((one) => this.recognises(key, one)));
    return {
      keys: named.length > 0 ? named : held,
      certificates: keys.flatMap(({ certificate }) => (certificate ? { certificate, category: 'user' } : [])),
      problems: [],
    };
  }

  recognises({ id }: HeldKey, certificate: Certificate): boolean {
    return publicStartOf(certificate)?.toString('hex') === id;
  }

  issuers(): Promise<Certificate[]> {
    return this.#storedCertificates();
  }

  referTo({ id }: ContainerKey, listed: ContainerKey[]): KeyRef {
    const folder = this.#environment.files.refer(this.#folder);
    return { kind: 'container', folder, id: listed.length > 1 ? id : undefined };
  }

  explainAbsence(key = ''): PechatError {
    return failure('key-not-on-token', { key, token: this.name });
  }

  async openForSigning({ privateKey }: ContainerKey): Promise<PrivateKey> {
    if (!privateKey) throw failure('cryptopro-layout', { path: this.#folder, file: 'primary.key' });
    return privateKey;
  }

  openForDecrypting(key: ContainerKey): Promise<PrivateKey> {
    return this.openForSigning(key);
  }

  get #params(): { name: string } {
    return { name: this.name };
  }

  #read(): Container {
    return (this.#contents ??= readContainer(this.#folder));
  }

  /** `undefined` if the password opens none of the keys. */
  #unwrap(password: string): (PrivateKey | undefined)[] | undefined {
    const { keys } = this.#read();
    const wrapped = readWrappedKeys(this.#folder);
    const opened = keys.map((key) => unwrapKey(key, wrapped, password));
    return opened.some(Boolean) ? opened : undefined;
  }

  async #storedCertificates(): Promise<Certificate[]> {
    const { certificates } = await new SoftwareStore(this.#environment.home).list();
    return certificates.map(({ certificate }) => certificate);
  }
}

function isFor(certificate: Certificate, { publicStart }: KeyDescription): boolean {
  return publicStartOf(certificate)?.equals(publicStart) ?? false;
}
