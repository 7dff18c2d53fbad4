// Reads a token's objects, and works out which of them belong together.
import { endianness } from 'node:os';
import { failure, isFailure, toFailure, unlessRefused, type Failure } from '../../../api/errors.ts';
import { CERTIFICATE_CATEGORIES, type CertificateCategory } from '../../../api/key.ts';
import { parsePrefix } from '../../asn1/element.ts';
import { Tag } from '../../asn1/tags.ts';
import {
  ecSpki,
  ed25519Spki,
  gostSpki,
  isSameKey,
  rsaSpki,
  type PublicKey,
} from '../../crypto/public-key.ts';
import { isAuthority, readCertificate, type Certificate } from '../../pki/certificate.ts';
import { certifies, tryPublicKey, type HeldCertificate, type HeldKey, type Holdings } from '../provider.ts';
import { KeyType, ObjectClass, type AttributeName } from './constants.ts';
import type { Handle, Template, TokenObject } from './module.ts';
import type { Token } from './token.ts';

export interface TokenKey extends HeldKey {
  /** Most tokens hide the private key until the user logs in. */
  privateHandle?: Handle;
  publicHandle?: Handle;
}

export interface TokenCertificate extends HeldCertificate {
  handle: Handle;
}

export interface TokenHoldings extends Holdings<TokenKey> {
  certificates: TokenCertificate[];
}

interface Named {
  handle: Handle;
  id: string;
  label: string;
}

interface KeyObject extends Named {
  publicKey: PublicKey | undefined;
  pinEachTime: boolean;
}

interface CertificateObject extends Named {
  certificate: Certificate;
  category: CertificateCategory | undefined;
}

const X509 = 0;
const OF_ANY_KEY: AttributeName[] = ['id', 'label', 'keyType', 'modulus', 'publicExponent'];
const OF_PUBLIC_KEY: AttributeName[] = ['ecParameters', 'ecPoint', 'value', 'gostCurve', 'gostDigest'];
const OF_CERTIFICATE: AttributeName[] = ['id', 'label', 'value', 'category'];
/** A YubiKey's own key and certificate, with which it vouches for the others. */
const DEVICE_ATTESTATION = /for PIV Attestation$/;

export async function readHoldings(token: Token): Promise<TokenHoldings> {
  const problems: Failure[] = [];
  const find = (template: Template, wanted: AttributeName[]): Promise<TokenObject[]> =>
    findObjects(token, template, wanted, problems);
  const privateKeys = await find({ class: ObjectClass.privateKey }, [...OF_ANY_KEY, 'alwaysAuthenticate']);
  const publicKeys = await find({ class: ObjectClass.publicKey }, [...OF_ANY_KEY, ...OF_PUBLIC_KEY]);
  const found = await find({ class: ObjectClass.certificate, certificateType: X509 }, OF_CERTIFICATE);

  const objects = found.flatMap((object) => readCertificateObject(object, token, problems) ?? []);
  const keys = pairUp(privateKeys.map(readKeyObject), publicKeys.map(readKeyObject), token.unlocked);
  const certificates = objects.map((object) => {
    const { handle, certificate } = object;
    return { handle, certificate, category: bind(object, keys, token.unlocked) };
  });
  return { keys, certificates, problems };
}

/** Token objects only: a YubiKey shows each key's attestation, a certificate for that very key, as a session object. */
async function findObjects(
  token: Token,
  template: Template,
  wanted: AttributeName[],
  problems: Failure[],
): Promise<TokenObject[]> {
  const objects = await token.call('find', await token.session(), { ...template, token: true }, wanted);
  for (const { fault } of objects) {
    if (fault)
      problems.push(toFailure(failure('token-object-unreadable', { token: token.name }).because(fault)));
  }
  return objects.filter((object) => !object.fault && !DEVICE_ATTESTATION.test(readNamed(object).label));
}

function pairUp(privateKeys: KeyObject[], publicKeys: KeyObject[], allShown: boolean): TokenKey[] {
  const unpaired = new Set(publicKeys);
  const pairs = privateKeys.map((key) => {
    const partner = partnerOf(key, [...unpaired]);
    if (partner) unpaired.delete(partner);
    return {
      ...toKey(key),
      aliases: partner ? [partner.label] : [],
      publicKey: key.publicKey ?? partner?.publicKey,
      privateHandle: key.handle,
      publicHandle: partner?.handle,
    };
  });
  const presumed = allShown ? [] : [...unpaired].map((key) => ({ ...toKey(key), publicHandle: key.handle }));
  return [...pairs, ...presumed];
}

/** Tools that are given no id leave it empty on every key, so the label has to break a tie. */
function partnerOf({ id, label, publicKey }: KeyObject, candidates: KeyObject[]): KeyObject | undefined {
  if (publicKey) return candidates.find((other) => other.publicKey && isSameKey(other.publicKey, publicKey));
  const sameId = candidates.filter((other) => other.id === id);
  const fitting = id && sameId.length === 1 ? sameId : sameId.filter((other) => other.label === label);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Adds a certificate to its key, if it has one, and gives its category. */
function bind(object: CertificateObject, keys: TokenKey[], allShown: boolean): CertificateCategory {
  const { id, label, certificate, category } = object;
  // Where the key's value is known it decides, because ids get reused.
  let key =
    keys.find(({ publicKey }) => publicKey && certifies(certificate, publicKey)) ??
    keys.find((one) => !one.publicKey && id !== '' && one.id === id);
  if (category && category !== 'user') return category;

  const mayBeHidden = !allShown && (category === 'user' || (id !== '' && !isAuthority(certificate)));
  if (!key && mayBeHidden) {
    key = toKey({ ...object, publicKey: tryPublicKey(certificate.spki), pinEachTime: false });
    keys.push(key);
  }
  key?.certificates.push(certificate);
  key?.aliases.push(label);
  if (key || category) return 'user';
  return isAuthority(certificate) ? 'authority' : 'other';
}

function toKey({ id, label, publicKey, pinEachTime }: KeyObject): TokenKey {
  return { id, label, aliases: [], publicKey, certificates: [], hasPassword: false, pinEachTime };
}

function readNamed({ handle, id, label }: TokenObject): Named {
  return { handle, id: id?.toString('hex') ?? '', label: label?.toString().replace(/(?<!\0)\0+$/, '') ?? '' };
}

function readCertificateObject(
  object: TokenObject,
  token: Token,
  problems: Failure[],
): CertificateObject | undefined {
  const named = readNamed(object);
  try {
    // Cards pad a certificate to the size of its file.
    const certificate = readCertificate(parsePrefix(object.value ?? Buffer.alloc(0)).bytes);
    return {
      ...named,
      certificate,
      category: CERTIFICATE_CATEGORIES[(readNumber(object.category) ?? 0) - 1],
    };
  } catch (error) {
    if (!isFailure(error)) throw error;
    const label = named.label || named.id;
    problems.push(
      toFailure(failure('token-certificate-damaged', { token: token.name, label }).because(error)),
    );
    return undefined;
  }
}

function readKeyObject(object: TokenObject): KeyObject {
  const pinEachTime = Boolean(object.alwaysAuthenticate?.[0]);
  const spki = unlessRefused(() => encodePublicKey(object));
  return { ...readNamed(object), pinEachTime, publicKey: spki && tryPublicKey(spki) };
}

function encodePublicKey(object: TokenObject): Buffer | undefined {
  const { modulus, publicExponent, ecParameters, ecPoint, value, gostCurve, gostDigest } = object;
  const oidIn = (bytes: Buffer): string => parsePrefix(bytes).oid();
  switch (readNumber(object.keyType)) {
    case KeyType.rsa:
      return modulus && publicExponent && rsaSpki(modulus, publicExponent);
    case KeyType.ec:
      return (
        ecParameters &&
        ecPoint &&
        pointForms(ecPoint)
          .map((point) => ecSpki(ecParameters, point))
          .find(tryPublicKey)
      );
    case KeyType.edwards:
      return ecPoint && pointForms(ecPoint).map(ed25519Spki).find(tryPublicKey);
    case KeyType.gost256:
    case KeyType.gost512:
      return (
        value &&
        gostCurve &&
        gostSpki(value, oidIn(gostCurve), gostDigest?.length ? oidIn(gostDigest) : undefined)
      );
    default:
      return undefined;
  }
}

/** CKA_EC_POINT should be inside an OCTET STRING, but some modules give it bare; both begin with 04. */
function pointForms(point: Buffer): Buffer[] {
  const headerSize = point[1] === 0x81 ? 3 : 2;
  const mayBeWrapped = point[0] === Tag.octetString && point[headerSize - 1] === point.length - headerSize;
  return mayBeWrapped ? [point.subarray(headerSize), point] : [point];
}

/** A CK_ULONG is four or eight bytes in the machine's order. */
function readNumber(bytes: Buffer | undefined): number | undefined {
  if (!bytes || bytes.length < 4) return undefined;
  return endianness() === 'LE' ? bytes.readUInt32LE() : bytes.readUInt32BE(bytes.length - 4);
}
