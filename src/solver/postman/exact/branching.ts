import { valueOf, type Expression, type Row } from '../../lp/linear-program.js';
import type { CuttingPlanes } from './cutting-planes.js';
import { isFractional } from './relaxation.js';

const MAX_PROBED = Number(process.env.NP ?? 8);
const PROBE_PIVOTS = Number(process.env.PP ?? 30);
/** After this many probes, a quantity's record stands in for another. */
const TRUSTED_AFTER = Number(process.env.TR ?? 2);

/** A sum that in every tour is `offset` plus a multiple of `step`. */
export class Quantity {
  private row: Row | undefined;
  probeCount = 0;
  /** What the objective rose by, in all probes together, when this was pushed down and up. */
  readonly totalGain = [0, 0];

  constructor(
    readonly expression: Expression,
    readonly step = 1,
    readonly offset = 0,
  ) {}

  /** The program's variable for this sum. A row is added for it when it has none. */
  variableIn(planes: CuttingPlanes): number {
    if (this.expression.columns.length === 1) return this.expression.columns[0];
    if (!this.row || this.row.variable < 0)
      this.row = planes.addRow({ ...this.expression, lower: 0, upper: Infinity });
    return this.row.variable;
  }

  stepsAt(values: Float64Array): number {
    return (valueOf(this.expression, values) - this.offset) / this.step;
  }
}

/** One side of a split: `quantity` lies between these values. */
export interface Restriction {
  quantity: Quantity;
  lower: number;
  upper: number;
}

export interface Branch extends Restriction {
  /** A guess at the objective on this side. */
  estimate: number;
}

/**
 * Chooses what to split the search on. Single columns are a poor choice, since the solution then just drives
 * the same streets the other way round. Sums over a street or a junction come first.
 */
export class Branching {
  private readonly sums: Quantity[];
  private readonly columns = new Map<number, Quantity>();

  constructor(private readonly planes: CuttingPlanes) {
    this.sums = [...this.streetSums(), ...this.junctionSums()];
  }

  /** The two sides of the best split, the more promising first. Some column must be fractional. */
  choose(cutoff: number): Branch[] {
    const { planes } = this;
    const { simplex, baseCost, objective } = planes.relaxation;
    const candidates = this.candidates();
    const toProbe = candidates
      .filter(({ quantity }) => quantity.probeCount < TRUSTED_AFTER)
      .slice(0, MAX_PROBED / 2);
    toProbe.push(
      ...candidates
        .filter((candidate) => !toProbe.includes(candidate))
        .slice(0, MAX_PROBED - toProbe.length),
    );
    const variables = toProbe.map(({ quantity }) => quantity.variableIn(planes));
    simplex.solve(Infinity, 0);
    const restore = simplex.basis.checkpoint();

    let best: { branches: Branch[]; score: number } | undefined;
    for (const [at, { quantity, below }] of toProbe.entries()) {
      const { lower, upper } = simplex.program;
      const variable = variables[at];
      const sides = [
        [lower[variable], below],
        [below + quantity.step, upper[variable]],
      ];
      const branches = sides.map(([low, high], side): Branch => {
        const estimate =
          low > high
            ? Infinity
            : baseCost + simplex.probe(variable, low, high, PROBE_PIVOTS, cutoff - baseCost);
        restore();
        if (estimate < Infinity) quantity.totalGain[side] += Math.max(0, estimate - objective);
        return { quantity, lower: low, upper: high, estimate };
      });
      quantity.probeCount++;
      const [down, up] = branches.map(
        ({ estimate }) => Math.min(estimate, cutoff + 1, Number.MAX_SAFE_INTEGER) - objective,
      );
      const score = scoreOf(down, up);
      if (!best || score > best.score) best = { branches, score };
      if (branches.every(({ estimate }) => estimate > cutoff)) break;
    }
    return best!.branches.sort((first, second) => first.estimate - second.estimate || 0);
  }

  /** Fractional quantities with the value just below theirs, the likeliest to raise the bound first. */
  private candidates(): { quantity: Quantity; below: number; rank: number }[] {
    const { relaxation } = this.planes;
    const { basis, program } = relaxation.simplex;
    let quantities = this.sums.filter((quantity) => isFractional(quantity.stepsAt(basis.value)));
    if (quantities.length === 0)
      quantities = relaxation.fractionalColumns().map((column) => this.columnQuantity(column));
    const probed = quantities.filter(({ probeCount }) => probeCount > 0).map(recordOf);
    const usualScore = probed.reduce((sum, score) => sum + score, 1) / (probed.length + 1);
    const ranked = quantities.map((quantity) => {
      const steps = quantity.stepsAt(basis.value);
      const fraction = steps - Math.floor(steps);
      const { columns } = quantity.expression;
      const size = columns.reduce(
        (sum, column) => sum + Math.abs(program.cost[column]) * Math.min(1, basis.value[column]),
        1,
      );
      const rank =
        fraction *
        (1 - fraction) *
        (quantity.probeCount > 0 ? recordOf(quantity) : usualScore * (1 - 1 / Math.log(2 + size)));
      return { quantity, below: quantity.offset + quantity.step * Math.floor(steps), rank };
    });
    return ranked.sort((first, second) => second.rank - first.rank);
  }

  private columnQuantity(column: number): Quantity {
    const quantity =
      this.columns.get(column) ?? new Quantity({ columns: [column], coefficients: [1] });
    this.columns.set(column, quantity);
    return quantity;
  }

  /** The deadheads between two junctions, either way. */
  private streetSums(): Quantity[] {
    const { moves, columnOfMove } = this.planes.relaxation;
    const streets = new Map<number, Expression>();
    columnOfMove.forEach((column, move) => {
      const [from, to] = [moves.fromJunction(move), moves.toJunction(move)];
      if (column < 0 || from === to) return;
      const pair = Math.min(from, to) * moves.junctionCount + Math.max(from, to);
      const street = streets.get(pair) ?? { columns: [], coefficients: [] };
      street.columns.push(column);
      street.coefficients.push(1);
      streets.set(pair, street);
    });
    return Array.from(streets.values(), (street) => new Quantity(street));
  }

  /** The deadheads into and out of a junction, whose parity is known. */
  private junctionSums(): Quantity[] {
    const { oddCuts, relaxation } = this.planes;
    const junctions = Array.from(
      { length: relaxation.moves.junctionCount },
      (_, junction) => junction,
    );
    return junctions
      .map(
        (junction) =>
          new Quantity(oddCuts.cutAround([junction]), 2, Number(oddCuts.isOdd(junction))),
      )
      .filter(({ expression }) => expression.columns.length > 1);
  }
}

/** A split is good when both of its sides raise the bound. */
function scoreOf(downGain: number, upGain: number): number {
  return Math.max(downGain, 0.01) * Math.max(upGain, 0.01);
}

function recordOf({ totalGain, probeCount }: Quantity): number {
  return scoreOf(totalGain[0] / probeCount, totalGain[1] / probeCount);
}
