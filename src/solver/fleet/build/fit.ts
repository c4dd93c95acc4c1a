import type { Itinerary, Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import { Fit } from '../model/vehicle.js';
import { Draft, draftData } from '../search/draft.js';
import { Inserter } from '../search/inserter.js';
import { pressuresFor } from '../search/pressures.js';
import { withBestRefills } from '../search/refills.js';
import { Route } from '../search/route.js';
import { candidateOf, type Candidate } from '../search/standing.js';
import type { Session } from '../session.js';

/** Trying every gap is affordable while waiting jobs times all jobs stays below this. */
const THOROUGH_PAIRS = 200_000;

/** As much of an order of jobs, from its start, as one vehicle can do, with the refills that it needs. */
export function fittingStart(model: Model, vehicle: Vehicle, order: number[]): number[] {
  const isFeasible = (visits: number[]): boolean => new Route(model, vehicle, 0, visits).isFeasible;
  const greedy = takeGreedily(model, vehicle, order);
  if (!model.hasRefills) return greedy;
  const whole = withBestRefills(model, vehicle, order);
  return [whole, withBestRefills(model, vehicle, greedy)].find(isFeasible) ?? greedy;
}

/** Refills only when the load runs out. */
function takeGreedily(model: Model, vehicle: Vehicle, order: number[]): number[] {
  const { demand, cost, duration, job } = model.visits;
  const drive = (from: number, to: number): number =>
    model.isTimed
      ? vehicle.linkDuration(from, to) + duration[to]
      : vehicle.link(from, to) + cost[to];
  const taken: number[] = [];
  let [last, loaded, used, elapsed] = [vehicle.start, vehicle.firstLoad, 0, 0];
  for (const visit of order) {
    if (
      job[visit] < 0 ||
      vehicle.fit[visit] !== Fit.Serves ||
      vehicle.link(last, visit) === Infinity
    )
      continue;
    const needsRefill = used + demand[visit] > loaded;
    const refill = needsRefill ? vehicle.bestRefill(last, visit) : -1;
    if (needsRefill && refill < 0) break;
    elapsed += needsRefill ? drive(last, refill) + drive(refill, visit) : drive(last, visit);
    if (vehicle.shift < Infinity && elapsed + drive(visit, vehicle.end) > vehicle.shift) break;
    if (needsRefill) [loaded, used] = [vehicle.capacity, 0];
    taken.push(...(needsRefill ? [refill, visit] : [visit]));
    used += demand[visit];
    last = visit;
  }
  return taken;
}

/** Drops idle vehicles, and adds a drive home for each that is underway and has no route yet. */
export function withUnderway(model: Model, itineraries: Itinerary[]): Itinerary[] {
  const driving = itineraries.filter(
    ({ kind, visits }) => visits.length > 0 || model.vehicles[kind].isUnderway,
  );
  const counts = model.countKinds(driving);
  const { fleet } = model;
  for (const { kind, isUnderway } of model.vehicles)
    while (isUnderway && counts[kind]++ < fleet[kind]) driving.push({ kind, visits: [] });
  return driving;
}

/** Places each waiting job where it costs least, the urgent and the near ones first. */
export function placeWaiting({ model, random }: Session, draft: Draft): void {
  const { classOf, soloCost } = model;
  const inserter = new Inserter(draft, random);
  inserter.isThorough = draft.waiting.length * model.jobs.length <= THOROUGH_PAIRS;
  const jobs = draft.waiting.toSorted(
    (a, b) => classOf[a] - classOf[b] || soloCost[a] - soloCost[b] || a - b,
  );
  for (const job of jobs) inserter.insert(job);
  draft.commit();
  // A refill added for one job may have made another needless, which rewriting drops.
  for (const route of model.hasRefills ? draft.committed.map((id) => draft.routes[id]) : []) {
    draft.rewrite(route, route.slice());
    if (route.isFeasible) draft.commit();
    else draft.rollBack([]);
  }
}

/** Completes feasible routes with every other job that still fits into `counts` vehicles. */
export function filledIn(session: Session, routes: Itinerary[], counts: number[]): Candidate {
  const { model } = session;
  const data = draftData(model, withUnderway(model, routes), counts);
  if (data.waiting.length === 0) return candidateOf(model, data.itineraries);
  const draft = new Draft(model, data);
  draft.prices.pressures = pressuresFor(model, draft.routes, draft.standing, 0);
  draft.reprice();
  placeWaiting(session, draft);
  return { itineraries: draft.itineraries(), standing: draft.standing };
}
