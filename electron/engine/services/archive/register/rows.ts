// What each row of a register would file, and what stands in its way.
import { basename, dirname, resolve } from 'node:path';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Register, RegisterPreview, RegisterRow } from '../../../../api/commands/archive.ts';
import { failure, isFailure, noticeOf } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import type { DocumentType, ReferenceAttributes } from '../../../../api/record.ts';
import {
  completeReference,
  GENERAL_TYPE,
  readTypes,
  readValues,
  typeNamed,
} from '../../../archive/document-types.ts';
import type { Conventions } from '../../../archive/values.ts';
import type { Context } from '../../context.ts';
import { titleFromName } from '../intake/suggestion.ts';
import { archiveOf } from '../open.ts';
import { attributesOf, FILE, TYPE } from './columns.ts';
import { finderIn } from './finder.ts';
import { isFilled, readTable, textIn, type Table } from './table.ts';
import type { Cell } from './workbook.ts';

/** What Excel makes of a long number, or shows where it cannot show a value. The digits are lost for good. */
const MANGLED = /^(\d([.,]\d+)?E\+\d+|#{3,}|#(REF|VALUE|NAME|N\/A|ССЫЛКА|ЗНАЧ|ИМЯ|Н\/Д)[!?]?)$/i;

interface Reading extends Conventions {
  types: DocumentType[];
  defaultType: DocumentType;
  /** The column of each attribute, and of the file and the type. */
  columns: Map<string, number>;
  width: number;
  find(name: string): string;
}

/** A row's `files` are relative to `folder`. */
export async function readRegister(
  input: Register,
  context: Context,
): Promise<RegisterPreview & { folder: string }> {
  const path = resolve(context.files.pathOf(input.register));
  const folder = input.folder ? resolve(context.files.pathOf(input.folder)) : dirname(path);
  const types = archiveOf(context).read(readTypes);
  const defaultType = typeNamed(types, input.type ?? GENERAL_TYPE);
  const { headings, rows, warnings } = await readTable(path, input.encoding, (candidate) => {
    const found = attributesOf(candidate, types).filter(Boolean);
    return found.includes(FILE) ? found.length : 0;
  });

  const names = attributesOf(headings, types);
  const used = usedColumns(rows);
  const columns = new Map<string, number>();
  for (const [column, heading] of headings.entries()) {
    const name = names[column];
    const first = name === undefined ? undefined : columns.get(name);
    if (first !== undefined)
      throw failure('register-column-twice', { first: headings[first] ?? '', second: heading });
    if (name !== undefined) columns.set(name, column);
    else if (used.has(column))
      warnings.push(notice('register-column-unknown', { heading: heading || String(column + 1) }));
  }
  const reading = {
    language: context.language,
    dateOrder: input.dateOrder,
    types,
    defaultType,
    columns,
    width: headings.length,
    find: finderIn(folder),
  };
  return {
    folder,
    columns: headings.flatMap((heading, column) => (heading ? [{ heading, attribute: names[column] }] : [])),
    rows: withRepeatsMarked(rows.map(({ number, cells }) => readRow(number, cells, reading))),
    warnings,
  };
}

function usedColumns(rows: Table['rows']): Set<number> {
  const used = new Set<number>();
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) if (isFilled(cell)) used.add(column);
  }
  return used;
}

function readRow(row: number, cells: Cell[], reading: Reading): RegisterRow {
  const { columns, width, types } = reading;
  const problems: Notice[] = [];
  function attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!isFailure(error)) throw error;
      problems.push(noticeOf(error));
      return undefined;
    }
  }
  const textUnder = (name: string): string => textIn(cells[columns.get(name) ?? -1]).trim();

  if (cells.slice(width).some(isFilled)) problems.push(notice('register-row-too-long'));
  const listed = textUnder(FILE)
    .split(/[|\r\n]+/)
    .map((name) => name.trim())
    .filter(Boolean);
  if (listed.length === 0) problems.push(notice('register-row-no-file'));
  const files = listed.map((name) => attempt(() => reading.find(name)) ?? name);
  const type = textUnder(TYPE) ? attempt(() => typeNamed(types, textUnder(TYPE))) : reading.defaultType;
  if (!type) return { row, files, type: textUnder(TYPE), reference: {}, problems };

  const before = problems.length;
  const reference: ReferenceAttributes = {};
  for (const [name, column] of columns) {
    if (name === FILE || name === TYPE) continue;
    Object.assign(
      reference,
      attempt(() => readCell(type, name, cells[column], reading)),
    );
  }
  reference.title ||= files[0] && titleFromName(basename(files[0]));
  const complete =
    problems.length === before && files.length > 0
      ? attempt(() => completeReference(type, reference, reading))
      : undefined;
  return { row, files, type: type.name, reference: complete ?? reference, problems };
}

function readCell(
  type: DocumentType,
  name: string,
  cell: Cell | undefined,
  conventions: Conventions,
): ReferenceAttributes {
  // `="007"` and `'=x` are how a CSV file keeps a spreadsheet from reinterpreting a cell.
  const text = textIn(cell)
    .trim()
    .replace(/^="(.*)"$/s, '$1')
    .replace(/^'(?=[=+\-@]|0\d)/, '');
  if (text.includes('\ufffd')) throw failure('register-cell-undecodable', { name, value: text });
  if (MANGLED.test(text)) throw failure('register-cell-mangled', { name, value: text });
  const isAmount =
    typeof cell === 'object' && type.attributes.some((one) => one.name === name && one.dataType === 'number');
  return readValues(type, { [name]: isAmount && /\.\d{3}$/.test(text) ? `${text}0` : text }, conventions);
}

/** Two rows for one file would become one document, and the second row's attributes would be lost. */
function withRepeatsMarked(rows: RegisterRow[]): RegisterRow[] {
  const firstRows = new Map<string, number>();
  for (const { row, files, problems } of rows) {
    for (const name of files) {
      const other = firstRows.get(name) ?? row;
      if (other !== row) problems.push(notice('register-file-twice', { name, row: other }));
      firstRows.set(name, other);
    }
  }
  return rows;
}
