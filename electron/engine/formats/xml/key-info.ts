// What a signature says of its key (XMLDSig §4.5, and the X.509 token profile of WS-Security).
import { hash } from 'node:crypto';
import { unlessRefused } from '../../../api/errors.ts';
import { encodeAlgorithm } from '../../asn1/algorithm-identifier.ts';
import * as der from '../../asn1/der.ts';
import { parse } from '../../asn1/element.ts';
import { KeyOid } from '../../crypto/signature-oids.ts';
import type { CertificateQuery } from '../../pki/certificate.ts';
import { NAME_ATTRIBUTES, readName, type Name } from '../../pki/name.ts';
import {
  attributeOf,
  childAt,
  descendantsOf,
  documentOf,
  isNamed,
  textOf,
  type Namespaces,
  type XmlElement,
} from '../../xml/tree.ts';
import { DSIG, DSIG_11, WS_SECURITY } from './namespaces.ts';
import { decodeBase64 } from './syntax.ts';

export interface KeyInfo {
  certificates: Buffer[];
  crls: Buffer[];
  /** A key that is given without a certificate. */
  spki?: Buffer;
  /** Names a certificate that may not be in the file. */
  query?: CertificateQuery;
}

const ATTRIBUTE_OIDS = new Map(
  Object.entries({ ...NAME_ATTRIBUTES, E: NAME_ATTRIBUTES.emailAddress, S: NAME_ATTRIBUTES.ST }).map(
    ([label, oid]): [string, string] => [label.toUpperCase(), oid],
  ),
);

/** None of it is relied on: it only proposes a signer. So what cannot be read is left out. */
export function readKeyInfo(keyInfo: XmlElement | undefined): KeyInfo {
  const own = descendantsOf(keyInfo);
  const elements = [...own, ...[...new Set(own.flatMap(referredTo))].slice(0, 8).flatMap(withDescendants)];
  const named = (namespaces: Namespaces, name: string): XmlElement[] =>
    elements.filter((element) => isNamed(element, namespaces, name));

  const spki = unlessRefused(() => elements.map(readKeyValue).find(Boolean));
  const [keyId] = decodeEach([
    ...named(DSIG, 'X509SKI'),
    ...named(WS_SECURITY, 'KeyIdentifier').filter((one) => hasValueType(one, 'SubjectKeyIdentifier')),
  ]);
  const subject = readDistinguishedName(textOf(named(DSIG, 'X509SubjectName')[0]));
  return {
    certificates: [
      ...decodeEach(named(DSIG, 'X509Certificate')),
      ...[...named(WS_SECURITY, 'BinarySecurityToken'), ...named(WS_SECURITY, 'KeyIdentifier')].flatMap(
        certificatesIn,
      ),
    ],
    crls: decodeEach(named(DSIG, 'X509CRL')),
    spki,
    query:
      readIssuerSerial(named(DSIG, 'X509IssuerSerial')[0]) ??
      (keyId && { keyId }) ??
      (subject && { subject }) ??
      (spki && unlessRefused(() => ({ keyId: keyIdOf(spki) }))),
  };
}

export function decodeEach(elements: XmlElement[]): Buffer[] {
  return elements.flatMap((element) => decodeBase64(textOf(element)) ?? []);
}

export function readIssuerSerial(element: XmlElement | undefined): CertificateQuery | undefined {
  const issuer = readDistinguishedName(textOf(childAt(element, DSIG, 'X509IssuerName')));
  const serial = textOf(childAt(element, DSIG, 'X509SerialNumber')).trim();
  return issuer && /^-?\d{1,100}$/.test(serial) ? { issuer, serial: BigInt(serial) } : undefined;
}

/** A token or a KeyInfo elsewhere in the same document. */
function referredTo(element: XmlElement): XmlElement[] {
  const isPointer =
    isNamed(element, WS_SECURITY, 'Reference') ||
    isNamed(element, DSIG_11, 'KeyInfoReference') ||
    isNamed(element, DSIG, 'RetrievalMethod');
  const uri = isPointer ? attributeOf(element, 'URI') : undefined;
  return uri?.startsWith('#') ? (documentOf(element).ids.get(uri.slice(1))?.slice(0, 1) ?? []) : [];
}

function withDescendants(element: XmlElement): XmlElement[] {
  return [element, ...(isNamed(element, DSIG) ? descendantsOf(element) : [])];
}

function hasValueType(element: XmlElement, ending: string): boolean {
  return attributeOf(element, 'ValueType')?.endsWith(ending) === true;
}

function certificatesIn(token: XmlElement): Buffer[] {
  const [bytes] = decodeEach([token]);
  if (!bytes || !hasValueType(token, 'X509PKIPathv1')) return bytes ? [bytes] : [];
  return unlessRefused(() => parse(bytes).items())?.map((item) => item.bytes) ?? [];
}

function readKeyValue(element: XmlElement): Buffer | undefined {
  const bytesAt = (name: string): Buffer =>
    decodeBase64(textOf(childAt(element, element.namespace, name))) ?? Buffer.alloc(0);
  const integerAt = (name: string): Buffer =>
    der.integer(BigInt(`0x0${bytesAt(name).toString('hex', 0, 4096)}`));
  const spkiOf = (oid: string, parameters: Buffer, key: Buffer): Buffer =>
    der.sequence(encodeAlgorithm(oid, parameters), der.bitOctets(key));

  if (isNamed(element, DSIG_11, 'DEREncodedKeyValue')) return decodeBase64(textOf(element));
  if (isNamed(element, DSIG, 'RSAKeyValue'))
    return spkiOf(KeyOid.rsa, der.NULL, der.sequence(integerAt('Modulus'), integerAt('Exponent')));
  if (isNamed(element, DSIG, 'DSAKeyValue'))
    return spkiOf(KeyOid.dsa, der.sequence(...['P', 'Q', 'G'].map(integerAt)), integerAt('Y'));
  if (!isNamed(element, DSIG_11, 'ECKeyValue')) return undefined;
  const curve = attributeOf(childAt(element, DSIG_11, 'NamedCurve'), 'URI')?.replace('urn:oid:', '');
  return curve && isOid(curve) ? spkiOf(KeyOid.ec, der.oid(curve), bytesAt('PublicKey')) : undefined;
}

function keyIdOf(spki: Buffer): Buffer {
  const fields = parse(spki).fields();
  fields.next();
  return hash('sha1', fields.next().bitOctets(), 'buffer');
}

function isOid(text: string): boolean {
  return /^[012](\.\d{1,9}){1,20}$/.test(text);
}

/** RFC 4514, which lists the relative names backwards, with the quotes that Windows writes. */
function readDistinguishedName(text: string): Name | undefined {
  const parts =
    text
      .trim()
      .slice(0, 2000)
      .match(/(?:\\.|"[^"]*"|[^,\\"])+/gs) ?? [];
  const attributes = parts.map((part) => {
    const equals = part.indexOf('=');
    const label = part.slice(0, Math.max(equals, 0)).trim().toUpperCase().replace('OID.', '');
    const oid = ATTRIBUTE_OIDS.get(label) ?? label;
    return isOid(oid) && der.set(der.sequence(der.oid(oid), encodeValue(part.slice(equals + 1).trim())));
  });
  if (attributes.length === 0 || attributes.includes(false)) return undefined;
  return unlessRefused(() => readName(parse(der.sequence(...attributes.reverse()))));
}

function encodeValue(text: string): Buffer {
  if (text.startsWith('#')) return Buffer.from(text.slice(1), 'hex');
  if (text.startsWith('"')) return der.string(text.slice(1, -1).replaceAll('""', '"'));
  return der.string(
    text.replace(
      /(?:\\[\da-f]{2})+|\\(.)/gis,
      (escape, character?: string) => character ?? Buffer.from(escape.replaceAll('\\', ''), 'hex').toString(),
    ),
  );
}
