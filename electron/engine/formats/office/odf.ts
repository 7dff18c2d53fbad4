// A signed OpenDocument file (ODF 1.3 part 2 §5).
import type { ByteSource } from '../../io/source.ts';
import type { ZipMember } from '../../io/zip.ts';
import type { FileSignatures, ReadOptions, SignedFile } from '../format.ts';
import { openPackage, type Package } from '../package/package.ts';
import {
  environmentOf,
  isSignedOtherwise,
  readSignatureFiles,
  withPackageFindings,
} from '../package/signatures.ts';
import { uncheckedSignature } from '../unchecked/file.ts';
import { Allowance } from '../xml/allowance.ts';
import { bytesOf } from '../xml/data.ts';

const OWN_SIGNATURES = /^META-INF\/(document|macro)signatures\.xml$/i;
const ANY_SIGNATURES = /^META-INF\/(?=.*signatures).*\.xml$/i;
const MANIFEST = 'META-INF/manifest.xml';
/** Before ODF 1.2 these were not signed. */
const PACKAGING = ['mimetype', MANIFEST];

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  const archive = await openPackage(file, OWN_SIGNATURES);
  if (!archive || (await isSignedOtherwise(archive, ANY_SIGNATURES))) return undefined;
  return { format: 'odf', readSignatures: (options) => readSignatures(archive, options) };
}

async function readSignatures(archive: Package, { watch }: ReadOptions): Promise<FileSignatures> {
  const allowance = new Allowance(watch);
  const found = await readSignatureFiles(
    archive,
    archive.named(ANY_SIGNATURES),
    environmentOf(archive, allowance),
  );
  const references = found.flatMap((signature) => signature.references ?? []);
  const isBroken = references.some(({ intact }) => intact === false);
  const isManifestSigned = references.some(({ name, intact }) => name === MANIFEST && intact);
  // The signature may be over the parts as they were before they were encrypted.
  if (isBroken && isManifestSigned && (await isEncrypted(archive, allowance)))
    return { signatures: [uncheckedSignature('OpenDocument (manifest:encryption-data)')] };

  const parts = archive.members
    .filter((member) => !ANY_SIGNATURES.test(member.name) && !isEmptySetting(member))
    .map(({ name }) => name);
  return withPackageFindings(
    archive,
    found.map(({ parsed }) => parsed),
    {
      documents: parts.filter((name) => !PACKAGING.includes(name)),
      neverSigned: parts.filter((name) => PACKAGING.includes(name)),
    },
  );
}

function isEmptySetting({ name, size }: ZipMember): boolean {
  return size === 0 && name.startsWith('Configurations2/');
}

async function isEncrypted(archive: Package, allowance: Allowance): Promise<boolean> {
  const manifest = archive.find([MANIFEST]);
  return !('intact' in manifest) && (await bytesOf(manifest, allowance)).includes(':encryption-data');
}
