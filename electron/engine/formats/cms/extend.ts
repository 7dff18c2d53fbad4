// Extends the signatures of a CMS message to CAdES-T, -LT or -LTA (ETSI EN 319 122-1 §6).
import { failure } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { encodeMessage, type StoredMessage } from '../../cms/encoding.ts';
import { encodeHashIndex, imprintV3 } from '../../cms/archive-timestamp.ts';
import { encodeAttribute } from '../../cms/attributes.ts';
import { embeddedValidationData, withValidationData } from '../../cms/embedded.ts';
import { AttributeType, ContentType } from '../../cms/oids.ts';
import { withDigestAlgorithm } from '../../cms/sign.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { encodeSignedData, readSignedData, withinLimits, type SignedData } from '../../cms/signed-data.ts';
import { withUnsignedAttributes, type SignerInfo } from '../../cms/signer-info.ts';
import { readTimestampToken } from '../../cms/timestamp.ts';
import { chooseContent, contentOf } from './content.ts';
import { verifyMessage } from './signatures.ts';
import type { Verification } from '../../validation/signature.ts';
import type { ReadOptions } from '../format.ts';
import { digest, digestByOid, findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import { collect, type ByteSource, type Content } from '../../io/source.ts';
import { assertReached, refuseIncomplete, refuseObstacles } from '../obstacles.ts';
import { missingValidationData, type Extending } from '../extending.ts';
import { requestTimestamp } from './timestamp-client.ts';

export async function extendFile(
  { ber, encoding }: StoredMessage,
  { documents = [] }: ReadOptions,
  extending: Extending,
): Promise<Content> {
  const message = readSignedData(ber);
  if (message.signers.length === 0 || message.contentType === ContentType.timestampInfo)
    throw failure('extend-unsigned');
  const [first, ...others] = message.content ? [message.content] : documents.map(({ source }) => source());
  if (!first)
    throw failure('level-unreachable', { level: extending.level, reason: notice('content-missing') });
  const content = await chooseContent(message, [first, ...others], extending);
  const extended = await extendMessage(message, content, extending);
  return encodeMessage(encodeSignedData(extended).bytes(extending), encoding);
}

/** Gives the whole extended message, or throws with the reason. `document` may be one that is hashed already. */
export async function extendMessage(
  given: SignedData,
  document: ByteSource | SignedContent,
  extending: Extending,
): Promise<SignedData> {
  const { level } = extending;
  const content = 'digest' in document ? document : contentOf(given, document, extending);
  const verify = (message: SignedData): Promise<Verification[]> =>
    verifyMessage(message, content, extending.validationContext());

  const before = await verify(given);
  refuseObstacles(before, level);
  const unstamped = given.signers.filter(
    (_, index) => level === 'T' || before[index]?.report.provenTime === undefined,
  );
  const stamped = await stampSigners(given, extending, unstamped);
  if (level === 'T') return stamped;

  const verifications = await verify(stamped);
  const unproven = verifications.filter(({ report }) => report.provenTime === undefined);
  refuseIncomplete(verifications, unproven.flatMap(newestTimestamp), level);
  let extended = withValidationData(
    stamped,
    missingValidationData(verifications, embeddedValidationData(stamped)),
  );
  if (level === 'LTA') extended = await archive(extended, content, extending);

  const after = await verify(extended);
  if (level === 'LTA') refuseObstacles(after.flatMap(newestTimestamp), level);
  assertReached(after, level);
  return extended;
}

/** Adds a signature time-stamp to each of the `chosen`. That is all that level T needs. */
export async function stampSigners(
  message: SignedData,
  extending: Extending,
  chosen = message.signers,
): Promise<SignedData> {
  const signers = [...message.signers];
  for (const signer of chosen) {
    const imprintFor = (algorithm: DigestAlgorithm): Buffer => digest(algorithm, signer.signature);
    const token = await requestTimestamp(
      imprintFor,
      findDigest(signer.digestAlgorithm.oid),
      extending.service,
      extending.validationContext(),
    );
    signers[signers.indexOf(signer)] = withUnsignedAttributes(
      signer,
      encodeAttribute(AttributeType.signatureTimestamp, token),
    );
  }
  return withinLimits({ ...message, signers });
}

function newestTimestamp({ nested }: Verification): Verification[] {
  return nested.filter(({ report }) => report.kind === 'timestamp').slice(-1);
}

async function archive(
  message: SignedData,
  content: SignedContent,
  extending: Extending,
): Promise<SignedData> {
  let archived: SignedData = { ...message, signers: [] };
  for (const signer of message.signers) {
    const { attribute, algorithm } = await archiveTimestamp(message, signer, content, extending);
    // §5.5.3: a verifier that reads the content once must know to make this digest of it.
    archived = withDigestAlgorithm(archived, algorithm);
    archived.signers.push(withUnsignedAttributes(signer, attribute));
  }
  return archived;
}

async function archiveTimestamp(
  message: SignedData,
  signer: SignerInfo,
  content: SignedContent,
  extending: Extending,
): Promise<{ attribute: Buffer; algorithm: DigestAlgorithm }> {
  async function imprintFor(algorithm: DigestAlgorithm): Promise<Buffer> {
    const index = encodeHashIndex(message, signer, algorithm);
    return imprintV3(algorithm, { message, signer, contentDigest: await content.digest(algorithm), index });
  }
  const preferred = findDigest(signer.digestAlgorithm.oid);
  const token = readTimestampToken(
    await requestTimestamp(imprintFor, preferred, extending.service, extending.validationContext()),
  );
  const algorithm = digestByOid(token.imprint.digestOid);
  const index = encodeAttribute(AttributeType.hashIndexV3, encodeHashIndex(message, signer, algorithm));
  const indexed = encodeSignedData({
    ...token.message,
    signers: [withUnsignedAttributes(token.signer, index)],
  });
  return {
    attribute: encodeAttribute(AttributeType.archiveTimestampV3, await collect(indexed.bytes())),
    algorithm,
  };
}
