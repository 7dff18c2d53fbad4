// A certification path, as the checks see it.
import type { Finding } from '../../../api/report.ts';
import * as der from '../../asn1/der.ts';
import { encodeAlgorithm } from '../../asn1/algorithm-identifier.ts';
import { KeyOid } from '../../crypto/signature-oids.ts';
import type { Certificate } from '../certificate.ts';

export interface Link {
  certificate: Certificate;
  /** Its public key, with any parameters that it inherits. */
  spki: Buffer;
  /** Absent at the top. */
  issuer?: Link;
}

export interface Path {
  /** From the certificate under judgement upwards. */
  links: [Link, ...Link[]];
  /** Whether the last link is an anchor. */
  anchored: boolean;
}

export function linkUp([certificate, ...above]: [Certificate, ...Certificate[]]): Path['links'] {
  const [next, ...rest] = above;
  const issuers = next ? linkUp([next, ...rest]) : [];
  return [{ certificate, spki: completeKey(certificate, above), issuer: issuers[0] }, ...issuers];
}

export function inheritsParameters({ keyAlgorithm }: Certificate): boolean {
  return keyAlgorithm.oid === KeyOid.dsa && !keyAlgorithm.parameters;
}

export function about({ fingerprint }: Certificate, finding: Finding): Finding {
  return { ...finding, certificate: fingerprint };
}

/** RFC 3279 §2.3.2: a DSA key without parameters takes its issuer's. */
function completeKey(certificate: Certificate, above: Certificate[]): Buffer {
  if (!inheritsParameters(certificate)) return certificate.spki;
  const { oid, parameters } = above.find((issuer) => !inheritsParameters(issuer))?.keyAlgorithm ?? {};
  if (oid !== KeyOid.dsa || !parameters) return certificate.spki;
  return der.sequence(encodeAlgorithm(KeyOid.dsa, parameters.bytes), der.bitOctets(certificate.keyBits));
}
