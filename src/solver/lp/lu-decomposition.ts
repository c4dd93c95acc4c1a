import { MinHeap } from '../graph/min-heap.js';
import { NEGLIGIBLE, SparseMatrix, withRoom } from './sparse.js';

/** A pivot must be at least this share of the largest entry in its column. */
const PIVOT_THRESHOLD = 0.1;
const SMALLEST_PIVOT = 1e-8;

/**
 * Sparse Gaussian elimination. A basis that is mostly a network is nearly triangular, so rows and columns
 * with one entry go first, and only the small core that is left needs arithmetic.
 */
export class LuDecomposition {
  /** Step → the row and column eliminated in it, and the entry where they meet. */
  pivotRow = new Int32Array(0);
  pivotColumn = new Int32Array(0);
  pivotValue = new Float64Array(0);
  /** Row or column → its step, or -1 when the matrix is singular and it was left over. */
  stepOfRow = new Int32Array(0);
  stepOfColumn = new Int32Array(0);
  /** The factors without their diagonals, with steps as indices. */
  readonly lowerColumns = new SparseMatrix();
  readonly upperRows = new SparseMatrix();
  private readonly rows = new SparseMatrix();
  /** Entries left in each row and column. */
  private rowLength = new Int32Array(0);
  private columnLength = new Int32Array(0);
  /** Column → one more than its place in the core row being changed; otherwise 0. */
  private placeInRow = new Int32Array(0);
  private stepCount = 0;

  /** Returns false when the square matrix `columns` is singular. */
  decompose(columns: SparseMatrix): boolean {
    const size = columns.lineCount;
    this.reset(size);
    this.rows.transposeFrom(columns, size);
    this.eliminateSingleColumns(columns);
    this.eliminateSingleRows(columns);
    if (this.stepCount < size) this.eliminateCore(size);
    if (this.stepCount < size) return false;
    const { lowerColumns: lower, upperRows: upper } = this;
    for (let at = 0; at < lower.entryCount; at++) lower.index[at] = this.stepOfRow[lower.index[at]];
    for (let at = 0; at < upper.entryCount; at++)
      upper.index[at] = this.stepOfColumn[upper.index[at]];
    return true;
  }

  private reset(size: number): void {
    this.pivotRow = withRoom(this.pivotRow, size);
    this.pivotColumn = withRoom(this.pivotColumn, size);
    this.pivotValue = withRoom(this.pivotValue, size);
    this.stepOfRow = withRoom(this.stepOfRow, size).fill(-1);
    this.stepOfColumn = withRoom(this.stepOfColumn, size).fill(-1);
    this.rowLength = withRoom(this.rowLength, size);
    this.columnLength = withRoom(this.columnLength, size);
    this.placeInRow = withRoom(this.placeInRow, size);
    this.lowerColumns.clear();
    this.upperRows.clear();
    this.stepCount = 0;
  }

  private endStep(row: number, column: number, value: number): void {
    const step = this.stepCount++;
    this.pivotRow[step] = row;
    this.pivotColumn[step] = column;
    this.pivotValue[step] = value;
    this.stepOfRow[row] = this.stepOfColumn[column] = step;
    this.lowerColumns.endLine();
    this.upperRows.endLine();
  }

  private eliminateSingleColumns(columns: SparseMatrix): void {
    const { rows, columnLength, stepOfRow } = this;
    const singles: number[] = [];
    for (let column = 0; column < columns.lineCount; column++) {
      columnLength[column] = columns.start[column + 1] - columns.start[column];
      if (columnLength[column] === 1) singles.push(column);
    }
    for (const column of singles) {
      if (columnLength[column] !== 1) continue;
      let pivotAt = columns.start[column];
      while (stepOfRow[columns.index[pivotAt]] >= 0) pivotAt++;
      const row = columns.index[pivotAt];
      for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
        const other = rows.index[at];
        if (other === column) continue;
        this.upperRows.push(other, rows.value[at]);
        if (--columnLength[other] === 1) singles.push(other);
      }
      this.endStep(row, column, columns.value[pivotAt]);
    }
  }

  private eliminateSingleRows(columns: SparseMatrix): void {
    const { rows, rowLength, stepOfRow, stepOfColumn } = this;
    const singles: number[] = [];
    for (let row = 0; row < rows.lineCount; row++) {
      rowLength[row] = rows.start[row + 1] - rows.start[row];
      if (rowLength[row] === 1 && stepOfRow[row] < 0) singles.push(row);
    }
    for (const row of singles) {
      if (rowLength[row] !== 1) continue;
      let pivotAt = rows.start[row];
      while (stepOfColumn[rows.index[pivotAt]] >= 0) pivotAt++;
      const column = rows.index[pivotAt];
      for (let at = columns.start[column]; at < columns.start[column + 1]; at++) {
        const other = columns.index[at];
        if (other === row || stepOfRow[other] >= 0) continue;
        this.lowerColumns.push(other, columns.value[at] / rows.value[pivotAt]);
        if (--rowLength[other] === 1) singles.push(other);
      }
      this.endStep(row, column, rows.value[pivotAt]);
    }
  }

  /** Takes the shortest column and its shortest row each time, which keeps fill-in low. */
  private eliminateCore(size: number): void {
    const rowsOfColumn = this.coreColumns(size);
    const byLength = new MinHeap();
    for (let column = 0; column < size; column++) {
      if (this.stepOfColumn[column] < 0) byLength.push(column, rowsOfColumn[column].length);
    }
    while (byLength.size > 0) {
      const length = byLength.minKey;
      const column = byLength.pop();
      const candidates = rowsOfColumn[column];
      if (this.stepOfColumn[column] >= 0 || candidates.length !== length) continue;
      const entries = candidates.map((row) => takeEntry(row, column));
      const chosen = choosePivot(candidates, entries);
      if (chosen < 0) continue;
      const pivot = candidates[chosen];
      for (let at = 0; at < candidates.length; at++) {
        if (at === chosen) continue;
        const factor = entries[at] / entries[chosen];
        this.lowerColumns.push(candidates[at].row, factor);
        this.subtractRow(candidates[at], pivot, factor, rowsOfColumn);
      }
      for (let at = 0; at < pivot.columns.length; at++) {
        const other = pivot.columns[at];
        this.upperRows.push(other, pivot.values[at]);
        removeItem(rowsOfColumn[other], pivot);
        byLength.push(other, rowsOfColumn[other].length);
      }
      this.endStep(pivot.row, column, entries[chosen]);
    }
  }

  /** Column → its rows, for the columns that are left. */
  private coreColumns(size: number): CoreRow[][] {
    const { rows, stepOfRow, stepOfColumn } = this;
    const none: CoreRow[] = [];
    const rowsOfColumn: CoreRow[][] = [];
    for (let column = 0; column < size; column++)
      rowsOfColumn.push(stepOfColumn[column] < 0 ? [] : none);
    for (let row = 0; row < size; row++) {
      if (stepOfRow[row] >= 0) continue;
      const core: CoreRow = { row, columns: [], values: [] };
      for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
        if (stepOfColumn[rows.index[at]] >= 0) continue;
        core.columns.push(rows.index[at]);
        core.values.push(rows.value[at]);
        rowsOfColumn[rows.index[at]].push(core);
      }
    }
    return rowsOfColumn;
  }

  private subtractRow(
    target: CoreRow,
    pivot: CoreRow,
    factor: number,
    rowsOfColumn: CoreRow[][],
  ): void {
    if (pivot.columns.length === 0) return;
    const { placeInRow } = this;
    const { columns, values } = target;
    for (let at = 0; at < columns.length; at++) placeInRow[columns[at]] = at + 1;
    for (let at = 0; at < pivot.columns.length; at++) {
      const column = pivot.columns[at];
      if (placeInRow[column] > 0) {
        values[placeInRow[column] - 1] -= factor * pivot.values[at];
      } else {
        columns.push(column);
        values.push(-factor * pivot.values[at]);
        rowsOfColumn[column].push(target);
      }
    }
    for (let at = columns.length - 1; at >= 0; at--) {
      placeInRow[columns[at]] = 0;
      if (Math.abs(values[at]) > NEGLIGIBLE) continue;
      removeItem(rowsOfColumn[columns[at]], target);
      removeAt(columns, at);
      removeAt(values, at);
    }
  }
}

interface CoreRow {
  row: number;
  columns: number[];
  values: number[];
}

/** The place of the shortest row whose entry is large enough, or -1. */
function choosePivot(rows: CoreRow[], entries: number[]): number {
  let least = SMALLEST_PIVOT;
  for (const entry of entries) least = Math.max(least, PIVOT_THRESHOLD * Math.abs(entry));
  let chosen = -1;
  for (let at = 0; at < rows.length; at++) {
    if (Math.abs(entries[at]) < least) continue;
    if (chosen < 0 || rows[at].columns.length < rows[chosen].columns.length) chosen = at;
  }
  return chosen;
}

function takeEntry({ columns, values }: CoreRow, column: number): number {
  const at = columns.indexOf(column);
  const value = values[at];
  removeAt(columns, at);
  removeAt(values, at);
  return value;
}

function removeAt(numbers: number[], at: number): void {
  numbers[at] = numbers[numbers.length - 1];
  numbers.pop();
}

function removeItem(rows: CoreRow[], row: CoreRow): void {
  rows[rows.indexOf(row)] = rows[rows.length - 1];
  rows.pop();
}
