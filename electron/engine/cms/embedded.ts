// The certificates and revocation data that a message carries, wherever the standards have put them.
import { unlessRefused } from '../../api/errors.ts';
import * as der from '../asn1/der.ts';
import { parse, type Element } from '../asn1/element.ts';
import { context, Tag } from '../asn1/tags.ts';
import {
  mergeValidationData,
  parseValidationData,
  type EncodedValidationData,
  type ValidationData,
} from '../pki/validation-data.ts';
import { encodeAttribute, valuesOf } from './attributes.ts';
import { AttributeType, OCSP_RESPONSE_FORMAT, TIMESTAMP_ATTRIBUTES } from './oids.ts';
import { union, withCertificates, type SignedData } from './signed-data.ts';
import { readSignerInfo, withUnsignedAttributes, type SignerInfo } from './signer-info.ts';
import { readTimestampToken } from './timestamp.ts';

type Part = Partial<EncodedValidationData>;

export function embeddedValidationData(message: SignedData): ValidationData {
  const parts = partsOfMessage(message, true);
  const all = (kind: keyof Part): Buffer[] => parts.flatMap((part) => part[kind] ?? []);
  return mergeValidationData([
    parseValidationData({ certificates: all('certificates'), crls: all('crls'), ocsp: all('ocsp') }),
  ]);
}

/** ETSI EN 319 122-1 §5.5.3: in the message's own sets, unless an older archive time-stamp covers those. */
export function withValidationData(message: SignedData, validationData: ValidationData): SignedData {
  if (hasArchiveTimestampV2(message)) {
    return {
      ...message,
      signers: message.signers.map((signer) =>
        withUnsignedAttributes(signer, ...asAttributes(validationData)),
      ),
    };
  }
  const responses = validationData.ocsp.map((response) =>
    der.element(context(1), der.oid(OCSP_RESPONSE_FORMAT), response.der),
  );
  const revocationInfo = union(message.revocationInfo, [
    ...validationData.crls.map((crl) => crl.der),
    ...responses,
  ]);
  return { ...withCertificates(message, validationData.certificates), revocationInfo };
}

/** A version 2 archive time-stamp covers the message's sets of certificates and CRLs as wholes. */
export function hasArchiveTimestampV2({ signers }: SignedData): boolean {
  return signers.some(
    ({ unsignedAttributes }) => valuesOf(unsignedAttributes, AttributeType.archiveTimestampV2).length > 0,
  );
}

function asAttributes({ certificates, crls, ocsp }: ValidationData): Buffer[] {
  const list = (number: number, members: Buffer[]): der.Member =>
    members.length > 0 && der.explicit(number, der.sequence(...members));
  const values = [
    list(
      0,
      crls.map((crl) => crl.der),
    ),
    list(
      1,
      ocsp.map((response) => response.basic),
    ),
  ];
  return [
    certificates.length > 0 &&
      encodeAttribute(AttributeType.certificateValues, der.sequence(...certificates.map((one) => one.der))),
    values.some(Boolean) && encodeAttribute(AttributeType.revocationValues, der.sequence(...values)),
  ].filter((attribute) => attribute !== false);
}

function partsOfMessage({ certificates, revocationInfo, signers }: SignedData, withTokens: boolean): Part[] {
  const others = revocationInfo.filter(([tag]) => tag === context(1));
  const own = {
    certificates,
    crls: revocationInfo.filter(([tag]) => tag === Tag.sequence),
    ocsp: others.flatMap((other) => unlessRefused(() => parse(other).items(context(1))[1]?.bytes) ?? []),
  };
  return [own, ...signers.flatMap((signer) => partsOfSigner(signer, withTokens))];
}

function partsOfSigner({ signedAttributes, unsignedAttributes }: SignerInfo, withTokens: boolean): Part[] {
  return [...signedAttributes, ...unsignedAttributes].flatMap(({ type, values }) =>
    values.flatMap((value) => unlessRefused(() => partsOfAttribute(type, value, withTokens)) ?? []),
  );
}

function partsOfAttribute(type: string, value: Element, withTokens: boolean): Part[] {
  switch (type) {
    case AttributeType.certificateValues:
      return [{ certificates: encodings(value) }];
    case AttributeType.revocationValues:
    case AttributeType.adobeRevocationInfo: {
      const fields = value.fields();
      return [
        {
          crls: encodings(fields.optional(context(0))?.inner()),
          ocsp: encodings(fields.optional(context(1))?.inner()),
        },
      ];
    }
    case AttributeType.countersignature:
      return partsOfSigner(readSignerInfo(value), withTokens);
    default:
      return withTokens && type in TIMESTAMP_ATTRIBUTES
        ? partsOfMessage(readTimestampToken(value.bytes).message, false)
        : [];
  }
}

function encodings(list: Element | undefined): Buffer[] {
  return list?.items().map(({ bytes }) => bytes) ?? [];
}
