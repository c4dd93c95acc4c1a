import type { RoadGraph } from '../graph/road-graph.js';
import { relativeGap, type SearchControl } from '../search-control.js';
import type { FleetProblem, FleetResult, VehicleKind } from './fleet-problem.js';
import { undirectedPaths } from './model/neighbours.js';
import { solveFleet } from './solve-fleet.js';
import { largest, sum } from './sum.js';

/** With no limit on vehicles, each of these many starts has as many as it needs. */
const MAX_STARTS = 100;

/**
 * Closed routes that may start anywhere. The vehicles are spread over the required links, which is a
 * guess, so the bound counts only the service.
 */
export async function solveWithoutDepot(
  problem: Pick<FleetProblem, 'graph' | 'tasks' | 'objective'>,
  { count, capacity }: Pick<VehicleKind, 'count' | 'capacity'>,
  control: SearchControl,
): Promise<Omit<FleetResult, 'vehiclesLowerBound'>> {
  const { graph, tasks, objective } = problem;
  const leastCosts = tasks.map(({ arcs }) => Math.min(...arcs.map((arc) => graph.cost[arc])));
  const service = sum(tasks.map(({ passes }, task) => passes * leastCosts[task]));
  const lowerBound =
    objective === 'total' ? service : Math.max(largest(leastCosts), Math.ceil(service / count));

  const starts = spreadOut(
    graph,
    tasks.map(({ arcs }) => graph.tail[arcs[0]]),
    Math.min(count, MAX_STARTS),
  );
  const kinds = starts.map((start, index) => ({
    start,
    capacity,
    count: Math.ceil((count - index) / starts.length),
  }));
  const result = await solveFleet(
    { ...problem, kinds },
    {
      ...control,
      onProgress:
        control.onProgress &&
        (({ elapsedS, cost }) =>
          control.onProgress!({ elapsedS, cost, lowerBound, gap: relativeGap(cost, lowerBound) })),
    },
  );
  return { ...result, lowerBound };
}

/** Up to `count` of `nodes`, each the farthest from those before it. */
function spreadOut(graph: RoadGraph, nodes: number[], count: number): number[] {
  const paths = undirectedPaths(graph);
  const chosen: number[] = [];
  while (chosen.length < count && nodes.length > 0) {
    const farthest = nodes.reduce((best, node) =>
      paths.distance[node] > paths.distance[best] ? node : best,
    );
    if (paths.distance[farthest] === 0) break;
    chosen.push(farthest);
    paths.addSource(farthest);
    paths.finish();
  }
  return chosen;
}
