export const errors = {
  'admin-pin-incorrect':
    'The administrator’s PIN of “{token}” is wrong. It has only a few tries, so check it before trying again.',
  'admin-pin-locked':
    'The administrator’s PIN of “{token}” is blocked. Only its vendor’s tool can reset the token, and that erases the keys.',
  'admin-pin-needed': 'The administrator’s PIN of “{token}” is needed. Enter it.',
  'driver-architecture':
    'The driver “{path}” is built for {built}, and Pechat needs one for {needed}. Install that version of the driver.',
  'driver-crashed':
    'The token’s driver “{path}” crashed. Plug the token in again and retry; if this repeats, update the driver.',
  'driver-failed':
    'The driver “{path}” could not look for tokens. Check that it is set up and that the smart card service is running.',
  'driver-none':
    'No token driver was found. Install the one from your token’s vendor, or add its PKCS#11 library in Settings.',
  'driver-silent':
    'The token’s driver “{path}” did not answer in {seconds, number} s and was stopped. Plug the token in again and retry.',
  'driver-unloadable':
    '“{path}” is not a PKCS#11 library, or a library that it needs is missing. Choose another file, or install the driver again.',
  'new-pin-needed': 'A new PIN for “{token}” is needed. Enter it.',
  'pin-expired': 'The PIN of “{token}” has expired. Change it, then try again.',
  'pin-incorrect':
    'The PIN of “{token}” is wrong. Check the keyboard layout and Caps Lock: a few wrong tries block the token.',
  'pin-last-try':
    'One more wrong PIN will block “{token}”, so it was not sent. Enter it again if you are sure of it.',
  'pin-length': 'The PIN of “{token}” must be {min} to {max} characters long. Choose another.',
  'pin-locked':
    'The PIN of “{token}” is blocked after too many wrong tries. Unblock it with the administrator’s PIN.',
  'pin-needed': '“{token}” is not logged in. Enter its PIN.',
  'pin-refused': '“{token}” does not accept that PIN. Choose a longer one, of Latin letters and digits.',
  'pin-unset': '“{token}” has no user PIN yet. Set one by unblocking it with the administrator’s PIN.',
  'signature-pin-incorrect':
    'The signature PIN of “{token}” is wrong. It may differ from the token’s own PIN; check it before trying again.',
  'signature-pin-needed': 'This key on “{token}” wants a PIN at each use. Enter its signature PIN.',
  'token-absent': 'The token “{token}” is not plugged in. Plug it in and try again.',
  'token-ambiguous': 'Several tokens fit: {tokens}. Choose one, or unplug the others.',
  'token-busy': '“{token}” is in use by another program. Close that program and try again.',
  'token-certificate-damaged':
    'The certificate “{label}” on “{token}” is damaged and is not shown. Import it again.',
  'token-declined': 'The operation was cancelled on “{token}”. Try again and confirm it on the device.',
  'token-failed':
    'The driver of “{token}” failed to {operation}. Check the token with its vendor’s tool, and update the driver.',
  'token-full': '“{token}” has no room left. Delete keys or certificates that you no longer need.',
  'token-has-no-key': '“{token}” holds no key. Generate one, or choose another token.',
  'token-key-forbids': 'This key on “{token}” is not allowed to do that. Choose another key.',
  'token-lacks-algorithm': '“{token}” cannot do {algorithm}. Choose another algorithm or another token.',
  'token-none': 'No token is plugged in. Plug one in; if it is there already, install its driver.',
  'token-object-gone': 'The key or certificate is no longer on “{token}”. Choose it again.',
  'token-object-unreadable':
    'The driver of “{token}” cannot read one of its keys or certificates, which is not shown. Check the token with its vendor’s tool.',
  'token-only-stores':
    '“{token}” only stores key containers, and cannot sign by itself. Its keys work through CryptoPro CSP: on Windows, install the certificate in the personal store; on Linux and macOS, install CryptoPro’s PKCS#11 driver. A copy of the container on a flash drive works without it.',
  'token-read-only': '“{token}” does not allow this change. Use its vendor’s tool, or another token.',
  'token-removed': '“{token}” was removed. Plug it in and try again.',
  'token-unable':
    '“{token}” or its driver cannot {operation} in the way that is needed. Choose another algorithm or key, or update the driver.',
  'token-unrecognised': 'The driver does not recognise “{token}”. Install the driver from its vendor.',
  'token-uri-attribute':
    'Pechat cannot find a token by “{name}”. Use token, serial, object, id or module-path.',
  'token-uri-malformed': 'That is not a token’s URI.',
  'token-uri-pin': 'A PIN in a token’s URI can be seen by other programs. Take it out.',
} as const;

export const phrases = {
  'help-last-try': 'send the PIN even if one more wrong try would block the token',
  'help-token': 'work with tokens and smart cards',
  'help-token-add-driver': 'remember a PKCS#11 library that is not in a usual place',
  'help-token-change-pin': 'change the PIN (the new one: PECHAT_NEW_PIN or a prompt)',
  'help-token-info': 'show one token',
  'help-token-list': 'list the tokens that are plugged in',
  'help-token-remove-driver': 'forget a library that was added',
  'help-token-unblock':
    'set a new PIN with the administrator’s (PECHAT_ADMIN_PIN, PECHAT_NEW_PIN, or prompts)',
  'help-token-uri': 'the token, as a pkcs11: URI or a label',
  'pin-changed': 'The PIN of “{token}” is changed.',
  'pin-on-pad': 'Enter the PIN on “{token}”.',
  'pin-warning-count-low': 'A wrong PIN was entered since the last login.',
  'pin-warning-final-try': 'This is the last try: one more wrong PIN blocks the token.',
  'pin-warning-locked': 'The PIN is blocked.',
  'pin-warning-must-change': 'The PIN is the factory one or has expired. Change it.',
  'prompt-admin-pin': 'Administrator’s PIN of “{token}”: ',
  'prompt-new-pin': 'New PIN: ',
  'prompt-signature-pin': 'Signature PIN: ',
  'prompt-token-pin': 'PIN of “{token}”: ',
  'token-field-admin-pin': 'Administrator’s PIN',
  'token-field-algorithms': 'Key algorithms',
  'token-field-driver': 'Driver',
  'token-field-label': 'Label',
  'token-field-manufacturer': 'Manufacturer',
  'token-field-model': 'Model',
  'token-field-serial': 'Serial number',
  'token-field-type': 'Type',
  'token-operation-decrypt': 'decrypt a message’s key',
  'token-operation-delete': 'delete a key or a certificate',
  'token-operation-derive': 'agree on a key for decrypting',
  'token-operation-digest': 'compute a hash',
  'token-operation-encrypt': 'encrypt',
  'token-operation-generate': 'generate a key',
  'token-operation-login': 'log in',
  'token-operation-oaep': 'decrypt with RSA-OAEP',
  'token-operation-pin': 'set a PIN',
  'token-operation-read': 'read the token',
  'token-operation-release': 'hand a message’s key to the computer',
  'token-operation-sign': 'sign',
  'token-operation-unwrap': 'unwrap a message’s key',
  'token-operation-write': 'store a key or a certificate',
  'token-pin-pad': 'typed on the device',
  'token-pin-size': '{min} to {max} characters',
  'token-type-cryptopro': 'CryptoPro CSP',
  'token-type-esmart': 'ESMART',
  'token-type-jacarta': 'JaCarta',
  'token-type-other': 'PKCS#11 token',
  'token-type-rutoken': 'Rutoken',
  'token-type-rutoken-storage': 'Rutoken S or Lite',
  'token-type-safenet': 'SafeNet',
  'token-type-softhsm': 'SoftHSM',
  'token-type-yubikey': 'YubiKey',
} as const;
