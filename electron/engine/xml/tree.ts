// A parsed XML document, as plain data (XPath 1.0 §5), and ways to get about in it.

export interface XmlName {
  /** As written, with its prefix. */
  name: string;
  localName: string;
  /** Empty if it is in none. */
  namespace: string;
}

export interface XmlAttribute extends XmlName {
  value: string;
}

export interface XmlElement extends XmlName {
  kind: 'element';
  /** Without the namespace declarations. */
  attributes: XmlAttribute[];
  /** The namespaces that it declares, by prefix. The default one has the empty prefix. */
  declarations?: Map<string, string>;
  children: XmlNode[];
  parent: XmlParent;
}

export type XmlLeaf =
  { kind: 'text' | 'comment'; text: string } | { kind: 'instruction'; target: string; text: string };

export type XmlNode = XmlElement | XmlLeaf;
export type XmlParent = XmlElement | XmlDocument;

export interface XmlDocument {
  kind: 'document';
  children: XmlNode[];
  /** Of the bytes that it was parsed from. */
  size: number;
  /** The text of its document type declaration, which is never acted on. */
  doctype?: string;
  /** By the value of any attribute named `Id`, `ID` or `id`. */
  ids: Map<string, XmlElement[]>;
}

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** One namespace, or any of several. */
export type Namespaces = string | readonly string[];

export function isNamed({ namespace, localName }: XmlName, namespaces: Namespaces, name?: string): boolean {
  if (name !== undefined && localName !== name) return false;
  return typeof namespaces === 'string' ? namespace === namespaces : namespaces.includes(namespace);
}

export function elementsOf(parent: XmlParent | undefined): XmlElement[] {
  return parent?.children.filter((node) => node.kind === 'element') ?? [];
}

export function rootOf(document: XmlDocument): XmlElement {
  const [root] = elementsOf(document);
  if (!root) throw new Error('A parsed document has a root element.');
  return root;
}

export function childrenNamed(
  parent: XmlParent | undefined,
  namespaces: Namespaces,
  name: string,
): XmlElement[] {
  return elementsOf(parent).filter((element) => isNamed(element, namespaces, name));
}

/** The first element at the end of a path of names. */
export function childAt(
  parent: XmlParent | undefined,
  namespaces: Namespaces,
  ...[name, ...rest]: [string, ...string[]]
): XmlElement | undefined {
  const child = childrenNamed(parent, namespaces, name)[0];
  const [next, ...further] = rest;
  return next === undefined ? child : childAt(child, namespaces, next, ...further);
}

/** In document order. */
export function descendantsOf(
  parent: XmlParent | undefined,
  isWanted: (element: XmlElement) => boolean = () => true,
): XmlElement[] {
  const found: XmlElement[] = [];
  function search({ children }: XmlParent): void {
    for (const child of children) {
      if (child.kind !== 'element') continue;
      if (isWanted(child)) found.push(child);
      search(child);
    }
  }
  if (parent) search(parent);
  return found;
}

/** The nearest first. */
export function ancestorsOf(node: XmlParent): XmlElement[] {
  const ancestors: XmlElement[] = [];
  for (let at = node; at.kind === 'element' && at.parent.kind === 'element'; at = at.parent)
    ancestors.push(at.parent);
  return ancestors;
}

export function documentOf(node: XmlParent): XmlDocument {
  return node.kind === 'document' ? node : documentOf(node.parent);
}

export function attributeOf(
  element: XmlElement | undefined,
  name: string,
  namespace = '',
): string | undefined {
  return element?.attributes.find((attribute) => isNamed(attribute, namespace, name))?.value;
}

/** All the text in it. A comment in the middle does not cut it short. */
export function textOf(element: XmlElement | undefined): string {
  let text = '';
  for (const child of element?.children ?? []) {
    if (child.kind === 'text') text += child.text;
    else if (child.kind === 'element') text += textOf(child);
  }
  return text;
}

export function isWhiteSpace(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** By prefix. */
export function namespacesInScope(element: XmlElement): Map<string, string> {
  const scope = new Map<string, string>();
  for (const { declarations } of [element, ...ancestorsOf(element)].reverse())
    declarations?.forEach((uri, prefix) => scope.set(prefix, uri));
  return scope;
}

const steps = new WeakMap<XmlElement, string>();

/** Where it stands, as in `/Order/Line[2]`. */
export function pathOf(node: XmlParent): string {
  if (node.kind === 'document') return pathOf(rootOf(node));
  if (!steps.has(node)) {
    for (const [name, alike] of Map.groupBy(elementsOf(node.parent), (sibling) => sibling.name))
      alike.forEach((one, index) => steps.set(one, alike.length > 1 ? `${name}[${index + 1}]` : name));
  }
  return `${node.parent.kind === 'document' ? '' : pathOf(node.parent)}/${steps.get(node)}`;
}
