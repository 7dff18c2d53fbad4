// OCSP requests and responses (RFC 6960 §4).
import { failure, unlessRefused } from '../../api/errors.ts';
import { readAlgorithm } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import { parse, type Element } from '../asn1/element.ts';
import { malformed } from '../asn1/header.ts';
import { algorithmIdentifier, encode, libraries, octetString } from '../asn1/libraries.ts';
import { context, contextPrimitive, Tag } from '../asn1/tags.ts';
import { digest, digestNamed, encodeDigestAlgorithm, findDigest } from '../crypto/digests.ts';
import { readCertificate, type Certificate, type CertificateQuery } from './certificate.ts';
import { ENTRY_EXTENSIONS, REVOCATION_REASONS, revocationAt, type Revocation } from './crl.ts';
import { readExtensions, type ExtensionTable } from './extensions.ts';
import { readName } from './name.ts';
import { readSigned, type Signed } from './signed.ts';

const BASIC_RESPONSE = '1.3.6.1.5.5.7.48.1.1';

/** Pechat sends none, so it ignores any that an answer has, whatever its form (RFC 5019 §4). */
const NONCE = '1.3.6.1.5.5.7.48.1.2';

const ANSWER_EXTENSIONS = {
  ...ENTRY_EXTENSIONS,
  archiveCutoff: { oid: '1.3.6.1.5.5.7.48.1.6', read: (value) => value.time() },
} as const satisfies ExtensionTable;

export interface OcspResponse {
  /** The whole OCSPResponse, as PDF and RFC 5940 keep it. */
  der: Buffer;
  /** The BasicOCSPResponse in it, as CAdES attributes keep it. */
  basic: Buffer;
  /** Only for finding its certificate: its key shows who it is. */
  responder?: CertificateQuery;
  producedAt: Date;
  /** Without those that a critical extension forbids relying on. */
  answers: OcspAnswer[];
  certificates: Certificate[];
  signed: Signed;
}

export interface OcspAnswer {
  id: { digestOid: string; nameHash: Buffer; keyHash: Buffer; serial: bigint };
  status: 'good' | 'unknown' | Revocation;
  thisUpdate: Date;
  nextUpdate?: Date;
  /** The responder still knows of certificates that expired since then. */
  archiveCutoff?: Date;
}

/** Takes an OCSPResponse, or the BasicOCSPResponse alone as CAdES keeps it. */
export function readOcspResponse(bytes: Buffer): OcspResponse {
  const basic = basicResponseIn(parse(bytes));
  const outer = basic.fields();
  const signed = readSigned(outer);
  const certificates = outer.optional(context(0))?.inner().items() ?? [];

  const fields = signed.body.fields();
  if (fields.optional(context(0))?.inner().number())
    throw malformed('an OCSP response of an unknown version');
  const responderId = fields.next();
  const producedAt = fields.next().time();
  const answers = fields.next().items().flatMap(readAnswer);
  const { unusable } = readExtensions(fields.optional(context(1))?.inner(), {});
  const responseBytes = der.sequence(der.oid(BASIC_RESPONSE), der.octets(basic.bytes));
  return {
    der: der.sequence(der.integer(0, Tag.enumerated), der.explicit(0, responseBytes)),
    basic: basic.bytes,
    responder: unlessRefused(() => readResponderId(responderId)),
    producedAt,
    answers: unusable.every((oid) => oid === NONCE) ? answers : [],
    certificates: certificates.map((certificate) => readCertificate(certificate.bytes)),
    signed,
  };
}

/** SHA-1 only names the certificate here, and is the one digest that every responder takes (RFC 5019 §2.1.1). */
export function encodeOcspRequest(certificate: Certificate, issuer: Certificate): Buffer {
  const { asn1js, pkijs } = libraries();
  const sha1 = digestNamed('sha1');
  const reqCert = new pkijs.CertID({
    hashAlgorithm: algorithmIdentifier(encodeDigestAlgorithm(sha1)),
    issuerNameHash: octetString(digest(sha1, certificate.issuer.der)),
    issuerKeyHash: octetString(digest(sha1, issuer.keyBits)),
    serialNumber: new asn1js.Integer({ valueHex: parse(certificate.serialDer).content }),
  });
  const tbsRequest = new pkijs.TBSRequest({ requestList: [new pkijs.Request({ reqCert })] });
  return encode(new pkijs.OCSPRequest({ tbsRequest }).toSchema(true));
}

export function isAnswerAbout({ id }: OcspAnswer, certificate: Certificate, issuer: Certificate): boolean {
  const algorithm = findDigest(id.digestOid);
  if (!algorithm || id.serial !== certificate.serial) return false;
  const isIssuerName = [certificate.issuer, issuer.subject].some((name) =>
    id.nameHash.equals(digest(algorithm, name.der)),
  );
  return isIssuerName && id.keyHash.equals(digest(algorithm, issuer.keyBits));
}

function readResponderId(id: Element): CertificateQuery {
  return id.tag === context(1) ? { subject: readName(id.inner()) } : { keyId: id.inner().octets() };
}

function basicResponseIn(response: Element): Element {
  const fields = response.fields();
  const status = fields.optional(Tag.enumerated)?.number(Tag.enumerated);
  if (status === undefined) return response;
  if (status !== 0) throw failure('ocsp-refused', { status });
  const body = fields.next().inner().fields();
  if (body.next().oid() !== BASIC_RESPONSE) throw malformed('not a basic OCSP response');
  return parse(body.next().octets());
}

function readAnswer(element: Element): OcspAnswer[] {
  const fields = element.fields();
  const id = fields.next().fields();
  const status = fields.next();
  const thisUpdate = fields.next().time();
  const nextUpdate = fields.optional(context(0))?.inner().time();
  const extensions = readExtensions(fields.optional(context(1))?.inner(), ANSWER_EXTENSIONS);
  if (extensions.unusable.length > 0) return [];
  const answer = {
    id: {
      digestOid: readAlgorithm(id.next()).oid,
      nameHash: id.next().octets(),
      keyHash: id.next().octets(),
      serial: id.next().integer(),
    },
    status: readStatus(status, extensions.invalidityDate),
    thisUpdate,
    nextUpdate,
    archiveCutoff: extensions.archiveCutoff,
  };
  return [answer];
}

function readStatus(status: Element, invalidityDate: Date | undefined): OcspAnswer['status'] {
  if (status.tag === contextPrimitive(0)) return 'good';
  if (status.tag !== context(1)) return 'unknown';
  const fields = status.fields(context(1));
  const time = fields.next().time();
  const reasonCode = REVOCATION_REASONS[fields.optional(context(0))?.inner().number(Tag.enumerated) ?? 0];
  return revocationAt(time, { reasonCode, invalidityDate });
}
