import { lengthUnits, limitUnits, timeMeasure, toUnits } from '../job/measures.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import { buildTour } from '../tours/build-tour.js';
import type { Outcome } from '../tours/outcome.js';
import type { Search } from './search-control.js';
import { isFreeButForLimits, solveOneTruck } from './solve-one-truck.js';

/** A lone truck whose load and shift leave room for its first tour gets the exact solver, and so its proof. */
export async function solveIfLimitsAreSlack(
  prepared: PreparedJob,
  search: Search,
): Promise<Outcome | undefined> {
  // Only the fleet solver bounds the number of trucks.
  if (prepared.job.settings.fleetGoal === 'fewest-trucks') return undefined;
  if (!isFreeButForLimits(prepared) || !doesServiceFit(prepared)) return undefined;
  const first = await solveOneTruck(prepared, {
    ...search,
    maxIterations: 0,
    threads: 1,
    onProgress: undefined,
  });
  if (!fitsShift(prepared, first)) return undefined;
  // When cost is distance, a shorter tour can take longer.
  const best = await solveOneTruck(prepared, search);
  return fitsShift(prepared, best) ? best : first;
}

function doesServiceFit({ job, tasks }: PreparedJob): boolean {
  const [{ rangeM, shiftS }] = job.trucks;
  const time = timeMeasure(job.settings);
  let [length, duration] = [0, 0];
  for (const { segment, passes } of tasks) {
    length += passes * lengthUnits(segment);
    duration += passes * time.service(segment);
  }
  return length <= limitUnits(rangeM) && duration <= limitUnits(shiftS);
}

function fitsShift({ job }: PreparedJob, { routes: [route] }: Outcome): boolean {
  const { steps } = buildTour(job, route, 1);
  const duration = steps.reduce((sum, { durationS }) => sum + toUnits(durationS), 0);
  return duration <= limitUnits(route.truck.shiftS);
}
