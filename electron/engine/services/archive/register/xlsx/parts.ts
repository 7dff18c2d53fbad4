// The XML parts of a workbook's ZIP file, read as a stream of elements.
import { setImmediate } from 'node:timers/promises';
import { SaxesParser } from 'saxes';
import { failure } from '../../../../../api/errors.ts';
import { bufferSource, type Watch } from '../../../../io/source.ts';
import { detectTextForm } from '../../../../io/text.ts';
import { listZip, openMember } from '../../../../io/zip.ts';

const MAX_WORKBOOK_SIZE = 256 * 1024 * 1024;
const MAX_DEPTH = 100;
const BYTES_PER_TURN = 256 * 1024;

/** Names are without their prefixes, which differ from one program to the next. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  /** Without that of the elements inside it. */
  text: string;
  parent?: XmlElement;
}

/** Calls `visit` as each element of the part ends. */
export type ReadPart = (name: string, visit: (element: XmlElement) => void) => Promise<void>;

export async function openParts(bytes: Buffer, { signal }: Watch): Promise<ReadPart> {
  const members = await listZip(bytes);
  const tooLarge = failure('zip-too-large', { limit: MAX_WORKBOOK_SIZE });
  if (members.reduce((sum, { size }) => sum + size, 0) > MAX_WORKBOOK_SIZE) throw tooLarge;
  const byName = new Map(members.map((member) => [member.name.toLowerCase(), member]));
  // Many sheets may name one part.
  let unpacked = 0;

  return async (name, visit) => {
    const member = byName.get(name.toLowerCase());
    if (!member) throw new Error(`${name} is missing`);
    if ((unpacked += member.size) > MAX_WORKBOOK_SIZE) throw tooLarge;
    const xml = openMember(bufferSource(bytes), member).read(0, member.size);
    const decoder = new TextDecoder(detectTextForm(xml).encoding);
    const parser = parserFor(visit);
    for (let start = 0; start < xml.length; start += BYTES_PER_TURN) {
      await setImmediate(undefined, { signal });
      parser.write(decoder.decode(xml.subarray(start, start + BYTES_PER_TURN), { stream: true }));
    }
    parser.close();
  };
}

/** XML Schema has two spellings of true, and programs use both. */
export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}

function parserFor(visit: (element: XmlElement) => void): SaxesParser {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  function addText(text: string): void {
    const element = open.at(-1);
    if (element) element.text += text;
  }
  parser.on('opentag', (tag) => {
    if (open.length === MAX_DEPTH) throw new Error('elements are nested too deeply');
    const attributes: XmlElement['attributes'] = {};
    for (const name in tag.attributes) attributes[localName(name)] = tag.attributes[name];
    open.push({ name: localName(tag.name), attributes, text: '', parent: open.at(-1) });
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop();
    if (element) visit(element);
  });
  return parser;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
