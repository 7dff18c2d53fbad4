// A part of a document (XMLDSig §4.4.3.2). It is made of whole elements: attributes, namespaces and text go
// with the element that they are in.
import { elementsOf, type XmlParent } from './tree.ts';

export type NodeFilter = (node: XmlParent) => boolean;

export interface NodeSet {
  /** Nothing outside this is in the set. */
  apex: XmlParent;
  /** Of what is under the apex, the set has what passes all of these. */
  filters: NodeFilter[];
  withComments: boolean;
}

export function subtree(apex: XmlParent, withComments = true): NodeSet {
  return { apex, filters: [], withComments };
}

export function filtered(nodes: NodeSet, filter: NodeFilter): NodeSet {
  return { ...nodes, filters: [...nodes.filters, filter] };
}

/** Passes these nodes, and all that is inside them. */
export function within(tops: Iterable<XmlParent>): NodeFilter {
  const set = new Set(tops);
  return (node) => {
    let at = node;
    while (at.kind === 'element' && !set.has(at)) at = at.parent;
    return set.has(at);
  };
}

/** For a node that is known to be under the apex. */
export function passes({ filters }: NodeSet, node: XmlParent): boolean {
  return filters.every((filter) => filter(node));
}

/** Whether the set has this node and all that is inside it. */
export function includesWhole(nodes: NodeSet, node: XmlParent): boolean {
  const isWhole = (one: XmlParent): boolean => passes(nodes, one) && elementsOf(one).every(isWhole);
  return within([nodes.apex])(node) && (nodes.filters.length === 0 || isWhole(node));
}

/** The nodes of the set that have no ancestor in it, in document order. */
export function topsOf(nodes: NodeSet, from = nodes.apex): XmlParent[] {
  return passes(nodes, from) ? [from] : elementsOf(from).flatMap((child) => topsOf(nodes, child));
}

/** The text of the set's elements, in document order. */
export function textIn(nodes: NodeSet, from = nodes.apex): string {
  const isIn = passes(nodes, from);
  let text = '';
  for (const child of from.children) {
    if (child.kind === 'element') text += textIn(nodes, child);
    else if (child.kind === 'text' && isIn) text += child.text;
  }
  return text;
}
