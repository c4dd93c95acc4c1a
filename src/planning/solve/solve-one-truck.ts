import { solvePostman } from '../../solver/postman/solve-postman.js';
import type { PostmanProblem } from '../../solver/problem.js';
import { serveFirstDrives } from '../../solver/serve-first-drives.js';
import { startOf } from '../job/job.js';
import { costMeasure, fromUnits, serviceExtra } from '../job/measures.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import { movesOf, type Outcome } from '../tours/outcome.js';
import { controlOf, type Search } from './search-control.js';
import { tidyOneTour, tidyingSOf } from './tidy-one-tour.js';

/** Whether the job is a plain postman problem: one truck that serves everything in any order. */
export function isOneFreeTruck(prepared: PreparedJob): boolean {
  const [{ rangeM, shiftS }] = prepared.job.trucks;
  return rangeM === Infinity && shiftS === Infinity && isFreeButForLimits(prepared);
}

/** Whether it would be one if the truck had no capacity or shift. */
export function isFreeButForLimits({ job, tasks }: PreparedJob): boolean {
  const [{ avoid, underway, endsEmpty, break: pause }, ...others] = job.trucks;
  const anyOrder =
    job.settings.priorities === 'ignore' ||
    tasks.every((task) => task.priority === tasks[0].priority);
  // It can avoid more than the graph leaves out if it is all that is left of a larger fleet.
  const fitsGraph = [...avoid].every((segmentId) => job.blocked.has(segmentId));
  const anyTime = !pause && tasks.every((task) => !task.windows);
  return others.length === 0 && !underway && !endsEmpty && anyOrder && anyTime && fitsGraph;
}

export async function solveOneTruck(
  { job, tasks, reach }: PreparedJob,
  search: Search,
): Promise<Outcome> {
  const [truck] = job.trucks;
  const passage = reach.between(startOf(truck), truck.end);
  const passes = passage.servablePasses();
  const servable = tasks
    .map((task, at) => ({ ...task, passes: passes[at] }))
    .filter((task) => task.passes > 0);
  const graph = reach.graph.filter((arc) => passage.canDrive(arc));
  const measure = costMeasure(job.settings);
  const fixedUnits = servable.reduce(
    (sum, task) => sum + task.passes * serviceExtra(measure, task.segment),
    0,
  );

  const problem: PostmanProblem = {
    graph: graph.toRoadGraph(measure),
    tasks: servable.map((task) => ({ arcs: graph.arcsServing(task.arcs), passes: task.passes })),
    start: truck.start,
    firstArcs: graph.arcsFrom(startOf(truck)),
    end: truck.end,
  };
  const control = controlOf(search, servable.length, fixedUnits);
  const timeLimitS = control.timeLimitS - tidyingSOf(job, graph, control.timeLimitS);
  const { walk, cost, lowerBound, method } = await solvePostman(problem, {
    ...control,
    timeLimitS,
    method: search.method,
  });

  const cheapest = { walk: serveFirstDrives(problem, walk), cost: cost + fixedUnits };
  const tidy = await tidyOneTour({ job, graph, tasks: servable }, cheapest, search);
  const [tour] = tidy?.routes ?? [cheapest];
  return {
    routes: [{ truck, moves: movesOf(tour.walk, graph, servable) }],
    cost: fromUnits(tour.cost),
    dislikeShare: tidy?.dislikeShare,
    verdict: {
      costOf: 'total',
      lowerBound: fromUnits(lowerBound + fixedUnits),
      method,
      cheapest: job.settings.tidy && fromUnits(cheapest.cost),
    },
    reasons: new Map(),
  };
}
