import { BasisInverse } from './basis-inverse.js';
import type { Constraint, LinearProgram, Row } from './linear-program.js';
import { SparseMatrix, SparseVector, withRoom } from './sparse.js';

/** A reduced cost that is wrong by less than this is cured by shifting the cost, not by moving the variable. */
const COST_SHIFT_LIMIT = 1e-7;

/** A dual feasible basis of a program, with the solution and reduced costs that it stands for. */
export class Basis {
  readonly inverse = new BasisInverse();
  /** Position → the basic variable there, and back (-1 outside the basis). */
  variableAt = new Int32Array(0);
  positionOf: Int32Array;
  /** By variable. */
  value: Float64Array;
  reducedCost: Float64Array;
  /** The way a variable may move: 1 from its lower bound, -1 from its upper, 0 when basic or fixed. */
  freedom: Int8Array;
  /** By position: the squared length of that row of the inverse, for steepest-edge pricing. */
  edgeWeight = new Float64Array(0);
  objective = 0;
  private prices = new SparseVector(0);
  private readonly matrix = new SparseMatrix();
  private rowsChanged = true;

  /** `cost` is by column, and may differ a little from the program's own. */
  constructor(
    private readonly program: LinearProgram,
    public cost: Float64Array,
  ) {
    this.positionOf = new Int32Array(cost.length).fill(-1);
    this.value = new Float64Array(cost.length);
    this.reducedCost = new Float64Array(cost.length);
    this.freedom = new Int8Array(cost.length);
  }

  /** The new row's sum joins the basis, which leaves all prices as they were. */
  addRow(constraint: Constraint): Row {
    const position = this.program.rows.length;
    const row = this.program.addRow(constraint);
    const length = row.variable + 1;
    this.variableAt = withRoom(this.variableAt, position + 1);
    this.edgeWeight = withRoom(this.edgeWeight, position + 1);
    this.positionOf = withRoom(this.positionOf, length);
    this.value = withRoom(this.value, length);
    this.reducedCost = withRoom(this.reducedCost, length);
    this.freedom = withRoom(this.freedom, length);
    this.place(row.variable, position);
    this.edgeWeight[position] = 1;
    this.rowsChanged = true;
    return row;
  }

  /** Only rows whose sum is basic are offered to `shouldGo`, as the rest carry a price. */
  removeSlackRows(shouldGo: (row: Row) => boolean): void {
    const { program, variableAt, positionOf, edgeWeight } = this;
    const oldCount = program.rows.length;
    const goes = (row: Row): boolean => {
      if (positionOf[row.variable] < 0 || !shouldGo(row)) return false;
      variableAt[positionOf[row.variable]] = -1;
      return true;
    };
    program.removeRows(goes, (from, to) => {
      this.value[to] = this.value[from];
      this.reducedCost[to] = this.reducedCost[from];
      this.freedom[to] = this.freedom[from];
      positionOf[to] = positionOf[from];
      if (positionOf[to] >= 0) variableAt[positionOf[to]] = to;
    });
    for (let position = 0, kept = 0; position < oldCount; position++) {
      if (variableAt[position] < 0) continue;
      edgeWeight[kept] = edgeWeight[position];
      this.place(variableAt[position], kept++);
    }
    this.rowsChanged ||= program.rows.length < oldCount;
  }

  place(variable: number, position: number): void {
    this.variableAt[position] = variable;
    this.positionOf[variable] = position;
    this.freedom[variable] = 0;
  }

  /** Puts a variable outside the basis at one of its bounds. */
  rest(variable: number, atUpper: boolean): void {
    const { lower, upper } = this.program;
    this.positionOf[variable] = -1;
    this.value[variable] = atUpper ? upper[variable] : lower[variable];
    this.freedom[variable] = lower[variable] === upper[variable] ? 0 : atUpper ? -1 : 1;
  }

  /** Computes everything afresh, after changes to rows or bounds or to shed rounding errors. */
  refresh(decompose: boolean): void {
    if (this.rowsChanged) {
      this.program.indexRows();
      if (this.prices.values.length < this.program.rows.length)
        this.prices = new SparseVector(this.variableAt.length);
    }
    if (decompose || this.rowsChanged) while (!this.decompose()) this.repairSingularity();
    this.rowsChanged = false;
    this.computeReducedCosts();
    this.inverse.work += this.program.byRow.entryCount + 4 * this.program.variableCount;
  }

  /** Returns a function that brings this state back. No decomposition or row change may come between. */
  checkpoint(): () => void {
    const { objective, inverse } = this;
    const { updateCount, updateWork } = inverse;
    const arrays = [
      this.variableAt,
      this.positionOf,
      this.value,
      this.reducedCost,
      this.freedom,
      this.edgeWeight,
      this.cost,
    ];
    const copies = arrays.map((array) => array.slice());
    return () => {
      arrays.forEach((array, at) => array.set(copies[at]));
      inverse.undoUpdates(updateCount);
      inverse.updateWork = updateWork;
      inverse.work += this.value.length;
      this.objective = objective;
    };
  }

  private decompose(): boolean {
    const { columnCount, byColumn, rows } = this.program;
    const matrix = this.matrix.clear();
    for (let position = 0; position < rows.length; position++) {
      const variable = this.variableAt[position];
      if (variable >= columnCount) matrix.push(variable - columnCount, -1);
      else {
        for (let at = byColumn.start[variable]; at < byColumn.start[variable + 1]; at++)
          matrix.push(byColumn.index[at], byColumn.value[at]);
      }
      matrix.endLine();
    }
    return this.inverse.decompose(matrix);
  }

  /** Swaps the dependent columns for the sums of the rows that they left uncovered. */
  private repairSingularity(): void {
    const { stepOfRow, stepOfColumn } = this.inverse.lu;
    for (let position = 0, row = 0; position < this.program.rows.length; position++) {
      if (stepOfColumn[position] >= 0) continue;
      while (stepOfRow[row] >= 0) row++;
      this.rest(this.variableAt[position], false);
      this.place(this.program.columnCount + row++, position);
      this.edgeWeight[position] = 1;
    }
  }

  /** The row prices at which every basic variable has no reduced cost. Valid until the next call. */
  computePrices(): SparseVector {
    const { cost, positionOf } = this;
    const prices = this.prices.clear();
    for (let column = 0; column < this.program.columnCount; column++) {
      if (positionOf[column] >= 0 && cost[column] !== 0)
        prices.add(positionOf[column], cost[column]);
    }
    this.inverse.solveTransposed(prices);
    return prices;
  }

  private computeReducedCosts(): void {
    const { reducedCost, positionOf } = this;
    const { variableCount } = this.program;
    this.program.priceOut(this.cost, this.computePrices(), reducedCost);
    for (let variable = 0; variable < variableCount; variable++) {
      if (positionOf[variable] >= 0) continue;
      let atUpper = this.freedom[variable] < 0;
      const wrongBy = atUpper ? reducedCost[variable] : -reducedCost[variable];
      if (wrongBy > COST_SHIFT_LIMIT) atUpper = !atUpper;
      else if (wrongBy > 0) this.zeroReducedCost(variable);
      this.rest(variable, atUpper);
    }
  }

  /** Fills in the basic variables from the others. `scratch` is a vector over the rows. */
  computeValues(scratch: SparseVector): void {
    const { program, value, positionOf } = this;
    scratch.clear();
    for (let variable = 0; variable < program.variableCount; variable++) {
      if (positionOf[variable] < 0 && value[variable] !== 0)
        program.addColumnTo(scratch, variable, -value[variable]);
    }
    this.inverse.solve(scratch);
    for (let position = 0; position < program.rows.length; position++)
      value[this.variableAt[position]] = scratch.values[position];
    this.objective = 0;
    for (let column = 0; column < program.columnCount; column++)
      this.objective += this.cost[column] * value[column];
  }

  zeroReducedCost(variable: number): void {
    if (variable < this.program.columnCount) this.cost[variable] -= this.reducedCost[variable];
    this.reducedCost[variable] = 0;
  }
}
