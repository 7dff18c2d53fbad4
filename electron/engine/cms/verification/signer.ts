// Judges one signer: integrity, the certificate's fitness, and its path.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { findDigest } from '../../crypto/digests.ts';
import { unlessRefused } from '../../../api/errors.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { distinct, isPractice, ownerName, type Certificate } from '../../pki/certificate.ts';
import { summarise } from '../../pki/describe.ts';
import { displayName } from '../../pki/name.ts';
import { fitnessForSigning, isForTimestamps, mayIssueFor } from '../../pki/usage.ts';
import type { ValidationContext, BestSignatureTime } from '../../pki/path/context.ts';
import { about } from '../../pki/path/path.ts';
import {
  describeChain,
  isTrusted,
  validateCertificate,
  type PathValidation,
} from '../../pki/path/validate.ts';
import { identifies, type CertificateId } from '../identifier.ts';
import type { SignerInfo } from '../signer-info.ts';
import { namesCertificate } from '../signing-certificate.ts';
import { conclude, noFacts, type Facts } from './conclusion.ts';
import { attempt, checkIntegrity, type Integrity, type Subject } from './integrity.ts';

/** Certificates that all answer to one signer's identifier. */
const MAX_SIGNER_CANDIDATES = 8;

export interface Judged {
  facts: Facts;
  /** Absent when the signer's certificate is. */
  validation?: PathValidation;
}

export interface Occasion {
  kind: Facts['kind'];
  time: BestSignatureTime;
  context: ValidationContext;
}

export async function validateSigner(
  signer: SignerInfo,
  subject: Subject,
  occasion: Occasion,
): Promise<Judged> {
  const { validationData, trust } = occasion.context;
  const anchors = trust.anchors(signer.id).map(({ certificate }) => certificate);
  const candidates = distinct(
    [...trust.intermediates(signer.id), ...validationData.certificates, ...anchors].filter((one) =>
      identifies(signer.id, one),
    ),
  );
  const digest = findDigest(signer.digestAlgorithm.oid)?.title ?? signer.digestAlgorithm.oid;

  let best: Judged | undefined;
  for (const certificate of candidates.slice(0, MAX_SIGNER_CANDIDATES)) {
    const judged = await judgeKeyUse(certificate, digest, occasion, async (spki) => {
      const { intact, findings } = await checkIntegrity(signer, spki, subject);
      return { intact, findings: [...findings, ...(await checkBinding(signer, certificate, occasion))] };
    });
    if (!best || meritOf(judged) > meritOf(best)) best = judged;
  }
  if (best) return best;

  const { intact, findings } = await checkIntegrity(signer, undefined, subject);
  const missing = finding('signer-missing', { id: describeId(signer.id) });
  return {
    facts: { ...noFacts(occasion.kind), intact, algorithm: { digest }, findings: [...findings, missing] },
  };
}

/** `check` is given the key of the very path that is judged, since a key may inherit parameters along it. */
export async function judgeKeyUse(
  certificate: Certificate,
  digest: string,
  { kind, time, context }: Occasion,
  check: (spki: Buffer) => Promise<Integrity>,
): Promise<Judged> {
  const validation = await validateCertificate(certificate, time, context, kind);
  const { spki } = validation.links[0];
  const { intact, findings } = await check(spki);
  const fitness = [
    ...checkFitness(certificate, kind).map((one) => about(certificate, one)),
    ...validation.links.slice(1).flatMap((link) => checkIssuerPurpose(link.certificate, kind)),
  ];
  const facts: Facts = {
    ...noFacts(kind),
    intact,
    trusted: isTrusted(validation),
    signer: summarise(certificate),
    algorithm: { digest, key: unlessRefused(() => readPublicKey(spki))?.title },
    chain: describeChain(validation),
    findings: [...findings, ...fitness, ...validation.findings],
  };
  return { facts, validation };
}

async function checkBinding(
  { signedAttributes }: SignerInfo,
  certificate: Certificate,
  { kind }: Occasion,
): Promise<Finding[]> {
  const { findings } = await attempt(() => {
    const isNamed = namesCertificate(signedAttributes, certificate);
    if (isNamed === false) return { intact: false, findings: [finding('signing-certificate-mismatch')] };
    // RFC 3161 §2.4.2.
    return { intact: true, findings: !isNamed && kind === 'timestamp' ? [finding('timestamp-unbound')] : [] };
  });
  return findings;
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

function meritOf({ facts }: Judged): number {
  return 2 * ['invalid', 'indeterminate', 'valid'].indexOf(conclude(facts).verdict) + (facts.intact ? 1 : 0);
}

export function describeId(id: CertificateId): string {
  return 'keyId' in id
    ? id.keyId.toString('hex')
    : `${displayName(id.issuer)}, ${id.serial.toString(16).toUpperCase()}`;
}
