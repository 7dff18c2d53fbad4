// Private keys held in memory, as PKCS #8 (RFC 5958) encodes them.
import { generateKeyPair, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { failure, isFailure } from '../../api/errors.ts';
import { readAlgorithm } from '../asn1/algorithm-identifier.ts';
import { parse } from '../asn1/element.ts';
import { PARAMETER_SETS } from './gost/curves.ts';
import { GOST_FAMILIES, readGostAlgorithm, type GostFamily } from './gost/points.ts';
import { generateGostKey, readGostKey } from './gost/private-key.ts';
import { readNodeKey } from './node-key.ts';
import type { PrivateKey } from './private-key-type.ts';
import type { PublicKey } from './public-key.ts';
import { KeyOid } from './signature-oids.ts';

export type { PrivateKey };

type Generator = () => Promise<PrivateKey> | PrivateKey;

const generatePair = promisify(generateKeyPair);

async function adopt(pair: Promise<{ privateKey: KeyObject }>): Promise<PrivateKey> {
  return readNodeKey((await pair).privateKey.export({ type: 'pkcs8', format: 'der' }));
}

function rsa(modulusLength: number): Generator {
  return () => adopt(generatePair('rsa', { modulusLength }));
}

function ec(namedCurve: string): Generator {
  return () => adopt(generatePair('ec', { namedCurve }));
}

/** `gost256-tca` and so on, one for each parameter set. The family's bare name stands for set A. */
function gost(family: GostFamily): [string, Generator][] {
  return PARAMETER_SETS.filter((set) => !set.forTests && (set.bits === 512) === (family === 'gost512'))
    .filter((set) => family !== 'gost2001' || !set.name.startsWith('TC'))
    .map((set) => [
      set.name === 'A' ? family : `${family}-${set.name.toLowerCase()}`,
      () => generateGostKey(family, set),
    ]);
}

const GENERATORS = new Map<string, Generator>([
  ['rsa2048', rsa(2048)],
  ['rsa3072', rsa(3072)],
  ['rsa4096', rsa(4096)],
  ['p256', ec('prime256v1')],
  ['p384', ec('secp384r1')],
  ['p521', ec('secp521r1')],
  ['brainpool256', ec('brainpoolP256r1')],
  ['brainpool384', ec('brainpoolP384r1')],
  ['brainpool512', ec('brainpoolP512r1')],
  ['ed25519', () => adopt(generatePair('ed25519', undefined))],
  ...gost('gost256'),
  ...gost('gost512'),
  ...gost('gost2001'),
]);

/** The names that `generateKey` takes. */
export const KEY_ALGORITHMS: readonly string[] = [...GENERATORS.keys()];

export async function generateKey(algorithm: string): Promise<PrivateKey> {
  const generate = GENERATORS.get(algorithm.toLowerCase().replace(/^(gost\d+)-a$/, '$1'));
  if (!generate)
    throw failure('algorithm-name-unknown', { name: algorithm, known: KEY_ALGORITHMS.join(', ') });
  return generate();
}

/** A key for one agreement with `peer`, on its curve. */
export async function generateEphemeralKey(peer: PublicKey): Promise<PrivateKey> {
  if (peer.family === 'ec' && peer.curve) return ec(peer.curve)();
  const { family, set } = readGostAlgorithm(peer.algorithm);
  return generateGostKey(family, set);
}

export function readPrivateKey(pkcs8: Buffer): PrivateKey {
  try {
    const fields = parse(pkcs8).fields();
    fields.next();
    const algorithm = readAlgorithm(fields.next());
    if (GOST_FAMILIES[algorithm.oid]) return readGostKey(algorithm, fields.next().octets());
    if (!Object.values<string>(KeyOid).includes(algorithm.oid))
      throw failure('algorithm-unknown', { oid: algorithm.oid });
    return readNodeKey(pkcs8);
  } catch (error) {
    if (isFailure(error, 'algorithm-unknown', 'key-too-large')) throw error;
    throw failure('key-malformed').because(error);
  }
}
