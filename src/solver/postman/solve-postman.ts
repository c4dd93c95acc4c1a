import { setImmediate as nextTurn } from 'node:timers/promises';
import { Random } from '../../common/random.js';
import { estimateFptS, solvePostmanByFpt } from '../extension/fpt-postman.js';
import type { PostmanProblem, PostmanResult } from '../problem.js';
import { isStopped, meetsTarget, relativeGap, type SearchControl } from '../search-control.js';
import { firstTour } from './construct/first-tour.js';
import { relaxedTour } from './construct/relaxed-tour.js';
import { solveDirectedPostman } from './directed-postman.js';
import { BranchAndCut } from './exact/branch-and-cut.js';
import { RegionSearch } from './improve/region-search.js';
import { Incumbent } from './incumbent.js';
import { buildMoveGraph, noTourError } from './model/build-move-graph.js';
import { limitsFirstArc, withDepartureArc } from './model/departure-arc.js';
import { RemoteProver } from './remote-prover.js';

export interface PostmanControl extends SearchControl {
  method?: 'auto' | 'fpt';
}

/** A problem with fewer arcs is mostly solved before a second thread could start. */
const SMALL_ARC_COUNT = 1500;
/** Below this estimate the paper's program beats setting up a linear program. */
const QUICK_FPT_S = 0.002;
/** The exact method runs alone for this much work first, which settles most small problems. */
const SOLO_WORK = 4e7;
/** What `maxIterations` counts: this much work, about a millisecond's. */
const WORK_PER_ITERATION = 1e5;
const PROGRESS_INTERVAL_MS = 200;

/** The cheapest walk that can be found within the limits, with a lower bound. Throws an InputError if there is none. */
export async function solvePostman(
  problem: PostmanProblem,
  control: PostmanControl,
): Promise<PostmanResult> {
  const { tasks, start, end = start } = problem;
  if (tasks.length === 0 && (end === start || end === 'anywhere')) {
    return { walk: { arcs: [], tasks: [] }, cost: 0, lowerBound: 0, method: 'flow' };
  }
  if (limitsFirstArc(problem)) {
    const result = await solvePostman(withDepartureArc(problem), control);
    return {
      ...result,
      walk: { arcs: result.walk.arcs.slice(1), tasks: result.walk.tasks.slice(1) },
    };
  }
  if (control.method === 'fpt') return solvePostmanByFpt(problem, control);
  return solveDirectedPostman(problem) ?? new PostmanSearch(problem, control).run();
}

class PostmanSearch {
  private readonly startedMs = performance.now();
  private readonly incumbent: Incumbent;
  private readonly random: Random;
  private reported = { atMs: -Infinity, cost: Infinity, lowerBound: 0 };

  constructor(
    private readonly problem: PostmanProblem,
    private readonly control: PostmanControl,
  ) {
    this.incumbent = new Incumbent(problem.graph);
    this.random = new Random(control.seed);
  }

  private get workBudget(): number {
    return (this.control.maxIterations ?? Infinity) * WORK_PER_ITERATION;
  }

  private get elapsedS(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  async run(): Promise<PostmanResult> {
    const { problem, incumbent, control } = this;
    const { graph } = problem;
    const moves = buildMoveGraph(problem, { contract: false });
    const first = firstTour(moves);
    const firstWalk = first.tour
      ? moves.toWalk(first.tour)
      : graph.hasServiceOnly && relaxedTour(problem);
    if (firstWalk) incumbent.offerWalk(firstWalk);
    incumbent.offerBound(first.lowerBound);
    this.report();
    const isSmall = graph.arcCount < SMALL_ARC_COUNT;
    if (isSmall && !this.shouldStop(0) && estimateFptS(problem) < QUICK_FPT_S)
      return solvePostmanByFpt(problem, control);
    const method = this.shouldStop(0) ? first.method : 'branch-and-cut';

    if (control.threads === 1 || control.maxIterations !== undefined)
      await this.searchOnOneThread(Infinity);
    else {
      if (isSmall) await this.searchOnOneThread(SOLO_WORK);
      await this.searchOnTwoThreads();
    }
    const { walk, cost, lowerBound } = incumbent;
    if (!walk) throw noTourError('no one route can take in all the required streets');
    this.report(0);
    return { walk, cost, lowerBound, method };
  }

  /** The two searches take turns by the work they have done, not by the clock, so that a run can be repeated. */
  private async searchOnOneThread(workLimit: number): Promise<void> {
    if (this.shouldStop(0)) return;
    const { problem, incumbent, random } = this;
    const prover = new BranchAndCut(problem, incumbent, random);
    const improver = new RegionSearch(problem, incumbent, random);
    const [proving, improving] = [prover.run(), improver.run()];
    let isProving = true;
    await this.repeat(() => {
      if (isProving && prover.work <= improver.work + Math.min(SOLO_WORK, this.workBudget / 2))
        isProving = !proving.next().done;
      else improving.next();
      const work = prover.work + improver.work;
      return work >= workLimit || this.shouldStop(work);
    });
  }

  private async searchOnTwoThreads(): Promise<void> {
    if (this.shouldStop(0)) return;
    const prover = new RemoteProver(this.problem, this.incumbent, this.control.seed);
    const improving = new RegionSearch(this.problem, this.incumbent, this.random).run();
    try {
      await this.repeat(() => {
        improving.next();
        prover.update();
        return this.shouldStop(0);
      });
    } finally {
      await prover.stop();
    }
  }

  /** Calls `step` until it returns true, and lets the event loop turn meanwhile. */
  private async repeat(step: () => boolean): Promise<void> {
    for (let turnedMs = performance.now(); !step();) {
      if (performance.now() - turnedMs < 5) continue;
      await nextTurn();
      turnedMs = performance.now();
      this.report();
    }
  }

  private shouldStop(work: number): boolean {
    const { incumbent, control } = this;
    if (incumbent.isSettled) return true;
    if (!incumbent.walk) return false;
    return (
      meetsTarget(control, incumbent.cost, incumbent.lowerBound) ||
      isStopped(control) ||
      work >= this.workBudget ||
      this.elapsedS >= control.timeLimitS
    );
  }

  private report(intervalMs = PROGRESS_INTERVAL_MS): void {
    const { cost, lowerBound, walk } = this.incumbent;
    const atMs = performance.now();
    const isNews = cost < this.reported.cost || lowerBound > this.reported.lowerBound;
    if (!walk || !isNews || atMs - this.reported.atMs < intervalMs) return;
    this.reported = { atMs, cost, lowerBound };
    this.control.onProgress?.({
      elapsedS: this.elapsedS,
      cost,
      lowerBound,
      gap: relativeGap(cost, lowerBound),
    });
  }
}
