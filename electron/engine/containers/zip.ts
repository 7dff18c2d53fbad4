// A ZIP file as a container. One that is a document in itself, such as a DOCX or an ASiC file, is none.
import { failure } from '../../api/errors.ts';
import { DETACHED_NAME } from '../../api/file-names.ts';
import { openSigned } from '../formats/table.ts';
import { bufferSource } from '../io/source.ts';
import { isZip, listZip, MAX_UNPACKED_SIZE, MAX_ZIP_MEMBERS } from '../io/zip.ts';
import type { Container } from './container.ts';
import { locate, type Located, type Opener } from './located.ts';

/** ZIP files inside one another. */
export const MAX_ZIP_DEPTH = 4;

/** The members by which Office, OpenDocument, EPUB and Java know their own files. */
const PACKAGE_MEMBER = /^(\[Content_Types\]\.xml|mimetype|META-INF\/manifest\.(xml|mf))$/i;

/** What may still be unpacked from one outermost file, through all that nests in it. */
export interface ZipAllowance {
  members: number;
  bytes: number;
}

export function newZipAllowance(): ZipAllowance {
  return { members: MAX_ZIP_MEMBERS, bytes: MAX_UNPACKED_SIZE };
}

/** Gives `undefined` for a file that is no plain ZIP file. */
export async function openZip(
  file: Located,
  opener: Opener,
  allowance: ZipAllowance,
): Promise<Container | undefined> {
  // Under these names a ZIP file is refused in any case, so most files need not be read here.
  if (/\.pdf$/i.test(file.name) || DETACHED_NAME.test(file.name)) return undefined;
  const start = opener.peek(file);
  if (!isZip(bufferSource(start))) return undefined;
  const isNamedZip = /\.zip$/i.test(file.name);
  if (!isNamedZip && PACKAGE_MEMBER.test(firstMemberName(start))) return undefined;

  using source = opener.open(file);
  const members = await listZip(source);
  if (!isNamedZip && members.some(({ name }) => PACKAGE_MEMBER.test(name))) return undefined;
  if (members.some(({ name }) => /^(META-INF|_xmlsignatures)\//i.test(name)) && (await openSigned(source)))
    return undefined;

  if (file.members.length >= MAX_ZIP_DEPTH) throw failure('zip-too-deep', { limit: MAX_ZIP_DEPTH });
  allowance.members -= members.length;
  allowance.bytes -= members.reduce((sum, { size }) => sum + size, 0);
  if (allowance.members < 0) throw failure('zip-too-many-members', { limit: MAX_ZIP_MEMBERS });
  if (allowance.bytes < 0) throw failure('zip-too-large', { limit: MAX_UNPACKED_SIZE });
  return {
    entries: members.map((member) => locate(file.path, [...file.members, member])),
    neighbours: [],
    opener,
  };
}

/** From the first local file header (APPNOTE §4.3.7). */
function firstMemberName(start: Buffer): string {
  return start.length < 30 ? '' : start.toString('latin1', 30, 30 + start.readUInt16LE(26));
}
