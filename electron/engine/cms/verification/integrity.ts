// Whether a signature is over this content and by this key, whoever owns the key (RFC 5652 §5.6).
import { isFailure, isRefusal, noticeOf, unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Finding } from '../../../api/report.ts';
import { readAlgorithm } from '../../asn1/algorithm-identifier.ts';
import { parse, type Element } from '../../asn1/element.ts';
import { MAX_ELEMENT_SIZE } from '../../asn1/source-reader.ts';
import { context, Tag } from '../../asn1/tags.ts';
import { digestByOid, findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { readScheme, verifySignature } from '../../crypto/signatures.ts';
import type { ByteSource } from '../../io/source.ts';
import { checkDigestStrength } from '../../pki/path/rules.ts';
import { readAttributes, valuesOf } from '../attributes.ts';
import { AttributeType, ContentType } from '../oids.ts';
import { messageOf, type SignedContent } from '../signed-content.ts';
import type { SignerInfo } from '../signer-info.ts';

export interface Subject {
  /** Absent when the document could not be found. */
  content?: SignedContent;
  /** Absent for a countersignature. */
  contentType?: string;
}

export interface Integrity {
  intact: boolean | null;
  findings: Finding[];
}

const UNSUPPORTED = ['algorithm-unknown', 'key-too-large', 'ed25519-needs-content'] as const;

/** Without the signer's key only the digest is compared. */
export async function checkIntegrity(
  signer: SignerInfo,
  spki: Buffer | undefined,
  subject: Subject,
): Promise<Integrity> {
  const outcomes = [
    await attempt(() => checkDigest(signer, subject)),
    await attempt(() => checkValue(signer, spki, subject)),
  ];
  const states = outcomes.map(({ intact }) => intact);
  return {
    intact: states.includes(false) ? false : states.includes(null) ? null : true,
    findings: [
      ...(subject.content ? [] : [finding('content-missing')]),
      ...outcomes.flatMap(({ findings }) => findings),
      ...(unlessRefused(() => checkAttributes(signer, subject)) ?? [finding('attributes-malformed')]),
    ],
  };
}

/** An unknown algorithm leaves the question open; anything else that cannot be read is damage. */
export function refusalOf(error: unknown): Integrity {
  // A file that cannot be read, or a fault of our own, says nothing about the signature.
  if (!isRefusal(error)) throw error;
  const reason = noticeOf(error);
  return isFailure(error, ...UNSUPPORTED)
    ? { intact: null, findings: [finding('algorithm-unsupported', { reason })] }
    : { intact: false, findings: [finding('signature-unreadable', { reason })] };
}

export async function attempt(check: () => Integrity | Promise<Integrity>): Promise<Integrity> {
  try {
    return await check();
  } catch (error) {
    return refusalOf(error);
  }
}

export function outcome(holds: boolean, otherwise: Finding, ...digests: DigestAlgorithm[]): Integrity {
  const strength = digests.flatMap((digest) => checkDigestStrength(digest, notice('the-signature')));
  return { intact: holds, findings: holds ? strength : [otherwise, ...strength] };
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
  const holds = verifySignature(readPublicKey(spki), scheme, message, signer.signature);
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
