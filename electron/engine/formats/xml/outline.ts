// A signed XML document laid out for reading, in passages that are signed and passages that are not.
import type { XmlOutline, XmlPassage } from '../../../api/commands/messages.ts';
import { escapeText, writeAttribute, writeDeclaration, writeLeaf } from '../../xml/escaping.ts';
import {
  ancestorsOf,
  isWhiteSpace,
  type XmlDocument,
  type XmlElement,
  type XmlLeaf,
  type XmlParent,
} from '../../xml/tree.ts';
import { Allowance } from './allowance.ts';
import { coverageOf, type Status } from './coverage.ts';
import { isSignatureMarkup } from './scope.ts';
import type { XmlSignature } from './signatures.ts';
import { decodeBase64, isSignature } from './syntax.ts';

const MAX_OUTLINE_LENGTH = 500_000;
const MAX_PASSAGES = 2000;
/** Base64 is cut short after this many characters. No other text is. */
const MAX_ENCODED_LENGTH = 200;

const SHOWN_AS: Record<Status, XmlPassage['status']> = {
  signed: 'signed',
  signature: 'signature',
  framing: 'unsigned',
  unsigned: 'unsigned',
};

/** A part that has changed since it was signed is shown as unsigned. */
export function outlineOf(document: XmlDocument, signatures: XmlSignature[]): XmlOutline {
  const intact = signatures.flatMap(({ references = [] }) => references.filter((one) => one.intact));
  const allowance = new Allowance();
  allowance.allowFor({ name: '', size: document.size });
  const { statuses } = coverageOf(document, intact, allowance);
  const isWorthShowing = ([node, status]: [XmlParent, Status]): boolean =>
    status === 'unsigned' || (status === 'signed' && !isSignatureMarkup(node));
  const unfolded = new Set(
    [...statuses].filter(isWorthShowing).flatMap(([node]) => [node, ...ancestorsOf(node)]),
  );
  const outline: XmlOutline = { passages: [], isCut: false };
  let length = 0;

  function addLine(status: XmlPassage['status'], depth: number, text: string): void {
    const line = '  '.repeat(depth) + text.slice(0, MAX_OUTLINE_LENGTH - length);
    const last = outline.passages.at(-1);
    if (outline.isCut) return;
    if (last?.status === status) last.text += `\n${line}`;
    else outline.passages.push({ status, text: line });
    length += line.length;
    outline.isCut = length >= MAX_OUTLINE_LENGTH || outline.passages.length >= MAX_PASSAGES;
  }

  function addChildren(parent: XmlParent, status: Status, depth: number): void {
    for (const child of parent.children) {
      if (outline.isCut) return;
      if (child.kind === 'element') addElement(child, statuses.get(child) ?? status, depth);
      // Few signatures cover comments, so none is shown as signed.
      else if (child.kind === 'comment') addLine('unsigned', depth, writeLeaf(child));
      else if (child.kind !== 'text' || !isWhiteSpace(child.text))
        addLine(SHOWN_AS[status], depth, shortened(child));
    }
  }

  function addElement(element: XmlElement, status: Status, depth: number): void {
    const [start, end] = [startTagOf(element), `</${element.name}>`];
    const [first, second] = element.children;
    const isMarkup =
      status === 'signature' || isSignature(element) || (status === 'signed' && isSignatureMarkup(element));
    if (isMarkup && !unfolded.has(element)) return addLine('signature', depth, `<${element.name}>…${end}`);
    if (!first || (first.kind === 'text' && !second))
      return addLine(SHOWN_AS[status], depth, start + (first ? shortened(first) : '') + end);
    addLine(SHOWN_AS[status], depth, start);
    addChildren(element, status, depth + 1);
    addLine(SHOWN_AS[status], depth, end);
  }

  if (document.doctype !== undefined) addLine('unsigned', 0, `<!DOCTYPE${document.doctype}>`);
  addChildren(document, statuses.get(document) ?? 'framing', 0);
  return outline;
}

function startTagOf({ name, attributes, declarations }: XmlElement): string {
  const declared = [...(declarations ?? [])].map(([prefix, uri]) => writeDeclaration(prefix, uri));
  return `<${name}${declared.join('')}${attributes.map((one) => writeAttribute(one.name, one.value)).join('')}>`;
}

function shortened(leaf: XmlLeaf): string {
  const text = leaf.text.trim();
  if (leaf.kind !== 'text') return writeLeaf(leaf);
  const isEncoded =
    text.length > MAX_ENCODED_LENGTH && /^\S{60}/.test(text) && decodeBase64(text) !== undefined;
  return isEncoded ? `${text.slice(0, MAX_ENCODED_LENGTH)}…` : escapeText(text);
}
