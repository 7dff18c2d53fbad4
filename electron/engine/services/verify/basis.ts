// Gathers what a verdict is judged against: the user's trust store and settings, and what the call adds.
import type { Criteria } from '../../../api/commands/verify.ts';
import { readCertificates, distinct, type Certificate } from '../../pki/certificate.ts';
import { encodeMaterial, mergeMaterial, readMaterial, type EncodedMaterial } from '../../pki/material.ts';
import { indexCertificates, type Basis } from '../../pki/validation/basis.ts';
import { unlessRefused } from '../../../api/errors.ts';
import type { Context } from '../context.ts';
import { createFetcher, type FetchPolicy } from '../network/revocation-fetcher.ts';
import { readSettings } from '../settings/store.ts';
import { readBundles, readTrustedBundles } from '../trust/bundles.ts';
import { readTrustStore } from '../trust/store.ts';

export interface UserBasis extends Basis {
  fetching: Omit<FetchPolicy, 'signal'>;
}

/** A basis in a form that can be sent to another thread. */
export interface PackedBasis extends Pick<UserBasis, 'at' | 'now' | 'revocation' | 'fetching'> {
  anchors: Uint8Array[];
  material: Record<keyof EncodedMaterial, Uint8Array[]>;
}

/** With `fresh`, revocation data is fetched anew whatever the cache has. */
export function readBasis(criteria: Partial<Criteria> & { fresh?: boolean }, context: Context): UserBasis {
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
    material: mergeMaterial([others, { crls: [...crls, ...trusted.crls, ...stored.crls] }]),
    at: criteria.at === undefined ? now : new Date(criteria.at),
    now,
    revocation: criteria.revocation ?? settings.revocation ?? 'try',
    fetching,
    fetcher: createFetcher({ ...fetching, signal }),
  };
}

export function packBasis({ anchors, material, at, now, revocation, fetching }: UserBasis): PackedBasis {
  return {
    anchors: anchors.all.map(({ der }) => der),
    material: encodeMaterial(material),
    at,
    now,
    revocation,
    fetching,
  };
}

export function unpackBasis({ anchors, material, ...rest }: PackedBasis): UserBasis {
  const buffers = (items: Uint8Array[]): Buffer[] =>
    items.map((item) => Buffer.from(item.buffer, item.byteOffset, item.length));
  const { certificates, crls, ocsp } = material;
  return {
    ...rest,
    anchors: indexCertificates(
      readMaterial({ certificates: buffers(anchors), crls: [], ocsp: [] }).certificates,
    ),
    material: readMaterial({ certificates: buffers(certificates), crls: buffers(crls), ocsp: buffers(ocsp) }),
    fetcher: createFetcher(rest.fetching),
  };
}

export function systemRoots(): Certificate[] {
  const roots = process.getBuiltinModule('node:tls').getCACertificates('system');
  return roots.flatMap((pem) => unlessRefused(() => readCertificates(Buffer.from(pem))) ?? []);
}
