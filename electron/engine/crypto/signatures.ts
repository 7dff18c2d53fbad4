// Signature schemes: choosing one, naming it in ASN.1, and verifying with it.
import { verify } from 'node:crypto';
import { failure } from '../../api/errors.ts';
import { encodeAlgorithm, type AlgorithmIdentifier } from '../asn1/algorithm-identifier.ts';
import * as der from '../asn1/der.ts';
import { digest, digestNamed, type DigestAlgorithm } from './digests.ts';
import { rawToDerSignature, verifyDsaDigest, verifyEcdsaDigest } from './dsa.ts';
import { verifyGost } from './gost/signature.ts';
import { isGost, keyObject, type KeyFamily, type PublicKey } from './public-key.ts';
import { encodePssParameters, readPssParameters, verifyPkcs1, verifyPss, type PssParameters } from './rsa.ts';
import { KeyOid, PLAIN_ECDSA_DIGESTS, SIGNATURE_OIDS, type SchemeKind } from './signature-oids.ts';

export type SignatureScheme = { digest: DigestAlgorithm; title: string } & (
  | ({ kind: 'rsa-pss' } & PssParameters)
  /** `plain` marks a DSA or ECDSA value that is r‖s and not DER. */
  | { kind: Exclude<SchemeKind, 'rsa-pss'>; plain?: boolean }
);

/** The bytes to sign, or their hash where they are too many to hold. Ed25519 needs the bytes. */
export type Message = { data: Buffer } | { digest: Buffer };

export interface SigningKey {
  publicKey: PublicKey;
  /** Gives the signature as CMS and X.509 carry it. */
  sign(scheme: SignatureScheme, message: Message): Promise<Buffer>;
}

export interface SchemeOptions {
  digest?: DigestAlgorithm;
  pss?: boolean;
  /** For PSS. The default is the digest's size. */
  saltLength?: number;
  /** For PSS. The default is the digest. */
  maskDigest?: DigestAlgorithm;
}

/** How each family signs, and the digest for those that allow only one. */
const FAMILIES: Record<KeyFamily, { kind: Exclude<SchemeKind, 'rsa-pss'>; onlyDigest?: string }> = {
  rsa: { kind: 'rsa-pkcs1' },
  dsa: { kind: 'dsa' },
  ec: { kind: 'ecdsa' },
  ed25519: { kind: 'ed25519', onlyDigest: 'sha512' },
  gost2001: { kind: 'gost', onlyDigest: 'gost94' },
  gost256: { kind: 'gost', onlyDigest: 'streebog256' },
  gost512: { kind: 'gost', onlyDigest: 'streebog512' },
};

export function chooseScheme(key: PublicKey, options: SchemeOptions = {}): SignatureScheme {
  const demanded = demandedPss(key);
  const hash = options.digest ?? demanded?.digest ?? digestNamed(defaultDigest(key));
  const scheme =
    options.pss || key.algorithm.oid === KeyOid.rsaPss
      ? pssScheme({
          digest: hash,
          maskDigest: options.maskDigest ?? demanded?.maskDigest ?? hash,
          saltLength: options.saltLength ?? demanded?.saltLength ?? hash.size,
        })
      : plainScheme(FAMILIES[key.family].kind, hash);
  if (!fits(key, scheme) || !findOid(scheme)) throw unfit(key, scheme);
  return scheme;
}

/** CMS names PKCS #1 v1.5 and GOST by the key's OID (RFC 3370 §3.2, RFC 4490 §3.2). */
export function encodeScheme(scheme: SignatureScheme, use: 'x509' | 'cms'): Buffer {
  if (scheme.kind === 'rsa-pss') return encodeAlgorithm(KeyOid.rsaPss, encodePssParameters(scheme));
  const oid = findOid(scheme);
  if (!oid) throw failure('algorithm-unknown', { oid: scheme.title });
  if (scheme.kind === 'rsa-pkcs1') return encodeAlgorithm(use === 'cms' ? KeyOid.rsa : oid, der.NULL);
  if (scheme.kind !== 'gost' || use === 'x509') return encodeAlgorithm(oid);
  const ofKey = SIGNATURE_OIDS.findLast((row) => row.kind === 'gost' && row.digest === scheme.digest.name);
  return encodeAlgorithm(ofKey?.oid ?? oid, der.NULL);
}

/**
 * `given` is a SignerInfo's digest. Where the OID names another, the given one is taken, as OpenSSL takes
 * it; PSS and Ed25519 go by their own.
 */
export function readScheme(
  { oid, parameters }: AlgorithmIdentifier,
  given?: DigestAlgorithm,
): SignatureScheme {
  if (oid === KeyOid.rsaPss) return pssScheme(readPssParameters(parameters));
  const plainDigest = PLAIN_ECDSA_DIGESTS[oid];
  if (plainDigest) return plainScheme('ecdsa', given ?? digestNamed(plainDigest), true);

  const row = SIGNATURE_OIDS.find((candidate) => candidate.oid === oid);
  const named = row?.digest === undefined ? undefined : digestNamed(row.digest);
  const hash = row?.kind === 'ed25519' ? named : (given ?? named);
  if (!row || !hash || row.kind === 'rsa-pss') throw failure('algorithm-unknown', { oid });
  return plainScheme(row.kind, hash);
}

/** False too when the key is not one for this scheme. */
export function verifySignature(
  key: PublicKey,
  scheme: SignatureScheme,
  message: Message,
  signature: Buffer,
): boolean {
  if (!fits(key, scheme)) return false;
  if ('digest' in message && message.digest.length !== scheme.digest.size) return false;
  switch (scheme.kind) {
    case 'rsa-pkcs1':
      return verifyPkcs1(key, scheme.digest, hashOf(scheme, message), signature);
    case 'rsa-pss':
      return verifyPss(key, scheme, hashOf(scheme, message), signature);
    case 'dsa':
      return verifyDsaDigest(
        key,
        hashOf(scheme, message),
        scheme.plain ? rawToDerSignature(signature) : signature,
      );
    case 'ecdsa': {
      const value = scheme.plain ? rawToDerSignature(signature) : signature;
      if ('digest' in message) return verifyEcdsaDigest(key, message.digest, value);
      return verify(scheme.digest.name, message.data, keyObject(key), value);
    }
    case 'ed25519':
      return verify(null, dataOf(message), keyObject(key), signature);
    case 'gost':
      return verifyGost(key, hashOf(scheme, message), signature);
  }
}

export function maxSignatureSize(key: PublicKey): number {
  const size = Math.ceil(key.bits / 8);
  if (key.family === 'rsa') return size;
  if (key.family === 'ed25519' || isGost(key)) return 2 * size;
  // Two INTEGERs, each with a header and a sign octet, in a SEQUENCE.
  return 2 * ((key.family === 'dsa' ? 32 : size) + 3) + 3;
}

export function hashOf(scheme: SignatureScheme, message: Message): Buffer {
  return 'digest' in message ? message.digest : digest(scheme.digest, message.data);
}

export function dataOf(message: Message): Buffer {
  if ('digest' in message) throw failure('ed25519-needs-content');
  return message.data;
}

export function fits(key: PublicKey, scheme: SignatureScheme): boolean {
  const { kind, onlyDigest } = FAMILIES[key.family];
  if (onlyDigest) return scheme.kind === kind && scheme.digest.name === onlyDigest;
  if (scheme.digest.isGost) return false;
  if (scheme.kind !== 'rsa-pss') return scheme.kind === kind && key.algorithm.oid !== KeyOid.rsaPss;
  const demanded = demandedPss(key) ?? scheme;
  return (
    key.family === 'rsa' &&
    scheme.digest === demanded.digest &&
    scheme.maskDigest === demanded.maskDigest &&
    scheme.saltLength >= demanded.saltLength
  );
}

export function unfit(key: PublicKey, scheme: SignatureScheme): Error {
  return failure('scheme-unfit', { key: key.title, scheme: scheme.title });
}

/** RFC 4055 §3.3: a key may allow only certain PSS parameters. */
function demandedPss({ algorithm }: PublicKey): PssParameters | undefined {
  return algorithm.oid === KeyOid.rsaPss && algorithm.parameters
    ? readPssParameters(algorithm.parameters)
    : undefined;
}

function defaultDigest({ family, bits }: PublicKey): string {
  if (family === 'ec' && bits > 256) return bits > 384 ? 'sha512' : 'sha384';
  return FAMILIES[family].onlyDigest ?? 'sha256';
}

function findOid({ kind, digest }: SignatureScheme): string | undefined {
  if (kind === 'rsa-pss') return KeyOid.rsaPss;
  return SIGNATURE_OIDS.find((row) => row.kind === kind && row.digest === digest.name)?.oid;
}

export function pssScheme(pss: PssParameters): SignatureScheme {
  return { kind: 'rsa-pss', title: `RSA-PSS, ${pss.digest.title}`, ...pss };
}

export function plainScheme(
  kind: Exclude<SchemeKind, 'rsa-pss'>,
  digest: DigestAlgorithm,
  plain = false,
): SignatureScheme {
  const titles = {
    'rsa-pkcs1': `RSA, ${digest.title}`,
    dsa: `DSA, ${digest.title}`,
    ecdsa: `ECDSA, ${digest.title}`,
    ed25519: 'Ed25519',
    gost: digest.name === 'gost94' ? 'GOST R 34.10-2001' : `GOST R 34.10-2012 (${digest.size * 8})`,
  };
  return { kind, digest, title: titles[kind], plain };
}
