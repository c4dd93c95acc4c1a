import { solvePostman } from '../../solver/postman/solve-postman.js';
import { startOf } from '../job/job.js';
import { costMeasure, fromUnits, serviceExtra } from '../job/measures.js';
import type { PreparedJob } from '../prepare/prepare-job.js';
import { movesOf, type Outcome } from '../tours/outcome.js';
import { controlOf, type Search } from './search-control.js';

/** Whether the job is a plain postman problem: one truck that serves everything in any order. */
export function isOneFreeTruck(prepared: PreparedJob): boolean {
  const [{ rangeM, shiftS }] = prepared.job.trucks;
  return rangeM === Infinity && shiftS === Infinity && isFreeButForLimits(prepared);
}

/** Whether it would be one if the truck had no capacity or shift. */
export function isFreeButForLimits({ job, tasks }: PreparedJob): boolean {
  const [{ avoid, underway }, ...others] = job.trucks;
  const anyOrder =
    job.settings.priorities === 'ignore' ||
    tasks.every((task) => task.priority === tasks[0].priority);
  // It can avoid more than the graph leaves out if it is all that is left of a larger fleet.
  const fitsGraph = [...avoid].every((segmentId) => job.blocked.has(segmentId));
  return others.length === 0 && !underway && anyOrder && fitsGraph;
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

  const { walk, cost, lowerBound, method } = await solvePostman(
    {
      graph: graph.toRoadGraph(measure),
      tasks: servable.map((task) => ({ arcs: graph.arcsServing(task.arcs), passes: task.passes })),
      start: truck.start,
      firstArcs: graph.arcsFrom(startOf(truck)),
      end: truck.end,
    },
    { ...controlOf(search, servable.length, fixedUnits), method: search.method },
  );
  return {
    routes: [{ truck, moves: movesOf(walk, graph, servable) }],
    cost: fromUnits(cost + fixedUnits),
    verdict: { costOf: 'total', lowerBound: fromUnits(lowerBound + fixedUnits), method },
    reasons: new Map(),
  };
}
