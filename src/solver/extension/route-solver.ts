import { RoadGraph } from '../graph/road-graph.js';
import { ShortestPaths } from '../graph/shortest-paths.js';
import { strongComponents } from '../graph/strong-components.js';
import { DEADHEAD, type PostmanProblem, type Task } from '../problem.js';
import { outOfTime, TooLargeError, type ExtensionProblem, type Limits } from './problem.js';
import { fewestArcs, ISOLATED, structureOf } from './structure.js';

/** The route solver is made for sparse streets. Past this it cannot hope for a proof. */
const MAX_CANDIDATES = 250_000;

/**
 * Proposition 1, from extension to Rural Postman: the candidates are streets, the multigraph's arcs are
 * required, and the deadheading of a tour that is proven shortest is a lightest extension.
 */
export async function extendByRouteSolver(
  problem: ExtensionProblem,
  { deadlineMs }: Limits,
): Promise<number[] | null> {
  const candidateCount = problem.candidates.tail.length;
  if (candidateCount > MAX_CANDIDATES) {
    throw new TooLargeError(
      `${candidateCount} pairs can be added, and the route solver takes ${MAX_CANDIDATES}, so set the weights of the unlikely ones to null`,
    );
  }
  const postman = toPostman(problem);
  const { graph, tasks } = postman;
  const { componentOf } = strongComponents(graph);
  const ends = tasks.flatMap(({ arcs: [arc] }) => [graph.tail[arc], graph.head[arc]]);
  if (ends.some((node) => componentOf[node] !== componentOf[ends[0]])) return null;

  // Most extensions need none of the route solver's many modules.
  const { solvePostman } = await import('../postman/solve-postman.js');
  const timeLimitS = Math.max(0, deadlineMs - performance.now()) / 1000;
  const { walk, cost, lowerBound } = await solvePostman(postman, { timeLimitS, seed: 1 });
  if (lowerBound < cost) throw outOfTime('the route solver');
  const arcsPerLink = problem.directed ? 1 : 2;
  const added = walk.arcs
    .filter((arc, step) => walk.tasks[step] === DEADHEAD && graph.tail[arc] !== graph.head[arc])
    .map((arc) => Math.floor(arc / arcsPerLink));
  return added.every((link) => link < candidateCount) ? added : null;
}

/** The first links are the candidates. A required pair that cannot be added gets a link too dear to drive again. */
function toPostman(problem: ExtensionProblem): PostmanProblem {
  const { directed, graph, candidates } = problem;
  const { nodeCount } = graph;
  const [tail, head, cost, opposite]: number[][] = [[], [], [], []];
  const taskOfPair = new Map<number, Task>();
  const addLink = (from: number, to: number, linkCost: number): Task => {
    const task = { arcs: directed ? [tail.length] : [tail.length, tail.length + 1], passes: 0 };
    for (const [way, arc] of task.arcs.entries()) {
      tail.push(way === 0 ? from : to);
      head.push(way === 0 ? to : from);
      cost.push(linkCost);
      opposite.push(directed ? -1 : arc ^ 1);
      taskOfPair.set(tail[arc] * nodeCount + head[arc], task);
    }
    return task;
  };
  for (let arc = 0; arc < candidates.tail.length; arc++) {
    addLink(candidates.tail[arc], candidates.head[arc], candidates.cost[arc]);
  }
  const streets = { nodeCount, tail: [...tail], head: [...head] };
  const paths = new ShortestPaths(streets, cost);
  let tooDear: number | undefined;
  const tasks: Task[] = [];
  for (let arc = 0; arc < graph.tail.length; arc++) {
    const [from, to] = [graph.tail[arc], graph.head[arc]];
    const task =
      taskOfPair.get(from * nodeCount + to) ??
      addLink(from, to, from === to ? 0 : (tooDear ??= weightBound(problem, paths) + 1));
    if (task.passes++ === 0) tasks.push(task);
  }
  return { graph: new RoadGraph({ nodeCount, tail, head, cost, opposite, turns: [] }), tasks };
}

/** A lightest extension needs a shortest path for each imbalanced pair, and at most two for each component. */
function weightBound({ graph, directed }: ExtensionProblem, paths: ShortestPaths): number {
  const structure = structureOf(graph, directed);
  let longest = 0;
  structure.componentOf.forEach((component, vertex) => {
    if (component === ISOLATED) return;
    for (const distance of paths.startFrom([vertex]).finish().distance) {
      if (distance < Infinity) longest = Math.max(longest, distance);
    }
  });
  return longest * (fewestArcs(structure, directed) + 2 * structure.componentCount);
}
