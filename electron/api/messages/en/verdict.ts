export const findings = {
  'algorithm-broken': '{name} relies on {algorithm}, which can be forged.',
  'algorithm-mismatch': 'The algorithms named in the signature differ from those that the signer protected.',
  'algorithm-unsupported':
    'Pechat does not know an algorithm of this signature, so it cannot check it. {reason}',
  'algorithm-weak': '{name} relies on {algorithm}, which is no longer considered strong.',
  'attributes-malformed': 'The signed attributes are incomplete or contradict each other.',
  'certificate-expired':
    'The certificate of {name} expired on {time, date, long}, and no trusted time-stamp shows that the signature is older.',
  'certificate-expired-before':
    'The certificate of {name} expired on {time, date, long}, before the document was signed.',
  'certificate-expired-since':
    'The certificate of {name} expired on {time, date, long}, after the proven time of signing.',
  'certificate-not-yet-valid': 'The certificate of {name} is not valid until {time, date, long}.',
  'certificate-revoked':
    'The certificate of {name} was revoked on {time, date, long} ({reason}), and no trusted time-stamp shows that the signature is older.',
  'certificate-revoked-before':
    'The certificate of {name} was revoked on {time, date, long} ({reason}), before the document was signed.',
  'certificate-revoked-since':
    'The certificate of {name} was revoked on {time, date, long} ({reason}), after the time at which it is judged.',
  'certificate-signature-bad':
    'The certificate of {name} does not bear the signature of {issuer}: it was altered, or comes from another authority of the same name.',
  'certificate-signature-unsupported':
    'The certificate of {name} is signed with an algorithm that Pechat does not know.',
  'certificate-younger':
    'The signature is proven to be older than the certificate of {name}, valid from {time, date, long}.',
  'content-differs':
    'The document inside the signature differs from “{name}”. The verdict is not about that file.',
  'content-is-attributes':
    'What is offered as the document is a part of another signature. The signer never signed it as a document.',
  'content-mismatch': '“{name}” is not the document that is inside the signature.',
  'content-missing': 'The signed document was not found. Choose the original file.',
  'content-type-mismatch': 'The kind of content differs from the one that the signer stated.',
  'content-type-unprotected': 'The signature does not cover the stated kind of its content.',
  'content-uncertain':
    'The signature does not match “{names}”. Either that was changed, or the signature is for another document. Choose the original file.',
  'content-unopened':
    '“{name}”, inside the signature, could not be searched for signatures of its own. {reason}',
  'countersignature-broken': 'The countersignature of {name} is not valid.',
  'countersignature-doubtful': 'The countersignature of {name} cannot be confirmed.',
  'data-after-document': 'The file goes on after the signed message, and what follows is not signed.',
  'data-after-signature': 'The signature file holds other data besides the signature.',
  'dated-after-validation':
    'It is dated {claimed, date, long} {claimed, time, short}, which is after the moment of validation.',
  'digest-mismatch': 'The document differs from the one that was signed.',
  'extension-unusable':
    'The certificate of {name} has a binding extension that Pechat cannot interpret ({oid}).',
  'format-unsupported':
    'The file is signed in a format whose signatures Pechat does not check: {format}. Check it in the program that made it.',
  'issuer-missing':
    'The certificate of {issuer}, who issued that of {name}, was not found. Get it, and trust it if you know it to be genuine.',
  'issuer-not-authority': '{name} issued a certificate, but is not a certification authority.',
  'issuer-purpose': '{name} may issue certificates only for other purposes, such as web servers.',
  'issuer-usage': 'The key of {name} is not allowed to sign certificates.',
  'line-ends-changed':
    'The signature would match with {ends} line ends: the file was probably converted on its way.',
  'mail-unsigned-parts': 'The mail has parts that the signature does not cover.',
  'message-named-document':
    'This is a signed container with a document’s name, so a viewer may show more than was signed. Add “.p7m” to its name and check it again, then read the document extracted from it.',
  'name-not-permitted': '{issuer} is not allowed to vouch for the name {value} in the certificate of {name}.',
  'path-too-complex': 'There are too many possible chains of certificates to try them all.',
  'path-too-long': 'The chain below {name} is longer than is allowed.',
  'policy-mapping-invalid': 'The certificate of {name} maps certificate policies in a forbidden way.',
  'policy-unmet': 'The chain requires a certificate policy that its certificates do not share.',
  'practice-identity': 'This is a practice identity. It does not prove who signed.',
  'revocation-not-checked': 'Revocation was not checked, as was asked.',
  'revocation-required': 'It could not be learnt whether the certificate of {name} was revoked. {reason}',
  'revocation-unknown': 'It could not be learnt whether the certificate of {name} was revoked. {reason}',
  'sender-differs': 'The mail is from {sender}, but the certificate is for {addresses}.',
  'sender-unconfirmed': 'The mail is from {sender}, but the certificate names no mail address.',
  'signature-bad': 'The signature value does not match the signer’s key.',
  'signature-kind-unsupported': 'Pechat does not know signatures of the kind “{kind}”.',
  'signature-unreadable': 'The signature is damaged and cannot be read. {reason}',
  'signature-value-plain':
    'The ECDSA value is sound, but is not written in DER, so some programs will reject it.',
  'signer-missing': 'The signer’s certificate ({id}) is not in the file. Get it and check again.',
  'signer-purpose-doubtful': 'The certificate of {name} does not list signing documents among its purposes.',
  'signer-unfit': 'The certificate of {name} is not meant for signing documents.',
  'signing-certificate-mismatch':
    'The signature names another certificate than the one that it is offered with.',
  'signing-time-after-proof':
    'The signer’s clock said {claimed, date, long} {claimed, time, short}, which is later than the time-stamp.',
  'text-around-document':
    'The file has text around the signed message, and that text is not signed. Read the document extracted from the message.',
  'time-claimed': 'The time of signing comes from the signer’s own clock. No trusted time-stamp proves it.',
  'timestamp-authority-unfit': 'The certificate of {name} is not reserved for time-stamps.',
  'timestamp-broken': 'A time-stamp on the signature is not valid and was disregarded. {reason}',
  'timestamp-doubtful': 'A time-stamp on the signature cannot be confirmed and was disregarded. {reason}',
  'timestamp-mismatch': 'The time-stamp was issued for other data.',
  'timestamp-misnamed':
    'The time-stamp names its service as “{stated}”, but was signed by {name}. Go by the signer.',
  'timestamp-named-signature':
    'This file is named as a signature, but holds only a time-stamp, which anyone can get for any document. Ask the sender for the signature.',
  'timestamp-only':
    'Nobody has signed this. The time-stamp shows when the document existed, not whom it comes from.',
  'timestamp-outside-validity':
    'The time-stamp states a time at which the certificate of {name} was not valid.',
  'timestamp-subject-missing':
    'The file that this time-stamp was issued for was not found. Choose the original file.',
  'timestamp-unbound': 'The time-stamp does not name the certificate of its service, as it must.',
  'unsigned-parts': 'No signature covers these parts: {names}.',
  'untrusted-root':
    'The chain ends at {name}, whom you do not trust. Add that root if you know it to be genuine.',
} as const;

export const phrases = {
  'revoked-aACompromise': 'an attribute authority’s key was compromised',
  'revoked-affiliationChanged': 'the owner’s details changed',
  'revoked-cACompromise': 'the authority’s key was compromised',
  'revoked-certificateHold': 'suspended',
  'revoked-cessationOfOperation': 'no longer in use',
  'revoked-keyCompromise': 'the key was compromised',
  'revoked-privilegeWithdrawn': 'a privilege was withdrawn',
  'revoked-removeFromCRL': 'reinstated',
  'revoked-superseded': 'replaced by another',
  'revoked-unspecified': 'no reason given',
  'status-no-address': 'It names no place to ask; import its authority’s revocation list.',
  'the-certificate-of': 'The certificate of {name}',
  'the-signature': 'The signature',
} as const;
