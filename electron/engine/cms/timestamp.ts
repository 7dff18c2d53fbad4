// Time-stamp requests, responses and tokens (RFC 3161 §2.4).
import { failure, unlessRefused } from '../../api/errors.ts';
import { readAlgorithm } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import { parse } from '../asn1/element.ts';
import { malformed } from '../asn1/header.ts';
import { algorithmIdentifier, encode, libraries, octetString } from '../asn1/libraries.ts';
import { context, Tag } from '../asn1/tags.ts';
import { encodeDigestAlgorithm, type DigestAlgorithm } from '../crypto/digests.ts';
import { bufferSource, type ByteSource } from '../io/source.ts';
import { readExtensions } from '../pki/extensions.ts';
import { readGeneralName, type GeneralName } from '../pki/general-name.ts';
import { ContentType } from './oids.ts';
import { readSignedData, type SignedData } from './signed-data.ts';
import type { SignerInfo } from './signer-info.ts';

const MAX_INFO_SIZE = 1024 * 1024;

/** The bits of PKIFailureInfo that RFC 3161 uses. */
const FAILURES: Record<number, string> = {
  0: 'badAlg',
  2: 'badRequest',
  5: 'badDataFormat',
  14: 'timeNotAvailable',
  15: 'unacceptedPolicy',
  16: 'unacceptedExtension',
  17: 'addInfoNotAvailable',
  25: 'systemFailure',
};

export interface TimestampToken {
  message: SignedData;
  signer: SignerInfo;
  /** The TSTInfo, as it is signed. */
  info: ByteSource;
  policy: string;
  imprint: { digestOid: string; value: Buffer };
  time: Date;
  nonce?: bigint;
  /** What the service calls itself. It is only a hint: the certificate says who signed. */
  service?: GeneralName;
}

export interface TimestampRequest {
  algorithm: DigestAlgorithm;
  imprint: Buffer;
  nonce: bigint;
  policy?: string;
}

export function readTimestampToken(ber: Buffer): TimestampToken {
  return asTimestampToken(readSignedData(bufferSource(ber)));
}

export function asTimestampToken(message: SignedData): TimestampToken {
  const { contentType, content: info, signers } = message;
  const [signer, another] = signers;
  if (contentType !== ContentType.timestampInfo || !info || info.size > MAX_INFO_SIZE)
    throw malformed('not a time-stamp');
  if (!signer?.signedBytes || another) throw malformed('a time-stamp has one signer, with signed attributes');

  const fields = parse(info.read(0, info.size)).fields();
  if (fields.next().number() !== 1) throw malformed('a time-stamp of an unknown version');
  const policy = fields.next().oid();
  const hashed = fields.next().fields();
  const imprint = { digestOid: readAlgorithm(hashed.next()).oid, value: hashed.next().octets() };
  fields.next().integer();
  const time = fields.next().time();
  fields.optional(Tag.sequence);
  fields.optional(Tag.boolean);
  const nonce = fields.optional(Tag.integer)?.integer();
  const named = fields.optional(context(0));
  const service = named && unlessRefused(() => readGeneralName(named.inner()));
  const extensions = fields.optional(context(1));
  const [unknown] = readExtensions(
    extensions && parse(der.retag(Tag.sequence, extensions.bytes)),
    {},
  ).unusable;
  if (unknown) throw malformed(`critical extension ${unknown}`);
  return { message, signer, info, policy, imprint, time, nonce, service };
}

/** It asks for the authority's certificate, without which nobody could check the token. */
export function encodeTimestampRequest({ algorithm, imprint, nonce, policy }: TimestampRequest): Buffer {
  const { asn1js, pkijs } = libraries();
  const request = new pkijs.TimeStampReq({
    version: 1,
    messageImprint: new pkijs.MessageImprint({
      hashAlgorithm: algorithmIdentifier(encodeDigestAlgorithm(algorithm)),
      hashedMessage: octetString(imprint),
    }),
    nonce: asn1js.Integer.fromBigInt(nonce),
    certReq: true,
  });
  request.reqPolicy = policy;
  return encode(request.toSchema());
}

/** Gives the token's encoding, or throws with the authority's reason for refusing. */
export function readTimestampResponse(bytes: Buffer): Buffer {
  const fields = parse(bytes).fields();
  const state = fields.next().fields();
  const status = state.next().number();
  if (status <= 1) return fields.next().bytes;

  const texts = state.optional(Tag.sequence)?.items() ?? [];
  const bits = Array.from({ length: 32 }, (_, bit) => FAILURES[bit]);
  const reasons = [
    ...(state.optional(Tag.bitString)?.flags(bits) ?? []),
    ...texts.map((text) => text.string()),
  ];
  throw failure('timestamp-refused', {
    reason: reasons.filter(Boolean).join(': ').slice(0, 300) || `status ${status}`,
  });
}
