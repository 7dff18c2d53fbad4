// The time-stamps in a signer's unsigned attributes: what each is over, and what it protects.
import { unlessRefused } from '../../../api/errors.ts';
import type { Element } from '../../asn1/element.ts';
import { digest, findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import { imprintsV2, imprintV3, readHashIndex } from '../../cms/archive-timestamp.ts';
import type { Attribute } from '../../cms/attributes.ts';
import { AttributeType, TIMESTAMP_ATTRIBUTES } from '../../cms/oids.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import type { SignedData } from '../../cms/signed-data.ts';
import type { SignerInfo } from '../../cms/signer-info.ts';
import { readTimestampToken, type TimestampToken } from '../../cms/timestamp.ts';
import { orUnreadable, type ParsedSignature } from '../../validation/signature.ts';
import { parseTimestamp, type StampedData } from './timestamp.ts';

const INNERMOST_FIRST = ['signature', 'references', 'archive'];
/** RFC 5126 §6.3.5. */
const UNDER_REFERENCES_STAMP: string[] = [
  AttributeType.signatureTimestamp,
  AttributeType.certificateReferences,
  AttributeType.revocationReferences,
];

export interface Stampable {
  message: SignedData;
  signer: SignerInfo;
  content?: SignedContent;
}

interface Entry {
  attribute: Attribute;
  value: Element;
  covers: StampedData['covers'];
  token?: TimestampToken;
}

/** Each archive time-stamp asks about all the others. */
const knownEntries = new WeakMap<SignerInfo, Entry[]>();

/** Oldest first. */
export function parseSignerTimestamps(stampable: Stampable): ParsedSignature[] {
  const { signer } = stampable;
  return entriesOf(signer).map(({ attribute, value, covers, token: known }) =>
    orUnreadable({ kind: 'timestamp', details: { covers } }, () => {
      const token = known ?? readTimestampToken(value.bytes);
      return parseTimestamp(token, {
        covers,
        encoding: value.bytes,
        imprints: (algorithm) => imprintsFor(algorithm, attribute, token, stampable),
        protectedObjects: () => [
          signer.signature,
          ...protectedValues(attribute, token, signer).map(({ bytes }) => bytes),
        ],
      });
    }),
  );
}

/** The digests of the content that a signer's archive time-stamps will need. */
export function archiveDigests(signer: SignerInfo): DigestAlgorithm[] {
  const archived = entriesOf(signer).filter(
    ({ attribute }) => attribute.type === AttributeType.archiveTimestampV3,
  );
  return archived.flatMap(({ token }) => (token && findDigest(token.imprint.digestOid)) ?? []);
}

function entriesOf(signer: SignerInfo): Entry[] {
  const entries = knownEntries.get(signer) ?? readEntries(signer);
  knownEntries.set(signer, entries);
  return entries;
}

function readEntries({ unsignedAttributes }: SignerInfo): Entry[] {
  const entries = unsignedAttributes.flatMap((attribute) => {
    const covers = TIMESTAMP_ATTRIBUTES[attribute.type];
    if (!covers) return [];
    return attribute.values.map((value) => ({
      attribute,
      value,
      covers,
      token: unlessRefused(() => readTimestampToken(value.bytes)),
    }));
  });
  const rank = ({ covers }: Entry): number => INNERMOST_FIRST.indexOf(covers);
  const time = ({ token }: Entry): number => token?.time.getTime() ?? 0;
  return entries.sort((one, other) => rank(one) - rank(other) || time(one) - time(other));
}

/** The values of other unsigned attributes that a time-stamp covers. */
function protectedValues({ type }: Attribute, token: TimestampToken, signer: SignerInfo): Element[] {
  switch (type) {
    case AttributeType.archiveTimestampV3: {
      const index = readHashIndex(token);
      return signer.unsignedAttributes.flatMap((attribute) =>
        attribute.values.filter((value) => index.has(attribute, value)),
      );
    }
    case AttributeType.archiveTimestampV2:
      return beforeArchiving(signer, token).flatMap(({ values }) => values);
    case AttributeType.referencesTimestamp:
      return signer.unsignedAttributes
        .filter((attribute) => UNDER_REFERENCES_STAMP.includes(attribute.type))
        .flatMap(({ values }) => values);
    default:
      return [];
  }
}

async function imprintsFor(
  algorithm: DigestAlgorithm,
  { type }: Attribute,
  token: TimestampToken,
  { message, signer, content }: Stampable,
): Promise<Buffer[] | undefined> {
  if (type === AttributeType.signatureTimestamp) return [digest(algorithm, signer.signature)];
  if (type === AttributeType.referencesTimestamp) {
    const covered = UNDER_REFERENCES_STAMP.flatMap((wanted) =>
      signer.unsignedAttributes.filter((one) => one.type === wanted),
    );
    return [digest(algorithm, signer.signature, ...covered.map(({ element }) => element.content))];
  }
  if (!content) return undefined;
  if (type === AttributeType.archiveTimestampV2) {
    return imprintsV2(algorithm, {
      message,
      signer,
      content: content.source,
      earlier: beforeArchiving(signer, token),
    });
  }
  const index = readHashIndex(token);
  if (!index.isSatisfiedBy(message, signer)) return [];
  return [
    imprintV3(algorithm, {
      message,
      signer,
      contentDigest: await content.digest(algorithm),
      index: index.der,
    }),
  ];
}

/** The unsigned attributes without this archive time-stamp and those after it. */
function beforeArchiving(signer: SignerInfo, token: TimestampToken): Attribute[] {
  const later = entriesOf(signer).filter(
    (entry) => entry.covers === 'archive' && (entry.token?.time ?? token.time) >= token.time,
  );
  return signer.unsignedAttributes.filter(
    (attribute) => !later.some((entry) => entry.attribute === attribute),
  );
}
