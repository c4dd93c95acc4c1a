import type { Digraph } from '../../graph/adjacency.js';
import { strongComponents } from '../../graph/strong-components.js';
import { Landmarks } from './landmarks.js';
import { PairCache, UNKNOWN } from './pair-cache.js';
import { EVERYWHERE, PathFinder } from './path-finder.js';
import type { Places } from './places.js';

const MAX_MATRIX_PLACES = 2500;
/** The memory that the vehicle kinds share: 16 bytes a cache slot, and 8 or 16 a tree entry. */
const CACHE_SLOTS = 16_000_000;
const CACHE_SLOTS_PER_PLACE = 1500;
const TREE_ENTRIES = 16_000_000;

/** The cheapest ways between one place and all others. */
export interface Tree {
  cost: Float64Array;
  duration: Float64Array;
}

export interface TravelOptions {
  avoid: readonly number[];
  /** Whether durations differ from costs. */
  timed: boolean;
  /** Depots and refill sites, to which the ways are long and often asked for. */
  hubs: ReadonlySet<number>;
  /** This one's part of the memory, from 0 to 1. */
  memoryShare: number;
}

/**
 * The cheapest ways between places, for vehicles that avoid the same arcs. A small map gets a matrix.
 * On a large one, each pair is searched for when first needed, no farther than the asker cares, and cached.
 */
export class Travel {
  readonly graph: Digraph;
  /** Edge of `Places` → its cost, or Infinity where it is avoided. */
  readonly edgeCost: Float64Array;
  /** Place → its strongly connected component. */
  readonly component: Int32Array;
  private readonly placeCount: number;
  private readonly matrix: Float64Array | null;
  /** A cost, or `UNKNOWN - bound` where only a lower bound is known. */
  private readonly costs: PairCache;
  private readonly durations: PairCache;
  private readonly outward: PathFinder;
  private readonly inward: PathFinder;
  private readonly landmarks: Landmarks | undefined;
  private readonly treesFrom = new Map<number, Tree>();
  private readonly treesTo = new Map<number, Tree>();
  private treesLeft: number;

  constructor(
    private readonly places: Places,
    private readonly options: TravelOptions,
  ) {
    const { nodeCount } = places;
    const [tail, head] = [Int32Array.from(places.tail), Int32Array.from(places.head)];
    const avoided = new Set(options.avoid);
    const edgeDuration = options.timed ? Float64Array.from(places.duration) : undefined;
    this.placeCount = nodeCount;
    this.graph = { nodeCount, tail, head };
    this.edgeCost = Float64Array.from(places.cost);
    places.arc.forEach((arc, edge) => avoided.has(arc) && (this.edgeCost[edge] = Infinity));
    this.outward = new PathFinder(this.graph, this.edgeCost, edgeDuration);
    this.inward = new PathFinder(
      { nodeCount, tail: head, head: tail },
      this.edgeCost,
      edgeDuration,
    );

    const isOpen = (_: number, edge: number): boolean => this.edgeCost[edge] < Infinity;
    const open = { nodeCount, tail: tail.filter(isOpen), head: head.filter(isOpen) };
    this.component = strongComponents(open).componentOf;

    const isSmall = nodeCount ** 2 <= MAX_MATRIX_PLACES ** 2 * options.memoryShare;
    const slots = Math.ceil(
      Math.min(CACHE_SLOTS * options.memoryShare, CACHE_SLOTS_PER_PLACE * nodeCount),
    );
    this.matrix = isSmall ? new Float64Array(nodeCount ** 2).fill(UNKNOWN) : null;
    this.costs = new PairCache(nodeCount, isSmall ? 0 : slots);
    this.durations = new PairCache(nodeCount, options.timed ? slots >> 2 : 0);
    this.treesLeft = Math.max(2, (TREE_ENTRIES * options.memoryShare) / nodeCount);
    if (!isSmall) {
      const inside = this.component.indexOf(mostCommon(this.component));
      this.landmarks = new Landmarks(this.graph, this.edgeCost, inside);
    }
  }

  get hasMatrix(): boolean {
    return this.matrix !== null;
  }

  /** The cost of the cheapest way if that is at most `limit`, or else some number above `limit`. */
  cost(from: number, to: number, limit: number): number {
    const { matrix } = this;
    if (matrix === null) return from === to ? 0 : this.cachedCost(from, to, limit);
    const cost = matrix[from * this.placeCount + to];
    return cost >= 0 ? cost : this.fillRow(matrix, from)[to];
  }

  /** The duration of the cheapest way. */
  duration(from: number, to: number): number {
    if (from === to || to === this.places.anywhere) return 0;
    let duration = this.durations.get(from, to);
    if (duration !== UNKNOWN) return duration;
    if (this.hasTree(this.treesTo, to)) duration = this.treeTo(to).duration[from];
    else if (this.hasTree(this.treesFrom, from)) duration = this.treeFrom(from).duration[to];
    else
      duration = this.search(from, to, Infinity) < Infinity ? this.outward.duration[to] : Infinity;
    this.durations.set(from, to, duration);
    return duration;
  }

  /** The arcs of the cheapest way, which must exist. */
  arcs(from: number, to: number): number[] {
    if (from === to || to === this.places.anywhere) return [];
    this.search(from, to, Infinity);
    const arcs = this.outward.edgesTo(to).map((edge) => this.places.arc[edge]);
    return arcs.filter((arc) => arc >= 0);
  }

  treeFrom(place: number): Tree {
    return this.tree(this.treesFrom, this.outward, place);
  }

  treeTo(place: number): Tree {
    return this.tree(this.treesTo, this.inward, place);
  }

  private cachedCost(from: number, to: number, limit: number): number {
    const known = this.costs.get(from, to);
    if (known >= 0) return known;
    return UNKNOWN - known > limit ? UNKNOWN - known : this.findCost(from, to, limit);
  }

  private findCost(from: number, to: number, limit: number): number {
    if (to === this.places.anywhere) return 0;
    const atLeast = this.landmarks!.atLeast(from, to);
    if (atLeast > limit) return atLeast;
    let cost: number;
    // Searching somewhat too far saves searching again for a slightly higher limit.
    let reach = Infinity;
    if (this.hasTree(this.treesTo, to)) cost = this.treeTo(to).cost[from];
    else if (this.hasTree(this.treesFrom, from)) cost = this.treeFrom(from).cost[to];
    else cost = this.search(from, to, (reach = 1.5 * limit));
    this.costs.set(from, to, cost <= reach || cost === Infinity ? cost : UNKNOWN - cost);
    return cost;
  }

  private search(from: number, to: number, limit: number): number {
    return this.outward.search(from, to, limit, this.landmarks);
  }

  private fillRow(matrix: Float64Array, from: number): Float64Array {
    const row = matrix.subarray(from * this.placeCount, (from + 1) * this.placeCount);
    this.outward.search(from, EVERYWHERE);
    row.set(this.outward.cost);
    row[this.places.anywhere] = 0;
    return row;
  }

  private hasTree(trees: Map<number, Tree>, place: number): boolean {
    return this.options.hubs.has(place) && (this.treesLeft >= 1 || trees.has(place));
  }

  private tree(trees: Map<number, Tree>, finder: PathFinder, place: number): Tree {
    const known = trees.get(place);
    if (known) return known;
    finder.search(place, EVERYWHERE);
    const cost = finder.cost.slice();
    const duration = this.options.timed ? finder.duration.slice() : cost;
    if (place === this.places.anywhere) for (const values of [cost, duration]) values.fill(0);
    else cost.forEach((value, other) => value === Infinity && (duration[other] = Infinity));
    if (finder === this.outward) cost[this.places.anywhere] = duration[this.places.anywhere] = 0;
    if (this.treesLeft-- >= 1) trees.set(place, { cost, duration });
    return { cost, duration };
  }
}

export function mostCommon(values: Iterable<number>): number {
  const counts = new Map<number, number>();
  let [best, bestCount] = [-1, 0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > bestCount) [best, bestCount] = [value, count];
  }
  return best;
}
