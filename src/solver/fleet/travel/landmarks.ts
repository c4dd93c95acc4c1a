import type { Digraph } from '../../graph/adjacency.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';

const LANDMARKS = 8;
const WIDTH = 2 * LANDMARKS;

/** Lower bounds on distances, by the triangle inequality through a few places at the edge of the map. */
export class Landmarks {
  /** Per place and landmark: the distance from the landmark, and minus the distance to it. */
  private readonly table: Float64Array;

  /** The landmarks are chosen among the places that can be reached from `inside` and lead back to it. */
  constructor(graph: Digraph, cost: ArrayLike<number>, inside: number) {
    const { nodeCount, tail, head } = graph;
    const outward = new ShortestPaths(graph, cost);
    const inward = new ShortestPaths({ nodeCount, tail: head, head: tail }, cost);
    const roundTrip = new Float64Array(nodeCount).fill(Infinity);
    this.table = new Float64Array(WIDTH * nodeCount);
    for (let column = 0, landmark = inside; column < WIDTH; column += 2) {
      const from = outward.startFrom([landmark]).finish().distance;
      const to = inward.startFrom([landmark]).finish().distance;
      let farthest = 0;
      for (let place = 0; place < nodeCount; place++) {
        this.table[WIDTH * place + column] = from[place];
        this.table[WIDTH * place + column + 1] = -to[place];
        roundTrip[place] = Math.min(roundTrip[place], from[place] + to[place]);
        if (roundTrip[place] < Infinity && roundTrip[place] > farthest) {
          farthest = roundTrip[place];
          landmark = place;
        }
      }
    }
  }

  atLeast(from: number, to: number): number {
    const { table } = this;
    let bound = 0;
    for (let column = 0; column < WIDTH; column++) {
      // A landmark that is cut off from both gives NaN, which fails the comparison.
      const difference = table[WIDTH * to + column] - table[WIDTH * from + column];
      if (difference > bound) bound = difference;
    }
    return bound;
  }
}
