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
  const [tail, head, cost, opposite, instanceArcs, taskLinks]: number[][] = [
    [],
    [],
    [],
    [],
    [],
    [],
  ];
  const solverArcs = new Int32Array(2 * links.length).fill(-1);
  const tasks: Task[] = [];
  let nodeCount = (depot ?? 0) + 1;

  const addArc = (
    instanceArc: number,
    from: number,
    to: number,
    arcCost: number,
    otherWay: number,
  ): number => {
    tail.push(from);
    head.push(to);
    cost.push(arcCost);
    opposite.push(otherWay);
    return (solverArcs[instanceArc] = instanceArcs.push(instanceArc) - 1);
  };
  const addTask = (link: number, arcs: number[], passes: number | undefined): void => {
    if (!passes) return;
    tasks.push({ arcs, passes });
    taskLinks.push(link);
  };

  links.forEach((link, index) => {
    nodeCount = Math.max(nodeCount, link.from + 1, link.to + 1);
    const backward = link.reverseCost == null ? -1 : tail.length + 1;
    const forward = addArc(2 * index, link.from, link.to, link.cost, backward);
    if (link.reverseCost != null)
      addArc(2 * index + 1, link.to, link.from, link.reverseCost, forward);
    addTask(index, [forward], link.forward);
    addTask(index, [backward], link.backward);
    addTask(index, backward < 0 ? [forward] : [forward, backward], link.either);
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
