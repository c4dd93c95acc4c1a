import type { Random } from '../../../common/random.js';
import { MinHeap } from '../../graph/min-heap.js';
import { ShortestPaths } from '../../graph/shortest-paths.js';
import { OUTSIDE, type Links } from './links.js';
import { NestedRegions } from './nested-regions.js';
import { Region, tripsInto, type RegionSums, type TripLimits } from './region.js';

const LEAST_VIOLATION = 0.02;
/** The work of one search, for each junction. */
const EFFORT = 300;
/** How much chance counts in the second removal order, in crossings. */
const REMOVAL_NOISE = 0.3;
const TABU_STEPS = 30;
/** How often the tabu search aims at one trip more than its region needs. */
const EXTRA_TRIP_CHANCE = 0.4;

/** A set of junctions that the solution enters less often than `trips` times. */
export interface ViolatedRegion {
  members: number[];
  trips: number;
  /** The crossings that are missing. */
  violation: number;
}

/** Heuristics that look for violated regions. To find the most violated one is NP-hard. */
export class RegionSearch {
  /** A measure of effort that is the same in every run. */
  work = 0;
  private readonly depths: Float64Array;
  private readonly region: Region;
  private readonly lengths: Float64Array;
  private readonly paths: ShortestPaths;
  /** Random numbers by junction, whose sum tells one region from another. */
  private readonly keys: Float64Array;
  private readonly found = new Map<number, ViolatedRegion>();
  private readonly tabuUntil: Int32Array;
  private step = 0;

  constructor(
    private readonly links: Links,
    private readonly limits: TripLimits,
    private readonly random: Random,
  ) {
    const { nodeCount, ends } = links;
    this.depths = Float64Array.from(links.fleetNode, (node) => limits.depths[node] ?? 0);
    this.region = new Region(links, this.depths);
    this.lengths = new Float64Array(ends.length);
    const head = ends.map((_, end) => ends[end ^ 1]);
    this.paths = new ShortestPaths({ nodeCount, tail: ends, head }, this.lengths);
    this.keys = Float64Array.from(links.fleetNode, () => random.below(2 ** 30));
    this.tabuUntil = new Int32Array(nodeCount);
  }

  /** Regions beyond some distance from the depots. These can be found before there is a solution. */
  findByDepth(): ViolatedRegion[] {
    const { depths } = this;
    this.found.clear();
    const junctions = [...depths.keys()].filter((node) => node !== OUTSIDE);
    this.keepNested(junctions.sort((first, second) => depths[second] - depths[first]));
    return [...this.found.values()];
  }

  /** Regions like the `known` ones are searched too, as a solution often evades a cut by a street or two. */
  find(known: ViolatedRegion[]): ViolatedRegion[] {
    const { links, random } = this;
    this.region.read();
    this.found.clear();
    this.keepNested(this.orderByReducedCost());
    for (const noise of [0, REMOVAL_NOISE]) this.keepNested(this.orderByRemoval(noise));
    const starts = [...this.found.values(), ...known];
    random.shuffle(starts);
    const lastWork = this.work + EFFORT * links.nodeCount;
    for (let at = 0; this.work < lastWork; at++) {
      if (at < starts.length) this.searchFrom(starts[at].members);
      this.grow(1 + random.below(links.nodeCount - 1));
    }
    return [...this.found.values()];
  }

  private violationOf(sums: RegionSums): number {
    return 2 * tripsInto(sums, this.limits) - sums.crossings;
  }

  /** What moving a junction in or out does to the region's crossings, less those that its demand asks for. */
  private slackChange(node: number): number {
    const { region, limits } = this;
    return region.crossingsChange(node) - (2 * region.demandChange(node)) / limits.capacity;
  }

  private keep(members: number[], sums: RegionSums): void {
    let key = 0;
    for (const node of members) key += this.keys[node];
    this.work += members.length;
    const trips = tripsInto(sums, this.limits);
    this.found.set(key, { members, trips, violation: this.violationOf(sums) });
  }

  /** The junctions that cost most to reach come first, as a cut around those raises the bound most. */
  private orderByReducedCost(): number[] {
    const { links, lengths, paths, random } = this;
    for (let end = 0; end < lengths.length; end++) {
      const tieBreak = (1e-3 * (1 + random.next())) / (0.1 + links.drives[end >> 1]);
      lengths[end] = links.reducedCost[end >> 1] + tieBreak;
    }
    const order: number[] = [];
    paths.startFrom([OUTSIDE]).next();
    for (let node = paths.next(); node >= 0; node = paths.next()) order.push(node);
    return order.reverse();
  }

  /** Takes junctions out of the whole map, each time the one that leaves least slack. The last comes first. */
  private orderByRemoval(noise: number): number[] {
    const { links, region, random } = this;
    region.clear();
    for (let node = 1; node < links.nodeCount; node++) region.flip(node);
    const offsets = this.keys.map(() => noise * random.next());
    const keyOf = (node: number): number => this.slackChange(node) + offsets[node];
    return [...this.flipGreedily(links.neighboursOf(OUTSIDE), 1, keyOf)].reverse();
  }

  /** Flips junctions that are on `side` and beside those flipped before, the one with the least key first. */
  private *flipGreedily(
    firsts: number[],
    side: 0 | 1,
    keyOf: (node: number) => number,
  ): Generator<number> {
    const { links, region } = this;
    const heap = new MinHeap();
    const offer = (node: number): void => {
      if (node !== OUTSIDE && region.isInside[node] === side) heap.push(node, keyOf(node));
    };
    firsts.forEach(offer);
    while (heap.size > 0) {
      const key = heap.minKey;
      const node = heap.pop();
      if (region.isInside[node] !== side || key !== keyOf(node)) continue;
      region.flip(node);
      this.work += 10;
      yield node;
      links.neighboursOf(node).forEach(offer);
    }
  }

  /** Regions that differ by a few junctions give much the same cut, so only the best of those is kept. */
  private keepNested(order: number[]): void {
    const nested = new NestedRegions(this.links, this.depths, order);
    const { sums, parent } = nested;
    const violation = sums.map((each) => this.violationOf(each));
    /** By region: the best one within it that is not yet kept, and how many regions that has waited. */
    const best = new Int32Array(order.length).fill(-1);
    const waited = new Int32Array(order.length);
    const size = new Int32Array(order.length).fill(1);
    this.work += 10 * order.length;
    for (let at = 0; at < order.length; at++) {
      if (violation[at] > (best[at] < 0 ? LEAST_VIOLATION : violation[best[at]] + 1e-6))
        best[at] = at;
      const outer = parent[at];
      if (outer >= 0) size[outer] += size[at];
      if (best[at] < 0) continue;
      if (outer < 0 || best[outer] >= 0 || 2 * waited[at] >= Math.sqrt(size[at]))
        this.keep(nested.membersOf(best[at]), sums[best[at]]);
      else [best[outer], waited[outer]] = [best[at], waited[at] + 1];
    }
  }

  /** Grows a region to a random size, mostly small, and searches on from the stage nearest to violation. */
  private grow(seed: number): void {
    const { region, random } = this;
    const mostMembers = 3 / (0.002 + random.next());
    const members: number[] = [];
    let best = { size: 0, violation: -1 };
    region.clear();
    for (const node of this.flipGreedily([seed], 0, (each) => this.slackChange(each))) {
      members.push(node);
      const violation = this.violationOf(region);
      const isPromising = violation > LEAST_VIOLATION || tripsInto(region, this.limits) > 1;
      if (isPromising && violation > best.violation) best = { size: members.length, violation };
      if (members.length >= mostMembers) break;
    }
    if (best.size > 0) this.searchFrom(members.slice(0, best.size));
  }

  /** A short tabu search for the fewest crossings around enough demand for a given number of trips. */
  private searchFrom(members: number[]): void {
    const { region, limits, random, tabuUntil } = this;
    region.clear();
    for (const node of members) region.flip(node);
    this.work += 3 * members.length;
    const trips = tripsInto(region, limits) + Number(random.next() < EXTRA_TRIP_CHANCE);
    const leastDemand =
      trips > 1 && limits.capacity < Infinity ? (trips - 1) * limits.capacity + 1 : 0;
    const shortfallPrice = (2 + 10 * random.next()) / limits.capacity;
    let bestViolation = LEAST_VIOLATION;
    let best: [number[], RegionSums] | undefined;
    for (let left = TABU_STEPS; left > 0; left--) {
      const violation = this.violationOf(region);
      if (violation > bestViolation) {
        bestViolation = violation + 1e-6;
        best = [region.members(), region.sums()];
      }
      const node = this.cheapestFlip(leastDemand, shortfallPrice);
      if (node < 0) break;
      region.flip(node);
      tabuUntil[node] = this.step + 5 + random.below(5);
    }
    if (best) this.keep(...best);
  }

  private cheapestFlip(leastDemand: number, shortfallPrice: number): number {
    const { region, random, tabuUntil } = this;
    this.step++;
    this.work += region.seen.length / 3;
    let [cheapest, leastPrice] = [-1, Infinity];
    for (const node of region.seen) {
      if (!region.isAtBorder(node) || tabuUntil[node] > this.step) continue;
      const shortfall = Math.max(0, leastDemand - region.demand - region.demandChange(node));
      const price =
        region.crossingsChange(node) + shortfallPrice * shortfall + 0.01 * random.next();
      if (price < leastPrice) [cheapest, leastPrice] = [node, price];
    }
    return cheapest;
  }
}
