import type { FleetResult } from '../../solver/fleet/fleet-problem.js';
import { tidyRoutes } from '../../solver/fleet/tidy/tidy-routes.js';
import { DEADHEAD, type Walk } from '../../solver/problem.js';
import type { Job } from '../job/job.js';
import type { Task } from '../job/tasks.js';
import type { StreetGraph } from '../model/street-graph.js';
import { fleetProblemOf } from './fleet-problem.js';
import { controlOf, type Search } from './search-control.js';
import { longPauseOf } from './tidiness.js';

/** About what the fleet search takes to set itself up, which no time limit cuts short. */
const SET_UP_S_PER_ARC = 3e-5;

/** How much of the time limit the search for the cheapest tour leaves for tidying. */
export function tidyingSOf({ settings }: Job, graph: StreetGraph, timeLimitS: number): number {
  const tidyingS = timeLimitS * (settings.tidy ? 0.75 : 0.03);
  return settings.tidy || isTimeToTidy(graph, tidyingS) ? tidyingS : 0;
}

function isTimeToTidy({ arcs }: StreetGraph, timeS: number): boolean {
  return timeS > SET_UP_S_PER_ARC * arcs.length;
}

/** A lone truck's walk, made tidy by the fleet search. Undefined where that has nothing to offer. */
export async function tidyOneTour(
  { job, graph, tasks }: { job: Job; graph: StreetGraph; tasks: Task[] },
  { walk, cost }: { walk: Walk; cost: number },
  search: Search,
): Promise<Pick<FleetResult, 'routes' | 'dislikeShare'> | undefined> {
  const control = controlOf(search, tasks.length);
  const mayGain = job.settings.tidy !== undefined || cost > longPauseOf(job.settings);
  if (!isTimeToTidy(graph, control.timeLimitS) || !mayGain || search.maxIterations === 0)
    return undefined;
  const problem = fleetProblemOf(job, graph, tasks, [job.trucks]);
  const tidy = await tidyRoutes(problem, [{ kind: 0, walk }], control);
  // A walk that is too long for the truck's shift comes back cut short.
  return passesIn(tidy.routes.at(0)?.walk) === passesIn(walk) ? tidy : undefined;
}

function passesIn(walk?: Walk): number | undefined {
  return walk?.tasks.filter((task) => task !== DEADHEAD).length;
}
