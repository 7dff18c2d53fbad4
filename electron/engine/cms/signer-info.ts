// SignerInfo (RFC 5652 §5.3).
import { readAlgorithm, type AlgorithmIdentifier } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import { parse, type Element } from '../asn1/element.ts';
import { context, Tag } from '../asn1/tags.ts';
import { readAttributes, type Attribute } from './attributes.ts';
import { readCertificateId, type CertificateId } from './identifier.ts';

/** Values of the unsigned attributes of one signer. */
export const MAX_UNSIGNED_VALUES = 200;

export interface SignerInfo {
  element: Element;
  version: number;
  id: CertificateId;
  digestAlgorithm: AlgorithmIdentifier;
  /** What the signature covers when there are signed attributes: those, as received, tagged as a SET (§5.4). */
  signedBytes?: Buffer;
  signedAttributes: Attribute[];
  signatureAlgorithm: AlgorithmIdentifier;
  signature: Buffer;
  unsignedAttributes: Attribute[];
}

export function readSignerInfo(element: Element): SignerInfo {
  const fields = element.fields();
  const version = fields.next().number();
  const id = readCertificateId(fields.next());
  const digestAlgorithm = readAlgorithm(fields.next());
  const signed = fields.optional(context(0));
  const signatureAlgorithm = readAlgorithm(fields.next());
  const signature = fields.next().octets();
  const unsigned = fields.optional(context(1));
  fields.end();
  return {
    element,
    version,
    id,
    digestAlgorithm,
    signedBytes: signed && der.element(Tag.set, signed.content),
    signedAttributes: readAttributes(signed),
    signatureAlgorithm,
    signature,
    unsignedAttributes: readAttributes(unsigned),
  };
}

export function hasTooManyUnsigned({ unsignedAttributes }: SignerInfo): boolean {
  return unsignedAttributes.flatMap(({ values }) => values).length > MAX_UNSIGNED_VALUES;
}

/** The encodings of every field before the unsigned attributes. */
export function fixedFields({ element }: SignerInfo): Buffer[] {
  return element.items().flatMap((field) => (field.tag === context(1) ? [] : [field.bytes]));
}

/** Adds unsigned attributes after the present ones. Every other field keeps its bytes. */
export function withUnsignedAttributes(signer: SignerInfo, ...added: Buffer[]): SignerInfo {
  const present = signer.unsignedAttributes.map(({ element }) => element.bytes);
  return readSignerInfo(
    parse(der.sequence(...fixedFields(signer), der.element(context(1), ...present, ...added))),
  );
}
