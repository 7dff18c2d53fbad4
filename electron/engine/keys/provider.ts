// A key provider is one way of keeping keys, such as PKCS #11. Each of its holders, such as one token, says how it
// authenticates the user and what it can do.
import { failure, unlessRefused, type Failure, type PechatError } from '../../api/errors.ts';
import type { CertificateCategory, KeyPlace, KeyRef, PinPrompt } from '../../api/key.ts';
import type { DecryptingKey } from '../crypto/decrypting-key.ts';
import type { DigestAlgorithm } from '../crypto/digests.ts';
import { isSameKey, readPublicKey, type PublicKey } from '../crypto/public-key.ts';
import type { SigningKey } from '../crypto/signatures.ts';
import type { Content } from '../io/source.ts';
import type { Certificate } from '../pki/certificate.ts';
import type { KeySpec } from './algorithms.ts';
import type { KeyEnvironment } from './environment.ts';

export interface KeyProvider<Ref extends KeyRef = KeyRef> {
  /** The holders that are at hand. Absent where a holder is only ever named, as a file is. */
  discover?(environment: KeyEnvironment): Promise<KeyHolder[]>;
  /** Its holders may be pulled out at any moment, so one that cannot be listed must not hide the others. */
  isRemovable?: boolean;
  /** The holder of the key that a reference names. It asks for no secret. */
  locate(ref: Ref, environment: KeyEnvironment): Promise<KeyHolder>;
  /** The paths that the key is read from, so that no output replaces it. */
  filesOf?(ref: Ref, environment: KeyEnvironment): string[];
}

/** CryptoAPI's AT_SIGNATURE and AT_KEYEXCHANGE. An exchange key can sign too. */
export type KeyPurpose = 'signature' | 'key-exchange';

export interface HeldKey {
  /** In hex. */
  id: string;
  label: string;
  /** The labels of its public key and certificates, by which a URI may name it too. */
  aliases: string[];
  /** Present where a holder keeps one key for each purpose. */
  purpose?: KeyPurpose;
  /** A token need not tell it. */
  publicKey: PublicKey | undefined;
  certificates: Certificate[];
  /** Whether the key has a password of its own. */
  hasPassword: boolean;
  /** CKA_ALWAYS_AUTHENTICATE. */
  pinEachTime: boolean;
}

export interface HeldCertificate {
  certificate: Certificate;
  category: CertificateCategory;
}

export interface Holdings<Key extends HeldKey = HeldKey> {
  keys: Key[];
  certificates: HeldCertificate[];
  /** Entries that could not be read. They do not hide the others. */
  problems: Failure[];
}

export interface Secrets {
  pin?: string;
  signaturePin?: string;
  hashOnToken?: boolean;
}

export interface HeldSigningKey extends SigningKey {
  /** Present when the device is to compute hashes. */
  digestContent?: (algorithm: DigestAlgorithm, content: Content) => Promise<Buffer>;
}

/** One secret opens the whole holder: a token's PIN, or a file's password. */
export interface Login {
  by: 'login';
  prompt(): PinPrompt;
  /** While it is not, `list` may leave keys out. */
  isOpen(): boolean;
  whileOpen<Result>(secret: string | undefined, work: () => Promise<Result>): Promise<Result>;
  /** Present where a key may want a second PIN. */
  wantsSignaturePin?: (key: HeldKey) => boolean;
}

export type Authentication =
  | Login
  /** Each key has its own, which it gets in `Secrets` when it is opened. */
  | { by: 'key-password' }
  /** The system asks the user itself when a key is used, unless a script has given the PIN. */
  | { by: 'system-dialog' };

/** What a holder can do: it leaves out what it cannot. A method's `key` is one that it has just listed. */
export interface Abilities<Key extends HeldKey = HeldKey> {
  openForSigning(key: Key, publicKey: PublicKey, secrets: Secrets): Promise<HeldSigningKey>;
  openForDecrypting(key: Key, publicKey: PublicKey, secrets: Secrets): Promise<DecryptingKey>;
  /** Gives the new key's id. */
  generate(spec: KeySpec, label: string, secrets: Secrets): Promise<string>;
  /** Its certificates go with it. */
  deleteKey(key: Key): Promise<void>;
  /** `key` is given for the category `user`. A certificate that is there already only changes category. */
  addCertificate(held: HeldCertificate, key?: Key): Promise<void>;
  deleteCertificate(certificate: Certificate): Promise<void>;
}

export interface KeyHolder<Key extends HeldKey = HeldKey> extends Partial<Abilities<Key>> {
  /** For a sentence: a token's label, or the name of a file or folder. */
  readonly name: string;
  readonly place: KeyPlace;
  readonly authentication: Authentication;
  list(): Promise<Holdings<Key>>;
  /** Present where a holder takes no certificates, and uses those in the software store that are for its keys. */
  recognises?(key: Key, certificate: Certificate): boolean;
  /** Where a key's issuers may be, beside the holder's own certificates. */
  issuers?(): Promise<Certificate[]>;
  /** A reference that tells `key` from the others listed with it. */
  referTo(key: Key, listed: Key[]): KeyRef;
  /** `wanted` is the label or id that was asked for. */
  explainAbsence(wanted: string | undefined): PechatError;
  /** Lets go of the keys that were opened. */
  close?(): Promise<void>;
}

export interface Inventory extends Holdings {
  holder: KeyHolder;
}

export async function takeInventory(holder: KeyHolder): Promise<Inventory> {
  return { holder, ...(await holder.list()) };
}

/** Gives the holder back if it has the ability, and otherwise says what it cannot do. */
export function ableTo<Ability extends keyof Abilities>(
  ability: Ability,
  holder: KeyHolder,
): Pick<Abilities, Ability> {
  if (!holder[ability]) throw failure('key-holder-unable', { holder: holder.name, ability });
  return holder as Pick<Abilities, Ability>;
}

/** Logs in for the time of the work, where the holder has a login. */
export async function whileOpen<Result>(
  holder: KeyHolder,
  secret: string | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  const { authentication } = holder;
  try {
    return await (authentication.by === 'login' ? authentication.whileOpen(secret, work) : work());
  } finally {
    await holder.close?.();
  }
}

export function promptOf({ authentication }: KeyHolder, { hasPassword, label }: HeldKey): PinPrompt {
  if (authentication.by === 'login') return authentication.prompt();
  if (authentication.by === 'system-dialog') return { need: 'dialog', label };
  return { need: hasPassword ? 'password' : 'none', label };
}

/** `undefined` for a key that Pechat cannot work with, which must not keep others from being listed. */
export function tryPublicKey(spki: Buffer): PublicKey | undefined {
  return unlessRefused(() => readPublicKey(spki));
}

export function certifies(certificate: Certificate, key: PublicKey): boolean {
  const certified = tryPublicKey(certificate.spki);
  return certified !== undefined && isSameKey(certified, key);
}
