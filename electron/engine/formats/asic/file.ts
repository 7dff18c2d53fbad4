// An Associated Signature Container (ETSI EN 319 162-1), of either kind. BDOC and Latvia's eDoc are such containers.
import type { ByteSource } from '../../io/source.ts';
import type { ZipMember } from '../../io/zip.ts';
import type { FileSignatures, ReadOptions, SignedFile } from '../format.ts';
import { openPackage, type Package } from '../package/package.ts';
import { environmentOf, readSignatureFiles, withPackageFindings } from '../package/signatures.ts';
import { uncheckedSignature } from '../unchecked/file.ts';
import { Allowance } from '../xml/allowance.ts';
import { readCmsSignatures } from './cms.ts';

const ANY_SIGNATURE = /^META-INF\/(?=.*(signature|timestamp|evidencerecord)).*\.(xml|p7s|tst|ers)$/i;
const XADES_FILE = /^META-INF\/(?=.*signature).*\.xml$/i;
const CMS_FILE = /^META-INF\/(?=.*(signature|timestamp)).*\.(p7s|tst)$/i;
/** What describes the container. Anything else in META-INF is taken for a document. */
const METADATA =
  /^(mimetype|META-INF\/(manifest|container|metadata|ASiC(Archive|EvidenceRecord)?Manifest[^/]*)\.xml)$/;

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  const archive = await openPackage(file, ANY_SIGNATURE);
  if (!archive) return undefined;
  const documents = archive.members.filter(({ name }) => !METADATA.test(name) && !ANY_SIGNATURE.test(name));
  return {
    format: 'asic',
    readSignatures: (options) => readSignatures(archive, documents, options),
    documents: (resources, watch) => archive.unpack(documents, resources, watch),
  };
}

async function readSignatures(
  archive: Package,
  documents: ZipMember[],
  { watch }: ReadOptions,
): Promise<FileSignatures> {
  const environment = environmentOf(archive, new Allowance(watch));
  const xades = await readSignatureFiles(archive, archive.named(XADES_FILE), environment);
  const hasOthers = archive
    .named(ANY_SIGNATURE)
    .some(({ name }) => !XADES_FILE.test(name) && !CMS_FILE.test(name));
  const signatures = [
    ...xades.map(({ parsed }) => parsed),
    ...(await readCmsSignatures(archive, archive.named(CMS_FILE), documents, environment)),
    ...(hasOthers ? [uncheckedSignature('Evidence Record')] : []),
  ];
  const scopes = signatures.flatMap(({ details }) => details?.scope ?? []);
  const intactNames = new Set(scopes.filter(({ intact }) => intact).map(({ name }) => name));
  const carried = documents.filter(({ name }) => intactNames.has(name));
  return {
    ...withPackageFindings(archive, signatures, { documents: documents.map(({ name }) => name) }),
    attached: true,
    carriedDocuments: (_, resources) => archive.unpack(carried, resources, watch),
  };
}
