// Acting as a key's owner: as a signer, with the chain that the trust store completes, or as a recipient.
import { failure, unlessRefused } from '../../../api/errors.ts';
import type { KeyRef, KeyUse } from '../../../api/key.ts';
import type { DecryptingKey } from '../../crypto/decrypting-key.ts';
import type { SigningKey } from '../../crypto/signatures.ts';
import { openForDecrypting, openForSigning, withKey } from '../../keys/opening.ts';
import { providerOf } from '../../keys/providers.ts';
import { issuersOf } from '../../keys/selection.ts';
import type { Certificate } from '../../pki/certificate.ts';
import type { Signer } from '../../pki/signer.ts';
import { readAnchors } from '../../trust/store.ts';
import type { Context } from '../context.ts';

export { certificateOf } from '../../keys/opening.ts';

export interface Recipient {
  certificate?: Certificate;
  key: DecryptingKey;
}

/** The files that a key is read from, which no output may replace. */
export function keyFilesOf(ref: KeyRef, context: Context): string[] {
  const own = providerOf(ref).filesOf?.(ref, context) ?? [];
  return ref.certificate ? [...own, context.files.pathOf(ref.certificate)] : own;
}

/** One login serves all the work. Each signature is checked against the certificate before it is given out. */
export function withSigner<Result>(
  use: KeyUse,
  context: Context,
  work: (signer: Signer) => Promise<Result>,
): Promise<Result> {
  return withKey(use, 'signature', context, async (chosen) => {
    const { certificate, held, neighbours } = chosen;
    const { digestContent, ...key } = await openForSigning(chosen, certificate, use, context);
    if (!certificate) throw failure('key-uncertified', { key: held.label });
    const anchors = unlessRefused(() => readAnchors(context.home)) ?? [];
    const chain = issuersOf(certificate, [...neighbours, ...anchors], context.now());
    return work({ certificate, chain, key, digestContent });
  });
}

/** For a key that may have no certificate yet. */
export function withSigningKey<Result>(
  use: KeyUse,
  context: Context,
  work: (key: SigningKey) => Promise<Result>,
): Promise<Result> {
  return withKey(use, 'signature', context, async (chosen) =>
    work(await openForSigning(chosen, undefined, use, context)),
  );
}

export function withRecipient<Result>(
  use: KeyUse,
  context: Context,
  work: (recipient: Recipient) => Promise<Result>,
): Promise<Result> {
  return withKey(use, 'key-exchange', context, async (chosen) =>
    work({ certificate: chosen.certificate, key: await openForDecrypting(chosen, use) }),
  );
}
