import { groupByKey, type Adjacency, type Digraph } from './adjacency.js';
import { MinHeap } from './min-heap.js';

/**
 * Dijkstra's search, driven by the caller one node at a time. It can be used again and again: a search
 * costs only as much as it explores. To search against the arcs, swap `tail` and `head`.
 */
export class ShortestPaths {
  /** Node → its distance from the nearest source, or Infinity. Final once the node is settled. */
  readonly distance: Float64Array;
  /** Node → the arc by which it was reached, or -1 for a source. */
  readonly viaArc: Int32Array;
  private readonly outgoing: Adjacency;
  private readonly heap = new MinHeap();
  private readonly reached: number[] = [];

  /** `cost` is read as the search goes, and may change between searches. Infinity closes an arc. */
  constructor(
    private readonly graph: Digraph,
    private readonly cost: ArrayLike<number>,
  ) {
    this.outgoing = groupByKey(graph.nodeCount, graph.tail);
    this.distance = new Float64Array(graph.nodeCount).fill(Infinity);
    this.viaArc = new Int32Array(graph.nodeCount);
  }

  /** Forgets the last search and begins one from `sources`. */
  startFrom(sources: Iterable<number>): this {
    for (const node of this.reached) this.distance[node] = Infinity;
    this.reached.length = 0;
    this.heap.clear();
    for (const source of sources) this.addSource(source);
    return this;
  }

  /** May be called in mid-search: nodes that the new source brings nearer are settled again. */
  addSource(node: number, distance = 0): void {
    this.reach(node, distance, -1);
  }

  /** Settles and returns the nearest open node, or -1 when none is left within `maxDistance`. */
  next(maxDistance = Infinity): number {
    const { heap, distance, cost } = this;
    const { start, items } = this.outgoing;
    while (heap.size > 0 && heap.minKey <= maxDistance) {
      const key = heap.minKey;
      const node = heap.pop();
      if (key > distance[node]) continue;
      for (let at = start[node]; at < start[node + 1]; at++) {
        const arc = items[at];
        this.reach(this.graph.head[arc], key + cost[arc], arc);
      }
      return node;
    }
    return -1;
  }

  /** Settles every node within `maxDistance`. */
  finish(maxDistance = Infinity): this {
    while (this.next(maxDistance) >= 0);
    return this;
  }

  /** The arcs from a source to a settled `node`. */
  pathTo(node: number): number[] {
    const path: number[] = [];
    for (let arc = this.viaArc[node]; arc >= 0; arc = this.viaArc[this.graph.tail[arc]])
      path.push(arc);
    return path.reverse();
  }

  private reach(node: number, distance: number, arc: number): void {
    if (distance >= this.distance[node]) return;
    if (this.distance[node] === Infinity) this.reached.push(node);
    this.distance[node] = distance;
    this.viaArc[node] = arc;
    this.heap.push(node, distance);
  }
}
