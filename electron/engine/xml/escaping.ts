// Writing characters so that a parser reads the same ones back.
import type { XmlLeaf } from './tree.ts';

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

const referenceTo = (character: string): string => REFERENCES[character] ?? character;

export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, referenceTo);
}

export function escapeValue(value: string): string {
  return value.replace(/[&<"\t\n\r]/g, referenceTo);
}

/** With the space before it. */
export function writeAttribute(name: string, value: string): string {
  return ` ${name}="${escapeValue(value)}"`;
}

export function writeDeclaration(prefix: string, uri: string): string {
  return writeAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri);
}

export function writeLeaf(leaf: XmlLeaf): string {
  if (leaf.kind === 'instruction') return `<?${leaf.target}${leaf.text && ' '}${leaf.text}?>`;
  return leaf.kind === 'text' ? escapeText(leaf.text) : `<!--${leaf.text}-->`;
}
