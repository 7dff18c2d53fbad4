// What the window needs to know before it shows or imports something.
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { unlessRefused } from '../../../api/errors.ts';
import { readSmallFile } from '../../io/source.ts';
import { isKeyFile } from '../../keys/files/key-file.ts';
import { certifies } from '../../keys/provider.ts';
import { search, survey } from '../../keys/providers.ts';
import { describeKey } from '../../keys/view.ts';
import { readBundle } from '../../pki/bundle.ts';
import { readCertificate } from '../../pki/certificate.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { readRequest } from '../../pki/issuing/request.ts';
import { describeChain, validateCertificate } from '../../pki/path/validate.ts';
import { mergeValidationData } from '../../pki/validation-data.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { inChainOrder } from './importing.ts';

export async function recognise(
  { file }: CheckedInput<'certificates.recognise'>,
  context: Context,
): Promise<Result<'certificates.recognise'>> {
  const bytes = unlessRefused(() => readSmallFile(context.files.pathOf(file))) ?? Buffer.alloc(0);
  if (unlessRefused(() => isKeyFile(bytes))) return { kind: 'key' };
  if (unlessRefused(() => readRequest(bytes))) return { kind: 'request' };
  const bundle = unlessRefused(() => readBundle(bytes));
  const [leaf] = inChainOrder(bundle?.certificates.map(readCertificate) ?? []);
  if (!leaf) return { kind: bundle?.crls.length ? 'crl' : 'other' };

  const [key] = await search(context, (inventory) =>
    inventory.keys
      .filter(({ publicKey }) => publicKey && certifies(leaf, publicKey))
      .map((held) => describeKey(inventory, held, undefined, context.now())),
  );
  return { kind: 'certificate', certificate: describeCertificate(leaf), key };
}

/** Looking at a certificate tells nobody: revocation is judged by the lists at hand. */
export async function traceChain(
  input: CheckedInput<'certificates.chain'>,
  context: Context,
): Promise<Result<'certificates.chain'>> {
  const kept = (await survey({}, context)).flatMap(({ certificates }) =>
    certificates.map((held) => held.certificate),
  );
  const own = readValidationContext({ offline: true, revocation: 'try' }, context);
  const validationContext = {
    ...own,
    validationData: mergeValidationData([own.validationData, { certificates: kept }]),
  };
  const certificate = readCertificate(Buffer.from(input.certificate, 'base64'));
  const validation = await validateCertificate(certificate, { moment: context.now() }, validationContext);
  return {
    chain: describeChain(validation),
    certificates: Object.fromEntries(
      validation.links.map((link) => [link.certificate.fingerprint, describeCertificate(link.certificate)]),
    ),
    errors: validation.findings.filter(({ severity }) => severity === 'error'),
  };
}
