import { itemsOf } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import { sum } from '../sum.js';

/**
 * A lower bound on the cost of turns, most of it the U-turns in dead ends. One passage through a node
 * joins at most two passes, and pays at least the cheapest turn there, unless a route starts or ends in it.
 */
export function forcedTurnCost(
  graph: RoadGraph,
  passes: { tail: number; head: number }[],
  depots: number[],
  openEnds: number,
): number {
  if (!graph.hasTurns) return 0;
  const passEnds = new Int32Array(graph.nodeCount);
  for (const { tail, head } of passes) {
    passEnds[tail]++;
    passEnds[head]++;
  }
  for (const depot of depots) passEnds[depot] = 0;

  const turnCosts: number[] = [];
  passEnds.forEach((ends, node) => {
    const cost = ends > 0 ? cheapestTurnAt(graph, node) : 0;
    // Where no turn is allowed, only a route's open end can have served.
    if (cost > 0 && cost < Infinity)
      for (let left = ends; left > 0; left -= 2) turnCosts.push(cost);
  });
  return sum(turnCosts.sort((first, second) => second - first).slice(openEnds));
}

function cheapestTurnAt(graph: RoadGraph, node: number): number {
  let cheapest = Infinity;
  for (const arc of itemsOf(graph.incoming, node))
    for (const next of itemsOf(graph.outgoing, node))
      cheapest = Math.min(cheapest, graph.turnCost(arc, next));
  return cheapest;
}
