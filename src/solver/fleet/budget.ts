import { isStopped, type SearchControl } from '../search-control.js';

/** About this many steps of the fleet search take as long as one iteration of the one-vehicle solver. */
const STEPS_PER_POSTMAN_ITERATION = 30;

/** About what the one-vehicle solver takes for its first tour, which no time limit cuts short. */
const POSTMAN_START_MS_PER_PASS = 0.06;

/** A clock that all threads share. */
export function nowMs(): number {
  return performance.timeOrigin + performance.now();
}

/**
 * The time and the steps that a phase of the search may take. When steps are counted, they alone are
 * shared out among the phases and the clock only cuts the search off, so that a run can be repeated.
 */
export class Budget {
  private readonly startedMs = nowMs();
  private stepsSpent = 0;

  constructor(
    readonly untilMs: number,
    private readonly steps = Infinity,
    readonly stopFlag?: Int32Array,
    private readonly whole?: Budget,
  ) {}

  get isCounted(): boolean {
    return this.steps < Infinity;
  }

  get stepsLeft(): number {
    return Math.max(0, this.steps - this.stepsSpent);
  }

  get msLeft(): number {
    return isStopped(this) ? 0 : Math.max(0, this.untilMs - nowMs());
  }

  get isSpent(): boolean {
    return this.stepsLeft === 0 || this.msLeft === 0;
  }

  /** From 0 to 1. */
  get progress(): number {
    if (this.isSpent) return 1;
    if (this.isCounted) return this.stepsSpent / this.steps;
    return (nowMs() - this.startedMs) / (this.untilMs - this.startedMs);
  }

  /** A share of what is left. */
  part(share: number): Budget {
    if (this.isCounted)
      return new Budget(this.untilMs, Math.ceil(share * this.stepsLeft), this.stopFlag, this);
    return new Budget(nowMs() + share * this.msLeft, Infinity, this.stopFlag);
  }

  allowsPostman(passCount: number): boolean {
    return !this.isSpent && this.msLeft > POSTMAN_START_MS_PER_PASS * passCount;
  }

  /** Hands all that is left to the one-vehicle solver. */
  forPostman(): Pick<SearchControl, 'timeLimitS' | 'maxIterations' | 'stopFlag'> {
    const { stopFlag } = this;
    const timeLimitS = this.msLeft / 1000;
    if (!this.isCounted) return { timeLimitS, stopFlag };
    const maxIterations = Math.floor(this.stepsLeft / STEPS_PER_POSTMAN_ITERATION);
    this.spend(this.stepsLeft);
    return { timeLimitS, maxIterations, stopFlag };
  }

  spend(steps: number): void {
    this.stepsSpent += steps;
    this.whole?.spend(steps);
  }
}
