import { minCostFlow } from '../flow/min-cost-flow.js';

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
  const isPlain = !graph.hasTurns && !graph.hasServiceOnly && end === start;
  if (!isPlain || tasks.some(({ arcs }) => arcs.length > 1)) return undefined;
  const { nodeCount, tail, head, cost } = graph;
  const supply = new Int32Array(nodeCount);
  const uses = new Int32Array(graph.arcCount);
  /** The tasks of each arc, as a chain. */
  const firstTask = new Int32Array(graph.arcCount).fill(DEADHEAD);
  const nextTask = new Int32Array(tasks.length);
  const passesLeft = new Int32Array(tasks.length);
  tasks.forEach(({ arcs, passes }, task) => {
    const arc = arcs[0];
    supply[head[arc]] += passes;
    supply[tail[arc]] -= passes;
    uses[arc] += passesLeft[task] = passes;
    nextTask[task] = firstTask[arc];
    firstTask[arc] = task;
  });
  const deadheads = minCostFlow({ nodeCount, tail, head, cost, supply });
  if (!deadheads) return undefined;

  let stepCount = 0;
  deadheads.flow.forEach((count, arc) => (stepCount += uses[arc] += count));
  const arcs = eulerWalk(graph, uses, start ?? tail[tasks[0].arcs[0]]);
  if (arcs.length < stepCount) return undefined;

  let total = 0;
  const served = arcs.map((arc) => {
    const task = firstTask[arc];
    if (task !== DEADHEAD && --passesLeft[task] === 0) firstTask[arc] = nextTask[task];
    total += cost[arc];
    return task;
  });
  return { walk: { arcs, tasks: served }, cost: total, lowerBound: total, method: 'flow' };
}
