// What extending a signature's level needs of the world.
import type { TimestampService } from '../../../api/commands/extend.ts';
import type { Criteria } from '../../../api/commands/verify.ts';
import { failure } from '../../../api/errors.ts';
import type { Level } from '../../../api/report.ts';
import { reliedOn } from '../../cms/verification/signature.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import type { Watch } from '../../io/source.ts';
import type { ValidationData } from '../../pki/validation-data.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import type { Context } from '../context.ts';
import { checkUrl } from '../../io/network/address.ts';
import { readSettings } from '../settings/store.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import type { Service } from './timestamp-client.ts';

/** Room for a time-stamp token with its chain, where the size must be chosen beforehand. */
export const TIMESTAMP_ROOM = 12 * 1024;

export interface Extending extends Watch {
  level: Exclude<Level, 'B'>;
  service: Service;
  /** As of this moment, which moves on through a batch. */
  validationContext(): ValidationContext;
}

export type ExtendingOptions = TimestampService &
  Partial<Pick<Criteria, 'trust' | 'certificates' | 'crls'>> &
  Pick<Extending, 'level'>;

/** Makes no connection, so it can refuse before a PIN is asked for. One serves a whole batch. */
export function prepareExtending(options: ExtendingOptions, context: Context): Extending {
  const { level, trust, certificates, crls } = options;
  const settings = readSettings(context.home);
  const address = options.tsa || settings.tsa;
  if (!address) throw failure('timestamp-service-needed', { level });
  if (settings.offline) throw failure('level-offline', { level });
  const url = checkUrl(address);
  if (options.tsaPassword !== undefined && url.username)
    url.password = encodeURIComponent(options.tsaPassword);
  const policy = options.tsaPolicy ?? ((address === settings.tsa && settings.tsaPolicy) || undefined);

  const validationContext = readValidationContext(
    { trust, certificates, crls, revocation: 'try', fresh: true },
    context,
  );
  // A time-stamp alone needs no revocation data, so none is waited for.
  const fetcher = level === 'T' ? undefined : validationContext.fetcher;
  return {
    level,
    service: { url, policy, proxy: settings.proxy, signal: context.signal },
    signal: context.signal,
    validationContext: () => ({ ...validationContext, fetcher, at: context.now(), now: context.now() }),
  };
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
