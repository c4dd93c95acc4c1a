import { createHash } from 'node:crypto';
import type { Job } from '../job/job.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import type { SearchOptions } from './search-control.js';

/** What the tours are optimised for. A plan with another aim is no good to start from. */
export function aimOf({ settings, trucks }: Job, isTidy = settings.tidy !== undefined): string {
  const fleetSize = settings.fleetGoal === 'fewest-trucks' ? 'any' : trucks.length;
  return [
    settings.objective,
    settings.fleetGoal,
    settings.priorities,
    settings.drivingSide,
    fleetSize,
    ...(isTidy ? ['tidy'] : []),
  ].join(' ');
}

/** A hash of all that decides the tours. Trucks and tasks go in whole, so that a new field counts. */
export function fingerprintOf(
  { job, tasks, reach: { graph } }: PreparedJob,
  search: SearchOptions,
): string {
  const hash = createHash('sha256');
  const add = (value: unknown): void => void hash.update(JSON.stringify(value, withContents));
  const { timeLimitS, targetGap, seed, maxIterations, method } = search;
  add([job.settings, job.refills, timeLimitS, targetGap, seed, maxIterations, method]);
  add(job.local);
  if (job.assigned.size > 0) add(job.assigned);
  // These are large and hold only numbers.
  hash.update(JSON.stringify([graph.streetArcs, graph.tail, graph.head, graph.turns]));
  hash.update(
    JSON.stringify(job.network.segments.map((segment) => [segment.lengthM, segment.speedKph])),
  );
  add(tasks.map((task) => ({ ...task, segment: task.segment.id })));
  job.trucks.forEach((truck, at) =>
    add(truck.group === job.trucks[at - 1]?.group ? truck.vehicle : truck),
  );
  return hash.digest('hex');
}

/** JSON would show every Set and Map as `{}`. The order in which one was filled does not count. */
function withContents(_key: string, value: unknown): unknown {
  if (!(value instanceof Set || value instanceof Map)) return value;
  return [...value].map((entry) => JSON.stringify(entry, withContents)).sort();
}
