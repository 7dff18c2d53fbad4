// What requests, certificates and CRLs are all built from.
import type { BaseBlock } from 'asn1js';
import type * as Pkijs from 'pkijs';
import { algorithmIdentifier, encode, libraries, octetString, verbatim } from '../../asn1/libraries.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import { chooseScheme, encodeScheme, type SigningKey } from '../../crypto/signatures.ts';
import type { Certificate } from '../certificate.ts';
import { CERTIFICATE_EXTENSIONS, KEY_PURPOSES, KEY_USAGES, type KeyUsage } from '../extensions.ts';
import type { Name } from '../name.ts';

type Signable = Pkijs.Certificate | Pkijs.CertificateRevocationList | Pkijs.CertificationRequest;

/** The tags of GeneralName's alternatives (RFC 5280 §4.2.1.6). */
export const GeneralNameType = { email: 1, uri: 6 } as const;

/** Signs with our own key: PKI.js signs through WebCrypto, which reaches no token and knows no GOST. */
export async function sign(object: Signable, key: SigningKey): Promise<Buffer> {
  const scheme = chooseScheme(key.publicKey);
  object.signatureAlgorithm = algorithmIdentifier(encodeScheme(scheme, 'x509'));
  if ('signature' in object) object.signature = object.signatureAlgorithm;
  // Without `true`, PKI.js parses the body again, and gives up on a long CRL.
  const [body] = object.toSchema(true).valueBlock.value;
  const signature = await key.sign(scheme, { data: encode(body) });
  object.signatureValue = new (libraries().asn1js.BitString)({ valueHex: signature });
  return encode(object.toSchema(true));
}

export function nameOf({ der }: Name): Pkijs.RelativeDistinguishedNames {
  return verbatim(new (libraries().pkijs.RelativeDistinguishedNames)(), der);
}

export function publicKeyInfo({ spki }: PublicKey): Pkijs.PublicKeyInfo {
  return verbatim(new (libraries().pkijs.PublicKeyInfo)(), spki);
}

/** In whole seconds, and as UTCTime only from 1950 to 2049 (RFC 5280 §4.1.2.5). */
export function timeOf(moment: Date): Pkijs.Time {
  const { pkijs } = libraries();
  const year = moment.getUTCFullYear();
  return new pkijs.Time({
    type: year >= 1950 && year <= 2049 ? pkijs.TimeType.UTCTime : pkijs.TimeType.GeneralizedTime,
    value: new Date(Math.floor(moment.getTime() / 1000) * 1000),
  });
}

export function extension(
  { oid }: { oid: string },
  value: BaseBlock,
  { critical = false } = {},
): Pkijs.Extension {
  return new (libraries().pkijs.Extension)({ extnID: oid, critical, extnValue: value.toBER() });
}

/** DER leaves out the zero bits after the last that is set (X.690 §11.2.2). */
export function keyUsage(usages: KeyUsage[]): Pkijs.Extension {
  const bits = usages.map((usage) => KEY_USAGES.indexOf(usage));
  const count = Math.max(...bits) + 1;
  const valueHex = Buffer.alloc(Math.ceil(count / 8));
  for (const bit of bits) valueHex[bit >> 3] = valueHex.readUInt8(bit >> 3) | (0x80 >> (bit & 7));
  const value = new (libraries().asn1js.BitString)({ valueHex, unusedBits: valueHex.length * 8 - count });
  return extension(CERTIFICATE_EXTENSIONS.keyUsage, value, { critical: true });
}

/** Empty for an issuer that has no key identifier. */
export function authorityKeyId(issuer: Certificate): Pkijs.Extension[] {
  const id = issuer.extensions.subjectKeyIdentifier;
  if (!id) return [];
  const value = new (libraries().pkijs.AuthorityKeyIdentifier)({ keyIdentifier: octetString(id) });
  return [extension(CERTIFICATE_EXTENSIONS.authorityKeyIdentifier, value.toSchema())];
}

const ENCRYPTION_USAGES: Record<PublicKey['family'], KeyUsage[]> = {
  rsa: ['keyEncipherment'],
  dsa: [],
  ec: ['keyAgreement'],
  ed25519: [],
  gost2001: ['keyEncipherment', 'keyAgreement'],
  gost256: ['keyEncipherment', 'keyAgreement'],
  gost512: ['keyEncipherment', 'keyAgreement'],
};

/** A person's key signs documents, logs in and, if its kind can, receives encrypted messages. */
export function personalExtensions({ family }: PublicKey, emails: string[]): Pkijs.Extension[] {
  const { pkijs } = libraries();
  const keyPurposes = [KEY_PURPOSES.clientAuth, KEY_PURPOSES.emailProtection, KEY_PURPOSES.documentSigning];
  const extensions = [
    keyUsage(['digitalSignature', 'nonRepudiation', ...ENCRYPTION_USAGES[family]]),
    extension(CERTIFICATE_EXTENSIONS.extKeyUsage, new pkijs.ExtKeyUsage({ keyPurposes }).toSchema()),
  ];
  if (emails.length === 0) return extensions;
  const altNames = emails.map((value) => new pkijs.GeneralName({ type: GeneralNameType.email, value }));
  const names = new pkijs.AltName({ altNames }).toSchema();
  return [...extensions, extension(CERTIFICATE_EXTENSIONS.subjectAltName, names)];
}
