import type { Itinerary, Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { Prices } from './prices.js';
import { dropNeedlessRefills } from './refills.js';
import { Route } from './route.js';
import { standingOf, weightOfJob, type Standing } from './standing.js';

/** `routeOf` a job that waits for a place, and of one that is not this draft's to move. */
export const WAITING = -1;
export const ELSEWHERE = -2;

/** A plan, or the share of one that a thread works on. */
export interface DraftData {
  itineraries: Itinerary[];
  waiting: number[];
  /** Kind → how many more routes may be opened. */
  spares: number[];
  /** How many routes may drive, of all kinds together. */
  maxRoutes: number;
}

/** A whole plan, which may use `counts` vehicles of each kind. */
export function draftData(
  model: Model,
  itineraries: Itinerary[],
  counts: number[],
  maxRoutes = Infinity,
): DraftData {
  const spares = [...counts];
  for (const { kind } of itineraries) spares[kind]--;
  return { itineraries, waiting: model.missingFrom(itineraries), spares, maxRoutes };
}

/** The plan under search. Changes are made in place, and then either committed or rolled back. */
export class Draft {
  readonly routes: Route[] = [];
  readonly prices: Prices;
  /** Job → the index of its route, and its position there or in `waiting`. */
  readonly routeOf: Int32Array;
  readonly position: Int32Array;
  readonly waiting: number[] = [];
  /** The routes changed since the last commit. */
  readonly touched: Route[] = [];
  /** The indices of the routes that the last commit changed. */
  readonly committed: number[] = [];
  /** Job → its route in an earlier plan, or -1. */
  private readonly homeOf: Int32Array | undefined;
  private readonly spares: number[];
  private readonly maxRoutes: number;
  /** Class → the work that waits. */
  private readonly missing: number[];
  private readonly backups: Route[] = [];
  private readonly isTouched: boolean[] = [];
  // Both count from the plan as it was loaded, as only differences in score matter.
  private bondsCut = 0;
  private jobsMoved = 0;
  private routeScores = 0;

  constructor(
    readonly model: Model,
    { itineraries, waiting, spares, maxRoutes }: DraftData,
    homeOf?: Int32Array,
  ) {
    this.prices = new Prices(model);
    this.routeOf = new Int32Array(model.jobCount).fill(ELSEWHERE);
    this.position = new Int32Array(model.jobCount);
    this.spares = [...spares];
    this.maxRoutes = maxRoutes;
    this.missing = model.classes.map(() => 0);
    this.homeOf = homeOf;
    for (const { kind, visits } of itineraries) this.addRoute(model.vehicles[kind], visits);
    for (const job of waiting) this.assign(job, WAITING);
    for (const vehicle of model.vehicles) this.openSpare(vehicle);
  }

  get score(): number {
    return (
      this.routeScores + this.prices.border * this.bondsCut + this.prices.move * this.jobsMoved
    );
  }

  get standing(): Standing {
    return standingOf(this.model, this.routes, [...this.missing]);
  }

  /** How many more routes may drive. */
  get routesLeft(): number {
    let left = this.maxRoutes;
    if (left < Infinity) for (const route of this.routes) if (route.drives) left--;
    return left;
  }

  get isOverloaded(): boolean {
    for (const route of this.routes) if (route.overload > 0) return true;
    return false;
  }

  /** Call it before changing a route, and `update` after. */
  touch(route: Route): void {
    if (this.isTouched[route.id]) return;
    this.isTouched[route.id] = true;
    this.backups[route.id].copyFrom(route);
    this.touched.push(route);
  }

  /** Takes note of a route that has been changed from position `from` on, and measured. */
  update(route: Route, from = 1): void {
    const { position, routeOf } = this;
    const { visits, id, size } = route;
    const jobOf = this.model.visits.job;
    for (let at = from; at < size - 1; at++) {
      const job = jobOf[visits[at]];
      if (job < 0) continue;
      if (routeOf[job] !== id) this.assign(job, id);
      position[job] = at;
    }
    this.routeScores -= route.score;
    this.routeScores += route.score = this.finitePrice(route);
  }

  rewrite(route: Route, visits: readonly number[]): void {
    if (route.isEmpty) this.openSpare(route.vehicle, route);
    this.touch(route);
    route.setVisits(visits);
    if (this.model.hasRefills) dropNeedlessRefills(this.model, route);
    this.update(route);
  }

  insert(route: Route, gap: number, visit: number): void {
    if (route.isEmpty) this.openSpare(route.vehicle, route);
    this.touch(route);
    route.insert(gap, visit);
    this.update(route, gap);
  }

  /** Makes a job wait. Its route needs `closeGaps` and `update` afterwards. */
  takeOut(job: number): void {
    const route = this.routes[this.routeOf[job]];
    this.touch(route);
    route.visits[this.position[job]] = -1;
    this.assign(job, WAITING);
  }

  commit(): void {
    this.committed.length = 0;
    for (const { id } of this.touched) {
      this.isTouched[id] = false;
      this.committed.push(id);
    }
    this.touched.length = 0;
  }

  /** `waited` holds the jobs that were waiting at the last commit and may have been placed since. */
  rollBack(waited: readonly number[]): void {
    for (const job of waited) if (this.routeOf[job] !== WAITING) this.assign(job, WAITING);
    for (const route of this.touched) {
      route.copyFrom(this.backups[route.id]);
      route.measure();
      this.update(route);
    }
    this.commit();
  }

  /** Call it after changing `prices`. */
  reprice(): void {
    this.routeScores = 0;
    for (const route of this.routes) this.routeScores += route.score = this.finitePrice(route);
  }

  /** The price of the bonds that a job would cut on a route, and of its leaving home. */
  priceOfJoining(job: number, routeId: number): number {
    const { border, move } = this.prices;
    const bonds = border > 0 ? border * this.bondsCutBy(job, routeId) : 0;
    return this.isAway(job, routeId) ? bonds + move : bonds;
  }

  /** The routes that drive. */
  itineraries(): Itinerary[] {
    return this.routes.filter((route) => route.drives).map((route) => route.toItinerary());
  }

  /** A route whose price is infinite is never committed, so it need not spoil the sum. */
  private finitePrice(route: Route): number {
    const price = this.prices.ofRoute(route);
    return price < Infinity ? price : 0;
  }

  private addRoute(vehicle: Vehicle, visits: readonly number[]): void {
    const route = new Route(this.model, vehicle, this.routes.length, visits);
    this.routes.push(route);
    this.backups.push(new Route(this.model, vehicle, route.id));
    this.isTouched.push(false);
    this.update(route);
  }

  /** Keeps one empty route of the kind at hand, besides `taken`, while the fleet has one. */
  private openSpare(vehicle: Vehicle, taken?: Route): void {
    if (this.spares[vehicle.kind] < 1) return;
    for (const route of this.routes)
      if (route.isEmpty && route !== taken && route.vehicle === vehicle) return;
    this.spares[vehicle.kind]--;
    this.addRoute(vehicle, []);
  }

  private assign(job: number, routeId: number): void {
    const { waiting, position } = this;
    const before = this.routeOf[job];
    if (before === WAITING) {
      const last = waiting.pop()!;
      if (last !== job) waiting[(position[last] = position[job])] = last;
    }
    if (routeId === WAITING) position[job] = waiting.push(job) - 1;
    this.missing[this.model.classOf[job]] +=
      (+(routeId === WAITING) - +(before === WAITING)) * weightOfJob(this.model, job);
    if (this.prices.border > 0)
      this.bondsCut += this.bondsCutBy(job, routeId) - this.bondsCutBy(job, before);
    if (this.homeOf) this.jobsMoved += +this.isAway(job, routeId) - +this.isAway(job, before);
    this.routeOf[job] = routeId;
  }

  private isAway(job: number, routeId: number): boolean {
    const home = this.homeOf ? this.homeOf[job] : -1;
    return home >= 0 && routeId >= 0 && routeId !== home;
  }

  private bondsCutBy(job: number, routeId: number): number {
    if (routeId === WAITING) return 0;
    const { start, items } = this.model.bonds;
    let cut = 0;
    for (let at = start[job]; at < start[job + 1]; at++) {
      const other = this.routeOf[items[at]];
      if (other !== routeId && other !== WAITING) cut++;
    }
    return cut;
  }
}
