import type { CheckedInput } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import type { CertificateCategory } from '../../../api/key.ts';
import { containers } from '../../keys/cryptopro/provider.ts';
import {
  ableTo,
  certifies,
  takeInventory,
  whileOpen,
  type HeldCertificate,
  type HeldKey,
  type Inventory,
  type KeyHolder,
} from '../../keys/provider.ts';
import { surveyProvider } from '../../keys/providers.ts';
import { givenCertificates, leavesOf } from '../../keys/selection.ts';
import { distinct, isAuthority, ownerName, type Certificate } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';

interface Placement extends HeldCertificate {
  key?: HeldKey;
}

/** Issuers come last. */
export function inChainOrder(certificates: Certificate[]): Certificate[] {
  return distinct([...leavesOf(certificates), ...certificates]);
}

/** Nothing is written unless every certificate of the file has a place. */
export function importCertificates(
  { file, category, pin }: CheckedInput<'certificates.import'>,
  holder: KeyHolder,
  context: Context,
): Promise<HeldCertificate[]> {
  const certificates = inChainOrder(givenCertificates({ certificate: file }, context));
  const leaves = leavesOf(certificates);
  return whileOpen(holder, pin, async () => {
    const inventory = await takeInventory(holder);
    const dependants = holder.place.provider === 'stored' ? await surveyProvider(containers, context) : [];
    const placements = certificates.map((certificate) =>
      placeCertificate(
        certificate,
        leaves.includes(certificate) ? category : 'authority',
        inventory,
        dependants,
      ),
    );
    for (const { key, ...held } of placements)
      await ableTo('addCertificate', holder).addCertificate(held, key);
    return placements;
  });
}

/** `dependants` are holders that take no certificates, and have theirs kept here. */
function placeCertificate(
  certificate: Certificate,
  wanted: CertificateCategory | undefined,
  { keys, holder }: Inventory,
  dependants: Inventory[],
): Placement {
  const key = keys.find(({ publicKey }) => publicKey && certifies(certificate, publicKey));
  // One that is bound stays bound: the office authority's own comes back with every chain that it issues.
  const isBound = keys.some((one) =>
    one.certificates.some(({ fingerprint }) => fingerprint === certificate.fingerprint),
  );
  if (isBound || (key && (wanted ?? 'user') === 'user')) return { certificate, category: 'user', key };

  const category = wanted ?? (isAuthority(certificate) ? 'authority' : 'user');
  const isRecognised = dependants.some((one) =>
    one.keys.some((held) => one.holder.recognises?.(held, certificate)),
  );
  if (category !== 'user' || isRecognised) return { certificate, category };
  const name = ownerName(certificate);
  throw holder.place.provider === 'token'
    ? failure('certificate-keyless-on-token', { name, token: holder.name })
    : failure('certificate-keyless', { name });
}
