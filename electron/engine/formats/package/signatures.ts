// The XML signatures in a package, and what all of its signatures together leave unsigned.
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { listed } from '../../../api/wording.ts';
import type { ZipMember } from '../../io/zip.ts';
import { withFileFindings, type ParsedSignature } from '../../validation/signature.ts';
import { isWhiteSpace, rootOf, type XmlNode } from '../../xml/tree.ts';
import type { FileSignatures } from '../format.ts';
import { unsignedPartsFindings } from '../parts.ts';
import { uncheckedSignature } from '../unchecked/file.ts';
import { Allowance } from '../xml/allowance.ts';
import { parseOctets } from '../xml/data.ts';
import { spellingsOf, unreadable, type Environment } from '../xml/references.ts';
import { readXmlSignatures, type XmlSignature } from '../xml/signatures.ts';
import type { Package } from './package.ts';

export interface PackageParts {
  /** What a reader would take for the content. Each must be signed. */
  documents: string[];
  /** What the format's own programs leave out of a signature. */
  neverSigned?: string[];
  /** What is unsigned within a signed part. */
  otherUnsigned?: string[];
}

type PackageSignature = Pick<XmlSignature, 'parsed' | 'references'>;

const SIGNATURE_IN_META_INF = /^META-INF\/.*(signature|timestamp|evidencerecord)/i;

/** Whether the members of one format hold no signature, while others may. An empty list must not hide those. */
export async function isSignedOtherwise(archive: Package, own: RegExp): Promise<boolean> {
  if (archive.named(SIGNATURE_IN_META_INF).every(({ name }) => own.test(name))) return false;
  const found = await readSignatureFiles(archive, archive.named(own), {
    allowance: new Allowance(),
    resolve: ({ uri = '' }) => ({ name: uri, intact: null, findings: [] }),
  });
  return found.length === 0;
}

/** Where a URI is a member's name, from the root of the package. */
export function environmentOf(archive: Package, allowance: Allowance): Environment {
  return {
    allowance,
    resolve: ({ uri = '' }) => archive.find(spellingsOf(uri.replace(/^\.?\//, '')), allowance.watch),
  };
}

/** A member that cannot be parsed stands for one signature that says so. */
export async function readSignatureFiles(
  archive: Package,
  members: ZipMember[],
  environment: Environment,
): Promise<PackageSignature[]> {
  const { allowance } = environment;
  const signatures: PackageSignature[] = [];
  for (const member of members) {
    try {
      const document = await parseOctets(archive.open(member, allowance.watch), allowance);
      const found = await readXmlSignatures(document, environment);
      // An empty list is what a program leaves when the last signature is removed.
      const holdsOther = found.length === 0 && rootOf(document).children.some(isContent);
      signatures.push(...(holdsOther ? [{ parsed: uncheckedSignature(member.name) }] : found));
    } catch (error) {
      allowance.countSignatures(1);
      signatures.push({ parsed: unreadable(error, member.name) });
    }
  }
  return signatures;
}

/** Tells each signature what is wrong with the package around it. */
export function withPackageFindings(
  archive: Package,
  signatures: ParsedSignature[],
  { documents, neverSigned = [], otherUnsigned = [] }: PackageParts,
): FileSignatures {
  // Anyone can get a time-stamp for a file that they have added.
  const signers = signatures.filter(({ kind }) => kind === 'signature');
  const covered = new Set((signers.length > 0 ? signers : signatures).flatMap(namesInScope));
  const signed = new Set(documents).intersection(covered);
  const unsignedParts = [...new Set(documents).difference(covered), ...otherUnsigned];
  const leftOut = neverSigned.filter((name) => !covered.has(name));
  const remarks = [
    ...archive.checkStructure(),
    ...unsignedPartsFindings(unsignedParts),
    ...(leftOut.length > 0 ? [finding('parts-never-signed', { names: listed(leftOut) })] : []),
  ];
  function checkExtent(signature: ParsedSignature): Finding[] {
    const own = namesInScope(signature);
    const isPartial = own.length > 0 && !signed.isSubsetOf(new Set(own));
    return isPartial ? [finding('signs-part', { names: listed(own) })] : [];
  }
  return {
    signatures: signatures.map((one) => withFileFindings(one, [...remarks, ...checkExtent(one)])),
    unsignedParts: unsignedParts.length > 0 ? unsignedParts : undefined,
  };
}

function isContent(node: XmlNode): boolean {
  return node.kind === 'element' || (node.kind === 'text' && !isWhiteSpace(node.text));
}

function namesInScope({ details }: ParsedSignature): string[] {
  return details?.scope?.map(({ name }) => name) ?? [];
}
