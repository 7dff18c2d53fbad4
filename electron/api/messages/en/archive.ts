export const errors = {
  'archive-busy': 'Another program is using the archive. Try again when it has finished.',
  'archive-disk-failed':
    'The disk would not read or write “{path}”; it may be full. Nothing was changed. Free some space and try again.',
  'archive-foreign': '“{path}” is not a Pechat archive or a backup of one.',
  'archive-read-only':
    'The archive “{path}” is on a disk that takes no writes. It can be read, but not changed.',
  'attribute-date-ambiguous':
    '{name}: “{value}” can be read as more than one date. Write it as 2026-03-01 or 01.03.2026.',
  'attribute-format': '{name}: “{value}” does not fit the format {format}.',
  'attribute-is-service':
    '“{name}” is a service attribute: it describes a file, and cannot be an attribute of a document.',
  'attribute-name-taken': 'The attribute name “{name}” is already in use. Choose another.',
  'attribute-not-date': '{name}: “{value}” is not a date. Write it as 2026-03-01 or 01.03.2026.',
  'attribute-not-number': '{name}: “{value}” is not a number. Write it as 1200.50, without a unit.',
  'attribute-not-retention':
    '{name}: “{value}” is not a period. Give a number of years, the last day of keeping, or “permanent”.',
  'attribute-number-ambiguous':
    '{name}: in “{value}” the separator may mark thousands or a fraction. Leave it out, or add a fourth decimal.',
  'attribute-too-long': '{name}: a value may have at most {limit, number} characters.',
  'attribute-unknown': 'The type “{type}” has no attribute “{label}”. Clear it, or choose another type.',
  'bag-folder-used': '“{path}” is not empty. Choose a new folder for the bag.',
  'bag-unknown':
    '“{path}” is not a BagIt bag. Choose the folder that holds bagit.txt; unpack it first if it is in a ZIP file.',
  'disposal-act-unknown': 'There is no disposal act number {number}.',
  'disposal-early': '“{title}” must be kept until {until, date, long}. Nothing was disposed of.',
  'disposal-held': '“{title}” is under legal hold ({reason}). Nothing was disposed of.',
  'disposal-permanent': '“{title}” is to be kept permanently. Nothing was disposed of.',
  'disposal-wipe-failed':
    'The documents are disposed of, but traces of them may remain in the archive’s file. {reason} Then check the archive, and finish the erasing.',
  'document-ambiguous': 'Several documents begin with “{id}”. Give more of the identifier.',
  'document-disposed': '“{title}” was disposed of on {at, date, long}.',
  'document-unknown': 'The archive has no document “{id}”.',
  'implementation-unknown': 'The document has no implementation “{id}”.',
  'intake-into-and-relation': 'Files are either part of a document or related to it. Choose one of the two.',
  'intake-key-file':
    '“{path}” holds a private key. Keys are not put in the archive, where they would lie unprotected.',
  'intake-nothing': 'There are no files to put in the archive.',
  'intake-own-file': '“{path}” is one of Pechat’s own files, and cannot be put in the archive.',
  'intake-same-bytes':
    'These very bytes are already filed as “{title}”. Copying a file does not make another document.',
  'inventory-too-long':
    'A printed inventory takes at most {limit, number} documents. Narrow the search, or save it as CSV.',
  'path-outside': '“{name}” leads outside the chosen folder, and was not used.',
  'register-cell-covered':
    '{name}: the cell is merged with one of another column. Unmerge them, and give each its value.',
  'register-cell-dated':
    '{name}: the spreadsheet has made a date of the value, “{value}”. Format the column as text, and type it again.',
  'register-cell-error': '{name}: the cell shows the error {value}. Mend its formula, or type the value.',
  'register-cell-mangled':
    '{name}: the spreadsheet has replaced the value with “{value}”. Format the column as text, and type it again.',
  'register-cell-part-date':
    '{name}: the cell shows “{value}”, which is not a whole date. Give it a format with the day, the month and the year.',
  'register-cell-uncalculated':
    '{name}: the formula “{value}” was saved without its result. Open the register in a spreadsheet, and save it again.',
  'register-cell-undecodable': '{name}: “{value}” has a character that was lost in saving. Type it again.',
  'register-column-twice':
    'The columns “{first}” and “{second}” stand for the same attribute. Rename or remove one.',
  'register-encoding-unknown': 'The encoding “{encoding}” is not known. Try windows-1251 or ibm866.',
  'register-file-missing': 'The file “{name}” is not in the folder.',
  'register-has-problems':
    'Nothing was filed: {count, plural, one {# row has} other {# rows have}} problems. {reason}',
  'register-no-header':
    '“{path}” has no header row with a column named “File”. Add one, with each document’s file name.',
  'register-old-excel':
    '“{path}” is an old or password-protected Excel file. Save it as XLSX or CSV, without a password.',
  'register-quote': 'Row {row}: a quotation mark is opened and never closed.',
  'register-row': 'Row {row}: {reason}',
  'register-too-large':
    '“{path}” has more than {rows, number} rows or {columns, number} columns. Split it, or clear the cells that are not needed.',
  'register-too-wide':
    'A sheet of “{path}” spans too many cells. Clear the cells that lie far from the table, or save it as CSV.',
  'register-unreadable': '“{path}” cannot be read as a workbook. Save it as XLSX or CSV.',
  'relation-loop': 'A document cannot have this relation to itself, directly or through others.',
  'relation-unknown': 'The document has no such relation.',
  'renewal-needless': '“{title}” has no signature that could be renewed.',
  'requisite-missing': 'The type “{type}” needs these requisites: {labels}.',
  'restore-altered':
    'Another program has changed the structure of the backup “{path}” ({names}), so it is not safe to open. Restore another backup.',
  'restore-in-use': '“{path}” is an archive in use, not a backup. Make a backup of it, and restore that.',
  'restore-not-archive': '“{path}” is not a backup of the archive alone.',
  'restore-unconfirmed': 'Restoring replaces what is here now, and must be confirmed.',
  'split-only-file': 'This is the document’s only implementation, so there is nothing to split it from.',
  'type-in-use':
    'The type “{label}” has {count, plural, one {# document} other {# documents}}, and cannot be deleted.',
  'type-misfit':
    'The type was not changed: the attribute “{label}” would no longer fit {count, plural, one {# document} other {# documents}}.',
  'type-standard': '“{name}” is a standard type, and cannot be changed. Make a type of your own.',
  'type-unknown': 'There is no document type “{name}”.',
} as const;

export const damage = {
  'archive-content-damaged':
    'The stored file “{name}” is damaged: it is not what was filed. File its original again to mend it, or restore a backup.',
  'archive-damaged': 'The archive “{path}” is damaged and was left as it is. Restore it from a backup.',
  'archive-emptied':
    'The archive’s file “{path}” is empty: all that it held is gone from it. Restore a backup, or repair the data folder to begin a new archive.',
  'backup-would-replace':
    'A backup made now would be damaged, so “{path}” was not replaced. Save it under another name. {reason}',
  'bag-file-damaged': 'The bag is damaged: “{name}” does not match its checksum.',
  'bag-file-missing': 'The bag is incomplete: “{name}” is missing.',
  'bag-file-unlisted': 'The bag holds “{name}”, which its manifest does not list.',
  'bag-record-altered': 'The record differs from the journal. {reason}',
  'bag-record-malformed': 'The bag’s “{name}” is not as Pechat writes it ({field}).',
  'disposal-altered':
    'The retention or hold of “{title}” differs from the journal. Nothing was disposed of. Check the archive.',
  'record-evidence-damaged': 'A certificate or revocation data kept with it is damaged.',
  'restore-damaged':
    'The backup “{path}” has {count, plural, one {# fault} other {# faults}}, and was not restored. {reason}',
  'seal-journal-broken': 'The journal was not sealed, because it is not whole. {reason}',
  'split-altered': 'The record was not split, because it differs from the journal. {reason}',
} as const;

export const phrases = {
  'act-reason': 'Grounds: {reason}',
  'act-signature-line':
    'Responsible for the archive:   ______________________   ______________________________',
  'act-text':
    'On {at, date, long} at {at, time, long}, {count, plural, one {# document was} other {# documents were}} erased from the archive by the user {actor}.',
  'act-title': 'Disposal act No. {number}',
  'action-act-drawn': 'Disposal act drawn up',
  'action-act-kept': 'Disposal act kept through a restore',
  'action-backed-up': 'Backup made',
  'action-changed': 'Attributes changed',
  'action-checked': 'Archive checked',
  'action-disposed': 'Disposed of',
  'action-exported': 'Exported in a bag',
  'action-filed': 'Filed',
  'action-held': 'Legal hold placed',
  'action-imported': 'Imported from a bag',
  'action-inventoried': 'Inventory made',
  'action-joined': 'Another file added',
  'action-mended': 'Damaged copy mended',
  'action-offered': 'Offered again',
  'action-related': 'Relation added',
  'action-released': 'Legal hold lifted',
  'action-renewed': 'Signatures renewed',
  'action-restored': 'Restored from a backup',
  'action-retrieved': 'Files saved',
  'action-returned': 'Brought back by a restore, after its disposal',
  'action-sealed': 'Journal sealed',
  'action-split': 'File split off',
  'action-split-off': 'Filed by a split',
  'action-type-deleted': 'Type deleted',
  'action-type-saved': 'Type saved',
  'action-unrelated': 'Relation removed',
  'action-verified': 'Signatures verified again',
  'archive-file-damaged': 'The database file is damaged ({detail}).',
  'archive-links-broken':
    'Parts of the archive refer to others that are gone. Restore the archive from a backup.',
  'archive-schema-altered':
    'Another program has changed the structure of the archive ({names}), so its records were not checked. Undo that, or restore a backup.',
  'backup-damaged':
    'The backup was made, but is damaged as its source is: {count, plural, one {# fault} other {# faults}}. Keep your earlier backups, mend the damage, and make another.',
  'backup-done': 'The backup holds {count, plural, one {# document} other {# documents}}.',
  'bag-readme':
    'These are records exported from a Pechat archive. No special program is needed to read them.\n\ninventory.csv lists the documents.\ndocuments/ID/1, 2 and so on hold the files of each implementation of a document.\ndocuments/ID/record.json holds its attributes, relations, verification reports and history.\nevidence holds the certificates and revocation data that the reports relied on.\n\nTo check the files, run this in the folder above: sha256sum -c manifest-sha256.txt',
  'bag-record-outdated':
    'A hold, relation, value or file that the bag has for it was removed here later, and was not put back.',
  'bag-type-renamed': 'Another type here has the name of its type, so that was added as “{label}”.',
  'bag-verdict-differs':
    'Verified here, its signatures get another verdict than in the bag. A root certificate may be missing from your trust store.',
  'bag-was-disposed': 'This document was once disposed of here, and is now in the archive again.',
  'change-cleared': '{name}: “{old}” removed',
  'change-replaced': '{name}: “{old}” → “{value}”',
  'change-value': '{name}: {value}',
  'check-problems': '{count, plural, one {# fault was} other {# faults were}} found.',
  'check-sound': 'Nothing is damaged.',
  'check-summary':
    'Reread {documents, plural, one {# document} other {# documents}}, {files, plural, one {# file} other {# files}} and {entries, plural, one {# journal entry} other {# journal entries}}.',
  'column-document': 'Document',
  'column-file': 'File',
  'column-filed': 'Filed',
  'column-files': 'Files',
  'column-id': 'Identifier',
  'column-keep-until': 'Keep until',
  'column-number-date-case': 'Number, date, case file',
  'column-signers': 'Signers',
  'column-type': 'Type',
  'column-verdict': 'Verdict',
  'disposal-unwiped': 'A disposal was interrupted, and traces may remain in the file.',
  'export-done': '{count, plural, one {# document was} other {# documents were}} written to “{path}”.',
  'export-left-out':
    '{count, plural, one {# damaged document was} other {# damaged documents were}} left out.',
  'form-detached': 'With detached signatures',
  'form-encrypted': 'Encrypted',
  'form-plain': 'Without signatures',
  'form-signed': 'Signed',
  'history-absent': 'The journal does not say that this document was ever filed.',
  'history-broken': 'Journal entry {number} does not follow from the entries before it.',
  'history-forbidden': 'Journal entry {number} records an operation that was not allowed.',
  'intake-after-signing': 'It is signed, but was not put in the archive. {reason}',
  'intake-attribute-kept':
    '{label}: the document already has “{has}”, so “{offered}” is not used. Edit the record to change it.',
  'intake-evidence-mended': 'A damaged certificate or revocation data that was kept with it has been mended.',
  'intake-invalid': 'It is in the archive, but has an invalid signature.',
  'intake-mended': 'The archive’s copy of “{name}” was damaged, and has been mended from this file.',
  'intake-unreadable': 'It is kept as it is, but could not be read. {reason}',
  'inventory-text': '{count, plural, one {# document} other {# documents}}, as of {at, date, long}.',
  'inventory-title': 'Inventory of documents',
  'journal-entries-missing': 'Journal entries are missing: from {first} to {last}.',
  'journal-entry-altered': 'Journal entry {number} was altered.',
  'label-addressee': 'Addressee',
  'label-author': 'Author',
  'label-caseFile': 'Case file',
  'label-date': 'Date',
  'label-number': 'Number',
  'label-organisation': 'Organisation',
  'label-retention': 'Retention',
  'label-title': 'Title',
  'note-in-bag': 'In a bag',
  'note-split': 'It is now “{title}”',
  'note-split-off': 'From “{title}”',
  'outcome-filed': 'Filed as a new document',
  'outcome-joined': 'Joined a document that was already there',
  'outcome-known': 'Already in the archive',
  'property-accessibility': 'Accessibility',
  'property-encrypted': '“{name}” is encrypted, and opens only with a recipient’s key.',
  'property-fixity': 'Fixity',
  'property-format-unknown':
    'Pechat cannot open “{name}” ({mediaType}), so it cannot tell whether another program would.',
  'property-integrity': 'Integrity',
  'property-legitimacy': 'Legitimacy',
  'property-no-document': '“{name}” holds no document to read.',
  'property-signature-broken': 'A signature of “{name}” does not match what the file holds.',
  'property-signature-unknown': 'A signature of “{name}” could not be checked.',
  'property-unreadable': '“{name}”: {reason}',
  'record-attribute-altered': '“{label}” is “{found}”, but by the journal it is “{journal}”.',
  'record-field-altered':
    '{kind, select, hold {The legal hold} relation {A relation} report {A verification report} implementation {The list of files} filed {The time of filing} earlier {The earlier history} definition {A document type} act {A disposal act} seal {A seal} other {A part of the record}} is not what the journal says.',
  'record-file-altered': 'The service attributes of “{name}” are not what the journal says.',
  'record-missing': 'The document is gone, though it was never disposed of.',
  'record-not-indexed': 'The search index does not match the record.',
  'register-bytes-twice':
    'Its file is a copy of the one in row {row}, and the archive keeps a file once. Leave one of the two rows.',
  'register-cell-rounded': '{name}: the cell shows “{shown}” but holds {held}. It is filed as “{taken}”.',
  'register-column-unknown': 'The column “{heading}” stands for no attribute, and is left out.',
  'register-encoding-guessed':
    'The file does not name its encoding, and was read as {encoding}. Check that the text looks right.',
  'register-file-twice': 'The file “{name}” is in row {row} too.',
  'register-row-hidden': 'It is hidden in the spreadsheet, and is filed like the rest.',
  'register-row-known':
    'Its file is in the archive already, as “{title}”. The row only fills that record’s blanks.',
  'register-row-no-file': 'No file is named.',
  'register-row-too-long': 'It has more cells than the header has columns.',
  'register-rows-joined':
    'A stray quotation mark has joined the next rows to it. Remove the mark, or close it in the same cell.',
  'register-sheet-skipped':
    'Only the first register of a workbook is read, so the sheet “{name}” is left out.',
  'relation-from-attachment': 'Attachment to',
  'relation-from-certified-copy': 'Certified copy of',
  'relation-from-copy': 'Copy of',
  'relation-from-duplicate': 'Duplicate of',
  'relation-from-reply': 'Reply to',
  'relation-from-supersedes': 'Supersedes',
  'relation-to-attachment': 'Has the attachment',
  'relation-to-certified-copy': 'Has the certified copy',
  'relation-to-copy': 'Has the copy',
  'relation-to-duplicate': 'Has the duplicate',
  'relation-to-reply': 'Has the reply',
  'relation-to-supersedes': 'Superseded by',
  'restore-acts-kept': 'The disposal acts drawn up since the backup stay on record. The next is No. {next}.',
  'restore-acts-leave':
    'The backup is of another archive, which numbers its own disposal acts. The present acts leave with the present archive.',
  'restore-changed':
    'Changes made since the backup are undone in {count, plural, one {# record} other {# records}}.',
  'restore-done': 'The archive is restored, with {count, plural, one {# document} other {# documents}}.',
  'restore-leaving':
    '{count, plural, one {# document that the backup lacks leaves} other {# documents that the backup lacks leave}} the archive.',
  'restore-lifts-hold': '“{title}” loses the legal hold that was placed since the backup.',
  'restore-present-unknown':
    'The present archive cannot be read, so Pechat cannot tell what was done since the backup. Documents disposed of since then come back, and the numbers of those acts would be used again: check your signed acts.',
  'restore-previous':
    'The archive that it replaced is kept in “{path}”. Delete that file when you no longer need it.',
  'restore-returns':
    '“{title}” comes back, although it was erased by disposal act No. {number}. Dispose of it again.',
  'retention-for-ever': 'Permanent',
  'retention-state-due': 'Due for disposal',
  'retention-state-held': 'Legal hold',
  'retention-state-permanent': 'Permanent',
  'retention-state-running': 'Being kept',
  'retention-state-unset': 'No period set',
  'retention-years': '{years, plural, one {# year} other {# years}}',
  'seal-broken': 'The seal {name} is damaged, or its signature does not match.',
  'seal-foreign': 'The seal {name} is of another archive.',
  'seal-mismatch':
    'The journal is not the one that the seal {name} vouches for: it was rewritten or shortened at or before entry {entries}.',
  'seal-summary': 'Entries 1 to {entries} were sealed on {at, date, medium} by {name}',
  'type-standard-altered':
    'The standard type “{label}” is not as Pechat defines it. Restore the archive from a backup.',
} as const;
