import type { Digraph } from '../graph/adjacency.js';
import { SpanningTree } from './spanning-tree.js';

/** All numbers are whole. A cycle of negative cost needs a finite capacity. */
export interface FlowProblem extends Digraph {
  cost: ArrayLike<number>;
  /** Unlimited when absent. */
  capacity?: ArrayLike<number>;
  /** Node → how much more flows out than in. */
  supply: ArrayLike<number>;
}

export interface Flow {
  /** By arc. */
  flow: Float64Array;
  cost: number;
  /** A forest of arcs that is an optimal basis. It gives a linear program a warm start. */
  basicArcs: number[];
}

/** The cheapest flow that meets every supply, or null when there is none. */
export function minCostFlow(problem: FlowProblem): Flow | null {
  return new NetworkSimplex(problem).solve();
}

/** The sign that makes an arc's reduced cost negative when it should enter the tree. */
const EMPTY = 1;
const FULL = -1;
const IN_TREE = 0;

/** The primal network simplex method. An added root takes up all supply through costly arcs at first. */
class NetworkSimplex {
  private readonly realArcCount: number;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  private readonly cost: Float64Array;
  private readonly capacity: Float64Array;
  private readonly flow: Float64Array;
  private readonly state: Int8Array;
  private readonly tree: SpanningTree;
  private searchFrom = 0;

  constructor({ nodeCount, tail, head, cost, capacity, supply }: FlowProblem) {
    this.realArcCount = tail.length;
    const arcCount = tail.length + nodeCount;
    this.tail = new Int32Array(arcCount);
    this.head = new Int32Array(arcCount);
    this.cost = new Float64Array(arcCount);
    this.capacity = new Float64Array(arcCount).fill(Infinity);
    this.flow = new Float64Array(arcCount);
    this.state = new Int8Array(arcCount).fill(EMPTY, 0, tail.length);
    this.tail.set(tail);
    this.head.set(head);
    this.cost.set(cost);
    if (capacity) this.capacity.set(capacity);

    const root = nodeCount;
    const dearerThanAnyPath = this.cost.reduce((sum, arcCost) => sum + Math.abs(arcCost), 1);
    this.tree = new SpanningTree(root, tail.length);
    for (let node = 0; node < nodeCount; node++) {
      const arc = tail.length + node;
      const gives = supply[node] >= 0;
      this.tail[arc] = gives ? node : root;
      this.head[arc] = gives ? root : node;
      this.flow[arc] = Math.abs(supply[node]);
      this.cost[arc] = this.tree.potential[node] = gives ? 0 : dearerThanAnyPath;
    }
  }

  solve(): Flow | null {
    for (let arc = this.findEnteringArc(); arc >= 0; arc = this.findEnteringArc()) this.pivot(arc);
    if (this.flow.subarray(this.realArcCount).some((units) => units > 0)) return null;
    const flow = this.flow.subarray(0, this.realArcCount);
    const basicArcs: number[] = [];
    let cost = 0;
    for (let arc = 0; arc < flow.length; arc++) {
      cost += flow[arc] * this.cost[arc];
      if (this.state[arc] === IN_TREE) basicArcs.push(arc);
    }
    return { flow, cost, basicArcs };
  }

  /** The best arc of the next block that has a profitable one, or -1 at the optimum. */
  private findEnteringArc(): number {
    const { state, cost, tail, head, realArcCount } = this;
    const { potential } = this.tree;
    const blockSize = Math.max(10, Math.floor(Math.sqrt(realArcCount)));
    let best = -1;
    let bestGain = 0;
    let arc = this.searchFrom;
    for (let seen = 0, blockEnd = blockSize; seen < realArcCount; seen++) {
      if (seen === blockEnd) {
        if (best >= 0) break;
        blockEnd += blockSize;
      }
      const gain = state[arc] * (cost[arc] + potential[tail[arc]] - potential[head[arc]]);
      if (gain < bestGain) {
        bestGain = gain;
        best = arc;
      }
      if (++arc === realArcCount) arc = 0;
    }
    this.searchFrom = arc;
    return best;
  }

  /** Sends flow round the cycle apex → `from` → entering arc → `to` → apex until an arc blocks it. */
  private pivot(entering: number): void {
    const { tail, head, flow, capacity, state, tree } = this;
    const { parent, parentArc, potential } = tree;
    const sign = state[entering];
    const from = sign === EMPTY ? tail[entering] : head[entering];
    const to = sign === EMPTY ? head[entering] : tail[entering];
    const apex = tree.commonAncestor(from, to);

    // Of equally tight arcs the last on the cycle leaves, which rules out cycling.
    let units = capacity[entering];
    let blocked = -1;
    let blockedOnWayDown = false;
    for (let node = from; node !== apex; node = parent[node]) {
      const arc = parentArc[node];
      const room = tail[arc] === node ? flow[arc] : capacity[arc] - flow[arc];
      if (room >= units) continue;
      units = room;
      blocked = node;
      blockedOnWayDown = true;
    }
    for (let node = to; node !== apex; node = parent[node]) {
      const arc = parentArc[node];
      const room = tail[arc] === node ? capacity[arc] - flow[arc] : flow[arc];
      if (room > units) continue;
      units = room;
      blocked = node;
      blockedOnWayDown = false;
    }
    if (units === Infinity)
      throw new Error('The flow problem has an unlimited cycle of negative cost.');

    if (units > 0) {
      flow[entering] += sign * units;
      this.sendUp(from, apex, -units);
      this.sendUp(to, apex, units);
    }
    if (blocked < 0) {
      state[entering] = -sign;
      return;
    }
    const leaving = parentArc[blocked];
    state[leaving] = flow[leaving] === 0 ? EMPTY : FULL;
    state[entering] = IN_TREE;
    const inner = blockedOnWayDown ? from : to;
    const outer = blockedOnWayDown ? to : from;
    const reducedCost = this.cost[entering] + potential[tail[entering]] - potential[head[entering]];
    tree.rehang(
      blocked,
      inner,
      outer,
      entering,
      apex,
      inner === head[entering] ? reducedCost : -reducedCost,
    );
  }

  private sendUp(start: number, apex: number, units: number): void {
    const { parent, parentArc } = this.tree;
    for (let node = start; node !== apex; node = parent[node]) {
      const arc = parentArc[node];
      this.flow[arc] += this.tail[arc] === node ? units : -units;
    }
  }
}
