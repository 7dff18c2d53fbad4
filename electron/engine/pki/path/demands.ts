// What a caller may demand of a path beyond RFC 5280, with the meanings of OpenSSL's verification options.
import { X509Certificate } from 'node:crypto';
import { unlessRefused } from '../../../api/errors.ts';
import { readPublicKey, type PublicKey } from '../../crypto/public-key.ts';
import { isAuthority, isSelfIssued, type Certificate } from '../certificate.ts';
import { KEY_PURPOSES, type KeyUsage } from '../extensions.ts';
import { digestOf } from '../signature.ts';
import { allowsUsage } from '../usage.ts';
import type { Link } from './path.ts';

/** The first certificate needs one of `usages`. Each that lists purposes must list `purpose`. */
export const PURPOSES = {
  smimesign: { purpose: 'emailProtection', usages: ['digitalSignature', 'nonRepudiation'] },
  smimeencrypt: { purpose: 'emailProtection', usages: ['keyEncipherment'] },
  sslclient: { purpose: 'clientAuth', usages: ['digitalSignature', 'keyAgreement'] },
  sslserver: { purpose: 'serverAuth', usages: ['digitalSignature', 'keyEncipherment', 'keyAgreement'] },
  nssslserver: { purpose: 'serverAuth', usages: ['keyEncipherment'] },
  timestampsign: { purpose: 'timeStamping', usages: ['digitalSignature', 'nonRepudiation'] },
  crlsign: { usages: ['cRLSign'] },
  ocsphelper: {},
  any: {},
} satisfies Record<string, Fitness>;

interface Fitness {
  purpose?: keyof typeof KEY_PURPOSES;
  usages?: KeyUsage[];
}

export interface Demands {
  purpose?: keyof typeof PURPOSES;
  /** From 0 to 5. */
  securityLevel?: number;
  /** RFC 6460: the sizes of the NIST curves that are allowed. */
  suiteB?: number[];
  /** The rules that RFC 5280 sets for issuers, and does not ask a verifier to check. */
  strict?: boolean;
  /** What the first certificate must be for. */
  email?: string;
  hostname?: string;
  ip?: string;
}

const SECURITY_BITS = [0, 80, 112, 128, 192, 256];
/** The modulus that each level needs (NIST SP 800-57, table 2). */
const MODULUS_BITS = [0, 1024, 2048, 3072, 7680, 15360];

/** Each demand that is not met, with the certificate at fault. */
export function unmetDemands(
  links: Link[],
  demands: Demands,
): { demand: keyof Demands; certificate: Certificate }[] {
  const { purpose = 'any', securityLevel = 0, suiteB, strict, email, hostname, ip } = demands;
  return links.flatMap((link, index) => {
    const { certificate } = link;
    const names = (): X509Certificate => new X509Certificate(certificate.der);
    const isFirst = index === 0;
    const met: Record<keyof Demands, boolean> = {
      purpose: servesPurpose(certificate, purpose, isFirst),
      securityLevel: securityLevel <= 0 || isStrongEnough(link, Math.min(securityLevel, 5)),
      suiteB: !suiteB || isSuiteB(link, suiteB),
      strict: !strict || links.length === 1 || conforms(certificate),
      email: !isFirst || email === undefined || names().checkEmail(email) !== undefined,
      hostname: !isFirst || hostname === undefined || names().checkHost(hostname) !== undefined,
      ip: !isFirst || ip === undefined || names().checkIP(ip) !== undefined,
    };
    return (Object.keys(met) as (keyof Demands)[])
      .filter((demand) => !met[demand])
      .map((demand) => ({ demand, certificate }));
  });
}

function servesPurpose(certificate: Certificate, name: keyof typeof PURPOSES, isFirst: boolean): boolean {
  const { purpose, usages }: Fitness = PURPOSES[name];
  const listed = certificate.extensions.extKeyUsage;
  if (isFirst && usages && !allowsUsage(certificate, ...usages)) return false;
  // RFC 3161 §2.3: this purpose must be stated, and alone.
  if (purpose === 'timeStamping') return !isFirst || listed?.join() === KEY_PURPOSES.timeStamping;
  return !purpose || !listed || listed.includes(KEY_PURPOSES[purpose]);
}

function keyOf({ spki }: Link): PublicKey | undefined {
  return unlessRefused(() => readPublicKey(spki));
}

function isStrongEnough(link: Link, level: number): boolean {
  const key = keyOf(link);
  const wanted = SECURITY_BITS[level] ?? Infinity;
  const hasModulus = key?.family === 'rsa' || key?.family === 'dsa';
  const isKeyStrong =
    !!key && (hasModulus ? key.bits >= (MODULUS_BITS[level] ?? Infinity) : Math.ceil(key.bits / 2) >= wanted);
  const digest = link.issuer && digestOf(link.certificate.signed);
  return isKeyStrong && (!digest || (digest.strength === 'good' && 4 * digest.size >= wanted));
}

function isSuiteB(link: Link, sizes: number[]): boolean {
  const sizeOf = (one: Link): number => {
    const key = keyOf(one);
    return key?.family === 'ec' && /P-(256|384)/.test(key.title) ? key.bits : 0;
  };
  const [own, issuers] = [sizeOf(link), sizeOf(link.issuer ?? link)];
  return sizes.includes(own) && issuers >= own && digestOf(link.certificate.signed)?.name === `sha${issuers}`;
}

function conforms(certificate: Certificate): boolean {
  const { version, subject, issuer, extensions } = certificate;
  const { basicConstraints, keyUsage, subjectKeyIdentifier, authorityKeyIdentifier, subjectAltName } =
    extensions;
  const isNamed = issuer.rdns.length > 0 && (subject.rdns.length > 0 || !!subjectAltName?.length);
  if (version < 3) return isNamed;
  const mayIssue = keyUsage?.includes('keyCertSign') ?? false;
  const hasRole = isAuthority(certificate)
    ? mayIssue && !!subjectKeyIdentifier
    : !mayIssue && basicConstraints?.pathLength === undefined;
  return isNamed && hasRole && (isSelfIssued(certificate) || !!authorityKeyIdentifier);
}
