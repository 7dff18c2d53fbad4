export const errors = {
  'backup-foreign': '“{path}” is not a Pechat backup.',
  'backup-inside':
    '“{path}” is inside the data folder, and would be lost with it. Save the backup to another disk.',
} as const;

export const damage = {
  'backup-unreadable': 'The backup “{path}” is damaged or cut short, and was not restored.',
} as const;

export const phrases = {
  'backup-file-damaged': 'The file “{name}” is damaged.',
  'backup-whole-done':
    'The backup holds {documents, plural, one {# document} other {# documents}}, {keys, plural, one {# key} other {# keys}}, and all certificates and settings.',
  'backup-without-archive': 'The archive is not in the backup. {reason}',
  'remedy-anchor':
    'A trusted certificate is damaged ({name}). Repairing stops trusting it: add it again afterwards.',
  'remedy-archive':
    'The archive’s file is empty. Repairing begins a new archive. If you have a backup, restore that instead.',
  'remedy-backup':
    '“{path}” holds a key or a record of the office authority, and is damaged. Only restoring a backup mends it.',
  'remedy-crl':
    'An imported CRL is damaged ({name}). Repairing sets it aside: import it again at once, or a certificate that it revokes may be accepted.',
  'remedy-containers':
    'The list of CryptoPro containers is damaged. Repairing empties it: add your containers again.',
  'remedy-drivers': 'The list of token drivers is damaged. Repairing empties it: add your drivers again.',
  'remedy-profiles': 'The signing profiles are damaged. Repairing sets them aside: make them again.',
  'remedy-revocation':
    'A record of a revocation is damaged. The certificate still counts as revoked, and the office authority’s next list mends the record from its second copy.',
  'remedy-set-aside': '“{path}” is damaged. Repairing sets it aside.',
  'remedy-settings':
    'The settings are damaged. Repairing keeps those that can be read ({count}) and resets the rest: look over working offline, the proxy and revocation afterwards.',
  'remedy-unnamed': 'its name cannot be read',
  'remedy-workspace': 'The list of recent files and choices is damaged. Repairing empties it.',
  'restore-adds-anchor': 'The certificate “{name}” becomes trusted, as it was in the backup.',
  'restore-adds-key': 'The key “{label}” is added.',
  'restore-keeps-anchor': 'The certificate “{name}”, which the backup lacks, stays trusted.',
  'restore-keeps-archive': 'The backup has no archive, so the present one stays.',
  'restore-keeps-keys':
    '{count, plural, one {# key that the backup lacks stays} other {# keys that the backup lacks stay}} in place.',
  'restore-keeps-revocations':
    '{count, plural, one {# revocation that the backup lacks stays} other {# revocations that the backup lacks stay}} in force.',
  'restore-omits-driver':
    'The token driver “{path}” is a program, and is not taken from the backup. Add it again in Settings.',
  'restore-replaces':
    'The backup replaces {count, plural, one {# file} other {# files}} of settings, keys or certificates that changed since. The present ones are kept aside.',
  'restore-replaces-key': 'The key “{label}” gets back the name and the password that it had in the backup.',
  'restore-whole-done':
    'The backup is restored, with {documents, plural, one {# document} other {# documents}} and {keys, plural, one {# key} other {# keys}}.',
  'set-aside': 'The files that were replaced or removed are kept in “{path}”.',
} as const;
