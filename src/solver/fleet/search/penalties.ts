import type { Model } from '../model/model.js';
import { sum } from '../sum.js';
import { isComplete, measureOf, type Objectives } from './objectives.js';
import { NO_PENALTY, type Penalty } from './prices.js';
import type { Route } from './route.js';

/** As shares of a route. */
const FIRST_WIDTH = 0.04;
const LAST_WIDTH = 0.01;
const MIN_SLOPE = 3;
const MAX_SLOPE = 20;
const SLOPE_TIMES_PASSES = 1200;

/** With few passes, shortening the longest route by one unit may add many to the total. */
function slopeFor({ passes }: Model): number {
  return Math.min(MAX_SLOPE, Math.max(MIN_SLOPE, SLOPE_TIMES_PASSES / passes.length));
}

/** The factor by which the search must be hotter to climb the penalties' slopes. */
export function heatFor(model: Model): number {
  const hasPenalties = model.problem.objective !== 'total' || model.finishWeights.length > 0;
  return hasPenalties && sum(model.fleet) > 1 ? Math.max(1, 1 + slopeFor(model) - MIN_SLOPE) : 1;
}

/** Pushes the routes towards a level between their mean and the best plan's peak, harder as `progress` nears 1. */
export function penaltiesFor(
  model: Model,
  routes: Route[],
  best: Objectives,
  progress: number,
): Penalty[] {
  const driving = routes.filter((route) => route.drives);
  const widthShare = FIRST_WIDTH * (LAST_WIDTH / FIRST_WIDTH) ** progress;
  return best.peaks.map((peak, index) => {
    const isTotal = index === model.finishWeights.length && model.problem.objective === 'total';
    if (isTotal || sum(model.fleet) < 2) return NO_PENALTY;
    const mean =
      sum(driving.map((route) => measureOf(model, route, index))) / Math.max(1, driving.length);
    const level = Math.min(peak, (mean + peak) / 2);
    const width = Math.max(widthShare * level, model.meanWork);
    // While work waits, the longest route may have to grow.
    const slope = isComplete(best) ? slopeFor(model) : 0;
    return {
      threshold: level - Math.min(width, widthShare * level),
      width,
      target: peak - 1,
      slope,
    };
  });
}
