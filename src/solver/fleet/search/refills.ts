import type { Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { REFILL } from '../model/visits.js';
import type { Route } from './route.js';

/** Makes the fewer refills win where they cost nothing. */
const TIE_BREAK = 2 ** -16;

/** Drops each refill that the route can do without. */
export function dropNeedlessRefills(model: Model, route: Route): void {
  for (let at = route.size - 2; at > 0; at--) {
    if (model.visits.job[route.visits[at]] !== REFILL) continue;
    const needed = route.demandAhead[at + 1];
    if (needed > 0 && route.loadLeft[at] < needed) continue;
    route.visits[at] = -1;
    route.closeGaps();
  }
}

/** Moves each refill to the site that suits its two neighbours best, and measures the route. */
export function resiteRefills(model: Model, route: Route): void {
  const { visits, links, vehicle } = route;
  for (let at = 1; at < route.size - 1; at++) {
    if (model.visits.job[visits[at]] !== REFILL) continue;
    const present = links[at] + model.visits.cost[visits[at]] + links[at + 1];
    const better = vehicle.bestRefill(visits[at - 1], visits[at + 1], present);
    if (better < 0) continue;
    visits[at] = better;
    route.relink(at);
    route.relink(at + 1);
  }
  route.measure();
}

/**
 * The same jobs in the same order, with refills where they cost least: a shortest path over the gaps.
 * Returns `visits` as they are if no choice of refills will do.
 */
export function withBestRefills(model: Model, vehicle: Vehicle, visits: number[]): number[] {
  if (!model.hasRefills) return visits;
  const services = visits.filter((visit) => model.visits.job[visit] >= 0);
  const count = services.length;
  const demandBefore = new Float64Array(count + 1);
  services.forEach(
    (visit, at) => (demandBefore[at + 1] = demandBefore[at] + model.visits.demand[visit]),
  );
  if (demandBefore[count] <= vehicle.firstLoad) return services;

  // Index `at` stands for a refill just before `services[at]`, and `count` for the end of the route.
  const detours = new Float64Array(count + 1);
  const earlier = new Int32Array(count + 1).fill(-1);
  const refillAt = new Int32Array(count);
  /** The refills still within one load, with rising detours from `oldest` on. */
  const window: number[] = [];
  for (let at = 0, oldest = 0; at <= count; at++) {
    while (
      oldest < window.length &&
      demandBefore[at] - demandBefore[window[oldest]] > vehicle.capacity
    )
      oldest++;
    if (demandBefore[at] > vehicle.firstLoad) {
      if (oldest === window.length) return visits;
      detours[at] = detours[(earlier[at] = window[oldest])];
    }
    if (at === count) break;
    const [from, to] = [at > 0 ? services[at - 1] : vehicle.start, services[at]];
    refillAt[at] = vehicle.bestRefill(from, to);
    if (refillAt[at] < 0) continue;
    detours[at] += vehicle.linkVia(from, refillAt[at], to) - vehicle.link(from, to) + TIE_BREAK;
    while (window.length > oldest && detours[window[window.length - 1]] >= detours[at])
      window.pop();
    window.push(at);
  }
  for (let at = earlier[count]; at >= 0; at = earlier[at]) services.splice(at, 0, refillAt[at]);
  return services;
}
