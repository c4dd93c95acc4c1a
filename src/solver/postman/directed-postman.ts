import { minCostFlow } from '../flow/min-cost-flow.js';
import { groupByKey } from '../graph/adjacency.js';
import { eulerWalk } from '../graph/euler-walk.js';
import { DEADHEAD, type PostmanProblem, type PostmanResult } from '../problem.js';

/**
 * The commonest exact case, straight on the street graph: a closed tour with free turns, where every pass has
 * its direction and the cheapest flow that balances them leaves one piece. Undefined in any other case.
 */
export function solveDirectedPostman({
  graph,
  tasks,
  start,
  end = start,
}: PostmanProblem): PostmanResult | undefined {
  if (graph.hasTurns || end !== start || tasks.some(({ arcs }) => arcs.length > 1))
    return undefined;
  const { nodeCount, tail, head, cost } = graph;
  const passArcs: number[] = [];
  const passTasks: number[] = [];
  const supply = new Int32Array(nodeCount);
  for (let task = 0; task < tasks.length; task++) {
    const { arcs, passes } = tasks[task];
    supply[head[arcs[0]]] += passes;
    supply[tail[arcs[0]]] -= passes;
    for (let pass = 0; pass < passes; pass++) {
      passArcs.push(arcs[0]);
      passTasks.push(task);
    }
  }
  const deadheads = minCostFlow({ nodeCount, tail, head, cost, supply });
  if (!deadheads) return undefined;

  const uses = new Int32Array(deadheads.flow);
  for (const arc of passArcs) uses[arc]++;
  const arcs = eulerWalk(graph, uses, start ?? tail[passArcs[0]]);
  if (arcs.length < uses.reduce((sum, count) => sum + count, 0)) return undefined;

  const passesOfArc = groupByKey(graph.arcCount, passArcs);
  const nextPass = passesOfArc.start.slice();
  const served = arcs.map((arc) =>
    nextPass[arc] < passesOfArc.start[arc + 1]
      ? passTasks[passesOfArc.items[nextPass[arc]++]]
      : DEADHEAD,
  );
  const total = graph.walkCost(arcs);
  return { walk: { arcs, tasks: served }, cost: total, lowerBound: total, method: 'flow' };
}
