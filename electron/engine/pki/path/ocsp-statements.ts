// Which OCSP responses speak of a certificate, and whether their responders may (RFC 6960 §3.2, §4.2.2.2).
import { isCurrent, type Certificate } from '../certificate.ts';
import type { ValidationData } from '../validation-data.ts';
import { isAnswerAbout, type OcspResponse } from '../ocsp.ts';
import { isSoundlySignedBy } from '../signature.ts';
import { allowsUsage, namesPurpose } from '../usage.ts';
import type { Link } from './path.ts';
import { ALL_REASONS, type CertificateStatus, type Statement } from './statement.ts';
import type { AnchorIndex, TrustSource } from './trust-source.ts';

export interface Responders extends Pick<TrustSource, 'intermediates'> {
  issuer: Link;
  anchors: AnchorIndex;
  /** Where a responder's certificate may be, beside the response itself. */
  certificates: Certificate[];
  statusOf(responder: Certificate, moment: Date): Promise<CertificateStatus>;
}

interface Authority {
  proof: Partial<ValidationData>[];
  /** A responder speaks for no time after its certificate ends: nobody guards or revokes its key then. */
  until?: Date;
  /** Its certificate names a list that is not at hand. It may have been revoked, so it clears nobody. */
  isUnchecked?: boolean;
}

export async function ocspStatements(
  certificate: Certificate,
  responses: OcspResponse[],
  responders: Responders,
): Promise<Statement[]> {
  const statements: Statement[] = [];
  for (const response of responses) {
    const answers = response.answers.filter((answer) =>
      isAnswerAbout(answer, certificate, responders.issuer.certificate),
    );
    const authority = answers.length > 0 && (await authenticate(response, certificate, responders));
    if (!authority) continue;
    const { proof, until, isUnchecked } = authority;
    const capped = (time: Date): Date => (until && until < time ? until : time);
    for (const { status, thisUpdate, nextUpdate, archiveCutoff = thisUpdate } of answers) {
      if (status === 'unknown') continue;
      statements.push({
        source: 'ocsp',
        thisUpdate: capped(thisUpdate),
        nextUpdate: nextUpdate && capped(nextUpdate),
        revocation: status === 'good' ? undefined : status,
        clears: isUnchecked ? [] : ALL_REASONS,
        remembersFrom: archiveCutoff,
        validationData: [{ ocsp: [response] }, ...proof],
      });
    }
  }
  return statements;
}

async function authenticate(
  response: OcspResponse,
  subject: Certificate,
  responders: Responders,
): Promise<Authority | undefined> {
  const { issuer, anchors } = responders;
  if (isSoundlySignedBy(response.signed, issuer.spki)) return { proof: [] };

  // A trusted list vouches for a service's own purpose, not for its word on every other authority's certificates.
  const isTrusted = (one: Certificate): boolean => anchors.has(one) && !anchors.anchorOf(one)?.purposes;
  const { responder: id } = response;
  const named = id ? [...responders.intermediates(id), ...anchors.find(id)] : [];
  const responder = [...response.certificates, ...responders.certificates, ...named].find(
    (candidate) =>
      namesPurpose(candidate, 'ocspSigning') &&
      allowsUsage(candidate, 'digitalSignature', 'nonRepudiation') &&
      !candidate.spki.equals(subject.spki) &&
      candidate.extensions.unusable.length === 0 &&
      isCurrent(candidate, response.producedAt) &&
      (isTrusted(candidate) || isIssuedBy(candidate, issuer)) &&
      isSoundlySignedBy(response.signed, candidate.spki),
  );
  if (!responder) return undefined;

  const authority = { proof: [{ certificates: [responder] }], until: responder.notAfter };
  if (responder.extensions.ocspNoCheck || isTrusted(responder)) return authority;
  const known = await responders.statusOf(responder, response.producedAt);
  // RFC 6960 §4.2.2.2.1 leaves it to us where the issuer names no way to check the responder.
  if (known.status === 'unknown')
    return { ...authority, isUnchecked: responder.extensions.cRLDistributionPoints !== undefined };
  // A responder revoked at any time could have dated its answer as it pleased.
  if (known.revocation) return undefined;
  return {
    ...authority,
    proof: [...authority.proof, ...known.grounds.flatMap(({ validationData }) => validationData)],
  };
}

function isIssuedBy(certificate: Certificate, issuer: Link): boolean {
  return (
    certificate.issuer.key === issuer.certificate.subject.key &&
    isSoundlySignedBy(certificate.signed, issuer.spki)
  );
}
