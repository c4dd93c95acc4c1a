import { onBreakClock } from '../break-clock.js';
import type { VehicleKind } from '../fleet-problem.js';
import type { Travel } from '../travel/travel.js';
import type { Visits } from './visits.js';

/** How near a vehicle comes to being able to make a visit. Each step includes those before it. */
export const Fit = { None: 0, Reaches: 1, Carries: 2, Serves: 3 } as const;

/** A kind of vehicle, as the search sees it. */
export class Vehicle {
  readonly count: number;
  readonly capacity: number;
  readonly firstLoad: number;
  readonly canRefill: boolean;
  readonly endsEmpty: boolean;
  readonly leaves: number;
  readonly shift: number;
  /** Whether windows or a break make it matter when it drives, and not only for how long. */
  readonly hasClock: boolean;
  /** By `clockOf`. */
  readonly latestEnd: number;
  private readonly break: VehicleKind['break'];
  readonly isUnderway: boolean;
  readonly startNode: number;
  /** Visits. */
  readonly start: number;
  readonly end: number;
  /** Visit → its `Fit`, once `tryEachVisit` has run. */
  readonly fit: Uint8Array;

  constructor(
    readonly kind: number,
    given: VehicleKind,
    readonly travel: Travel,
    readonly visits: Visits,
    /** See `TidyProblem`. */
    readonly hasDislikes = false,
  ) {
    const { count, start, capacity = Infinity, leaves = 0, shift = Infinity, underway } = given;
    this.capacity = capacity;
    this.firstLoad = Math.min(capacity, underway?.load ?? capacity);
    this.canRefill = visits.refills.length > 0;
    this.endsEmpty = this.canRefill && given.endsEmpty === true;
    this.leaves = leaves;
    this.shift = shift;
    this.break = given.break;
    this.hasClock = visits.hasWindows || given.break !== undefined;
    this.latestEnd = this.clockOf(leaves + shift);
    this.isUnderway = underway !== undefined;
    this.startNode = start;
    this.start = visits.starts[kind];
    this.end = visits.ends[kind];
    this.fit = new Uint8Array(visits.count);
    this.count = this.link(this.start, this.end) < Infinity ? count : 0;
  }

  clockOf(time: number): number {
    return onBreakClock(time, this.break);
  }

  /** The best `Fit` of any way to do the pass. */
  fitFor(pass: number): number {
    const { firstOfPass } = this.visits;
    let best = 0;
    for (let visit = firstOfPass[pass]; visit < firstOfPass[pass + 1]; visit++)
      best = Math.max(best, this.fit[visit]);
    return best;
  }

  canDo(pass: number): boolean {
    return this.fitFor(pass) === Fit.Serves;
  }

  canMake(visits: readonly number[]): boolean {
    return visits.every((visit) => this.fit[visit] === Fit.Serves || this.visits.pass[visit] < 0);
  }

  /** What it holds at the start of the trip that follows this many refills. */
  loadAfter(refills: number): number {
    return refills > 0 ? this.capacity : this.firstLoad;
  }

  /** The ways in which it can do a pass. */
  visitsFor(pass: number): number[] {
    return this.visits.ofPass(pass).filter((visit) => this.fit[visit] === Fit.Serves);
  }

  /** The cost of driving from one visit to another, as in `CostTable.get`. */
  link(from: number, to: number, limit = Infinity): number {
    return this.travel.from.get(this.visits.exit[from], this.visits.entry[to], limit);
  }

  /** The duration of the drive between two visits, which costs `cost`. */
  linkDuration(from: number, to: number, cost: number): number {
    const { travel, visits } = this;
    return travel.hasDurations ? travel.duration(visits.exit[from], visits.entry[to]) : cost;
  }

  /** The cost of driving from one visit to another by way of a third, that one's own cost included. */
  linkVia(from: number, via: number, to: number, limit = Infinity): number {
    const own = this.visits.cost[via];
    const there = own + this.link(from, via, limit - own);
    return there > limit || there === Infinity ? there : there + this.link(via, to, limit - there);
  }

  /** The refill that costs least between two visits, or -1 if none costs less than `limit`. */
  bestRefill(from: number, to: number, limit = Infinity): number {
    let best = -1;
    for (const refill of this.visits.refills) {
      const cost = this.linkVia(from, refill, to, limit);
      if (cost < limit) [best, limit] = [refill, cost];
    }
    return best;
  }
}
