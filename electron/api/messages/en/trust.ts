export const errors = {
  'head-root-unknown':
    'No head root that Pechat knows has the fingerprint {fingerprint}. Nothing was changed.',
  'list-notice-unknown':
    'The list of lists does not cite the Official Journal’s notice that this Pechat knows. Either the list is old, or Pechat needs updating.',
  'list-pivot-absent': 'The folder lacks an earlier list of lists that announces the present signers: {url}',
  'list-unreadable': 'This is not the list that was expected, or it is damaged.',
  'lists-absent': '“{path}” holds no list of this set.',
  'network-not-public':
    '{url} is not a public address, and a stranger’s certificate may not send Pechat there.',
  'trust-sets-off': 'No set of authorities is switched on.',
  'trust-update-offline': 'Pechat is set to work offline. The lists can be loaded from a folder.',
} as const;

export const damage = {
  'head-root-differs':
    'The certificate at this address does not have the head root’s fingerprint, and was refused.',
  'list-misplaced': 'Another list stands in the place of the one that was asked for, and was refused.',
  'list-older': 'The list is older (no. {offered}) than the one held (no. {held}), and was refused.',
  'list-signature-bad': 'The list’s signature does not hold, so the list was refused.',
  'list-signer-unknown': 'The list is not signed by anyone announced for it, and was refused.',
} as const;

export const findings = {
  'certificate-declares': 'The certificate declares of itself: {statements}.',
  'eu-list-missing': 'The trusted list of {country} has not been loaded. It may name this authority.',
  'eu-set-off': 'The EU’s trusted lists may name this authority, but they are switched off.',
  'head-root-namesake':
    'The root “{name}” has the name of Russia’s head authority, but none of the fingerprints that Pechat knows. It may be forged.',
  'head-root-unconfirmed':
    'The head root of {year} does not count until you have compared its fingerprint with the Ministry’s site: {fingerprint}.',
  'issuer-fetchable': 'The missing certificate is said to be at {host}. It was not fetched.',
  'issuer-not-fetched': 'The missing certificate could not be fetched. {reason}',
  'key-period-ended':
    'The key of {name} was for signing until {time, date, long}, and no trusted time-stamp shows that the signature is older.',
  'key-period-ended-before':
    'The key of {name} was for signing until {time, date, long}, and the document was signed later.',
  'key-period-ended-since':
    'The key of {name} was for signing until {time, date, long}, which is after the proven time of signing.',
  'key-period-not-begun': 'The key of {name} is not for signing before {time, date, long}.',
  'list-declares': 'The trusted list declares of the certificate: {statements}.',
  'list-overdue':
    'The trusted list of {country} was due to be replaced on {time, date, long}, so it may be out of date.',
  'listed-eu':
    'The trusted list of {country} names the service “{service}” of {provider}: type {type}, status at the time “{status}”.',
  'listed-russia':
    'The chain ends at the root of Russia’s head authority of {year}. The issuer’s accreditation was not checked.',
  'russian-set-incomplete':
    'This looks like a Russian qualified certificate. Updating the Russian authorities may supply what is missing.',
  'russian-set-off':
    'This looks like a Russian qualified certificate, but trust in the Russian authorities is switched off.',
  'service-withdrawn':
    'The trusted list of {country} does not vouch for “{service}”, whose status from {time, date, long} is “{status}”, and nothing shows that the signature is older.',
  'service-withdrawn-trusted':
    'You trust this authority yourself, but the trusted list of {country} gives “{service}” the status “{status}” from {time, date, long}.',
  'timestamp-outside-key-period': 'The time-stamp states a time at which the key of {name} was not for use.',
} as const;

export const phrases = {
  'declared-both': '{first}, {rest}',
  'declared-no-qscd': 'key not on a qualified device',
  'declared-not-qualified': 'not qualified',
  'declared-qscd': 'key on a qualified device',
  'declared-qualified': 'qualified',
  'declared-seal': 'for seals',
  'declared-signature': 'for signatures',
  'declared-website': 'for websites',
  'head-root-compare':
    'Compare the SHA-256 fingerprint of the head root of {year} with the certificate on the Ministry’s site, e-trust.gosuslugi.ru:',
  'help-trust-compared': 'a head root’s fingerprint that you have compared with the Ministry’s site',
  'help-trust-disable': 'stop trusting a set of authorities',
  'help-trust-enable': 'trust the Russian qualified authorities, or the EU’s trusted lists',
  'help-trust-from': 'take the lists from this folder, with no connection',
  'help-trust-status': 'show which sets are on, and how fresh they are',
  'help-trust-update': 'fetch the lists of one set, or of all that are on',
  'hint-eu-list-missing': 'Run “pechat trust update eu”.',
  'hint-eu-set-off': 'To use them, run “pechat trust enable eu”.',
  'hint-head-root-unconfirmed': 'Then give the site’s to “pechat trust enable russia --fingerprint”.',
  'hint-issuer-fetchable': '“pechat settings fetchIssuers=true” allows that, except offline.',
  'hint-russian-set-incomplete': 'Run “pechat trust update russia”.',
  'hint-russian-set-off': 'To switch it on, run “pechat trust enable russia”.',
  'hint-trust-set-empty': 'Run “pechat trust update”.',
  'hint-trust-sets-off': 'Run “pechat trust enable russia” or “pechat trust enable eu”.',
  'hint-trust-update-offline': 'Name it with --from.',
  'identifier-inn': 'INN {number}',
  'identifier-innLe': 'organisation’s INN {number}',
  'identifier-ogrn': 'OGRN {number}',
  'identifier-ogrnip': 'OGRNIP {number}',
  'identifier-snils': 'SNILS {number}',
  'issuer-other-served': 'What its address serves is not the issuer’s certificate.',
  'issuers-too-many': 'The file asks for more certificates than Pechat fetches for one.',
  'list-certificates-left-out':
    'Certificates left out, as unreadable or as roots other than the head roots: {count, number}.',
  'list-certificates-unreadable':
    'Certificates in the list of {country} that could not be read: {count, number}.',
  'list-files-passed-over': 'Files that hold nothing of this set: {count, number}.',
  'lists-not-held': 'No list is held for: {countries}.',
  'lists-not-in-folder': 'The folder has no list for: {countries}.',
  'prompt-head-root': 'Is it the same? [y/N] ',
  'remedy-set-log':
    'The record of the lists’ updates is damaged. After repairing, compare the newest head roots’ fingerprints again.',
  'remedy-trust-set':
    'What is held of a set of authorities is damaged ({name}). Repairing sets it aside: update the set afterwards.',
  'report-identifiers': 'Identifiers',
  'report-person': 'Person',
  'report-position': 'Position',
  'sign-key-period-early':
    'The key is not for signing before {time, date, long}. Others may not accept this signature.',
  'sign-key-period-ended':
    'The key was for signing until {time, date, long}. Others will not accept this signature.',
  'trust-set-empty': 'Its lists have not been loaded yet.',
  'trust-set-eu': 'The EU’s trusted lists',
  'trust-set-eu-limits':
    'Pechat repeats what the lists declare. It does not say that a signature is legally qualified.',
  'trust-set-held': 'Certificates: {count, number}. Updated on {time, date, long}.',
  'trust-set-off': '{name}: off',
  'trust-set-on': '{name}: on',
  'trust-set-russia': 'Russian qualified authorities',
  'trust-set-russia-limits': 'Chains must end at a root of the head authority. Accreditation is not checked.',
  'trust-updating': 'Updating the lists of authorities: {number} of {total}…',
} as const;
