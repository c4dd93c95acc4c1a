import { OUTSIDE, type Links } from './links.js';
import { wholeTimes } from './moats.js';

/** What one trip can do at most. */
export interface TripLimits {
  /** The largest of any vehicle. */
  capacity: number;
  /** No route takes more than this. */
  longest: number;
  /** Node of the fleet's graph → its distance from the nearest place where a route starts or ends. */
  depths: Float64Array;
  hasOpenEnds: boolean;
}

/** What decides whether trips enter a set of junctions often enough. */
export interface RegionSums {
  /** How often the solution drives across its border. */
  crossings: number;
  /** The number and demand of the passes that touch it, and the work of those that lie within it. */
  passes: number;
  demand: number;
  work: number;
  /** No junction of it is nearer than this to where routes start or end. */
  depth: number;
}

/** How many trips must enter a region. A trip is a route's drive from one filling to the next. */
export function tripsInto(
  { passes, demand, work, depth }: RegionSums,
  { capacity, longest, hasOpenEnds }: TripLimits,
): number {
  if (passes === 0) return 0;
  const leftForWork = longest - (hasOpenEnds ? 1 : 2) * depth;
  const shifts = leftForWork > 0 ? wholeTimes(work, leftForWork) : 1;
  return Math.max(1, wholeTimes(demand, capacity), shifts);
}

/** A set of junctions that changes by one at a time, and keeps its sums. */
export class Region implements RegionSums {
  crossings = 0;
  passes = 0;
  demand = 0;
  work = 0;
  depth = Infinity;
  readonly isInside: Uint8Array;
  /** Node → the drives and demand on all its links, and on those that lead into the region. */
  private readonly drivesAt: Float64Array;
  private readonly demandAt: Float64Array;
  private readonly drivesInto: Float64Array;
  private readonly demandInto: Float64Array;
  /** Node → how many of its links cross the border. */
  private readonly bordersAt: Int32Array;
  /** The nodes that have been inside or beside it since it was last cleared. */
  readonly seen: number[] = [];
  private readonly isSeen: Uint8Array;

  constructor(
    private readonly links: Links,
    private readonly depths: Float64Array,
  ) {
    const { nodeCount } = links;
    this.isInside = new Uint8Array(nodeCount);
    this.isSeen = new Uint8Array(nodeCount);
    this.bordersAt = new Int32Array(nodeCount);
    [this.drivesAt, this.demandAt, this.drivesInto, this.demandInto] = [0, 1, 2, 3].map(
      () => new Float64Array(nodeCount),
    );
  }

  /** Call it after the links have been read anew. */
  read(): void {
    const { ends, drives, demand, loopDemand } = this.links;
    this.clear();
    this.drivesAt.fill(0);
    this.demandAt.set(loopDemand);
    ends.forEach((node, end) => {
      this.drivesAt[node] += drives[end >> 1];
      this.demandAt[node] += demand[end >> 1];
    });
  }

  clear(): void {
    for (const node of this.seen) {
      this.isInside[node] = this.isSeen[node] = this.bordersAt[node] = 0;
      this.drivesInto[node] = this.demandInto[node] = 0;
    }
    this.seen.length = 0;
    this.crossings = this.passes = this.demand = this.work = 0;
    this.depth = Infinity;
  }

  members(): number[] {
    return this.seen.filter((node) => this.isInside[node]);
  }

  sums(): RegionSums {
    const { crossings, passes, demand, work, depth } = this;
    return { crossings, passes, demand, work, depth };
  }

  isAtBorder(node: number): boolean {
    return this.bordersAt[node] > 0 && node !== OUTSIDE;
  }

  /** How `crossings` and `demand` change if the node goes in or out. */
  crossingsChange(node: number): number {
    const change = this.drivesAt[node] - 2 * this.drivesInto[node];
    return this.isInside[node] ? -change : change;
  }

  demandChange(node: number): number {
    const change = this.demandAt[node] - this.demandInto[node];
    return this.isInside[node] ? -change : change;
  }

  /** Moves a node in or out. The depth never grows again, which only weakens what follows from it. */
  flip(node: number): void {
    const { links, isInside } = this;
    const { start, items } = links.endsAt;
    const sign = isInside[node] ? -1 : 1;
    this.crossings += this.crossingsChange(node);
    this.demand += this.demandChange(node);
    this.passes += sign * links.loopPasses[node];
    this.work += sign * links.loopWork[node];
    this.depth = Math.min(this.depth, this.depths[node]);
    isInside[node] ^= 1;
    this.see(node);
    for (let at = start[node]; at < start[node + 1]; at++) {
      const link = items[at] >> 1;
      const other = links.ends[items[at] ^ 1];
      if (isInside[other]) this.work += sign * links.work[link];
      else this.passes += sign * links.passes[link];
      this.drivesInto[other] += sign * links.drives[link];
      this.demandInto[other] += sign * links.demand[link];
      const border = isInside[other] === isInside[node] ? -1 : 1;
      this.bordersAt[other] += border;
      this.bordersAt[node] += border;
      this.see(other);
    }
  }

  private see(node: number): void {
    if (!this.isSeen[node]) this.seen.push(node);
    this.isSeen[node] = 1;
  }
}
