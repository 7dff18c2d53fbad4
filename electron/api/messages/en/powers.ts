export const errors = {
  'power-name-taken': '“{path}” is there already, and is another file.',
  'power-not-kept': 'There is no such file, and no power of attorney is kept under the number “{number}”.',
  'power-signature-absent':
    'A power of attorney needs its principal’s signature file. Keep the two together, and choose both.',
  'power-unreadable': 'It is not a power of attorney in the unified format, or lacks its number or its term.',
} as const;

export const findings = {
  'power-archive-unread': 'The archive could not be searched for a power of attorney. {reason}',
  'power-confirmed':
    'Signed under a power of attorney from {principal}: {powers}. Whether that covers this document is for you to judge.',
  'power-mismatch': 'The power of attorney does not match. {reason}',
  'power-revocation-unchecked':
    'Whether power of attorney no. {number} has been revoked was not checked. Look it up in the tax service’s registry.',
  'power-unconfirmed': 'The power of attorney is not confirmed. {reason}',
  'power-unread': '“{name}” looks like a power of attorney, but could not be read. {reason}',
} as const;

export const phrases = {
  'help-power': 'keep your machine-readable powers of attorney',
  'help-power-add': 'keep a power of attorney, with the signature beside it',
  'help-power-list': 'list the kept powers',
  'help-power-remove': 'forget a kept power',
  'help-sign-power': 'enclose a power of attorney: its file, or the number of a kept one',
  'power-early': 'Power of attorney no. {number} starts only on {from}.',
  'power-expired': 'Power of attorney no. {number} ended on {until}.',
  'power-not-enclosed':
    'The document is signed, but power of attorney no. {number} was not enclosed. {reason}',
  'power-not-related': 'The document is filed, but could not be related to a power of attorney. {reason}',
  'power-not-yours': 'Power of attorney no. {number} does not name the owner of this key.',
  'power-parent-not-enclosed':
    'The power was passed on under no. {number}. The recipient needs that one too.',
  'power-soon': 'Power of attorney no. {number} ends on {until}.',
  'power-ended': 'Its last day was {until}, and no trusted time-stamp shows that the signature is older.',
  'power-exceeds-parent':
    'It goes beyond the term or the powers of no. {number}, under which it was passed on.',
  'power-grantor-unnamed': 'No. {number} gives no INN or SNILS of whoever is to sign it.',
  'power-joint': 'Its representatives may only act jointly: check that all of them have signed.',
  'power-not-passable': 'No. {number} may not be passed on, or not so many times.',
  'power-other-grantor': 'No. {number} is not signed by those whom it names to sign for the principal.',
  'power-other-signer': 'It does not name the signer as a representative.',
  'power-outside-term': 'The document was not signed within its term, {from} to {until}.',
  'power-parent-differs':
    'No. {number} is from another principal, or was not given to the one who passed it on.',
  'power-parent-missing': 'It was passed on under no. {number}, which is not at hand.',
  'power-signature-bad': 'The signature on no. {number} is invalid.',
  'power-signature-doubtful':
    'It cannot be told whether the signature on no. {number} is valid. Verify its file to see why.',
  'power-signer-unproven': 'The document’s own signature does not prove who signed.',
  'power-unsigned': 'No signature was found for no. {number}.',
} as const;
