import type { Random } from '../../../common/random.js';
import { DualSimplex } from '../../lp/dual-simplex.js';
import { LinearProgram, type Constraint } from '../../lp/linear-program.js';
import { SparseVector } from '../../lp/sparse.js';
import type { Circulation, MoveGraph } from '../model/move-graph.js';

export const INTEGER_TOLERANCE = 1e-5;

export interface RelaxationOptions {
  /** How often an optimal solution may deadhead one move. Default: once for each pass. */
  mostDeadheads?: number;
  /** Where directions do not matter: one column for each street, and no rows but the cuts. */
  isUndirected?: boolean;
}

/**
 * The linear relaxation: a column for the deadheads on each move, and a balance row for each state.
 * A task is served by its first option, less the passes that a column per further option takes over.
 * Thus the common two-way task needs no row of its own.
 */
export class Relaxation {
  readonly simplex: DualSimplex;
  readonly isUndirected: boolean;
  /** The cost with every column at zero. */
  readonly baseCost: number;
  /** Move → its deadhead column, and option → its column; or -1. */
  readonly columnOfMove: Int32Array;
  readonly columnOfOption: Int32Array;
  /** Column → the move that it sends trucks along. */
  readonly moveOfColumn: number[] = [];
  /** The solution as of `readSolution`: by move, by move, by option and by column. */
  readonly deadheads: Float64Array;
  readonly uses: Float64Array;
  readonly served: Float64Array;
  reducedCost: Float64Array = new Float64Array(0);
  /** The constraint being written. */
  private readonly terms: SparseVector;
  private constant = 0;

  /** `knownCost` is that of any tour, or Infinity. */
  constructor(
    readonly moves: MoveGraph,
    knownCost: number,
    random: Random,
    { mostDeadheads, isUndirected = false }: RelaxationOptions = {},
  ) {
    this.isUndirected = isUndirected;
    const { cost, optionMove, optionTask, firstOption, passes } = moves;
    const [columnCost, limit]: number[][] = [[], []];
    const addColumn = (move: number, ownCost: number, ownLimit: number): number => {
      this.moveOfColumn.push(move);
      columnCost.push(ownCost);
      return limit.push(ownLimit) - 1;
    };
    // Between two passes an optimal tour takes a shortest path, which uses no move twice.
    const passCount = passes.reduce((sum, count) => sum + count);
    const hasColumn = isUndirected ? cheapestOfEachStreet(moves) : moves.canDeadhead;
    const deadheadLimit = (isUndirected ? 2 : 1) * (mostDeadheads ?? passCount);
    this.columnOfMove = moves.tail.map((_, move) =>
      hasColumn[move] ? addColumn(move, cost[move], deadheadLimit) : -1,
    );
    const deadheadColumnCount = limit.length;
    this.columnOfOption = optionTask.map((task, option) => {
      const extraCost = cost[optionMove[option]] - cost[optionMove[firstOption[task]]];
      return option === firstOption[task] || isUndirected
        ? -1
        : addColumn(optionMove[option], extraCost, passes[task]);
    });
    this.baseCost = passes.reduce(
      (sum, count, task) => sum + count * cost[optionMove[firstOption[task]]],
      0,
    );

    // The noise adds up to less than a unit, so proofs survive. On deadheads it only lowers costs, since a
    // reduced cost just below zero would count against the bound times the column's large limit.
    const deadheadCost = Math.min(
      knownCost - this.baseCost,
      cost.reduce((sum, each) => sum + each),
    );
    const deadheadNoise = Math.max(1e-9, 0.1 / Math.max(1e4, deadheadCost));
    const guidingCost = columnCost.map((ownCost, column) =>
      column < deadheadColumnCount
        ? ownCost * (1 - deadheadNoise * random.next())
        : ownCost + ((random.next() - 0.5) * 0.1) / passCount,
    );
    const program = new LinearProgram(new Float64Array(columnCost), new Float64Array(limit));
    this.simplex = new DualSimplex(program, new Float64Array(guidingCost));
    this.terms = new SparseVector(limit.length);
    this.deadheads = new Float64Array(moves.moveCount);
    this.uses = new Float64Array(moves.moveCount);
    this.served = new Float64Array(optionMove.length);
    if (isUndirected) return;
    this.addBalanceRows();
    this.addChoiceRows();
  }

  /** They are the program's first rows. */
  get balanceRowCount(): number {
    return this.isUndirected ? 0 : this.moves.nodeCount;
  }

  /** At least 1. */
  get meanPassCost(): number {
    return 1 + this.baseCost / this.moves.passes.reduce((sum, count) => sum + count);
  }

  get objective(): number {
    return this.baseCost + this.simplex.objective;
  }

  /** Both are by column. */
  readSolution(value: Float64Array, reducedCost: Float64Array): void {
    const { moves, deadheads, uses, served, columnOfMove, columnOfOption } = this;
    this.reducedCost = reducedCost;
    for (let move = 0; move < moves.moveCount; move++)
      deadheads[move] = columnOfMove[move] < 0 ? 0 : value[columnOfMove[move]];
    if (this.isUndirected) return;
    uses.set(deadheads);
    for (let option = 0; option < served.length; option++) {
      const task = moves.optionTask[option];
      served[option] =
        columnOfOption[option] < 0 ? moves.passes[task] : value[columnOfOption[option]];
      if (columnOfOption[option] >= 0) served[moves.firstOption[task]] -= served[option];
    }
    for (let option = 0; option < served.length; option++)
      uses[moves.optionMove[option]] += served[option];
  }

  fractionalColumns(): number[] {
    const { basis, program } = this.simplex;
    const columns: number[] = [];
    for (let column = 0; column < program.columnCount; column++)
      if (isFractional(basis.value[column])) columns.push(column);
    return columns;
  }

  /** The solution, when no column is fractional. */
  circulation(): Circulation {
    return {
      uses: new Int32Array(this.uses.map(Math.round)),
      served: new Int32Array(this.served.map(Math.round)),
    };
  }

  // These add terms to the next constraint, which `atLeast` finishes.

  countDeadheads(move: number, factor: number): void {
    if (this.columnOfMove[move] >= 0) this.terms.add(this.columnOfMove[move], factor);
  }

  countServed(option: number, factor: number): void {
    const { firstOption, optionTask, passes } = this.moves;
    const task = optionTask[option];
    if (option > firstOption[task]) return this.terms.add(this.columnOfOption[option], factor);
    this.constant += factor * passes[task];
    for (let other = option + 1; other < firstOption[task + 1]; other++)
      this.terms.add(this.columnOfOption[other], -factor);
  }

  countUses(move: number, factor: number): void {
    const { start, items } = this.moves.optionsOfMove;
    this.countDeadheads(move, factor);
    for (let at = start[move]; at < start[move + 1]; at++) this.countServed(items[at], factor);
  }

  atLeast(least: number): Constraint {
    const { values, indices, count } = this.terms;
    const constraint: Constraint = {
      columns: [],
      coefficients: [],
      lower: least - this.constant,
      upper: Infinity,
    };
    for (let at = 0; at < count; at++) {
      if (Math.abs(values[indices[at]]) < 0.5) continue;
      constraint.columns.push(indices[at]);
      constraint.coefficients.push(values[indices[at]] | 0);
    }
    this.terms.clear();
    this.constant = 0;
    return constraint;
  }

  private addBalanceRows(): void {
    const { outgoing, incoming, nodeCount } = this.moves;
    for (let state = 0; state < nodeCount; state++) {
      for (let at = outgoing.start[state]; at < outgoing.start[state + 1]; at++)
        this.countUses(outgoing.items[at], 1);
      for (let at = incoming.start[state]; at < incoming.start[state + 1]; at++)
        this.countUses(incoming.items[at], -1);
      const balance = this.atLeast(0);
      this.simplex.basis.addRow({ ...balance, upper: balance.lower });
    }
  }

  /** With three options or more, the columns' own bounds do not keep the first from going negative. */
  private addChoiceRows(): void {
    const { firstOption, taskCount } = this.moves;
    for (let task = 0; task < taskCount; task++) {
      if (firstOption[task + 1] - firstOption[task] <= 2) continue;
      this.countServed(firstOption[task], 1);
      this.simplex.basis.addRow(this.atLeast(0));
    }
  }
}

function cheapestOfEachStreet(moves: MoveGraph): Uint8Array {
  const cheapest = new Map<number, number>();
  for (let move = 0; move < moves.moveCount; move++) {
    const rival = cheapest.get(moves.streetOf(move));
    if (moves.canDeadhead[move] && (rival === undefined || moves.cost[move] < moves.cost[rival]))
      cheapest.set(moves.streetOf(move), move);
  }
  const isCheapest = new Uint8Array(moves.moveCount);
  for (const move of cheapest.values()) isCheapest[move] = 1;
  return isCheapest;
}

export function isFractional(value: number): boolean {
  return Math.abs(value - Math.round(value)) > INTEGER_TOLERANCE;
}
