import type { Basis } from './basis.js';
import type { LinearProgram } from './linear-program.js';
import type { SparseVector } from './sparse.js';

const SMALLEST_PIVOT = 1e-7;
/** How far a reduced cost may cross zero in return for a larger pivot. */
const DUAL_TOLERANCE = 1e-11;
export const PRIMAL_TOLERANCE = 1e-7;

/**
 * Chooses the variable that enters the basis. As the prices move, reduced costs reach zero one after another.
 * A variable whose whole range cannot cure the violation just flips to its other bound, and the prices move on.
 */
export class RatioTest {
  /** The variables that the last `choose` passed over. */
  readonly flips: number[] = [];
  private readonly candidates: number[] = [];

  constructor(
    private readonly program: LinearProgram,
    private readonly basis: Basis,
  ) {}

  /** `violation` is how far the leaving variable is above its bound, or below if negative. -1: infeasible. */
  choose(pivotRow: SparseVector, violation: number): number {
    const { candidates, flips } = this;
    const { freedom, reducedCost } = this.basis;
    const { lower, upper } = this.program;
    const { values: entries, indices } = pivotRow;
    const sign = Math.sign(violation);
    let count = 0;
    for (let at = 0; at < pivotRow.count; at++) {
      if (sign * freedom[indices[at]] * entries[indices[at]] > SMALLEST_PIVOT)
        candidates[count++] = indices[at];
    }

    flips.length = 0;
    for (let uncured = Math.abs(violation); count > 0;) {
      let longestStep = Infinity;
      for (let at = 0; at < count; at++) {
        const variable = candidates[at];
        const room = Math.max(0, freedom[variable] * reducedCost[variable]) + DUAL_TOLERANCE;
        longestStep = Math.min(longestStep, room / Math.abs(entries[variable]));
      }
      const flipCount = flips.length;
      let best = -1;
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const variable = candidates[at];
        const size = Math.abs(entries[variable]);
        if ((freedom[variable] * reducedCost[variable]) / size > longestStep) {
          candidates[kept++] = variable;
          continue;
        }
        flips.push(variable);
        uncured -= size * (upper[variable] - lower[variable]);
        if (best < 0 || size > Math.abs(entries[best])) best = variable;
      }
      if (uncured <= PRIMAL_TOLERANCE) {
        flips.length = flipCount;
        return best;
      }
      count = kept;
    }
    return -1;
  }
}
