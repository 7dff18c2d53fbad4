import * as v from 'valibot';

/** The reasons that an office has for revoking, with their codes in RFC 5280 §5.3.1. */
export const REVOCATION_REASONS = {
  unspecified: 0,
  keyCompromise: 1,
  affiliationChanged: 3,
  superseded: 4,
  cessationOfOperation: 5,
  privilegeWithdrawn: 9,
} as const;
export type RevocationReason = keyof typeof REVOCATION_REASONS;
export const RevocationReason = v.picklist(Object.keys(REVOCATION_REASONS) as RevocationReason[]);
