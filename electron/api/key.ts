// How a key or a token is named across the contract, and what is shown of each.
import * as v from 'valibot';
import type { CertificateView } from './certificate.ts';
import { FileRef } from './command.ts';

export const MAX_PIN_LENGTH = 1024;
export const MAX_LABEL_LENGTH = 255;
/** A token that was logged in is logged out after this long without work. */
export const IDLE_MINUTES = 10;

export const Pin = v.pipe(v.string(), v.maxLength(MAX_PIN_LENGTH));
export const Label = v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(MAX_LABEL_LENGTH));
export const Hex = v.pipe(v.string(), v.regex(/^([0-9a-f]{2})*$/));

/** Must fit exactly one token. The window gives the serial number; an RFC 7512 URI may give the rest. */
export const TokenRef = v.partial(
  v.object({
    serial: v.string(),
    label: v.string(),
    model: v.string(),
    manufacturer: v.string(),
    /** Look only in this PKCS#11 module. */
    driver: FileRef,
    /** Look only in modules of this name: the file's, without `lib` and its extension. */
    driverName: v.string(),
  }),
);
export type TokenRef = v.InferOutput<typeof TokenRef>;

const CertificateChoice = {
  /** Picks one of several certificates of the same key. */
  fingerprint: v.optional(Hex),
  /** A certificate, with its issuers, that is not kept beside the key. */
  certificate: v.optional(FileRef),
};

export const KeyRef = v.variant('kind', [
  v.object({ kind: v.literal('stored'), id: Hex, ...CertificateChoice }),
  v.object({
    kind: v.literal('token'),
    token: TokenRef,
    id: v.optional(Hex),
    label: v.optional(v.string()),
    ...CertificateChoice,
  }),
  v.object({ kind: v.literal('file'), file: FileRef, ...CertificateChoice }),
  /** A CryptoPro container. Without `id`, its signature key signs and its exchange key decrypts. */
  v.object({ kind: v.literal('container'), folder: FileRef, id: v.optional(Hex), ...CertificateChoice }),
  /** In the Windows store. `id` is the certificate's thumbprint, which is its SHA-1. */
  v.object({ kind: v.literal('system'), id: Hex, ...CertificateChoice }),
]);
export type KeyRef = v.InferOutput<typeof KeyRef>;

/** A key with what opens it. A command that uses a key spreads these entries into its input. */
export const KeyUse = v.object({
  key: KeyRef,
  /** The token's PIN or the key's password. Absent when the prompt did not ask for one. */
  pin: v.optional(Pin),
  /** For a key that wants a PIN at each signature, when that differs from the token's. */
  signaturePin: v.optional(Pin),
  /** Let the token compute the hash that it signs. */
  hashOnToken: v.optional(v.boolean()),
});
export type KeyUse = v.InferOutput<typeof KeyUse>;

/** In the order of PKCS #11's CKA_CERTIFICATE_CATEGORY, which counts from 1. */
export const CERTIFICATE_CATEGORIES = ['user', 'authority', 'other'] as const;
export type CertificateCategory = (typeof CERTIFICATE_CATEGORIES)[number];

export type PinWarning = 'count-low' | 'final-try' | 'locked' | 'must-change';

/** What to ask the user before a key is used. */
export interface PinPrompt {
  /**
   * `pad`: it is typed on the device. `dialog`: the system will ask for it itself.
   * `none`: the token is logged in, or the key has no password.
   */
  need: 'pin' | 'password' | 'pad' | 'dialog' | 'none';
  /** The token, key or file that is being opened. */
  label: string;
  warning?: PinWarning;
  /** The key wants `signaturePin` too. Most tokens tell this only once they are logged in. */
  signaturePin?: boolean;
}

export type TokenType =
  | 'rutoken'
  | 'rutoken-storage'
  | 'jacarta'
  | 'safenet'
  | 'esmart'
  | 'cryptopro'
  | 'yubikey'
  | 'softhsm'
  | 'other';

export interface TokenView {
  ref: TokenRef;
  type: TokenType;
  label: string;
  model: string;
  manufacturer: string;
  serial: string;
  /** The path of its PKCS#11 module. */
  driver: string;
  uri: string;
  loggedIn: boolean;
  readOnly: boolean;
  /** It cannot sign: it keeps key containers for CryptoPro and the like. */
  onlyStores: boolean;
  pinPad: boolean;
  pinLength: { min: number; max: number };
  pinWarning?: PinWarning;
  adminPinWarning?: PinWarning;
  /** The key algorithms that it can generate, by their names in the algorithm table. */
  algorithms: string[];
}

/** Where a key or a certificate is kept. */
export interface KeyPlace {
  provider: KeyRef['kind'];
  /** Present for the provider `token`. */
  token?: TokenView;
  /** A container's folder. */
  location?: string;
}

export interface KeyView extends KeyPlace {
  key: KeyRef;
  /** In hex. */
  id: string;
  label: string;
  /** Such as "RSA 2048". Empty if the token does not tell. */
  algorithm: string;
  /** Absent until one is issued and imported. */
  certificate?: CertificateView;
  /** Set from 30 days before the certificate's end. */
  expiry?: 'soon' | 'expired';
  practice: boolean;
  prompt: PinPrompt;
}

/** A key with a certificate: something that the user can sign with. */
export interface Identity extends KeyView {
  certificate: CertificateView;
}
