import type { PrivateKey } from '../../crypto/private-key.ts';

export interface KeyFile {
  /** Empty only for a PKCS #12 file of certificates alone. */
  keys: { key: PrivateKey; name?: string }[];
  certificates: Buffer[];
}
