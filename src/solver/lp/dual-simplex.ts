import { MinHeap } from '../graph/min-heap.js';
import { Basis } from './basis.js';
import type { LinearProgram } from './linear-program.js';
import { PRIMAL_TOLERANCE, RatioTest } from './ratio-test.js';
import { NEGLIGIBLE, SparseVector } from './sparse.js';

export type SimplexStatus = 'optimal' | 'infeasible' | 'cutoff' | 'unfinished';
type PivotOutcome = 'pivoted' | 'optimal' | 'infeasible' | 'inaccurate';

/** A decomposition costs about this much work per entry, so it pays once the updates have cost as much. */
const DECOMPOSITION_WORK = 30;
const MAX_UPDATES = 2000;

/**
 * The dual simplex method with steepest-edge pricing. It goes on from its last basis after rows or bounds
 * change, and each pivot touches only the part of the city that it concerns.
 */
export class DualSimplex {
  readonly basis: Basis;

  private readonly ratioTest: RatioTest;
  /** Basis positions whose variable is out of bounds, the most promising first. */
  private readonly violated = new MinHeap();
  private inverseRow = new SparseVector(0);
  private column = new SparseVector(0);
  private pivotRow = new SparseVector(0);
  /** The search runs on costs divided by this, which brings them near 1. */
  private readonly costUnit: number;

  /** `guidingCost` is the program's cost with tiny changes that break ties, which would stall the method. */
  constructor(
    readonly program: LinearProgram,
    guidingCost: Float64Array,
  ) {
    const sizes = guidingCost
      .map(Math.abs)
      .filter((size) => size > 0.5)
      .sort();
    this.costUnit = sizes[sizes.length >> 1] ?? 1;
    this.basis = new Basis(
      program,
      guidingCost.map((cost) => cost / this.costUnit),
    );
    this.ratioTest = new RatioTest(program, this.basis);
  }

  /** Close to the bound at all times, but no proof: see `certify`. */
  get objective(): number {
    return this.basis.objective * this.costUnit;
  }

  get work(): number {
    return this.basis.inverse.work;
  }

  /** Pivots until the optimum, until the objective passes `cutoff`, or for `workLimit` more work. */
  solve(cutoff: number, workLimit: number): SimplexStatus {
    const { inverse } = this.basis;
    this.refresh(false);
    const lastWork = this.work + workLimit;
    while (this.work < lastWork) {
      if (this.objective > cutoff) return 'cutoff';
      const outcome = this.pivot();
      if (outcome === 'optimal') return outcome;
      // Only fresh factors are trusted to show that there is no solution.
      if (outcome === 'infeasible' && inverse.updateCount === 0) return outcome;
      const worn =
        inverse.updateCount >= MAX_UPDATES ||
        inverse.updateWork > DECOMPOSITION_WORK * (inverse.factorEntryCount + 100);
      if (outcome !== 'pivoted' || worn) this.refresh(true);
    }
    return 'unfinished';
  }

  /** Estimates the objective with a basic variable held to new bounds. The caller restores a checkpoint after. */
  probe(
    variable: number,
    newLower: number,
    newUpper: number,
    maxPivots: number,
    cutoff: number,
  ): number {
    const { lower, upper } = this.program;
    const [oldLower, oldUpper] = [lower[variable], upper[variable]];
    [lower[variable], upper[variable]] = [newLower, newUpper];
    this.violated.clear();
    if (this.basis.positionOf[variable] >= 0) this.watch(this.basis.positionOf[variable]);
    let outcome: PivotOutcome = 'pivoted';
    for (
      let left = maxPivots;
      left > 0 && outcome === 'pivoted' && this.objective <= cutoff;
      left--
    )
      outcome = this.pivot();
    [lower[variable], upper[variable]] = [oldLower, oldUpper];
    return outcome === 'infeasible' ? Infinity : this.objective;
  }

  /** A proven lower bound on the program's true cost, and the reduced costs that prove it. */
  certify(): { bound: number; reducedCost: Float64Array } {
    const { program, basis } = this;
    const prices = basis.computePrices();
    for (let at = 0; at < prices.count; at++) {
      const row = prices.indices[at];
      const sum = program.columnCount + row;
      // A price that is only noise would be multiplied by the far bound of its row.
      const isNoise = basis.positionOf[sum] >= 0 || basis.freedom[sum] * prices.values[row] < 0;
      prices.values[row] *= isNoise ? 0 : this.costUnit;
    }
    const reducedCost = new Float64Array(program.variableCount);
    program.priceOut(program.cost, prices, reducedCost);
    return { bound: program.boundFrom(reducedCost), reducedCost };
  }

  private rowOfInverse(position: number): SparseVector {
    const row = this.inverseRow.clear();
    row.add(position, 1);
    this.basis.inverse.solveTransposed(row);
    return row;
  }

  private refresh(decompose: boolean): void {
    const { rows, variableCount } = this.program;
    if (this.pivotRow.values.length < variableCount) {
      const room = 2 * rows.length;
      this.inverseRow = new SparseVector(room);
      this.column = new SparseVector(room);
      this.pivotRow = new SparseVector(this.program.columnCount + room);
    }
    this.basis.refresh(decompose);
    this.basis.computeValues(this.column);
    this.violated.clear();
    for (let position = 0; position < rows.length; position++) this.watch(position);
  }

  private violationAt(position: number): number {
    const variable = this.basis.variableAt[position];
    const value = this.basis.value[variable];
    const { lower, upper } = this.program;
    if (value < lower[variable] - PRIMAL_TOLERANCE) return value - lower[variable];
    return value > upper[variable] + PRIMAL_TOLERANCE ? value - upper[variable] : 0;
  }

  private priorityAt(position: number): number {
    const violation = this.violationAt(position);
    return (-violation * violation) / this.basis.edgeWeight[position];
  }

  private watch(position: number): void {
    const priority = this.priorityAt(position);
    if (priority < 0) this.violated.push(position, priority);
  }

  private chooseLeavingPosition(): number {
    while (this.violated.size > 0) {
      const priority = this.violated.minKey;
      const position = this.violated.pop();
      if (priority === this.priorityAt(position)) return position;
    }
    return -1;
  }

  private pivot(): PivotOutcome {
    const { basis, column } = this;
    const position = this.chooseLeavingPosition();
    if (position < 0) return 'optimal';
    const violation = this.violationAt(position);
    const pivotRow = this.computePivotRow(this.rowOfInverse(position));
    const entering = this.ratioTest.choose(pivotRow, violation);
    if (entering < 0) return 'infeasible';
    this.flipBounds(this.ratioTest.flips);

    this.program.addColumnTo(column.clear(), entering, 1);
    basis.inverse.solve(column);
    const pivot = column.values[position];
    if (
      Math.abs(pivot - pivotRow.values[entering]) > 1e-6 * Math.abs(pivot) &&
      basis.inverse.updateCount > 0
    )
      return 'inaccurate';

    const leaving = basis.variableAt[position];
    const bound = violation > 0 ? this.program.upper[leaving] : this.program.lower[leaving];
    const primalStep = (basis.value[leaving] - bound) / pivot;
    if (basis.freedom[entering] * basis.reducedCost[entering] < 0) basis.zeroReducedCost(entering);
    basis.objective += primalStep * basis.reducedCost[entering];
    this.movePrices(basis.reducedCost[entering] / pivot, leaving);
    this.updateEdgeWeights(position);
    this.moveBasics(primalStep);
    basis.value[entering] += primalStep;
    basis.rest(leaving, violation > 0);
    basis.place(entering, position);
    basis.inverse.replaceColumn(position, column);
    this.watch(position);

    return 'pivoted';
  }

  /** How the leaving variable depends on each other variable. */
  private computePivotRow(inverseRow: SparseVector): SparseVector {
    const { columnCount, byRow } = this.program;
    const pivotRow = this.pivotRow.clear();
    let work = 50;
    for (let listed = 0; listed < inverseRow.count; listed++) {
      const row = inverseRow.indices[listed];
      pivotRow.add(columnCount + row, -inverseRow.values[row]);
      pivotRow.addLine(byRow, row, inverseRow.values[row]);
      work += byRow.start[row + 1] - byRow.start[row];
    }
    this.basis.inverse.work += work + 3 * pivotRow.count;
    return pivotRow;
  }

  private flipBounds(variables: number[]): void {
    if (variables.length === 0) return;
    const { basis } = this;
    const column = this.column.clear();
    for (const variable of variables) {
      const before = basis.value[variable];
      basis.rest(variable, basis.freedom[variable] > 0);
      this.program.addColumnTo(column, variable, basis.value[variable] - before);
      basis.objective += (basis.value[variable] - before) * basis.reducedCost[variable];
    }
    basis.inverse.solve(column);
    this.moveBasics(1);
  }

  private moveBasics(step: number): void {
    const { value, variableAt } = this.basis;
    const { values, indices, count } = this.column;
    for (let at = 0; at < count; at++) {
      const position = indices[at];
      if (Math.abs(values[position]) <= NEGLIGIBLE) continue;
      value[variableAt[position]] -= step * values[position];
      this.watch(position);
    }
  }

  private movePrices(step: number, leaving: number): void {
    const { reducedCost } = this.basis;
    const { values, indices, count } = this.pivotRow;
    if (step !== 0)
      for (let at = 0; at < count; at++) reducedCost[indices[at]] -= step * values[indices[at]];
    reducedCost[leaving] = -step;
  }

  /** The recurrence of Forrest and Goldfarb. It uses up `inverseRow`. */
  private updateEdgeWeights(pivotPosition: number): void {
    const { edgeWeight, inverse } = this.basis;
    const { values: row, indices: rowIndices, count: rowCount } = this.inverseRow;
    let weight = 0;
    for (let at = 0; at < rowCount; at++) weight += row[rowIndices[at]] * row[rowIndices[at]];
    inverse.solve(this.inverseRow);
    const { values, indices, count } = this.column;
    const pivot = values[pivotPosition];
    for (let at = 0; at < count; at++) {
      const position = indices[at];
      if (Math.abs(values[position]) <= NEGLIGIBLE) continue;
      const ratio = values[position] / pivot;
      const updated = edgeWeight[position] + ratio * (ratio * weight - 2 * row[position]);
      // New rows start from a guess, so the recurrence can undershoot.
      const least = ratio * ratio > 0.04 ? 0.25 * ratio * ratio : 0.01;
      edgeWeight[position] = updated > least ? updated : least;
    }
    edgeWeight[pivotPosition] = weight / (pivot * pivot);
  }
}
