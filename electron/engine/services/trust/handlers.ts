import type { CrlSummary, TrustContents } from '../../../api/commands/trust.ts';
import { failure } from '../../../api/errors.ts';
import { TRUST_SETS } from '../../../api/trust-sets.ts';
import { isAuthority, ownerName, readCertificate } from '../../pki/certificate.ts';
import type { Crl } from '../../pki/crl.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { displayName } from '../../pki/name.ts';
import { fingerprintOf } from '../../pki/signed.ts';
import type { Handlers } from '../context.ts';
import { refuseIfLocked } from '../../io/policy.ts';
import { lastingAnchors, policyRoots } from '../../trust/policy-roots.ts';
import { readBundles, readTrustedBundles } from '../../trust/bundles.ts';
import {
  addToTrustStore,
  readStoredCrls,
  readTrustStore,
  removeFromTrustStore,
  type Trusted,
} from '../../trust/store.ts';
import { describeSet, switchSet, updateSets } from './sets.ts';
import { trustStateOf } from './state.ts';
import { readGivenFiles } from './validation-context.ts';

const SHORTEST_FINGERPRINT = 8;

export const handlers: Handlers<'trust'> = {
  'trust.list': (_, { home }) => describe({ certificates: lastingAnchors(home), crls: readStoredCrls(home) }),

  'trust.state': (_, { home }) => trustStateOf(home),

  'trust.checkFiles'(input, { files }) {
    readGivenFiles(input, files);
    return null;
  },

  'trust.preview': (input, { home, files }) => {
    const found = readTrustedBundles(input.files.map(files.pathOf));
    const stored = new Set(fingerprintsOf(readTrustStore(home)));
    return {
      ...describe(found),
      known: fingerprintsOf(found).filter((one) => stored.has(one)),
      skipped: found.skipped,
    };
  },

  'trust.add': async (input, { home, files }) => {
    const chosen = select(readTrustedBundles(input.files.map(files.pathOf)), (fingerprint) =>
      input.fingerprints.includes(fingerprint),
    );
    const [missing] = new Set(input.fingerprints).difference(new Set(fingerprintsOf(chosen)));
    if (missing !== undefined) throw failure('trust-fingerprint-absent', { fingerprint: missing });
    chosen.certificates.push(...input.certificates.map((der) => readCertificate(Buffer.from(der, 'base64'))));
    if (chosen.certificates.length > 0) refuseIfLocked('roots');
    await addToTrustStore(home, chosen);
    return describe(chosen);
  },

  async 'trust.keep'(input, { home, files }) {
    const { SoftwareStore } = await import('../../keys/store/software-store.ts');
    const store = new SoftwareStore(home);
    const kept = new Set((await store.list()).certificates.map(({ certificate }) => certificate.fingerprint));
    const { certificates } = readBundles(input.files.map(files.pathOf), 'certificates');
    for (const certificate of certificates.filter((one) => isAuthority(one) && !kept.has(one.fingerprint)))
      await store.addCertificate({ certificate, category: 'authority' });
    return null;
  },

  'trust.sets': (_, context) => TRUST_SETS.map((set) => describeSet(set, context)),

  'trust.switch': switchSet,

  'trust.update': updateSets,

  'trust.remove': ({ which }, { home }) => {
    const start = which.replace(/[:\s]/g, '').toLowerCase();
    const chosen = select(
      { certificates: lastingAnchors(home), crls: readStoredCrls(home) },
      (fingerprint, name) =>
        name === which || (start.length >= SHORTEST_FINGERPRINT && fingerprint.startsWith(start)),
    );
    const count = fingerprintsOf(chosen).length;
    if (count !== 1) throw failure(count === 0 ? 'trust-not-found' : 'trust-ambiguous', { which });
    if (policyRoots().some(({ fingerprint }) => fingerprintsOf(chosen).includes(fingerprint)))
      throw failure('policy-locks-roots');
    removeFromTrustStore(home, chosen);
    return describe(chosen);
  },
};

function select(
  { certificates, crls }: Trusted,
  isWanted: (fingerprint: string, name?: string) => boolean,
): Trusted {
  return {
    certificates: certificates.filter((one) => isWanted(one.fingerprint, ownerName(one))),
    crls: crls.filter(({ der }) => isWanted(fingerprintOf(der))),
  };
}

function fingerprintsOf({ certificates, crls }: Trusted): string[] {
  return [...certificates, ...crls].map(({ der }) => fingerprintOf(der));
}

function describe({ certificates, crls }: Trusted): TrustContents {
  return {
    certificates: certificates
      .map(describeCertificate)
      .sort((one, other) => one.name.localeCompare(other.name)),
    crls: crls.map(describeCrl),
  };
}

function describeCrl({ der, issuer, thisUpdate, nextUpdate }: Crl): CrlSummary {
  return {
    fingerprint: fingerprintOf(der),
    issuerName: displayName(issuer),
    thisUpdate: thisUpdate.toISOString(),
    nextUpdate: nextUpdate?.toISOString(),
  };
}
