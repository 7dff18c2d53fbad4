// The media type that is recorded for a file.
import { extname } from 'node:path';
import type { NamedSource } from '../../../formats/format.ts';
import { isZip } from '../../../io/zip.ts';
import { formatOf } from './layers.ts';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';
const ZIPPED: Record<string, string> = {
  '.docx': `${OFFICE}.wordprocessingml.document`,
  '.xlsx': `${OFFICE}.spreadsheetml.sheet`,
  '.pptx': `${OFFICE}.presentationml.presentation`,
  '.odt': `${OPEN_DOCUMENT}.text`,
  '.ods': `${OPEN_DOCUMENT}.spreadsheet`,
  '.odp': `${OPEN_DOCUMENT}.presentation`,
  '.asice': 'application/vnd.etsi.asic-e+zip',
  '.bdoc': 'application/vnd.etsi.asic-e+zip',
  '.asics': 'application/vnd.etsi.asic-s+zip',
};
const BY_START = {
  '89504e47': 'image/png',
  ffd8ff: 'image/jpeg',
  '49492a00': 'image/tiff',
  '4d4d002a': 'image/tiff',
  '7b5c727466': 'application/rtf',
};
const BY_EXTENSION: Record<string, string> = {
  '.txt': 'text/plain',
  '.md': 'text/markdown',
  '.csv': 'text/csv',
  '.htm': 'text/html',
  '.html': 'text/html',
  '.xml': 'application/xml',
  '.json': 'application/json',
  '.eml': 'message/rfc822',
  '.doc': 'application/msword',
  '.xls': 'application/vnd.ms-excel',
};

/** By content wherever the content tells. */
export async function mediaTypeOf({ name, source }: NamedSource): Promise<string> {
  const own = (await formatOf(source))?.mediaType?.();
  if (own) return own;
  const extension = extname(name).toLowerCase();
  if (isZip(source)) return ZIPPED[extension] ?? 'application/zip';
  const start = source.read(0, 8).toString('hex');
  const [, known] = Object.entries(BY_START).find(([magic]) => start.startsWith(magic)) ?? [];
  return known ?? BY_EXTENSION[extension] ?? 'application/octet-stream';
}
