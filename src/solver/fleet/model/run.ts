import type { Vehicle } from './vehicle.js';
import { REFILL } from './visits.js';

const NO_STAGES: number[] = [];

/**
 * The summary of a run of visits that one vehicle makes in a row. Two runs join in constant time, so any
 * change to a route is judged by joining a few runs (Vidal and others, 2014). This is the one place that
 * knows the rules on loads, shifts, windows and the order of stages.
 */
export class Run {
  /** The number of visits, and the first and last of them. */
  size = 0;
  first = -1;
  last = -1;
  cost = 0;
  duration = 0;
  /**
   * Where the vehicle has a clock. Begun at a time t up to `latestStart`, the run ends at the later of
   * t + `duration` - `lateness` and `earliestEnd`. A vehicle that comes late is put back in time, so that one
   * delay counts once (Nagata and others, 2010).
   */
  lateness = 0;
  earliestEnd = 0;
  latestStart = Infinity;
  /** The last time at which a pass's window opens, and the first by which a pass must begin. */
  private lastOpening = 0;
  private firstDue = Infinity;
  /** Whether a pass follows one whose window opens too late for it. No saving can make such a run punctual. */
  private isInverted = false;
  load = 0;
  /** Refills cut a run into trips. Without one, its first trip is also its last. */
  refills = 0;
  firstTripLoad = 0;
  lastTripLoad = 0;
  /** The demand beyond capacity in the trips between two refills. */
  innerOverload = 0;
  /** Stage → the positions of its first and last visit, or -1; and `counted` up to the end of the last. */
  readonly firstAt: number[];
  readonly lastAt: number[];
  readonly finish: number[];

  constructor(public vehicle: Vehicle) {
    const { stageCount } = vehicle.visits;
    const perStage = (value: number): number[] =>
      stageCount > 0 ? Array<number>(stageCount).fill(value) : NO_STAGES;
    this.firstAt = perStage(-1);
    this.lastAt = perStage(-1);
    this.finish = perStage(0);
  }

  /** What the objective counts: the cost, less any dislikes. */
  get counted(): number {
    return this.vehicle.hasDislikes ? this.duration : this.cost;
  }

  setToVisit(visit: number): this {
    const { visits } = this.vehicle;
    this.size = 1;
    this.first = this.last = visit;
    this.cost = visits.cost[visit];
    this.duration = visits.duration[visit];
    this.load = this.firstTripLoad = this.lastTripLoad = visits.demand[visit];
    this.refills = visits.pass[visit] === REFILL ? 1 : 0;
    this.innerOverload = 0;
    if (this.vehicle.hasClock) this.setTimes(visit);
    for (let stage = 0; stage < this.finish.length; stage++) {
      const isOwn = stage === visits.stage[visit];
      this.firstAt[stage] = this.lastAt[stage] = isOwn ? 0 : -1;
      this.finish[stage] = isOwn ? this.counted : 0;
    }
    return this;
  }

  private setTimes(visit: number): void {
    const { vehicle, duration } = this;
    const opens = visit === vehicle.start ? vehicle.leaves : vehicle.visits.opens[visit];
    const closes =
      visit === vehicle.end ? vehicle.latestEnd : vehicle.clockOf(vehicle.visits.closes[visit]);
    this.lateness = Math.max(0, vehicle.clockOf(opens) + duration - closes);
    this.earliestEnd = vehicle.clockOf(opens) + duration - this.lateness;
    this.latestStart = closes - duration + this.lateness;
    const isPass = vehicle.visits.pass[visit] >= 0;
    this.lastOpening = isPass ? vehicle.clockOf(opens) : 0;
    this.firstDue = isPass ? this.latestStart : Infinity;
    this.isInverted = false;
  }

  /** Becomes `head`, a drive that costs `link`, and `tail`. It may be either of the two itself. */
  setToJoin(
    head: Run,
    link: number,
    tail: Run,
    linkDuration = head.vehicle.linkDuration(head.last, tail.first, link),
  ): this {
    const tailStart = head.vehicle.hasDislikes ? head.duration + linkDuration : head.cost + link;
    for (let stage = 0; stage < this.finish.length; stage++) {
      const [isInHead, isInTail] = [head.lastAt[stage] >= 0, tail.lastAt[stage] >= 0];
      const firstInTail = isInTail ? head.size + tail.firstAt[stage] : -1;
      this.firstAt[stage] = isInHead ? head.firstAt[stage] : firstInTail;
      this.lastAt[stage] = isInTail ? head.size + tail.lastAt[stage] : head.lastAt[stage];
      this.finish[stage] = isInTail ? tailStart + tail.finish[stage] : head.finish[stage];
    }
    if (head.vehicle.hasClock) this.joinTimes(head, linkDuration, tail);
    const sharedTripLoad = head.lastTripLoad + tail.firstTripLoad;
    const isInnerTrip = head.refills > 0 && tail.refills > 0;
    this.innerOverload =
      head.innerOverload +
      tail.innerOverload +
      (isInnerTrip ? Math.max(0, sharedTripLoad - head.vehicle.capacity) : 0);
    this.firstTripLoad = head.refills > 0 ? head.firstTripLoad : sharedTripLoad;
    this.lastTripLoad = tail.refills > 0 ? tail.lastTripLoad : sharedTripLoad;
    this.refills = head.refills + tail.refills;
    this.load = head.load + tail.load;
    this.cost = head.cost + link + tail.cost;
    this.duration = head.duration + linkDuration + tail.duration;
    this.size = head.size + tail.size;
    this.first = head.first;
    this.last = tail.last;
    this.vehicle = head.vehicle;
    return this;
  }

  private joinTimes(head: Run, link: number, tail: Run): void {
    const arrival = head.earliestEnd + link;
    const late = arrival > tail.latestStart ? arrival - tail.latestStart : 0;
    const latestForTail = tail.latestStart + late - link - (head.duration - head.lateness);
    const end = arrival - late + tail.duration - tail.lateness;
    this.latestStart = Math.min(head.latestStart, latestForTail);
    this.earliestEnd = Math.max(end, tail.earliestEnd);
    this.lateness = head.lateness + late + tail.lateness;
    this.isInverted = head.isInverted || tail.isInverted || head.lastOpening > tail.firstDue;
    this.lastOpening = Math.max(head.lastOpening, tail.lastOpening);
    this.firstDue = Math.min(head.firstDue, tail.firstDue);
  }

  /** Drives on to `tail` the cheapest way. */
  append(tail: Run): this {
    return this.setToJoin(this, this.vehicle.link(this.last, tail.first), tail);
  }

  setTo(other: Run): this {
    this.vehicle = other.vehicle;
    this.size = other.size;
    this.first = other.first;
    this.last = other.last;
    this.cost = other.cost;
    this.duration = other.duration;
    this.lateness = other.lateness;
    this.earliestEnd = other.earliestEnd;
    this.latestStart = other.latestStart;
    this.lastOpening = other.lastOpening;
    this.firstDue = other.firstDue;
    this.isInverted = other.isInverted;
    this.load = other.load;
    this.refills = other.refills;
    this.firstTripLoad = other.firstTripLoad;
    this.lastTripLoad = other.lastTripLoad;
    this.innerOverload = other.innerOverload;
    for (let stage = 0; stage < this.finish.length; stage++) {
      this.firstAt[stage] = other.firstAt[stage];
      this.lastAt[stage] = other.lastAt[stage];
      this.finish[stage] = other.finish[stage];
    }
    return this;
  }

  // The rules, for a run that begins at its vehicle's start.

  /** The demand beyond capacity, over all trips. */
  get overload(): number {
    const { firstLoad, capacity, endsEmpty } = this.vehicle;
    // One that ends empty has no room for what it serves after its last refill.
    const lastRoom = this.refills > 0 ? capacity : firstLoad;
    const room = endsEmpty && this.last === this.vehicle.end ? 0 : lastRoom;
    const onLastTrip = this.lastTripLoad > room ? this.lastTripLoad - room : 0;
    if (this.refills === 0) return onLastTrip;
    return Math.max(0, this.firstTripLoad - firstLoad) + this.innerOverload + onLastTrip;
  }

  get timeLeft(): number {
    return this.vehicle.shift - this.duration;
  }

  /** A vehicle with no work may always drive to its end, however late that makes it. */
  private get isIdle(): boolean {
    return this.size <= 2 && this.last === this.vehicle.end;
  }

  get isLate(): boolean {
    return this.lateness > 0 && !this.isIdle;
  }

  get isInTime(): boolean {
    return (this.timeLeft >= 0 && this.lateness === 0) || this.isIdle;
  }

  get isInOrder(): boolean {
    for (let stage = 1; stage < this.vehicle.visits.strictStageCount; stage++)
      if (this.lastAt[stage] >= 0 && this.firstAt[stage] < this.firstSlotFor(stage)) return false;
    return true;
  }

  /** Whether it keeps every rule but capacity, which the search may break at a price. */
  get isLegal(): boolean {
    return this.isLegalIfLate && !this.isLate;
  }

  /** Likewise but for the windows too, as long as they are taken in a possible order. */
  get isLegalIfLate(): boolean {
    const isInShift = this.timeLeft >= 0 || this.isIdle;
    return this.cost < Infinity && isInShift && this.isInOrder && !this.isInverted;
  }

  get isFeasible(): boolean {
    return this.isLegal && this.overload === 0;
  }

  // What follows from the rules for one more visit. The search prunes by these.

  /** The first and last slot in which a visit of this stage keeps the stages in order. */
  firstSlotFor(stage: number): number {
    let slot = 1;
    for (let earlier = 0; earlier < stage; earlier++)
      slot = Math.max(slot, this.lastAt[earlier] + 1);
    return slot;
  }

  lastSlotFor(stage: number): number {
    let slot = this.size - 1;
    for (let later = stage + 1; later < this.firstAt.length; later++)
      if (this.firstAt[later] >= 0) slot = Math.min(slot, this.firstAt[later]);
    return slot;
  }

  /** The most that can be added to its cost. */
  get costLeft(): number {
    return this.vehicle.travel.hasDurations ? Infinity : this.timeLeft;
  }

  /** The least that this demand adds to its overload, wherever it goes. */
  leastOverloadAdded(demand: number): number {
    const { canRefill, firstLoad } = this.vehicle;
    const room = firstLoad - this.load;
    if (room >= demand || canRefill) return 0;
    return room > 0 ? demand - room : demand;
  }
}
