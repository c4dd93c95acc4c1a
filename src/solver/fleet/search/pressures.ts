import type { Model } from '../model/model.js';
import { sum } from '../sum.js';
import { NO_PRESSURE, type Pressure } from './prices.js';
import type { Route } from './route.js';
import { isComplete, measureOf, type Standing } from './standing.js';

/** As shares of a route. */
const FIRST_SOFTNESS = 0.04;
const LAST_SOFTNESS = 0.01;
const MIN_STEEPNESS = 3;
const MAX_STEEPNESS = 20;
const STEEPNESS_TIMES_JOBS = 1200;

/** With few jobs, shortening the longest route by one unit may add many to the total. */
function steepnessFor({ jobs }: Model): number {
  return Math.min(MAX_STEEPNESS, Math.max(MIN_STEEPNESS, STEEPNESS_TIMES_JOBS / jobs.length));
}

/** The factor by which the search must be hotter to climb the pressures' slopes. */
export function heatFor(model: Model): number {
  const isPressed = model.problem.objective !== 'total' || model.finishWeights.length > 0;
  return isPressed && sum(model.fleet) > 1
    ? Math.max(1, 1 + steepnessFor(model) - MIN_STEEPNESS)
    : 1;
}

/** Pushes the routes towards a level between their mean and the best plan's peak, harder as `progress` nears 1. */
export function pressuresFor(
  model: Model,
  routes: Route[],
  best: Standing,
  progress: number,
): Pressure[] {
  const driving = routes.filter((route) => route.drives);
  const softShare = FIRST_SOFTNESS * (LAST_SOFTNESS / FIRST_SOFTNESS) ** progress;
  return best.peaks.map((peak, index) => {
    const isTotal = index === model.finishWeights.length && model.problem.objective === 'total';
    if (isTotal || sum(model.fleet) < 2) return NO_PRESSURE;
    const mean =
      sum(driving.map((route) => measureOf(model, route, index))) / Math.max(1, driving.length);
    const level = Math.min(peak, (mean + peak) / 2);
    const softness = Math.max(softShare * level, model.meanWork);
    // While work waits, the longest route may have to grow.
    const steepness = isComplete(best) ? steepnessFor(model) : 0;
    return {
      knee: level - Math.min(softness, softShare * level),
      softness,
      ceiling: peak - 1,
      steepness,
    };
  });
}
