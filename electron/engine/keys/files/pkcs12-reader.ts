// Reading PKCS #12 (RFC 7292; RFC 9548 for GOST; RFC 9579 for PBMAC1).
import { failure, isFailure } from '../../../api/errors.ts';
import { readAlgorithm } from '../../asn1/algorithm-identifier.ts';
import { parse, type Element } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';
import { contextPrimitive, Tag } from '../../asn1/tags.ts';
import { sameSecret } from '../../crypto/bytes.ts';
import { digestByOid } from '../../crypto/digests.ts';
import { hmac } from '../../crypto/hmac.ts';
import { pbkdf2, readHmac, readPbkdf2 } from '../../crypto/pbkdf2.ts';
import { readPrivateKey } from '../../crypto/private-key.ts';
import type { KeyFile } from './contents.ts';
import { asSequence } from './decrypted.ts';
import { affordable, type Password } from './password.ts';
import { decryptWithPassword } from './pbe.ts';
import { classicMac, gostMac, Oid } from './pkcs12-format.ts';
import { decryptKey } from './pkcs8.ts';

export function readPkcs12(pfx: Element, password: Password): KeyFile {
  const fields = pfx.fields();
  fields.next();
  const { type, value } = readTyped(fields.next());
  if (type !== Oid.data) throw failure('key-protection-unknown', { oid: type });
  const content = value.octets();
  const macData = fields.optional();
  if (macData && !macMatches(macData, content, password)) throw failure('key-password-wrong');

  const file: KeyFile = { keys: [], certificates: [] };
  try {
    for (const safe of parse(content).items()) collectBags(openSafe(safe, password), password, file);
  } catch (error) {
    const hasPassed = macData !== undefined && password.utf8.length > 0;
    throw hasPassed && isFailure(error, 'key-password-wrong') ? failure('key-file-two-passwords') : error;
  }
  return file;
}

function macMatches(macData: Element, content: Buffer, password: Password): boolean {
  const fields = macData.fields();
  const digestInfo = fields.next().fields();
  const { oid, parameters } = readAlgorithm(digestInfo.next());
  const mac = digestInfo.next().octets();

  if (oid === Oid.pbmac1 && parameters) {
    const schemes = parameters.fields();
    const derivation = readPbkdf2(readAlgorithm(schemes.next()), password.spend);
    // RFC 9579 §9: with a short key, any password would soon pass.
    if (!derivation.keySize || derivation.keySize < 20) throw malformed('the key of the MAC is too short');
    const key = pbkdf2(derivation, password.utf8, derivation.keySize);
    return sameSecret(mac, hmac(readHmac(schemes.next()), key)(content));
  }
  const salt = fields.next().octets();
  const iterations = fields.optional()?.number() ?? 1;
  const how = affordable({ digest: digestByOid(oid), salt, iterations }, password);
  // Files from before R 50.1.112 use a GOST hash in the classic derivation.
  const ways = how.digest.isGost ? [gostMac, classicMac] : [classicMac];
  return ways.some((compute) => sameSecret(mac, compute(how, password, content)));
}

function openSafe(contentInfo: Element, password: Password): Element {
  const { type, value } = readTyped(contentInfo);
  if (type === Oid.data) return parse(value.octets());
  if (type !== Oid.encryptedData) throw failure('key-protection-unknown', { oid: type });

  const fields = value.fields();
  fields.next();
  const info = fields.next().fields();
  info.next();
  const algorithm = readAlgorithm(info.next());
  const bags = asSequence(decryptWithPassword(algorithm, info.next().octets(contextPrimitive(0)), password));
  if (!bags) throw failure('key-password-wrong');
  return bags;
}

/** CRLs and secrets are passed over. */
function collectBags(bags: Element, password: Password, file: KeyFile): void {
  for (const bag of bags.items()) {
    const { type, value, attributes } = readTyped(bag);
    if (type === Oid.keyBag || type === Oid.shroudedKeyBag) {
      const key = type === Oid.keyBag ? readPrivateKey(value.bytes) : decryptKey(value, password);
      file.keys.push({ key, name: attributes && friendlyName(attributes) });
    } else if (type === Oid.certificateBag) {
      const certificate = readTyped(value);
      if (certificate.type === Oid.x509Certificate) file.certificates.push(certificate.value.octets());
    } else if (type === Oid.safeContentsBag) {
      collectBags(value, password, file);
    }
  }
}

function friendlyName(attributes: Element): string | undefined {
  for (const attribute of attributes.items(Tag.set)) {
    const fields = attribute.fields();
    if (fields.next().oid() === Oid.friendlyName)
      return fields.next().items(Tag.set)[0]?.string().replace(/\0$/, '');
  }
  return undefined;
}

/** The shape of a ContentInfo, a SafeBag and a CertBag alike. */
function readTyped(element: Element): { type: string; value: Element; attributes?: Element } {
  const fields = element.fields();
  return { type: fields.next().oid(), value: fields.next().inner(), attributes: fields.optional(Tag.set) };
}
