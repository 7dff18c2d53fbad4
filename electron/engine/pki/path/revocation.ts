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
import { crlIssuersOf, crlStatements, type Authenticate } from './crl-statements.ts';
import { askMirrors, type Mirror, type Reply } from './mirrors.ts';
import { ocspStatements } from './ocsp-statements.ts';
import type { Link } from './path.ts';
import { statusFrom, type CertificateStatus, type Statement } from './statement.ts';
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

type Source = Mirror<Partial<RevocationData>>;

export async function learnStatus(certificate: Certificate, inquiry: Inquiry): Promise<StatusAnswer> {
  const { validationData, fetcher, trust } = inquiry.context;
  const stored = crlIssuersOf(certificate).flatMap((name) => trust.crls?.(name) ?? []);
  let data: RevocationData = { ...validationData, crls: [...new Set([...validationData.crls, ...stored])] };
  let known = await weigh(certificate, data, inquiry);
  if (isSettled(known, inquiry.moment)) return known;

  let obstacle = obstacleWithoutAsking(certificate);
  for await (const reply of fetcher ? askSources(certificate, inquiry.issuer, fetcher) : []) {
    try {
      if ('error' in reply) throw reply.error;
      const { crls = [], ocsp = [] } = reply.answer;
      data = { crls: [...crls, ...data.crls], ocsp: [...ocsp, ...data.ocsp] };
      known = await weigh(certificate, data, inquiry);
      const decisive = [...crls, ...ocsp].filter((answer) => restsOn(known, answer));
      for (const answer of decisive) await fetcher?.keep(answer);
      if (decisive.length > 0) return known;
      obstacle = notice('status-unusable', { url: reply.mirror.url });
    } catch (error) {
      if (!isFailure(error)) throw error;
      obstacle = noticeOf(error);
    }
  }
  return { ...known, obstacle };
}

function obstacleWithoutAsking(certificate: Certificate): Notice {
  if (hasRevocationAddress(certificate)) return notice('status-offline');
  const addresses = textsOf('uri', fullNames(certificate.extensions.cRLDistributionPoints ?? []));
  return notice(addresses.some((url) => /^ldaps?:/i.test(url)) ? 'status-ldap-only' : 'status-no-address');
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
  const statements = [...fromOcsp, ...fromCrls, ...registerStatements(certificate, context)];
  return statusFrom(statements, { moment, now: context.now, notAfter: certificate.notAfter });
}

/** The register only revokes. It is not signed, so its "good" could not be shown to anyone else. */
function registerStatements({ serial, notBefore }: Certificate, context: ValidationContext): Statement[] {
  const entry = context.officeRevocations?.get(serial);
  if (!entry) return [];
  const revocation = { time: entry.time ?? notBefore, reason: entry.reason };
  const thisUpdate = revocation.time;
  return [
    { source: 'register', thisUpdate, revocation, clears: [], remembersFrom: notBefore, validationData: [] },
  ];
}

/** OCSP first: its answers are small and recent, so a slow responder is not overtaken by an older list. */
async function* askSources(
  certificate: Certificate,
  issuer: Link,
  { crl, ocsp }: RevocationFetcher,
): AsyncGenerator<Reply<Partial<RevocationData>>> {
  const responders = webUrls(accessUrls(certificate, 'ocsp')).flatMap((url): Source[] =>
    ocsp
      ? [
          {
            url,
            fetch: async (attempt) => ({ ocsp: await ocsp(url, certificate, issuer.certificate, attempt) }),
          },
        ]
      : [],
  );
  const lists = urlsOf(certificate.extensions.cRLDistributionPoints).map((url): Source => ({
    url,
    async fetch(attempt) {
      const served = await crl(url, attempt);
      // A list's own addresses are followed only once it is known to be the issuer's.
      const own = served.find(({ signed }) => isSoundlySignedBy(signed, issuer.spki));
      const deltaUrls = own ? urlsOf(own.extensions.freshestCRL ?? certificate.extensions.freshestCRL) : [];
      const deltas = await Promise.allSettled(
        deltaUrls.map((one) => crl(one, { ...attempt, onStall: () => {} })),
      );
      return {
        crls: [...served, ...deltas.flatMap((delta) => (delta.status === 'fulfilled' ? delta.value : []))],
      };
    },
  }));
  yield* askMirrors(responders);
  yield* askMirrors(lists);
}

function urlsOf(points: DistributionPoint[] = []): string[] {
  return webUrls(textsOf('uri', fullNames(points)));
}

function webUrls(urls: string[]): string[] {
  return [...new Set(urls)].filter((url) => /^https?:\/\//i.test(url)).slice(0, MAX_ADDRESSES);
}
