import { valueOf, type Constraint, type Row } from '../../../lp/linear-program.js';
import type { PrimalDual } from '../../../lp/primal-dual.js';
import type { Relaxation } from '../relaxation.js';
import { worthwhileCuts } from '../worthwhile-cuts.js';
import { mendPrices } from './mend-prices.js';

const STEPS_PER_ROUND = 150;
/** A cut that has had no price for this many rounds in a row is dropped. */
const MAX_IDLE_ROUNDS = 2;
/** The solution is inexact, so smaller values and violations mean nothing. */
const LEAST_VALUE = 0.003;
const LEAST_VIOLATION = 0.03;

/** Cutting planes on a program that is solved only roughly, by the primal-dual method. Its bounds still hold. */
export class RoughPlanes {
  private readonly idleRounds = new Map<Row, number>();

  /** The solver has the relaxation's columns first, and its balance rows if there are any. */
  constructor(
    readonly relaxation: Relaxation,
    readonly solver: PrimalDual,
  ) {}

  get cuts(): Iterable<Constraint> {
    return this.idleRounds.keys();
  }

  /** The row stays for as long as it has a price. */
  addRow(cut: Constraint, price = 0): Row {
    const row = this.solver.addRow(cut, price);
    this.idleRounds.set(row, 0);
    return row;
  }

  addViolated(cuts: Constraint[]): void {
    const { value } = this.solver;
    const violated = cuts.filter((cut) => cut.lower - valueOf(cut, value) > LEAST_VIOLATION);
    for (const cut of worthwhileCuts(violated, value)) this.addRow(cut);
  }

  /** Nears the optimum, and returns a proven bound. Each pause yields the work done. */
  *solve(): Generator<number, number> {
    const { relaxation, solver } = this;
    yield* solver.run(STEPS_PER_ROUND);
    const reducedCost = solver.reducedCosts(mendPrices(relaxation, solver));
    return relaxation.baseCost + solver.program.boundFrom(reducedCost);
  }

  /** Has the relaxation read the solution, and returns it by column. */
  readSolution(): Float64Array {
    const value = this.solver.value.map((each) => (each < LEAST_VALUE ? 0 : each));
    this.relaxation.readSolution(value, this.solver.reducedCosts());
    return value;
  }

  dropIdleCuts(): void {
    const { idleRounds } = this;
    this.solver.removeRows((row, price) => {
      if (!idleRounds.has(row)) return false;
      idleRounds.set(row, price === 0 ? idleRounds.get(row)! + 1 : 0);
      return idleRounds.get(row)! > MAX_IDLE_ROUNDS && idleRounds.delete(row);
    });
  }
}
