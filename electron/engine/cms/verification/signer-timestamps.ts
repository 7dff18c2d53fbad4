// The time-stamps in a signer's unsigned attributes. Each may protect those made before it, so the
// outermost is judged first.
import { unlessRefused } from '../../../api/errors.ts';
import type { Element } from '../../asn1/element.ts';
import { digest, findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { imprintsV2, imprintV3, readHashIndex } from '../archive-timestamp.ts';
import type { Attribute } from '../attributes.ts';
import { AttributeType, TIMESTAMP_ATTRIBUTES } from '../oids.ts';
import type { SignedContent } from '../signed-content.ts';
import type { SignedData } from '../signed-data.ts';
import type { SignerInfo } from '../signer-info.ts';
import { readTimestampToken, type TimestampToken } from '../timestamp.ts';
import { orUnreadable, provenBy, verifyTimestamp, type Stamped, type Verification } from './timestamp.ts';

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
  /** The whole signer existed by then. */
  proof?: Date;
}

export interface Timestamps {
  /** Oldest first. */
  all: Verification[];
  /** By when one value of an unsigned attribute is proven to have existed. */
  proofOf(attribute: Attribute, value: Element): Date | undefined;
}

interface Entry {
  attribute: Attribute;
  value: Element;
  covers: Stamped['covers'];
  token?: TimestampToken;
}

/** Each archive time-stamp asks about all the others. */
const knownEntries = new WeakMap<SignerInfo, Entry[]>();

export async function verifySignerTimestamps(
  stampable: Stampable,
  context: ValidationContext,
): Promise<Timestamps> {
  const judged: (Entry & { verification: Verification })[] = [];
  function proofOf(attribute: Attribute, value: Element): Date | undefined {
    const outer = judged.filter(
      (entry) =>
        entry.verification.report.verdict === 'valid' && protects(entry, attribute, value, stampable.signer),
    );
    return provenBy(
      outer.map(({ verification }) => verification),
      stampable.proof,
    );
  }

  for (const entry of entriesOf(stampable.signer).toReversed()) {
    const { attribute, value, covers } = entry;
    const verification = await orUnreadable({ kind: 'timestamp', covers }, () => {
      const token = entry.token ?? readTimestampToken(value.bytes);
      const imprints: Stamped['imprints'] = (algorithm) =>
        imprintsFor(algorithm, attribute, token, stampable);
      return verifyTimestamp(token, { covers, imprints, proof: proofOf(attribute, value) }, context);
    });
    judged.unshift({ ...entry, verification });
  }
  return { all: judged.map(({ verification }) => verification), proofOf };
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

function protects(
  { attribute: own, token }: Entry,
  attribute: Attribute,
  value: Element,
  signer: SignerInfo,
): boolean {
  switch (own.type) {
    case AttributeType.archiveTimestampV3:
      return token !== undefined && readHashIndex(token).has(attribute, value);
    case AttributeType.archiveTimestampV2:
      return token !== undefined && beforeArchiving(signer, token).includes(attribute);
    default:
      return (
        own.type === AttributeType.referencesTimestamp && UNDER_REFERENCES_STAMP.includes(attribute.type)
      );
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
