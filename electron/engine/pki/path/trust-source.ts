// A source of trust: anchors and intermediates that are looked up, never listed, so that a source may be large.
import type { Finding } from '../../../api/report.ts';
import type { Listing } from '../../../api/trust-sets.ts';
import { distinct, isNamedBy, type Certificate, type CertificateQuery } from '../certificate.ts';
import type { Crl } from '../crl.ts';
import type { Name } from '../name.ts';

/** What a path is validated for. */
export type Purpose = 'signature' | 'timestamp';

export interface Anchor {
  certificate: Certificate;
  /** The name of the source that vouches for it. */
  source: string;
  /** Absent if it is trusted for every purpose. */
  purposes?: Purpose[];
  /** Absent if its status is the same at all times. */
  isGrantedAt?(moment: Date): boolean;
}

export interface TrustSource {
  anchors(query: CertificateQuery): Anchor[];
  /** Certificates to build paths from. They are not trusted. */
  intermediates(query: CertificateQuery): Certificate[];
  crls?(issuer: Name): Crl[];
  /** For a source that knows its anchors by fingerprint, wherever the certificates come from. */
  recognise?(certificate: Certificate): Anchor[];
  /** What it has to say of a signer's path, whether or not that reached an anchor. */
  assess?(path: JudgedPath): Assessment;
}

/** A path in which each certificate was really issued by the next. */
export interface JudgedPath {
  certificates: [Certificate, ...Certificate[]];
  top: Certificate;
  /** The names of the sources that vouch for some certificate on it. Empty if it reached no anchor. */
  sources: string[];
  purpose: Purpose;
  /** The best signature time, the time that the signer claims, and the real present. */
  moment: Date;
  claimed?: Date;
  now: Date;
}

export interface Assessment {
  listed?: Listing;
  findings: Finding[];
}

/** The anchors that count in one validation. */
export interface AnchorIndex {
  find(query: CertificateQuery): Certificate[];
  anchorOf(certificate: Certificate): Anchor | undefined;
  has(certificate: Certificate): boolean;
}

/** A source over certificates that are at hand, with anchors that are trusted outright. */
export function listedSource(
  source: string,
  anchors: Certificate[],
  intermediates: Certificate[] = [],
): TrustSource {
  const findAnchors = indexCertificates(anchors);
  return {
    anchors: (query) => findAnchors(query).map((certificate) => ({ certificate, source })),
    intermediates: indexCertificates(intermediates),
  };
}

export function combineSources(sources: TrustSource[]): TrustSource {
  return {
    anchors: (query) => sources.flatMap((source) => source.anchors(query)),
    intermediates: (query) => sources.flatMap((source) => source.intermediates(query)),
    crls: (issuer) => sources.flatMap((source) => source.crls?.(issuer) ?? []),
    recognise: (certificate) => sources.flatMap((source) => source.recognise?.(certificate) ?? []),
    assess(path) {
      const all = sources.flatMap((source) => source.assess?.(path) ?? []);
      return {
        listed: all.find(({ listed }) => listed)?.listed,
        findings: all.flatMap(({ findings }) => findings),
      };
    },
  };
}

/** Adds the anchors that `trust` recognises among its own certificates and those `atHand`. */
export function withRecognised(
  trust: TrustSource,
  atHand: (query: CertificateQuery) => Certificate[],
): TrustSource {
  return {
    ...trust,
    anchors(query) {
      const anchors = trust.anchors(query);
      const known = distinct([...anchors.map(({ certificate }) => certificate), ...atHand(query)]);
      return [...anchors, ...known.flatMap((certificate) => trust.recognise?.(certificate) ?? [])];
    },
  };
}

export function anchorsFor(trust: TrustSource, purpose: Purpose, moment: Date): AnchorIndex {
  const counts = (anchor: Anchor): boolean =>
    (anchor.purposes?.includes(purpose) ?? true) && (anchor.isGrantedAt?.(moment) ?? true);
  const find = (query: CertificateQuery): Anchor[] => trust.anchors(query).filter(counts);
  const anchorOf = ({ subject, fingerprint }: Certificate): Anchor | undefined =>
    find({ subject }).find(({ certificate }) => certificate.fingerprint === fingerprint);
  return {
    find: (query) => distinct(find(query).map(({ certificate }) => certificate)),
    anchorOf,
    has: (certificate) => anchorOf(certificate) !== undefined,
  };
}

/** Path building asks by subject, so only that is indexed. */
export function indexCertificates(all: Certificate[]): (query: CertificateQuery) => Certificate[] {
  let bySubject: Map<string, Certificate[]> | undefined;
  return (query) => {
    if (!('subject' in query)) return all.filter((certificate) => isNamedBy(query, certificate));
    bySubject ??= Map.groupBy(all, ({ subject }) => subject.key);
    return bySubject.get(query.subject.key) ?? [];
  };
}
