export const errors = {
  'certificate-ambiguous': 'Several certificates fit: {certificates}. Name one by its fingerprint.',
  'certificate-keyless':
    'The software store has no key for the certificate of {name}. If the key is on a token, import the certificate there; if it is someone else’s, import it into the category “other”.',
  'certificate-keyless-on-token':
    '“{token}” has no key for the certificate of {name}. Use the token on which the request was made; if the certificate is someone else’s, import it into the category “other”.',
  'certificate-not-found': 'There is no certificate “{which}”. If it is on a token, plug that in.',
  'certificate-not-of-key':
    'The certificate of {name} is for another key. Choose the certificate that was issued for this one.',
  'request-absent':
    'The file holds no certificate request. Choose a PKCS#10 file, usually named .csr or .req.',
  'subject-country': 'Write the country as two Latin letters, such as RU.',
  'subject-email': 'Write the e-mail address in Latin letters, as name@example.org.',
  'subject-empty': 'The subject is empty. Give at least the owner’s name, as in “CN=Name”.',
  'subject-field-characters': '{label} has a character that this field cannot hold. Take it out.',
  'subject-field-empty': '{label} is empty. Fill it in, or leave the field out.',
  'subject-field-long': '{label} is longer than {limit} characters. Shorten it.',
  'subject-field-unknown': 'A subject has no field “{label}”. Use an OID or one of: {known}.',
  'subject-malformed': 'Write the subject as “CN=Name,O=Organisation”.',
  'subject-number-check': 'The check digit of {number} does not match. Look for a typing mistake.',
  'subject-number-length': '{number} must be {lengths} digits. Check the number.',
} as const;

export const damage = {
  'request-forged':
    'The request’s signature does not match its key: it was damaged or altered. Ask for a new request.',
} as const;

export const phrases = {
  'ask-delete-certificate': 'Delete the certificate of {name}? [y/N] ',
  'category-authority': 'authority',
  'category-other': 'other',
  'category-user': 'user',
  'certificate-critical': 'critical',
  'certificate-deleted': 'The certificate of {name} is deleted.',
  'certificate-field-issuer': 'Issuer',
  'certificate-field-key': 'Key',
  'certificate-field-purposes': 'Purposes',
  'certificate-field-serial': 'Serial number',
  'certificate-field-signature': 'Signed with',
  'certificate-field-subject': 'Subject',
  'certificate-field-validity': 'Valid',
  'certificate-none': 'There are no certificates yet. Import one, or plug a token in.',
  'help-cert': 'work with certificates',
  'help-cert-category': 'user (bound to its key), authority or other',
  'help-cert-delete': 'delete a certificate, and leave its key',
  'help-cert-encoding': 'the form of the output',
  'help-cert-export': 'write a certificate to a file or standard output',
  'help-cert-import': 'put a certificate in the software store or on a token',
  'help-cert-list': 'list the certificates in the software store and on tokens',
  'help-cert-request': 'make a PKCS#10 request for a key’s certificate',
  'help-cert-show': 'show a certificate, given as a file, a fingerprint or a name',
  'help-cert-subject': 'the owner, as “CN=Name,O=Organisation,INN=…”',
  'number-INN': 'INN',
  'number-INNLE': 'the organisation’s INN',
  'number-OGRN': 'OGRN',
  'number-OGRNIP': 'OGRNIP',
  'number-SNILS': 'SNILS',
} as const;
