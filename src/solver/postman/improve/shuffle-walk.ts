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
  const steps = random.shuffle(Int32Array.from({ length: arcs.length + 1 }, (_, step) => step));
  const tail = steps.map((step) => (step === 0 ? firstState : stateAfter(arcs[step - 1])));
  const head = steps.map((step) => (step === arcs.length ? firstState : stateAfter(arcs[step])));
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
