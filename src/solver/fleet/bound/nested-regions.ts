import { UnionFind } from '../../graph/union-find.js';
import type { Links } from './links.js';
import type { RegionSums } from './region.js';

/**
 * The regions that form as junctions are added in a given order, each joining those beside it. Region `i`
 * is the one that `order[i]` is part of just after it is added. All their sums take linear time together.
 */
export class NestedRegions {
  readonly sums: RegionSums[] = [];
  /** Region → the next larger one, or -1. */
  readonly parent: Int32Array;
  /** The members of a region follow each other in a chain, from `first` to the node that was added last. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;

  constructor(
    links: Links,
    depths: Float64Array,
    private readonly order: number[],
  ) {
    const { start, items } = links.endsAt;
    const sets = new UnionFind(order.length);
    /** The root of a set → its newest region. */
    const newest = new Int32Array(order.length);
    const indexOf = new Int32Array(links.nodeCount).fill(-1);
    this.parent = new Int32Array(order.length).fill(-1);
    this.first = new Int32Array(order.length);
    this.next = new Int32Array(order.length);
    order.forEach((node, index) => {
      const sums: RegionSums = {
        crossings: 0,
        passes: links.loopPasses[node],
        demand: links.loopDemand[node],
        work: links.loopWork[node],
        depth: depths[node],
      };
      this.first[index] = newest[index] = indexOf[node] = index;
      for (let at = start[node]; at < start[node + 1]; at++) {
        const link = items[at] >> 1;
        const other = indexOf[links.ends[items[at] ^ 1]];
        if (other < 0) {
          sums.crossings += links.drives[link];
          sums.passes += links.passes[link];
          sums.demand += links.demand[link];
          continue;
        }
        sums.crossings -= links.drives[link];
        sums.work += links.work[link];
        const inner = newest[sets.find(other)];
        if (inner === index) continue;
        addTo(sums, this.sums[inner]);
        this.parent[inner] = index;
        this.next[inner] = this.first[index];
        this.first[index] = this.first[inner];
        sets.union(index, other);
        newest[sets.find(index)] = index;
      }
      this.sums.push(sums);
    });
  }

  membersOf(region: number): number[] {
    const members = [this.order[region]];
    for (let at = this.first[region]; at !== region; at = this.next[at])
      members.push(this.order[at]);
    return members;
  }
}

function addTo(sums: RegionSums, inner: RegionSums): void {
  sums.crossings += inner.crossings;
  sums.passes += inner.passes;
  sums.demand += inner.demand;
  sums.work += inner.work;
  sums.depth = Math.min(sums.depth, inner.depth);
}
