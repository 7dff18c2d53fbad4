// Gathers what a verdict is judged against: the user's trust and settings, and what the call adds.
import type { Criteria } from '../../../api/commands/verify.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { mergeValidationData, parseValidationData } from '../../pki/validation-data.ts';
import { readBundles, readTrustedBundles, type Found } from '../../trust/bundles.ts';
import { createIssuerFetcher } from '../../trust/issuer-fetcher.ts';
import { readOfficeRevocations } from '../../trust/office-revocations.ts';
import { createFetcher, type FetchPolicy } from '../../trust/revocation-fetcher.ts';
import { openTrust, type TrustChoices } from '../../trust/sources.ts';
import type { Context, FileAccess } from '../context.ts';
import { readSettings } from '../settings/store.ts';
import { enabledSets } from './sets.ts';

export interface UserValidationContext extends ValidationContext {
  choices: TrustChoices;
  fetching: Omit<FetchPolicy, 'signal'> & { issuers: boolean };
}

/** A validation context in a form that can be sent to another thread. */
export interface PackedValidationContext extends Pick<
  UserValidationContext,
  'at' | 'now' | 'revocation' | 'choices' | 'officeRevocations' | 'fetching'
> {
  crls: Uint8Array[];
}

/** With `fresh`, revocation data is fetched anew whatever the cache has. */
export function readValidationContext(
  criteria: Partial<Criteria> & { fresh?: boolean },
  context: Context,
): UserValidationContext {
  const { home, files, signal } = context;
  const settings = readSettings(home);
  const { trusted, others, given } = readGivenFiles(criteria, files);
  const choices = {
    home,
    systemRoots: settings.systemRoots ?? false,
    sets: enabledSets(settings),
    anchors: trusted.certificates.map(({ der }) => der),
    intermediates: others.certificates.map(({ der }) => der),
  };

  const now = context.now();
  const offline = criteria.offline ?? settings.offline ?? false;
  const issuers = !offline && (settings.fetchIssuers ?? false);
  const fetching = { home, offline, proxy: settings.proxy, fresh: criteria.fresh, issuers };
  const crls = [...others.crls, ...given.crls, ...trusted.crls];
  return {
    choices,
    trust: openTrust(choices),
    validationData: mergeValidationData([{ crls }]),
    at: criteria.at === undefined ? now : new Date(criteria.at),
    now,
    revocation: criteria.revocation ?? settings.revocation ?? 'try',
    officeRevocations: readOfficeRevocations(home),
    fetching,
    fetcher: createFetcher({ ...fetching, signal }),
    issuerFetcher: issuers ? createIssuerFetcher({ ...fetching, signal }) : undefined,
  };
}

export function readGivenFiles(
  criteria: Partial<Criteria>,
  files: FileAccess,
): Record<'trusted' | 'others' | 'given', Found> {
  const named = (kind: 'trust' | 'certificates' | 'crls'): string[] =>
    (criteria[kind] ?? []).map(files.pathOf);
  return {
    trusted: readTrustedBundles(named('trust'), 'certificates'),
    others: readBundles(named('certificates'), 'certificates'),
    given: readBundles(named('crls'), 'crls'),
  };
}

export function packValidationContext(context: UserValidationContext): PackedValidationContext {
  const { choices, validationData, at, now, revocation, officeRevocations, fetching } = context;
  return {
    choices,
    crls: validationData.crls.map(({ der }) => der),
    at,
    now,
    revocation,
    officeRevocations,
    fetching,
  };
}

export function unpackValidationContext({ crls, ...rest }: PackedValidationContext): UserValidationContext {
  const encodings = crls.map((der) => Buffer.from(der.buffer, der.byteOffset, der.length));
  return {
    ...rest,
    trust: openTrust(rest.choices),
    validationData: parseValidationData({ certificates: [], crls: encodings, ocsp: [] }),
    fetcher: createFetcher(rest.fetching),
    issuerFetcher: rest.fetching.issuers ? createIssuerFetcher(rest.fetching) : undefined,
  };
}
