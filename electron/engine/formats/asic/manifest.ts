// An ASiCManifest (ETSI EN 319 162-1 annex A.4): the digests of some members, signed or stamped as one file.
import { isFailure } from '../../../api/errors.ts';
import type { ZipMember } from '../../io/zip.ts';
import { attributeOf, elementsOf, rootOf } from '../../xml/tree.ts';
import type { Package } from '../package/package.ts';
import { parseOctets } from '../xml/data.ts';
import {
  checkReference,
  spellingsOf,
  type CheckedReference,
  type Environment,
  type ExternalObject,
} from '../xml/references.ts';
import { malformed, readReference } from '../xml/syntax.ts';

export interface Manifest {
  file: ExternalObject;
  /** The spellings of the name of the signature or time-stamp that is over it. */
  signedBy: string[];
  /** It is an ASiCArchiveManifest, by which a time-stamp protects the signatures too. */
  isArchive: boolean;
  check(): Promise<CheckedReference[]>;
}

const MANIFEST_NAME = /^META-INF\/ASiC(Archive)?Manifest[^/]*\.xml$/;

/** One that cannot be parsed is left out, and its signature then fits nothing. */
export async function readManifests(archive: Package, environment: Environment): Promise<Manifest[]> {
  const manifests: Manifest[] = [];
  for (const member of archive.named(MANIFEST_NAME)) {
    try {
      manifests.push(await readManifest(archive, member, environment));
    } catch (error) {
      if (!isFailure(error, 'xml-malformed', 'xml-encoding-wrong', 'xml-signature-malformed')) throw error;
    }
  }
  return manifests;
}

/** Its elements go by their local names, since signers have used other namespaces. */
async function readManifest(
  archive: Package,
  member: ZipMember,
  environment: Environment,
): Promise<Manifest> {
  const { allowance } = environment;
  const file = archive.open(member, allowance.watch);
  const elements = elementsOf(rootOf(await parseOctets(file, allowance)));
  const [signature, another] = elements.filter(({ localName }) => localName === 'SigReference');
  const uri = attributeOf(signature, 'URI');
  if (uri === undefined || another) throw malformed('SigReference');

  async function check(): Promise<CheckedReference[]> {
    const references = elements
      .filter(({ localName }) => localName === 'DataObjectReference')
      .map(readReference);
    if (references.length === 0) throw malformed('DataObjectReference');
    allowance.countReferences(references.length);
    const checked: CheckedReference[] = [];
    for (const reference of references) checked.push(await checkReference(reference, environment));
    return checked;
  }
  return {
    file,
    signedBy: spellingsOf(uri.replace(/^\//, '')),
    isArchive: member.name.includes('Archive'),
    check,
  };
}
