import type { KeyView } from '../../api/key.ts';
import { isPractice, keyUsagePeriod, type Certificate } from '../pki/certificate.ts';
import { describeCertificate } from '../pki/describe.ts';
import { DAY } from '../pki/issuing/certificate.ts';
import { promptOf, type HeldKey, type Inventory } from './provider.ts';
import { byPreference } from './selection.ts';

const EXPIRY_WARNING_DAYS = 30;

/** A key has a view for each of its certificates, or one without any. */
export function describeKeys(inventory: Inventory, now: Date): KeyView[] {
  return inventory.keys.flatMap((key) => {
    const certificates = key.certificates.length > 0 ? byPreference(key.certificates, now) : [undefined];
    return certificates.map((certificate) => describeKey(inventory, key, certificate, now));
  });
}

export function describeKey(
  { holder, keys }: Inventory,
  key: HeldKey,
  certificate: Certificate | undefined,
  now: Date,
): KeyView {
  const view = certificate && describeCertificate(certificate);
  return {
    key: { ...holder.referTo(key, keys), fingerprint: certificate?.fingerprint },
    id: key.id,
    label: key.label,
    algorithm: key.publicKey?.title ?? view?.key.title ?? '',
    ...holder.place,
    certificate: view,
    expiry: certificate && expiryOf(certificate, now),
    practice: certificate !== undefined && isPractice(certificate),
    prompt: promptOf(holder, key),
  };
}

function expiryOf(certificate: Certificate, now: Date): KeyView['expiry'] {
  const { notAfter = certificate.notAfter } = keyUsagePeriod(certificate);
  if (notAfter < now) return 'expired';
  return notAfter.getTime() - now.getTime() <= EXPIRY_WARNING_DAYS * DAY ? 'soon' : undefined;
}
