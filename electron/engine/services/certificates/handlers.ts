import type { KeptCertificate } from '../../../api/commands/certificates.ts';
import { failure } from '../../../api/errors.ts';
import {
  ableTo,
  takeInventory,
  whileOpen,
  type HeldCertificate,
  type Inventory,
  type KeyHolder,
} from '../../keys/provider.ts';
import { destinationOf, problemsOf, search, survey } from '../../keys/providers.ts';
import { certificateAnswersTo, givenCertificates } from '../../keys/selection.ts';
import { distinct, ownerName, readCertificate } from '../../pki/certificate.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { buildName } from '../../pki/issuing/name.ts';
import { buildRequest } from '../../pki/issuing/request.ts';
import { formatName } from '../../pki/name.ts';
import type { Handlers } from '../context.ts';
import { keyFilesOf, withSigningKey } from '../keys/unlock.ts';
import { importCertificates, inChainOrder } from './importing.ts';
import { recognise, traceChain } from './inspecting.ts';
import { prepareOutput } from './output.ts';

export const handlers: Handlers<'certificates'> = {
  async 'certificates.list'(input, context) {
    const inventories = await survey(input, context);
    const certificates = inventories.flatMap(({ holder, certificates }) =>
      certificates.map((held) => describeKept(held, holder)),
    );
    return { certificates, problems: problemsOf(inventories) };
  },

  async 'certificates.find'({ which, token }, context) {
    const pick = ({ holder, certificates }: Inventory): (HeldCertificate & { holder: KeyHolder })[] =>
      certificates
        .filter(({ certificate }) => certificateAnswersTo(which, certificate))
        .map((held) => ({ ...held, holder }));
    const found = token ? (await survey({ token }, context)).flatMap(pick) : await search(context, pick);
    if (!found[0]) throw failure('certificate-not-found', { which });
    const all = distinct(found.map(({ certificate }) => certificate));
    if (all.length === 1) return describeKept(found[0], found[0].holder);
    const certificates = all.map((one) => `${ownerName(one)} (${one.fingerprint.slice(0, 16)})`).join(', ');
    throw failure('certificate-ambiguous', { certificates });
  },

  'certificates.read': ({ file }, context) => ({
    certificates: inChainOrder(givenCertificates({ certificate: file }, context)).map((one) =>
      describeCertificate(one),
    ),
  }),

  'certificates.recognise': recognise,

  'certificates.chain': traceChain,

  async 'certificates.import'(input, context) {
    const holder = await destinationOf(input.token, context);
    const imported = await importCertificates(input, holder, context);
    return { certificates: imported.map((held) => describeKept(held, holder)) };
  },

  async 'certificates.export'(input, context) {
    const { der } = readCertificate(Buffer.from(input.certificate, 'base64'));
    return { pem: await prepareOutput(input, context)('CERTIFICATE', der) };
  },

  async 'certificates.delete'({ fingerprint, token, pin }, context) {
    const holder = await destinationOf(token, context);
    await whileOpen(holder, pin, async () => {
      const { certificates } = await takeInventory(holder);
      const held = certificates.find(({ certificate }) => certificate.fingerprint === fingerprint);
      if (!held) throw failure('certificate-not-found', { which: fingerprint });
      await ableTo('deleteCertificate', holder).deleteCertificate(held.certificate);
    });
    return null;
  },

  async 'certificates.request'(input, context) {
    const subject = buildName(input.subject);
    const deliver = prepareOutput(input, context, keyFilesOf(input.key, context));
    const request = await withSigningKey(input, context, (key) => buildRequest(subject, key));
    return { subject: formatName(subject), pem: await deliver('CERTIFICATE REQUEST', request) };
  },
};

function describeKept({ certificate, category }: HeldCertificate, { place }: KeyHolder): KeptCertificate {
  return { certificate: describeCertificate(certificate), category, ...place };
}
