// The URIs that name algorithms in XML signatures (XMLDSig §6, RFC 9231, R 1323565.1.033-2020).
import { failure } from '../../../api/errors.ts';
import { digestNamed, type DigestAlgorithm } from '../../crypto/digests.ts';
import type { SchemeKind } from '../../crypto/signature-oids.ts';
import { plainScheme, pssScheme, type SignatureScheme } from '../../crypto/signatures.ts';
import type { Canonicalisation } from '../../xml/canonical.ts';
import { attributeOf, childAt, textOf, type XmlElement } from '../../xml/tree.ts';
import { CRYPTOPRO, DSIG, DSIG_11, DSIG_MORE, DSIG_MORE_2007, EXCLUSIVE_C14N } from './namespaces.ts';

const XMLENC = 'http://www.w3.org/2001/04/xmlenc#';
const DSIG_MORE_2021 = 'http://www.w3.org/2021/04/xmldsig-more#';
const GOST = `${CRYPTOPRO}:algorithms:`;
const SHA2 = ['sha224', 'sha256', 'sha384', 'sha512'];
const SHA3 = ['sha3-224', 'sha3-256', 'sha3-384', 'sha3-512'];

const DIGESTS = new Map([
  [`${DSIG}sha1`, 'sha1'],
  ...['md5', 'sha224', 'sha384'].map((name) => [DSIG_MORE + name, name] as const),
  ...['sha256', 'sha384', 'sha512', 'ripemd160'].map((name) => [XMLENC + name, name] as const),
  ...SHA3.map((name) => [DSIG_MORE_2007 + name, name] as const),
  [`${DSIG_MORE}gostr3411`, 'gost94'],
  [`${GOST}gostr3411`, 'gost94'],
  [`${GOST}gostr34112012-256`, 'streebog256'],
  [`${GOST}gostr34112012-512`, 'streebog512'],
]);

type Row = [uri: string, scheme: [kind: SchemeKind, digest: string]];

const SCHEMES = new Map([
  [`${DSIG}rsa-sha1`, ['rsa-pkcs1', 'sha1']],
  ...['md5', 'ripemd160', ...SHA2].map((name): Row => [`${DSIG_MORE}rsa-${name}`, ['rsa-pkcs1', name]]),
  ...['sha1', ...SHA2, ...SHA3].map((name): Row => [`${DSIG_MORE_2007}${name}-rsa-MGF1`, ['rsa-pss', name]]),
  [`${DSIG}dsa-sha1`, ['dsa', 'sha1']],
  [`${DSIG_11}dsa-sha256`, ['dsa', 'sha256']],
  ...['sha1', ...SHA2].map((name): Row => [`${DSIG_MORE}ecdsa-${name}`, ['ecdsa', name]]),
  ...SHA3.map((name): Row => [`${DSIG_MORE_2021}ecdsa-${name}`, ['ecdsa', name]]),
  [`${DSIG_MORE_2007}ecdsa-ripemd160`, ['ecdsa', 'ripemd160']],
  [`${DSIG_MORE_2021}eddsa-ed25519`, ['ed25519', 'sha512']],
  [`${DSIG_MORE}gostr34102001-gostr3411`, ['gost', 'gost94']],
  [`${GOST}gostr34102001-gostr3411`, ['gost', 'gost94']],
  [`${GOST}gostr34102012-gostr34112012-256`, ['gost', 'streebog256']],
  [`${GOST}gostr34102012-gostr34112012-512`, ['gost', 'streebog512']],
] satisfies Row[]);

const CANONICALISATIONS = new Map<string, Canonicalisation['version']>([
  ['http://www.w3.org/TR/2001/REC-xml-c14n-20010315', '1.0'],
  ['http://www.w3.org/2006/12/xml-c14n11', '1.1'],
  ['http://www.w3.org/2001/10/xml-exc-c14n', 'exclusive'],
]);

/** XMLDSig §4.4.3.2: what turns nodes into octets where nothing else is named. */
export const DEFAULT_CANONICALISATION: Canonicalisation = { version: '1.0', withComments: false };

export function algorithmOf(method: XmlElement | undefined): string {
  return attributeOf(method, 'Algorithm')?.trim() ?? '';
}

export function unknownAlgorithm(method: XmlElement | undefined): Error {
  return failure('algorithm-unknown', { oid: algorithmOf(method).slice(0, 200) });
}

export function readDigestMethod(method: XmlElement | undefined): DigestAlgorithm {
  const name = DIGESTS.get(algorithmOf(method));
  if (!name) throw unknownAlgorithm(method);
  return digestNamed(name);
}

export function readSignatureMethod(method: XmlElement): SignatureScheme {
  if (algorithmOf(method) === `${DSIG_MORE_2007}rsa-pss`) return readPssParameters(method);
  const row = SCHEMES.get(algorithmOf(method));
  if (!row) throw unknownAlgorithm(method);
  const [kind, digest] = [row[0], digestNamed(row[1])];
  if (kind === 'rsa-pss') return pssScheme({ digest, maskDigest: digest, saltLength: digest.size });
  return plainScheme(kind, digest, kind === 'ecdsa' || kind === 'dsa');
}

/** RFC 9231 §2.3.9. */
function readPssParameters(method: XmlElement): SignatureScheme {
  const parameters = childAt(method, DSIG_MORE_2007, 'RSAPSSParams');
  const digestIn = (parent: XmlElement | undefined): DigestAlgorithm | undefined => {
    const named = childAt(parent, DSIG, 'DigestMethod');
    return named && readDigestMethod(named);
  };
  const digest = digestIn(parameters) ?? digestNamed('sha256');
  const maskDigest = digestIn(childAt(parameters, DSIG_MORE_2007, 'MaskGenerationFunction')) ?? digest;
  const salt = textOf(childAt(parameters, DSIG_MORE_2007, 'SaltLength')).trim();
  if (!/^\d{0,4}$/.test(salt)) throw failure('xml-signature-malformed', { element: 'SaltLength' });
  return pssScheme({ digest, maskDigest, saltLength: salt === '' ? digest.size : Number(salt) });
}

/** `undefined` if the element names some other algorithm. */
export function findCanonicalisation(method: XmlElement): Canonicalisation | undefined {
  const [base = '', fragment = '', ...rest] = algorithmOf(method).split('#');
  const version = CANONICALISATIONS.get(base);
  if (!version || !['', 'WithComments'].includes(fragment) || rest.length > 0) return undefined;
  const list = attributeOf(childAt(method, EXCLUSIVE_C14N, 'InclusiveNamespaces'), 'PrefixList');
  const inclusivePrefixes = (version === 'exclusive' && list?.match(/\S+/g)) || undefined;
  if ((inclusivePrefixes?.length ?? 0) > 256) throw failure('xml-not-canonicalisable');
  return { version, withComments: fragment !== '', inclusivePrefixes };
}

export function readCanonicalisation(method: XmlElement | undefined): Canonicalisation {
  const found = method ? findCanonicalisation(method) : DEFAULT_CANONICALISATION;
  if (!found) throw unknownAlgorithm(method);
  return found;
}
