// Reading EnvelopedData and EncryptedData (RFC 5652 §6, §8) and AuthEnvelopedData (RFC 5083).
import { failure } from '../../../api/errors.ts';
import { readAlgorithm, type AlgorithmIdentifier } from '../../asn1/algorithm-identifier.ts';
import * as der from '../../asn1/der.ts';
import type { Element } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';
import type { SourceReader } from '../../asn1/source-reader.ts';
import { context, contextPrimitive, Tag } from '../../asn1/tags.ts';
import type { Authentication } from '../../crypto/ciphers/content-cipher.ts';
import type { ByteSource } from '../../io/source.ts';
import { readAttributes, valuesOf } from '../attributes.ts';
import { contentTypeOf, readContentInfo } from '../content-info.ts';
import { AttributeType, ContentType } from '../oids.ts';
import { readRecipientInfo, type RecipientInfo } from './recipient-info.ts';

const ENVELOPE_TYPES = ['envelopedData', 'authEnvelopedData', 'encryptedData'] as const;
export type EnvelopeType = (typeof ENVELOPE_TYPES)[number];

export interface Envelope {
  type: EnvelopeType;
  /** Certificates that the sender enclosed. */
  certificates: Buffer[];
  recipients: RecipientInfo[];
  /** Of the plaintext. */
  contentType: string;
  algorithm: AlgorithmIdentifier;
  /** Absent when the ciphertext is kept apart from the message. */
  encrypted?: ByteSource;
  authentication: Authentication;
}

/** The unprotected attribute that holds a GOST cipher's encrypted OMAC (R 1323565.1.024). */
export const GOST_MAC_ATTRIBUTE = '1.2.643.7.1.0.6.1.1';
export const MAX_RECIPIENTS = 10_000;

export function isEnvelope(contentType: string): boolean {
  return ENVELOPE_TYPES.some((type) => ContentType[type] === contentType);
}

export function readEnvelope(ber: ByteSource): Envelope {
  const oid = contentTypeOf(ber);
  const type = ENVELOPE_TYPES.find((candidate) => ContentType[candidate] === oid);
  if (!type) throw failure('not-encrypted');

  return readContentInfo(ber, (reader) => {
    reader.next().number();
    const certificates = readOriginatorInfo(reader.optional(context(0)));
    const recipients =
      type === 'encryptedData' ? [] : reader.next().items(Tag.set).flatMap(readRecipientInfo);
    if (recipients.length > MAX_RECIPIENTS) throw failure('too-many-recipients', { limit: MAX_RECIPIENTS });
    const content = readEncryptedContent(reader);
    const authentication =
      type === 'authEnvelopedData' ? readAuthentication(reader, content.contentType) : readGostMac(reader);
    return { type, certificates, recipients, ...content, authentication };
  });
}

function readOriginatorInfo(info: Element | undefined): Buffer[] {
  const choices = info?.fields(context(0)).optional(context(0))?.items(context(0)) ?? [];
  return choices.filter((choice) => choice.tag === Tag.sequence).map((choice) => choice.bytes);
}

function readEncryptedContent(
  reader: SourceReader,
): Pick<Envelope, 'contentType' | 'algorithm' | 'encrypted'> {
  reader.enter(Tag.sequence);
  const contentType = reader.next().oid();
  const algorithm = readAlgorithm(reader.next());
  const encrypted = reader.peek() === undefined ? undefined : reader.octets(contextPrimitive(0));
  reader.leave();
  return { contentType, algorithm, encrypted };
}

/** RFC 5083 §2.2: the tag covers the attributes as a SET, and through them the content type. */
function readAuthentication(reader: SourceReader, contentType: string): Authentication {
  const attributes = reader.optional(context(1));
  const tag = reader.next().octets();
  reader.optional(context(2));
  const claimed = valuesOf(readAttributes(attributes), AttributeType.contentType);
  if (claimed.some((type) => type.oid() !== contentType)) throw malformed('two different content types');
  return { tag, associated: attributes && der.retag(Tag.set, attributes.bytes) };
}

function readGostMac(reader: SourceReader): Authentication {
  return { tag: valuesOf(readAttributes(reader.optional(context(1))), GOST_MAC_ATTRIBUTE)[0]?.octets() };
}
