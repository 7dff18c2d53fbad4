// Writes ZIP files byte by byte (APPNOTE §4.3), so that tests can have what no archiver would make.
import { crc32, deflateRawSync } from 'node:zlib';

export interface Member {
  /** Written as it is, without the UTF-8 flag. */
  name: string | Buffer;
  content: string | Buffer;
  stored?: boolean;
  /** Only marks it so. */
  encrypted?: boolean;
  /** The size to state, in place of the true one. */
  size?: number;
  /** Where to say that it starts, in place of where it does. */
  offset?: number;
  /** Another name, in the Unicode Path field that not every archiver reads. */
  alias?: string;
}

const littleEndian = (size: number) => (value: number) =>
  Buffer.from(Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff));
const [short, long] = [littleEndian(2), littleEndian(4)];

export function zipOf(members: Member[]) {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  let written = 0;
  for (const member of members) {
    const [name, content] = [Buffer.from(member.name), Buffer.from(member.content)];
    const data = member.stored ? content : deflateRawSync(content);
    const sizes = [crc32(content), data.length, member.size ?? content.length].map(long);
    const alias = Buffer.from(member.alias ?? '');
    const extra = member.alias
      ? Buffer.concat([short(0x7075), short(5 + alias.length), Buffer.of(1), long(crc32(name)), alias])
      : Buffer.alloc(0);
    const common = [
      ...[20, member.encrypted ? 1 : 0, member.stored ? 0 : 8, 0, 0x21].map(short),
      ...sizes,
      short(name.length),
      short(extra.length),
    ];
    directory.push(
      long(0x02014b50),
      short(20),
      ...common,
      Buffer.alloc(10),
      long(member.offset ?? written),
      name,
      extra,
    );
    bodies.push(long(0x04034b50), ...common, name, extra, data);
    written += 30 + name.length + extra.length + data.length;
  }
  const [body, listing] = [Buffer.concat(bodies), Buffer.concat(directory)];
  const counts = [0, 0, members.length, members.length].map(short);
  return Buffer.concat([
    body,
    listing,
    long(0x06054b50),
    ...counts,
    long(listing.length),
    long(body.length),
    short(0),
  ]);
}

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** An Excel workbook around one sheet's XML. A cell's style is 1 for the first of `formats`, and so on. */
export function workbookOf(sheet: Buffer | string, { formats = [] as string[], settings = '' } = {}) {
  const relation = (type: string, target: string) =>
    `<Relationship Id="${type}" Type="${RELATION}/${type}" Target="${target}"/>`;
  const codes = formats.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode='${code}'/>`);
  const styles = formats.map((_, index) => `<xf numFmtId="${164 + index}"/>`);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}">${settings}<sheets><sheet name="A" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${relation('worksheet', 'worksheets/sheet1.xml')}${relation('styles', '/xl/styles.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/worksheets/sheet1.xml': sheet,
  };
  return zipOf(Object.entries(parts).map(([name, content]) => ({ name, content })));
}
