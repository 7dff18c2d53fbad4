// One run of the process that calls Windows, with the system's statuses put into sentences.
import { failure } from '../../../api/errors.ts';
import { NativeError, SupervisedProcess } from '../supervised/process.ts';
import type { StoreCalls } from './addon.ts';

const SENTENCES = {
  // NTE_BAD_PROV_TYPE, NTE_PROV_TYPE_NOT_DEF and _ENTRY_BAD, NTE_KEYSET_NOT_DEF, NTE_PROVIDER_DLL_FAIL, NTE_PROV_DLL_NOT_FOUND
  'system-provider-missing': [0x80090014, 0x80090017, 0x80090018, 0x80090019, 0x8009001d, 0x8009001e],
  // NTE_NO_KEY, NTE_NOT_FOUND, NTE_BAD_KEYSET, CRYPT_E_NO_KEY_PROPERTY, SCARD_E_NO_SMARTCARD and _NO_READERS_AVAILABLE,
  // SCARD_W_REMOVED_CARD
  'system-key-absent': [0x8009000d, 0x80090011, 0x80090016, 0x8009200b, 0x8010000c, 0x8010002e, 0x80100069],
  // SCARD_W_WRONG_CHV, SCARD_E_INVALID_CHV, NTE_INCORRECT_PASSWORD
  'system-pin-incorrect': [0x8010006b, 0x8010002a, 0x80090033],
  // SCARD_W_CHV_BLOCKED
  'system-pin-locked': [0x8010006c],
  // SCARD_W_CANCELLED_BY_USER, SCARD_E_CANCELLED, NTE_USER_CANCELLED, and ERROR_CANCELLED bare and as an HRESULT
  'system-pin-cancelled': [0x8010006e, 0x80100002, 0x80090036, 0x4c7, 0x800704c7],
  // NTE_SILENT_CONTEXT
  'system-pin-dialog-needed': [0x80090022],
  // NTE_BAD_ALGID, NTE_BAD_FLAGS, NTE_NOT_SUPPORTED, SCARD_E_UNSUPPORTED_FEATURE
  'system-provider-unable': [0x80090008, 0x80090009, 0x80090029, 0x80100022],
} satisfies Record<string, number[]>;

type Sentence = keyof typeof SENTENCES;

export class StoreProcess extends SupervisedProcess<StoreCalls> {
  readonly #provider: string;

  /** `provider` is the name that errors give. */
  constructor(provider: string) {
    super({
      entry: 'engine/keys/system/store',
      crashed: () => failure('system-provider-crashed', { provider }),
      silent: (seconds) => failure('system-provider-silent', { provider, seconds }),
    });
    this.#provider = provider;
  }

  async ask<Name extends keyof StoreCalls>(
    name: Name,
    ...args: Parameters<StoreCalls[Name]>
  ): Promise<ReturnType<StoreCalls[Name]>> {
    try {
      // Any use of a key may wait for a person at the provider's dialog.
      return await this.call(name, args, { slow: name !== 'list' });
    } catch (error) {
      if (!(error instanceof NativeError)) throw error;
      const fits = (code: Sentence): boolean => SENTENCES[code].includes(error.code);
      const code = (Object.keys(SENTENCES) as Sentence[]).find(fits) ?? 'system-provider-failed';
      const status = `0x${error.code.toString(16).toUpperCase()}`;
      throw failure(code, { provider: this.#provider, status }).because(`${error.message} (${status})`);
    }
  }
}
