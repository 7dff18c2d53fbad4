// What each finding on a signature or its certificates does to the verdict, in one place.
// `invalid` is kept for what is shown to be wrong; whatever is merely not shown to be right is `indeterminate`.
import type { ArgumentsOf } from './catalogue.ts';
import type { findings as ofPowers } from './messages/en/powers.ts';
import type { findings as ofTrust } from './messages/en/trust.ts';
import type { findings as general } from './messages/en/verdict.ts';
import type { findings as ofXml } from './messages/en/xml.ts';
import { asFinding, type Check, type Effect, type Finding } from './report.ts';

type Templates = typeof general & typeof ofPowers & typeof ofTrust & typeof ofXml;
type Code = keyof Templates;

const EFFECTS: Record<Code, [Check, Effect]> = {
  'algorithm-mismatch': ['content', 'invalid'],
  'attributes-malformed': ['content', 'invalid'],
  'content-is-attributes': ['content', 'invalid'],
  'content-mismatch': ['content', 'invalid'],
  'content-type-mismatch': ['content', 'invalid'],
  'digest-mismatch': ['content', 'invalid'],
  'signature-bad': ['content', 'invalid'],
  'signature-unreadable': ['content', 'invalid'],
  'timestamp-mismatch': ['content', 'invalid'],
  'algorithm-broken': ['content', 'indeterminate'],
  'algorithm-unsupported': ['content', 'indeterminate'],
  'content-missing': ['content', 'indeterminate'],
  'content-uncertain': ['content', 'indeterminate'],
  'data-after-document': ['content', 'indeterminate'],
  'format-unsupported': ['content', 'indeterminate'],
  'mail-unsigned-parts': ['content', 'indeterminate'],
  'message-named-document': ['content', 'indeterminate'],
  'signature-kind-unsupported': ['content', 'indeterminate'],
  'text-around-document': ['content', 'indeterminate'],
  'timestamp-subject-missing': ['content', 'indeterminate'],
  'unsigned-parts': ['content', 'indeterminate'],
  'algorithm-weak': ['content', 'warning'],
  'content-differs': ['content', 'warning'],
  'content-type-unprotected': ['content', 'warning'],
  'data-after-signature': ['content', 'warning'],
  'content-unopened': ['content', 'info'],
  'line-ends-changed': ['content', 'info'],
  'signature-value-plain': ['content', 'info'],

  'container-document-missing': ['content', 'invalid'],
  'member-duplicated': ['content', 'invalid'],
  'part-changed': ['content', 'invalid'],
  'part-missing': ['content', 'invalid'],
  'part-type-changed': ['content', 'invalid'],
  'xml-id-duplicated': ['content', 'invalid'],
  'container-has-gaps': ['content', 'indeterminate'],
  'file-partly-signed': ['content', 'indeterminate'],
  'member-ambiguous': ['content', 'indeterminate'],
  'part-unchecked': ['content', 'indeterminate'],
  'xades-properties-unsigned': ['content', 'indeterminate'],
  'xml-content-unused': ['content', 'indeterminate'],
  'xml-doctype': ['content', 'indeterminate'],
  'xml-nothing-signed': ['content', 'indeterminate'],
  'xml-reference-remote': ['content', 'indeterminate'],
  'signs-part': ['content', 'warning'],
  'fields-bound-unsigned': ['content', 'warning'],
  'parts-never-signed': ['content', 'info'],

  'countersignature-unbound': ['signer', 'invalid'],
  'xml-signer-unnamed': ['signer', 'indeterminate'],
  'signing-certificate-mismatch': ['signer', 'invalid'],
  'countersignature-broken': ['signer', 'indeterminate'],
  'issuer-purpose': ['signer', 'indeterminate'],
  'signer-missing': ['signer', 'indeterminate'],
  'signer-unfit': ['signer', 'indeterminate'],
  'timestamp-authority-unfit': ['signer', 'indeterminate'],
  'timestamp-named-signature': ['signer', 'indeterminate'],
  'timestamp-unbound': ['signer', 'indeterminate'],
  'countersignature-doubtful': ['signer', 'warning'],
  'power-mismatch': ['signer', 'warning'],
  'power-unconfirmed': ['signer', 'warning'],
  'power-unread': ['signer', 'warning'],
  'power-archive-unread': ['signer', 'info'],
  'power-confirmed': ['signer', 'info'],
  'power-revocation-unchecked': ['signer', 'info'],
  'practice-identity': ['signer', 'warning'],
  'sender-differs': ['signer', 'warning'],
  'sender-unconfirmed': ['signer', 'warning'],
  'signer-purpose-doubtful': ['signer', 'warning'],
  'timestamp-misnamed': ['signer', 'warning'],
  'timestamp-only': ['signer', 'warning'],

  'certificate-signature-bad': ['chain', 'indeterminate'],
  'certificate-signature-unsupported': ['chain', 'indeterminate'],
  'extension-unusable': ['chain', 'indeterminate'],
  'issuer-missing': ['chain', 'indeterminate'],
  'issuer-not-authority': ['chain', 'indeterminate'],
  'issuer-usage': ['chain', 'indeterminate'],
  'name-not-permitted': ['chain', 'indeterminate'],
  'path-too-complex': ['chain', 'indeterminate'],
  'path-too-long': ['chain', 'indeterminate'],
  'policy-mapping-invalid': ['chain', 'indeterminate'],
  'policy-unmet': ['chain', 'indeterminate'],
  'untrusted-root': ['chain', 'indeterminate'],
  'service-withdrawn': ['chain', 'indeterminate'],
  'head-root-namesake': ['chain', 'warning'],
  'list-overdue': ['chain', 'warning'],
  'service-withdrawn-trusted': ['chain', 'warning'],
  'certificate-declares': ['chain', 'info'],
  'eu-list-missing': ['chain', 'info'],
  'eu-set-off': ['chain', 'info'],
  'head-root-unconfirmed': ['chain', 'info'],
  'issuer-fetchable': ['chain', 'info'],
  'issuer-not-fetched': ['chain', 'info'],
  'list-declares': ['chain', 'info'],
  'listed-eu': ['chain', 'info'],
  'listed-russia': ['chain', 'info'],
  'russian-set-incomplete': ['chain', 'info'],
  'russian-set-off': ['chain', 'info'],

  'certificate-revoked-before': ['revocation', 'invalid'],
  'certificate-revoked': ['revocation', 'indeterminate'],
  'revocation-required': ['revocation', 'indeterminate'],
  'revocation-unknown': ['revocation', 'warning'],
  'certificate-revoked-since': ['revocation', 'info'],
  'revocation-not-checked': ['revocation', 'info'],

  'certificate-expired-before': ['time', 'invalid'],
  'certificate-younger': ['time', 'invalid'],
  'certificate-expired': ['time', 'indeterminate'],
  'certificate-not-yet-valid': ['time', 'indeterminate'],
  'timestamp-outside-validity': ['time', 'indeterminate'],
  'dated-after-validation': ['time', 'warning'],
  'signing-time-after-proof': ['time', 'warning'],
  'timestamp-broken': ['time', 'warning'],
  'timestamp-doubtful': ['time', 'warning'],
  'certificate-expired-since': ['time', 'info'],
  'key-period-ended-before': ['time', 'invalid'],
  'key-period-ended': ['time', 'indeterminate'],
  'key-period-not-begun': ['time', 'indeterminate'],
  'timestamp-outside-key-period': ['time', 'indeterminate'],
  'key-period-ended-since': ['time', 'info'],
  'time-claimed': ['time', 'info'],
};

export function finding<Given extends Code>(
  code: Given,
  ...[params = {}]: ArgumentsOf<Templates[Given]>
): Finding {
  const [check, effect] = EFFECTS[code];
  return asFinding(check, effect, { code, params });
}

export function isError({ severity }: Finding): boolean {
  return severity === 'error';
}

export const FINDING_CODES = Object.keys(EFFECTS) as Code[];
