// What an archive time-stamp covers: version 3 by ETSI EN 319 122-1 §5.5, version 2 by RFC 5126 §6.4.1.
import { readAlgorithm } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import type { Element } from '../asn1/element.ts';
import { malformed } from '../asn1/header.ts';
import { context, Tag } from '../asn1/tags.ts';
import {
  digest,
  digestByOid,
  digestNamed,
  encodeDigestAlgorithm,
  type DigestAlgorithm,
  type Hasher,
} from '../crypto/digests.ts';
import { chunks, type ByteSource } from '../io/source.ts';
import type { Attribute } from './attributes.ts';
import { encodeEncapsulated } from './content-info.ts';
import { embeddedValidationData } from './embedded.ts';
import { AttributeType } from './oids.ts';
import type { SignedData } from './signed-data.ts';
import { fixedFields, type SignerInfo } from './signer-info.ts';
import type { TimestampToken } from './timestamp.ts';

const INDEX_TYPES: string[] = [
  AttributeType.hashIndexV1,
  AttributeType.hashIndexV2,
  AttributeType.hashIndexV3,
];

const carriedHashes = new WeakMap<SignedData, Map<DigestAlgorithm, Set<string>>>();
const starts = new WeakMap<
  SignedData,
  { algorithm: DigestAlgorithm; content: ByteSource; hasher: Hasher }[]
>();

/** The list, inside a version 3 time-stamp, of the unsigned things that were there when it was made. */
export interface HashIndex {
  der: Buffer;
  has(attribute: Attribute, value: Element): boolean;
  /** Whether all that it lists is still in the message. */
  isSatisfiedBy(message: SignedData, signer: SignerInfo): boolean;
}

export function encodeHashIndex(message: SignedData, signer: SignerInfo, algorithm: DigestAlgorithm): Buffer {
  const attributes = indexedAttributes(signer, AttributeType.hashIndexV3);
  const lists = [message.certificates, message.revocationInfo, attributes].map((parts) =>
    der.sequence(...parts.map((part) => der.octets(digest(algorithm, part)))),
  );
  return der.sequence(encodeDigestAlgorithm(algorithm), ...lists);
}

export function readHashIndex(token: TimestampToken): HashIndex {
  const attribute = token.signer.unsignedAttributes.find(({ type }) => INDEX_TYPES.includes(type));
  const [value] = attribute?.values ?? [];
  if (!attribute || !value) throw malformed('an archive time-stamp has no hash index');
  const fields = value.items();
  const [named] = fields.length > 3 ? fields : [];
  // Some producers write the OID without its SEQUENCE.
  const oid = named && (named.tag === Tag.oid ? named.oid() : readAlgorithm(named).oid);
  const algorithm = oid ? digestByOid(oid) : digestNamed('sha256');
  const lists = fields
    .slice(-3)
    .map((list) => new Set(list.items().map((hash) => hash.octets().toString('hex'))));
  const hashOf = (part: Buffer): string => digest(algorithm, part).toString('hex');
  return {
    der: value.bytes,
    has: (listed, listedValue) =>
      lists[2]?.has(hashOf(indexedForm(listed, listedValue, attribute.type))) ?? false,
    isSatisfiedBy(message, signer) {
      const carried = hashesOfCarried(message, algorithm);
      const attributes = new Set(indexedAttributes(signer, attribute.type).map(hashOf));
      return [carried, carried, attributes].every((present, place) => lists[place]?.isSubsetOf(present));
    },
  };
}

/** Some producers also list the certificates and CRLs that are in attributes, and not in the message's own sets. */
function hashesOfCarried(message: SignedData, algorithm: DigestAlgorithm): Set<string> {
  const known = carriedHashes.get(message) ?? new Map<DigestAlgorithm, Set<string>>();
  const found = known.get(algorithm);
  if (found) return found;

  const { certificates, crls } = embeddedValidationData(message);
  const parts = [
    ...message.certificates,
    ...message.revocationInfo,
    ...[...certificates, ...crls].map((one) => one.der),
  ];
  const hashes = new Set(parts.map((part) => digest(algorithm, part).toString('hex')));
  carriedHashes.set(message, known.set(algorithm, hashes));
  return hashes;
}

/** `contentDigest` is made with the time-stamp's own algorithm. */
export function imprintV3(
  algorithm: DigestAlgorithm,
  covered: { message: SignedData; signer: SignerInfo; contentDigest: Buffer; index: Buffer },
): Buffer {
  const { message, signer, contentDigest, index } = covered;
  return digest(algorithm, der.oid(message.contentType), contentDigest, ...fixedFields(signer), index);
}

/** Producers differ on whether the unsigned attributes keep their own tag and length, so both imprints are given. */
export async function imprintsV2(
  algorithm: DigestAlgorithm,
  covered: { message: SignedData; signer: SignerInfo; content: ByteSource; earlier: Attribute[] },
): Promise<Buffer[]> {
  const { message, signer, content, earlier } = covered;
  const attributes = earlier.map(({ element }) => element.bytes);
  const start = await hashMessageParts(algorithm, message, message.content ?? content);
  return [[der.element(context(1), ...attributes)], attributes].map((unsigned) => {
    const hasher = start.copy();
    for (const part of [...fixedFields(signer), ...unsigned]) hasher.update(part);
    return hasher.digest();
  });
}

/** What all version 2 time-stamps of a message start with, so that many of them do not cost many passes. */
async function hashMessageParts(
  algorithm: DigestAlgorithm,
  message: SignedData,
  content: ByteSource,
): Promise<Hasher> {
  const known = starts.get(message) ?? [];
  const found = known.find((start) => start.algorithm === algorithm && start.content === content);
  if (found) return found.hasher;

  const hasher = algorithm.create();
  for await (const part of encodeEncapsulated(message).bytes()) hasher.update(part);
  for await (const part of message.content ? [] : chunks(content)) hasher.update(part);
  if (message.certificates.length > 0) hasher.update(der.element(context(0), ...message.certificates));
  if (message.revocationInfo.length > 0) hasher.update(der.element(context(1), ...message.revocationInfo));
  starts.set(message, [...known, { algorithm, content, hasher }]);
  return hasher;
}

function indexedAttributes({ unsignedAttributes }: SignerInfo, indexType: string): Buffer[] {
  return unsignedAttributes.flatMap((attribute) =>
    attribute.values.map((value) => indexedForm(attribute, value, indexType)),
  );
}

/** The third form of the index lists each value with its type; the earlier ones list whole attributes. */
function indexedForm({ type, element }: Attribute, value: Element, indexType: string): Buffer {
  return indexType === AttributeType.hashIndexV3
    ? Buffer.concat([der.oid(type), value.bytes])
    : element.bytes;
}
