import { RoadGraph, type Turn } from './graph/road-graph.js';
import type { GraphInstance, Route } from './instance.js';
import { DEADHEAD, type PostmanProblem, type Task, type Walk } from './problem.js';

/** A graph instance in the solver's terms, where the arc against a one-way link does not exist. */
export interface InstanceProblem extends PostmanProblem {
  /** Task → its link. */
  taskLinks: number[];
  toRoute: (walk: Walk) => Route;
}

export function instanceProblem({ links, turns = [], depot }: GraphInstance): InstanceProblem {
  const arcCount = links.reduce((count, link) => count + (link.reverseCost == null ? 1 : 2), 0);
  const [tail, head, opposite, instanceArcs] = [0, 1, 2, 3].map(() =>
    new Int32Array(arcCount).fill(-1),
  );
  const cost = new Float64Array(arcCount);
  const solverArcs = new Int32Array(2 * links.length).fill(-1);
  const tasks: Task[] = [];
  const taskLinks: number[] = [];
  let nodeCount = (depot ?? 0) + 1;
  let nextArc = 0;

  const addArc = (instanceArc: number, from: number, to: number, arcCost: number): number => {
    tail[nextArc] = from;
    head[nextArc] = to;
    cost[nextArc] = arcCost;
    instanceArcs[nextArc] = instanceArc;
    return (solverArcs[instanceArc] = nextArc++);
  };
  const addTask = (link: number, arcs: number[], passes: number): void => {
    tasks.push({ arcs, passes });
    taskLinks.push(link);
  };

  links.forEach(({ from, to, cost: forwardCost, reverseCost, forward, backward, either }, link) => {
    nodeCount = Math.max(nodeCount, from + 1, to + 1);
    const there = addArc(2 * link, from, to, forwardCost);
    const back = reverseCost == null ? -1 : addArc(2 * link + 1, to, from, reverseCost);
    opposite[there] = back;
    if (back >= 0) opposite[back] = there;
    if (forward) addTask(link, [there], forward);
    if (backward) addTask(link, [back], backward);
    if (either) addTask(link, back < 0 ? [there] : [there, back], either);
  });

  const solverTurns = turns
    .map(([arc, next, turnCost]): Turn => [solverArcs[arc], solverArcs[next], turnCost ?? Infinity])
    .filter(([arc, next]) => arc >= 0 && next >= 0);
  return {
    graph: new RoadGraph({ nodeCount, tail, head, cost, opposite, turns: solverTurns }),
    tasks,
    start: depot ?? undefined,
    taskLinks,
    toRoute: (walk) => ({
      arcs: walk.arcs.map((arc) => instanceArcs[arc]),
      served: walk.tasks.map((task) => task !== DEADHEAD),
    }),
  };
}
