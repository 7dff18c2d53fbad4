export const errors = {
  'cipher-not-on-token':
    'A token encrypts only with GOST 28147-89, not with {cipher}. Leave out the cipher or the token.',
  'compressed-too-large':
    'The compressed content expands to more than the {limit, number} bytes that Pechat allows for a file of this size.',
  'cosign-content-needed': 'The signed document was not found beside the signature. Choose it.',
  'cosign-pdf': 'The signatures of a PDF are inside it. To add yours, sign the PDF.',
  'cosign-sealed':
    'This signature has a version 2 archive time-stamp, which adding to the file would break. Sign the document separately.',
  'cosign-unchecked': 'An earlier signature cannot be checked, so yours was not added. {reason}',
  'cosign-unsigned': 'The file has no signature to add to. Sign the document itself.',
  'extract-key-needed': 'The content is encrypted. Choose the key that opens it.',
  'extract-no-revision':
    'Signature {position} does not cover a whole version of this PDF, so there is none to extract.',
  'mail-header-break': 'The mail header “{name}” must be one line, without control characters.',
  'message-detached': 'This message does not carry its content: the document is a separate file.',
  'message-type-other': 'The message is of the type {found}, and this operation needs {wanted}.',
  'message-unknown': 'The file is neither a CMS message nor an S/MIME mail.',
  'receipt-not-requested': 'No signer of this message asked for a receipt.',
  'signature-absent': 'There is no signature {position}: the file has {count}.',
  'too-many-layers': 'The document is wrapped in more than the {limit} layers that Pechat takes off.',
} as const;

export const damage = {
  'compressed-damaged': 'The compressed content is damaged or cut short. Ask the sender for the file again.',
  'cosign-broken': 'An earlier signature is invalid, so yours was not added. {reason}',
  'digested-mismatch': 'The content does not match its digest: it was changed or damaged.',
  'extract-invalid': 'A signature is invalid, so nothing was written. {reason}',
} as const;

export const phrases = {
  'cosign-again': 'This certificate had already signed the document.',
  'help-cosign': 'add your signature beside the earlier ones',
  'help-countersign': 'sign the earlier signatures themselves',
  'help-countersign-signature': 'countersign only this signature, counting from 1',
  'help-decrypt': 'decrypt files that were encrypted for you',
  'help-decrypt-originator': 'the sender’s certificate, if the message only names it',
  'help-encrypt': 'encrypt files for the owners of certificates',
  'help-encrypt-cipher': 'a cipher by OpenSSL’s name, such as aes-256-cbc or gost89',
  'help-encrypt-encoding': 'how the message is stored',
  'help-encrypt-oaep': 'use RSA-OAEP for recipients with RSA keys',
  'help-encrypt-on-token': 'let this token run GOST 28147-89',
  'help-encrypt-to': 'recipients: certificate files, or stored certificates’ fingerprints or names',
  'help-extract': 'check a message or a container and write out what it holds, or a PDF as it was signed',
  'help-extract-all': 'take off every layer, not just the outermost',
  'help-extract-invalid': 'write the content although a signature is invalid',
  'help-extract-key': 'the key for encrypted layers',
  'help-extract-signature': 'of a PDF: the signature whose version is wanted, counting from 1',
  'help-messages-out-dir': 'write the results to this folder',
  'layer-compressed': 'Compressed',
  'layer-data': 'Wrapped, without a signature',
  'layer-digested': 'Matches its digest, which is not a signature',
  'layer-encrypted': 'Encrypted with {cipher}',
  'layer-no-signers': 'Packed as signed, but nobody has signed it',
  'line-cosigned': '{path}: co-signed',
  'line-countersigned': '{path}: countersigned',
  'line-decrypted': '{path}: decrypted ({cipher})',
  'line-encrypted': '{path}: encrypted ({cipher})',
  'line-extracted': '{path}: extracted',
  'prompt-encrypt': 'Encrypt all the same? [y/N] ',
  'recipient-early': 'The certificate of “{name}” is not valid until {time, date, long}.',
  'recipient-expired':
    'The certificate of “{name}” expired on {time, date, long}, and its owner may no longer have the key.',
  'recipient-revoked':
    'The certificate of “{name}”, or of its issuer, was revoked. Someone else may be able to read the file.',
  'recipient-sign-only':
    'The certificate of “{name}” is not meant for encryption, and its owner may be unable to decrypt the file.',
  'recipient-unconfirmed':
    'No authority that you trust vouches for the certificate of “{name}”. Make sure that it is theirs.',
  'recipient-weak': 'The key of “{name}” ({key}) is too weak to keep a secret for long.',
} as const;
