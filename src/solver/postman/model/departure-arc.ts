import { itemsOf } from '../../graph/adjacency.js';
import { RoadGraph, type Turn } from '../../graph/road-graph.js';
import type { PostmanProblem } from '../../problem.js';

export function limitsFirstArc({ graph, start, firstArcs }: PostmanProblem): boolean {
  return firstArcs !== undefined && firstArcs.length < itemsOf(graph.outgoing, start!).length;
}

/** The same problem from a new start, whose one free arc leads only into `firstArcs`. */
export function withDepartureArc(problem: PostmanProblem): PostmanProblem {
  const { graph, tasks, start, firstArcs, end = start } = problem;
  const bans = Array.from(itemsOf(graph.outgoing, start!))
    .filter((arc) => !firstArcs!.includes(arc))
    .map((arc): Turn => [graph.arcCount, arc, Infinity]);
  return {
    graph: new RoadGraph({
      ...graph.data,
      nodeCount: graph.nodeCount + 1,
      tail: [...graph.tail, graph.nodeCount],
      head: [...graph.head, start!],
      cost: [...graph.cost, 0],
      opposite: [...graph.opposite, -1],
      turns: graph.data.turns.concat(bans),
    }),
    tasks,
    start: graph.nodeCount,
    end,
  };
}
