import { Random } from '../../common/random.js';
import { meetsTarget, relativeGap, type SearchControl } from '../search-control.js';
import { Bounds } from './bound/bounds.js';
import { nowMs } from './budget.js';
import type { Crew } from './crew.js';
import type { Model } from './model/model.js';
import { isComplete, objectiveOf, type Candidate } from './search/standing.js';
import { largest, sum } from './sum.js';

/** What the phases of one solve share. */
export class Session {
  readonly random: Random;
  /** For plans that leave nothing out. */
  readonly bounds: Bounds;
  private reported: { cost: number; lowerBound: number } | undefined;

  constructor(
    readonly model: Model,
    readonly crew: Crew,
    readonly control: SearchControl,
    private readonly startedMs: number,
  ) {
    this.random = new Random(control.seed);
    this.bounds = new Bounds(model, model.jobs);
  }

  nextSeed(): number {
    return this.random.below(2 ** 31);
  }

  /** Tells the caller of the best plan so far, if its cost or bound is news. */
  report(best: Candidate): void {
    const { onProgress } = this.control;
    if (!onProgress) return;
    const [cost, lowerBound] = [objectiveOf(this.model, best.standing), this.lowerBound(best)];
    if (cost === this.reported?.cost && lowerBound === this.reported.lowerBound) return;
    this.reported = { cost, lowerBound };
    const elapsedS = (nowMs() - this.startedMs) / 1000;
    onProgress({ elapsedS, cost, lowerBound, gap: relativeGap(cost, lowerBound) });
  }

  /** The bound says nothing about work left out or when classes finish, so such plans never are. */
  isGoodEnough(best: Candidate): boolean {
    if (!isComplete(best.standing) || this.model.finishWeights.length > 0) return false;
    return meetsTarget(this.control, objectiveOf(this.model, best.standing), this.lowerBound(best));
  }

  private lowerBound(plan: Candidate): number {
    if (isComplete(plan.standing)) return this.bounds.onCost(plan);
    // The work served changes too often for a full bound.
    const { model } = this;
    const jobs = plan.itineraries.flatMap(({ visits }) => model.visits.jobsOf(visits));
    const sharers = model.problem.objective === 'total' ? 1 : Math.max(1, sum(model.fleet));
    const farthest = largest(jobs.map((job) => model.soloCost[job]));
    return Math.max(farthest, Math.ceil(model.workOf(jobs) / sharers));
  }
}
