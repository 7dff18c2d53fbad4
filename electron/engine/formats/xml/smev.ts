// The normalisation of Russia's inter-agency exchange, SMEV 3 (its methodical recommendations, appendix A).
import { failure } from '../../../api/errors.ts';
import { escapeText, writeAttribute, writeDeclaration } from '../../xml/escaping.ts';
import {
  isWhiteSpace,
  rootOf,
  type XmlAttribute,
  type XmlDocument,
  type XmlElement,
  type XmlName,
  type XmlNode,
} from '../../xml/tree.ts';

export const SMEV_TRANSFORM = 'urn://smev-gov-ru/xmldsig/transform';

/** Prefixes become ns1, ns2 and so on, each declared where it is first needed. Blank text is dropped. */
export function normaliseForSmev(document: XmlDocument, countBytes: (count: number) => void): Buffer {
  const prefixes = new Map<string, string>();
  let count = 0;

  function write(element: XmlElement): string {
    const declared: string[] = [];
    function nameOf({ namespace, localName }: XmlName): string {
      if (namespace === '') return localName;
      if (!prefixes.has(namespace)) {
        prefixes.set(namespace, `ns${++count}`);
        declared.push(namespace);
        countBytes(namespace.length);
      }
      return `${prefixes.get(namespace)}:${localName}`;
    }

    const name = nameOf(element);
    const attributes = element.attributes
      .toSorted(inOrder)
      .map((one) => writeAttribute(nameOf(one), one.value));
    const declarations = declared.map((uri) => writeDeclaration(prefixes.get(uri) ?? '', uri));
    const content = element.children.map((child) => {
      if (child.kind === 'element') return write(child);
      refuseInstruction(child);
      return child.kind === 'text' && !isWhiteSpace(child.text) ? escapeText(child.text) : '';
    });
    for (const uri of declared) prefixes.delete(uri);
    return `<${name}${declarations.join('')}${attributes.join('')}>${content.join('')}</${name}>`;
  }
  document.children.forEach(refuseInstruction);
  return Buffer.from(write(rootOf(document)));
}

/** The transform would drop it, so that one could be added to a signed part unnoticed. */
function refuseInstruction({ kind }: XmlNode): void {
  if (kind === 'instruction') throw failure('xml-not-canonicalisable');
}

/** Those with a namespace come first. */
function inOrder(one: XmlAttribute, other: XmlAttribute): number {
  const keyOf = ({ namespace, localName }: XmlAttribute): string =>
    `${namespace === '' ? 1 : 0}${namespace}\0${localName}`;
  return keyOf(one) < keyOf(other) ? -1 : 1;
}
