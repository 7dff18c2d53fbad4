export const errors = {
  'sign-copy-unsigned':
    'No detached signature of this PDF was found. Put the signature files beside it, or name them.',
  'sign-image-needed': 'This stamp template needs a picture. Choose a PNG or JPEG file.',
  'sign-key-needed': 'Choose the key to sign with, or a profile that has one.',
  'sign-needs-pdf':
    'Fields, locks and certification exist only in a signature inside a PDF. Sign without them.',
  'sign-nothing': 'The folder holds nothing to sign.',
  'sign-one-output': 'One output file fits only one document. Choose an output folder instead.',
  'sign-place-malformed':
    '“{place}” is not a place for a stamp. Write auto, PAGE:auto or PAGE:X,Y,W,H, in points, with sides of {least} or more.',
  'sign-profile-unknown': 'There is no signing profile “{name}”.',
  'sign-same-output':
    'Another file of this batch gives “{path}” too. Sign this one separately, or rename it.',
} as const;

export const damage = {
  'sign-copy-invalid':
    '“{name}” is not a sound detached signature of this PDF, so no copy was made. Verify it to see why.',
} as const;

export const phrases = {
  'help-print-copy': 'make a copy of a PDF for printing, with stamps for its detached signatures',
  'help-print-copy-offline': 'make no network connection',
  'help-profile': 'keep ways of signing under a name',
  'help-profile-delete': 'delete a profile',
  'help-profile-list': 'list the profiles',
  'help-profile-save': 'save a profile, replacing any of the same name',
  'help-sign': 'sign files, or all the files in folders',
  'help-sign-archive': 'file each result in the archive',
  'help-sign-certify': 'certify the PDF, allowing: 1 no change, 2 form filling and signing, 3 comments too',
  'help-sign-contact': 'how to reach the signer',
  'help-sign-encoding': 'how a detached or attached signature is written',
  'help-sign-field': 'the empty signature field to fill, or the name for a new one',
  'help-sign-format': 'by default pades for a PDF, and detached for anything else',
  'help-sign-image': 'a logo or a handwritten signature for the stamp (PNG or JPEG)',
  'help-sign-level': 'T adds a time-stamp, LT validation data, LTA an archive time-stamp',
  'help-sign-location': 'where it is signed',
  'help-sign-lock': 'lock this form field (may be repeated)',
  'help-sign-lock-all': 'lock all form fields',
  'help-sign-lock-except': 'lock all form fields but this one (may be repeated)',
  'help-sign-out': 'write the result to this file',
  'help-sign-out-dir': 'write the results into this folder',
  'help-sign-profile': 'take the key and the options from this profile',
  'help-sign-reason': 'why it is signed',
  'help-sign-stamp':
    'auto, PAGE:auto, or PAGE:X,Y,W,H in points from the lower left corner of the page as shown',
  'help-sign-template': 'the stamp’s design',
  'help-sign-trust': 'also trust the certificates in this file (may be repeated)',
  'prompt-pdf-password': 'PDF password: ',
  'sign-certificate-early':
    'The certificate is not valid until {time, date, long}. Others will not accept this signature.',
  'sign-certificate-expired':
    'The certificate expired on {time, date, long}. Others will not accept this signature.',
  'sign-certificate-revoked': 'The certificate has been revoked. Others will not accept this signature.',
  'sign-certificate-unfit':
    'The certificate is not meant for signing documents. Others may not accept this signature.',
  'sign-certify-long-term':
    'The PDF will allow no change, yet this level adds validation data after the signature. The standard permits that, but Acrobat is reported to call it invalid. Level T, or allowing form filling, is safer.',
  'sign-dynamic-xfa':
    'This is a dynamic XFA form: Acrobat builds its pages anew, so it may show other content than you see here, and no stamp. Print it to an ordinary PDF and sign that, or make a detached signature.',
  'sign-done': 'Signed: {path}',
  'sign-earlier-broken':
    'The earlier signature in “{field}” is broken. Verify the file before you rely on it.',
  'sign-earlier-faulty': 'Something is wrong with the earlier signature in “{field}”. {reason}',
  'sign-earlier-worsened':
    'Signing in this way would count against the earlier signature in “{field}”. {reason} A detached signature leaves the file as it is.',
  'sign-field-new': 'None of the PDF’s empty signature fields is named “{field}”, so a new field is made.',
  'sign-no-stamp':
    'Only a signature inside a PDF has a stamp, a reason, a location and a contact, so this one has none.',
  'sign-stamp-after-certifying':
    'The PDF is certified, and some programs reject a stamp that is added afterwards. An empty signature field, or no stamp, is safer.',
  'sign-stamp-at-risk-script':
    'Some viewers will not show the stamp: this form asks them to draw its fields anew, and Pechat has no font to draw them itself. The signature is not affected.',
  'sign-stamp-at-risk-signatures':
    'Some viewers will not show the stamp: this form asks them to draw its fields anew, and an earlier signature forbids changing that. The signature is not affected.',
  'sign-stamp-blind':
    'Pechat cannot tell where this page’s text is, so the stamp goes to the bottom margin. Look at the result.',
  'sign-stamp-crowded':
    'The page has no clear room for the stamp, so it overlaps something. Choose a place for it to avoid that.',
  'stamp-certificate': 'Certificate {serial}',
  'stamp-copy': 'COPY of an electronic document. Only the original file carries the signatures.',
  'stamp-date': 'Date: {date}',
  'stamp-description': 'Electronic signature: {name}',
  'stamp-heading': 'Document signed with an electronic signature',
  'stamp-location': 'Location: {location}',
  'stamp-owner': 'Owner {name}',
  'stamp-practice': 'PRACTICE SIGNATURE: proves no identity',
  'stamp-reason': 'Reason: {reason}',
  'stamp-signed-by': 'Digitally signed by',
  'stamp-specimen': 'Signer’s name',
  'stamp-unconfirmed': 'Its validity could not be confirmed',
  'stamp-validity': 'Valid from {from} to {to}',
} as const;
