import { itemsOf } from '../../graph/adjacency.js';
import type { RoadGraph } from '../../graph/road-graph.js';
import { UnionFind } from '../../graph/union-find.js';
import { undirectedPaths } from '../model/neighbours.js';

/** Keeps a ratio that is whole but for rounding from being rounded up. */
const TOLERANCE = 1e-9;

export interface MoatPass {
  tail: number;
  head: number;
  work: number;
  demand: number;
}

export interface MoatFleet {
  /** The nodes at which routes start, end or refill. */
  terminals: number[];
  /** The largest of any vehicle. */
  capacity: number;
  /** How many routes may end anywhere. */
  openEnds: number;
}

export function wholeTimes(amount: number, each: number): number {
  return amount > 0 ? Math.ceil(amount / each - TOLERANCE) : 0;
}

/**
 * The streets farther than some depth from every terminal fall into regions. A region's demand and work
 * say how many trips must enter it. Between a region and the next larger one lies a band of streets, known
 * as a moat, which each of those trips crosses twice:
 *
 *     depot ──── 3 trips ──── ( 2 trips ──── ( 1 trip ) )
 *           │◀── width ───▶│   │◀── width ──▶│
 *
 * No arc is shorter than the moats that it crosses, so widths times crossings is a lower bound.
 * A region and the moat around it are stored at its node of least depth.
 */
export class Moats {
  /** The nodes that are no terminals, the deepest first. */
  private readonly nodes: number[];
  private readonly depth: Float64Array;
  /** Node → the next larger region, or -1. */
  private readonly parent: Int32Array;
  /** Region → the demand and number of the passes that touch it, and the work and number of those inside. */
  private readonly demand: Float64Array;
  private readonly touching: Float64Array;
  private readonly work: Float64Array;
  private readonly inside: Float64Array;

  constructor(
    private readonly graph: RoadGraph,
    passes: MoatPass[],
    private readonly fleet: MoatFleet,
  ) {
    const depth = (this.depth = undirectedPaths(graph)
      .startFrom(fleet.terminals)
      .finish().distance);
    this.nodes = [...depth.keys()].filter((node) => depth[node] > 0 && depth[node] < Infinity);
    this.nodes.sort((first, second) => depth[second] - depth[first] || first - second);
    this.parent = this.nestRegions();

    const sums = Array.from({ length: 4 }, () => new Float64Array(graph.nodeCount));
    [this.demand, this.touching, this.work, this.inside] = sums;
    for (const { tail, head, work, demand } of passes) {
      const isTailFirst = (depth[head] - depth[tail] || tail - head) < 0;
      const [deep, shallow] = isTailFirst ? [tail, head] : [head, tail];
      this.demand[deep] += demand;
      this.touching[deep]++;
      this.work[shallow] += work;
      this.inside[shallow]++;
    }
    for (const node of this.nodes) {
      if (this.parent[node] >= 0)
        for (const values of sums) values[this.parent[node]] += values[node];
    }
  }

  /** A lower bound on the deadhead of any plan whose routes each cost at most `limit`. */
  deadhead(limit: number): number {
    let deadhead = 0;
    for (const node of this.nodes) {
      const width = this.width(node);
      if (width === 0) continue;
      const served = this.touching[node] - this.inside[node];
      const evenly = this.fleet.openEnds === 0 ? served + (served % 2) : served;
      deadhead += width * (Math.max(evenly, this.crossings(node, limit)) - served);
    }
    return deadhead;
  }

  private width(node: number): number {
    return this.depth[node] - (this.parent[node] < 0 ? 0 : this.depth[this.parent[node]]);
  }

  private crossings(node: number, limit: number): number {
    const { capacity, openEnds } = this.fleet;
    if (this.touching[node] === 0) return 0;
    const leftForWork = Math.max(0, limit - (openEnds > 0 ? 1 : 2) * this.depth[node]);
    const trips = Math.max(
      1,
      wholeTimes(this.demand[node], capacity),
      wholeTimes(this.work[node], leftForWork),
    );
    return 2 * trips - Math.min(trips, openEnds, Number.MAX_SAFE_INTEGER);
  }

  private nestRegions(): Int32Array {
    const { nodeCount, outgoing, incoming, tail, head } = this.graph;
    const parent = new Int32Array(nodeCount).fill(-1);
    const regions = new UnionFind(nodeCount);
    /** The root of a set → its shallowest node; -1 for a node that is not yet in a region. */
    const shallowest = new Int32Array(nodeCount).fill(-1);
    for (const node of this.nodes) {
      shallowest[node] = node;
      const onward = itemsOf(outgoing, node).map((arc) => head[arc]);
      for (const other of [...onward, ...itemsOf(incoming, node).map((arc) => tail[arc])]) {
        const region = shallowest[regions.find(other)];
        if (region < 0 || region === node) continue;
        parent[region] = node;
        regions.union(node, other);
        shallowest[regions.find(node)] = node;
      }
    }
    return parent;
  }
}
