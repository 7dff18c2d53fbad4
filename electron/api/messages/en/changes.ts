export const findings = {
  'pdf-change-annotation-active':
    'A script, an attachment or a media clip was added to page {page} after signing.',
  'pdf-change-annotation-added':
    'A comment or a mark was added to page {page} after signing. It is not signed.',
  'pdf-change-annotation-beside':
    'A comment or a mark added after signing lies in or right beside what page {page} says, and may change how it reads. View the document as it was signed.',
  'pdf-change-annotation-changed': 'A comment or a mark on page {page} was changed after signing.',
  'pdf-change-annotation-covers':
    'A comment or a mark added after signing covers what page {page} says. View the document as it was signed.',
  'pdf-change-annotation-removed': 'A comment or a mark was removed from page {page} after signing.',
  'pdf-change-annotation-text': 'A comment on page {page} that is not signed reads: “{text}”.',
  'pdf-change-attachments': 'The document’s attachments, scripts or link targets were changed after signing.',
  'pdf-change-blank-bytes':
    '{count, plural, one {# blank byte was} other {# blank bytes were}} added to the end of the file after signing.',
  'pdf-change-bytes':
    '{count, plural, one {# byte that belongs} other {# bytes that belong}} to no revision came into the file after signing. Other programs may show something else.',
  'pdf-change-description':
    'The title, author or subject in the document’s properties was changed after signing.',
  'pdf-change-drift':
    'The document’s measurements were rounded again and again after signing, and may no longer be those that were signed.',
  'pdf-change-encryption': 'The document’s encryption was changed after signing.',
  'pdf-change-field-added': 'The form field “{field}” was added after signing.',
  'pdf-change-field-altered':
    'The form field “{field}” was changed after signing, in a way that filling it in does not explain.',
  'pdf-change-field-filled': 'The form field “{field}” was filled in after signing: “{value}”.',
  'pdf-change-field-hides':
    'The field “{field}” was drawn over the content of page {page} after signing, and hides a part of it. View the document as it was signed.',
  'pdf-change-field-look':
    'The form field “{field}” was redrawn after signing, although its value stayed the same.',
  'pdf-change-field-misleads':
    'The form field “{field}” was redrawn after signing, and shows something other than its value, “{value}”. View the document as it was signed.',
  'pdf-change-field-overlaps':
    'The field “{field}” was drawn across or right beside the content of page {page} after signing.',
  'pdf-change-field-refilled':
    'The form field “{field}” was changed after signing from “{was}” to “{value}”.',
  'pdf-change-field-removed': 'The form field “{field}” was removed after signing.',
  'pdf-change-field-shown':
    'The field “{field}” was put on page {page} after signing. What it shows is not signed.',
  'pdf-change-forbidden': '{change} The permissions that a signature set for the document forbid that.',
  'pdf-change-irregular':
    'Something was added to page {page} after signing that different programs may draw differently, even outside its own frame. View the document as it was signed.',
  'pdf-change-layers': 'The document’s layers, which decide what its pages show, were changed after signing.',
  'pdf-change-locked': '{change} A signature had locked that field.',
  'pdf-change-metadata': 'The document’s technical properties were updated after signing.',
  'pdf-change-more':
    '{count, plural, one {# more change, no graver than these, is} other {# more changes, no graver than these, are}} not listed.',
  'pdf-change-none': 'The file was saved again after signing, with no change to the document.',
  'pdf-change-other':
    'A part of the document ({part}) was changed after signing, and Pechat cannot tell that this is harmless.',
  'pdf-change-page-added': 'Page {page} was added after signing.',
  'pdf-change-page-content': 'The content of page {page} was changed after signing.',
  'pdf-change-page-order': 'The order of the pages was changed after signing.',
  'pdf-change-page-other':
    'A part of page {page} ({part}) was changed after signing, and Pechat cannot tell that this is harmless.',
  'pdf-change-page-removed': 'Page {page} was removed after signing.',
  'pdf-change-page-replaced': 'Page {page} was replaced after signing.',
  'pdf-change-page-tree': 'The tree that lists the pages was changed after signing.',
  'pdf-change-signature': 'Another signature was added later, in “{field}”.',
  'pdf-change-signature-altered': 'The signature in “{field}”, or its stamp, was changed afterwards.',
  'pdf-change-signature-field': 'An empty signature field, “{field}”, was added after signing.',
  'pdf-change-stamp': 'The later signature in “{field}” has a stamp on page {page}.',
  'pdf-change-stamp-text': 'The later stamp in “{field}” on page {page} reads: “{text}”.',
  'pdf-change-structure': 'The tags that a screen reader follows were changed after signing.',
  'pdf-change-timestamp': 'A time-stamp was added to the document later.',
  'pdf-change-uncovers':
    'Something on page {page} that was hidden when the document was signed now shows. View the document as it was signed.',
  'pdf-change-undrawn':
    'A page was changed after signing, and could not be drawn to see how. View the document as it was signed.',
  'pdf-change-unreadable':
    'The file was changed after signing, and the changes cannot be read. View the document as it was signed.',
  'pdf-change-validation-data': 'Data for validating the signatures was added later.',
  'pdf-change-xref':
    'What was added after signing is malformed, so different programs may show different documents.',
} as const;

export const phrases = {
  'changes-as-signed': 'Page {page} as it was signed.',
  'changes-not-drawn': 'What changed could not be drawn. {reason}',
  'changes-now': 'Page {page} now. The differences are outlined.',
  'changes-omitted':
    '{count, plural, one {# changed page is} other {# changed pages are}} not pictured in this report. “What changed” in the window shows them all.',
} as const;
