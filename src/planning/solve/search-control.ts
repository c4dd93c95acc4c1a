import { relativeGap, type SearchControl } from '../../solver/search-control.js';
import { fromUnits } from '../job/measures.js';
import type { JobOptions } from '../options/job-options.js';
import type { PlanContext } from '../plan-context.js';

export type SearchOptions = Pick<
  JobOptions,
  'timeLimitS' | 'targetGap' | 'seed' | 'maxIterations' | 'method'
>;

/** A search that is under way. */
export interface Search extends SearchOptions, Pick<PlanContext, 'threads' | 'onProgress'> {
  startedMs: number;
}

/** Time kept back from the solver for measuring and checking its tours. */
const FINISH_S_PER_DUTY = 2e-5;

const defaultTimeLimitS = (dutyCount: number): number =>
  Math.max(10, Math.min(120, dutyCount / 200));

/** A search that ends half-way through the time limit, and reports nothing. */
export function firstHalfOf(search: Search, dutyCount: number): Search {
  return {
    ...search,
    timeLimitS: (search.timeLimitS ?? defaultTimeLimitS(dutyCount)) / 2,
    onProgress: undefined,
  };
}

/** `fixedUnits` is the part of the cost that every tour has, and that the solver leaves out. */
export function controlOf(search: Search, dutyCount: number, fixedUnits = 0): SearchControl {
  const {
    timeLimitS = defaultTimeLimitS(dutyCount),
    seed = 1,
    targetGap,
    maxIterations,
    threads,
    onProgress,
  } = search;
  const elapsedS = (): number => (performance.now() - search.startedMs) / 1000;
  return {
    timeLimitS: Math.max(0, timeLimitS - elapsedS() - FINISH_S_PER_DUTY * dutyCount),
    seed,
    targetGap,
    fixedCost: fixedUnits,
    maxIterations,
    threads,
    onProgress:
      onProgress &&
      ((progress) => {
        const cost = fromUnits(progress.cost + fixedUnits);
        const lowerBound = fromUnits(progress.lowerBound + fixedUnits);
        onProgress({ elapsedS: elapsedS(), cost, lowerBound, gap: relativeGap(cost, lowerBound) });
      }),
  };
}
