import { PairCache, UNKNOWN } from './pair-cache.js';

/** Where a table gets what it does not hold yet. */
export interface CostSource {
  /** The costs between one place and all others. */
  row(place: number): Float64Array;
  atLeast(place: number, other: number): number;
  /** The cost if it is at most `limit`, or else a lower bound above `limit`. */
  find(place: number, other: number, limit: number): number;
}

/** Searching somewhat too far saves searching again for a slightly higher limit. */
const OVERREACH = 1.25;

/** Costs between places, filled in as they are asked for: a matrix by rows, or else a cache by pairs. */
export class CostTable {
  private readonly matrix: Float64Array | null;
  /** A cost, or `UNKNOWN - bound` where only a lower bound is known. */
  private readonly cache: PairCache;

  constructor(
    private readonly placeCount: number,
    cacheSlots: number | 'matrix',
    private readonly source: CostSource,
  ) {
    this.matrix = cacheSlots === 'matrix' ? new Float64Array(placeCount ** 2).fill(UNKNOWN) : null;
    this.cache = new PairCache(placeCount, cacheSlots === 'matrix' ? 0 : cacheSlots);
  }

  /** The cost if it is at most `limit`, or else some number above `limit`. */
  get(place: number, other: number, limit: number): number {
    const { matrix } = this;
    if (matrix === null) return place === other ? 0 : this.cached(place, other, limit);
    const cost = matrix[place * this.placeCount + other];
    return cost >= 0 ? cost : this.fillRow(matrix, place)[other];
  }

  /** A lower bound that takes no search. It is the cost itself where that is known. */
  atLeast(place: number, other: number): number {
    if (this.matrix !== null || place === other) return this.get(place, other, Infinity);
    const known = this.cache.get(place, other);
    if (known === UNKNOWN) return this.source.atLeast(place, other);
    return known >= 0 ? known : UNKNOWN - known;
  }

  private fillRow(matrix: Float64Array, place: number): Float64Array {
    const row = this.source.row(place);
    matrix.set(row, place * this.placeCount);
    return row;
  }

  private cached(place: number, other: number, limit: number): number {
    const known = this.cache.get(place, other);
    if (known >= 0) return known;
    return UNKNOWN - known > limit ? UNKNOWN - known : this.find(place, other, limit);
  }

  private find(place: number, other: number, limit: number): number {
    const atLeast = this.source.atLeast(place, other);
    if (atLeast > limit) return atLeast;
    const reach = OVERREACH * limit;
    const cost = this.source.find(place, other, reach);
    this.cache.set(place, other, cost <= reach ? cost : UNKNOWN - cost);
    return cost;
  }
}
