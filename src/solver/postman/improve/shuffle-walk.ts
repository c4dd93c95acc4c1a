import type { Random } from '../../../common/random.js';
import { eulerWalk } from '../../graph/euler-walk.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import type { Walk } from '../../problem.js';

/** The same steps in another order that costs the same: loops trade places wherever turns do not matter. */
export function shuffleWalk(graph: RoadGraph, { arcs, tasks }: Walk, random: Random): Walk {
  const stateAfter = (arc: number): number =>
    graph.turnsFreely(arc) ? graph.head[arc] : graph.nodeCount + arc;
  const firstState = graph.tail[arcs[0]];
  // One more step closes the walk. It is step `arcs.length`.
  const steps = new Int32Array(arcs.length + 1);
  for (let step = 0; step < steps.length; step++) steps[step] = step;
  random.shuffle(steps);
  const [tail, head] = [steps.slice(), steps.slice()];
  for (let at = 0; at < steps.length; at++) {
    tail[at] = steps[at] === 0 ? firstState : stateAfter(arcs[steps[at] - 1]);
    head[at] = steps[at] === arcs.length ? firstState : stateAfter(arcs[steps[at]]);
  }
  const nodeCount = graph.nodeCount + (graph.hasTurns ? graph.arcCount : 0);
  const cycle = eulerWalk(
    { nodeCount, tail, head },
    new Int32Array(steps.length).fill(1),
    firstState,
  ).map((at) => steps[at]);
  const closingAt = cycle.indexOf(arcs.length);
  const order = cycle.slice(closingAt + 1).concat(cycle.slice(0, closingAt));
  return { arcs: order.map((step) => arcs[step]), tasks: order.map((step) => tasks[step]) };
}
