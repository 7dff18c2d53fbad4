// Reads an Excel workbook (ECMA-376 part 1, §18). The libraries for that give bare values, and a register needs
// to know what each cell shows: its format, its error, the merged cell that it lies under.
import { posix } from 'node:path';
import { getFormatFromId } from 'numfmt';
import { failure, isFailure } from '../../../../../api/errors.ts';
import type { Watch } from '../../../../io/source.ts';
import { isTrue, openParts, type ReadPart } from './parts.ts';
import { numberFormat, textOfRun, type NumberFormat, type Shared } from './values.ts';
import { readWorksheet, type Cells } from './worksheet.ts';

/** In all sheets together, with the empty ones before each filled one. */
const MAX_CELLS = 8_000_000;
const WORKBOOK = 'xl/workbook.xml';

export interface Worksheet extends Cells {
  name: string;
  isHidden: boolean;
}

export async function readWorksheets(bytes: Buffer, path: string, watch: Watch): Promise<Worksheet[]> {
  let cells = 0;
  function reserve(count: number): void {
    if ((cells += count) > MAX_CELLS) throw failure('register-too-wide', { path });
  }
  try {
    return await readSheets(await openParts(bytes, watch), reserve);
  } catch (error) {
    watch.signal?.throwIfAborted();
    throw isFailure(error) ? error : failure('register-unreadable', { path }).because(error);
  }
}

async function readSheets(readPart: ReadPart, reserve: (cells: number) => void): Promise<Worksheet[]> {
  const parts = new Map<string, { type: string; name: string }>();
  await readPart('xl/_rels/workbook.xml.rels', ({ attributes: { Id, Type = '', Target = '' } }) => {
    if (Id) parts.set(Id, { type: posix.basename(Type), name: posix.resolve('/xl', Target).slice(1) });
  });
  const partOf = (wanted: string): string | undefined =>
    parts.values().find(({ type }) => type === wanted)?.name;
  const shared: Shared = {
    strings: await readStrings(readPart, partOf('sharedStrings'), reserve),
    formats: await readFormats(readPart, partOf('styles')),
    countsFrom1904: false,
    isUncalculated: false,
  };

  const listed: { name: string; isHidden: boolean; part: string }[] = [];
  await readPart(WORKBOOK, ({ name, attributes }) => {
    if (name === 'workbookPr') shared.countsFrom1904 ||= isTrue(attributes.date1904);
    if (name === 'calcPr') shared.isUncalculated = isTrue(attributes.fullCalcOnLoad);
    const part = parts.get(attributes.id ?? '');
    const isHidden = (attributes.state ?? 'visible') !== 'visible';
    if (name === 'sheet' && part?.type === 'worksheet')
      listed.push({ name: attributes.name ?? '', isHidden, part: part.name });
  });
  const sheets: Worksheet[] = [];
  for (const { part, ...sheet } of listed)
    sheets.push({ ...sheet, ...(await readWorksheet((visit) => readPart(part, visit), shared, reserve)) });
  return sheets;
}

async function readStrings(
  readPart: ReadPart,
  part: string | undefined,
  reserve: (cells: number) => void,
): Promise<string[]> {
  if (!part) return [];
  const strings: string[] = [];
  let text = '';
  await readPart(part, (element) => {
    text += textOfRun(element);
    if (element.name !== 'si') return;
    reserve(1);
    strings.push(text);
    text = '';
  });
  return strings;
}

async function readFormats(readPart: ReadPart, part: string | undefined): Promise<NumberFormat[]> {
  if (!part) return [];
  const patterns = new Map<number, string | undefined>();
  const ids: number[] = [];
  await readPart(part, ({ name, attributes, parent }) => {
    const id = Number(attributes.numFmtId ?? 0);
    if (name === 'numFmt' && parent?.name === 'numFmts') patterns.set(id, attributes.formatCode);
    if (name === 'xf' && parent?.name === 'cellXfs') ids.push(id);
  });
  const formats = new Map(
    [...new Set(ids)].map((id) => [id, numberFormat(patterns.get(id) ?? getFormatFromId(id))]),
  );
  return ids.map((id) => formats.get(id) ?? numberFormat());
}
