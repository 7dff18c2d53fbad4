// Reads a register, as a spreadsheet saved it, into cells under a recognised header.
import { parse } from 'csv-parse/sync';
import type { Notice } from '../../../../api/catalogue.ts';
import { failure } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import { decodeAnyText } from '../../../io/code-pages.ts';
import { bufferSource, readSmallFile, type Watch } from '../../../io/source.ts';
import { isZip } from '../../../io/zip.ts';
import { isFilled, textIn, type Cell } from './cell.ts';

const MAX_REGISTER_SIZE = 64 * 1024 * 1024;
/** As in Excel. Empty ones count. */
const MAX_ROWS = 1_048_576;
const MAX_COLUMNS = 16_384;
/** The start of the text, in which the delimiter is looked for. */
const SAMPLE_LENGTH = 1024 * 1024;
/** The header may stand under a title. */
const MAX_TITLE_ROWS = 50;
const DELIMITERS = [';', ',', '\t', '|'];
const OLD_EXCEL = 'd0cf11e0';

export interface Table {
  headings: string[];
  rows: { number: number; cells: Cell[]; isHidden: boolean }[];
  warnings: Notice[];
  /** Of a CSV file. */
  delimiter?: string;
}

/** How well a row would serve as the header: 0 for not at all. */
export type HeaderScore = (headings: string[]) => number;

export async function readTable(
  path: string,
  encoding: string | undefined,
  score: HeaderScore,
  watch: Watch,
): Promise<Table> {
  const bytes = readSmallFile(path, MAX_REGISTER_SIZE);
  if (bytes.toString('hex', 0, 4) === OLD_EXCEL) throw failure('register-old-excel', { path });
  const { grid, hiddenRows, ...rest } = isZip(bufferSource(bytes))
    ? await readWorkbook(bytes, path, score, watch)
    : readCsv(bytes, encoding, score);
  if (grid.length > MAX_ROWS || grid.some((cells) => cells.length > MAX_COLUMNS))
    throw failure('register-too-large', { path, rows: MAX_ROWS, columns: MAX_COLUMNS });
  const { index, best } = findHeader(grid, score);
  if (best === 0) throw failure('register-no-header', { path });

  const headings = (grid[index] ?? []).map((cell) => textIn(cell).trim());
  const lastHeading = headings.findLastIndex(Boolean);
  const isHeaderAgain = (cells: Cell[]): boolean =>
    cells.length > lastHeading &&
    headings.every((heading, column) => textIn(cells[column]).trim() === heading);
  const rows = grid
    .map((cells, row) => ({ number: row + 1, cells, isHidden: hiddenRows?.has(row) ?? false }))
    .slice(index + 1)
    .filter(({ cells }) => cells.some(isFilled) && !isHeaderAgain(cells));
  return { headings, rows, ...rest };
}

interface Sheet extends Pick<Table, 'warnings' | 'delimiter'> {
  grid: Cell[][];
  hiddenRows?: Set<number>;
}

function findHeader(grid: Cell[][], score: HeaderScore): { index: number; best: number } {
  const scores = grid.slice(0, MAX_TITLE_ROWS).map((cells) => score(cells.slice(0, MAX_COLUMNS).map(textIn)));
  const best = Math.max(0, ...scores);
  return { index: scores.indexOf(best), best };
}

function readCsv(bytes: Buffer, named: string | undefined, score: HeaderScore): Sheet {
  const decoded = decodeCsv(bytes, named);
  // Excel reads a first line of `sep=;` and does not count it. DOS programs end a file with Ctrl+Z.
  // eslint-disable-next-line no-control-regex
  const text = decoded.text.replace(/^\ufeff*("?sep=."?\r?\n)?/i, '').replace(/(?<![\x1a\0])[\x1a\0]+$/, '');
  const options = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };
  const scores = DELIMITERS.map((delimiter) => {
    const start = parse(text.slice(0, SAMPLE_LENGTH), {
      ...options,
      delimiter,
      to: MAX_TITLE_ROWS,
      skip_records_with_error: true,
    });
    return findHeader(start, score).best;
  });
  const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))];
  const warnings = decoded.isDoubtful
    ? [notice('register-encoding-guessed', { encoding: decoded.encoding })]
    : [];
  try {
    // Without this, a space between the delimiter and a quoted cell would make the quotes part of its text.
    const trimmed = delimiter === '\t' ? {} : { ltrim: true };
    return {
      grid: parse(text, { ...options, ...trimmed, delimiter, to: MAX_ROWS + 1 }),
      warnings,
      delimiter,
    };
  } catch (error) {
    throw failure('register-quote', {
      row: Number((error as { records?: number }).records ?? 0) + 1,
    }).because(error);
  }
}

function decodeCsv(bytes: Buffer, named: string | undefined): ReturnType<typeof decodeAnyText> {
  try {
    return decodeAnyText(bytes, named);
  } catch (error) {
    throw failure('register-encoding-unknown', { encoding: named ?? '' }).because(error);
  }
}

async function readWorkbook(bytes: Buffer, path: string, score: HeaderScore, watch: Watch): Promise<Sheet> {
  const { readWorksheets } = await import('./xlsx/workbook.ts');
  const [first, ...others] = (await readWorksheets(bytes, path, watch))
    .filter(({ grid }) => findHeader(grid, score).best > 0)
    .sort((one, other) => Number(one.isHidden) - Number(other.isHidden));
  return {
    grid: first?.grid ?? [],
    hiddenRows: first?.hiddenRows,
    warnings: others.map(({ name }) => notice('register-sheet-skipped', { name })),
  };
}
