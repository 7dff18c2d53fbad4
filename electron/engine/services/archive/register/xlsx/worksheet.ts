// The cells of one worksheet (ECMA-376 part 1, §18.3).
import { isFilled, type Cell } from '../cell.ts';
import { isTrue, type XmlElement } from './parts.ts';
import { cellOf, textOfRun, type Shared, type StoredCell } from './values.ts';

const COVERED: Cell = { kind: 'covered', shown: '' };

export interface Cells {
  grid: Cell[][];
  /** Counted from 0. */
  hiddenRows: Set<number>;
}

interface Position {
  row: number;
  column: number;
}

/** `reserve` is told of cells before they take memory, and throws if there are too many. */
export async function readWorksheet(
  readElements: (visit: (element: XmlElement) => void) => Promise<void>,
  shared: Shared,
  reserve: (cells: number) => void,
): Promise<Cells> {
  const grid: Cell[][] = [];
  const hiddenRows = new Set<number>();
  function put({ row, column }: Position, cell: Cell): void {
    reserve(Math.max(0, row + 1 - grid.length) + Math.max(1, column + 1 - (grid[row]?.length ?? 0)));
    while (grid.length <= row) grid.push([]);
    const cells = grid[row] ?? [];
    while (cells.length < column) cells.push('');
    cells[column] = cell;
  }

  /** Its value stands for every row that it spans, but for one column only. */
  function merge(first: Position, last: Position): void {
    const cell = grid[first.row]?.[first.column];
    if (!cell || !isFilled(cell)) return;
    for (let row = first.row; row <= last.row; row++) {
      put({ row, column: first.column }, cell);
      for (let column = first.column + 1; column <= last.column; column++) put({ row, column }, COVERED);
    }
  }

  // A row or a cell without a reference follows the one before it.
  let next: Position = { row: 0, column: 0 };
  const rowOf = (row: XmlElement | undefined): number => (Number(row?.attributes.r) || next.row + 1) - 1;
  let stored: StoredCell = { inlineText: '' };
  await readElements((element) => {
    const { name, attributes, text, parent } = element;
    stored.inlineText += textOfRun(element);
    if (name === 'v') stored.value = text;
    if (name === 'f') stored.formula = text;
    if (name === 'c') {
      const position = attributes.r ? positionOf(attributes.r) : { row: rowOf(parent), column: next.column };
      const cell = cellOf({ ...stored, type: attributes.t, style: attributes.s }, shared);
      if (cell !== '') put(position, cell);
      next.column = position.column + 1;
      stored = { inlineText: '' };
    }
    if (name === 'row' && parent?.name === 'sheetData') {
      if (isTrue(attributes.hidden) && grid[rowOf(element)]) hiddenRows.add(rowOf(element));
      next = { row: rowOf(element) + 1, column: 0 };
    }
    if (name === 'mergeCell') {
      const [first = '', last = first] = attributes.ref?.split(':') ?? [];
      merge(positionOf(first), positionOf(last));
    }
  });
  return { grid, hiddenRows };
}

/** From a reference such as `AB12`. */
function positionOf(reference: string): Position {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d*)$/.exec(reference) ?? [];
  if (!letters) throw new Error(`${reference} is not a cell`);
  const column = [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}
