// Gathers what a verdict is judged against: the user's trust store and settings, and what the call adds.
import type { Criteria } from '../../../api/commands/verify.ts';
import { readCertificates, distinct, type Certificate } from '../../pki/certificate.ts';
import {
  encodeValidationData,
  mergeValidationData,
  parseValidationData,
  type EncodedValidationData,
} from '../../pki/validation-data.ts';
import { indexCertificates, type ValidationContext } from '../../pki/path/context.ts';
import { unlessRefused } from '../../../api/errors.ts';
import type { Context } from '../context.ts';
import { createFetcher, type FetchPolicy } from '../../trust/revocation-fetcher.ts';
import { readSettings } from '../settings/store.ts';
import { readBundles, readTrustedBundles } from '../../trust/bundles.ts';
import { readTrustStore } from '../../trust/store.ts';

export interface UserValidationContext extends ValidationContext {
  fetching: Omit<FetchPolicy, 'signal'>;
}

/** A validation context in a form that can be sent to another thread. */
export interface PackedValidationContext extends Pick<
  UserValidationContext,
  'at' | 'now' | 'revocation' | 'fetching'
> {
  anchors: Uint8Array[];
  validationData: Record<keyof EncodedValidationData, Uint8Array[]>;
}

/** With `fresh`, revocation data is fetched anew whatever the cache has. */
export function readValidationContext(
  criteria: Partial<Criteria> & { fresh?: boolean },
  context: Context,
): UserValidationContext {
  const { home, files, signal } = context;
  const settings = readSettings(home);
  const stored = readTrustStore(home);
  const named = (kind: 'trust' | 'certificates' | 'crls'): string[] =>
    (criteria[kind] ?? []).map(files.pathOf);
  const trusted = readTrustedBundles(named('trust'), 'certificates');
  const others = readBundles(named('certificates'), 'certificates');
  const { crls } = readBundles(named('crls'), 'crls');

  const now = context.now();
  const offline = criteria.offline ?? settings.offline ?? false;
  const fetching = { home, offline, proxy: settings.proxy, fresh: criteria.fresh };
  return {
    anchors: indexCertificates(
      distinct([
        ...stored.certificates,
        ...trusted.certificates,
        ...(settings.systemRoots ? systemRoots() : []),
      ]),
    ),
    validationData: mergeValidationData([others, { crls: [...crls, ...trusted.crls, ...stored.crls] }]),
    at: criteria.at === undefined ? now : new Date(criteria.at),
    now,
    revocation: criteria.revocation ?? settings.revocation ?? 'try',
    fetching,
    fetcher: createFetcher({ ...fetching, signal }),
  };
}

export function packValidationContext({
  anchors,
  validationData,
  at,
  now,
  revocation,
  fetching,
}: UserValidationContext): PackedValidationContext {
  return {
    anchors: anchors.all.map(({ der }) => der),
    validationData: encodeValidationData(validationData),
    at,
    now,
    revocation,
    fetching,
  };
}

export function unpackValidationContext({
  anchors,
  validationData,
  ...rest
}: PackedValidationContext): UserValidationContext {
  const buffers = (items: Uint8Array[]): Buffer[] =>
    items.map((item) => Buffer.from(item.buffer, item.byteOffset, item.length));
  const { certificates, crls, ocsp } = validationData;
  return {
    ...rest,
    anchors: indexCertificates(
      parseValidationData({ certificates: buffers(anchors), crls: [], ocsp: [] }).certificates,
    ),
    validationData: parseValidationData({
      certificates: buffers(certificates),
      crls: buffers(crls),
      ocsp: buffers(ocsp),
    }),
    fetcher: createFetcher(rest.fetching),
  };
}

export function systemRoots(): Certificate[] {
  const roots = process.getBuiltinModule('node:tls').getCACertificates('system');
  return roots.flatMap((pem) => unlessRefused(() => readCertificates(Buffer.from(pem))) ?? []);
}
