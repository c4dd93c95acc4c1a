import type { Random } from '../../../common/random.js';
import type { Incumbent } from '../incumbent.js';
import type { CuttingPlanes } from './cutting-planes.js';
import type { Quantities, Undecided } from './quantities.js';
import type { Restrictions } from './restrictions.js';

/** The share of what is undecided that one round settles. */
const ROUNDED_SHARE = 0.05;

/** Streets are settled before junctions, unless a junction is surer by this much. */
const JUNCTION_DOUBT = 0.3;

/** Rounds the solved relaxation to a tour: settles what is nearly decided, solves and cuts, and repeats. */
export class Dive {
  constructor(
    private readonly planes: CuttingPlanes,
    private readonly quantities: Quantities,
    private readonly restrictions: Restrictions,
    private readonly random: Random,
  ) {}

  *run(incumbent: Incumbent): Generator<void> {
    const { planes } = this;
    const { relaxation } = planes;
    for (let round = 0; (yield* planes.solve(incumbent.cutoff)) === 'optimal'; round++) {
      const undecided = this.quantities.undecided();
      const isWhole = undecided.length === 0;
      // Every other round only cuts, so that the solution takes in the last decisions.
      if (planes.separate() > 0 && (isWhole || round % 2 === 0)) continue;
      if (isWhole) incumbent.offerWalk(relaxation.moves.toWalk(relaxation.circulation()));
      if (isWhole || !this.settleSome(undecided)) return;
    }
  }

  /** Takes the surest first, and no two at one junction. Returns false when it can settle none. */
  private settleSome(undecided: Undecided[]): boolean {
    const choices = undecided.map((each) => {
      // More deadheading is always possible, whereas less may leave no way through.
      const roundsUp = each.fraction >= 0.5 - 1e-6 || each.quantity.step === 1;
      const certainty =
        (roundsUp ? each.fraction : 1 - each.fraction) +
        0.02 * this.random.next() -
        (each.quantity.step > 1 ? JUNCTION_DOUBT : 0);
      return { ...each, roundsUp, certainty };
    });
    choices.sort((first, second) => second.certainty - first.certainty);
    const surest = choices.slice(0, Math.ceil(ROUNDED_SHARE * choices.length));
    const touched = new Set<number>();
    for (const { quantity, below, roundsUp } of surest) {
      if (quantity.junctions.some((junction) => touched.has(junction))) continue;
      const up = { quantity, lower: below + quantity.step, upper: Infinity };
      const down = { quantity, lower: 0, upper: below };
      if (!(roundsUp ? [up, down] : [down, up]).some((side) => this.restrictions.add(side)))
        continue;
      for (const junction of quantity.junctions) touched.add(junction);
    }
    return touched.size > 0;
  }
}
