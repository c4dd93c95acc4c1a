import { groupByKey, type Adjacency } from './adjacency.js';

/** `[arc, next arc, cost]`, with `Infinity` for a forbidden turn. Turns not listed are free. */
export type Turn = readonly [number, number, number];

/** Plain data, so it can cross to another thread. Costs are whole numbers from 0 up. */
export interface RoadGraphData {
  nodeCount: number;
  tail: ArrayLike<number>;
  head: ArrayLike<number>;
  cost: ArrayLike<number>;
  /** The arc that drives the same street the other way, or -1. */
  opposite: ArrayLike<number>;
  turns: readonly Turn[];
  /** The arcs that may be driven only to serve them. The opposite of one must be one too. */
  serviceOnly?: readonly number[];
}

/** Streets as the solver sees them: one arc per legal direction, and a cost per turn. */
export class RoadGraph {
  readonly nodeCount: number;
  readonly arcCount: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly opposite: Int32Array;
  /** Arc → 1 if it may not be deadheaded. */
  readonly isServiceOnly: Uint8Array;
  readonly outgoing: Adjacency;
  readonly incoming: Adjacency;
  /** Whether any turn costs something or is forbidden. */
  readonly hasTurns: boolean;
  /** Arc → where its turns start in `turnCosts`, or -1 when all of them are free. */
  private readonly turnStart: Int32Array;
  /** Arc → its place among the arcs that leave its tail. */
  private readonly exitRank: Int32Array;
  private readonly turnCosts: Float64Array;

  constructor(readonly data: RoadGraphData) {
    this.nodeCount = data.nodeCount;
    this.arcCount = data.tail.length;
    this.tail = new Int32Array(data.tail);
    this.head = new Int32Array(data.head);
    this.cost = new Float64Array(data.cost);
    this.opposite = new Int32Array(data.opposite);
    this.isServiceOnly = new Uint8Array(this.arcCount);
    for (const arc of data.serviceOnly ?? []) this.isServiceOnly[arc] = 1;
    this.outgoing = groupByKey(this.nodeCount, this.tail);
    this.incoming = groupByKey(this.nodeCount, this.head);

    const { start, items } = this.outgoing;
    this.exitRank = new Int32Array(this.arcCount);
    for (let at = 0; data.turns.length > 0 && at < items.length; at++)
      this.exitRank[items[at]] = at - start[this.tail[items[at]]];

    this.turnStart = new Int32Array(this.arcCount).fill(-1);
    let turnCount = 0;
    for (const [arc, , cost] of data.turns) {
      if (cost === 0 || this.turnStart[arc] >= 0) continue;
      this.turnStart[arc] = turnCount;
      turnCount += start[this.head[arc] + 1] - start[this.head[arc]];
    }
    this.hasTurns = turnCount > 0;
    this.turnCosts = new Float64Array(turnCount);
    for (const [arc, next, cost] of data.turns) {
      if (this.turnStart[arc] >= 0)
        this.turnCosts[this.turnStart[arc] + this.exitRank[next]] = cost;
    }
  }

  get hasServiceOnly(): boolean {
    return Boolean(this.data.serviceOnly?.length);
  }

  /** The cost of driving `next` straight after `arc`, which must end where `next` starts. */
  turnCost(arc: number, next: number): number {
    const start = this.turnStart[arc];
    return start < 0 ? 0 : this.turnCosts[start + this.exitRank[next]];
  }

  /** Whether every turn out of `arc` is free. */
  turnsFreely(arc: number): boolean {
    return this.turnStart[arc] < 0;
  }

  /** Arcs and the turns between them. The last arc and the first make no turn. */
  walkCost(arcs: ArrayLike<number>): number {
    let cost = 0;
    for (let step = 0; step < arcs.length; step++) {
      cost += this.cost[arcs[step]] + (step > 0 ? this.turnCost(arcs[step - 1], arcs[step]) : 0);
    }
    return cost;
  }
}
