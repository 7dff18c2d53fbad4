export const errors = {
  'system-certificate-absent':
    'The personal store of Windows has no certificate {id} with a key. Install it with its provider’s tool.',
  'system-certificate-damaged': 'The certificate {id} in the Windows store cannot be read, and is not shown.',
  'system-gost-decryption':
    'GOST decryption is not possible through the Windows store, because “{provider}” does not give a message’s key out. Use the key’s container folder, or its token’s PKCS#11 driver.',
  'system-key-absent':
    '“{provider}” cannot find the key of this certificate. Plug in its token or drive, and try again.',
  'system-key-stays':
    'This key is in the Windows store. Export, change or delete it with Windows’ or its provider’s own tools.',
  'system-lacks-algorithm': '“{provider}” cannot do {algorithm} for Pechat. Choose another algorithm or key.',
  'system-pin-cancelled': 'The dialog of “{provider}” was cancelled, so the key was not used.',
  'system-pin-dialog-needed':
    '“{provider}” has to show a dialog for this key, so its PIN cannot be given in advance.',
  'system-pin-incorrect':
    '“{provider}” says that the PIN is wrong. Check the keyboard layout and Caps Lock: a few wrong tries may block the key.',
  'system-pin-locked': '“{provider}” says that the PIN is blocked. Unblock it with the token’s own tool.',
  'system-provider-crashed': '“{provider}” crashed. Try again; if this repeats, repair or update it.',
  'system-provider-failed':
    '“{provider}” failed with the status {status}. Check the key and the provider’s licence in its own tool.',
  'system-provider-missing':
    'The key of this certificate needs “{provider}”, which is not installed. Install it and try again.',
  'system-provider-silent':
    '“{provider}” did not answer in {seconds, number} s and was stopped. Its dialog may have been behind another window.',
  'system-provider-unable':
    '“{provider}” does not support this algorithm with this key. Choose another algorithm or key.',
  'system-store-none':
    'Pechat uses the system’s certificate store on Windows only. Name a token, a container’s folder or a key file.',
  'system-thumbprint-malformed': '“{text}” is not a thumbprint, which has 40 hexadecimal digits.',
} as const;
