import type { Random } from '../../../common/random.js';
import type { Model } from '../model/model.js';
import { Run } from '../model/run.js';
import { Fit } from '../model/vehicle.js';
import type { DraftPlan } from './draft-plan.js';
import type { Route } from './route.js';

const NEIGHBOURS_TRIED = 12;
/** Up to this size a route is tried at every slot, where a matrix makes that cheap. */
const SHORT_ROUTE = 48;
const ROUTE_ENDS_TRIED = 5;
/** As a share of a long pause. Untidiness is priced so high that the search for ways would have no end. */
const LONGEST_TIDYING_DETOUR = 0.07;
/** The same holds for lateness. In mean passes. */
const LONGEST_DETOUR_WHILE_LATE = 6;

/** Finds the cheapest slot for a pass among those that are likely: beside its neighbours, or at a route's ends. */
export class Inserter {
  /** The chance of overlooking a slot, which lets the search leave a local optimum. */
  blinkRate = 0;
  /** Whether to try every slot of every route, however long that takes. */
  isThorough = false;
  private readonly model: Model;
  private readonly longestDetour: number;
  private pass = -1;
  /** What the pass costs on the route in hand wherever it goes, and the overload that is part of that. */
  private routePrice = 0;
  private leastOverload = 0;
  private bestPrice = Infinity;
  private bestRoute: Route | null = null;
  private bestSlot = 0;
  /** The pass's visit, with a refill before or after it if it needs one. */
  private bestVisits: number[] = [];
  private readonly best: Run;
  private readonly candidate: Run;
  private readonly single: Run;
  /** Route → the `round` in which it was tried at every slot. */
  private readonly sweptIn: number[] = [];
  private round = 0;

  constructor(
    private readonly draft: DraftPlan,
    private readonly random: Random,
  ) {
    this.model = draft.model;
    const { problem, meanWork } = this.model;
    const { isTidy, tidiness } = problem;
    this.longestDetour = isTidy ? LONGEST_TIDYING_DETOUR * tidiness!.longPause : Infinity;
    if (draft.prices.lateness < Infinity) this.longestDetour = LONGEST_DETOUR_WHILE_LATE * meanWork;
    [this.best, this.candidate, this.single] = [0, 1, 2].map(() => new Run(this.model.vehicles[0]));
  }

  /** Returns false, and leaves the pass waiting, if no slot can take it for less than `maxPrice`. */
  insert(pass: number, maxPrice = Infinity): boolean {
    this.pass = pass;
    this.bestPrice = maxPrice;
    this.bestRoute = null;
    this.round++;
    while (this.sweptIn.length < this.draft.routes.length) this.sweptIn.push(0);
    this.tryBesideNeighbours();
    this.tryEveryRoute();
    return this.makeBest();
  }

  /** The same for one route. Only if no slot beside a neighbour will do does it try them all. */
  insertInto(route: Route, pass: number): boolean {
    this.pass = pass;
    this.bestPrice = Infinity;
    this.bestRoute = null;
    const { routeOf, position } = this.draft.assignment;
    for (const other of this.model.nearest[pass])
      if (routeOf[other] === route.id) this.trySlots(route, position[other], position[other] + 1);
    if (this.bestRoute === null) this.trySlots(route, 1, route.size - 1);
    return this.makeBest();
  }

  private makeBest(): boolean {
    const { draft, bestRoute, bestSlot } = this;
    if (bestRoute === null) return false;
    draft.untidiness?.recordPass(this.pass, bestRoute.head(bestSlot).cost);
    draft.insert(bestRoute, bestSlot, this.bestVisits, this.best);
    return true;
  }

  private isSweepable(route: Route): boolean {
    return this.isThorough || (route.size <= SHORT_ROUTE && route.vehicle.travel.hasMatrix);
  }

  private tryBesideNeighbours(): void {
    const { routeOf, position } = this.draft.assignment;
    const nearest = this.model.nearest[this.pass];
    for (let at = 0, tried = 0; at < nearest.length && tried < NEIGHBOURS_TRIED; at++) {
      const other = nearest[at];
      if (routeOf[other] < 0) continue;
      const route = this.draft.routes[routeOf[other]];
      tried++;
      if (this.isSweepable(route)) this.sweep(route);
      else this.trySlots(route, position[other], position[other] + 1);
    }
  }

  private tryEveryRoute(): void {
    const { routes, prices } = this.draft;
    const demand = this.model.demand[this.pass];
    const mayOpenRoute = this.draft.routesLeft > 0;
    const endsRate = this.endsRate();
    let emptyKind = -1;
    for (let id = 0; id < routes.length; id++) {
      const route = routes[id];
      if (route.isEmpty) {
        if (route.vehicle.kind === emptyKind || !(mayOpenRoute || route.drives)) continue;
        emptyKind = route.vehicle.kind;
      }
      if (prices.ofOverload(route.total.leastOverloadAdded(demand)) >= this.bestPrice) continue;
      if (this.isSweepable(route)) this.sweep(route);
      else if (route.isEmpty || this.random.next() < endsRate) this.tryEnds(route);
    }
  }

  /** The share of routes whose ends are tried. Serving on the way to a territory is not compact. */
  private endsRate(): number {
    if (this.blinkRate === 0) return 1;
    const { splitPair, untidiness } = this.draft.prices;
    if (splitPair + untidiness > 0 && this.bestPrice < Infinity) return 0;
    return ROUTE_ENDS_TRIED / this.draft.routes.length;
  }

  private sweep(route: Route): void {
    if (this.sweptIn[route.id] === this.round) return;
    this.sweptIn[route.id] = this.round;
    this.trySlots(route, 1, route.size - 1);
  }

  /** The long drives from and to the depot pass many streets that are nobody's neighbours. */
  private tryEnds(route: Route): void {
    const stage = this.model.stageOf[this.pass];
    const [first, last] = [route.total.firstSlotFor(stage), route.total.lastSlotFor(stage)];
    for (const slot of new Set([first, last, ...this.endsOfWindows(route)]))
      this.trySlots(route, slot, slot);
  }

  /** Where the route turns to the time of each of the pass's windows, and where it leaves that. */
  private endsOfWindows(route: Route): number[] {
    if (!this.model.visits.hasWindows) return [];
    return route.vehicle.visitsFor(this.pass).flatMap((visit) => route.slotsInTimeFor(visit));
  }

  private trySlots(route: Route, first: number, last: number): void {
    const { model, pass } = this;
    const { prices, assignment } = this.draft;
    const { visits, links, total } = route;
    this.single.vehicle = route.vehicle;
    this.leastOverload = total.leastOverloadAdded(model.demand[pass]);
    this.routePrice =
      prices.ofOverload(this.leastOverload) + assignment.priceOfJoining(pass, route.id);
    if (this.routePrice >= this.bestPrice) return;
    if (model.visits.strictStageCount > 0) {
      first = Math.max(first, total.firstSlotFor(model.stageOf[pass]));
      last = Math.min(last, total.lastSlotFor(model.stageOf[pass]));
    }
    const { travel, fit, hasClock } = route.vehicle;
    const { entry, exit, cost, firstOfPass } = model.visits;
    const costLeft = Math.min(
      total.costLeft,
      this.blinkRate > 0 && this.bestPrice < Infinity ? this.longestDetour : Infinity,
    );
    const unitPrice = prices.perUnitOfCost(total);
    let maxDetour = Math.min(costLeft, (this.bestPrice - this.routePrice) / unitPrice);
    for (let visit = firstOfPass[pass]; visit < firstOfPass[pass + 1]; visit++) {
      if (fit[visit] !== Fit.Serves) continue;
      const visitEntry = entry[visit];
      const visitExit = exit[visit];
      const visitCost = cost[visit];
      for (let slot = first; slot <= last; slot++) {
        // The drives to the visit and on from it may cost `budget` together. A search for either is
        // dear, so lower bounds rule most slots out first, and each search stops at what is left.
        let budget = maxDetour + links[slot] - visitCost;
        if (budget >= 0 && hasClock)
          budget = Math.min(budget, this.timeForDrives(route, slot, visit));
        if (budget < 0) continue;
        const previous = exit[visits[slot - 1]];
        const thereAtLeast = travel.into.atLeast(visitEntry, previous);
        if (thereAtLeast > budget) continue;
        const next = entry[visits[slot]];
        const onwardAtLeast = travel.from.atLeast(visitExit, next);
        if (onwardAtLeast === Infinity || thereAtLeast > budget - onwardAtLeast) continue;
        const there = travel.into.get(visitEntry, previous, budget - onwardAtLeast);
        if (there === Infinity || there > budget - onwardAtLeast) continue;
        const onward = travel.from.get(visitExit, next, budget - there);
        if (onward === Infinity || onward > budget - there) continue;
        this.offer(route, slot, visit, there, onward);
        maxDetour = Math.min(costLeft, (this.bestPrice - this.routePrice) / unitPrice);
      }
    }
  }

  /** The most that the drives to a visit and on may cost by the clock. Negative if it is the wrong time. */
  private timeForDrives(route: Route, slot: number, visit: number): number {
    const price = this.draft.prices.lateness;
    const lateness = route.leastLatenessAdded(visit, slot);
    if (lateness > 0 && this.routePrice + lateness * price >= this.bestPrice) return -1;
    if (price < Infinity || route.vehicle.travel.hasDurations) return Infinity;
    const time = route.tail(slot).latestStart - route.head(slot).earliestEnd;
    return time - this.model.visits.duration[visit];
  }

  private offer(route: Route, slot: number, visit: number, there: number, onward: number): void {
    const { candidate, single } = this;
    const { prices, untidiness, assignment } = this.draft;
    const detour = there + this.model.visits.cost[visit] + onward - route.links[slot];
    let price = this.routePrice;
    if (untidiness)
      price += untidiness.ofPassAt(this.pass, route.id, route.head(slot).cost, assignment);
    if (price + prices.ofDetour(route.total, detour) >= this.bestPrice) return;
    candidate.setToJoin(route.head(slot), there, single.setToVisit(visit));
    candidate.setToJoin(candidate, onward, route.tail(slot));
    price += prices.ofChange(route.total, candidate);
    if (price >= this.bestPrice || this.random.next() < this.blinkRate) return;

    // Only where there are refills does the overload depend on the slot.
    const overload = candidate.overload - route.total.overload - this.leastOverload;
    if (overload > 0) {
      this.offerWithRefill(route, slot, visit, true);
      this.offerWithRefill(route, slot, visit, false);
      price += prices.ofOverload(overload);
      if (price < this.bestPrice) this.evaluate(route, slot, [visit]);
    }
    if (price < this.bestPrice && prices.allowsIfOverloaded(candidate))
      this.keep(route, slot, [visit], price);
  }

  /** Ends the trip just before or just after the pass, if the two trips then fit. */
  private offerWithRefill(route: Route, slot: number, visit: number, refillsFirst: boolean): void {
    const { vehicle, visits, total } = route;
    const { cost, demand } = this.model.visits;
    const head = route.head(slot);
    const loadBefore = head.lastTripLoad + (refillsFirst ? 0 : demand[visit]);
    const loadAfter = route.tail(slot).firstTripLoad + (refillsFirst ? demand[visit] : 0);
    const room = vehicle.endsEmpty && route.tail(slot).refills === 0 ? 0 : vehicle.capacity;
    if (loadBefore > vehicle.loadAfter(head.refills) || loadAfter > room) return;

    const [previous, next] = [visits[slot - 1], visits[slot]];
    const direct = refillsFirst ? vehicle.link(visit, next) : vehicle.link(previous, visit);
    const limit = this.bestPrice - this.routePrice + route.links[slot] - cost[visit] - direct;
    const refill = refillsFirst
      ? vehicle.bestRefill(previous, visit, limit)
      : vehicle.bestRefill(visit, next, limit);
    if (refill < 0) return;
    const added = refillsFirst ? [refill, visit] : [visit, refill];
    const candidate = this.evaluate(route, slot, added);
    const price = this.routePrice + this.draft.prices.ofChange(total, candidate);
    if (price < this.bestPrice && this.draft.prices.allowsIfOverloaded(candidate))
      this.keep(route, slot, added, price);
  }

  /** Makes `candidate` the route with these visits in a slot. */
  private evaluate(route: Route, slot: number, added: number[]): Run {
    const { candidate, single } = this;
    candidate.setTo(route.head(slot));
    for (const visit of added) candidate.append(single.setToVisit(visit));
    return candidate.append(route.tail(slot));
  }

  private keep(route: Route, slot: number, visits: number[], price: number): void {
    this.bestPrice = price;
    this.bestRoute = route;
    this.bestSlot = slot;
    this.bestVisits = visits;
    this.best.setTo(this.candidate);
  }
}
