import { once } from 'node:events';
import type { KeptCertificate } from '../../../api/commands/certificates.ts';
import { failure } from '../../../api/errors.ts';
import { watchDownloads } from '../../io/network/downloads.ts';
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
import {
  markRevoked,
  readOfficeRevocations,
  type OfficeRevocations,
} from '../../trust/office-revocations.ts';
import type { Handlers } from '../context.ts';
import { keyFilesOf, withSigningKey } from '../keys/unlock.ts';
import { importCertificates, inChainOrder } from './importing.ts';
import { recognise, traceChain } from './inspecting.ts';
import { prepareOutput } from './output.ts';

export const handlers: Handlers<'certificates'> = {
  async 'certificates.list'(input, context) {
    const inventories = await survey(input, context);
    const revocations = readOfficeRevocations(context.home);
    const certificates = inventories.flatMap(({ holder, certificates }) =>
      certificates.map((held) => describeKept(held, holder, revocations)),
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
    if (all.length === 1) return describeKept(found[0], found[0].holder, readOfficeRevocations(context.home));
    const certificates = all.map((one) => `${ownerName(one)} (${one.fingerprint.slice(0, 16)})`).join(', ');
    throw failure('certificate-ambiguous', { certificates });
  },

  'certificates.read'({ file }, context) {
    const certificates = inChainOrder(givenCertificates({ certificate: file }, context));
    const revocations = readOfficeRevocations(context.home);
    return { certificates: certificates.map((one) => markRevoked(describeCertificate(one), revocations)) };
  },

  'certificates.recognise': recognise,

  'certificates.chain': traceChain,

  async 'certificates.import'(input, context) {
    const holder = await destinationOf(input.token, context);
    const imported = await importCertificates(input, holder, context);
    const revocations = readOfficeRevocations(context.home);
    return { certificates: imported.map((held) => describeKept(held, holder, revocations)) };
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

  async 'certificates.watchDownloads'(_, { signal }, emit) {
    const stop = watchDownloads(emit);
    if (!signal.aborted) await once(signal, 'abort');
    stop();
    return null;
  },

  async 'certificates.request'(input, context) {
    const subject = buildName(input.subject);
    const deliver = prepareOutput(input, context, keyFilesOf(input.key, context));
    const request = await withSigningKey(input, context, (key) => buildRequest(subject, key));
    return { subject: formatName(subject), pem: await deliver('CERTIFICATE REQUEST', request) };
  },
};

function describeKept(
  { certificate, category }: HeldCertificate,
  { place }: KeyHolder,
  revocations: OfficeRevocations,
): KeptCertificate {
  return { certificate: markRevoked(describeCertificate(certificate), revocations), category, ...place };
}
