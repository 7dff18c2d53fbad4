import type { CheckedInput } from '../../../api/contract.ts';
import { keySpec } from '../../keys/algorithms.ts';
import { ableTo, takeInventory, whileOpen } from '../../keys/provider.ts';
import { destinationOf } from '../../keys/providers.ts';
import { selectKey } from '../../keys/selection.ts';
import { issueToSelf, validFor } from '../../pki/issuing/certificate.ts';
import { buildName } from '../../pki/issuing/name.ts';
import { displayName } from '../../pki/name.ts';
import { addAnchors } from '../../trust/store.ts';
import { prepareOutput } from '../certificates/output.ts';
import type { Context } from '../context.ts';
import { withSigningKey } from '../keys/unlock.ts';
import { createRegister, type Register } from './register.ts';

export async function foundAuthority(input: CheckedInput<'ca.init'>, context: Context): Promise<Register> {
  const { pin, token } = input;
  const subject = buildName(input.subject);
  const spec = keySpec(input.algorithm, input.parameterSet);
  const deliver = prepareOutput(input, context);
  const holder = await destinationOf(token, context);

  const register = await whileOpen(holder, pin, async () => {
    const keyId = await ableTo('generate', holder).generate(spec, displayName(subject), { pin });
    const inventory = await takeInventory(holder);
    const held = selectKey({ id: keyId }, inventory);
    const key = holder.referTo(held, inventory.keys);
    if (key.kind === 'token') key.token.driver = token?.driver;

    const certificate = await withSigningKey({ key, pin }, context, (signingKey) =>
      issueToSelf('authority', subject, signingKey, validFor(input.days, context.now())),
    );
    await ableTo('addCertificate', holder).addCertificate({ certificate, category: 'user' }, held);
    const device = holder.place.token;
    return createRegister(context.home, {
      certificate: certificate.der.toString('base64'),
      keyId,
      token: device && { serial: device.serial, driver: token?.driver && device.driver },
      crlUrl: input.crlUrl,
    });
  });

  if (input.trust) await addAnchors(context.home, [register.certificate]);
  await deliver('CERTIFICATE', register.certificate.der);
  return register;
}
