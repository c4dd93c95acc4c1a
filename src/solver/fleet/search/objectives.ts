import type { Itinerary, Model } from '../model/model.js';
import { Route } from './route.js';

/** What plans are compared by. */
export interface Objectives {
  /** Class → the work left out. */
  missing: number[];
  /** For each class whose finish counts, and last for the routes' costs: the largest over the routes. */
  peaks: number[];
  total: number;
}

/** A plan that keeps every rule. */
export interface Candidate {
  itineraries: Itinerary[];
  objectives: Objectives;
}

/** A pass counts even if it costs nothing. */
export function weightOfPass(model: Model, pass: number): number {
  return model.work[pass] + 1;
}

/** Measure number `index` of a route, in the order of `Objectives.peaks`. */
export function measureOf(model: Model, route: Route, index: number): number {
  return index < model.finishWeights.length ? route.total.finish[index] : route.cost;
}

export function objectivesOf(model: Model, routes: Route[], missing: number[]): Objectives {
  const peaks: number[] = [];
  for (let index = 0; index <= model.finishWeights.length; index++) {
    let peak = 0;
    for (const route of routes) peak = Math.max(peak, measureOf(model, route, index));
    peaks.push(peak);
  }
  let total = 0;
  for (const route of routes) total += route.cost;
  return { missing, peaks, total };
}

export function routeOf(model: Model, { kind, visits }: Itinerary, id = 0): Route {
  return new Route(model.vehicles[kind], id, visits);
}

export function routesOf(model: Model, itineraries: readonly Itinerary[]): Route[] {
  return itineraries.map((itinerary, id) => routeOf(model, itinerary, id));
}

export function candidateOf(model: Model, itineraries: Itinerary[]): Candidate {
  const missing = model.classes.map(() => 0);
  for (const pass of model.missingFrom(itineraries))
    missing[model.classOf[pass]] += weightOfPass(model, pass);
  return { itineraries, objectives: objectivesOf(model, routesOf(model, itineraries), missing) };
}

export function objectiveOf(model: Model, { peaks, total }: Objectives): number {
  return model.problem.objective === 'total' ? total : peaks[peaks.length - 1];
}

/** The objective, with the finish of each class added by its weight. */
export function valueOf(model: Model, objectives: Objectives): number {
  return model.finishWeights.reduce(
    (sum, weight, rank) => sum + weight * objectives.peaks[rank],
    objectiveOf(model, objectives),
  );
}

/** Negative if `first` is lower at the first index where the two differ. */
export function compareLists(first: ArrayLike<number>, second: ArrayLike<number>): number {
  for (let at = 0; at < first.length; at++)
    if (first[at] !== second[at]) return first[at] - second[at];
  return 0;
}

export function isComplete({ missing }: Objectives): boolean {
  return missing.every((work) => work === 0);
}

export function isBetter(model: Model, first: Objectives, second: Objectives): boolean {
  const difference =
    compareLists(first.missing, second.missing) ||
    valueOf(model, first) - valueOf(model, second) ||
    first.total - second.total;
  return difference < 0;
}

export function betterOf(model: Model, kept: Candidate, other: Candidate): Candidate {
  return isBetter(model, other.objectives, kept.objectives) ? other : kept;
}
