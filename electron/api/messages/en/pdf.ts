export const errors = {
  'pdf-certify-not-first': 'Only a document’s first signature can certify it. Sign without certifying.',
  'pdf-field-has-place':
    'The field “{field}” has a place of its own. Choose the field or a place for the stamp, not both.',
  'pdf-field-locked': 'An earlier signature has locked the field “{field}”. Choose another one.',
  'pdf-field-not-for-signing': 'The field “{field}” is not a signature field. Choose another one.',
  'pdf-field-signed': 'The field “{field}” is signed already. Choose another one.',
  'pdf-no-such-field': 'The PDF has no field “{field}”.',
  'pdf-no-such-page': 'The PDF has no page {page}: it has {count, plural, one {# page} other {# pages}}.',
  'pdf-permission-certified':
    'An earlier signature gives no permission to change this PDF, even by signing it. Make a detached signature instead.',
  'pdf-permission-printing': 'This PDF’s permissions forbid printing. Give the owner password to lift that.',
  'pdf-permission-signing':
    'This PDF’s permissions forbid filling in forms and signing. Give the owner password, or make a detached signature.',
  'pdf-seed-value': 'The form’s author set a condition for signing the field “{field}”. {requirement}',
  'pdf-signature-too-large': 'The signature did not fit the room kept for it, twice over. Try again.',
  'pdf-stamp-off-page':
    'The stamp does not fit on the page, which is {width} by {height} points. Move it or make it smaller.',
  'stamp-image-too-large': 'The stamp’s picture has more than {limit, number} pixels. Make it smaller.',
  'stamp-image-unreadable':
    'The stamp’s picture cannot be read. Save it as a PNG, or as a JPEG in RGB or grey.',
  'pdf-damaged': 'The PDF is damaged and cannot be read. Ask for another copy, or export it again.',
  'pdf-encryption-unknown':
    'The PDF is encrypted in a way that Pechat does not read ({method}). Ask for a copy with a password, or with none.',
  'pdf-not-pdf': 'The file is not a PDF.',
  'pdf-object-too-large': 'A part of the PDF is larger than the {limit, number} bytes that Pechat reads.',
  'pdf-password-needed': 'The PDF is protected by a password. Enter it.',
  'pdf-password-wrong': 'That password does not open the PDF. Check it and try again.',
  'pdf-stream-too-large':
    'A part of the PDF unpacks to more than the {limit, number} bytes that Pechat reads.',
  'pdf-too-deep': 'The PDF is nested more than {limit} levels deep, which is more than Pechat reads.',
  'pdf-too-intricate':
    'This PDF has more parts than Pechat can read. Save it again in the program that made it, or split it.',
  'pdf-too-many-objects': 'The PDF has more than the {limit, number} objects that Pechat reads.',
  'pdf-too-many-revisions': 'The PDF has more than the {limit, number} revisions that Pechat reads.',
  'pdf-truncated': 'The PDF ends too early: it was probably cut short. Download or copy it again.',
  'pdf-unpacks-too-large': 'The PDF unpacks to more than the {limit, number} bytes that Pechat reads.',
} as const;

export const findings = {
  'pdf-range-end':
    'The signed bytes stop in the middle of a revision, so a part of that revision is not signed.',
  'pdf-range-gap': 'The signed bytes leave out something other than the signature’s own value.',
  'pdf-range-malformed': 'The signature does not say properly which bytes of the file it covers.',
  'pdf-range-start': 'The signed bytes do not start at the beginning of the file.',
  'pdf-signature-removed': 'The signature in “{field}” was later removed from the document or replaced.',
} as const;

export const phrases = {
  'pdf-seed-certificate':
    'It accepts only certain certificates ({entry}), and this is not one of them. Choose another key.',
  'pdf-seed-certifying': 'The signature must certify the document at level {level}. Choose that level.',
  'pdf-seed-digest': 'The digest must be {digests}, which this key cannot sign. Choose another key.',
  'pdf-seed-no-reason': 'No reason may be given. Leave it empty.',
  'pdf-seed-not-certifying': 'The signature must not certify the document. Sign without certifying.',
  'pdf-seed-reason': 'The reason for signing must be one of these: {reasons}.',
  'pdf-seed-timestamp': 'The signature must have a time-stamp. Choose level T or higher.',
  'pdf-seed-unsupported':
    'Pechat cannot meet it (the seed value {entry}). Ask the author which program to use.',
} as const;
