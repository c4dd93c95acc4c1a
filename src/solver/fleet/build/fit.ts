import type { Itinerary, Model } from '../model/model.js';
import { Run } from '../model/run.js';
import { Fit, type Vehicle } from '../model/vehicle.js';
import { draftData, DraftPlan } from '../search/draft-plan.js';
import { Inserter } from '../search/inserter.js';
import { candidateOf, type Candidate } from '../search/objectives.js';
import { penaltiesFor } from '../search/penalties.js';
import { dropNeedlessRefills, withBestRefills } from '../search/refills.js';
import { Route } from '../search/route.js';
import type { Session } from '../session.js';

/** Trying every slot is affordable while waiting passes times all passes stays below this. */
const THOROUGH_PAIRS = 200_000;

/** As much of an order of visits, from its start, as one vehicle can do, with the refills that it needs. */
export function fittingStart(vehicle: Vehicle, order: number[]): number[] {
  const isFeasible = (visits: number[]): boolean => new Route(vehicle, 0, visits).total.isFeasible;
  const greedy = takeGreedily(vehicle, order);
  if (!vehicle.canRefill) return greedy;
  const whole = withBestRefills(vehicle, order);
  return [whole, withBestRefills(vehicle, greedy)].find(isFeasible) ?? greedy;
}

/** Refills only when the load runs out. */
function takeGreedily(vehicle: Vehicle, order: number[]): number[] {
  const [done, trial, single] = [0, 1, 2].map(() => new Run(vehicle).setToVisit(vehicle.start));
  const tryNext = (visits: number[]): Run =>
    visits.reduce((run, visit) => run.append(single.setToVisit(visit)), trial.setTo(done));
  const taken: number[] = [];
  for (const visit of order) {
    if (vehicle.fit[visit] !== Fit.Serves || tryNext([visit]).cost === Infinity) continue;
    const next = trial.overload > 0 ? [vehicle.bestRefill(done.last, visit), visit] : [visit];
    if (next[0] < 0 || !tryNext([...next, vehicle.end]).isInTime) break;
    done.setTo(tryNext(next));
    taken.push(...next);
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

/** Places each waiting pass where it costs least, the urgent and the near ones first. */
export function placeWaiting({ model, random }: Session, draft: DraftPlan): void {
  const { classOf, solo } = model;
  const inserter = new Inserter(draft, random);
  inserter.isThorough = draft.assignment.waiting.length * model.passes.length <= THOROUGH_PAIRS;
  const passes = draft.assignment.waiting.toSorted(
    (a, b) => classOf[a] - classOf[b] || solo.cost[a] - solo.cost[b] || a - b,
  );
  for (const pass of passes) inserter.insert(pass);
  draft.commit();
  // A refill added for one pass may have made another needless.
  for (const route of draft.committed.map((id) => draft.routes[id])) {
    draft.change(route, dropNeedlessRefills);
    draft.keepIf(true);
  }
}

/** Completes feasible routes with every other pass that still fits into `counts` vehicles. */
export function filledIn(session: Session, routes: Itinerary[], counts: number[]): Candidate {
  const { model } = session;
  const data = draftData(model, withUnderway(model, routes), counts);
  if (data.waiting.length === 0) return candidateOf(model, data.itineraries);
  const draft = new DraftPlan(model, data);
  draft.prices.penalties = penaltiesFor(model, draft.routes, draft.objectives, 0);
  draft.reprice();
  placeWaiting(session, draft);
  return { itineraries: draft.itineraries(), objectives: draft.objectives };
}
