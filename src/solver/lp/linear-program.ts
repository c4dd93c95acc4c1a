import { SparseMatrix, withRoom, type SparseVector } from './sparse.js';

/** A weighted sum of columns. Coefficients are whole numbers. */
export interface Expression {
  columns: number[];
  coefficients: number[];
}

export interface Constraint extends Expression {
  lower: number;
  upper: number;
}

/** A constraint that is part of a program. */
export interface Row extends Constraint {
  /** The variable that holds the row's sum. It changes as rows are removed, and is -1 once this one is. */
  variable: number;
}

/**
 * Minimise cost·x. The variables are the columns and then one per row for its sum, so every row reads
 * A·x − sum = 0. All bounds are finite: any basis is then dual feasible once each variable outside it sits
 * at the bound that its reduced cost favours, and any prices prove a lower bound.
 */
export class LinearProgram {
  readonly columnCount: number;
  rows: Row[] = [];
  /** By variable. */
  lower: Float64Array;
  upper: Float64Array;
  /** A, both ways round. Current after `indexRows`. */
  readonly byRow = new SparseMatrix();
  readonly byColumn = new SparseMatrix();

  /** Each column runs from 0 to its `columnLimit`, and its bounds never go beyond that. */
  constructor(
    readonly cost: Float64Array,
    private readonly columnLimit: Float64Array,
  ) {
    this.columnCount = cost.length;
    this.lower = new Float64Array(cost.length);
    this.upper = columnLimit.slice();
  }

  get variableCount(): number {
    return this.columnCount + this.rows.length;
  }

  addRow({ columns, coefficients, lower, upper }: Constraint): Row {
    // An open side gets a bound that the sum can never reach.
    let reach = 1;
    for (let at = 0; at < columns.length; at++) {
      reach += Math.abs(coefficients[at]) * this.columnLimit[columns[at]];
      this.byRow.push(columns[at], coefficients[at]);
    }
    this.byRow.endLine();
    const variable = this.variableCount;
    const row = {
      columns,
      coefficients,
      lower: lower === -Infinity ? -reach : lower,
      upper: upper === Infinity ? Math.max(reach, lower) : upper,
      variable,
    };
    this.rows.push(row);
    this.lower = withRoom(this.lower, variable + 1);
    this.upper = withRoom(this.upper, variable + 1);
    this.lower[variable] = row.lower;
    this.upper[variable] = row.upper;
    return row;
  }

  /** `onMove` hears of each row variable that gets a new number. */
  removeRows(shouldGo: (row: Row) => boolean, onMove: (from: number, to: number) => void): void {
    const { start, index, value } = this.byRow;
    const kept: Row[] = [];
    let entryCount = 0;
    for (const row of this.rows) {
      if (shouldGo(row)) {
        row.variable = -1;
        continue;
      }
      const variable = this.columnCount + kept.length;
      if (variable !== row.variable) {
        const line = row.variable - this.columnCount;
        index.copyWithin(entryCount, start[line], start[line + 1]);
        value.copyWithin(entryCount, start[line], start[line + 1]);
        this.lower[variable] = this.lower[row.variable];
        this.upper[variable] = this.upper[row.variable];
        onMove(row.variable, variable);
        row.variable = variable;
      }
      entryCount += row.columns.length;
      start[kept.push(row)] = entryCount;
    }
    this.rows = kept;
    this.byRow.lineCount = kept.length;
    this.byRow.entryCount = entryCount;
  }

  indexRows(): void {
    this.byColumn.transposeFrom(this.byRow, this.columnCount);
  }

  /** Adds `factor` times a variable's column to `target`. */
  addColumnTo(target: SparseVector, variable: number, factor: number): void {
    if (variable < this.columnCount) target.addLine(this.byColumn, variable, factor);
    else target.add(variable - this.columnCount, -factor);
  }

  /** Fills `reducedCost`, by variable, for the given column costs and row prices. */
  priceOut(cost: Float64Array, prices: SparseVector, reducedCost: Float64Array): void {
    const { start, index, value } = this.byRow;
    reducedCost.set(cost.subarray(0, this.columnCount));
    reducedCost.fill(0, this.columnCount, this.variableCount);
    for (let listed = 0; listed < prices.count; listed++) {
      const row = prices.indices[listed];
      const price = (reducedCost[this.columnCount + row] = prices.values[row]);
      for (let at = start[row]; at < start[row + 1]; at++)
        reducedCost[index[at]] -= price * value[at];
    }
  }

  /** The least that any solution costs, by weak duality. It holds whatever prices gave `reducedCost`. */
  boundFrom(reducedCost: Float64Array): number {
    const { lower, upper, variableCount } = this;
    let bound = 0;
    let magnitude = 0;
    for (let variable = 0; variable < variableCount; variable++) {
      const term =
        reducedCost[variable] * (reducedCost[variable] > 0 ? lower[variable] : upper[variable]);
      bound += term;
      magnitude += Math.abs(term);
    }
    // The margin covers rounding in the sums.
    return bound - 1e-11 * magnitude - 1e-7;
  }
}

export function valueOf({ columns, coefficients }: Expression, values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < columns.length; at++) sum += coefficients[at] * values[columns[at]];
  return sum;
}
