// Opens the key that a reference names, whichever provider has it, for the time of one piece of work.
import { failure } from '../../api/errors.ts';
import type { KeyRef, KeyUse, PinPrompt } from '../../api/key.ts';
import type { DecryptingKey } from '../crypto/decrypting-key.ts';
import { readPublicKey, type PublicKey } from '../crypto/public-key.ts';
import { verifySignature } from '../crypto/signatures.ts';
import { ownerName, type Certificate } from '../pki/certificate.ts';
import type { KeyEnvironment } from './environment.ts';
import {
  ableTo,
  promptOf,
  takeInventory,
  whileOpen,
  type HeldKey,
  type HeldSigningKey,
  type KeyHolder,
  type KeyPurpose,
} from './provider.ts';
import { holderOf } from './providers.ts';
import { fittingKeys, givenCertificates, selectCertificate, selectKey } from './selection.ts';

export interface ChosenKey {
  holder: KeyHolder;
  held: HeldKey;
  publicKey: PublicKey;
  certificate: Certificate | undefined;
  /** Where its issuers may be. */
  neighbours: Certificate[];
}

/** With `pin`, a token is logged in for a moment to learn whether the key wants a signature PIN too. */
export async function promptFor(
  ref: KeyRef,
  pin: string | undefined,
  environment: KeyEnvironment,
): Promise<PinPrompt> {
  const holder = await holderOf(ref, environment);
  const { authentication } = holder;
  if (authentication.by !== 'login') return promptOf(holder, selectKey(ref, await takeInventory(holder)));

  const prompt = authentication.prompt();
  const { wantsSignaturePin } = authentication;
  if (!wantsSignaturePin || (pin === undefined && prompt.need !== 'none')) return prompt;
  const keys = await authentication.whileOpen(pin, async () => fittingKeys(ref, await takeInventory(holder)));
  return { ...prompt, signaturePin: keys.some(wantsSignaturePin) };
}

/** The key's certificate, if it can be had without a PIN. */
export async function certificateOf(
  ref: KeyRef,
  environment: KeyEnvironment,
): Promise<Certificate | undefined> {
  const inventory = await takeInventory(await holderOf(ref, environment));
  const { authentication } = inventory.holder;
  const mayBeHidden =
    fittingKeys(ref, inventory).length === 0 && authentication.by === 'login' && !authentication.isOpen();
  if (!mayBeHidden) return selectCertificate(ref, selectKey(ref, inventory), environment);
  return ref.certificate && selectCertificate(ref, { publicKey: undefined, certificates: [] }, environment);
}

/** One login serves all the work. */
export async function withKey<Result>(
  { key: ref, pin }: KeyUse,
  purpose: KeyPurpose,
  environment: KeyEnvironment,
  work: (chosen: ChosenKey) => Promise<Result>,
): Promise<Result> {
  const given = givenCertificates(ref, environment);
  const holder = await holderOf(ref, environment);
  return whileOpen(holder, pin, async () => {
    const inventory = await takeInventory(holder);
    const held = selectKey(ref, inventory, purpose);
    const certificate = selectCertificate(ref, held, environment);
    const publicKey = held.publicKey ?? (certificate && readPublicKey(certificate.spki));
    if (!publicKey) throw failure('key-public-unknown', { key: held.label });
    const own = inventory.certificates.map((one) => one.certificate);
    const neighbours = [...given, ...own, ...((await holder.issuers?.()) ?? [])];
    return work({ holder, held, publicKey, certificate, neighbours });
  });
}

/**
 * Each signature is checked before it is given out, against `certificate` if there is one. A faulty signature is
 * useless at best, and a faulty RSA signature can give the key away.
 */
export async function openForSigning(
  chosen: ChosenKey,
  certificate: Certificate | undefined,
  use: KeyUse,
  { signal }: KeyEnvironment,
): Promise<HeldSigningKey> {
  const { holder, held } = chosen;
  const key = await ableTo('openForSigning', holder).openForSigning(held, chosen.publicKey, use);
  const publicKey = certificate ? readPublicKey(certificate.spki) : key.publicKey;
  return {
    publicKey,
    digestContent: key.digestContent,
    async sign(scheme, message) {
      signal.throwIfAborted();
      const signature = await key.sign(scheme, message);
      if (verifySignature(publicKey, scheme, message, signature)) return signature;
      throw failure('key-signed-wrongly', { name: certificate ? ownerName(certificate) : held.label });
    },
  };
}

export function openForDecrypting(
  { holder, held, publicKey }: ChosenKey,
  use: KeyUse,
): Promise<DecryptingKey> {
  return ableTo('openForDecrypting', holder).openForDecrypting(held, publicKey, use);
}
