// The seam, tried with a holder like a system's store: it asks for the PIN itself, and can only sign.
import { describe, expect, test, vi } from 'vitest';
import { generateKey } from '../../../electron/engine/crypto/private-key.ts';
import { chooseScheme } from '../../../electron/engine/crypto/signatures.ts';
import { openForDecrypting, openForSigning } from '../../../electron/engine/keys/opening.ts';
import { ableTo, promptOf, whileOpen } from '../../../electron/engine/keys/provider.ts';
import { engineForTest, scratchForTest } from '../../support/fixtures.ts';

const [key, otherKey] = await Promise.all([generateKey('p256'), generateKey('p256')]);
const { publicKey } = key;
const held = { id: '01', label: 'Signer', publicKey, certificates: [] };
const holderOf = (signingKey) => ({
  name: 'System store',
  authentication: { by: 'system-dialog' },
  openForSigning: async () => ({ publicKey, sign: signingKey.sign }),
});

describe('a holder that only signs, behind the system’s dialog', () => {
  const holder = holderOf(key);

  test('has Pechat ask for no secret', async () => {
    expect(promptOf(holder, held)).toEqual({ need: 'dialog', label: 'Signer' });
    expect(await whileOpen(holder, undefined, async () => 'done')).toBe('done');
  });

  test('is named with what it cannot do', () => {
    expect(() => openForDecrypting({ holder, held, publicKey }, {})).toThrow('“System store” cannot decrypt');
    expect(() => ableTo('generate', holder)).toThrow('cannot generate keys');
    expect(() => ableTo('deleteKey', holder)).toThrow('cannot delete keys');
  });

  test('has each signature checked', async () => {
    const signWith = async (signingKey) => {
      const chosen = { holder: holderOf(signingKey), held, publicKey };
      const opened = await openForSigning(chosen, undefined, {}, new AbortController());
      return opened.sign(chooseScheme(publicKey), { data: Buffer.from('text') });
    };
    await expect(signWith(key)).resolves.toBeInstanceOf(Buffer);
    await expect(signWith(otherKey)).rejects.toMatchObject({ code: 'key-signed-wrongly' });
  });
});

test('a software store that cannot be listed is an error, not a store without keys', async () => {
  const scratch = scratchForTest();
  scratch.write('keys', 'a file in the folder’s place');
  vi.stubEnv('PECHAT_DRIVERS', '');
  await expect(engineForTest(scratch.folder)('keys.identities', {})).rejects.toThrow(scratch.path('keys'));
});
