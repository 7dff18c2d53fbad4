// ZIP files that are one signed thing: ASiC and BDOC, OpenDocument, Office Open XML, and JAR.
import type { FileReport } from '../../../api/report.ts';
import type { ByteSource } from '../../io/source.ts';
import { isZip, listZip } from '../../io/zip.ts';
import type { SignedFile } from '../format.ts';
import { uncheckedFile } from './file.ts';

/** By the member that holds the signature. The first row that fits counts. */
const PACKAGES: [member: RegExp, format: FileReport['format'], title: string][] = [
  [/^_xmlsignatures\/[^/]+\.xml$|\.psdsxs$/i, 'ooxml', 'Office Open XML'],
  [/^META-INF\/(document|macro)signatures\.xml$/i, 'odf', 'OpenDocument'],
  [/^META-INF\/(?=.*(signature|timestamp|evidencerecord)).*\.(xml|p7s|tst|ers)$/i, 'asic', 'ASiC'],
  [/^META-INF\/[^/]+\.(RSA|DSA|EC)$/i, 'other', 'JAR'],
];

export async function open(file: ByteSource): Promise<SignedFile | undefined> {
  if (!isZip(file)) return undefined;
  const members = await listZip(file);
  const found = PACKAGES.find(([member]) => members.some(({ name }) => member.test(name)));
  return found && uncheckedFile(found[1], found[2]);
}
