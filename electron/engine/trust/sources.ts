// The table of the sources of trust.
import { unlessRefused } from '../../api/errors.ts';
import type { TrustSet } from '../../api/trust-sets.ts';
import { readPolicy } from '../io/policy.ts';
import { readCertificate, readCertificates, type Certificate } from '../pki/certificate.ts';
import { combineSources, listedSource, type TrustSource } from '../pki/path/trust-source.ts';
import { EU_SET_OFF, openEuSet } from './eu/source.ts';
import { openIntermediates } from './intermediates.ts';
import { policyRoots } from './policy-roots.ts';
import { openRussianSet, RUSSIAN_SET_OFF } from './russia/source.ts';
import { openTrustStore } from './store.ts';

/** What the user has chosen to trust. It is plain data, so that each thread can open the sources for itself. */
export interface TrustChoices {
  home: string;
  systemRoots: boolean;
  sets: TrustSet[];
  /** In DER, for this call alone. */
  anchors: Uint8Array[];
  intermediates: Uint8Array[];
}

/** Each row opens its source, or gives `undefined` if that is switched off. The policy may lock the roots. */
const SOURCES: ((choices: TrustChoices, isLocked: boolean) => TrustSource | undefined)[] = [
  () => listedSource('policy', policyRoots()),
  ({ home }, isLocked) => ({ ...openTrustStore(home), ...(isLocked && { anchors: () => [] }) }),
  ({ anchors, intermediates }) => listedSource('call', anchors.map(parse), intermediates.map(parse)),
  (choices) => (choices.systemRoots ? listedSource('system', systemRoots()) : undefined),
  ({ home }) => openIntermediates(home),
  ({ home, sets }, isLocked) => {
    if (isLocked) return undefined;
    return sets.includes('russia') ? openRussianSet(home) : RUSSIAN_SET_OFF;
  },
  ({ home, sets }, isLocked) => {
    if (isLocked) return undefined;
    return sets.includes('eu') ? openEuSet(home) : EU_SET_OFF;
  },
];

export function openTrust(choices: TrustChoices): TrustSource {
  const isLocked = readPolicy().lock.includes('roots');
  return combineSources(SOURCES.flatMap((open) => open(choices, isLocked) ?? []));
}

export function systemRoots(): Certificate[] {
  const roots = process.getBuiltinModule('node:tls').getCACertificates('system');
  return roots.flatMap((pem) => unlessRefused(() => readCertificates(Buffer.from(pem))) ?? []);
}

function parse(der: Uint8Array): Certificate {
  return readCertificate(Buffer.from(der.buffer, der.byteOffset, der.length));
}
