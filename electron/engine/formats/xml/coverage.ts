// Which parts of an XML file its signatures leave out. A sound signature may be moved into another document, or have
// things put beside it or inside it, and a reader would take them all for signed.
import { passes, type NodeSet } from '../../xml/node-set.ts';
import {
  elementsOf,
  isNamed,
  isWhiteSpace,
  pathOf,
  XML_NAMESPACE,
  type XmlAttribute,
  type XmlDocument,
  type XmlElement,
  type XmlParent,
} from '../../xml/tree.ts';
import type { Allowance } from './allowance.ts';
import { DSIG, SCHEMA_INSTANCE, SIGNATURE_NAMESPACES, SOAP, WS_SECURITY, XADES } from './namespaces.ts';
import type { CheckedReference } from './references.ts';
import { isSignature } from './syntax.ts';

/**
 * `signature` is a signature's own markup. `framing` is not signed, but says nothing: a message's envelope, or the
 * element that holds a signature beside what it signs.
 */
export type Status = 'signed' | 'signature' | 'framing' | 'unsigned';

export interface Coverage {
  /** Of the document and its elements. What has none shares that of its nearest ancestor that has. */
  statuses: Map<XmlParent, Status>;
  /** The paths of the unsigned parts. */
  unsignedParts: string[];
  /** Whether anything but signatures is left out, if only framing. */
  isPartial: boolean;
}

interface Selection extends NodeSet {
  isTextOnly: boolean;
}

const MAX_PARTS_NAMED = 100;
const SMEV_ENVELOPE = /^urn:\/\/x-artefacts-smev-gov-ru\/services\/message-exchange\/types\//;
/** They name an element or tell its encoding. */
const NEUTRAL_ATTRIBUTE = /^(id|mimetype|encoding|encodingtype|valuetype)$/i;
const WITHOUT_TEXT = ['Signature', 'KeyInfo', 'Object', 'SignatureProperties', 'SignatureProperty'];
/** Where a UBL invoice keeps its signatures, with their identifiers. Its signatures must leave that out. */
const UBL_SIGNATURES =
  /^urn:oasis:names:specification:ubl:schema:xsd:(CommonSignature|Signature(Aggregate|Basic))Components-2$/;
const SIGNATURE_CHILDREN = ['SignedInfo', 'SignatureValue', 'KeyInfo', 'Object'];

export function coverageOf(
  document: XmlDocument,
  references: CheckedReference[],
  allowance: Allowance,
): Coverage {
  const selections = references.flatMap(({ selection, isExternal, isTextOnly = false }) =>
    selection && !isExternal ? { ...selection, isTextOnly } : [],
  );
  const byApex = Map.groupBy(selections, ({ apex }) => apex);
  const coverage: Coverage = { statuses: new Map(), unsignedParts: [], isPartial: false };

  function name(path: () => string): void {
    if (coverage.unsignedParts.length < MAX_PARTS_NAMED) coverage.unsignedParts.push(path());
  }

  function visit(node: XmlParent, inherited: Selection[], around: Status, isInSignature: boolean): void {
    const starting = byApex.get(node);
    const active = starting ? [...inherited, ...starting] : inherited;
    allowance.countNodes(active.length + node.children.length);
    const including = active.filter((selection) => passes(selection, node));
    const isWhole = including.some(({ isTextOnly }) => !isTextOnly);

    let status: Status = 'signed';
    if (node.kind === 'document') {
      status = isWhole ? 'signed' : 'framing';
      for (const child of isWhole ? [] : node.children)
        if (child.kind === 'instruction') name(() => `<?${child.target}?>`);
    } else if (!isWhole) {
      const isEncoded = including.length > 0 && elementsOf(node).length === 0 && around !== 'signed';
      status = isEncoded && node.attributes.every(isNeutral) ? 'signed' : statusOutside(node, isInSignature);
      if (status === 'unsigned' && around !== 'unsigned') name(() => pathOf(node));
      if (status === 'unsigned' || status === 'framing') coverage.isPartial = true;
    }
    if (status !== around) coverage.statuses.set(node, status);
    if (including.some(({ filters, isTextOnly }) => filters.length === 0 && !isTextOnly)) return;
    const isInside = isInSignature || (node.kind === 'element' && isSignature(node));
    for (const child of elementsOf(node)) visit(child, active, status, isInside);
  }

  visit(document, [], 'framing', false);
  return coverage;
}

function statusOutside(element: XmlElement, isInSignature: boolean): Status {
  if (isSignature(element) || isInSignature) return belongsInSignature(element) ? 'signature' : 'unsigned';
  if (isNamed(element, WS_SECURITY, 'BinarySecurityToken')) return 'signature';
  if (isUblFraming(element)) return 'framing';
  return isFraming(element) && !hasContent(element) && element.attributes.every(isNeutral)
    ? 'framing'
    : 'unsigned';
}

/** An Object may hold anything, so only XAdES's properties are markup there. */
function belongsInSignature(element: XmlElement): boolean {
  const { parent } = element;
  if (!isNamed(element, SIGNATURE_NAMESPACES)) return false;
  if (isNamed(element, DSIG) && WITHOUT_TEXT.includes(element.localName) && hasContent(element)) return false;
  if (isSignature(element)) return true;
  if (parent.kind === 'document') return false;
  if (isSignature(parent)) return isNamed(element, DSIG) && SIGNATURE_CHILDREN.includes(element.localName);
  if (!isNamed(parent, DSIG, 'Object')) return true;
  return isNamed(element, XADES, 'QualifyingProperties') || isNamed(element, DSIG, 'SignatureProperties');
}

function isFraming(element: XmlElement): boolean {
  const inside = elementsOf(element);
  if (isNamed(element, SOAP))
    return isInItsPlace(element) && (inside.length > 0 || element.localName === 'Header');
  if (isNamed(element, WS_SECURITY, 'Security') || SMEV_ENVELOPE.test(element.namespace))
    return inside.length > 0;
  return inside.some(isSignature);
}

function isUblFraming(element: XmlElement): boolean {
  const owner = element.localName === 'ID' ? element.parent : element;
  return owner.kind === 'element' && UBL_SIGNATURES.test(owner.namespace);
}

/** A SOAP envelope is the root, and has one body as its child. */
function isInItsPlace(element: XmlElement): boolean {
  const { parent, localName } = element;
  const count = (holder: XmlParent, name: string): number =>
    elementsOf(holder).filter((child) => isNamed(child, SOAP, name)).length;
  if (localName === 'Envelope') return parent.kind === 'document' && count(element, 'Body') === 1;
  return (
    ['Header', 'Body'].includes(localName) && parent.kind === 'element' && isNamed(parent, SOAP, 'Envelope')
  );
}

function hasContent({ children }: XmlElement): boolean {
  return children.some(
    (child) => child.kind === 'instruction' || (child.kind === 'text' && !isWhiteSpace(child.text)),
  );
}

function isNeutral(attribute: XmlAttribute): boolean {
  return (
    NEUTRAL_ATTRIBUTE.test(attribute.localName) ||
    isNamed(attribute, [SCHEMA_INSTANCE, XML_NAMESPACE, ...SOAP])
  );
}
