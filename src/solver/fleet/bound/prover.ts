import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { startThread } from '../../start-thread.js';
import type { Budget } from '../budget.js';
import type { Model } from '../model/model.js';
import { undirectedPaths } from '../model/neighbours.js';
import { largest, sum } from '../sum.js';
import { oneWalkOf, type Measure } from './one-walk.js';
import { ProofNews, prove, type ProofInput } from './proof.js';
import { sampleOf } from './sample.js';

/** About this much of the proof's work takes as long as one step of the search. */
const WORK_PER_STEP = 5000;
/** About what setting the relaxation up takes, which no time limit cuts short. */
const SET_UP_MS_PER_ARC = 0.02;
const POLL_MS = 10;

/** Runs the proof for a set of passes, on the calling thread or beside the search on one of its own. */
export class Prover {
  readonly news = new ProofNews();
  private thread: Worker | undefined;
  private isRunning = false;
  private failure: Error | undefined;

  /** No route takes more than `longest` of the `measure`. */
  constructor(
    private readonly model: Model,
    private readonly passes: number[],
    readonly measure: Measure,
    private readonly longest: number,
  ) {}

  get hasThread(): boolean {
    return this.thread !== undefined;
  }

  start(seed: number): void {
    this.thread = startThread('fleet/bound/proof-thread', this.input(seed));
    this.isRunning = true;
    this.thread.on('exit', () => (this.isRunning = false));
    // Out of memory, the thread has still given a valid bound.
    this.thread.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') this.failure = error;
    });
  }

  /** Proves until the bound stalls, the budget is spent or `isDone`. */
  async finish(seed: number, budget: Budget, isDone: () => boolean): Promise<void> {
    if (this.thread) {
      while (this.isRunning && !budget.isSpent && !isDone()) await sleep(POLL_MS);
      return;
    }
    if (budget.isSpent || budget.msLeft < SET_UP_MS_PER_ARC * this.model.problem.graph.arcCount)
      return;
    const mostWork = WORK_PER_STEP * budget.stepsLeft;
    for (const work of prove(this.input(seed)))
      if (work >= mostWork || budget.isSpent || isDone()) break;
  }

  async stop(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.terminate();
    if (this.failure) throw this.failure;
  }

  input(seed: number): ProofInput {
    const { model, measure } = this;
    const { graph, durations = graph, kinds, objective } = model.problem;
    const active = model.vehicles.filter(({ count }) => count > 0);
    const ends = active.flatMap(({ kind, startNode }) => [startNode, kinds[kind].end ?? startNode]);
    const paths = undirectedPaths(measure === 'cost' ? graph : durations);
    return {
      walk: oneWalkOf(model, this.passes, measure),
      limits: {
        capacity: largest(active.map(({ capacity }) => capacity)),
        longest: this.longest,
        depths: paths.startFrom(ends.filter((end) => end !== 'anywhere')).finish().distance,
        hasOpenEnds: ends.includes('anywhere'),
      },
      ...(objective === 'longest' && {
        vehicleCount: sum(model.fleet),
        sample: sampleOf(model, this.passes),
      }),
      seed,
      cells: this.news.cells,
    };
  }
}
