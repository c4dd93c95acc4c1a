import type { Model } from '../model/model.js';
import { Fit } from '../model/vehicle.js';
import type { Route } from './route.js';

/** Chooses the direction of each job in a run, given their order: a shortest path through their visits. */
export class Directions {
  /** Visit → the cost of the best way up to and including it, and the visit before it on that way. */
  private readonly costTo: Float64Array;
  private readonly previous: Int32Array;

  constructor(private readonly model: Model) {
    this.costTo = new Float64Array(model.visits.count);
    this.previous = new Int32Array(model.visits.count);
  }

  /** Improves positions `first` to `last`, after which the route needs measuring. */
  improve(route: Route, first: number, last: number): void {
    const jobOf = this.model.visits.job;
    for (let from = first, at = first; at <= last + 1; at++) {
      if (at <= last && jobOf[route.visits[at]] >= 0) continue;
      if (at > from) this.improveRun(route, from, at - 1);
      from = at + 1;
    }
  }

  private improveRun(route: Route, first: number, last: number): void {
    const { visits, links, vehicle } = route;
    const { work } = this.model;
    const { job: jobOf, firstOfJob, cost } = this.model.visits;
    /** What the run costs now, less the work still ahead. No better way costs this much so far. */
    let limit = links[last + 1];
    for (let at = first; at <= last; at++)
      limit += links[at] + cost[visits[at]] - work[jobOf[visits[at]]];

    let low = visits[first - 1];
    let high = low + 1;
    this.costTo[low] = 0;
    for (let at = first; at <= last; at++) {
      const job = jobOf[visits[at]];
      for (let visit = firstOfJob[job]; visit < firstOfJob[job + 1]; visit++) {
        const isAllowed = vehicle.fit[visit] === Fit.Serves;
        this.costTo[visit] = isAllowed
          ? this.arrive(route, low, high, visit, limit) + cost[visit]
          : Infinity;
      }
      limit += work[job];
      low = firstOfJob[job];
      high = firstOfJob[job + 1];
    }
    if (this.arrive(route, low, high, visits[last + 1], limit) === Infinity) return;
    for (let at = last; at >= first; at--) visits[at] = this.previous[visits[at + 1]];
    for (let gap = first; gap <= last + 1; gap++) route.relink(gap);
  }

  /** The cheapest way to `visit` from one of the visits `low` to `high - 1`; Infinity unless below `limit`. */
  private arrive(
    { vehicle }: Route,
    low: number,
    high: number,
    visit: number,
    limit: number,
  ): number {
    let best = limit;
    for (let from = low; from < high; from++) {
      const before = this.costTo[from];
      if (before >= best) continue;
      const arrival = before + vehicle.link(from, visit, best - before);
      if (arrival >= best) continue;
      best = arrival;
      this.previous[visit] = from;
    }
    return best < limit ? best : Infinity;
  }
}
