// The one path validator: it builds paths, judges each, and gives the best with all its findings.
import { finding, isError } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { ChainLink, Finding, RevocationStatus } from '../../../api/report.ts';
import { distinct, isAuthority, isSelfIssued, ownerName, type Certificate } from '../certificate.ts';
import type { Crl } from '../crl.ts';
import { summarise } from '../describe.ts';
import { mergeValidationData, type ValidationData } from '../validation-data.ts';
import { isSoundlySignedBy } from '../signature.ts';
import { allowsUsage } from '../usage.ts';
import { isShownAfter, type ValidationContext, type BestSignatureTime } from './context.ts';
import { buildPaths, MAX_PATH_STEPS, ORDINARY_PATH_STEPS, type Search } from './building.ts';
import type { Authenticate, Voucher } from './crl-statements.ts';
import { withFetchedIssuers } from './missing-issuers.ts';
import { about, linkUp, type Link, type Path } from './path.ts';
import { learnStatus, type StatusAnswer } from './revocation.ts';
import { checkStructure, checkValidity } from './rules.ts';
import {
  anchorsFor,
  indexCertificates,
  listedSource,
  withRecognised,
  type Anchor,
  type Purpose,
} from './trust-source.ts';

export interface PathValidation extends Path {
  findings: Finding[];
  /** By fingerprint, for the links that are anchors. */
  anchors: Map<string, Anchor>;
  /** By fingerprint, for the certificates whose status was sought. */
  statuses: Map<string, StatusAnswer>;
  /** The certificates, CRLs and responses that the outcome rests on. */
  relied: ValidationData;
}

/** What the validations of one certificate and of its CRLs' signers share. */
interface Work extends Pick<Search, 'anchors' | 'others' | 'budget'> {
  context: ValidationContext;
  /** CRL signers whose own validation is under way. */
  pending: Certificate[];
}

export function validateCertificate(
  certificate: Certificate,
  time: BestSignatureTime,
  context: ValidationContext,
  purpose: Purpose = 'signature',
): Promise<PathValidation> {
  return withFetchedIssuers((fetched) => validateWith(fetched, certificate, time, context, purpose), context);
}

async function validateWith(
  fetched: Certificate[],
  certificate: Certificate,
  time: BestSignatureTime,
  context: ValidationContext,
  purpose: Purpose,
): Promise<PathValidation> {
  const atHand = indexCertificates([...context.validationData.certificates, ...fetched]);
  const others: Search['others'] = (query) =>
    distinct([...context.trust.intermediates(query), ...atHand(query)]);
  const trust = withRecognised(context.trust, others);
  const anchors = anchorsFor(trust, purpose, time.moment);
  const { spare = { steps: Infinity } } = context;
  const allowed = Math.min(MAX_PATH_STEPS, ORDINARY_PATH_STEPS + spare.steps);
  const budget = { steps: allowed };
  const validation = await validate(certificate, time, { context, anchors, others, budget, pending: [] });
  spare.steps -= Math.max(0, allowed - budget.steps - ORDINARY_PATH_STEPS);
  return validation;
}

export function isTrusted({ anchored, findings }: PathValidation): boolean {
  return anchored && !findings.some(isError);
}

export function describeChain({ links, findings, statuses, anchors }: PathValidation): ChainLink[] {
  return links.map(({ certificate }) => {
    const known = statuses.get(certificate.fingerprint);
    return {
      ...summarise(certificate),
      anchor: anchors.has(certificate.fingerprint),
      failing: findings.some((one) => isError(one) && one.certificate === certificate.fingerprint),
      revocation: known && describeStatus(known),
    };
  });
}

async function validate(
  certificate: Certificate,
  time: BestSignatureTime,
  work: Work,
): Promise<PathValidation> {
  const { options } = work.context;
  const search = { ...work, moment: time.moment, requireRoot: options?.requireRoot ?? false };
  let best: PathValidation | undefined;
  for (const path of buildPaths([certificate], search)) {
    const outcome = await checkPath(path, time, work);
    // No other path can undo the revocation of the certificate itself.
    if (outcome.statuses.get(certificate.fingerprint)?.status === 'revoked') return outcome;
    if (!best || faultsOf(outcome) < faultsOf(best)) best = outcome;
    if (faultsOf(best) === 0) break;
  }
  best ??= await checkPath({ links: linkUp([certificate]), anchored: false }, time, work);
  // Even a faultless path may then lack a list whose signer was not reached.
  const gaveUp = work.budget.steps === 0;
  return gaveUp ? { ...best, findings: [finding('path-too-complex'), ...best.findings] } : best;
}

/** Lower is better: reaching an anchor counts most, then errors, then a status that is unknown. */
function faultsOf({ anchored, findings, links }: PathValidation): number {
  const unknown = findings.filter(({ code }) => code === 'revocation-unknown').length;
  return (anchored ? 0 : 1e6 - links.length * 1e4) + findings.filter(isError).length * 100 + unknown;
}

async function checkPath(path: Path, time: BestSignatureTime, work: Work): Promise<PathValidation> {
  const { context } = work;
  const findings = checkStructure(path, context.options ?? {});
  // The addresses in a certificate are followed only if a trusted authority put them there.
  const isSound = path.anchored && !findings.some(isError);
  findings.push(...checkValidity(path, time, context));

  const statuses = new Map<string, StatusAnswer>();
  const used: Partial<ValidationData>[] = [
    { certificates: path.links.map(({ certificate }) => certificate) },
  ];
  if (context.revocation === 'off') findings.push(finding('revocation-not-checked'));
  for (const { certificate, issuer } of isSound ? linksToAsk(path, context) : []) {
    if (!issuer) continue;
    const vouchForOtherSigner: Authenticate = (crl) => vouchForSigner(crl, path, time.moment, work);
    const known = await learnStatus(certificate, {
      context,
      anchors: work.anchors,
      issuer,
      moment: time.moment,
      vouchForOtherSigner,
    });
    statuses.set(certificate.fingerprint, known);
    findings.push(...statusFindings(certificate, known, time, work).map((one) => about(certificate, one)));
    if (known.status !== 'unknown')
      used.push(...known.grounds.flatMap(({ validationData }) => validationData));
  }
  const anchors = new Map(
    path.links.flatMap(({ certificate }) => {
      const anchor = work.anchors.anchorOf(certificate);
      return anchor ? [[certificate.fingerprint, anchor] as const] : [];
    }),
  );
  return { ...path, findings, anchors, statuses, relied: mergeValidationData(used) };
}

function linksToAsk({ links }: Path, { revocation, options }: ValidationContext): Link[] {
  if (revocation === 'off') return [];
  return options?.leafRevocationOnly ? links.slice(0, 1) : links;
}

function statusFindings(
  certificate: Certificate,
  known: StatusAnswer,
  time: BestSignatureTime,
  { context, anchors }: Work,
): Finding[] {
  const name = ownerName(certificate);
  if (known.status === 'unknown') {
    const reason = known.obstacle ?? notice('status-offline');
    // A trusted certificate needs no status; one is sought only in case it is bad.
    if (anchors.has(certificate)) return [];
    return [
      finding(context.revocation === 'require' ? 'revocation-required' : 'revocation-unknown', {
        name,
        reason,
      }),
    ];
  }
  if (!known.revocation) return [];
  const { time: revokedAt, reason } = known.revocation;
  const params = { name, time: revokedAt.toISOString(), reason: notice(`revoked-${reason}`) };
  if (known.status === 'good') return [finding('certificate-revoked-since', params)];
  const isFinal = reason !== 'certificateHold' && isShownAfter(time, revokedAt);
  return [finding(isFinal ? 'certificate-revoked-before' : 'certificate-revoked', params)];
}

/** RFC 5280 §6.3.3 (f): another signer of a CRL needs a path of its own, to the same anchor. */
async function vouchForSigner(crl: Crl, path: Path, moment: Date, work: Work): Promise<Voucher | undefined> {
  const ownAnchors = path.links.map(({ certificate }) => certificate).filter(work.anchors.has);
  const anchors = anchorsFor(listedSource('path', ownAnchors), 'signature', moment);
  const context = { ...work.context, options: {} };
  const time = { moment: crl.thisUpdate > moment ? crl.thisUpdate : moment };

  for (const signer of [
    ...work.anchors.find({ subject: crl.issuer }),
    ...work.others({ subject: crl.issuer }),
  ]) {
    if (work.budget.steps === 0) break;
    work.budget.steps--;
    if (!signsLists(signer) || !isSoundlySignedBy(crl.signed, signer.spki)) continue;
    const isPartial = isForOneKey(crl, signer, path);
    // A signer's own status may be on the list that it signs.
    if (work.pending.some(({ fingerprint }) => fingerprint === signer.fingerprint))
      return { validationData: {}, isPartial };
    const outcome = await validate(signer, time, {
      ...work,
      anchors,
      context,
      pending: [...work.pending, signer],
    });
    if (isTrusted(outcome)) return { validationData: outcome.relied, isPartial };
  }
  return undefined;
}

/** A certificate that says nothing of its usage is not thereby one for lists, unless it is an authority's. */
function signsLists(signer: Certificate): boolean {
  return signer.extensions.keyUsage?.includes('cRLSign') ?? isAuthority(signer);
}

/**
 * RFC 5280 takes a list that names no scope to be for all of its issuer's keys. But Windows and Russian
 * authorities take a new key under the old name, and keep a list for each. A rollover by the standard links
 * the keys with self-issued certificates.
 */
function isForOneKey({ extensions }: Crl, signer: Certificate, { links }: Path): boolean {
  const { issuingDistributionPoint: scope, caVersion } = extensions;
  if (scope?.name || scope?.indirect) return false;
  const isLinked = isSelfIssued(signer) || links.some(({ spki }) => spki.equals(signer.spki));
  return caVersion ?? (!isLinked && isAuthority(signer) && allowsUsage(signer, 'keyCertSign'));
}

function describeStatus(known: StatusAnswer): RevocationStatus {
  if (known.status === 'unknown') return { status: 'unknown' };
  const [{ source, thisUpdate }] = known.grounds;
  const revokedAt = known.revocation?.time.toISOString();
  return { status: known.status, source, issuedAt: thisUpdate.toISOString(), revokedAt };
}
