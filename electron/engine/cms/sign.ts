// Making signatures (RFC 5652 §5.4, §5.5, §11.4). By default they are CAdES-BES.
import * as der from '../asn1/der.ts';
import { parse } from '../asn1/element.ts';
import { encodeDigestAlgorithm, findDigest, type DigestAlgorithm } from '../crypto/digests.ts';
import { chooseScheme, encodeScheme, maxSignatureSize, type SchemeOptions } from '../crypto/signatures.ts';
import { bufferSource, chunks, type ByteSource, type Watch } from '../io/source.ts';
import type { Signer } from '../pki/signer.ts';
import { encodeAttribute } from './attributes.ts';
import { encodeIssuerAndSerial, encodeKeyId } from './identifier.ts';
import { AttributeType, ContentType } from './oids.ts';
import { messageOf, signedContent, type SignedContent } from './signed-content.ts';
import { emptyMessage, union, withCertificates, withinLimits, type SignedData } from './signed-data.ts';
import { readSignerInfo, withUnsignedAttributes, type SignerInfo } from './signer-info.ts';
import { encodeSigningCertificate } from './signing-certificate.ts';

export interface SignerOptions {
  scheme?: SchemeOptions;
  /** Without it there is no signing-time attribute, as PAdES demands. */
  time?: Date;
  /** Name the certificate by its key identifier, not by issuer and serial number. */
  keyId?: boolean;
  /** More signed attributes; or `false` for none at all. */
  attributes?: Buffer[] | false;
  /** Both are true unless set. */
  signingCertificate?: boolean;
  certificates?: boolean;
}

export interface SignOptions extends SignerOptions {
  attached?: boolean;
  contentType?: string;
  watch?: Watch;
}

export interface CountersignOptions extends SignerOptions {
  /** Adds to each countersignature, such as a time-stamp, before it goes into the message. */
  finish?: (made: SignerInfo) => Promise<SignerInfo>;
}

/** All of a detached message but its certificates, its signer's names and its signature value. */
const FRAME_SIZE = 640;

export function signContent(
  source: ByteSource,
  signer: Signer,
  options: SignOptions = {},
): Promise<SignedData> {
  const { attached, contentType = ContentType.data, watch } = options;
  const message = emptyMessage({ contentType, content: attached ? source : undefined });
  return addSigner(message, contentFor(signer, source, watch), signer, options);
}

/** The earlier signers keep their bytes. */
export async function addSigner(
  message: SignedData,
  content: SignedContent,
  signer: Signer,
  options: SignerOptions = {},
): Promise<SignedData> {
  const added = await createSignerInfo(content, message.contentType, signer, options);
  const listed = withDigestAlgorithm(message, chooseScheme(signer.key.publicKey, options.scheme).digest);
  return withinLimits({ ...withChain(listed, signer, options), signers: [...message.signers, added] });
}

/** Signs the signatures of those of the message's signers that `chosen` has. */
export async function addCountersignature(
  message: SignedData,
  chosen: SignerInfo[],
  signer: Signer,
  options: CountersignOptions = {},
): Promise<SignedData> {
  const signers = [...message.signers];
  for (const target of chosen) {
    const content = contentFor(signer, bufferSource(target.signature));
    const made = await createSignerInfo(content, undefined, signer, options);
    const { element } = (await options.finish?.(made)) ?? made;
    const attribute = encodeAttribute(AttributeType.countersignature, element.bytes);
    signers[signers.indexOf(target)] = withUnsignedAttributes(target, attribute);
  }
  return withinLimits({ ...withChain(message, signer, options), signers });
}

/** No detached signature by this signer is larger. */
export function estimateSignatureSize({ certificate, chain, key }: Signer): number {
  const certificates = [certificate, ...chain].reduce((sum, one) => sum + one.der.length, 0);
  const names = 2 * encodeIssuerAndSerial(certificate).length;
  return FRAME_SIZE + certificates + names + maxSignatureSize(key.publicKey);
}

/** The content, hashed by the signer's token if that was asked for. */
export function contentFor({ digestContent }: Signer, source: ByteSource, watch?: Watch): SignedContent {
  if (!digestContent) return signedContent(source, [], watch);
  return { source, digest: (algorithm) => digestContent(algorithm, chunks(source, watch)) };
}

export function withDigestAlgorithm(message: SignedData, algorithm: DigestAlgorithm): SignedData {
  const isListed = message.digestAlgorithms.some(
    (one) => findDigest(parse(one).fields().next().oid()) === algorithm,
  );
  return isListed
    ? message
    : { ...message, digestAlgorithms: union(message.digestAlgorithms, [encodeDigestAlgorithm(algorithm)]) };
}

function withChain(message: SignedData, { certificate, chain }: Signer, options: SignerOptions): SignedData {
  return options.certificates === false ? message : withCertificates(message, [certificate, ...chain]);
}

/** A countersignature has no `contentType`. */
async function createSignerInfo(
  content: SignedContent,
  contentType: string | undefined,
  { certificate, key }: Signer,
  options: SignerOptions,
): Promise<SignerInfo> {
  const scheme = chooseScheme(key.publicKey, options.scheme);
  const id = options.keyId ? encodeKeyId(certificate) : encodeIssuerAndSerial(certificate);
  const attributes =
    options.attributes !== false &&
    der.set(
      contentType !== undefined && encodeAttribute(AttributeType.contentType, der.oid(contentType)),
      encodeAttribute(AttributeType.messageDigest, der.octets(await content.digest(scheme.digest))),
      options.time && encodeAttribute(AttributeType.signingTime, der.time(options.time)),
      options.signingCertificate !== false && encodeSigningCertificate(certificate, scheme.digest),
      ...(options.attributes ?? []),
    );
  const signature = await key.sign(
    scheme,
    attributes ? { data: attributes } : await messageOf(content, scheme),
  );
  const encoded = der.sequence(
    der.integer(options.keyId ? 3 : 1),
    id,
    encodeDigestAlgorithm(scheme.digest),
    attributes && der.implicit(0, attributes),
    encodeScheme(scheme, 'cms'),
    der.octets(signature),
  );
  return readSignerInfo(parse(encoded));
}
