export const errors = {
  'certificate-absent': 'The file holds no certificate.',
  'certificate-in-signature':
    'It is a signed message, and the certificates inside it are trusted only if you name the file itself.',
  'certificate-malformed': 'The certificate is damaged.',
  'certificate-no-key-id': 'The certificate of {name} has no key identifier to name it by.',
  'cms-not-signed': 'This is a CMS message, but not a signed one.',
  'crl-absent': 'The file holds no revocation list.',
  'crl-malformed': 'The revocation list is damaged.',
  'no-room-for-signature':
    'The file has as many signatures, time-stamps or revisions as Pechat checks ({limit, number}), so no more can be added. Sign it as a whole with a detached signature.',
  'ocsp-refused': 'The status service refused the question (OCSP status {status}).',
  'timestamp-refused': 'The time-stamp service refused the request ({reason}).',
  'too-many-signatures': 'The file has more than the {limit, number} signatures that Pechat checks.',
} as const;

export const phrases = {
  'download-progress': 'Downloading: {received, number} kB from {url}',
  'download-progress-of': 'Downloading: {received, number} of {total, number} kB from {url}',
  'purpose-code': 'Signing programs',
  'purpose-encryption': 'Receiving encrypted documents',
  'purpose-issuing': 'Issuing certificates',
  'purpose-logging-in': 'Logging in',
  'purpose-mail': 'Protecting mail',
  'purpose-ocsp': 'Answering about certificates’ status',
  'purpose-other': 'Another purpose ({oid})',
  'purpose-revoking': 'Signing revocation lists',
  'purpose-server': 'Identifying a server',
  'purpose-signing': 'Signing documents',
  'purpose-timestamps': 'Issuing time-stamps',
} as const;
