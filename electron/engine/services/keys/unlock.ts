// Opens a key, wherever it is kept, for the time of one piece of work.
import { failure, unlessRefused } from '../../../api/errors.ts';
import type { KeyRef, KeyUse } from '../../../api/key.ts';
import type { DecryptingKey } from '../../crypto/decrypting-key.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { verifySignature, type SigningKey } from '../../crypto/signatures.ts';
import type { UsableKey } from '../../keys/holder.ts';
import { ownerName, type Certificate } from '../../pki/certificate.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import { readAnchors } from '../../trust/store.ts';
import { fileNeedsPassword, readFileKeys, selectFileKey, type FileKeyRef } from './file-keys.ts';
import { findPlace, takeInventory, whileOpen, type Place } from './places.ts';
import {
  fittingKeys,
  givenCertificates,
  issuersOf,
  selectCertificate,
  selectKey,
  type HeldKeyRef,
} from './selection.ts';
import { withImplicitRejection } from './rejection.ts';

export interface Recipient {
  certificate?: Certificate;
  key: DecryptingKey;
}

interface OpenKey {
  key: UsableKey;
  label: string;
  certificate: Certificate | undefined;
  /** Where its issuers may be. */
  neighbours: Certificate[];
}

export function placeOf(ref: HeldKeyRef, context: Context): Promise<Place> {
  return findPlace(ref.kind === 'token' ? ref.token : undefined, context);
}

/** The files that a key is read from, which no output may replace. */
export function keyFilesOf(ref: KeyRef, { files }: Context): string[] {
  return [ref.kind === 'file' && ref.file, ref.certificate].flatMap((file) =>
    file ? files.pathOf(file) : [],
  );
}

/** The key's certificate, if it can be had without a PIN. */
export async function certificateOf(ref: KeyRef, context: Context): Promise<Certificate | undefined> {
  const unseen = { publicKey: undefined, certificates: [] };
  if (ref.kind === 'file') {
    if (!fileNeedsPassword(ref, context)) return openFileKey(ref, undefined, context).certificate;
    return ref.certificate && selectCertificate(ref, unseen, context);
  }
  const inventory = await takeInventory(await placeOf(ref, context));
  const mayBeHidden = inventory.token?.unlocked === false && fittingKeys(ref, inventory).length === 0;
  if (mayBeHidden) return ref.certificate && selectCertificate(ref, unseen, context);
  return selectCertificate(ref, selectKey(ref, inventory), context);
}

/** One login serves all the work. Each signature is checked against the certificate before it is given out. */
export function withSigner<Result>(
  use: KeyUse,
  context: Context,
  work: (signer: Signer) => Promise<Result>,
): Promise<Result> {
  return withKey(use, context, ({ key, label, certificate, neighbours }) => {
    if (!certificate) throw failure('key-uncertified', { key: label });
    return work({
      certificate,
      chain: issuersOf(
        certificate,
        [...neighbours, ...(unlessRefused(() => readAnchors(context.home)) ?? [])],
        context.now(),
      ),
      key: checked({ ...key, publicKey: readPublicKey(certificate.spki) }, ownerName(certificate), context),
      digestContent: key.digestContent,
    });
  });
}

/** For a key that may have no certificate yet. */
export function withSigningKey<Result>(
  use: KeyUse,
  context: Context,
  work: (key: SigningKey) => Promise<Result>,
): Promise<Result> {
  return withKey(use, context, ({ key, label }) => work(checked(key, label, context)));
}

export function withRecipient<Result>(
  use: KeyUse,
  context: Context,
  work: (recipient: Recipient) => Promise<Result>,
): Promise<Result> {
  return withKey(use, context, ({ certificate, key }) =>
    work({ certificate, key: use.key.kind === 'token' ? withImplicitRejection(key, context.home) : key }),
  );
}

async function withKey<Result>(
  use: KeyUse,
  context: Context,
  work: (open: OpenKey) => Promise<Result>,
): Promise<Result> {
  const ref = use.key;
  if (ref.kind === 'file') return work(openFileKey(ref, use.pin, context));

  const given = givenCertificates(ref, context);
  const place = await placeOf(ref, context);
  return whileOpen(place, use.pin, async () => {
    const inventory = await takeInventory(place);
    const held = selectKey(ref, inventory);
    const certificate = selectCertificate(ref, held, context);
    const publicKey = held.publicKey ?? (certificate && readPublicKey(certificate.spki));
    if (!publicKey) throw failure('key-public-unknown', { key: held.label });
    const key = await place.holder.open(held, publicKey, use);
    const neighbours = [...given, ...inventory.certificates.map((one) => one.certificate)];
    return work({ key, label: held.label, certificate, neighbours });
  });
}

function openFileKey(ref: FileKeyRef, password: string | undefined, context: Context): OpenKey {
  const file = readFileKeys(ref, password, context);
  const key = selectFileKey(ref, file, context);
  const certificate = selectCertificate(
    ref,
    { publicKey: key.publicKey, certificates: file.certificates },
    context,
  );
  return { key, label: ref.file.name, certificate, neighbours: file.certificates };
}

/** A faulty signature is useless at best, and a faulty RSA signature can give the key away. */
function checked({ publicKey, sign }: SigningKey, name: string, { signal }: Context): SigningKey {
  return {
    publicKey,
    async sign(scheme, message) {
      signal.throwIfAborted();
      const signature = await sign(scheme, message);
      if (!verifySignature(publicKey, scheme, message, signature))
        throw failure('key-signed-wrongly', { name });
      return signature;
    },
  };
}
