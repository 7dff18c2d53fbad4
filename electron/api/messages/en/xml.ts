export const errors = {
  'container-empty': 'There are no documents inside this file to write out.',
  'xml-encoding-unknown': 'Pechat does not know the encoding “{encoding}” that the XML declares.',
  'xml-encoding-wrong':
    'The XML is not in its stated encoding, {encoding}. It may have been saved anew by an editor.',
  'xml-entities': 'The XML uses entities from a DTD, which Pechat never expands.',
  'xml-id-ambiguous': 'Several elements have the identifier “{id}”.',
  'xml-malformed': 'The XML is not well-formed at line {line}, column {column}.',
  'xml-not-base64': 'The signed text is not Base64.',
  'xml-not-canonicalisable': 'Pechat cannot bring this part of the XML to its canonical form.',
  'xml-signature-malformed': 'Its element {element} is missing, repeated or malformed.',
  'xml-too-deep': 'The XML’s elements are nested more than {limit, number} deep.',
  'xml-too-large': 'The XML is larger than the {limit, number} bytes that Pechat reads.',
  'xml-too-many-attributes': 'An XML element has more than {limit, number} attributes and namespaces.',
  'xml-too-many-nodes': 'The XML has more than the {limit, number} nodes that Pechat reads.',
  'xml-too-many-references':
    'The signatures have more than the {limit, number} references that Pechat checks.',
  'xml-too-many-transforms': 'A reference of the signature has more than {limit, number} transforms.',
  'xml-too-much-work': 'The signatures ask for more than {limit, number} bytes of XML to be processed.',
  'xml-transform-unknown': 'Pechat does not run the transform {algorithm} here.',
  'xml-xpath-unsupported': 'Pechat does not evaluate the expression “{expression}”.',
} as const;

export const findings = {
  'container-document-missing': 'The signed document is no longer in the container.',
  'container-has-gaps':
    'The container holds data that its directory does not list. Another program may find unsigned files there.',
  'countersignature-unbound': 'The countersignature is not over the signature that it is attached to.',
  'file-partly-signed': 'The signature covers only a part of “{name}”.',
  'member-ambiguous': 'Programs may disagree on which of the container’s files is “{name}”.',
  'member-duplicated':
    'The container has several files named “{name}”, so a program may open one that is not signed.',
  'part-changed': '“{name}” differs from what was signed.',
  'part-missing': '“{name}” was signed, but is no longer in the file.',
  'part-type-changed': '“{name}” was signed as {signed}, but is now declared as another kind of content.',
  'part-unchecked': '“{name}” could not be checked. {reason}',
  'fields-bound-unsigned':
    'Word may fill some fields of this document from parts that are not signed, so what those fields show may have changed: {names}.',
  'parts-never-signed':
    'Office programs leave these parts out of a signature, so they may have changed: {names}.',
  'signs-part':
    'This signature covers only a part of the file: {names}. It says nothing of the rest, nor of where that part stands.',
  'xades-properties-unsigned':
    'The signature does not cover its own properties, such as the time of signing. They were disregarded.',
  'xml-content-unused': 'The signature does not refer to “{name}”. The verdict is not about that file.',
  'xml-doctype':
    '“{name}” has a DTD. No signature covers one, and it can make other programs read the document differently.',
  'xml-id-duplicated':
    'Several elements have the identifier “{id}”, so a program may read one that is not signed.',
  'xml-nothing-signed': 'The signature covers no document, only its own properties.',
  'xml-reference-remote': 'The signature refers to {uri}. Pechat never fetches what a signature refers to.',
  'xml-signer-unnamed': 'The signature neither carries nor names its signer’s certificate.',
} as const;

export const phrases = {
  'help-extract-out-dir': 'of a container: the folder to write its documents to',
  'line-scope': 'Signed: {names}',
  'report-scope': 'What is signed',
} as const;
