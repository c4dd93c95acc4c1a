import { RELEARNING_GAIN } from '../../solver/fleet/fleet-problem.js';
import { segmentIdOf } from '../geometry/junctions.js';
import type { Job } from '../job/job.js';
import type { JobOptions } from '../options/job-options.js';
import type { Plan } from '../plan.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import { aimOf } from '../solve/fingerprint.js';
import { firstHalfOf, type Search } from '../solve/search-control.js';
import { solveTrucks } from '../solve/solve-trucks.js';
import { earlierWorkOf, type EarlierWork } from '../solve/warm-start.js';
import type { Outcome } from '../tours/outcome.js';
import { solveAroundLocks } from './locks.js';

/** With less of the work than this in common, the earlier routes are nothing to build on. */
const LEAST_SHARED = 0.25;

/** The plan with its tours given to today's trucks. Those of trucks that are gone go to new ones, in order. */
export function withTodaysTrucks(plan: Plan, { trucks }: Job): Plan {
  const today = new Set(trucks.map(({ vehicle }) => vehicle));
  const known = new Set((plan.carried?.trucks ?? plan.tours).map(({ vehicle }) => vehicle));
  const newcomers = [...today].filter((vehicle) => !known.has(vehicle));
  const tours = plan.tours.map((tour) =>
    today.has(tour.vehicle) ? tour : { ...tour, vehicle: newcomers.shift() ?? tour.vehicle },
  );
  return { ...plan, tours };
}

/** Changes `base` as little as the job allows. Work moves between trucks only if it must, or to rebalance. */
export function keepPlan(
  prepared: PreparedJob,
  search: Search,
  base: Plan,
  { lock = [], rebalance }: JobOptions,
): Promise<Outcome> {
  const { job } = prepared;
  const earlier = earlierWorkOf(job.network, base);
  const rebalances = rebalance ?? isForAnotherFleet(base, job);
  return solveAroundLocks(prepared, earlier, lock, (rest) => {
    if (sharedWork(rest, earlier) < LEAST_SHARED) {
      job.warnings.push({
        code: 'base_unrelated',
        message: 'The earlier plan has little of this work, so the routes are new.',
        location: null,
      });
      return solveTrucks(rest, search, { ...earlier, keeps: 'drivers' });
    }
    // Only new routes can show how few trucks will do.
    if (rebalances && job.settings.fleetGoal === 'fewest-trucks')
      return solveTrucks(rest, { ...search, relearningGain: RELEARNING_GAIN }, earlier);
    if (rebalances) return solveTrucks(rest, search, { ...earlier, keeps: 'balance' });
    // Starting a second thread takes longer than most changes do.
    return solveTrucks(rest, { ...search, threads: 1 }, { ...earlier, keeps: 'streets' });
  });
}

/** Orders each beat as it is, and then moves streets from the long ones to the short. */
export async function rebalanceBeats(prepared: PreparedJob, search: Search): Promise<Outcome> {
  const { job, tasks } = prepared;
  const assigned = new Map([...job.beats, ...job.assigned]);
  const { routes, dislikeShare } = await solveTrucks(
    { ...prepared, job: { ...job, assigned } },
    firstHalfOf(search, tasks.length),
  );
  return solveTrucks(prepared, search, {
    movesByVehicle: new Map(routes.map(({ truck, moves }) => [truck.vehicle, moves])),
    unservedSegments: new Set(),
    dislikeShare,
    keeps: 'balance',
  });
}

/** Another number of trucks, or another goal, is a call to share the work out anew. */
function isForAnotherFleet({ carried }: Plan, job: Job): boolean {
  if (!carried || carried.aim === 'replan') return false;
  return [true, false].every((isTidy) => carried.aim !== aimOf(job, isTidy));
}

function sharedWork({ tasks }: PreparedJob, earlier: EarlierWork): number {
  const known = new Set(earlier.unservedSegments);
  for (const moves of earlier.movesByVehicle.values())
    for (const { arc, serves } of moves) if (serves) known.add(segmentIdOf(arc));
  const shared = tasks.filter(({ segment }) => known.has(segment.id));
  return shared.length === tasks.length ? 1 : shared.length / tasks.length;
}
