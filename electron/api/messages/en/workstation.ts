export const errors = {
  'policy-damaged':
    'The administrator’s policy, “{path}”, has a mistake at “{place}”. Ask them to correct it.',
  'policy-locks-drivers': 'Your administrator chooses the token drivers on this computer.',
  'policy-locks-profiles': 'Your administrator keeps this signing profile, or allows no others.',
  'policy-locks-roots': 'Your administrator chooses the trusted roots on this computer.',
  'policy-locks-setting':
    'Your administrator has set “{name}” for everyone on this computer, and it cannot be changed.',
} as const;
