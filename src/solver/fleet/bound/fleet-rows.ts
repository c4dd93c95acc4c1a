import type { Constraint } from '../../lp/linear-program.js';
import type { Relaxation } from '../../postman/exact/relaxation.js';
import type { OneWalk } from './one-walk.js';

/** How many routes leave each depot, and that as many return to it. */
export function fleetRowsOf(relaxation: Relaxation, { depots }: OneWalk): Constraint[] {
  const rows: Constraint[] = [];
  const count = (arc: number, factor = 1): void => {
    const move = relaxation.moves.moveOfArc(arc);
    if (move >= 0) relaxation.countDeadheads(move, factor);
  };
  const holdBetween = (lower: number, upper: number): void =>
    void rows.push({ ...relaxation.atLeast(lower), upper });
  for (const { leaving, returning, leastRoutes, mostRoutes } of depots) {
    count(leaving);
    holdBetween(leastRoutes, mostRoutes);
    count(leaving);
    count(returning, -1);
    holdBetween(0, 0);
  }
  return rows;
}
