// A document's text, for searching and for suggesting attributes.
import { isUtf8 } from 'node:buffer';
import { ignoreRefusal } from '../../../../api/errors.ts';
import { isMessage } from '../../../formats/cms/file.ts';
import type { NamedSource, SignedFile } from '../../../formats/format.ts';
import { decodeAnyText } from '../../../io/code-pages.ts';
import type { ByteSource } from '../../../io/source.ts';
import { decodeText, detectTextForm } from '../../../io/text.ts';
import { isZip, listZip, openMember } from '../../../io/zip.ts';
import { extractText } from '../../../pdf/text.ts';
import { readEntity } from '../../../smime/entity.ts';
import { isLetter, readHeading, readLetter } from '../../../smime/letter.ts';
import { formatOf, layersOf } from './layers.ts';

/** In characters. What lies beyond is kept, but not searched. */
const MAX_TEXT_LENGTH = 2_000_000;
/** An office file, and each part of it, is read whole. */
const MAX_OFFICE_SIZE = 64 * 1024 * 1024;
const MAX_CONTAINER_DEPTH = 3;
const MAX_CONTAINED_DOCUMENTS = 1000;
const SAMPLE_SIZE = 4096;

/** ECMA-376 and OpenDocument. A workbook's strings come before its sheets, which hold the numbers. */
const TEXT_PARTS = [
  /^(word\/document|content|xl\/sharedStrings)\.xml$/,
  /^(word\/(header|footer|footnotes|endnotes)\d*|ppt\/slides\/slide\d+|xl\/worksheets\/sheet\d+)\.xml$/,
];
/** Word splits a word over several runs, so only these tags part words. */
const BREAK = /^<\/(\w+:)?(p|h|si|c|table-cell)>|^<(\w+:)?(br|cr|tab|s|line-break)[\s/>]/;
/** A cell's index into the shared strings, formulas, field codes and deleted text. */
const NOT_TEXT = /<c [^<>]*t="s"[^<>]*><v>\d+<\/v>|<(f|w:instrText|w:delText)( [^<>]*)?>[^<]*/g;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export interface DocumentText {
  text: string;
  title?: string;
  author?: string;
}

/** Empty for a kind of file that has none. Throws for one that should have, and cannot be read. */
export async function textOf(
  { source }: NamedSource,
  options: { password?: string; signal?: AbortSignal },
  depth = 0,
): Promise<DocumentText> {
  const file = await formatOf(source);
  if (file?.format === 'pdf') return extractText(source, { ...options, maxLength: MAX_TEXT_LENGTH });
  if (isMessage(file)) return { text: '' };
  if (file?.documents && depth < MAX_CONTAINER_DEPTH)
    return { text: await containerText(file, source, options, depth) };
  if (isZip(source)) return source.size <= MAX_OFFICE_SIZE ? officeText(source) : { text: '' };
  return { text: isLetter(source) ? await letterText(source) : plainText(source) };
}

/** The names and the text of its documents. One that cannot be read does not hide the others. */
async function containerText(
  container: SignedFile,
  source: ByteSource,
  options: Parameters<typeof textOf>[1],
  depth: number,
): Promise<string> {
  using resources = new DisposableStack();
  const documents = (await container.documents?.(resources, options).catch(ignoreRefusal)) ?? [];
  let text = '';
  for (const document of documents.slice(0, MAX_CONTAINED_DOCUMENTS)) {
    if (text.length >= MAX_TEXT_LENGTH) break;
    const own = await textOf((await layersOf(document)).core, options, depth + 1).catch(ignoreRefusal);
    text += `${document.name}\n${own?.text ?? ''}\n`;
  }
  return (container.format === 'xml' ? text + plainText(source) : text).slice(0, MAX_TEXT_LENGTH);
}

/** A letter in HTML alone is searched by its source. */
async function letterText(source: ByteSource): Promise<string> {
  const { text = plainText(source) } = await readLetter(source);
  const entity = readEntity(source);
  const heading = entity ? Object.values(readHeading(entity)) : [];
  return [...heading, text].join('\n').slice(0, MAX_TEXT_LENGTH);
}

async function officeText(zip: ByteSource): Promise<DocumentText> {
  const members = (await listZip(zip.read(0, zip.size))).filter(({ size }) => size <= MAX_OFFICE_SIZE);
  const xmlOf = (member: (typeof members)[number]): string =>
    decodeText(openMember(zip, member).read(0, member.size));
  let [text, budget] = ['', MAX_OFFICE_SIZE];
  for (const member of TEXT_PARTS.flatMap((part) => members.filter(({ name }) => part.test(name)))) {
    budget -= member.size;
    if (budget < 0 || text.length >= MAX_TEXT_LENGTH) break;
    const xml = xmlOf(member).replace(NOT_TEXT, '');
    text += `${withEntitiesRead(xml.replace(/<[^<>]*>/g, spaceFor))}\n`;
  }
  const properties = members
    .filter(({ name }) => name === 'docProps/core.xml' || name === 'meta.xml')
    .slice(0, 1)
    .map(xmlOf)
    .join();
  const property = (name: string): string | undefined =>
    withEntitiesRead(new RegExp(`<dc:${name}>([^<]*)<`).exec(properties)?.[1] ?? '') || undefined;
  return { text: text.slice(0, MAX_TEXT_LENGTH), title: property('title'), author: property('creator') };
}

/** What stands in the text for a tag. */
function spaceFor(tag: string): string {
  if (!BREAK.test(tag)) return '';
  return tag.startsWith('</') ? '\n' : ' ';
}

function plainText(source: ByteSource): string {
  const start = source.read(0, SAMPLE_SIZE);
  const isWide = detectTextForm(start).encoding !== 'utf-8';
  // eslint-disable-next-line no-control-regex -- these are what tells binary data from text
  if (/[\0-\x08\x0e-\x19]/.test(isWide ? decodeText(start) : start.toString('latin1'))) return '';
  let bytes = source.read(0, MAX_TEXT_LENGTH * 2);
  // The limit may fall inside a character.
  for (const cut of source.size > bytes.length && !isWide ? [1, 2, 3] : [])
    if (!isUtf8(bytes) && isUtf8(bytes.subarray(0, -cut))) bytes = bytes.subarray(0, -cut);
  return withEntitiesRead(decodeAnyText(bytes).text.slice(0, MAX_TEXT_LENGTH));
}

function withEntitiesRead(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-f]{1,6})|(amp|lt|gt|quot|apos));/gi,
    (_, code?: string, name = '') =>
      code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : (ENTITIES[name] ?? ' '),
  );
}
