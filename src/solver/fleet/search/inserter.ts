import type { Random } from '../../../common/random.js';
import type { Model } from '../model/model.js';
import { Fit } from '../model/vehicle.js';
import type { Draft } from './draft.js';
import type { Route } from './route.js';

const NEIGHBOURS_TRIED = 12;
/** Up to this size a route is tried at every gap, where a matrix makes that cheap. */
const SHORT_ROUTE = 48;

const ROUTE_ENDS_TRIED = 5;

/** Finds the cheapest gap for a job among those that are likely: beside its neighbours, or at a route's ends. */
export class Inserter {
  /** The chance of overlooking a gap, which lets the search leave a local optimum. */
  blinkRate = 0;
  /** Whether to try every gap of every route, however long that takes. */
  isThorough = false;
  private readonly model: Model;
  private job = -1;
  private bestPrice = Infinity;
  private bestRoute: Route | null = null;
  private bestGap = 0;
  private bestVisit = 0;
  /** A refill to make next to the job, or -1. */
  private bestRefill = -1;
  private refillComesFirst = false;
  /** Route → the `round` in which it was tried at every gap. */
  private readonly sweptIn: number[] = [];
  private round = 0;

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.model = draft.model;
  }

  /** Returns false, and leaves the job waiting, if no gap can take it for less than `maxPrice`. */
  insert(job: number, maxPrice = Infinity): boolean {
    this.job = job;
    this.bestPrice = maxPrice;
    this.bestRoute = null;
    this.round++;
    while (this.sweptIn.length < this.draft.routes.length) this.sweptIn.push(0);
    this.tryBesideNeighbours();
    this.tryEveryRoute();
    return this.applyBest();
  }

  private applyBest(): boolean {
    const { draft, bestRoute, bestGap, bestRefill } = this;
    if (bestRoute === null) return false;
    draft.insert(bestRoute, bestGap, this.bestVisit);
    if (bestRefill >= 0)
      draft.insert(bestRoute, this.refillComesFirst ? bestGap : bestGap + 1, bestRefill);
    return true;
  }

  private isSweepable(route: Route): boolean {
    return this.isThorough || (route.size <= SHORT_ROUTE && route.vehicle.travel.hasMatrix);
  }

  private tryBesideNeighbours(): void {
    const { routes, routeOf, position } = this.draft;
    const nearest = this.model.nearest[this.job];
    for (let at = 0, tried = 0; at < nearest.length && tried < NEIGHBOURS_TRIED; at++) {
      const other = nearest[at];
      if (routeOf[other] < 0) continue;
      const route = routes[routeOf[other]];
      tried++;
      if (this.isSweepable(route)) this.sweep(route);
      else this.tryGaps(route, position[other], position[other] + 1);
    }
  }

  private tryEveryRoute(): void {
    const { routes } = this.draft;
    const mayOpenRoute = this.draft.routesLeft > 0;
    const endsRate = this.endsRate();
    let emptyKind = -1;
    for (let id = 0; id < routes.length; id++) {
      const route = routes[id];
      if (route.isEmpty) {
        if (route.vehicle.kind === emptyKind || !(mayOpenRoute || route.drives)) continue;
        emptyKind = route.vehicle.kind;
      }
      if (this.overloadPrice(route) >= this.bestPrice) continue;
      if (this.isSweepable(route)) this.sweep(route);
      else if (route.isEmpty || this.random.next() < endsRate) this.tryEnds(route);
    }
  }

  /** The share of routes whose ends are tried. Serving on the way to a territory is not compact. */
  private endsRate(): number {
    if (this.blinkRate === 0) return 1;
    if (this.draft.prices.border > 0 && this.bestPrice < Infinity) return 0;
    return ROUTE_ENDS_TRIED / this.draft.routes.length;
  }

  private sweep(route: Route): void {
    if (this.sweptIn[route.id] === this.round) return;
    this.sweptIn[route.id] = this.round;
    this.tryGaps(route, 1, route.size - 1);
  }

  /** The long drives from and to the depot pass many jobs that are nobody's neighbours. */
  private tryEnds(route: Route): void {
    const { isOrdered } = this.model;
    const first = isOrdered ? this.firstGapInOrder(route) : 1;
    const last = isOrdered ? this.lastGapInOrder(route) : route.size - 1;
    this.tryGaps(route, first, first);
    if (last !== first) this.tryGaps(route, last, last);
  }

  private firstGapInOrder({ lastOfClass }: Route): number {
    let gap = 1;
    for (let rank = this.model.classOf[this.job] - 1; rank >= 0; rank--)
      gap = Math.max(gap, lastOfClass[rank] + 1);
    return gap;
  }

  private lastGapInOrder({ firstOfClass, size }: Route): number {
    let gap = size - 1;
    for (let rank = this.model.classOf[this.job] + 1; rank < firstOfClass.length; rank++)
      gap = Math.min(gap, firstOfClass[rank]);
    return gap;
  }

  /** With refills the overload depends on the gap, and `offer` adds it. */
  private overloadPrice(route: Route): number {
    if (this.model.hasRefills) return 0;
    const overload = route.load + this.model.demand[this.job] - route.vehicle.firstLoad;
    return this.draft.prices.ofOverload(overload - route.overload);
  }

  private tryGaps(route: Route, first: number, last: number): void {
    const { model, draft, job } = this;
    const fixedPrice = this.overloadPrice(route) + draft.priceOfJoining(job, route.id);
    if (fixedPrice >= this.bestPrice) return;
    if (model.isStrict) {
      first = Math.max(first, this.firstGapInOrder(route));
      last = Math.min(last, this.lastGapInOrder(route));
    }
    const { visits, links } = route;
    const { travel, fit, shift } = route.vehicle;
    const { entry, exit, cost, firstOfJob } = model.visits;
    const slope = draft.prices.slopeOf(route);
    const slack = model.isTimed ? Infinity : shift - route.cost;
    let maxDetour = Math.min(slack, (this.bestPrice - fixedPrice) / slope);
    for (let visit = firstOfJob[job]; visit < firstOfJob[job + 1]; visit++) {
      if (fit[visit] !== Fit.Serves) continue;
      const into = entry[visit];
      const outOf = exit[visit];
      const own = cost[visit];
      for (let gap = first; gap <= last; gap++) {
        const budget = maxDetour + links[gap] - own;
        if (budget < 0) continue;
        const previous = exit[visits[gap - 1]];
        const thereAtLeast = travel.into.atLeast(into, previous);
        if (thereAtLeast > budget) continue;
        const next = entry[visits[gap]];
        const thereBudget = budget - travel.from.atLeast(outOf, next);
        if (!(thereAtLeast <= thereBudget)) continue;
        const there = travel.into.get(into, previous, thereBudget);
        if (there > thereBudget || there === Infinity) continue;
        const onward = travel.from.get(outOf, next, budget - there);
        if (onward > budget - there || onward === Infinity) continue;
        this.offer(route, gap, visit, there + own, onward, fixedPrice);
        maxDetour = Math.min(slack, (this.bestPrice - fixedPrice) / slope);
      }
    }
  }

  private offer(
    route: Route,
    gap: number,
    visit: number,
    doneAfter: number,
    onward: number,
    fixedPrice: number,
  ): void {
    const { model, job } = this;
    const { prices } = this.draft;
    const detour = doneAfter + onward - route.links[gap];
    let price = fixedPrice + prices.ofDetour(route, gap, job, detour, doneAfter);
    if (price >= this.bestPrice || this.random.next() < this.blinkRate) return;
    if (model.hasRefills) {
      const room = route.loadLeft[gap] - route.demandAhead[gap];
      const overload = model.demand[job] - Math.max(0, room);
      if (overload > 0) this.offerWithRefill(route, gap, visit, fixedPrice);
      price += prices.ofOverload(overload);
    }
    if (price < this.bestPrice && (!model.isTimed || this.fitsShift(route, gap, [visit])))
      this.keep(route, gap, visit, price, -1);
  }

  /** Splits the trip just before or just after the job. */
  private offerWithRefill(route: Route, gap: number, visit: number, fixedPrice: number): void {
    const { vehicle, visits } = route;
    const { prices } = this.draft;
    const demand = this.model.demand[this.job];
    const [previous, next] = [visits[gap - 1], visits[gap]];
    const [left, ahead] = [route.loadLeft[gap], route.demandAhead[gap]];
    const service = this.model.visits.cost[visit];
    for (const refillFirst of [true, false]) {
      const [before, after] = refillFirst ? [0, demand] : [demand, 0];
      if (before > left || after + ahead > vehicle.capacity) continue;
      const direct = refillFirst ? vehicle.link(visit, next) : vehicle.link(previous, visit);
      const [from, to] = refillFirst ? [previous, visit] : [visit, next];
      const limit = this.bestPrice - fixedPrice + route.links[gap] - service - direct;
      const refill = vehicle.bestRefill(from, to, limit);
      if (refill < 0) continue;
      const viaRefill = vehicle.linkVia(from, refill, to);
      const detour = viaRefill + service + direct - route.links[gap];
      const doneAfter = service + (refillFirst ? viaRefill : direct);
      const price = fixedPrice + prices.ofDetour(route, gap, this.job, detour, doneAfter);
      const fits = this.model.isTimed
        ? this.fitsShift(route, gap, refillFirst ? [refill, visit] : [visit, refill])
        : route.cost + detour <= vehicle.shift;
      if (price >= this.bestPrice || !fits) continue;
      this.keep(route, gap, visit, price, refill);
      this.refillComesFirst = refillFirst;
    }
  }

  private fitsShift(route: Route, gap: number, added: number[]): boolean {
    const { vehicle, visits } = route;
    let previous = visits[gap - 1];
    let duration = route.isEmpty ? 0 : route.duration - vehicle.linkDuration(previous, visits[gap]);
    for (const visit of added) {
      duration += vehicle.linkDuration(previous, visit) + this.model.visits.duration[visit];
      previous = visit;
    }
    return duration + vehicle.linkDuration(previous, visits[gap]) <= vehicle.shift;
  }

  private keep(route: Route, gap: number, visit: number, price: number, refill: number): void {
    this.bestPrice = price;
    this.bestRoute = route;
    this.bestGap = gap;
    this.bestVisit = visit;
    this.bestRefill = refill;
  }
}
