// Gathers, from a call and the settings, what extending signatures needs.
import type { TimestampService } from '../../../api/commands/extend.ts';
import type { Criteria } from '../../../api/commands/verify.ts';
import { failure } from '../../../api/errors.ts';
import type { Extending } from '../../formats/extending.ts';
import { checkUrl } from '../../io/network/address.ts';
import type { Context } from '../context.ts';
import { readSettings } from '../settings/store.ts';
import { readValidationContext } from '../trust/validation-context.ts';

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
