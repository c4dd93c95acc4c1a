import { relativeGap, type SearchControl } from '../../solver/search-control.js';
import { fromUnits } from '../job/measures.js';
import type { JobOptions } from '../options/job-options.js';
import type { PlanContext } from '../plan-context.js';

export type SearchOptions = Pick<
  JobOptions,
  'timeLimitS' | 'targetGap' | 'seed' | 'maxIterations' | 'method'
>;

/** A search that is under way. */
export interface Search
  extends SearchOptions, Pick<PlanContext, 'threads' | 'onProgress' | 'stopFlag'> {
  startedMs: number;
  /** Set where earlier routes are to compete with new ones: the share that the new must gain. */
  relearningGain?: number;
}

/** Its clock starts now, so that preparing the job counts against the time limit. */
export function startSearch(
  options: SearchOptions,
  { threads, onProgress, stopFlag }: PlanContext,
): Search {
  return { ...options, threads, onProgress, stopFlag, startedMs: performance.now() };
}

/** Time kept back from the solver for measuring and checking its tours. */
const FINISH_S_PER_TASK = 2e-5;

export const LONGEST_DEFAULT_LIMIT_S = 120;

export function timeLimitSOf({ timeLimitS }: SearchOptions, taskCount: number): number {
  return timeLimitS ?? Math.max(10, Math.min(LONGEST_DEFAULT_LIMIT_S, taskCount / 200));
}

export function elapsedSOf({ startedMs }: Search): number {
  return (performance.now() - startedMs) / 1000;
}

/** A search that ends half-way through the time limit, only repairs, and reports nothing. */
export function firstHalfOf(search: Search, taskCount: number): Search {
  return {
    ...search,
    timeLimitS: timeLimitSOf(search, taskCount) / 2,
    relearningGain: undefined,
    onProgress: undefined,
  };
}

/** `fixedUnits` is the part of the cost that every tour has, and that the solver leaves out. */
export function controlOf(search: Search, taskCount: number, fixedUnits = 0): SearchControl {
  const { seed = 1, targetGap, maxIterations, threads, stopFlag, onProgress } = search;
  const leftS = timeLimitSOf(search, taskCount) - elapsedSOf(search);
  return {
    timeLimitS: Math.max(0, leftS - FINISH_S_PER_TASK * taskCount),
    seed,
    targetGap,
    fixedCost: fixedUnits,
    maxIterations,
    threads,
    stopFlag,
    onProgress:
      onProgress &&
      ((progress) => {
        const cost = fromUnits(progress.cost + fixedUnits);
        const lowerBound = fromUnits(progress.lowerBound + fixedUnits);
        onProgress({
          elapsedS: elapsedSOf(search),
          cost,
          lowerBound,
          gap: relativeGap(cost, lowerBound),
        });
      }),
  };
}
