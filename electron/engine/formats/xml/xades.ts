// XAdES qualifying properties (ETSI EN 319 132-1 §5, and TS 101 903 before it).
import { unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { parse } from '../../asn1/element.ts';
import type { Certificate, CertificateQuery } from '../../pki/certificate.ts';
import { readName } from '../../pki/name.ts';
import type { EncodedValidationData } from '../../pki/validation-data.ts';
import { refusalOf } from '../../validation/integrity.ts';
import { includesWhole } from '../../xml/node-set.ts';
import {
  childAt,
  childrenNamed,
  descendantsOf,
  elementsOf,
  isNamed,
  textOf,
  type XmlElement,
} from '../../xml/tree.ts';
import { readDigestMethod } from './algorithms.ts';
import { decodeEach, readIssuerSerial } from './key-info.ts';
import { DSIG, XADES } from './namespaces.ts';
import type { CheckedReference } from './references.ts';
import { decodeBase64, malformed, type SignatureSyntax } from './syntax.ts';

export interface QualifyingProperties {
  /** The ds:Object that holds them. */
  object?: XmlElement;
  signingTime?: Date;
  /** The Cert elements of the signing certificate property. */
  signingCertificates: XmlElement[];
  /** The unsigned signature properties, in their order. */
  unsigned: XmlElement[];
  findings: Finding[];
}

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** Signed properties count only if this very element is what a reference covers. */
export function readQualifyingProperties(
  { objects }: SignatureSyntax,
  references: CheckedReference[],
): QualifyingProperties {
  const properties = single(objects, 'QualifyingProperties');
  const stated = single([properties], 'SignedProperties') ?? displacedProperties(references);
  const isSigned =
    stated !== undefined &&
    references.some(
      ({ selection, isTextOnly }) => selection && !isTextOnly && includesWhole(selection, stated),
    );
  const signed = isSigned ? single([stated], 'SignedSignatureProperties') : undefined;
  return {
    object: objects.find((object) => object === properties?.parent),
    signingTime: readDateTime(textOf(childAt(signed, XADES, 'SigningTime')).trim()),
    signingCertificates: ['SigningCertificate', 'SigningCertificateV2'].flatMap((name) =>
      childrenNamed(childAt(signed, XADES, name), XADES, 'Cert'),
    ),
    unsigned: elementsOf(single([single([properties], 'UnsignedProperties')], 'UnsignedSignatureProperties')),
    findings: stated && !isSigned ? [finding('xades-properties-unsigned')] : [],
  };
}

/** A reference finds them wherever they are, so moving them must not free the signature from its certificate. */
function displacedProperties(references: CheckedReference[]): XmlElement | undefined {
  return references
    .flatMap(({ selection }) => (selection?.apex.kind === 'element' ? selection.apex : []))
    .find((element) => isNamed(element, XADES, 'SignedProperties'));
}

/** Whether the signing certificate property lists this certificate. */
export function listsCertificate(
  { signingCertificates }: QualifyingProperties,
  { der }: Certificate,
): boolean {
  return signingCertificates.some((cert) => {
    // Version 1.1.1 has these two in its own namespace.
    const [method, value] = ['DigestMethod', 'DigestValue'].map((name) =>
      childAt(childAt(cert, XADES, 'CertDigest'), [DSIG, ...XADES], name),
    );
    return decodeBase64(textOf(value))?.equals(readDigestMethod(method).hash(der));
  });
}

export function checkBinding(properties: QualifyingProperties, certificate: Certificate): Finding[] {
  try {
    const isBound = properties.signingCertificates.length === 0 || listsCertificate(properties, certificate);
    return isBound ? [] : [finding('signing-certificate-mismatch')];
  } catch (error) {
    return refusalOf(error).findings;
  }
}

/** For a signature that does not carry its certificate. */
export function namedSigner({
  signingCertificates: [cert],
}: QualifyingProperties): CertificateQuery | undefined {
  const [encoded] = decodeEach(childrenNamed(cert, XADES, 'IssuerSerialV2'));
  if (!encoded) return readIssuerSerial(childAt(cert, XADES, 'IssuerSerial'));
  return unlessRefused(() => {
    const fields = parse(encoded).fields();
    return { issuer: readName(fields.next().fields().next().inner()), serial: fields.next().integer() };
  });
}

/** From CertificateValues, RevocationValues, TimeStampValidationData and their like. */
export function encapsulatedData({ unsigned }: QualifyingProperties): EncodedValidationData {
  const all = unsigned
    .filter((property) => property.localName !== 'CounterSignature')
    .flatMap((property) => descendantsOf(property));
  const named = (name: string): Buffer[] => decodeEach(all.filter((one) => isNamed(one, XADES, name)));
  return {
    certificates: named('EncapsulatedX509Certificate'),
    crls: named('EncapsulatedCRLValue'),
    ocsp: named('EncapsulatedOCSPValue'),
  };
}

export function countersignaturesOf({ unsigned }: QualifyingProperties): XmlElement[] {
  return unsigned
    .filter((property) => isNamed(property, XADES, 'CounterSignature'))
    .flatMap((property) => childrenNamed(property, DSIG, 'Signature'));
}

/** A time with no zone is taken as UTC, so that it reads the same on every computer. */
export function readDateTime(text: string): Date | undefined {
  const match = DATE_TIME.exec(text);
  const time = match && new Date(match[1] ? text : `${text}Z`);
  return time && !Number.isNaN(time.getTime()) ? time : undefined;
}

function single(parents: (XmlElement | undefined)[], name: string): XmlElement | undefined {
  const [first, second] = parents.flatMap((parent) => childrenNamed(parent, XADES, name));
  if (second) throw malformed(name);
  return first;
}
