// Canonical XML 1.0, 1.1 and Exclusive, by libxml2. Asked for a subset, it walks the whole document, which for
// many references takes quadratic time. So each subset is handed to it as a document of its own.
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { failure } from '../../api/errors.ts';
import { entryPath } from '../io/installation.ts';
import { escapeValue, writeAttribute, writeDeclaration, writeLeaf } from './escaping.ts';
import { passes, topsOf, type NodeSet } from './node-set.ts';
import {
  ancestorsOf,
  namespacesInScope,
  rootOf,
  XML_NAMESPACE,
  type XmlAttribute,
  type XmlElement,
  type XmlParent,
} from './tree.ts';

export interface Canonicalisation {
  version: '1.0' | '1.1' | 'exclusive';
  withComments: boolean;
  /** For the exclusive form: the prefixes that are treated as in the inclusive one. */
  inclusivePrefixes?: string[];
}

type Entry = typeof import('./libxml2.entry.ts');
type Library = Awaited<ReturnType<Entry['load']>>;

interface Task {
  libxml2: Library;
  nodes: NodeSet;
  method: Canonicalisation;
  countBytes(count: number): void;
}

/** Setting up a document of any size takes about as long as this many bytes do. */
const DOCUMENT_COST = 1024;
const USUAL_URI_LENGTH = 100;
/** libxml2's `xmlC14NMode`. */
const MODES = { '1.0': 0, exclusive: 1, '1.1': 2 } as const;
/** libxml2 refuses a namespace that is relative or has Cyrillic letters in it, although signers do not. */
const PLAIN_URI = /^([a-z][a-z\d+.-]*:(\/\/[\w.-]+(\/[\w./:-]*)?|\w[\w./:-]*)(#[\w./:-]*)?)?$/i;

let library: Promise<Library> | undefined;

/** `countBytes` hears of the work before it is done, and may throw to refuse it. */
export async function canonicalise(
  nodes: NodeSet,
  method: Canonicalisation,
  countBytes: (count: number) => void = () => {},
): Promise<Buffer> {
  library ??= (createRequire(import.meta.filename)(entryPath('engine/xml/libxml2')) as Entry).load();
  const libxml2 = await library;
  const tops = topsOf(nodes);
  countBytes(tops.length * DOCUMENT_COST);
  return Buffer.concat(tops.flatMap((top) => canonicaliseTop(top, { libxml2, nodes, method, countBytes })));
}

function canonicaliseTop(top: XmlParent, task: Task): Uint8Array[] {
  const { nodes } = task;
  if (top.kind === 'document' && !passes(nodes, rootOf(top))) throw failure('xml-not-canonicalisable');
  const uris = new Set([XML_NAMESPACE]);
  const text = standalone(top, task, (uri) => {
    uris.add(uri);
    return uri;
  });
  if (uris.values().every((uri) => PLAIN_URI.test(uri))) return run(text, task);

  // The stand-ins sort as the real names do, on either side of the one namespace that is never declared.
  const sorted = [...uris].sort((one, other) => Buffer.compare(Buffer.from(one), Buffer.from(other)));
  const [mark, middle] = [randomUUID(), sorted.indexOf(XML_NAMESPACE)];
  const standIns = new Map(
    sorted.map((uri, rank) => [uri, `${rank < middle ? 'a' : 'z'}:${mark}:${String(rank).padStart(8, '0')}`]),
  );
  const disguised = standalone(top, task, (uri) => uri && (standIns.get(uri) ?? uri));
  const restored = Buffer.concat(run(disguised, task))
    .toString()
    .replace(new RegExp(`[az]:${mark}:(\\d{8})`, 'g'), (_, rank) => escapeValue(sorted[Number(rank)] ?? ''));
  return [Buffer.from(restored)];
}

function run(text: string, { libxml2, method }: Task): Uint8Array[] {
  const { XmlDocument, XmlError, ParseOption } = libxml2;
  const pieces: Uint8Array[] = [];
  const output = {
    write(bytes: Uint8Array): number {
      // The bytes are a view of the library's memory.
      pieces.push(Buffer.from(bytes));
      return bytes.length;
    },
    close: () => true,
  };
  const { XML_PARSE_HUGE, XML_PARSE_NO_XXE, XML_PARSE_SKIP_IDS } = ParseOption;
  try {
    const option = XML_PARSE_HUGE | XML_PARSE_NO_XXE | XML_PARSE_SKIP_IDS;
    using document = XmlDocument.fromBuffer(Buffer.from(text), { option, encoding: 'utf-8' });
    document.canonicalize(output, {
      mode: MODES[method.version],
      withComments: method.withComments,
      inclusiveNamespacePrefixes: method.inclusivePrefixes,
    });
  } catch (error) {
    throw error instanceof XmlError ? failure('xml-not-canonicalisable').because(error) : error;
  }
  return pieces;
}

/** The part of a set that is under `top`, as a document. An element whose parent is left out brings its context. */
function standalone(
  top: XmlParent,
  { nodes, method: { version }, countBytes }: Task,
  nameFor: (uri: string) => string,
): string {
  let [text, counted] = ['', 0];
  function write(node: XmlParent, isOrphan: boolean): void {
    const isIn = passes(nodes, node);
    if (isIn && node.kind === 'element') {
      // The exclusive form may declare a namespace anew on each element that uses it.
      countBytes(
        node.attributes.reduce(
          (sum, { namespace }) => sum + repeatCost(namespace),
          repeatCost(node.namespace),
        ),
      );
      text += `<${node.name}`;
      const declarations = isOrphan ? new Map([['', ''], ...namespacesInScope(node)]) : node.declarations;
      declarations?.forEach((uri, prefix) => (text += writeDeclaration(prefix, nameFor(uri))));
      const attributes = isOrphan ? [...node.attributes, ...inheritedBy(node, version)] : node.attributes;
      for (const { name, value } of attributes) text += writeAttribute(name, value);
      text += '>';
      countBytes(text.length - counted);
      counted = text.length;
    }
    for (const child of node.children) {
      if (child.kind === 'element') write(child, !isIn);
      else if (isIn && (nodes.withComments || child.kind !== 'comment')) text += writeLeaf(child);
    }
    if (isIn && node.kind === 'element') text += `</${node.name}>`;
  }
  write(top, true);
  countBytes(text.length - counted);
  return text;
}

function repeatCost(namespace: string): number {
  return Math.max(0, namespace.length - USUAL_URI_LENGTH);
}

/** Canonical XML §2.4. Version 1.1 leaves `xml:id` behind, and would join several `xml:base` into one. */
function inheritedBy(element: XmlElement, version: Canonicalisation['version']): XmlAttribute[] {
  if (version === 'exclusive') return [];
  const nearestFirst = [element, ...ancestorsOf(element)]
    .flatMap(({ attributes }) => attributes)
    .filter(({ namespace }) => namespace === XML_NAMESPACE);
  const byName = Map.groupBy(nearestFirst, ({ localName }) => localName);
  if (version === '1.1' && (byName.get('base')?.length ?? 0) > 1) throw failure('xml-not-canonicalisable');
  return [...byName]
    .filter(([name]) => version === '1.0' || ['base', 'lang', 'space'].includes(name))
    .flatMap(([, [nearest]]) => (nearest && !element.attributes.includes(nearest) ? nearest : []));
}
