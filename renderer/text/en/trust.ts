export const text = {
  'card-key-until': 'Key is for signing until',
  'card-person': 'Person',
  'sets-answer': 'Trust these',
  'sets-compare': 'Compare fingerprints…',
  'sets-fetch': 'Fetch missing issuers’ certificates',
  'sets-fetch-allow': 'Allow',
  'sets-fetch-hint':
    'The address comes from the file being checked, so its author may learn that you opened it. What is fetched is not trusted by itself.',
  'sets-from-folder': 'Load lists from a folder…',
  'sets-later': 'Later',
  'sets-need-folder': 'You work offline, so the lists were not fetched. Load them from a folder in Settings.',
  'sets-neither': 'Neither for now',
  'sets-offer-eu': 'Trust the EU’s lists',
  'sets-offer-fetch': 'Fetch the missing certificate…',
  'sets-offer-russia': 'Trust the Russian authorities',
  'sets-question': 'Which authorities do you trust?',
  'sets-question-text':
    'Pechat fetches the lists that you choose, and keeps them fresh. You can change this in Settings.',
  'sets-root-same': 'The root of {year} has this fingerprint',
  'sets-roots-confirm': 'Trust those ticked',
  'sets-roots-text':
    'Few sources confirm the newest head roots. Compare each SHA-256 fingerprint with the certificate on the Ministry’s site, e-trust.gosuslugi.ru. The older roots work meanwhile.',
  'sets-roots-title': 'Compare the newest head roots',
  'sets-update': 'Update the lists',
  'sets-update-failed': '{name}: not everything could be updated. Settings has the details.',
  'sets-updating': 'Updating the lists of authorities…',
} as const;
