import type { Constraint, LinearProgram, Row } from './linear-program.js';
import { SparseMatrix, SparseVector, withRoom } from './sparse.js';

/** A column that was never needed is left out of a run while its reduced cost is above this many typical prices. */
const FAR_REDUCED_COST = 2;
/** A price changes by at most this many typical ones in a run. The columns left out may leave a row no solution. */
const MAX_PRICE_CHANGE = 6;
/** A run pauses after about this much work, in the simplex method's units. */
const WORK_SLICE = 1e7;

/**
 * The primal-dual hybrid gradient method, with Halpern's anchor and reflection. It only nears the optimum, but a step
 * is two passes over the matrix, however degenerate the program. Its solutions also lie amid the optimal ones and not
 * at a corner, so few rounds of cuts are needed. Columns must have a lower bound of 0.
 */
export class PrimalDual {
  /** By column. */
  readonly value: Float64Array;
  /** By row. */
  price: Float64Array = new Float64Array(0);
  /** Column → 1 once it has had a value or a negative reduced cost. Leaving such a column out again could go on for ever. */
  private readonly wasNeeded: Uint8Array;
  private readonly matrix = new SparseMatrix();

  /** `typicalPrice` weighs steps in the prices against steps in the values, which are taken to be near 1. */
  constructor(
    readonly program: LinearProgram,
    public typicalPrice: number,
  ) {
    this.value = new Float64Array(program.columnCount);
    this.wasNeeded = new Uint8Array(program.columnCount);
  }

  addRow(constraint: Constraint, price = 0): Row {
    const position = this.program.rows.length;
    this.price = withRoom(this.price, position + 1);
    this.price[position] = price;
    return this.program.addRow(constraint);
  }

  /** `shouldGo` is asked about every row. */
  removeRows(shouldGo: (row: Row, price: number) => boolean): void {
    const { program, price } = this;
    program.removeRows(
      (row) => shouldGo(row, price[row.variable - program.columnCount]),
      (from, to) => (price[to - program.columnCount] = price[from - program.columnCount]),
    );
  }

  /** By variable, as `LinearProgram.boundFrom` takes them. */
  reducedCosts(price = this.price): Float64Array {
    const { program } = this;
    const prices = new SparseVector(program.rows.length);
    for (let row = 0; row < program.rows.length; row++)
      if (price[row] !== 0) prices.add(row, price[row]);
    const reducedCost = new Float64Array(program.variableCount);
    program.priceOut(program.cost, prices, reducedCost);
    return reducedCost;
  }

  /** Takes steps from the present values and prices, which are their anchor. Each pause yields the work done. */
  *run(stepCount: number): Generator<number> {
    const { program, value, matrix, typicalPrice, wasNeeded } = this;
    const reducedCost = this.reducedCosts();
    const columns: number[] = [];
    for (let column = 0; column < program.columnCount; column++) {
      if (value[column] > 0 || reducedCost[column] < 0) wasNeeded[column] = 1;
      const isNear = wasNeeded[column] || reducedCost[column] < FAR_REDUCED_COST * typicalPrice;
      if (isNear && program.upper[column] > 0) columns.push(column);
    }
    this.copyColumns(columns);
    const pick = (byColumn: Float64Array): Float64Array =>
      new Float64Array(columns.map((column) => byColumn[column]));
    const steps = new Steps(matrix, typicalPrice, {
      cost: pick(program.cost),
      limit: pick(program.upper),
      value: pick(value),
      lower: program.lower.subarray(program.columnCount),
      upper: program.upper.subarray(program.columnCount),
      price: this.price,
    });
    const workPerStep = 1 + (matrix.entryCount >> 1) + columns.length;
    while (steps.count < stepCount) {
      const count = Math.min(stepCount - steps.count, Math.ceil(WORK_SLICE / workPerStep));
      steps.take(count);
      yield count * workPerStep;
    }
    columns.forEach((column, at) => (value[column] = steps.part.value[at]));
  }

  private copyColumns(columns: number[]): void {
    const { start, index, value, lineCount } = this.program.byRow;
    const placeOf = new Int32Array(this.program.columnCount).fill(-1);
    columns.forEach((column, at) => (placeOf[column] = at));
    const matrix = this.matrix.clear();
    for (let row = 0; row < lineCount; row++) {
      for (let at = start[row]; at < start[row + 1]; at++)
        if (placeOf[index[at]] >= 0) matrix.push(placeOf[index[at]], value[at]);
      matrix.endLine();
    }
  }
}

/** The columns of a run, and all the rows. Each step writes `value` and `price`. */
type Part = Record<'cost' | 'limit' | 'value' | 'lower' | 'upper' | 'price', Float64Array>;

class Steps {
  count = 0;
  /** The step sizes of Pock and Chambolle, which need no tuning to converge. */
  private readonly valueStep: Float64Array;
  private readonly priceStep: Float64Array;
  private readonly anchorValue: Float64Array;
  private readonly anchorPrice: Float64Array;
  /** Where the next step starts: beyond the last one's end, and drawn back towards the anchor. */
  private readonly fromValue: Float64Array;
  private readonly fromPrice: Float64Array;
  /** At `fromPrice`. */
  private readonly reducedCost: Float64Array;
  private readonly reflectedValue: Float64Array;

  constructor(
    private readonly rows: SparseMatrix,
    private readonly typicalPrice: number,
    readonly part: Part,
  ) {
    const { start, index, value: entry, lineCount } = rows;
    const columnSize = new Float64Array(part.cost.length);
    this.priceStep = new Float64Array(lineCount);
    this.reducedCost = part.cost.slice();
    for (let row = 0; row < lineCount; row++) {
      let rowSize = 0;
      for (let at = start[row]; at < start[row + 1]; at++) {
        rowSize += Math.abs(entry[at]);
        columnSize[index[at]] += Math.abs(entry[at]);
        this.reducedCost[index[at]] -= part.price[row] * entry[at];
      }
      this.priceStep[row] = typicalPrice / (rowSize || 1);
    }
    this.valueStep = columnSize.map((size) => 1 / (typicalPrice * (size || 1)));
    this.anchorValue = part.value.slice();
    this.anchorPrice = part.price.slice();
    this.fromValue = part.value.slice();
    this.fromPrice = part.price.slice();
    this.reflectedValue = part.value.slice();
  }

  take(count: number): void {
    for (const last = this.count + count; this.count < last; this.count++) {
      const pull = 1 / (this.count + 2);
      this.moveValues(pull);
      this.movePrices(pull);
    }
  }

  private moveValues(pull: number): void {
    const { valueStep, anchorValue, fromValue, reducedCost, reflectedValue } = this;
    const { value, limit } = this.part;
    for (let column = 0; column < value.length; column++) {
      const free = fromValue[column] - valueStep[column] * reducedCost[column];
      value[column] = free < 0 ? 0 : free > limit[column] ? limit[column] : free;
      const reflected = (reflectedValue[column] = 2 * value[column] - fromValue[column]);
      fromValue[column] = reflected + pull * (anchorValue[column] - reflected);
    }
  }

  private movePrices(pull: number): void {
    const { priceStep, anchorPrice, fromPrice, reducedCost, reflectedValue } = this;
    const { price, lower, upper, cost } = this.part;
    const { start, index, value: entry, lineCount } = this.rows;
    const maxChange = MAX_PRICE_CHANGE * this.typicalPrice;
    reducedCost.set(cost);
    for (let row = 0; row < lineCount; row++) {
      const first = start[row];
      const end = start[row + 1];
      let sum = 0;
      for (let at = first; at < end; at++) sum += entry[at] * reflectedValue[index[at]];
      const ifLow = fromPrice[row] + priceStep[row] * (lower[row] - sum);
      const ifHigh = fromPrice[row] + priceStep[row] * (upper[row] - sum);
      const free = ifLow > 0 ? ifLow : ifHigh < 0 ? ifHigh : 0;
      const least = anchorPrice[row] - maxChange;
      const most = anchorPrice[row] + maxChange;
      price[row] = free < least ? least : free > most ? most : free;
      const reflected = 2 * price[row] - fromPrice[row];
      const next = (fromPrice[row] = reflected + pull * (anchorPrice[row] - reflected));
      if (next !== 0)
        for (let at = first; at < end; at++) reducedCost[index[at]] -= next * entry[at];
    }
  }
}
