import { RELEARNING_GAIN } from '../../solver/fleet/fleet-problem.js';
import { isStopped } from '../../solver/search-control.js';
import type { Effort } from '../plan.js';
import { elapsedSOf, timeLimitSOf, type Search } from './search-control.js';

/** The default time limit creeps up with every new street, which is no call for new routes. */
const DEFAULT_LIMIT_SLACK = 1.25;

/** What a search may spend or, once it has been stopped, what it did spend. */
export function effortOf(search: Search, taskCount: number): Effort {
  return {
    timeLimitS: isStopped(search) ? elapsedSOf(search) : timeLimitSOf(search, taskCount),
    maxIterations: search.maxIterations ?? null,
    targetGap: search.targetGap ?? 0,
  };
}

/**
 * The share that new routes must gain to replace those found with `earlier`, or undefined where a
 * new search promises nothing. Whoever allows more effort asks for the better plan, however slight.
 */
export function relearningGainOf(
  search: Search,
  taskCount: number,
  earlier: Effort | undefined,
): number | undefined {
  if (!earlier) return RELEARNING_GAIN;
  const { timeLimitS, maxIterations, targetGap } = effortOf(search, taskCount);
  const slack = search.timeLimitS === undefined ? DEFAULT_LIMIT_SLACK : 1;
  const allowsMore =
    timeLimitS > slack * earlier.timeLimitS ||
    (maxIterations ?? Infinity) > (earlier.maxIterations ?? Infinity) ||
    targetGap < earlier.targetGap;
  return allowsMore ? 0 : undefined;
}
