// SignedData (RFC 5652 §5.1). Its parts stay the bytes that were received, so a message can be written
// again with a signer or a certificate added and nothing else changed.
import { failure } from '../../api/errors.ts';
import * as der from '../asn1/der.ts';
import type { Element } from '../asn1/element.ts';
import { context, Tag } from '../asn1/tags.ts';
import type { ByteSource } from '../io/source.ts';
import type { Certificate } from '../pki/certificate.ts';
import { fingerprintOf } from '../pki/signed.ts';
import {
  contentTypeOf,
  encodeContentInfo,
  encodeEncapsulated,
  readContentInfo,
  readEncapsulated,
  sizedElement,
  type Encapsulated,
  type Sized,
} from './content-info.ts';
import { ContentType } from './oids.ts';
import { hasTooManyUnsigned, MAX_UNSIGNED_VALUES, readSignerInfo, type SignerInfo } from './signer-info.ts';

const MAX_SIGNERS = 1000;

export interface SignedData extends Encapsulated {
  digestAlgorithms: Buffer[];
  /** CertificateChoices: nearly always X.509 certificates. */
  certificates: Buffer[];
  /** RevocationInfoChoices: CRLs, and OCSP responses under `[1]`. */
  revocationInfo: Buffer[];
  signers: SignerInfo[];
}

/** `size` is that of the message, which may be followed by padding. */
export function readSignedData(ber: ByteSource): SignedData & { size: number } {
  if (contentTypeOf(ber) !== ContentType.signedData) throw failure('cms-not-signed');
  return readContentInfo(ber, (reader) => {
    reader.next().number();
    const digestAlgorithms = members(reader.next().expect(Tag.set));
    const encapsulated = readEncapsulated(reader);
    const certificates = members(reader.optional(context(0)));
    const revocationInfo = members(reader.optional(context(1)));
    const signers = reader.next().items(Tag.set);
    if (signers.length > MAX_SIGNERS) throw failure('too-many-signatures', { limit: MAX_SIGNERS });
    return {
      digestAlgorithms,
      ...encapsulated,
      certificates,
      revocationInfo,
      signers: signers.map(readSignerInfo),
    };
  });
}

/** Signers stay in the order of signing, which BER allows and readers show. */
export function encodeSignedData(message: SignedData): Sized {
  const { certificates, revocationInfo, signers } = message;
  const body = sizedElement(
    Tag.sequence,
    der.integer(versionOf(message)),
    der.element(Tag.set, ...message.digestAlgorithms),
    encodeEncapsulated(message),
    certificates.length > 0 && der.element(context(0), ...certificates),
    revocationInfo.length > 0 && der.element(context(1), ...revocationInfo),
    der.element(Tag.set, ...signers.map(({ element }) => element.bytes)),
  );
  return encodeContentInfo(ContentType.signedData, body);
}

/** For a message that has grown: Pechat must not write what it would refuse to verify. */
export function withinLimits(message: SignedData): SignedData {
  if (message.signers.length > MAX_SIGNERS) throw failure('no-room-for-signature', { limit: MAX_SIGNERS });
  if (message.signers.some(hasTooManyUnsigned))
    throw failure('no-room-for-signature', { limit: MAX_UNSIGNED_VALUES });
  return message;
}

/** Adds to one of a message's sets. A set that gains nothing keeps its order, which an old time-stamp may cover. */
export function union(present: Buffer[], added: Buffer[]): Buffer[] {
  const all = new Map([...present, ...added].map((member) => [fingerprintOf(member), member]));
  const gains = added.some((member) => !present.some((one) => one.equals(member)));
  return gains ? [...all.values()].sort(Buffer.compare) : present;
}

export function withCertificates(message: SignedData, certificates: Certificate[]): SignedData {
  return {
    ...message,
    certificates: union(
      message.certificates,
      certificates.map((certificate) => certificate.der),
    ),
  };
}

/** With certificates added and no signers, this is a certificates-only bundle. */
export function emptyMessage(encapsulated: Encapsulated = { contentType: ContentType.data }): SignedData {
  return { ...encapsulated, digestAlgorithms: [], certificates: [], revocationInfo: [], signers: [] };
}

function versionOf({ certificates, revocationInfo, signers, contentType }: SignedData): number {
  const hasChoice = (choices: Buffer[], number: number): boolean =>
    choices.some(([tag]) => tag === context(number));
  if (hasChoice(certificates, 3) || hasChoice(revocationInfo, 1)) return 5;
  if (hasChoice(certificates, 2)) return 4;
  const isExtended = contentType !== ContentType.data || signers.some(({ version }) => version === 3);
  return isExtended || hasChoice(certificates, 1) ? 3 : 1;
}

function members(set: Element | undefined): Buffer[] {
  return set?.items(set.tag).map(({ bytes }) => bytes) ?? [];
}
