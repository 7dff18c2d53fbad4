// What extending a signature to a higher level needs of the world.
import type { PechatError } from '../../api/errors.ts';
import type { Level } from '../../api/report.ts';
import type { Route } from '../io/network/http.ts';
import type { Watch } from '../io/source.ts';
import type { ValidationContext } from '../pki/path/context.ts';
import type { ValidationData } from '../pki/validation-data.ts';
import { reliedOn, type Verification } from '../validation/signature.ts';

/** Room for a time-stamp token with its chain, where the size must be chosen beforehand. */
export const TIMESTAMP_ROOM = 12 * 1024;

export interface TimestampAuthority extends Route {
  url: URL;
  policy?: string;
  /** Set once it proves silent, unreachable or closed to us. It is not asked again, and a batch stops. */
  outage?: PechatError;
}

export interface Extending extends Watch {
  level: Exclude<Level, 'B'>;
  service: TimestampAuthority;
  /** As of this moment, which moves on through a batch. */
  validationContext(): ValidationContext;
}

/** All that the verifications rested on, without what the file has already. */
export function missingValidationData(
  verifications: Verification[],
  present: ValidationData,
): ValidationData {
  const { certificates, crls, ocsp } = reliedOn(verifications);
  const lacking = <Item extends { der: Buffer }>(items: Item[], had: Item[]): Item[] =>
    items.filter(({ der }) => !had.some((one) => one.der.equals(der)));
  return {
    certificates: lacking(certificates, present.certificates),
    crls: lacking(crls, present.crls),
    ocsp: lacking(ocsp, present.ocsp),
  };
}
