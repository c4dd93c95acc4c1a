import { groupByKey, type Adjacency, type Digraph } from '../../graph/adjacency.js';
import { MinHeap } from '../../graph/min-heap.js';
import type { Landmarks } from './landmarks.js';

export const EVERYWHERE = -1;

/** A* search for the cheapest path and, when given durations, the quickest of the equally cheap. */
export class PathFinder {
  /** Place → the cost and duration of the best path that the last search found to it. */
  readonly cost: Float64Array;
  readonly duration: Float64Array;
  private readonly viaEdge: Int32Array;
  /** Place → a lower bound on the rest of the way. */
  private readonly ahead: Float64Array;
  private readonly outgoing: Adjacency;
  private readonly heap = new MinHeap();
  private readonly reached: Int32Array;
  private reachedCount = 0;

  constructor(
    private readonly graph: Digraph,
    private readonly edgeCost: Float64Array,
    private readonly edgeDuration?: Float64Array,
  ) {
    this.outgoing = groupByKey(graph.nodeCount, graph.tail);
    this.cost = new Float64Array(graph.nodeCount).fill(Infinity);
    this.duration = new Float64Array(graph.nodeCount);
    this.ahead = new Float64Array(graph.nodeCount);
    this.viaEdge = new Int32Array(graph.nodeCount);
    this.reached = new Int32Array(graph.nodeCount);
  }

  /** The cost from `from` to `to` if it is at most `limit`, or else a lower bound above `limit`. */
  search(from: number, to: number, limit = Infinity, landmarks?: Landmarks): number {
    const { heap, cost, duration, ahead, edgeCost, edgeDuration } = this;
    const { start, items } = this.outgoing;
    this.restart(from);
    while (heap.size > 0) {
      const key = heap.minKey;
      // With durations, a path that is no dearer may yet be quicker.
      if (to >= 0 && (edgeDuration ? key > cost[to] : key >= cost[to])) break;
      if (key > limit) return key;
      const place = heap.pop();
      if (key > cost[place] + ahead[place]) continue;
      for (let at = start[place]; at < start[place + 1]; at++) {
        const edge = items[at];
        const next = this.graph.head[edge];
        const nextCost = cost[place] + edgeCost[edge];
        if (nextCost > cost[next] || nextCost === Infinity) continue;
        const nextDuration = edgeDuration ? duration[place] + edgeDuration[edge] : 0;
        if (nextCost === cost[next] && nextDuration >= duration[next]) continue;
        if (cost[next] === Infinity) {
          this.reached[this.reachedCount++] = next;
          ahead[next] = landmarks ? landmarks.atLeast(next, to) : 0;
        }
        cost[next] = nextCost;
        duration[next] = nextDuration;
        this.viaEdge[next] = edge;
        if (ahead[next] < Infinity) heap.push(next, nextCost + ahead[next]);
      }
    }
    return to >= 0 ? cost[to] : Infinity;
  }

  /** The edges of the path that the last search found to `place`. */
  edgesTo(place: number): number[] {
    const edges: number[] = [];
    for (let edge = this.viaEdge[place]; edge >= 0; edge = this.viaEdge[this.graph.tail[edge]])
      edges.push(edge);
    return edges.reverse();
  }

  private restart(from: number): void {
    while (this.reachedCount > 0) this.cost[this.reached[--this.reachedCount]] = Infinity;
    this.reached[this.reachedCount++] = from;
    this.cost[from] = this.duration[from] = this.ahead[from] = 0;
    this.viaEdge[from] = -1;
    this.heap.clear();
    this.heap.push(from, 0);
  }
}
