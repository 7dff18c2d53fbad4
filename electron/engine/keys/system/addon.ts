// What native/windows/store.c offers. All but `localDrives` may run a provider's code, and so belong in a child process.
import { failure } from '../../../api/errors.ts';
import { installedPath } from '../../io/installation.ts';

export type KeyInterface = 'cryptoapi' | 'cng';

export interface StoreEntry {
  der: Buffer;
  /** The name of the provider that holds its key. Absent if it has no key. */
  provider?: string;
}

export interface StoreCalls {
  /** The user's personal certificates, or those of intermediate authorities. */
  list(store: 'MY' | 'CA'): StoreEntry[];
  /** Opens the key that the calls below use. With a PIN, the provider shows no dialog. */
  open(thumbprint: Buffer, isGost: boolean, pin: string): KeyInterface;
  close(): void;
  /** CryptoAPI takes and gives numbers with their last byte first. */
  cryptoApiSign(algorithm: number, hash: Buffer): Buffer;
  cryptoApiDecrypt(flags: number, encrypted: Buffer): Buffer;
  cngSign(padding: number, digest: string, saltLength: number, hash: Buffer): Buffer;
  cngDecrypt(padding: number, digest: string, label: Buffer, encrypted: Buffer): Buffer;
  /** Takes a BCRYPT_ECCPUBLIC_BLOB, and gives the shared X coordinate with its last byte first. */
  cngAgree(peer: Buffer): Buffer;
  /** The roots of disks and flash drives. Network drives are left out, because a lost one answers slowly. */
  localDrives(): string[];
}

let loaded: StoreCalls | undefined;

export function windowsAddon(): StoreCalls {
  return (loaded ??= load());
}

function load(): StoreCalls {
  const module = { exports: {} as StoreCalls };
  try {
    process.dlopen(module, installedPath('native/build/Release/windows_store.node'));
  } catch (error) {
    throw failure('addon-missing').because(error);
  }
  return module.exports;
}
