export const errors = {
  'cryptopro-absent': 'The key container “{path}” is not there. Plug its drive in and try again.',
  'cryptopro-in-browser':
    'A browser would copy the key, so the CryptoPro container was left out. Plug its drive in, and it appears by itself, or add it in the desktop window.',
  'cryptopro-incomplete':
    'The key container “{path}” lacks its file {file}. Use the original, or a copy of the whole folder.',
  'cryptopro-layout':
    'In the key container “{path}”, {file} is damaged or has a layout that Pechat does not know. Use this key through CryptoPro CSP.',
  'cryptopro-not-added':
    '“{path}” was not added by hand. A container at the top of a drive, or in CryptoPro’s own folder, is listed for as long as it is there.',
  'cryptopro-not-container':
    '“{path}” is not a CryptoPro key container. Choose the folder that holds header.key; its name is like “name.000”.',
  'cryptopro-password-wrong':
    'The password of the key container “{name}” is wrong. Check the keyboard layout and Caps Lock, and try again.',
  'cryptopro-stays':
    'Pechat uses a CryptoPro container where it is, and never copies, exports or changes its key. Use CryptoPro CSP for that.',
} as const;

export const phrases = {
  'help-key-add-container': 'list a CryptoPro container’s folder among the keys, without copying it',
  'help-key-remove-container': 'stop listing a container that was added',
} as const;
