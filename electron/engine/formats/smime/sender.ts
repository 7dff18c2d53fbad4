// Whether a mail comes from the address that its signer's certificate names.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { emailsOf, type Certificate } from '../../pki/certificate.ts';

/** RFC 8550 §3. */
export function checkSender(senders: string[], certificate: Certificate): Finding[] {
  const addresses = emailsOf(certificate);
  const sender = senders.find(
    (one) => !addresses.some((address) => address.toLowerCase() === one.toLowerCase()),
  );
  if (sender === undefined) return [];
  return [
    addresses.length > 0
      ? finding('sender-differs', { sender, addresses: addresses.join(', ') })
      : finding('sender-unconfirmed', { sender }),
  ];
}
