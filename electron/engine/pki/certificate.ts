// X.509 certificates (RFC 5280 §4).
import { hash } from 'node:crypto';
import { failure, isFailure } from '../../api/errors.ts';
import { readAlgorithm, type AlgorithmIdentifier } from '../asn1/algorithm-identifier.ts';
import { parse } from '../asn1/element.ts';
import { malformed } from '../asn1/header.ts';
import { context, contextPrimitive } from '../asn1/tags.ts';
import { readBundle } from './bundle.ts';
import {
  ACCESS_METHODS,
  CERTIFICATE_EXTENSIONS,
  readExtensions,
  type CertificateExtensions,
} from './extensions.ts';
import { textsOf } from './general-name.ts';
import { attributeValues, displayName, readName, type Name } from './name.ts';
import { fingerprintOf, readSigned, type Signed } from './signed.ts';

export interface Certificate {
  der: Buffer;
  /** SHA-256, in lower-case hex. */
  fingerprint: string;
  version: number;
  serial: bigint;
  /** The serial number's INTEGER as it was encoded, for naming the certificate to others. */
  serialDer: Buffer;
  issuer: Name;
  subject: Name;
  notBefore: Date;
  notAfter: Date;
  spki: Buffer;
  keyAlgorithm: AlgorithmIdentifier;
  /** The contents of subjectPublicKey. */
  keyBits: Buffer;
  extensions: CertificateExtensions;
  signed: Signed;
}

/** The organisational unit that marks a practice identity, in Pechat and in anyone else's viewer. */
export const PRACTICE_UNIT = 'Pechat practice identity';

const CACHE_SIZE = 2000;
const cache = new Map<string, Certificate>();

/** The same bytes give the same object, so what was learnt of its signature is learnt once. */
export function readCertificate(der: Buffer): Certificate {
  const fingerprint = fingerprintOf(der);
  const known = cache.get(fingerprint);
  if (known) return known;
  try {
    // A copy, so that the cache does not keep the whole document that held the certificate.
    const certificate = decode(Buffer.from(der), fingerprint);
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(fingerprint, certificate);
    return certificate;
  } catch (error) {
    throw isFailure(error, 'asn1-malformed') ? failure('certificate-malformed').because(error.detail) : error;
  }
}

/** Every certificate in a file of any usual form. There is at least one. */
export function readCertificates(file: Buffer): [Certificate, ...Certificate[]] {
  const [first, ...rest] = readBundle(file).certificates.map(readCertificate);
  if (!first) throw failure('certificate-absent');
  return [first, ...rest];
}

function decode(der: Buffer, fingerprint: string): Certificate {
  const outer = parse(der).fields();
  const signed = readSigned(outer);
  outer.end();

  const fields = signed.body.fields();
  const version = (fields.optional(context(0))?.inner().number() ?? 0) + 1;
  const serial = fields.next();
  if (readAlgorithm(fields.next()).oid !== signed.algorithm.oid) throw malformed('two signature algorithms');
  const issuer = readName(fields.next());
  const validity = fields.next().fields();
  const subject = readName(fields.next());
  const spki = fields.next();
  const key = spki.fields();
  fields.optional(contextPrimitive(1));
  fields.optional(contextPrimitive(2));
  const extensions = readExtensions(fields.optional(context(3))?.inner(), CERTIFICATE_EXTENSIONS);
  fields.end();

  return {
    der,
    fingerprint,
    version,
    serial: serial.integer(),
    serialDer: serial.bytes,
    issuer,
    subject,
    notBefore: validity.next().time(),
    notAfter: validity.next().time(),
    spki: spki.bytes,
    keyAlgorithm: readAlgorithm(key.next()),
    keyBits: key.next().bitOctets(),
    extensions,
    signed,
  };
}

export function ownerName(certificate: Certificate): string {
  return displayName(certificate.subject) || (emailsOf(certificate)[0] ?? serialHex(certificate));
}

/** As OpenSSL and Windows print it. */
export function serialHex({ serial }: Certificate): string {
  const digits = (serial < 0n ? -serial : serial).toString(16).toUpperCase();
  return `${serial < 0n ? '-' : ''}${digits.length % 2 === 0 ? '' : '0'}${digits}`;
}

export function emailsOf({ subject, extensions }: Certificate): string[] {
  const alternatives = textsOf('email', extensions.subjectAltName ?? []);
  return [...new Set([...alternatives, ...attributeValues(subject, 'emailAddress')])];
}

export function accessUrls({ extensions }: Certificate, kind: keyof typeof ACCESS_METHODS): string[] {
  const wanted = (extensions.authorityInfoAccess ?? []).filter(
    ({ method }) => method === ACCESS_METHODS[kind],
  );
  const locations = wanted.map(({ location }) => location);
  return textsOf('uri', locations);
}

export function isSelfIssued({ issuer, subject }: Certificate): boolean {
  return issuer.key === subject.key;
}

export function isAuthority({ extensions }: Certificate): boolean {
  return extensions.basicConstraints?.authority ?? false;
}

export function isPractice({ subject }: Certificate): boolean {
  return attributeValues(subject, 'OU').includes(PRACTICE_UNIT);
}

export function isCurrent({ notBefore, notAfter }: Certificate, moment: Date): boolean {
  return notBefore <= moment && moment <= notAfter;
}

/** The ends of the private key usage period, where they are narrower than the certificate's own. */
export function keyUsagePeriod(certificate: Certificate): { notBefore?: Date; notAfter?: Date } {
  const { notBefore, notAfter } = certificate.extensions.privateKeyUsagePeriod ?? {};
  return {
    notBefore: notBefore && notBefore > certificate.notBefore ? notBefore : undefined,
    notAfter: notAfter && notAfter < certificate.notAfter ? notAfter : undefined,
  };
}

export function distinct(certificates: Certificate[]): Certificate[] {
  return [...new Map(certificates.map((certificate) => [certificate.fingerprint, certificate])).values()];
}

/** The ways in which certificates, messages and OCSP responses name a certificate. */
export type CertificateQuery = { subject: Name } | { issuer: Name; serial: bigint } | { keyId: Buffer };

/** A key identifier is the extension's, or the SHA-1 of the key (RFC 5280 §4.2.1.2, RFC 6960 §4.2.1). */
export function isNamedBy(query: CertificateQuery, certificate: Certificate): boolean {
  if ('subject' in query) return query.subject.key === certificate.subject.key;
  if ('serial' in query)
    return query.serial === certificate.serial && query.issuer.key === certificate.issuer.key;
  return (
    certificate.extensions.subjectKeyIdentifier?.equals(query.keyId) === true ||
    hash('sha1', certificate.keyBits, 'buffer').equals(query.keyId)
  );
}
