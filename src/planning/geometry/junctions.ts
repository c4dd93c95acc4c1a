import { groupByKey, itemsOf, type Adjacency } from '../../solver/graph/adjacency.js';
import { bearingChangeDeg, startBearingDeg } from '../../streets/geometry/lines.js';
import type { Position, Segment, StreetNetwork } from '../../streets/network.js';
import { perNetwork } from './per-network.js';

/** Arc `2i` is segment `i` as drawn and `2i + 1` its reverse, whether that is legal or not. */
export const arcOf = (segmentId: number, reversed: boolean): number => 2 * segmentId + +reversed;
export const segmentIdOf = (arc: number): number => arc >> 1;
export const isReversed = (arc: number): boolean => (arc & 1) === 1;
export const reverseOf = (arc: number): number => arc ^ 1;

/** How the streets of a network meet. It describes their shape, and decides nothing about a job. */
export class Junctions {
  readonly count: number;
  /** Arc → the junction where it starts. */
  readonly tail: Int32Array;
  private readonly leaving: Adjacency;
  /** Arc → its bearing as it leaves its junction. */
  private readonly bearings: Float32Array;

  constructor(private readonly network: StreetNetwork) {
    const arcCount = 2 * network.segments.length;
    this.count = network.junctionCount;
    this.tail = new Int32Array(arcCount);
    this.bearings = new Float32Array(arcCount);
    for (let arc = 0; arc < arcCount; arc++) {
      const { from, to, lengthM } = this.segment(arc);
      this.tail[arc] = isReversed(arc) ? to : from;
      this.bearings[arc] = startBearingDeg(this.line(arc), lengthM);
    }
    this.leaving = groupByKey(network.junctionCount, this.tail);
  }

  segment(arc: number): Segment {
    return this.network.segments[segmentIdOf(arc)];
  }

  head(arc: number): number {
    return this.tail[reverseOf(arc)];
  }

  /** In the direction of travel. */
  line(arc: number): Position[] {
    const { coordinates } = this.segment(arc);
    return isReversed(arc) ? coordinates.toReversed() : coordinates;
  }

  isLegal(arc: number): boolean {
    return this.segment(arc).direction !== (isReversed(arc) ? 'forward' : 'backward');
  }

  /** Whether the arc is legal and its reverse is not. */
  isOneWay(arc: number): boolean {
    return !this.isLegal(reverseOf(arc));
  }

  /** One arc for each street end at the junction, legal or not. */
  exits(junction: number): Int32Array {
    return itemsOf(this.leaving, junction);
  }

  position(junction: number): Position {
    const [arc] = this.exits(junction);
    return this.segment(arc).coordinates.at(isReversed(arc) ? -1 : 0)!;
  }

  exitBearingDeg(arc: number): number {
    return this.bearings[arc];
  }

  /** How far the heading changes from the end of `arc` into `next`. Positive is to the right. */
  turnDeg(arc: number, next: number): number {
    return bearingChangeDeg(this.bearings[reverseOf(arc)] + 180, this.bearings[next]);
  }

  /** How far the heading changes along the arc. */
  bendDeg(arc: number): number {
    return -this.turnDeg(arc, arc);
  }
}

export const junctionsOf = perNetwork((network) => new Junctions(network));
