import type { Itinerary, Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { REFILL } from '../model/visits.js';

/**
 * One vehicle's visits, from its start at position 0 to its end at `size - 1`.
 * Gap `i` lies between positions `i - 1` and `i`. A trip is the part between two refills.
 * Whoever changes `visits` or `links` calls `measure` afterwards.
 */
export class Route {
  size = 0;
  visits = new Int32Array(0);
  /** Gap → the cost of driving across it. */
  links = new Float64Array(0);
  cost = 0;
  duration = 0;
  load = 0;
  /** The demand beyond capacity, over all trips. */
  overload = 0;
  /** Whether the classes are in order, where they must be. */
  isInOrder = true;
  /** This route's part of what the search minimises. */
  score = 0;

  // Kept only with refills. Gap → the load that its trip has left there, and what the trip still needs.
  loadLeft = new Float64Array(0);
  demandAhead = new Float64Array(0);

  // Kept only where classes are ordered.
  /** Position → the cost up to the end of its visit. */
  elapsed = new Float64Array(0);
  /** Class → its first and last position; `size - 1` and 0 where the route has none of it. */
  readonly firstOfClass: Int32Array;
  readonly lastOfClass: Int32Array;

  constructor(
    private readonly model: Model,
    readonly vehicle: Vehicle,
    readonly id: number,
    visits: readonly number[] = [],
  ) {
    this.firstOfClass = new Int32Array(model.classCount);
    this.lastOfClass = new Int32Array(model.classCount);
    this.setVisits(visits);
  }

  get isEmpty(): boolean {
    return this.size === 2;
  }

  get drives(): boolean {
    return !this.isEmpty || this.vehicle.isUnderway;
  }

  /**
   * Whether it keeps every rule but capacity, which the search may break at a price.
   * A vehicle with no work may always drive to its end, however late that makes it.
   */
  get isLegal(): boolean {
    const isInTime = this.duration <= this.vehicle.shift || this.isEmpty;
    return this.cost < Infinity && isInTime && this.isInOrder;
  }

  get isFeasible(): boolean {
    return this.isLegal && this.overload === 0;
  }

  /** The cost up to the last job of a class. */
  finishOf(rank: number): number {
    return this.elapsed[this.lastOfClass[rank]];
  }

  /** The visits at positions `from` to `to`, both included. */
  slice(from = 1, to = this.size - 2): number[] {
    const visits: number[] = [];
    for (let at = from; at <= to; at++) visits.push(this.visits[at]);
    return visits;
  }

  toItinerary(): Itinerary {
    return { kind: this.vehicle.kind, visits: this.slice() };
  }

  setVisits(visits: readonly number[]): void {
    this.resize(visits.length + 2);
    this.visits[0] = this.vehicle.start;
    for (let at = 0; at < visits.length; at++) this.visits[at + 1] = visits[at];
    this.visits[this.size - 1] = this.vehicle.end;
    for (let gap = 1; gap < this.size; gap++) this.relink(gap);
    this.measure();
  }

  copyFrom(other: Route): void {
    const { size } = other;
    this.resize(size);
    const { visits, links } = this;
    for (let at = 0; at < size; at++) {
      visits[at] = other.visits[at];
      links[at] = other.links[at];
    }
  }

  relink(gap: number): void {
    this.links[gap] = this.drives ? this.vehicle.link(this.visits[gap - 1], this.visits[gap]) : 0;
  }

  /** Puts a visit into a gap, and measures the route. */
  insert(gap: number, visit: number): void {
    const { model } = this;
    const oldLink = this.links[gap];
    this.resize(this.size + 1);
    const { visits, links } = this;
    for (let at = this.size - 1; at > gap; at--) {
      visits[at] = visits[at - 1];
      links[at] = links[at - 1];
    }
    visits[gap] = visit;
    this.relink(gap);
    this.relink(gap + 1);
    if (model.hasRefills || model.isOrdered || model.isTimed) return this.measure();
    this.cost += links[gap] + model.visits.cost[visit] + links[gap + 1] - oldLink;
    this.duration = this.cost;
    this.load += model.demand[model.visits.job[visit]];
    this.overload = Math.max(0, this.load - this.vehicle.firstLoad);
  }

  /** Drops the visits that have been overwritten with -1, and measures the route. */
  closeGaps(): void {
    const { visits, links, size, vehicle } = this;
    let kept = 1;
    for (let at = 1, follows = true; at < size; at++) {
      const visit = visits[at];
      if (visit >= 0) {
        links[kept] = follows ? links[at] : vehicle.link(visits[kept - 1], visit);
        visits[kept++] = visit;
      }
      follows = visit >= 0;
    }
    this.size = kept;
    if (this.isEmpty) this.relink(1);
    this.measure();
  }

  measure(): void {
    const { model, visits, links, size } = this;
    const { cost: visitCost, demand } = model.visits;
    let cost = 0;
    let load = 0;
    for (let at = 1; at < size; at++) {
      cost += links[at] + visitCost[visits[at]];
      load += demand[visits[at]];
    }
    this.cost = cost;
    this.load = load;
    this.duration = model.isTimed ? this.sumDurations() : cost;
    this.overload = model.hasRefills
      ? this.measureTrips()
      : Math.max(0, load - this.vehicle.firstLoad);
    if (model.isOrdered) this.measureClasses();
  }

  sumDurations(): number {
    const { visits, vehicle } = this;
    if (!this.drives) return 0;
    let duration = 0;
    for (let at = 1; at < this.size; at++) {
      duration += vehicle.linkDuration(visits[at - 1], visits[at]);
      duration += this.model.visits.duration[visits[at]];
    }
    return duration;
  }

  /** Returns the overload. */
  private measureTrips(): number {
    const { visits, loadLeft, demandAhead, vehicle } = this;
    const { job: jobOf, demand } = this.model.visits;
    let overload = 0;
    let loaded = vehicle.firstLoad;
    for (let at = 1, tripStart = 1, used = 0; at < this.size; at++) {
      const job = jobOf[visits[at]];
      loadLeft[at] = loaded - used;
      demandAhead[at] = -used;
      used += demand[visits[at]];
      if (job >= 0) continue;
      for (; tripStart <= at; tripStart++) demandAhead[tripStart] += used;
      overload += Math.max(0, used - loaded);
      if (job === REFILL) loaded = vehicle.capacity;
      used = 0;
    }
    return overload;
  }

  private measureClasses(): void {
    const { model, visits, links, elapsed, firstOfClass, lastOfClass } = this;
    firstOfClass.fill(this.size - 1);
    lastOfClass.fill(0);
    this.isInOrder = true;
    for (let at = 1, latest = 0; at < this.size; at++) {
      elapsed[at] = elapsed[at - 1] + links[at] + model.visits.cost[visits[at]];
      const job = model.visits.job[visits[at]];
      if (job < 0) continue;
      const rank = model.classOf[job];
      if (lastOfClass[rank] === 0) firstOfClass[rank] = at;
      lastOfClass[rank] = at;
      if (rank < latest && model.isStrict) this.isInOrder = false;
      latest = rank;
    }
  }

  private resize(size: number): void {
    this.size = size;
    if (size <= this.visits.length) return;
    const { visits, links, model } = this;
    const room = 2 * size + 32;
    this.visits = new Int32Array(room);
    this.visits.set(visits);
    this.links = new Float64Array(room);
    this.links.set(links);
    if (model.isOrdered) this.elapsed = new Float64Array(room);
    if (model.hasRefills) {
      this.loadLeft = new Float64Array(room);
      this.demandAhead = new Float64Array(room);
    }
  }
}
