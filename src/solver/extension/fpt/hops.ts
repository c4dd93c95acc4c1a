import { ShortestPaths } from '../../graph/shortest-paths.js';
import type { WeightedGraph } from '../../matching/t-join.js';
import type { Port } from './black-gray.js';

/** The ways from one port to the next. */
export interface Hops {
  /** `weight[to * portCount + from]`, or Infinity. */
  weight: Float64Array;
  /** The candidates that make up the hop between two vertices. */
  arcsBetween(from: number, to: number): number[];
}

/**
 * Observation 4: a hop is a lightest path, which takes the isolated vertices out of the program. The paths
 * may pass through other vertices too, so no visit is needed merely to save weight.
 */
export function shortestPathHops(candidates: WeightedGraph, ports: Port[]): Hops {
  const paths = new ShortestPaths(candidates, candidates.cost);
  const weight = new Float64Array(ports.length ** 2);
  ports.forEach(({ exit }, from) => {
    paths.startFrom([exit]).finish();
    ports.forEach(({ entry }, to) => (weight[to * ports.length + from] = paths.distance[entry]));
  });
  return {
    weight,
    arcsBetween: (from, to) => paths.startFrom([from]).finish().pathTo(to),
  };
}

/** A hop is one arc. A budget needs this, since it counts the arcs that a shortest path would hide. */
export function singleArcHops({ nodeCount, tail, head, cost }: WeightedGraph, ports: Port[]): Hops {
  const lightest = new Int32Array(nodeCount ** 2).fill(-1);
  for (let arc = 0; arc < tail.length; arc++) {
    const pair = tail[arc] * nodeCount + head[arc];
    if (lightest[pair] < 0 || cost[arc] < cost[lightest[pair]]) lightest[pair] = arc;
  }
  const weight = new Float64Array(ports.length ** 2).fill(Infinity);
  ports.forEach(({ exit }, from) => {
    ports.forEach(({ entry }, to) => {
      const arc = lightest[exit * nodeCount + entry];
      if (arc >= 0) weight[to * ports.length + from] = cost[arc];
    });
  });
  return { weight, arcsBetween: (from, to) => [lightest[from * nodeCount + to]] };
}
