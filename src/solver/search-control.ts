export interface SolveProgress {
  elapsedS: number;
  cost: number;
  lowerBound: number;
  /** `cost / lowerBound - 1`. */
  gap: number;
}

/** When a search stops, and whom it tells of its progress. It always runs until it has a first tour. */
export interface SearchControl {
  timeLimitS: number;
  seed: number;
  /** Stop once the gap is at most this. */
  targetGap?: number;
  /** A cost that every solution bears besides its own. Only `targetGap` takes it into account. */
  fixedCost?: number;
  /** Stop after this many search steps. With it, a seed reproduces the result. */
  maxIterations?: number;
  /** Stop once its first element is not 0. It is in shared memory, so any thread can set it. */
  stopFlag?: Int32Array;
  /** 1 keeps all work on the calling thread. Default 2. */
  threads?: 1 | 2;
  onProgress?: (progress: SolveProgress) => void;
}

export function isStopped({ stopFlag }: Pick<SearchControl, 'stopFlag'>): boolean {
  return stopFlag !== undefined && Atomics.load(stopFlag, 0) !== 0;
}

export function relativeGap(cost: number, lowerBound: number): number {
  return cost === lowerBound ? 0 : cost / lowerBound - 1;
}

export function meetsTarget(
  { targetGap = 0, fixedCost = 0 }: SearchControl,
  cost: number,
  lowerBound: number,
): boolean {
  return relativeGap(cost + fixedCost, lowerBound + fixedCost) <= targetGap;
}

/** A bound above a known solution is a fault in the solver, and must never pass for a proof. */
export function assertSoundBound(lowerBound: number, cost: number): void {
  if (lowerBound > cost)
    throw new Error(`The lower bound ${lowerBound} is above a solution that costs ${cost}.`);
}
