import * as v from 'valibot';
import { command, FileRef, NoInput } from '../command.ts';
import type { Failure } from '../errors.ts';
import { KeyRef, Label, Pin, TokenRef, type Identity, type KeyView, type PinPrompt } from '../key.ts';

export interface KeyAlgorithmView {
  /** What `keys.generate` takes. */
  name: string;
  title: string;
  /** The GOST parameter sets to choose from; the first is the default. */
  parameterSets: string[];
}

export const keysCommands = {
  /** What the user can sign with, from every key provider. It needs no PIN. */
  'keys.identities': command(NoInput).returns<{ identities: Identity[] }>(),
  /** Keys with and without certificates. A token may hide some until it is logged in. */
  'keys.list': command(v.object({ token: v.optional(TokenRef), pin: v.optional(Pin) })).returns<{
    keys: KeyView[];
    problems: Failure[];
  }>(),
  /** Takes a certificate's fingerprint or a key's id (or an unambiguous start of one), a name or a label. */
  'keys.find': command(v.object({ which: v.pipe(v.string(), v.nonEmpty()) })).returns<KeyView>(),
  /**
   * Ask this just before each use of a key, and again after a wrong PIN: the warning changes.
   * With `pin`, a token is logged in for a moment to learn about `signaturePin`.
   */
  'keys.prompt': command(v.object({ key: KeyRef, pin: v.optional(Pin) })).returns<PinPrompt>(),
  'keys.algorithms': command(NoInput).returns<{ algorithms: KeyAlgorithmView[] }>(),
  /** `pin` is the token's PIN or, in the software store, the new key's password. */
  'keys.generate': command(
    v.object({
      algorithm: v.string(),
      parameterSet: v.optional(v.string()),
      label: Label,
      token: v.optional(TokenRef),
      pin: v.optional(Pin),
    }),
  ).returns<KeyView>(),
  /** Copies a PKCS#12 or PKCS#8 file into the software store, under `newPin` or else `pin`. */
  'keys.import': command(
    v.object({
      file: FileRef,
      certificate: v.optional(FileRef),
      pin: v.optional(Pin),
      newPin: v.optional(Pin),
      label: v.optional(Label),
    }),
  ).returns<KeyView>(),
  /** Makes a self-signed identity for trying Pechat, and trusts it here. It may have no password. */
  'keys.practice': command(
    v.object({ name: Label, algorithm: v.picklist(['rsa', 'gost']), pin: v.optional(Pin) }),
  ).returns<Identity>(),
  /** Writes a stored key and its certificates as PKCS#12, under `newPin` or else its own password. */
  'keys.export': command(
    v.object({
      key: KeyRef,
      pin: v.optional(Pin),
      newPin: v.optional(Pin),
      out: FileRef,
      replace: v.optional(v.boolean()),
    }),
  ).returns<null>(),
  'keys.changePassword': command(
    v.object({ key: KeyRef, pin: v.optional(Pin), newPin: Pin }),
  ).returns<null>(),
  /** Remembers where those of the files that are CryptoPro containers lie, and gives the others back. */
  'keys.addContainers': command(v.object({ files: v.array(FileRef) })).returns<{
    keys: KeyView[];
    others: FileRef[];
  }>(),
  'keys.removeContainer': command(v.object({ folder: FileRef })).returns<null>(),
  /** Sends an event whenever a container comes or goes, until it is cancelled. */
  'keys.watchContainers': command(NoInput).returns<null, null>(),
  /** Destroys a key pair for good, with its own certificates. */
  'keys.delete': command(v.object({ key: KeyRef, pin: v.optional(Pin) })).returns<null>(),
};
