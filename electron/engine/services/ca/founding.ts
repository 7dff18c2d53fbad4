import type { CheckedInput } from '../../../api/contract.ts';
import { keySpec } from '../../keys/algorithms.ts';
import { issueToSelf, validFor } from '../../pki/issuing/certificate.ts';
import { buildName } from '../../pki/issuing/name.ts';
import { displayName } from '../../pki/name.ts';
import { prepareOutput } from '../certificates/output.ts';
import type { Context } from '../context.ts';
import { findPlace, takeInventory, whileOpen } from '../keys/places.ts';
import { selectKey } from '../keys/selection.ts';
import { withSigningKey } from '../keys/unlock.ts';
import { referTo } from '../keys/view.ts';
import { addAnchors } from '../../trust/store.ts';
import { createRegister, type Register } from './register.ts';

export async function foundAuthority(input: CheckedInput<'ca.init'>, context: Context): Promise<Register> {
  const { pin, token } = input;
  const subject = buildName(input.subject);
  const spec = keySpec(input.algorithm, input.parameterSet);
  const deliver = prepareOutput(input, context);
  const place = await findPlace(token, context);

  const register = await whileOpen(place, pin, async () => {
    const keyId = await place.holder.generate(spec, displayName(subject), { pin });
    const inventory = await takeInventory(place);
    const held = selectKey({ kind: 'stored', id: keyId }, inventory);
    const key = referTo(inventory, held);
    if (key.kind === 'token') key.token.driver = token?.driver;

    const certificate = await withSigningKey({ key, pin }, context, (signingKey) =>
      issueToSelf('authority', subject, signingKey, validFor(input.days, context.now())),
    );
    await place.holder.addCertificate({ certificate, category: 'user' }, held);
    return createRegister(context.home, {
      certificate: certificate.der.toString('base64'),
      keyId,
      token: place.token && {
        serial: place.token.info.serial,
        driver: token?.driver && place.token.driver.path,
      },
      crlUrl: input.crlUrl,
    });
  });

  if (input.trust) await addAnchors(context.home, [register.certificate]);
  await deliver('CERTIFICATE', register.certificate.der);
  return register;
}
