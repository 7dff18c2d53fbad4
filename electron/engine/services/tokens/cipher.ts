import type { TokenRef } from '../../../api/key.ts';
import type { EncryptOptions } from '../../cms/enveloped/encrypt.ts';
import { findToken } from '../../keys/pkcs11/devices.ts';
import { encryptOnToken } from '../../keys/pkcs11/streams.ts';
import type { Context } from '../context.ts';

/** Gives `work` the options with which the token encrypts. The message must be written out within `work`. */
export async function withTokenCipher<Result>(
  { token: ref, pin }: { token: TokenRef; pin?: string },
  context: Context,
  work: (options: EncryptOptions) => Promise<Result>,
): Promise<Result> {
  const token = await findToken(ref, context);
  return token.whileLoggedIn(pin, () =>
    work({ onToken: (use, content) => encryptOnToken(token, use, content) }),
  );
}
