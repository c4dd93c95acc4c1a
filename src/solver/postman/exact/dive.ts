import type { Random } from '../../../common/random.js';
import type { Standing } from '../standing.js';
import type { CuttingPlanes } from './cutting-planes.js';
import type { Restrictions } from './restrictions.js';

/** The share of the fractional columns that one round settles. */
const ROUNDED_SHARE = Number(process.env.DS ?? 0.03);

/** Rounds the solved relaxation to a tour: settles the columns that are nearly decided, solves and cuts, and repeats. */
export function* dive(
  planes: CuttingPlanes,
  restrictions: Restrictions,
  standing: Standing,
  random: Random,
  shareSpent: () => number,
): Generator<void> {
  const { relaxation } = planes;
  for (let round = 0; (yield* planes.solve(standing.cost - 0.99)) === 'optimal'; round++) {
    const fractional = relaxation.fractionalColumns();
    if (process.env.V)
      console.error(
        'dive',
        round,
        fractional.length,
        relaxation.objective,
        process.cpuUsage().user / 1e6,
      );
    if (
      planes.separate() > 0 &&
      (fractional.length === 0 || round % Number(process.env.DR ?? 2) === 0)
    )
      continue;
    if (fractional.length === 0)
      return void standing.offerWalk(relaxation.moves.toWalk(relaxation.circulation()));
    const haste = 1 + Number(process.env.DH ?? 0) * Math.max(0, shareSpent() - 0.4);
    roundSome(planes, restrictions, fractional, random, ROUNDED_SHARE * haste);
  }
}

function roundSome(
  { relaxation }: CuttingPlanes,
  restrictions: Restrictions,
  fractional: number[],
  random: Random,
  share: number,
): void {
  const { moves, moveOfColumn, columnOfMove } = relaxation;
  const { value } = relaxation.simplex.basis;
  const choices = fractional.map((column) => {
    const fraction = value[column] - Math.floor(value[column]);
    // More deadheading is always possible, whereas less may leave no way through.
    const roundsUp = fraction >= 0.5 || columnOfMove[moveOfColumn[column]] === column;
    const isChoice = columnOfMove[moveOfColumn[column]] !== column;
    return {
      column,
      roundsUp,
      certainty:
        (roundsUp ? fraction : 1 - fraction) +
        0.02 * random.next() +
        (isChoice ? Number(process.env.ZB ?? 0) : 0),
    };
  });
  choices.sort((first, second) => second.certainty - first.certainty);
  const isTouched = new Uint8Array(moves.junctionCount);
  for (const { column, roundsUp } of choices.slice(0, Math.ceil(share * choices.length))) {
    const ends = [moves.fromJunction(moveOfColumn[column]), moves.toJunction(moveOfColumn[column])];
    if (ends.some((junction) => isTouched[junction])) continue;
    for (const junction of ends) isTouched[junction] = 1;
    if (roundsUp) restrictions.narrow(column, Math.ceil(value[column]), Infinity);
    else restrictions.narrow(column, 0, Math.floor(value[column]));
  }
}
