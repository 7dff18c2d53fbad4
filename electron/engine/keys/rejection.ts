// Implicit rejection for RSA outside Pechat. A token or a provider reports bad PKCS #1 v1.5 padding, and a random stand-in would
// betray that to anyone who saw one message decrypted twice. So the stand-in depends only on the message
// and on a secret of this installation.
import { createHmac, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import { isFailure } from '../../api/errors.ts';
import type { DecryptingKey } from '../crypto/decrypting-key.ts';
import { readStored, writeStored } from '../io/stored-json.ts';

const FORMAT = { version: 1, schema: v.object({ secret: v.string() }) };

export function withImplicitRejection(key: DecryptingKey, home: string): DecryptingKey {
  return {
    ...key,
    async decryptRsa(padding, encrypted) {
      if (padding.kind !== 'pkcs1') return key.decryptRsa(padding, encrypted);
      // As a number, since leading zeros change nothing for the token.
      const message = encrypted.toString('hex').replace(/^0+/, '');
      const standIn = createHmac('sha512', await secretOf(home))
        .update(message)
        .digest();
      return (await key.decryptRsa(padding, encrypted)) ?? standIn;
    },
  };
}

async function secretOf(home: string): Promise<string> {
  const path = join(home, 'rejection.json');
  const stored = readStored(path, FORMAT);
  if (stored) return stored.secret;
  try {
    await writeStored(path, FORMAT, { secret: randomBytes(32).toString('hex') }, { replace: false });
  } catch (error) {
    // Another process has just made it.
    if (!isFailure(error, 'file-exists')) throw error;
  }
  return secretOf(home);
}
