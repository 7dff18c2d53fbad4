// What each row of a register says, and what is wrong with it.
import { basename, dirname, resolve } from 'node:path';
import type { Notice } from '../../../../api/catalogue.ts';
import type { Register, RegisterPreview, RegisterRow } from '../../../../api/commands/archive.ts';
import { failure, isFailure, noticeOf, unlessRefused } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import type { DataType, DocumentType, ReferenceAttributes } from '../../../../api/record.ts';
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
import { hidesDigits, isFilled, textIn, valueIn, type Cell } from './cell.ts';
import { attributesOf, FILE, TYPE } from './columns.ts';
import { finderIn } from './finder.ts';
import { readTable, type Table } from './table.ts';

const FILE_NAME = /^[^@]+\.[a-z]{3,4}$/i;

interface Reading extends Conventions, Pick<Table, 'headings' | 'delimiter'> {
  types: DocumentType[];
  defaultType: DocumentType;
  /** The column of each attribute, and of the file and the type. */
  columns: Map<string, number>;
  find(name: string): string;
  /** For what the user should know of a row that can be filed all the same. */
  warn(row: number, reason: Notice): void;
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
  const score = (candidate: string[]): number => {
    const found = attributesOf(candidate, types).filter(Boolean);
    return found.includes(FILE) ? found.length : 0;
  };
  const { headings, rows, warnings, delimiter } = await readTable(path, input.encoding, score, context);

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
  const reading: Reading = {
    language: context.language,
    dateOrder: input.dateOrder,
    types,
    defaultType,
    columns,
    labelOf: (name) => headings[columns.get(name) ?? -1] ?? name,
    headings,
    delimiter,
    find: finderIn(folder),
    warn: (row, reason) => warnings.push(notice('register-row', { row, reason })),
  };
  return {
    folder,
    columns: headings.flatMap((heading, column) => (heading ? [{ heading, attribute: names[column] }] : [])),
    rows: rows.map((row) => readRow(row, reading)),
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

function readRow({ number: row, cells, isHidden }: Table['rows'][number], reading: Reading): RegisterRow {
  const { columns, headings, types } = reading;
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
  function valueUnder(name: string, dataType: DataType = 'text'): string {
    const column = columns.get(name) ?? -1;
    const [cell, heading = ''] = [cells[column], headings[column]];
    const value = valueIn(cell, dataType, heading);
    if (typeof cell === 'object' && cell.kind === 'number' && hidesDigits(cell)) {
      const taken = dataType === 'text' ? value : cell.held;
      reading.warn(
        row,
        notice('register-cell-rounded', { name: heading, shown: cell.shown, held: cell.held, taken }),
      );
    }
    return value;
  }

  if (isHidden) reading.warn(row, notice('register-row-hidden'));
  if (cells.some((cell) => holdsRows(cell, reading))) problems.push(notice('register-rows-joined'));
  else if (cells.slice(headings.length).some(isFilled)) problems.push(notice('register-row-too-long'));
  const listed = attempt(() => namesIn(valueUnder(FILE)));
  if (listed?.length === 0) problems.push(notice('register-row-no-file'));
  const files = (listed ?? []).map((name) => attempt(() => reading.find(name)) ?? name);
  const type = attempt(() => typeNamed(types, valueUnder(TYPE) || reading.defaultType.name));
  if (!type) return { row, files, type: textIn(cells[columns.get(TYPE) ?? -1]), reference: {}, problems };

  const before = problems.length;
  const reference: ReferenceAttributes = {};
  for (const name of columns.keys()) {
    if (name === FILE || name === TYPE) continue;
    const dataType = type.attributes.find((one) => one.name === name)?.dataType;
    Object.assign(
      reference,
      attempt(() => readValues(type, { [name]: valueUnder(name, dataType) }, reading)),
    );
  }
  reference.title ||= files[0] && titleFromName(basename(files[0]));
  const complete =
    problems.length === before && files.length > 0
      ? attempt(() => completeReference(type, reference, reading))
      : undefined;
  return { row, files, type: type.name, reference: complete ?? reference, problems };
}

function namesIn(text: string): string[] {
  return text
    .split(/[|\r\n]+/)
    .map((name) => name.trim())
    .filter(Boolean);
}

/**
 * In a CSV file, two stray quotation marks make one cell of all the rows between them, and that is valid CSV.
 * It is told from a cell of several lines by the name of a file among its parts.
 */
function holdsRows(cell: Cell, { delimiter, find }: Reading): boolean {
  const text = textIn(cell);
  if (!delimiter || !/[\r\n]/.test(text) || !text.includes(delimiter)) return false;
  return namesIn(text.replaceAll(delimiter, '\n').replaceAll('"', '')).some(
    (part) => FILE_NAME.test(part) || unlessRefused(() => find(part)),
  );
}
