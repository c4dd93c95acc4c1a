import { RELEARNING_GAIN } from '../../solver/fleet/fleet-problem.js';
import { segmentIdOf } from '../geometry/junctions.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import type { Outcome } from '../tours/outcome.js';
import { firstHalfOf, type Search } from './search-control.js';
import { solveOneTruck } from './solve-one-truck.js';
import { solveTrucks } from './solve-trucks.js';
import type { EarlierWork } from './warm-start.js';

/** Repairs a lone truck's earlier tour. A new one is found too, for its bound and lest repairs pile up. */
export async function mendOneTour(
  prepared: PreparedJob,
  search: Search,
  earlier: EarlierWork,
): Promise<Outcome> {
  const mended = await solveTrucks(prepared, firstHalfOf(search, prepared.tasks.length), earlier);
  const fresh = await solveOneTruck(prepared, search);
  const { relearningGain = RELEARNING_GAIN } = search;
  if (workOf(mended) !== workOf(fresh) || mended.cost > fresh.cost * (1 + relearningGain))
    return fresh;
  const lowerBound = Math.max(mended.verdict.lowerBound, fresh.verdict.lowerBound);
  return { ...mended, verdict: { ...mended.verdict, lowerBound } };
}

function workOf({ routes }: Outcome): string {
  const served = routes.flatMap(({ moves }) => moves.filter((move) => move.serves));
  return served
    .map(({ arc, serves }) => `${segmentIdOf(arc)} ${serves?.side}`)
    .sort()
    .join();
}
