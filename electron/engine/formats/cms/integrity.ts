// Whether a signature is over this content and by this key, whoever owns the key (RFC 5652 §5.6).
import { unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { readAlgorithm } from '../../asn1/algorithm-identifier.ts';
import { parse, type Element } from '../../asn1/element.ts';
import { MAX_ELEMENT_SIZE } from '../../asn1/source-reader.ts';
import { context, Tag } from '../../asn1/tags.ts';
import { digestByOid, findDigest } from '../../crypto/digests.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { readScheme, verifySignature } from '../../crypto/signatures.ts';
import type { ByteSource } from '../../io/source.ts';
import type { Certificate } from '../../pki/certificate.ts';
import {
  attempt,
  combine,
  outcome,
  refusalOf,
  withFindings,
  type Integrity,
} from '../../validation/integrity.ts';
import type { ParsedSignature } from '../../validation/signature.ts';
import { readAttributes, valuesOf } from '../../cms/attributes.ts';
import { AttributeType, ContentType } from '../../cms/oids.ts';
import { messageOf, type SignedContent } from '../../cms/signed-content.ts';
import type { SignerInfo } from '../../cms/signer-info.ts';
import { namesCertificate } from '../../cms/signing-certificate.ts';

export interface Subject {
  /** Absent when the document could not be found. */
  content?: SignedContent;
  /** Says more of an absent document than that it was not found. */
  whyMissing?: Finding;
  /** Absent for a countersignature. */
  contentType?: string;
}

/** Without the signer's key only the digest is compared. */
export async function checkIntegrity(
  signer: SignerInfo,
  spki: Buffer | undefined,
  subject: Subject,
): Promise<Integrity> {
  const { intact, findings } = combine(
    await attempt(() => checkDigest(signer, subject)),
    await attempt(() => checkValue(signer, spki, subject)),
  );
  return {
    intact,
    digest: findDigest(signer.digestAlgorithm.oid)?.title ?? signer.digestAlgorithm.oid,
    findings: [
      ...(subject.content ? [] : [subject.whyMissing ?? finding('content-missing')]),
      ...findings,
      ...(unlessRefused(() => checkAttributes(signer, subject)) ?? [finding('attributes-malformed')]),
    ],
  };
}

/** Whether the signed attributes name this certificate. A time-stamp must name one (RFC 3161 §2.4.2). */
export function checkBinding(
  { signedAttributes }: SignerInfo,
  certificate: Certificate,
  kind: ParsedSignature['kind'],
): Finding[] {
  try {
    const isNamed = namesCertificate(signedAttributes, certificate);
    if (isNamed === false) return [finding('signing-certificate-mismatch')];
    return !isNamed && kind === 'timestamp' ? [finding('timestamp-unbound')] : [];
  } catch (error) {
    return refusalOf(error).findings;
  }
}

async function checkDigest(signer: SignerInfo, { content }: Subject): Promise<Integrity> {
  if (!content) return { intact: null, findings: [] };
  if (!signer.signedBytes) return { intact: true, findings: [] };
  const algorithm = digestByOid(signer.digestAlgorithm.oid);
  const [stated, another] = valuesOf(signer.signedAttributes, AttributeType.messageDigest);
  if (!stated || another) return { intact: false, findings: [finding('attributes-malformed')] };
  return outcome(
    stated.octets().equals(await content.digest(algorithm)),
    finding('digest-mismatch'),
    algorithm,
  );
}

async function checkValue(
  signer: SignerInfo,
  spki: Buffer | undefined,
  { content }: Subject,
): Promise<Integrity> {
  const scheme = readScheme(signer.signatureAlgorithm, digestByOid(signer.digestAlgorithm.oid));
  const message = signer.signedBytes
    ? { data: signer.signedBytes }
    : spki && content && (await messageOf(content, scheme));
  if (!spki || !message) return { intact: null, findings: [] };
  const key = readPublicKey(spki);
  const holds = verifySignature(key, scheme, message, signer.signature);
  // Some signers write r and s side by side, as a token gives them, where RFC 5753 §7.2 asks for DER.
  const mayBePlain =
    !holds && scheme.kind === 'ecdsa' && signer.signature.length === 2 * Math.ceil(key.bits / 8);
  if (mayBePlain && verifySignature(key, { ...scheme, plain: true }, message, signer.signature))
    return withFindings(outcome(true, finding('signature-bad'), scheme.digest), [
      finding('signature-value-plain'),
    ]);
  // Without signed attributes a changed document and a changed signature look alike; the first is likelier.
  return outcome(holds, finding(signer.signedBytes ? 'signature-bad' : 'digest-mismatch'), scheme.digest);
}

function checkAttributes(signer: SignerInfo, { content, contentType }: Subject): Finding[] {
  if (!signer.signedBytes) {
    if (content && looksLikeSignedAttributes(content.source)) return [finding('content-is-attributes')];
    return contentType === undefined || contentType === ContentType.data
      ? []
      : [finding('content-type-unprotected')];
  }
  const types = valuesOf(signer.signedAttributes, AttributeType.contentType).map((value) => value.oid());
  const protections = valuesOf(signer.signedAttributes, AttributeType.algorithmProtection);
  return [
    // §11.1, §11.4: only a countersignature lacks the type, so one cannot pass for a signature on a document.
    contentType !== undefined && types.length !== 1 && finding('attributes-malformed'),
    contentType !== undefined &&
      types.some((type) => type !== contentType) &&
      finding('content-type-mismatch'),
    protections.some((value) => !protects(value, signer)) && finding('algorithm-mismatch'),
  ].filter((one) => one !== false);
}

/** RFC 6211 §3.1. */
function protects(value: Element, { digestAlgorithm, signatureAlgorithm }: SignerInfo): boolean {
  const fields = value.fields();
  const digest = readAlgorithm(fields.next());
  const signature = readAlgorithm(fields.next(), context(1));
  const parameters = [signature, signatureAlgorithm].map((one) => one.parameters?.bytes.toString('hex'));
  return (
    findDigest(digest.oid) === findDigest(digestAlgorithm.oid) &&
    signature.oid === signatureAlgorithm.oid &&
    parameters[0] === parameters[1]
  );
}

/** Any signature with signed attributes is also a signature without them, over those attributes as content. */
function looksLikeSignedAttributes(source: ByteSource): boolean {
  if (source.read(0, 1)[0] !== Tag.set || source.size > MAX_ELEMENT_SIZE) return false;
  const attributes = unlessRefused(() => readAttributes(parse(source.read(0, source.size))));
  return attributes?.some(({ type }) => type === AttributeType.messageDigest) ?? false;
}
