// The relationships of an Office package, and the transform by which a signature picks some of them
// (ECMA-376 part 2 §9.3, §13.2.4.24).
import { subtree } from '../../xml/node-set.ts';
import {
  attributeOf,
  childrenNamed,
  documentOf,
  elementsOf,
  isNamed,
  rootOf,
  type XmlDocument,
  type XmlElement,
  type XmlParent,
} from '../../xml/tree.ts';
import type { Allowance } from '../xml/allowance.ts';
import { asNodeSet, type Data } from '../xml/data.ts';

export const RELATIONSHIP_TRANSFORM = 'http://schemas.openxmlformats.org/package/2006/RelationshipTransform';

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/package/2006/relationships';
const SIGNATURE_MARKUP = 'http://schemas.openxmlformats.org/package/2006/digital-signature';
/** The kinds that Office leaves out, as the ends of their URIs. */
const NEVER_SIGNED =
  /\/((core|extended|custom)-properties|thumbnail|digital-signature\/\w+|customXml(Props)?|presProps|viewProps|classificationlabels)$/;

/** Whether the transform with these parameters keeps a relationship. */
export function selectionOf(transform: XmlElement): (relationship: XmlElement) => boolean {
  const valuesOf = (name: string, attribute: string): Set<string | undefined> =>
    new Set(
      childrenNamed(transform, SIGNATURE_MARKUP, name).flatMap((one) => attributeOf(one, attribute) ?? []),
    );
  const ids = valuesOf('RelationshipReference', 'SourceId');
  const types = valuesOf('RelationshipsGroupReference', 'SourceType');
  return (one) =>
    isNamed(one, RELATIONSHIPS, 'Relationship') &&
    (ids.has(attributeOf(one, 'Id')) || types.has(attributeOf(one, 'Type')));
}

export async function transformRelationships(
  input: Data,
  transform: XmlElement,
  allowance: Allowance,
): Promise<Data> {
  const original = rootOf(documentOf((await asNodeSet(input, allowance)).apex));
  const document: XmlDocument = { kind: 'document', children: [], size: 0, ids: new Map() };
  const root = { ...bareCopy(original, document), declarations: new Map([['', original.namespace]]) };
  const idOf = (one: XmlElement): string => attributeOf(one, 'Id') ?? '';
  const kept = elementsOf(original).filter(selectionOf(transform));
  for (const relationship of kept.sort((one, other) => (idOf(one) < idOf(other) ? -1 : 1))) {
    const copy = bareCopy(relationship, root);
    if (attributeOf(copy, 'TargetMode') === undefined)
      copy.attributes.push({ name: 'TargetMode', localName: 'TargetMode', namespace: '', value: 'Internal' });
    root.children.push(copy);
  }
  document.children.push(root);
  return subtree(document);
}

/** Those of a part's relationships that would change the document if they were added after signing. */
export function significantRelationships(part: XmlDocument): XmlElement[] {
  return elementsOf(rootOf(part)).filter(
    (one) =>
      elementsOf(one).length > 0 ||
      !NEVER_SIGNED.test(attributeOf(one, 'Type') ?? '') ||
      attributeOf(one, 'TargetMode') === 'External',
  );
}

/** Without its prefix, its content, and the attributes of other namespaces. */
function bareCopy(element: XmlElement, parent: XmlParent): XmlElement {
  const attributes = element.attributes.filter(({ namespace }) => namespace === '');
  return { ...element, name: element.localName, attributes, declarations: undefined, children: [], parent };
}
