export const errors = {
  'addon-missing':
    'The part of Pechat that does GOST cryptography could not be loaded. Install Pechat again.',
  'algorithm-name-unknown': 'There is no algorithm “{name}”. Choose one of: {known}.',
  'algorithm-unknown': 'Pechat does not know the algorithm {oid}.',
  'cipher-read-only':
    'Pechat decrypts {cipher} but does not encrypt with it, because it is no longer safe. Choose another cipher.',
  'ed25519-needs-content':
    'An Ed25519 signature without signed attributes needs the whole content in memory, and this content is too large.',
  'key-cannot-decrypt':
    'This key ({key}) cannot decrypt this message. Choose the key that it was encrypted for.',
  'key-cannot-encrypt':
    'Nothing can be encrypted in this way for this key ({key}). Ask the recipient for an encryption certificate.',
  'key-cannot-sign':
    'Pechat checks signatures made with this kind of key ({key}) but makes no new ones. Choose another key.',
  'key-malformed': 'The key is damaged or is not a valid key.',
  'key-too-large': 'The key is longer than the {limit, number} bits that Pechat reads.',
  'password-too-costly':
    'Checking the password of this file would take more than the {limit, number} rounds that Pechat allows.',
  'scheme-unfit': 'This key ({key}) cannot sign with {scheme}. Choose another hash function or padding.',
} as const;

export const phrases = {
  'help-hash': 'print the hash of each file, as sha256sum does',
  'help-hash-algorithm':
    'streebog256, streebog512, gost94, sha256, sha384, sha512, sha3-256, sha1 and others',
  'help-hash-files': 'with none, or with -, standard input is read',
} as const;
