export const errors = {
  'ca-already-revoked':
    'The certificate of {name} is revoked already. Publish a revocation list, if you have not yet.',
  'ca-expired': 'The certificate of the authority {name} has expired. Create a new authority.',
  'ca-issued-several':
    'Several certificates were issued to “{which}”. Name one by its serial number: {serials}.',
  'ca-none': 'There is no office authority yet. Create one first.',
  'ca-not-issued': 'This authority issued no certificate “{which}”.',
  'ca-own-name': 'The request bears the authority’s own name. Ask for one in its owner’s name.',
  'ca-revocation-damaged':
    'The revocation record “{path}” is damaged or gone, so its certificate counts as revoked from the day of its issue. To get the date and reason back, restore the file from a backup. Do not remove it.',
  'ca-revocations-missing':
    'The register lacks {count, plural, one {# revocation} other {# revocations}} that list no. {number} had, so no new list was made. Restore the register from a backup, or revoke again each certificate that the list names.',
  'ca-unclear': 'Choose the authority. There are: {known}.',
  'ca-weak-key': 'The request’s key ({key}) is too weak. Ask for a request with a longer key.',
} as const;

export const phrases = {
  'ca-crl-made':
    'Revocation list no. {number} has {revoked, plural, one {# certificate} other {# certificates}}. Publish the next by {nextUpdate, date, medium}.',
  'ca-key-compromised':
    'This key may be in other hands: its earlier certificate, issued to {name}, was revoked. Whoever has the key could use a new certificate too. Ask for a request with a new key.',
  'ca-publish-next':
    'It counts on this computer at once. Others learn of it only from a new revocation list, so publish one.',
  'ca-revoked-on': 'revoked on {time, date, medium}',
  'help-ca': 'run a small certification authority for an office',
  'help-ca-crl': 'sign a revocation list',
  'help-ca-crl-url': 'where the revocation list will be published',
  'help-ca-days': 'how many days it is valid for',
  'help-ca-init': 'create an authority with a new key',
  'help-ca-issue': 'issue a certificate from a PKCS#10 request',
  'help-ca-list': 'list the authorities and what they issued',
  'help-ca-reason': 'why it is revoked',
  'help-ca-revoke': 'revoke a certificate, given as a file, serial number, fingerprint or name',
  'help-ca-trust': 'add the new authority to your trust store',
  'help-ca-which': 'the authority, if there are several',
} as const;
