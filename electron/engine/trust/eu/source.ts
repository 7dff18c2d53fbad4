// The EU's trusted lists as a source of trust: a service is an anchor for what its type says, while its status is good.
import type { Notice } from '../../../api/catalogue.ts';
import { finding } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Finding } from '../../../api/report.ts';
import type { Declaration } from '../../../api/trust-sets.ts';
import type { Certificate } from '../../pki/certificate.ts';
import { attributeValue } from '../../pki/name.ts';
import type { Assessment, JudgedPath, TrustSource } from '../../pki/path/trust-source.ts';
import { HeldSet } from '../sets/held.ts';
import { declaredByCertificate, declaredByList } from './declarations.ts';
import { isGranted, periodAt, purposeOf, type Service, type ServicePeriod } from './service.ts';

/** The territory of the list of lists. */
export const EU = 'EU';

/** The European Economic Area, as certificates write it. */
const COUNTRIES =
  /^(AT|BE|BG|CY|CZ|DE|DK|EE|EL|ES|FI|FR|GR|HR|HU|IE|IS|IT|LI|LT|LU|LV|MT|NL|NO|PL|PT|RO|SE|SI|SK)$/i;

export interface Edition {
  sequence: number;
  issuedAt: string;
  /** Absent from a list that has been closed. */
  nextUpdate?: string;
}

export interface EuSummary {
  certificates: number;
  /** By territory. */
  editions: Record<string, Edition>;
  /** The countries that the list of lists points to. */
  countries: string[];
  /** Who may sign the list of lists, going by this notice and these pivots. */
  signing: { notice: string; pivots: string[]; signers: string[] };
}

type Held = HeldSet<EuSummary, Service>;

export function heldEuSet(home: string): Held {
  return new HeldSet(home, 'eu');
}

export function overdueLists(summary: EuSummary | undefined, now: Date, only?: string[]): Finding[] {
  return Object.entries(summary?.editions ?? {}).flatMap(([country, { nextUpdate }]) =>
    nextUpdate && new Date(nextUpdate) < now && (only?.includes(country) ?? true)
      ? finding('list-overdue', { country, time: nextUpdate })
      : [],
  );
}

export function openEuSet(home: string): TrustSource {
  const held = heldEuSet(home);
  return {
    anchors: (query) =>
      held.find(query).flatMap(({ certificate, facts: service }) =>
        [...new Set(service.history.flatMap((period) => purposeOf(period) ?? []))].map((purpose) => ({
          certificate,
          source: 'eu',
          purposes: [purpose],
          isGrantedAt: (moment: Date) => isGranted(periodAt(service, moment), purpose),
        })),
      ),
    intermediates: (query) => held.find(query).map(({ certificate }) => certificate),
    assess: (path) => assess(path, held),
  };
}

/** While the set is off, this only says when it might help. */
export const EU_SET_OFF: TrustSource = {
  anchors: () => [],
  intermediates: () => [],
  assess: (path) => ({ findings: countryToAsk(path) ? [finding('eu-set-off')] : [] }),
};

/** The service nearest to the signer speaks: a listed root does not make up for an authority that was withdrawn. */
function assess(path: JudgedPath, held: Held): Assessment {
  const { certificates, sources, purpose, moment } = path;
  for (const certificate of certificates) {
    const periods = servicesOf(certificate, held).flatMap((service) => {
      const period = periodAt(service, moment);
      return period && purposeOf(period) === purpose ? { service, period } : [];
    });
    const granted = periods.filter(({ period }) => isGranted(period, purpose));
    const chosen = granted.find(({ period }) => /\/(QC|QTST)$/.test(period.type)) ?? granted[0];
    if (chosen && sources.includes('eu')) return describe(chosen.service, chosen.period, path, held);
    if (chosen || !periods[0]) continue;

    return describeWithdrawn(periods[0].service, periods[0].period, path, held);
  }
  const country = countryToAsk(path);
  return {
    findings: country && !held.summary()?.editions[country] ? [finding('eu-list-missing', { country })] : [],
  };
}

/** A service is its name and its key (ETSI TS 119 612 §5.5.3), whichever certificate carries them. */
function servicesOf({ subject, spki }: Certificate, held: Held): Service[] {
  return held
    .find({ subject })
    .flatMap(({ certificate, facts }) => (certificate.spki.equals(spki) ? facts : []));
}

function describe(
  { country, provider }: Service,
  period: ServicePeriod,
  path: JudgedPath,
  held: Held,
): Assessment {
  const { name: service, type, status, since } = period;
  const [signer] = path.certificates;
  const [listDeclares, certificateDeclares] = [declaredByList(period, signer), declaredByCertificate(signer)];
  const [byList, byCertificate] = [inWords(listDeclares), inWords(certificateDeclares)];
  return {
    listed: {
      list: 'eu',
      country,
      provider,
      service,
      type,
      status,
      since,
      listDeclares,
      certificateDeclares,
    },
    findings: [
      finding('listed-eu', { country, provider, service, type, status }),
      ...(byList ? [finding('list-declares', { statements: byList })] : []),
      ...(byCertificate ? [finding('certificate-declares', { statements: byCertificate })] : []),
      ...overdueLists(held.summary(), path.now, [EU, country]),
    ],
  };
}

/** If the signer claims a time at which the service was good, the listing is given all the same. It is no trust. */
function describeWithdrawn(
  service: Service,
  period: ServicePeriod,
  path: JudgedPath,
  held: Held,
): Assessment {
  const { sources, claimed, purpose } = path;
  const params = {
    country: service.country,
    service: period.name,
    status: period.status,
    time: period.since,
  };
  const isTrustedOtherwise = sources.some((source) => source !== 'eu');
  const wasGranted = claimed && isGranted(periodAt(service, claimed), purpose);
  return {
    listed: wasGranted ? describe(service, period, path, held).listed : undefined,
    findings: [finding(isTrustedOtherwise ? 'service-withdrawn-trusted' : 'service-withdrawn', params)],
  };
}

function inWords([first, ...others]: Declaration[]): Notice | undefined {
  if (!first) return undefined;
  const [own, rest] = [notice(`declared-${first}`), inWords(others)];
  return rest ? notice('declared-both', { first: own, rest }) : own;
}

/** Whose list might settle a path that reached no anchor. */
function countryToAsk({ certificates: [signer], sources }: JudgedPath): string | undefined {
  const country = attributeValue(signer.issuer, 'C')?.toUpperCase() ?? '';
  if (sources.length > 0 || !COUNTRIES.test(country) || !signer.extensions.qcStatements) return undefined;
  return country === 'GR' ? 'EL' : country;
}
