// Writing EnvelopedData, AuthEnvelopedData and EncryptedData, in one pass over the content.
import { randomBytes } from 'node:crypto';
import { failure } from '../../../api/errors.ts';
import * as der from '../../asn1/der.ts';
import { parse } from '../../asn1/element.ts';
import { context, contextPrimitive, Tag } from '../../asn1/tags.ts';
import {
  cipherNamed,
  encodeCipher,
  encryptedSize,
  type CipherSetup,
  type ContentCipher,
} from '../../crypto/ciphers.ts';
import { GOST_28147, setUp28147 } from '../../crypto/ciphers/gost.ts';
import { Sbox } from '../../crypto/gost/key-wrap.ts';
import { isGost, readPublicKey, type PublicKey } from '../../crypto/public-key.ts';
import { KeyOid } from '../../crypto/signature-oids.ts';
import type { Content } from '../../io/source.ts';
import { encodeAttribute } from '../attributes.ts';
import { encodeContentInfo, sizedElement, type Sized } from '../content-info.ts';
import { AttributeType, ContentType } from '../oids.ts';
import { wrapForEcdh } from './ecdh.ts';
import { GOST_MAC_ATTRIBUTE, MAX_RECIPIENTS, type EnvelopeType } from './envelope.ts';
import { wrapForGost } from './gost.ts';
import type { Recipient } from './parties.ts';
import type { WrittenInfo } from './recipient-info.ts';
import { wrapForRsa } from './rsa.ts';
import { wrapForPassword, wrapForSecretKey } from './shared-secrets.ts';

/** Recipients make EnvelopedData, or AuthEnvelopedData with GCM. A bare content key makes EncryptedData. */
export type Audience = Recipient[] | { contentKey: Buffer };

export interface EncryptOptions {
  /** The default is what `chooseCipher` gives. */
  cipher?: ContentCipher;
  contentType?: string;
  /** Has a token run GOST 28147-89, which is then the cipher, over the content. */
  onToken?: (use: Gost28147Use, content: Content) => Content;
}

export interface Gost28147Use {
  key: Buffer;
  iv: Buffer;
  /** The OID of the cipher's parameters. */
  sbox: string;
}

/** A message in parts. `end` can be called only when `encrypt` has run, and that only once. */
interface EnvelopeParts {
  type: EnvelopeType;
  setup: CipherSetup;
  start: Buffer;
  contentStart: Buffer;
  encrypt(content: Content): AsyncGenerator<Buffer>;
  endSize: number;
  end(): Buffer;
}

/** The best cipher that all the recipients' software can be expected to know. */
export function chooseCipher(audience: Audience): ContentCipher {
  if (!Array.isArray(audience)) return cipherNamed('aes-256-cbc');
  const keys = publicKeysOf(audience);
  if (keys.some((key) => key.family === 'gost2001')) return GOST_28147;
  return cipherNamed(keys.some(isGost) ? 'kuznyechik-ctr-acpkm-omac' : 'aes-256-gcm');
}

/** DER. Its bytes can be taken once. */
export async function encryptContent(
  content: Sized,
  audience: Audience,
  options: EncryptOptions = {},
): Promise<Sized> {
  const parts = await prepareEnvelope(audience, options);
  const ciphertext: Sized = {
    size: encryptedSize(parts.setup, content.size),
    bytes: (watch) => parts.encrypt(content.bytes(watch)),
  };
  const info = sizedElement(Tag.sequence, parts.contentStart, sizedElement(contextPrimitive(0), ciphertext));
  const end: Sized = { size: parts.endSize, bytes: () => [parts.end()] };
  return encodeContentInfo(ContentType[parts.type], sizedElement(Tag.sequence, parts.start, info, end));
}

/** BER with indefinite lengths, for content whose size is not known. */
export async function encryptStream(
  content: Content,
  audience: Audience,
  options: EncryptOptions = {},
): Promise<Content> {
  const parts = await prepareEnvelope(audience, options);
  const open = (tag: number): Buffer => Buffer.of(tag, 0x80);
  const close = (levels: number): Buffer => Buffer.alloc(2 * levels);

  async function* encode(): AsyncGenerator<Buffer> {
    const contentInfo = [open(Tag.sequence), der.oid(ContentType[parts.type]), open(context(0))];
    const body = [open(Tag.sequence), parts.start, open(Tag.sequence), parts.contentStart, open(context(0))];
    yield Buffer.concat([...contentInfo, ...body]);
    for await (const piece of parts.encrypt(content)) {
      if (piece.length > 0) yield* [der.header(Tag.octetString, piece.length), piece];
    }
    yield Buffer.concat([close(2), parts.end(), close(3)]);
  }
  return encode();
}

async function prepareEnvelope(audience: Audience, options: EncryptOptions): Promise<EnvelopeParts> {
  const { contentType = ContentType.data, onToken } = options;
  const cipher = onToken ? GOST_28147 : (options.cipher ?? chooseCipher(audience));
  const hasOldKey = publicKeysOf(audience).some((key) => key.family === 'gost2001');
  const setup = cipher === GOST_28147 && hasOldKey ? setUp28147(Sbox.a) : cipher.fresh();
  const key = Array.isArray(audience) ? randomKey(cipher) : checkedKey(audience.contentKey, cipher);
  const { type, start } = await writeStart(audience, cipher, key);

  // RFC 5083 §2.1: any content type but data must be authenticated.
  const isNamed = type === 'authEnvelopedData' && contentType !== ContentType.data;
  const attributes = isNamed
    ? der.set(encodeAttribute(AttributeType.contentType, der.oid(contentType)))
    : undefined;
  const encryptor = setup.encryptor(key, attributes);
  let tag: Buffer = Buffer.alloc(setup.tagSize);
  let isUsed = false;

  async function* encrypt(content: Content): AsyncGenerator<Buffer> {
    if (isUsed) throw new Error('An encrypted message can be written only once');
    isUsed = true;
    if (onToken) return yield* onToken({ key, ...read28147Setup(setup) }, content);
    for await (const piece of content) yield encryptor.update(piece);
    const last = encryptor.final();
    tag = last.tag;
    yield last.rest;
  }

  function end(): Buffer {
    if (cipher.integrity === 'none') return Buffer.alloc(0);
    if (cipher.integrity === 'omac')
      return der.element(context(1), encodeAttribute(GOST_MAC_ATTRIBUTE, der.octets(tag)));
    return Buffer.concat([...(attributes ? [der.implicit(1, attributes)] : []), der.octets(tag)]);
  }

  const contentStart = Buffer.concat([der.oid(contentType), encodeCipher(setup)]);
  return { type, setup, start, contentStart, encrypt, endSize: end().length, end };
}

function read28147Setup(setup: CipherSetup): Omit<Gost28147Use, 'key'> {
  const parameters = parse(setup.parameters).fields();
  return { iv: parameters.next().octets(), sbox: parameters.next().oid() };
}

/** The version, and the recipients if there are any. */
async function writeStart(
  audience: Audience,
  cipher: ContentCipher,
  key: Buffer,
): Promise<Pick<EnvelopeParts, 'type' | 'start'>> {
  const versionForAttributes = cipher.integrity === 'omac' ? 2 : 0;
  if (!Array.isArray(audience)) return { type: 'encryptedData', start: der.integer(versionForAttributes) };
  if (audience.length === 0) throw failure('no-recipients');
  if (audience.length > MAX_RECIPIENTS) throw failure('too-many-recipients', { limit: MAX_RECIPIENTS });

  const infos = await Promise.all(audience.map((recipient) => wrapFor(recipient, cipher, key)));
  const isAuthenticated = cipher.integrity === 'aead';
  const version = isAuthenticated
    ? 0
    : Math.max(versionForAttributes, ...infos.map((info) => info.envelopeVersion));
  const start = Buffer.concat([der.integer(version), der.set(...infos.map((info) => info.der))]);
  return { type: isAuthenticated ? 'authEnvelopedData' : 'envelopedData', start };
}

async function wrapFor(to: Recipient, cipher: ContentCipher, contentKey: Buffer): Promise<WrittenInfo> {
  if ('password' in to) return wrapForPassword(to, contentKey);
  if ('secretKey' in to) return wrapForSecretKey(to, contentKey);
  const key = readPublicKey(to.certificate.spki);
  if (key.algorithm.oid === KeyOid.rsa) return wrapForRsa(to, key, contentKey);
  if (key.family === 'ec') return wrapForEcdh(to, key, cipher, contentKey);
  if (isGost(key)) return wrapForGost(to, key, cipher, contentKey);
  throw failure('key-cannot-encrypt', { key: key.title });
}

function publicKeysOf(audience: Audience): PublicKey[] {
  const recipients = Array.isArray(audience) ? audience : [];
  return recipients.flatMap((to) => ('certificate' in to ? [readPublicKey(to.certificate.spki)] : []));
}

function checkedKey(key: Buffer, cipher: ContentCipher): Buffer {
  if (cipher.integrity === 'aead') throw failure('cipher-needs-recipients', { cipher: cipher.title });
  if (key.length !== cipher.keySize)
    throw failure('secret-key-size', { size: key.length, wanted: cipher.keySize });
  return key;
}

/** Each byte of a DES key has odd parity (RFC 3370 §4.2.1), which some readers check. */
function randomKey(cipher: ContentCipher): Buffer {
  const key = randomBytes(cipher.keySize);
  return cipher.name.startsWith('des-') ? Buffer.from(key.map(withOddParity)) : key;
}

function withOddParity(byte: number): number {
  const ones = byte.toString(2).replaceAll('0', '').length;
  return ones % 2 === 1 ? byte : byte ^ 1;
}
