export const errors = {
  'extend-format': 'Pechat extends only PDF and CMS signatures. To protect this file, sign it as a whole.',
  'extend-mail':
    'The signature of a mail cannot be extended. Save the signed document, and have it signed as a file.',
  'extend-unsigned': 'The file has no signature to extend.',
  'level-offline':
    'Level {level} needs a time-stamp service, but Pechat is set to work offline. Nothing was written.',
  'level-unreachable': 'Level {level} cannot be reached, so nothing was written. {reason}',
  'timestamp-clock':
    'The time-stamp service states {time, date, long} {time, time, long}, far from this computer’s time. Check the clock, or choose another service.',
  'timestamp-service-needed': 'Level {level} needs a time-stamp service. Name one in Settings.',
  'timestamp-unusable': 'The time-stamp from {url} cannot be used. {reason}',
} as const;

export const phrases = {
  'help-extend': 'add time-stamps and validation data to existing signatures, or renew them',
  'help-extend-level': 'the level to reach',
  'help-extend-out': 'where to write the result',
  'help-extend-tsa': 'the time-stamp service; its password may be in PECHAT_TSA_PASSWORD',
  'help-extend-tsa-policy': 'the policy to ask of the time-stamp service',
  'level-incomplete': 'The signature would still lack some of the data that the level needs.',
  'line-extended': '{path}: level {level}',
  'timestamp-not-asked': 'It does not answer the request that was sent.',
} as const;
