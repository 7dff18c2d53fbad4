// Parses XML into a tree. The parser has no means to load or expand anything: a DTD is only text to it.
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { failure } from '../../api/errors.ts';
import type { ByteSource } from '../io/source.ts';
import { decodeXml } from './encoding.ts';
import { MAX_XML_ATTRIBUTES, MAX_XML_DEPTH, MAX_XML_NODES, MAX_XML_SIZE } from './limits.ts';
import type { XmlDocument, XmlElement, XmlNode, XmlParent } from './tree.ts';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
/** Without a schema, an ID is known by its name. The last is SAML 1's. */
const ID_NAMES = new Set(['Id', 'ID', 'id', 'AssertionID']);

export function readXml(source: ByteSource): XmlDocument {
  if (source.size > MAX_XML_SIZE) throw failure('xml-too-large', { limit: MAX_XML_SIZE });
  return parseXml(source.read(0, source.size));
}

export function parseXml(bytes: Buffer): XmlDocument {
  const document: XmlDocument = { kind: 'document', children: [], size: bytes.length, ids: new Map() };
  const parser = new SaxesParser({ xmlns: true });
  let open: XmlParent = document;
  /** For each open element, how many namespaces it and its ancestors declare. */
  const declared: number[] = [];
  let [nodes, attributes] = [0, 0];
  let hasPaddedNamespace = false;

  function count(): void {
    if (++nodes > MAX_XML_NODES) throw failure('xml-too-many-nodes', { limit: MAX_XML_NODES });
  }
  function add(node: XmlNode): void {
    count();
    open.children.push(node);
  }
  function addText(text: string): void {
    const last = open.children.at(-1);
    if (last?.kind === 'text') last.text += text;
    else if (open.kind === 'element') add({ kind: 'text', text });
  }

  parser.on('attribute', () => {
    count();
    if (++attributes + (declared.at(-1) ?? 0) > MAX_XML_ATTRIBUTES)
      throw failure('xml-too-many-attributes', { limit: MAX_XML_ATTRIBUTES });
  });
  parser.on('opentag', (tag) => {
    if (declared.length === MAX_XML_DEPTH) throw failure('xml-too-deep', { limit: MAX_XML_DEPTH });
    const element = elementOf(tag, open);
    hasPaddedNamespace ||= element.declarations?.values().some((uri) => uri !== uri.trim()) ?? false;
    if (hasPaddedNamespace) restoreNamespaces(element);
    add(element);
    indexIds(element, document);
    declared.push((declared.at(-1) ?? 0) + (element.declarations?.size ?? 0));
    [open, attributes] = [element, 0];
  });
  parser.on('closetag', () => {
    declared.pop();
    if (open.kind === 'element') open = open.parent;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', (text) => add({ kind: 'comment', text }));
  parser.on('processinginstruction', ({ target, body }) => add({ kind: 'instruction', target, text: body }));
  parser.on('doctype', (text) => (document.doctype = text));
  parser.on('error', (error) => {
    if (document.doctype !== undefined && error.message.includes('entity')) throw failure('xml-entities');
    throw failure('xml-malformed', { line: parser.line, column: parser.column }).because(error);
  });
  parser.write(decodeXml(bytes)).close();
  return document;
}

function elementOf(tag: SaxesTagNS, parent: XmlParent): XmlElement {
  const element: XmlElement = {
    kind: 'element',
    name: tag.name,
    localName: tag.local,
    namespace: tag.uri,
    attributes: [],
    declarations: undefined,
    children: [],
    parent,
  };
  for (const { name, local, uri, value } of Object.values(tag.attributes)) {
    if (uri !== XMLNS) element.attributes.push({ name, localName: local, namespace: uri, value });
    else if (local !== 'xml') (element.declarations ??= new Map()).set(name === 'xmlns' ? '' : local, value);
  }
  return element;
}

/** saxes trims a namespace's name, but to other parsers one with a space at its end is another namespace. */
function restoreNamespaces(element: XmlElement): void {
  for (const named of [element, ...element.attributes]) {
    const prefix = named.name.slice(0, Math.max(named.name.indexOf(':'), 0));
    if (prefix === '' && named !== element) continue;
    let at: XmlParent = element;
    while (at.kind === 'element' && !at.declarations?.has(prefix)) at = at.parent;
    if (at.kind === 'element') named.namespace = at.declarations?.get(prefix) ?? named.namespace;
  }
}

function indexIds(element: XmlElement, { ids }: XmlDocument): void {
  for (const { localName, value } of element.attributes) {
    if (!ID_NAMES.has(localName)) continue;
    const bearers = ids.get(value);
    if (!bearers) ids.set(value, [element]);
    else if (bearers.at(-1) !== element) bearers.push(element);
  }
}
