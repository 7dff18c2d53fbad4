// Finds and validates a signature's signer: the certificate, its path, its fitness, and the signature value.
import { unlessRefused } from '../../api/errors.ts';
import { finding, isError } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';
import { readPublicKey } from '../crypto/public-key.ts';
import {
  distinct,
  isNamedBy,
  isPractice,
  ownerName,
  type Certificate,
  type CertificateQuery,
} from '../pki/certificate.ts';
import { summarise } from '../pki/describe.ts';
import { displayName } from '../pki/name.ts';
import type { BestSignatureTime, ValidationContext } from '../pki/path/context.ts';
import { about } from '../pki/path/path.ts';
import type { Assessment, Purpose } from '../pki/path/trust-source.ts';
import { describeChain, isTrusted, validateCertificate, type PathValidation } from '../pki/path/validate.ts';
import { fitnessForSigning, isForTimestamps, mayIssueFor } from '../pki/usage.ts';
import { noFacts, verdictOf, type Facts } from './conclusion.ts';
import { attempt, refusalOf, type Integrity } from './integrity.ts';
import { checkSignerKeyPeriod, checkTimestampKeyPeriod } from './key-usage-period.ts';
import type { ParsedSignature } from './signature.ts';

/** Certificates that all answer to one signer's identifier. */
const MAX_SIGNER_CANDIDATES = 8;
const BROKEN_LINKS = [
  'certificate-signature-bad',
  'certificate-signature-unsupported',
  'issuer-not-authority',
];

export interface SignerValidation {
  facts: Facts;
  /** Absent when the signer's certificate is. */
  path?: PathValidation;
}

/** Of several certificates that fit the signer's identifier, the one that fares best counts. */
export async function validateSigner(
  signature: ParsedSignature,
  time: BestSignatureTime,
  context: ValidationContext,
): Promise<SignerValidation> {
  const { kind, signer } = signature;
  let best: SignerValidation | undefined;
  for (const certificate of signer ? candidatesFor(signer, context) : []) {
    const tried = await validateCandidate(signature, certificate, time, context).catch((error: unknown) => ({
      facts: factsOf(kind, refusalOf(error)),
    }));
    if (!best || meritOf(tried) > meritOf(best)) best = tried;
  }
  if (best) return best;

  const facts = factsOf(kind, await attempt(() => signature.checkIntegrity()));
  const missing = signer ? [finding('signer-missing', { id: describeId(signer) })] : [];
  return { facts: { ...facts, findings: [...facts.findings, ...missing] } };
}

function candidatesFor(id: CertificateQuery, { trust, validationData }: ValidationContext): Certificate[] {
  return distinct([
    ...trust.intermediates(id),
    ...validationData.certificates.filter((certificate) => isNamedBy(id, certificate)),
    ...trust.anchors(id).map(({ certificate }) => certificate),
  ]).slice(0, MAX_SIGNER_CANDIDATES);
}

/** The value is checked with the key of the very path that is judged, since a key may inherit parameters along it. */
async function validateCandidate(
  signature: ParsedSignature,
  certificate: Certificate,
  time: BestSignatureTime,
  context: ValidationContext,
): Promise<SignerValidation> {
  const { kind } = signature;
  const path = await validateCertificate(certificate, time, context, kind);
  const { spki } = path.links[0];
  const integrity = factsOf(kind, await attempt(() => signature.checkIntegrity({ certificate, spki })));
  const fitness = [
    ...[...checkFitness(certificate, kind), ...checkKeyPeriod(certificate, signature, time, context)].map(
      (one) => about(certificate, one),
    ),
    ...path.links.slice(1).flatMap((link) => checkIssuerPurpose(link.certificate, kind)),
  ];
  const { listed, findings: ofSources } = assessPath(path, kind, time, context);
  const facts: Facts = {
    ...integrity,
    trusted: isTrusted(path) && !ofSources.some(isError),
    listed,
    signer: summarise(certificate),
    algorithm: { ...integrity.algorithm, key: unlessRefused(() => readPublicKey(spki))?.title },
    chain: describeChain(path),
    findings: [...integrity.findings, ...fitness, ...path.findings, ...ofSources],
  };
  return { facts, path };
}

function assessPath(
  { links, anchored, anchors, findings }: PathValidation,
  purpose: Purpose,
  { moment, claimed }: BestSignatureTime,
  { trust, now }: ValidationContext,
): Assessment {
  // Anyone can write a listed authority's name into a certificate.
  if (!trust.assess || findings.some(({ code }) => BROKEN_LINKS.includes(code))) return { findings: [] };
  const [{ certificate: signer }, ...above] = links;
  const issuers = above.map(({ certificate }) => certificate);
  const sources = anchored ? [...anchors.values()].map(({ source }) => source) : [];
  return trust.assess({
    certificates: [signer, ...issuers],
    top: issuers.at(-1) ?? signer,
    sources,
    purpose,
    moment,
    claimed,
    now,
  });
}

function checkKeyPeriod(
  certificate: Certificate,
  { kind, claimedTime }: ParsedSignature,
  time: BestSignatureTime,
  { at, options }: ValidationContext,
): Finding[] {
  if (options?.ignoreKeyUsagePeriod) return [];
  return kind === 'timestamp'
    ? checkTimestampKeyPeriod(certificate, claimedTime)
    : checkSignerKeyPeriod(certificate, time, at);
}

function factsOf(kind: Facts['kind'], { intact, findings, digest = '' }: Integrity): Facts {
  return { ...noFacts(kind), intact, findings, algorithm: { digest } };
}

function checkFitness(certificate: Certificate, kind: Facts['kind']): Finding[] {
  const name = ownerName(certificate);
  if (kind === 'timestamp')
    return isForTimestamps(certificate) ? [] : [finding('timestamp-authority-unfit', { name })];
  const fitness = fitnessForSigning(certificate);
  return [
    fitness === 'unfit' && finding('signer-unfit', { name }),
    fitness === 'doubtful' && finding('signer-purpose-doubtful', { name }),
    isPractice(certificate) && finding('practice-identity'),
  ].filter((one) => one !== false);
}

function checkIssuerPurpose(authority: Certificate, kind: Facts['kind']): Finding[] {
  if (mayIssueFor(authority, kind)) return [];
  return [about(authority, finding('issuer-purpose', { name: ownerName(authority) }))];
}

function meritOf({ facts }: SignerValidation): number {
  return 2 * ['invalid', 'indeterminate', 'valid'].indexOf(verdictOf(facts)) + (facts.intact ? 1 : 0);
}

export function describeId(id: CertificateQuery): string {
  if ('keyId' in id) return id.keyId.toString('hex');
  if ('subject' in id) return displayName(id.subject);
  return `${displayName(id.issuer)}, ${id.serial.toString(16).toUpperCase()}`;
}
