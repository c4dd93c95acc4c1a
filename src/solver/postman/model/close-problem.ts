import { RoadGraph, type Turn } from '../../graph/road-graph.js';
import type { PostmanProblem, Task } from '../../problem.js';

/**
 * A problem whose solutions are cycles, with every turn counted. Its last task is the return: a free
 * jump, taken exactly once, from where the walk ends to where it starts.
 */
export interface ClosedProblem {
  graph: RoadGraph;
  tasks: Task[];
  /** Arcs from this number on are added ones, and no streets. */
  streetArcCount: number;
}

export function closeProblem(problem: PostmanProblem): ClosedProblem {
  const { graph, tasks, start, end = start } = problem;
  const [tail, head] = [Array.from(graph.tail), Array.from(graph.head)];
  const addArc = (from: number, to: number): number => {
    head.push(to);
    return tail.push(from) - 1;
  };

  let nodeCount = graph.nodeCount;
  let returnArcs: number[];
  if (start === undefined || end === undefined) {
    returnArcs = possibleStarts(problem).map((node) => addArc(node, node));
  } else if (end === 'anywhere') {
    const anywhere = nodeCount++;
    for (const node of new Set(tasks.flatMap(({ arcs }) => arcs.map((arc) => graph.head[arc]))))
      addArc(node, anywhere);
    returnArcs = [addArc(anywhere, start)];
  } else {
    returnArcs = [addArc(end, start)];
  }

  const cost = new Float64Array(tail.length);
  const opposite = new Int32Array(tail.length).fill(-1);
  cost.set(graph.cost);
  opposite.set(graph.opposite);
  // A return that follows itself would be a cycle apart from all streets.
  const idleTurns = graph.hasTurns ? returnArcs.filter((arc) => tail[arc] === head[arc]) : [];
  const turns = graph.data.turns.concat(idleTurns.map((arc): Turn => [arc, arc, Infinity]));
  return {
    graph: new RoadGraph({ ...graph.data, nodeCount, tail, head, cost, opposite, turns }),
    tasks: [...tasks, { arcs: returnArcs, passes: 1 }],
    streetArcCount: graph.arcCount,
  };
}

/** Starting at a node saves one turn there. Where turns are free, any node that must be visited will do. */
function possibleStarts({ graph, tasks }: PostmanProblem): number[] {
  const starts = new Set([graph.tail[tasks[0].arcs[0]]]);
  for (let arc = 0; arc < graph.arcCount; arc++)
    if (!graph.turnsFreely(arc)) starts.add(graph.head[arc]);
  return [...starts];
}
