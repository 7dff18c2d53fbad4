// Writing PKCS #12 (RFC 7292), and for a GOST key its profile R 50.1.112 or RFC 9548. PKI.js builds the
// structure; the ciphers and the MAC are ours, since it knows no GOST.
import type { Attribute, ContentInfo, MacData, SafeBag } from 'pkijs';
import { algorithmIdentifier, encode, libraries, octetString } from '../../asn1/libraries.ts';
import { cipherNamed } from '../../crypto/ciphers.ts';
import { digest, digestNamed } from '../../crypto/digests.ts';
import { freshPbkdf2 } from '../../crypto/pbkdf2.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import { isGost } from '../../crypto/public-key.ts';
import { passwordOf, type Password } from './password.ts';
import { encryptWithPassword, type Protection } from './pbe.ts';
import { classicMac, gostMac, Oid } from './pkcs12-format.ts';

export interface Pkcs12Content {
  key: PrivateKey;
  /** The key's own certificate first, then its issuers. */
  certificates: Buffer[];
  name?: string;
}

/** The file has three derivations, and Windows refuses more than 600,000 iterations in all. */
const PROTECTION: Protection = { cipher: 'aes-256-cbc', iterations: 200_000 };
/** The cipher that every GOST product reads. Streebog is slow enough to need fewer iterations. */
const GOST_PROTECTION: Protection = { cipher: 'gost89', iterations: 20_000 };

export function writePkcs12(content: Pkcs12Content, text: string, chosen?: Partial<Protection>): Buffer {
  const { pkijs } = libraries();
  const password = passwordOf(text);
  const protection = { ...(isGost(content.key.publicKey) ? GOST_PROTECTION : PROTECTION), ...chosen };
  const attributes = attributesOf(content);

  const certificateBags = content.certificates.map((certificate, index) =>
    certificateBag(certificate, index === 0 ? attributes : undefined),
  );
  const safeContents = [
    ...(certificateBags.length > 0 ? [encryptedData(safeOf(certificateBags), password, protection)] : []),
    data(safeOf([keyBag(content.key, attributes, password, protection)])),
  ];
  const safes = encode(new pkijs.AuthenticatedSafe({ safeContents }).toSchema());
  const file = new pkijs.PFX({
    version: 3,
    authSafe: data(safes),
    macData: macData(safes, password, protection),
  });
  return encode(file.toSchema());
}

/** They tie the key to its certificate. PKI.js keeps a SET OF in the order given, so DER's order is made here. */
function attributesOf({ key, certificates, name }: Pkcs12Content): Attribute[] {
  const { asn1js, pkijs } = libraries();
  const id = digest(digestNamed('sha1'), certificates[0] ?? key.publicKey.spki);
  const attributes = [new pkijs.Attribute({ type: Oid.localKeyId, values: [octetString(id)] })];
  if (name !== undefined)
    attributes.push(
      new pkijs.Attribute({ type: Oid.friendlyName, values: [new asn1js.BmpString({ value: name })] }),
    );
  return attributes.sort((one, other) => encode(one.toSchema()).compare(encode(other.toSchema())));
}

function certificateBag(certificate: Buffer, attributes: Attribute[] | undefined): SafeBag {
  const { pkijs } = libraries();
  const bagValue = new pkijs.CertBag({ certId: Oid.x509Certificate, certValue: octetString(certificate) });
  const bag = new pkijs.SafeBag({ bagId: Oid.certificateBag, bagValue });
  bag.bagAttributes = attributes;
  return bag;
}

function keyBag(
  key: PrivateKey,
  bagAttributes: Attribute[],
  password: Password,
  protection: Protection,
): SafeBag {
  const { pkijs } = libraries();
  const [algorithm, encrypted] = encryptWithPassword(key.pkcs8, password, protection);
  const bagValue = new pkijs.PKCS8ShroudedKeyBag({
    encryptionAlgorithm: algorithmIdentifier(algorithm),
    encryptedData: octetString(encrypted),
  });
  return new pkijs.SafeBag({ bagId: Oid.shroudedKeyBag, bagValue, bagAttributes });
}

function safeOf(safeBags: SafeBag[]): Buffer {
  const { pkijs } = libraries();
  return encode(new pkijs.SafeContents({ safeBags }).toSchema());
}

function data(content: Buffer): ContentInfo {
  const { pkijs } = libraries();
  return new pkijs.ContentInfo({ contentType: Oid.data, content: octetString(content) });
}

function encryptedData(content: Buffer, password: Password, protection: Protection): ContentInfo {
  const { pkijs } = libraries();
  const [algorithm, encrypted] = encryptWithPassword(content, password, protection);
  const encryptedContentInfo = new pkijs.EncryptedContentInfo({
    contentType: Oid.data,
    contentEncryptionAlgorithm: algorithmIdentifier(algorithm),
    encryptedContent: octetString(encrypted),
    // Else it is cut into segments of indefinite length, which is not DER.
    disableSplit: true,
  });
  const message = new pkijs.EncryptedData({ version: 0, encryptedContentInfo });
  return new pkijs.ContentInfo({ contentType: Oid.encryptedData, content: message.toSchema() });
}

function macData(safes: Buffer, password: Password, { cipher, iterations }: Protection): MacData {
  const { asn1js, pkijs } = libraries();
  const { gost } = cipherNamed(cipher);
  const how = freshPbkdf2(digestNamed(gost ? 'streebog512' : 'sha256'), iterations);
  const digestAlgorithm = new pkijs.AlgorithmIdentifier({
    algorithmId: how.digest.oid,
    ...(!gost && { algorithmParams: new asn1js.Null() }),
  });
  const mac = (gost ? gostMac : classicMac)(how, password, safes);
  return new pkijs.MacData({
    mac: new pkijs.DigestInfo({ digestAlgorithm, digest: octetString(mac) }),
    macSalt: octetString(how.salt),
    ...(iterations !== 1 && { iterations }),
  });
}
