import { groupByKey } from '../../graph/adjacency.js';
import type { Tidiness } from '../fleet-problem.js';
import { sum } from '../sum.js';

/** Beyond a long pause the price still grows a little, which draws the two passes together. */
const LATE_SLOPE = 0.15;
/** A pass that is parted from all that belongs with it costs this many times more. */
const STRAY_SURCHARGE = 4;

/** The pairs of passes that belong together, listed from both sides, and what parting them costs. */
export class Pauses {
  /** Pass → its first entry in the other lists. One more ends the last pass's. */
  readonly start: Int32Array;
  readonly other: Int32Array;
  /** The price of making the two on different routes. */
  readonly sharedPrice: Float64Array;
  /** The price of a long pause between the two. */
  readonly pausePrice: Float64Array;
  /** Pass → the sum of `pausePrice` over its entries. */
  private readonly fullPrice: Float64Array;
  readonly longPause: number;

  constructor({ pairs, longPause }: Tidiness, taskOfPass: Int32Array, taskCount: number) {
    const firstPass = groupByKey(taskCount, taskOfPass).start;
    const countOf = (task: number): number => firstPass[task + 1] - firstPass[task];
    const [from, to, pairOf]: number[][] = [[], [], []];
    pairs.forEach(({ first, second }, pair) => {
      // A task that is paired with itself has each pass paired with the next.
      const skip = first === second ? 1 : 0;
      for (let nth = 0; nth + skip < Math.max(countOf(first), countOf(second)); nth++) {
        const one = firstPass[first] + (nth % countOf(first));
        const two = firstPass[second] + ((nth + skip) % countOf(second));
        from.push(one, two);
        to.push(two, one);
        pairOf.push(pair, pair);
      }
    });
    const { start, items } = groupByKey(taskOfPass.length, from);
    this.start = start;
    this.other = items.map((entry) => to[entry]);
    this.pausePrice = Float64Array.from(items, (entry) => pairs[pairOf[entry]].pausePrice);
    this.sharedPrice = Float64Array.from(items, (entry) => pairs[pairOf[entry]].sharedPrice);
    this.fullPrice = Float64Array.from(taskOfPass, (_, pass) =>
      sum(this.pausePrice.subarray(start[pass], start[pass + 1])),
    );
    this.longPause = longPause;
  }

  /** The price of an entry whose passes one route makes this far apart. */
  priceOf(entry: number, pause: number): number {
    const share = Math.abs(pause) / this.longPause;
    const square = share * share;
    return this.pausePrice[entry] * (share < 1 ? square * square : 1 + LATE_SLOPE * (share - 1));
  }

  /**
   * What a pass adds when it is parted from entries worth `price`. Two neighbourhoods must meet somewhere,
   * but a pass that is parted from all around it makes the driver come back for one street.
   */
  strayPriceOf(pass: number, price: number): number {
    const full = this.fullPrice[pass];
    const share = price < full ? price / full : 1;
    return STRAY_SURCHARGE * full * share * share * share;
  }
}
