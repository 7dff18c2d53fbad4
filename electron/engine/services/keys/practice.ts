// An identity for trying Pechat out. It proves nothing, and says so in its own name.
import type { CheckedInput } from '../../../api/contract.ts';
import { generateKey } from '../../crypto/private-key.ts';
import { SoftwareStore } from '../../keys/store/software-store.ts';
import { PRACTICE_UNIT } from '../../pki/certificate.ts';
import { issueToSelf, validFor } from '../../pki/issuing/certificate.ts';
import { buildName } from '../../pki/issuing/name.ts';
import type { Context } from '../context.ts';
import { addAnchors } from '../../trust/store.ts';

const ALGORITHMS = { rsa: 'rsa2048', gost: 'gost256' };
const DAYS = 365;

/** Gives the key's id. */
export async function makePracticeIdentity(
  { name, algorithm, pin = '' }: CheckedInput<'keys.practice'>,
  context: Context,
): Promise<string> {
  const subject = buildName([
    { label: 'OU', value: PRACTICE_UNIT },
    { label: 'CN', value: name },
  ]);
  const key = await generateKey(ALGORITHMS[algorithm]);
  const certificate = await issueToSelf('person', subject, key, validFor(DAYS, context.now()));

  const store = new SoftwareStore(context.home);
  const id = await store.addKey(key, name, pin);
  await store.addCertificate({ certificate, category: 'user' });
  await addAnchors(context.home, [certificate]);
  return id;
}
