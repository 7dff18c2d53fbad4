// What RFC 5280 §6.1 asks of a path, apart from revocation. An anchor's own limits bind too (RFC 5937).
import type { Notice } from '../../../api/catalogue.ts';
import { unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Finding } from '../../../api/report.ts';
import type { DigestAlgorithm } from '../../crypto/digests.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { isAuthority, isSelfIssued, ownerName, type Certificate } from '../certificate.ts';
import { displayName } from '../name.ts';
import { checkSigned, digestOf, isSignedBy } from '../signature.ts';
import { allowsUsage } from '../usage.ts';
import { isShownAfter, type ValidationContext, type PathOptions, type BestSignatureTime } from './context.ts';
import { checkNameConstraints } from './name-constraints.ts';
import { about, type Link, type Path } from './path.ts';
import { processPolicies } from './policies.ts';

/** Whether the path holds together, whatever the time. */
export function checkStructure(path: Path, options: PathOptions): Finding[] {
  const certificates = path.links.map(({ certificate }) => certificate);
  const ofLinks = path.links.flatMap((link, index) => {
    const findings = [
      ...checkSignature(link, options),
      ...checkStrength(link),
      ...(options.ignoreCritical ? [] : checkExtensions(link.certificate)),
      ...(index > 0 ? checkIssuer(link, certificates.slice(1, index), options) : []),
    ];
    return findings.map((one) => about(link.certificate, one));
  });
  return [
    ...checkEnd(path),
    ...ofLinks,
    ...checkNameConstraints(certificates),
    ...(path.anchored ? processPolicies(certificates, options).findings : []),
  ];
}

export function checkValidity(
  { links }: Path,
  time: BestSignatureTime,
  context: ValidationContext,
): Finding[] {
  if (context.options?.ignoreTime) return [];
  return links.flatMap(({ certificate }, index) => {
    const found = validityFinding(certificate, index === 0, time, context.at);
    return found ? about(certificate, found) : [];
  });
}

/** `name` is the thing that relies on the digest, as the start of a sentence. */
export function checkDigestStrength(digest: DigestAlgorithm | undefined, name: Notice): Finding[] {
  if (!digest || digest.strength === 'good') return [];
  return [
    finding(digest.strength === 'weak' ? 'algorithm-weak' : 'algorithm-broken', {
      name,
      algorithm: digest.title,
    }),
  ];
}

function checkEnd({ links, anchored }: Path): Finding[] {
  if (anchored) return [];
  const { certificate, spki } = links.at(-1) ?? links[0];
  const name = ownerName(certificate);
  const isRoot = isSelfIssued(certificate) && isSignedBy(certificate.signed, spki);
  const issuer = displayName(certificate.issuer);
  return [
    about(
      certificate,
      isRoot ? finding('untrusted-root', { name }) : finding('issuer-missing', { name, issuer }),
    ),
  ];
}

function checkSignature(link: Link, { checkRootSignature }: PathOptions): Finding[] {
  const { certificate } = link;
  const issuer = link.issuer ?? (checkRootSignature && isSelfIssued(certificate) ? link : undefined);
  const name = ownerName(certificate);
  switch (issuer && checkSigned(certificate.signed, issuer.spki)) {
    case 'bad':
      return [finding('certificate-signature-bad', { name, issuer: displayName(certificate.issuer) })];
    case 'unsupported':
      return [finding('certificate-signature-unsupported', { name })];
    default:
      return [];
  }
}

/** Nothing rests on the signature of the topmost certificate, so its digest does not matter. */
function checkStrength({ certificate, spki, issuer }: Link): Finding[] {
  const name = notice('the-certificate-of', { name: ownerName(certificate) });
  const key = unlessRefused(() => readPublicKey(spki));
  const findings = [
    ...(issuer ? checkDigestStrength(digestOf(certificate.signed), name) : []),
    ...(key?.weak ? [finding('algorithm-weak', { name, algorithm: key.title })] : []),
  ];
  return findings.map((one) => ({ ...one, check: 'chain' }));
}

function checkExtensions(certificate: Certificate): Finding[] {
  const name = ownerName(certificate);
  return certificate.extensions.unusable.map((oid) => finding('extension-unusable', { name, oid }));
}

/** §6.1.4 (k) to (n). `between` are the authorities below this one. */
function checkIssuer({ certificate, issuer }: Link, between: Certificate[], options: PathOptions): Finding[] {
  const name = ownerName(certificate);
  const mayIssue = isAuthority(certificate) || (!issuer && isEarlyRoot(certificate));
  const below = between.filter((one) => !isSelfIssued(one)).length;
  const isTooLong =
    below > (certificate.extensions.basicConstraints?.pathLength ?? Infinity) ||
    (!issuer && between.length > (options.maxIntermediates ?? Infinity));
  return [
    !mayIssue && finding('issuer-not-authority', { name }),
    mayIssue && !allowsUsage(certificate, 'keyCertSign') && finding('issuer-usage', { name }),
    isTooLong && finding('path-too-long', { name }),
  ].filter((one) => one !== false);
}

/** Roots older than RFC 3280 may lack basic constraints. */
function isEarlyRoot(certificate: Certificate): boolean {
  const { basicConstraints, keyUsage } = certificate.extensions;
  const looksLikeRoot = certificate.version === 1 || (keyUsage?.includes('keyCertSign') ?? false);
  return !basicConstraints && isSelfIssued(certificate) && looksLikeRoot;
}

function validityFinding(
  certificate: Certificate,
  isFirst: boolean,
  time: BestSignatureTime,
  at: Date,
): Finding | undefined {
  const { notBefore, notAfter } = certificate;
  const name = ownerName(certificate);
  if (time.moment < notBefore) {
    // An authority's certificate may be a later reissue for the same key.
    const code = time.proven && isFirst ? 'certificate-younger' : 'certificate-not-yet-valid';
    return finding(code, { name, time: notBefore.toISOString() });
  }
  const expiry = { name, time: notAfter.toISOString() };
  if (isFirst && isShownAfter(time, notAfter)) return finding('certificate-expired-before', expiry);
  if (time.moment > notAfter) return finding('certificate-expired', expiry);
  return at > notAfter ? finding('certificate-expired-since', expiry) : undefined;
}
