// A signed XML document as a whole: its signatures, and what they leave unsigned.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { listed } from '../../../api/wording.ts';
import { bufferSource } from '../../io/source.ts';
import { withFileFindings } from '../../validation/signature.ts';
import { textIn } from '../../xml/node-set.ts';
import { attributeOf, pathOf, type XmlDocument, type XmlParent } from '../../xml/tree.ts';
import type { FileSignatures, NamedSource, ReadOptions } from '../format.ts';
import { unsignedPartsFindings } from '../parts.ts';
import { Allowance } from './allowance.ts';
import { coverageOf } from './coverage.ts';
import { detachedDocuments } from './detached.ts';
import { checkDoctype, type CheckedReference } from './references.ts';
import { readXmlSignatures, type XmlSignature } from './signatures.ts';
import { decodeBase64 } from './syntax.ts';

export interface SignedXml extends FileSignatures {
  /** The same signatures, in the same order, with their elements and certificates. */
  xmlSignatures: XmlSignature[];
  /** The files that are signed in Base64 inside it. */
  embedded(): NamedSource[];
}

const EXTENSIONS: [start: string, extension: string][] = [
  ['%PDF-', '.pdf'],
  ['PK\x03\x04', '.zip'],
  ['<?xml', '.xml'],
  ['\x89PNG', '.png'],
  ['\xff\xd8\xff', '.jpg'],
];

/**
 * The result goes to `validateSignatures` as it is. A signature can then be valid only if nothing that a reader
 * would take for content is unsigned; and without the warning `signs-part`, only if it covers the whole document.
 */
export async function readSignedXml(document: XmlDocument, options: ReadOptions = {}): Promise<SignedXml> {
  const allowance = new Allowance(options.watch);
  allowance.allowFor({ name: '', size: document.size });
  const { resolve, used } = detachedDocuments(document, options);
  const xmlSignatures = await readXmlSignatures(document, { allowance, resolve });
  const references = xmlSignatures.flatMap((signature) => signature.references ?? []);
  const coverage = coverageOf(document, references, allowance);
  const { unsignedParts } = coverage;

  const [given] = options.pairedBy === 'user' ? (options.documents ?? []) : [];
  const remarks = [
    ...checkDoctype(document, pathOf(document)),
    ...unsignedPartsFindings(unsignedParts),
    ...(given && !used.has(given) ? [finding('xml-content-unused', { name: given.name })] : []),
  ];
  function checkExtent({ references: own = [], parsed }: XmlSignature): Finding[] {
    const names = parsed.details?.scope?.map(({ name }) => name) ?? [];
    const files = new Set(own.filter(({ isExternal }) => isExternal).map(({ name }) => name));
    if (names.every((name) => files.has(name))) return [];
    const { isPartial } = xmlSignatures.length === 1 ? coverage : coverageOf(document, own, allowance);
    return isPartial ? [finding('signs-part', { names: listed(names) })] : [];
  }

  const [first, ...others] = used;
  const embedded = (): NamedSource[] => embeddedFiles(references);
  return {
    signatures: xmlSignatures.map((one) => withFileFindings(one.parsed, [...remarks, ...checkExtent(one)])),
    xmlSignatures,
    attached: !references.some(({ isExternal }) => isExternal),
    unsignedParts: unsignedParts.length > 0 ? unsignedParts : undefined,
    document: first,
    otherDocuments: others,
    embedded,
    carriedDocuments: embedded,
  };
}

function embeddedFiles(references: CheckedReference[]): NamedSource[] {
  const encoded = references.flatMap(({ selection, isTextOnly, isExternal }) =>
    selection && isTextOnly && !isExternal ? [[selection.apex, selection] as const] : [],
  );
  return [...new Map(encoded).values()].flatMap((selection) => {
    const bytes = decodeBase64(textIn(selection));
    return bytes ? { name: nameFor(selection.apex, bytes), source: bufferSource(bytes) } : [];
  });
}

/** XML gives such a file no name, but its ID is often one. */
function nameFor(holder: XmlParent, bytes: Buffer): string {
  const id = holder.kind === 'element' ? attributeOf(holder, 'Id') : undefined;
  const start = bytes.toString('latin1', 0, 8);
  return `${id?.replaceAll('.', '_') ?? 'document'}${EXTENSIONS.find(([magic]) => start.startsWith(magic))?.[1] ?? ''}`;
}
