// The elements of an XML signature (XMLDSig §4). Each must stand once and in its place, so that no two
// readers can take different ones.
import { failure } from '../../../api/errors.ts';
import { attributeOf, childrenNamed, elementsOf, isNamed, textOf, type XmlElement } from '../../xml/tree.ts';
import { MAX_TRANSFORMS } from './allowance.ts';
import { DSIG } from './namespaces.ts';

export interface Reference {
  element: XmlElement;
  /** Absent where the application is expected to know the object. */
  uri?: string;
  transforms: XmlElement[];
  digestMethod: XmlElement;
  digestValue: Buffer;
}

export interface SignatureSyntax {
  element: XmlElement;
  signedInfo: XmlElement;
  canonicalisationMethod: XmlElement;
  signatureMethod: XmlElement;
  references: Reference[];
  signatureValue: XmlElement;
  value: Buffer;
  keyInfo?: XmlElement;
  objects: XmlElement[];
}

export function isSignature(element: XmlElement): boolean {
  return isNamed(element, DSIG, 'Signature');
}

export function readSignatureSyntax(element: XmlElement): SignatureSyntax {
  const signedInfo = only(element, 'SignedInfo');
  const signatureValue = only(element, 'SignatureValue');
  const references = readReferences(signedInfo);
  if (references.length === 0) throw malformed('Reference');
  return {
    element,
    signedInfo,
    canonicalisationMethod: only(signedInfo, 'CanonicalizationMethod'),
    signatureMethod: only(signedInfo, 'SignatureMethod'),
    references,
    signatureValue,
    value: base64Of(signatureValue),
    keyInfo: optional(element, 'KeyInfo'),
    objects: childrenNamed(element, DSIG, 'Object'),
  };
}

/** Of a SignedInfo or a Manifest. */
export function readReferences(parent: XmlElement): Reference[] {
  return childrenNamed(parent, DSIG, 'Reference').map(readReference);
}

/** ASiC's DataObjectReference has the same content as a Reference. */
export function readReference(element: XmlElement): Reference {
  const transforms = elementsOf(optional(element, 'Transforms'));
  if (transforms.length > MAX_TRANSFORMS) throw failure('xml-too-many-transforms', { limit: MAX_TRANSFORMS });
  if (!transforms.every((transform) => isNamed(transform, DSIG, 'Transform'))) throw malformed('Transforms');
  return {
    element,
    uri: attributeOf(element, 'URI'),
    transforms,
    digestMethod: only(element, 'DigestMethod'),
    digestValue: base64Of(only(element, 'DigestValue')),
  };
}

export function base64Of(element: XmlElement): Buffer {
  const bytes = elementsOf(element).length === 0 && decodeBase64(textOf(element));
  if (!bytes) throw malformed(element.localName);
  return bytes;
}

/** Strict, since whatever a lenient decoder passed over could be added to signed text. */
export function decodeBase64(text: string): Buffer | undefined {
  const digits = text.replace(/[ \t\r\n]/g, '');
  const end = digits.length - (digits.endsWith('==') ? 2 : digits.endsWith('=') ? 1 : 0);
  return /[^A-Za-z\d+/]/.test(digits.slice(0, end)) ? undefined : Buffer.from(digits, 'base64');
}

export function malformed(element: string): Error {
  return failure('xml-signature-malformed', { element });
}

function optional(parent: XmlElement, name: string): XmlElement | undefined {
  const [first, second] = childrenNamed(parent, DSIG, name);
  if (second) throw malformed(name);
  return first;
}

function only(parent: XmlElement, name: string): XmlElement {
  const found = optional(parent, name);
  if (!found) throw malformed(name);
  return found;
}
