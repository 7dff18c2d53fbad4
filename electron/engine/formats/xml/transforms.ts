// A reference's transforms (XMLDSig §6.6). XSLT is never run: it is refused as any unknown transform is.
import { failure } from '../../../api/errors.ts';
import { filtered, textIn, within, type NodeFilter, type NodeSet } from '../../xml/node-set.ts';
import {
  ancestorsOf,
  attributeOf,
  childrenNamed,
  documentOf,
  type XmlDocument,
  type XmlElement,
} from '../../xml/tree.ts';
import { readNodeTest, selectNodes } from '../../xml/xpath.ts';
import { algorithmOf, findCanonicalisation } from './algorithms.ts';
import { MAX_TRANSFORMS, type Allowance } from './allowance.ts';
import {
  asNodeSet,
  asOctets,
  bytesOf,
  canonicalForm,
  isNodeSet,
  metered,
  octetsOf,
  parseOctets,
  type Data,
} from './data.ts';
import { DSIG, FILTER_2 } from './namespaces.ts';
import { normaliseForSmev, SMEV_TRANSFORM } from './smev.ts';
import { decodeBase64, isSignature, malformed } from './syntax.ts';

export type Transform = (input: Data, element: XmlElement, allowance: Allowance) => Promise<Data>;

export interface Transformed {
  output: Data;
  /** The nodes of the input that bear on the output. Absent if the input is octets, all of which do. */
  selection?: NodeSet;
  /** Only the text of those nodes does, not their markup. */
  isTextOnly: boolean;
  /** The document that the input's octets were parsed into, if they were. */
  parsed?: XmlDocument;
}

const ENVELOPED = `${DSIG}enveloped-signature`;
const BASE64 = `${DSIG}base64`;

const FILTERS = new Map<string, (input: NodeSet, element: XmlElement, allowance: Allowance) => NodeFilter>([
  [ENVELOPED, outsideOwnSignature],
  ['http://www.w3.org/TR/1999/REC-xpath-19991116', xpathFilter],
  [FILTER_2, xpathFilter2],
]);

const CONVERSIONS = new Map<string, Transform>([
  [BASE64, decode],
  [SMEV_TRANSFORM, smev],
]);

/** `others` are the transforms that a kind of container adds. */
export async function applyTransforms(
  input: Data,
  transforms: XmlElement[],
  allowance: Allowance,
  others?: Map<string, Transform>,
): Promise<Transformed> {
  const result: Transformed = {
    output: input,
    selection: isNodeSet(input) ? input : undefined,
    isTextOnly: false,
  };
  // Some signers name the enveloped transform after canonicalisation, and mean the same.
  const isEnveloped = (element: XmlElement): number => Number(algorithmOf(element) === ENVELOPED);
  let isConverted = false;
  for (const element of transforms.toSorted((one, other) => isEnveloped(other) - isEnveloped(one))) {
    const algorithm = algorithmOf(element);
    const filterFor = FILTERS.get(algorithm);
    const convert = CONVERSIONS.get(algorithm) ?? others?.get(algorithm) ?? canonicalisationFor(element);
    // Once the nodes have been octets, it could not be told which of the document's a filter leaves.
    if (!convert && (!filterFor || isConverted))
      throw failure('xml-transform-unknown', { algorithm: algorithm.slice(0, 200) });
    if (algorithm === BASE64) {
      result.isTextOnly = true;
    } else if (!isNodeSet(result.output)) {
      result.output = await asNodeSet(result.output, allowance);
      result.parsed ??= documentOf(result.output.apex);
    }
    if (filterFor && isNodeSet(result.output))
      result.output = result.selection = filtered(
        result.output,
        filterFor(result.output, element, allowance),
      );
    if (convert) result.output = await convert(result.output, element, allowance);
    isConverted ||= convert !== undefined;
  }
  return result;
}

function canonicalisationFor(element: XmlElement): Transform | undefined {
  const method = findCanonicalisation(element);
  if (!method) return undefined;
  return async (input, _, allowance) =>
    octetsOf(await canonicalForm(await asNodeSet(input, allowance), method, allowance));
}

function outsideOwnSignature(_: NodeSet, element: XmlElement): NodeFilter {
  const isInside = within(ancestorsOf(element).filter(isSignature).slice(0, 1));
  return (node) => !isInside(node);
}

function xpathFilter(_: NodeSet, element: XmlElement, { countNodes }: Allowance): NodeFilter {
  const [expression, another] = childrenNamed(element, DSIG, 'XPath');
  if (!expression || another) throw malformed('XPath');
  return readNodeTest(expression, countNodes);
}

/** RFC 3653 §3.4. */
function xpathFilter2({ apex }: NodeSet, element: XmlElement, { countNodes }: Allowance): NodeFilter {
  const expressions = childrenNamed(element, FILTER_2, 'XPath');
  if (expressions.length > MAX_TRANSFORMS)
    throw failure('xml-too-many-transforms', { limit: MAX_TRANSFORMS });
  if (expressions.length === 0) throw malformed('XPath');
  return expressions.reduce<NodeFilter>(
    (before, expression) => {
      const isSelected = within(selectNodes(expression, documentOf(apex), countNodes));
      const operation = attributeOf(expression, 'Filter');
      if (operation === 'intersect') return (node) => before(node) && isSelected(node);
      if (operation === 'subtract') return (node) => before(node) && !isSelected(node);
      if (operation === 'union') return (node) => before(node) || isSelected(node);
      throw malformed('XPath');
    },
    () => true,
  );
}

async function decode(input: Data, _: XmlElement, allowance: Allowance): Promise<Data> {
  const text = isNodeSet(input)
    ? textIn(metered(input, allowance))
    : (await bytesOf(input, allowance)).toString('latin1');
  allowance.countBytes(text.length);
  const bytes = decodeBase64(text);
  if (!bytes) throw failure('xml-not-base64');
  return octetsOf(bytes);
}

async function smev(input: Data, _: XmlElement, allowance: Allowance): Promise<Data> {
  const document = await parseOctets(await asOctets(input, allowance), allowance);
  return octetsOf(normaliseForSmev(document, (count) => allowance.countBytes(count)));
}
