import type { CuttingPlanes } from './cutting-planes.js';
import type { Quantity, Undecided } from './quantities.js';
import type { Restriction } from './restrictions.js';

/** Half of the probes go to quantities that were never tried, and the rest to those with the best record. */
const MAX_PROBED = 8;
const PROBE_PIVOTS = 30;

interface Split {
  /** The side with the lower estimate comes first. */
  sides: Restriction[];
  score: number;
  closesBothSides: boolean;
}

/** Chooses what to split the search on, by trying a few pivots on each side of several candidates. */
export class Branching {
  /** Quantity → a running mean of the scores of its probes. */
  private readonly record = new Map<Quantity, number>();

  constructor(private readonly planes: CuttingPlanes) {}

  /** The two sides of the best split, the more promising first. */
  choose(undecided: Undecided[], cutoff: number): Restriction[] {
    const { simplex } = this.planes.relaxation;
    const candidates = this.shortlist(undecided);
    for (const { quantity } of candidates) quantity.variableIn(this.planes);
    simplex.solve(Infinity, 0); // Takes in the new rows.
    const restore = simplex.basis.checkpoint();

    let best: Split | undefined;
    for (const candidate of candidates) {
      const split = this.probe(candidate, cutoff, restore);
      this.record.set(
        candidate.quantity,
        (split.score + (this.record.get(candidate.quantity) ?? split.score)) / 2,
      );
      if (!best || split.score > best.score) best = split;
      if (split.closesBothSides) break;
    }
    return best!.sides;
  }

  private shortlist(undecided: Undecided[]): Undecided[] {
    const { basis, program } = this.planes.relaxation.simplex;
    const costInUse = ({ expression }: Quantity): number =>
      expression.columns.reduce(
        (sum, column) => sum + Math.abs(program.cost[column]) * Math.min(1, basis.value[column]),
        1,
      );
    const ranked = undecided
      .map((each) => ({
        ...each,
        rank:
          each.fraction *
          (1 - each.fraction) *
          (this.record.get(each.quantity) ?? costInUse(each.quantity)),
      }))
      .sort((first, second) => second.rank - first.rank);
    const tried = ranked.filter(({ quantity }) => this.record.has(quantity));
    const untried = ranked.filter(({ quantity }) => !this.record.has(quantity));
    const triedCount = Math.max(MAX_PROBED / 2, MAX_PROBED - untried.length);
    return [...tried.slice(0, triedCount), ...untried].slice(0, MAX_PROBED);
  }

  private probe({ quantity, below }: Undecided, cutoff: number, restore: () => void): Split {
    const { simplex, baseCost, objective } = this.planes.relaxation;
    const variable = quantity.variableIn(this.planes);
    const sides: Restriction[] = [
      { quantity, lower: simplex.program.lower[variable], upper: below },
      { quantity, lower: below + quantity.step, upper: simplex.program.upper[variable] },
    ];
    const [down, up] = sides.map(({ lower, upper }) => {
      if (lower > upper) return Infinity;
      const estimate =
        baseCost + simplex.probe(variable, lower, upper, PROBE_PIVOTS, cutoff - baseCost);
      restore();
      return estimate;
    });
    const gainOf = (estimate: number): number =>
      Math.max(0.01, Math.min(estimate, cutoff + 1, 2 * objective + 1) - objective);
    // A split is good when both of its sides raise the bound.
    return {
      sides: up < down ? sides.reverse() : sides,
      score: gainOf(down) * gainOf(up),
      closesBothSides: Math.min(down, up) > cutoff,
    };
  }
}
