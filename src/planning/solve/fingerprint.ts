import { createHash } from 'node:crypto';
import type { Job } from '../job/job.js';
import type { PreparedJob } from '../job/prepare-job.js';
import type { SearchOptions } from './search-control.js';

/** What the tours are optimised for. A plan with another aim is no good to start from. */
export function aimOf({ settings, trucks }: Job): string {
  const fleetSize = settings.fleetGoal === 'fewest-trucks' ? 'any' : trucks.length;
  return [
    settings.objective,
    settings.fleetGoal,
    settings.priorities,
    settings.drivingSide,
    fleetSize,
  ].join(' ');
}

/** A hash of all that decides the tours. */
export function fingerprintOf(
  { job, duties, reach: { graph } }: PreparedJob,
  search: SearchOptions,
): string {
  const hash = createHash('sha256');
  const add = (value: unknown): void => void hash.update(JSON.stringify(value));
  const { timeLimitS, targetGap, seed, maxIterations, method } = search;
  add([job.settings, job.refills, timeLimitS, targetGap, seed, maxIterations, method]);
  add([graph.streetArcs, graph.tail, graph.head, graph.turns]);
  add(job.network.segments.map((segment) => [segment.lengthM, segment.speedKph, segment.private]));
  add(duties.map(({ arcs, side, passes, priority }) => [arcs, side, passes, priority]));
  job.trucks.forEach((truck, at) =>
    add(
      truck.group === job.trucks[at - 1]?.group
        ? truck.vehicle
        : { ...truck, avoid: [...truck.avoid] },
    ),
  );
  return hash.digest('hex');
}
