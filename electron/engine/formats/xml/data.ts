// What a reference points at and its transforms pass on: octets, or a set of nodes (XMLDSig §4.4.3.2).
import { failure } from '../../../api/errors.ts';
import { signedContent } from '../../cms/signed-content.ts';
import type { DigestAlgorithm } from '../../crypto/digests.ts';
import { chunks, collect, type ByteSource, type Content, type Watch } from '../../io/source.ts';
import { canonicalise, type Canonicalisation } from '../../xml/canonical.ts';
import { MAX_XML_SIZE } from '../../xml/limits.ts';
import { subtree, type NodeFilter, type NodeSet } from '../../xml/node-set.ts';
import { parseXml } from '../../xml/parse.ts';
import type { XmlDocument } from '../../xml/tree.ts';
import { DEFAULT_CANONICALISATION } from './algorithms.ts';
import type { Allowance } from './allowance.ts';

/** Octets that may be too many to hold. */
export interface Octets {
  /** Only a file has one. */
  name?: string;
  size: number;
  /** The chunks may be kept. */
  stream(): Content;
  digest(algorithm: DigestAlgorithm): Promise<Buffer>;
}

export type Data = Octets | NodeSet;

export function isNodeSet(data: Data): data is NodeSet {
  return 'apex' in data;
}

export function octetsOf(bytes: Buffer): Octets {
  return { size: bytes.length, stream: () => [bytes], digest: async (algorithm) => algorithm.hash(bytes) };
}

export function sourceOctets(source: ByteSource, watch?: Watch): Octets {
  const { digest } = signedContent(source, [], watch);
  return { size: source.size, stream: () => chunks(source, { signal: watch?.signal }), digest };
}

export async function asOctets(
  data: Data,
  allowance: Allowance,
  method: Canonicalisation = DEFAULT_CANONICALISATION,
): Promise<Octets> {
  return isNodeSet(data) ? octetsOf(await canonicalForm(data, method, allowance)) : data;
}

export async function canonicalForm(
  nodes: NodeSet,
  method: Canonicalisation,
  allowance: Allowance,
): Promise<Buffer> {
  return canonicalise(metered(nodes, allowance), method, (count) => allowance.countBytes(count));
}

/** The same set, but each node that is asked about counts as work, whether or not it is in the set. */
export function metered(nodes: NodeSet, allowance: Allowance): NodeSet {
  const count: NodeFilter = (node) => {
    allowance.countNodes(nodes.filters.length + node.children.length);
    return true;
  };
  return { ...nodes, filters: [count, ...nodes.filters] };
}

export async function asNodeSet(data: Data, allowance: Allowance): Promise<NodeSet> {
  return isNodeSet(data) ? data : subtree(await parseOctets(data, allowance));
}

export async function parseOctets(octets: Octets, allowance: Allowance): Promise<XmlDocument> {
  return parseXml(await bytesOf(octets, allowance));
}

export async function bytesOf(octets: Octets, allowance: Allowance): Promise<Buffer> {
  if (octets.size > MAX_XML_SIZE) throw failure('xml-too-large', { limit: MAX_XML_SIZE });
  if (octets.name !== undefined) allowance.allowFor({ name: octets.name, size: octets.size });
  allowance.countBytes(octets.size);
  return collect(octets.stream());
}
