// The user's personal certificates in Windows, as one holder. Each key is used through the provider that has it.
import { hash } from 'node:crypto';
import { failure, isRefusal, toFailure, unlessRefused, type PechatError } from '../../../api/errors.ts';
import type { KeyRef } from '../../../api/key.ts';
import type { DecryptingKey } from '../../crypto/decrypting-key.ts';
import { isGost, type PublicKey } from '../../crypto/public-key.ts';
import type { SigningKey } from '../../crypto/signatures.ts';
import { ownerName, readCertificate, type Certificate } from '../../pki/certificate.ts';
import type { KeyEnvironment, Resource } from '../environment.ts';
import {
  tryPublicKey,
  type HeldKey,
  type Holdings,
  type KeyHolder,
  type KeyProvider,
  type Secrets,
} from '../provider.ts';
import { withImplicitRejection } from '../rejection.ts';
import type { StoreEntry } from './addon.ts';
import { SystemPrivateKey } from './private-key.ts';
import { StoreProcess } from './store-process.ts';

interface SystemKey extends HeldKey {
  provider: string;
}

const WINDOWS = 'Windows';

/** The process that lists the store, which opens no key. */
const READER: Resource<{ process?: StoreProcess }> = {
  open: () => ({}),
  close: (reader) => reader.process?.close(),
};

export const systemKeys: KeyProvider<Extract<KeyRef, { kind: 'system' }>> = {
  isRemovable: true,
  discover: async (environment) => (process.platform === 'win32' ? [new WindowsStore(environment)] : []),
  async locate(_, environment) {
    if (process.platform !== 'win32') throw failure('system-store-none');
    return new WindowsStore(environment);
  },
};

class WindowsStore implements KeyHolder<SystemKey> {
  readonly #environment: KeyEnvironment;
  /** Each key that is opened has a process of its own, so that no provider remembers a PIN beyond the work. */
  readonly #processes: StoreProcess[] = [];
  readonly #close = (): void => void this.close();

  readonly name = WINDOWS;
  readonly place = { provider: 'system' } as const;
  readonly authentication = { by: 'system-dialog' } as const;

  constructor(environment: KeyEnvironment) {
    this.#environment = environment;
  }

  async list(): Promise<Holdings<SystemKey>> {
    const holdings: Holdings<SystemKey> = { keys: [], certificates: [], problems: [] };
    for (const { der, provider } of await this.#read('MY')) {
      if (provider === undefined) continue;
      const id = hash('sha1', der);
      try {
        const certificate = readCertificate(der);
        holdings.keys.push(toKey(id, certificate, provider || WINDOWS));
        holdings.certificates.push({ certificate, category: 'user' });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        holdings.problems.push(toFailure(failure('system-certificate-damaged', { id }).because(error)));
      }
    }
    return holdings;
  }

  async issuers(): Promise<Certificate[]> {
    return (await this.#read('CA')).flatMap(({ der }) => unlessRefused(() => readCertificate(der)) ?? []);
  }

  referTo({ id }: SystemKey): KeyRef {
    return { kind: 'system', id };
  }

  explainAbsence(id = ''): PechatError {
    return failure('system-certificate-absent', { id });
  }

  async openForSigning(held: SystemKey, publicKey: PublicKey, secrets: Secrets): Promise<SigningKey> {
    const key = await this.#open(held, publicKey, secrets);
    return { publicKey, sign: (scheme, message) => key.sign(scheme, message) };
  }

  async openForDecrypting(held: SystemKey, publicKey: PublicKey, secrets: Secrets): Promise<DecryptingKey> {
    // A GOST provider never gives a content key out in the clear.
    if (isGost(publicKey)) throw failure('system-gost-decryption', { provider: held.provider });
    const key = await this.#open(held, publicKey, secrets);
    const throughProvider: DecryptingKey = {
      publicKey,
      decryptRsa: (padding, encrypted) => key.decryptRsa(padding, encrypted),
      deriveEcdh: (peer) => key.deriveEcdh(peer),
      unwrapGost: () => Promise.reject(failure('key-cannot-decrypt', { key: publicKey.title })),
    };
    return withImplicitRejection(throughProvider, this.#environment.home);
  }

  async close(): Promise<void> {
    this.#environment.signal.removeEventListener('abort', this.#close);
    await Promise.all(this.#processes.splice(0).map((one) => one.close()));
  }

  async #open(
    { id, provider }: SystemKey,
    publicKey: PublicKey,
    { pin = '' }: Secrets,
  ): Promise<SystemPrivateKey> {
    const { signal } = this.#environment;
    signal.throwIfAborted();
    // Cancelling in Pechat takes the provider's dialog away too.
    signal.addEventListener('abort', this.#close);
    const own = new StoreProcess(provider);
    this.#processes.push(own);
    const through = await own.ask('open', Buffer.from(id, 'hex'), isGost(publicKey), pin);
    return new SystemPrivateKey(own, through, provider, publicKey);
  }

  #read(store: 'MY' | 'CA'): Promise<StoreEntry[]> {
    const reader = this.#environment.use(READER);
    if (!reader.process || reader.process.ended) reader.process = new StoreProcess(WINDOWS);
    return reader.process.ask('list', store);
  }
}

function toKey(id: string, certificate: Certificate, provider: string): SystemKey {
  return {
    id,
    label: ownerName(certificate),
    aliases: [],
    publicKey: tryPublicKey(certificate.spki),
    certificates: [certificate],
    hasPassword: false,
    pinEachTime: false,
    provider,
  };
}
