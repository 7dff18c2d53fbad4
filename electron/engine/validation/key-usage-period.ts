// The private key usage period (RFC 3280 §4.2.1.4): a key may have to stop signing long before its certificate ends.
import { finding } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';
import { keyUsagePeriod, ownerName, type Certificate } from '../pki/certificate.ts';
import { isShownAfter, type BestSignatureTime } from '../pki/path/context.ts';

/** A signer's period is judged as the certificate's validity is. `at` is the moment of validation. */
export function checkSignerKeyPeriod(certificate: Certificate, time: BestSignatureTime, at: Date): Finding[] {
  const { notBefore, notAfter } = keyUsagePeriod(certificate);
  const name = ownerName(certificate);
  if (notBefore && time.moment < notBefore)
    return [finding('key-period-not-begun', { name, time: notBefore.toISOString() })];
  if (!notAfter) return [];
  const end = { name, time: notAfter.toISOString() };
  if (isShownAfter(time, notAfter)) return [finding('key-period-ended-before', end)];
  // The certificate's own expiry says the same.
  if (time.moment > certificate.notAfter) return [];
  if (time.moment > notAfter) return [finding('key-period-ended', end)];
  return at > notAfter && at <= certificate.notAfter ? [finding('key-period-ended-since', end)] : [];
}

/** A time-stamp service retires its key early so that its time-stamps outlast it: the time that one states counts. */
export function checkTimestampKeyPeriod(certificate: Certificate, stated: Date | undefined): Finding[] {
  const { notBefore, notAfter } = keyUsagePeriod(certificate);
  const isOutside = stated && (stated < (notBefore ?? stated) || stated > (notAfter ?? stated));
  return isOutside ? [finding('timestamp-outside-key-period', { name: ownerName(certificate) })] : [];
}
