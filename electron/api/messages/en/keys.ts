export const errors = {
  'confirmation-needed': 'Nothing was deleted, because it was not confirmed.',
  'key-ambiguous': 'Several keys fit: {keys}. Name one by its id or its certificate’s fingerprint.',
  'key-file-several': '“{path}” holds several keys. Choose the one that you mean by its certificate.',
  'key-holder-unable':
    '“{holder}” cannot {ability, select, openForSigning {sign documents} openForDecrypting {decrypt messages} generate {generate keys} deleteKey {delete keys} addCertificate {take certificates} other {delete certificates}} through Pechat.',
  'key-is-file': 'This key is a file, not a stored key. Import it first.',
  'key-not-found': 'There is no key or key file “{key}”. If it is on a token, plug that in.',
  'key-not-on-token':
    '“{token}” holds no key “{key}”. Check that it is the right token, and choose the key again.',
  'key-public-unknown':
    'The token does not tell the public part of the key “{key}”, so its certificate is needed.',
  'key-signed-wrongly':
    'The key made a signature that does not match the certificate of {name}, so nothing was written. Check that the certificate belongs to this key.',
  'key-stays-on-token':
    'A key on a token never leaves it, and is guarded by the token’s PIN. Export its certificate, or change that PIN, instead.',
  'key-uncertified': 'The key “{key}” has no certificate. Import the one that was issued for it.',
  'key-unnamed': 'Name the key to delete: add object=… or id=… to the URI.',
  'new-password-needed': 'A password is needed to protect the key. Enter one.',
  'parameter-set-unknown': '{algorithm} has no parameter set “{name}”. Choose one of: {known}.',
  'parameter-set-unwanted': '{algorithm} has no parameter sets. Leave that option out.',
  'secrets-differ': 'The two entries differ, so nothing was changed. Try again.',
} as const;

export const phrases = {
  'ask-delete-key':
    'Delete the key “{key}” and its certificates for good? What was encrypted for it can never be opened again. [y/N] ',
  'help-hash-on-token': 'let the token compute the hash (slow)',
  'help-key': 'work with key pairs',
  'help-key-algorithm': 'rsa2048, rsa3072, rsa4096, p256, p384, p521, gost256, gost512, gost2001…',
  'help-key-cert': 'the key’s certificate and its issuers, if they are not kept beside it',
  'help-key-change-password': 'change a stored key’s password (the new one: PECHAT_NEW_PIN or a prompt)',
  'help-key-delete': 'delete a key pair and its certificates for good',
  'help-key-export': 'write a stored key and its certificates as PKCS#12',
  'help-key-generate': 'generate a key pair, in the software store or on a token',
  'help-key-import': 'copy a PKCS#12 or PKCS#8 file into the software store',
  'help-key-label': 'a name for the key',
  'help-key-list': 'list the keys that are at hand',
  'help-key-login': 'log in, to see the keys that the token hides',
  'help-key-option':
    'a PKCS#12 or PKCS#8 file, a CryptoPro container’s folder, a pkcs11: URI, system:THUMBPRINT, or a certificate’s fingerprint or name',
  'help-key-out': 'the file to write',
  'help-key-parameter-set': 'for GOST: A, B, C, XA, XB, or TCA to TCD',
  'help-key-practice': 'make a practice identity for trying Pechat',
  'help-key-practice-algorithm': 'the kind of key',
  'help-yes': 'go ahead without asking',
  'key-deleted': 'The key “{key}” is deleted.',
  'key-expired': 'The certificate of {name} expired on {date, date, medium}. Request a new one.',
  'key-expires-soon':
    'The certificate of {name} expires on {date, date, medium}. Request a new one in good time.',
  'key-no-certificate': 'no certificate',
  'key-none': 'There are no keys yet. Generate or import one, or plug a token in.',
  'key-password-changed': 'The password of “{key}” is changed.',
  'key-practice': 'practice identity',
  'prompt-again': 'Once more: ',
  'prompt-key-password': 'Password of “{key}”: ',
  'prompt-new-password': 'New password for the key: ',
} as const;
