// Learns whether a certificate of a sound path was revoked: from the data at hand, and then from the network.
import type { Notice } from '../../../api/catalogue.ts';
import { isFailure, noticeOf } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { accessUrls, type Certificate } from '../certificate.ts';
import type { Crl } from '../crl.ts';
import { fullNames, type DistributionPoint } from '../distribution-point.ts';
import { textsOf } from '../general-name.ts';
import type { ValidationData } from '../validation-data.ts';
import type { OcspResponse } from '../ocsp.ts';
import { isSoundlySignedBy } from '../signature.ts';
import { allowsUsage } from '../usage.ts';
import type { ValidationContext, RevocationFetcher } from './context.ts';
import { crlStatements, type Authenticate } from './crl-statements.ts';
import { ocspStatements } from './ocsp-statements.ts';
import type { Link } from './path.ts';
import { statusFrom, type CertificateStatus } from './statement.ts';
import type { AnchorIndex } from './trust-source.ts';

/** Of each kind, for one certificate. */
const MAX_ADDRESSES = 8;

export interface Inquiry {
  context: ValidationContext;
  anchors: AnchorIndex;
  issuer: Link;
  moment: Date;
  /** For a CRL that the issuer did not sign with the key that signed the certificate. */
  vouchForOtherSigner: Authenticate;
}

/** `obstacle` says why the status is unknown. */
export type StatusAnswer = CertificateStatus & { obstacle?: Notice };

type RevocationData = Pick<ValidationData, 'crls' | 'ocsp'>;

interface Source {
  url: string;
  fetch(): Promise<Partial<RevocationData>>;
}

export async function learnStatus(certificate: Certificate, inquiry: Inquiry): Promise<StatusAnswer> {
  const { validationData, fetcher } = inquiry.context;
  let data: RevocationData = validationData;
  let known = await weigh(certificate, data, inquiry);
  if (isSettled(known, inquiry.moment)) return known;

  const hasAddress = hasRevocationAddress(certificate);
  let obstacle: Notice = notice(hasAddress ? 'status-offline' : 'status-no-address');
  for (const { url, fetch } of fetcher ? sourcesOf(certificate, inquiry.issuer, fetcher) : []) {
    try {
      const { crls = [], ocsp = [] } = await fetch();
      data = { crls: [...crls, ...data.crls], ocsp: [...ocsp, ...data.ocsp] };
      known = await weigh(certificate, data, inquiry);
      const decisive = [...crls, ...ocsp].filter((answer) => restsOn(known, answer));
      for (const answer of decisive) await fetcher?.keep(answer);
      if (decisive.length > 0) return known;
      obstacle = notice('status-unusable', { url });
    } catch (error) {
      if (!isFailure(error)) throw error;
      obstacle = noticeOf(error);
    }
  }
  return { ...known, obstacle };
}

export function hasRevocationAddress(certificate: Certificate): boolean {
  return (
    [...webUrls(accessUrls(certificate, 'ocsp')), ...urlsOf(certificate.extensions.cRLDistributionPoints)]
      .length > 0
  );
}

/** What was said before the moment may have been overtaken: a signer can embed the last list that lacks them. */
function isSettled(known: CertificateStatus, moment: Date): boolean {
  if (known.status === 'unknown') return false;
  if (known.status === 'revoked' && known.revocation.reason !== 'certificateHold') return true;
  return known.grounds.every(({ thisUpdate }) => thisUpdate >= moment);
}

function restsOn(known: CertificateStatus, answer: Crl | OcspResponse): boolean {
  const used =
    known.status === 'unknown' ? [] : known.grounds.flatMap(({ validationData }) => validationData);
  return used.some(({ crls = [], ocsp = [] }) => [...crls, ...ocsp].includes(answer));
}

async function weigh(
  certificate: Certificate,
  { crls, ocsp }: RevocationData,
  inquiry: Inquiry,
): Promise<CertificateStatus> {
  const { context, issuer, moment } = inquiry;
  const fromCrls = await crlStatements(certificate, crls, async (crl) => {
    const isIssuers =
      crl.issuer.key === issuer.certificate.subject.key && isSoundlySignedBy(crl.signed, issuer.spki);
    if (!isIssuers) return inquiry.vouchForOtherSigner(crl);
    return allowsUsage(issuer.certificate, 'cRLSign') ? { validationData: {} } : undefined;
  });
  const fromOcsp = await ocspStatements(certificate, ocsp, {
    issuer,
    anchors: inquiry.anchors,
    intermediates: context.trust.intermediates,
    certificates: context.validationData.certificates,
    // A responder cannot speak for itself, so only CRLs are asked.
    statusOf: (responder, producedAt) => {
      const fetcher = context.fetcher && { ...context.fetcher, ocsp: undefined };
      const validationData = { ...context.validationData, crls, ocsp: [] };
      return learnStatus(responder, {
        ...inquiry,
        moment: producedAt,
        context: { ...context, validationData, fetcher },
      });
    },
  });
  return statusFrom([...fromOcsp, ...fromCrls], { moment, now: context.now, notAfter: certificate.notAfter });
}

/** OCSP first: its answers are small and recent. */
function sourcesOf(certificate: Certificate, issuer: Link, { crl, ocsp }: RevocationFetcher): Source[] {
  const responders = webUrls(accessUrls(certificate, 'ocsp')).flatMap((url) =>
    ocsp ? { url, fetch: async () => ({ ocsp: await ocsp(url, certificate, issuer.certificate) }) } : [],
  );
  const lists = urlsOf(certificate.extensions.cRLDistributionPoints).map((url) => ({
    url,
    async fetch() {
      const served = await crl(url);
      // A list's own addresses are followed only once it is known to be the issuer's.
      const own = served.find(({ signed }) => isSoundlySignedBy(signed, issuer.spki));
      const deltaUrls = own ? urlsOf(own.extensions.freshestCRL ?? certificate.extensions.freshestCRL) : [];
      const deltas = await Promise.allSettled(deltaUrls.map((one) => crl(one)));
      return {
        crls: [...served, ...deltas.flatMap((delta) => (delta.status === 'fulfilled' ? delta.value : []))],
      };
    },
  }));
  return [...responders, ...lists];
}

function urlsOf(points: DistributionPoint[] = []): string[] {
  return webUrls(textsOf('uri', fullNames(points)));
}

function webUrls(urls: string[]): string[] {
  return [...new Set(urls)].filter((url) => /^https?:\/\//i.test(url)).slice(0, MAX_ADDRESSES);
}
