// A signed Office Open XML file: DOCX, XLSX, PPTX and their like (ECMA-376 part 2 §13).
import { isFailure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { listed } from '../../../api/wording.ts';
import type { ByteSource } from '../../io/source.ts';
import { withFileFindings } from '../../validation/signature.ts';
import { attributeOf, elementsOf, rootOf, type XmlDocument } from '../../xml/tree.ts';
import type { FileSignatures, ReadOptions, SignedFile } from '../format.ts';
import { openPackage, type Package } from '../package/package.ts';
import { isSignedOtherwise, readSignatureFiles, withPackageFindings } from '../package/signatures.ts';
import { uncheckedFile } from '../unchecked/file.ts';
import { algorithmOf } from '../xml/algorithms.ts';
import { Allowance } from '../xml/allowance.ts';
import { parseOctets } from '../xml/data.ts';
import { spellingsOf, type CheckedReference, type Environment } from '../xml/references.ts';
import {
  RELATIONSHIP_TRANSFORM,
  selectionOf,
  significantRelationships,
  transformRelationships,
} from './relationships.ts';

const SIGNATURE_PART = /^_xmlsignatures\/[^/]+\.xml$|\.psdsxs$/i;
const CONTENT_TYPES = '[Content_Types].xml';
const CONTENT_TYPES_NAME = /^\[Content_Types\]\.xml$/i;
const SIGNATURE_TYPE = 'application/vnd.openxmlformats-package.digital-signature-xmlsignature+xml';
/** Where a content control of Word may take its text from (ECMA-376 part 1 §17.5.2.6). */
const DATA_STORE = /^customXml\/item\d*\.xml$|^docProps\/(app|core)\.xml$/i;
/** What only lists the parts, or leads to the signatures. */
const PACKAGING =
  /^\[Content_Types\]\.xml$|^(_xmlsignatures|package\/services\/digital-signature)\/.*\.(sigs|psdsor|rels|cer)$/i;
const NEVER_SIGNED = [
  /^docProps\/((app|core|custom)\.xml|thumbnail\.\w+)$/i,
  /^customXml\/(_rels\/)?item\w*\.xml(\.rels)?$/i,
  /^ppt\/(_rels\/)?(pres|view)Props\.xml(\.rels)?$/i,
  /^docMetadata\/LabelInfo\.xml$/i,
  /^\[trash\]\/\w+\.dat$/i,
];

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  const archive = await openPackage(file, SIGNATURE_PART, { ignoresCase: true });
  if (!archive) return (await hasSignatureElsewhere(file)) ? uncheckedFile('ooxml', 'OOXML') : undefined;
  if (await isSignedOtherwise(archive, SIGNATURE_PART)) return undefined;
  return { format: 'ooxml', readSignatures: (options) => readSignatures(archive, options) };
}

/** A signature's part may have any name, though no known program gives it another. Its content type tells it. */
async function hasSignatureElsewhere(file: ByteSource): Promise<boolean> {
  const archive = await openPackage(file, CONTENT_TYPES_NAME, { ignoresCase: true });
  if (!archive || !(await archive.mentions(CONTENT_TYPES_NAME, /xmlsignature/i))) return false;
  const typesOf = declaredTypes(await parsePart(archive, CONTENT_TYPES, new Allowance()));
  return archive.members.some(({ name }) => typesOf(`/${name}`)?.has(SIGNATURE_TYPE));
}

async function readSignatures(archive: Package, { watch }: ReadOptions): Promise<FileSignatures> {
  const allowance = new Allowance(watch);
  const environment: Environment = {
    allowance,
    resolve: resolverFor(archive, await parsePart(archive, CONTENT_TYPES, allowance), allowance),
    transforms: new Map([[RELATIONSHIP_TRANSFORM, transformRelationships]]),
  };
  const found = await readSignatureFiles(archive, archive.named(SIGNATURE_PART), environment);
  const references = found.flatMap((signature) => signature.references ?? []);
  const parts = archive.members
    .map(({ name }) => name)
    .filter((name) => !SIGNATURE_PART.test(name) && !PACKAGING.test(name));
  const isNeverSigned = (name: string): boolean => NEVER_SIGNED.some((pattern) => pattern.test(name));
  const stores = parts.filter(
    (name) => DATA_STORE.test(name) && !references.some((one) => one.name === name),
  );
  const isBound = stores.length > 0 && (await archive.mentions(/^word\/.*\.xml$/i, /:dataBinding\s/, watch));
  const remarks = isBound ? [finding('fields-bound-unsigned', { names: listed(stores) })] : [];
  return withPackageFindings(
    archive,
    found.map(({ parsed }) => withFileFindings(parsed, remarks)),
    {
      documents: parts.filter((name) => !isNeverSigned(name)),
      neverSigned: parts.filter(isNeverSigned),
      otherUnsigned: await unsignedRelationships(archive, references, allowance),
    },
  );
}

function fold(text = ''): string {
  return spellingsOf(text)[0]?.toLowerCase() ?? '';
}

/** The content types that the package declares for a part: by its name, or else by its extension. */
function declaredTypes(types: XmlDocument | undefined): (path: string) => Set<string> | undefined {
  const declared = new Map<string, Set<string>>();
  for (const entry of types ? elementsOf(rootOf(types)) : []) {
    const key = fold(attributeOf(entry, entry.localName === 'Override' ? 'PartName' : 'Extension'));
    declared.set(key, (declared.get(key) ?? new Set<string>()).add(fold(attributeOf(entry, 'ContentType'))));
  }
  return (path) => declared.get(fold(path)) ?? declared.get(fold(path.slice(path.lastIndexOf('.') + 1)));
}

/** A reference states its part's content type, since the list of types is not signed (§13.2.4.7). */
function resolverFor(
  archive: Package,
  types: XmlDocument | undefined,
  { watch }: Allowance,
): Environment['resolve'] {
  const typesOf = declaredTypes(types);
  return ({ uri = '' }) => {
    const [path = '', signed] = uri.split('?ContentType=');
    const part = archive.find(spellingsOf(path.replace(/^\//, '')), watch);
    if ('intact' in part || signed === undefined) return part;
    const stated = typesOf(path);
    const isSame = stated?.size === 1 && stated.has(fold(signed));
    return isSame ? part : { ...part, findings: [finding('part-type-changed', { name: part.name, signed })] };
  };
}

/** A signature picks relationships by their IDs, so one that is added later leaves it intact. */
async function unsignedRelationships(
  archive: Package,
  references: CheckedReference[],
  allowance: Allowance,
): Promise<string[]> {
  const unsigned: string[] = [];
  const intact = references.filter((one) => one.isExternal && one.intact);
  for (const [name, alike] of Map.groupBy(intact, (one) => one.name)) {
    const selections = alike.map(({ reference }) =>
      reference.transforms.filter((one) => algorithmOf(one) === RELATIONSHIP_TRANSFORM).map(selectionOf),
    );
    if (selections.some((own) => own.length === 0)) continue;
    const part = await parsePart(archive, name, allowance);
    for (const relationship of part ? significantRelationships(part) : []) {
      allowance.countNodes(selections.length);
      if (!selections.some((own) => own.every((keeps) => keeps(relationship))))
        unsigned.push(`${name}#${attributeOf(relationship, 'Id') ?? relationship.name}`);
    }
  }
  return unsigned;
}

/** `undefined` if it is missing or is not XML. */
async function parsePart(
  archive: Package,
  name: string,
  allowance: Allowance,
): Promise<XmlDocument | undefined> {
  const part = archive.find([name], allowance.watch);
  try {
    return 'intact' in part ? undefined : await parseOctets(part, allowance);
  } catch (error) {
    if (isFailure(error, 'xml-malformed', 'xml-encoding-wrong')) return undefined;
    throw error;
  }
}
