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
  readonly shift: number;
  readonly isUnderway: boolean;
  readonly startNode: number;
  /** Visits. */
  readonly start: number;
  readonly end: number;
  /** Visit → its `Fit`. */
  readonly fit: Uint8Array;

  /** Updates `soloCost` and `nearestStart` for each job that a route of this kind does more cheaply. */
  constructor(
    readonly kind: number,
    { count, start, capacity = Infinity, shift = Infinity, avoid, underway }: VehicleKind,
    readonly travel: Travel,
    private readonly visits: Visits,
    jobs: { demand: Float64Array; soloCost: Float64Array; nearestStart: Int32Array },
  ) {
    this.capacity = capacity;
    this.firstLoad = Math.min(capacity, underway?.load ?? capacity);
    this.shift = shift;
    this.isUnderway = underway !== undefined;
    this.startNode = start;
    this.start = visits.starts[kind];
    this.end = visits.ends[kind];
    this.fit = new Uint8Array(visits.count);

    const out = travel.treeFrom(visits.exit[this.start]);
    const back = travel.treeTo(visits.entry[this.end]);
    this.count = out.cost[visits.entry[this.end]] < Infinity ? count : 0;
    if (this.count === 0) return;
    const avoided = new Set(avoid);
    const canRefill = visits.refills.some(
      (visit) => out.cost[visits.entry[visit]] + back.cost[visits.exit[visit]] < Infinity,
    );
    for (let visit = 0; visits.job[visit] >= 0; visit++) {
      const [job, entry, exit] = [visits.job[visit], visits.entry[visit], visits.exit[visit]];
      const cost = out.cost[entry] + visits.cost[visit] + back.cost[exit];
      if (cost === Infinity || avoided.has(visits.subject[visit])) continue;
      this.fit[visit] = Fit.Reaches;
      if (jobs.demand[job] > (canRefill ? capacity : this.firstLoad)) continue;
      this.fit[visit] = Fit.Carries;
      if (cost < jobs.soloCost[job]) [jobs.soloCost[job], jobs.nearestStart[job]] = [cost, start];
      if (out.duration[entry] + visits.duration[visit] + back.duration[exit] <= shift)
        this.fit[visit] = Fit.Serves;
    }
  }

  /** The best `Fit` of any way to do the job. */
  fitFor(job: number): number {
    const { firstOfJob } = this.visits;
    let best = 0;
    for (let visit = firstOfJob[job]; visit < firstOfJob[job + 1]; visit++)
      best = Math.max(best, this.fit[visit]);
    return best;
  }

  canDo(job: number): boolean {
    return this.fitFor(job) === Fit.Serves;
  }

  /** The ways in which it can do a job. */
  visitsFor(job: number): number[] {
    return this.visits.ofJob(job).filter((visit) => this.fit[visit] === Fit.Serves);
  }

  /** The cost of driving from one visit to another, as in `CostTable.get`. */
  link(from: number, to: number, limit = Infinity): number {
    return this.travel.from.get(this.visits.exit[from], this.visits.entry[to], limit);
  }

  linkDuration(from: number, to: number): number {
    return this.travel.duration(this.visits.exit[from], this.visits.entry[to]);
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
