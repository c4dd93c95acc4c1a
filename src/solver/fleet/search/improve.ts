import { nowMs, type Budget } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import type { Session } from '../session.js';
import { sum } from '../sum.js';
import type { Batch, BatchResult } from './anneal.js';
import { CapPenalties } from './cap-penalties.js';
import { draftData, type DraftData } from './draft-plan.js';
import { halves } from './halves.js';
import {
  betterOf,
  candidateOf,
  excessOf,
  isComplete,
  objectivesOf,
  routesOf,
  type Candidate,
} from './objectives.js';
import { penaltiesFor } from './penalties.js';
import { NO_PENALTY, type Penalty } from './prices.js';
import { scheduleFor, type Schedule } from './schedule.js';

/** In the plan's cost per unit of demand. */
const FIRST_OVERLOAD_PRICE = 3;
/** Raises the price of overload after a batch that never kept the capacities. */
const STRAYING_SURCHARGE = 1.5;
/** In units of cost. */
export const FIRST_LATENESS_PRICE = 4;
const LAST_LATENESS_PRICE = 100;
/** As a share of a cooling. */
const LONGEST_OVER_CAPS = 0.4;
const BATCHES_PER_COOLING = 100;
/** From this size on, two threads share the routes out. Below it, each searches on its own. */
const MIN_PASSES_TO_HALVE = 600;
const MIN_ROUTES_TO_HALVE = 4;
/** In mean passes for each close pair that is split. */
export const SPLIT_PAIR_PRICE = 0.2;
const MIN_PASSES_FOR_BORDERS = 60;

export interface Improvement {
  /** How many of the fleet's vehicles may drive. */
  maxRoutes: number;
  budget: Budget;
  /** Where to search from. Default: the plan to beat. Its routes may be late, and are then brought back in time. */
  from?: Itinerary[];
  /** Hears of the best plan after each batch, and says whether to stop. */
  isDone: (best: Candidate) => boolean;
}

/** Anneals a plan, in batches between which the threads meet and the penalties are set anew. */
export async function improve(
  session: Session,
  start: Candidate,
  options: Improvement,
): Promise<Candidate> {
  const search = new Cooling(session, start, options);
  for (let cooling = 0; cooling < search.schedule.coolings && !search.isOver; cooling++)
    await search.cool();
  return search.best;
}

class Cooling {
  private readonly model: Model;
  /** The plan of each thread that searches on its own, or else the one plan. */
  private currents: Itinerary[][];
  private overloadPrice: number;
  private readonly startsLate: boolean;
  private lastWithinCaps = 0;
  private isDone: boolean;
  readonly schedule: Schedule;
  private readonly capPenalties: CapPenalties | undefined;

  constructor(
    private readonly session: Session,
    public best: Candidate,
    private readonly options: Improvement,
  ) {
    const model = (this.model = session.model);
    const demand = sum(model.passes.map((pass) => model.demand[pass]));
    const isLimited = demand > 0 && model.vehicles.some(({ firstLoad }) => firstLoad < demand);
    this.overloadPrice = isLimited
      ? (FIRST_OVERLOAD_PRICE * (best.objectives.total + 1)) / demand
      : Infinity;
    this.schedule = scheduleFor(model, best);
    this.capPenalties = model.problem.caps && new CapPenalties(model, model.problem.caps);
    const { from = best.itineraries } = options;
    this.startsLate = routesOf(model, from).some(({ total }) => total.isLate);
    this.currents = [from];
    this.isDone = model.passes.length === 0 || options.isDone(best);
  }

  get isOver(): boolean {
    return this.isDone || this.options.budget.isSpent;
  }

  async cool(): Promise<void> {
    const passes = this.model.passes.length;
    this.lastWithinCaps = 0;
    const budget = this.options.budget.part(1);
    const maxSteps = Math.min(budget.stepsLeft, this.schedule.steps);
    // A batch first loads the plan, and should run much longer than that takes.
    const batchSteps = Math.ceil(Math.max(maxSteps / BATCHES_PER_COOLING, 32, passes / 10));
    const batchMs = Math.max(5, passes / 30, Math.min(1000, budget.msLeft / BATCHES_PER_COOLING));
    for (let steps = 0; steps < maxSteps && !this.isDone && !budget.isSpent;) {
      const progress = Math.max(steps / maxSteps, budget.progress);
      const batches = (await this.drafts()).map((draft) => ({
        ...this.batchFor(draft, progress),
        maxSteps: Math.min(batchSteps, maxSteps - steps),
        untilMs: budget.isCounted ? budget.untilMs : Math.min(budget.untilMs, nowMs() + batchMs),
        stopFlag: budget.stopFlag,
      }));
      const results = await this.session.threads.anneal(this.model, batches);
      this.absorb(batches, results);
      const spent = Math.max(1, ...results.map((result) => result.steps));
      steps += spent;
      this.keepWithinCaps(progress);
      budget.spend(spent);
    }
  }

  /** A search that has not got back under its caps for long goes on from the best plan instead. */
  private keepWithinCaps(progress: number): void {
    const { model, capPenalties } = this;
    if (!capPenalties) return;
    for (const plan of this.currents) {
      const objectives = objectivesOf(model, routesOf(model, plan), []);
      capPenalties.adapt(objectives);
      if (excessOf(model, objectives) === 0) this.lastWithinCaps = progress;
    }
    if (progress - this.lastWithinCaps < LONGEST_OVER_CAPS) return;
    this.currents = [this.best.itineraries];
    this.lastWithinCaps = progress;
  }

  /** What each thread is to work on. */
  private async drafts(): Promise<{ draft: DraftData; whole: Itinerary[] }[]> {
    const { model, session, currents } = this;
    const { maxRoutes, budget } = this.options;
    const threads = await session.threads.size(budget.isCounted);
    const [whole] = currents;
    if (
      threads === 2 &&
      model.passes.length >= MIN_PASSES_TO_HALVE &&
      whole.length >= MIN_ROUTES_TO_HALVE
    )
      return halves(model, draftData(model, whole, model.fleet, maxRoutes), session.random).map(
        (draft) => ({
          draft,
          whole,
        }),
      );
    const wholes = [whole, currents[1] ?? whole].slice(0, threads);
    return wholes.map((own) => ({
      draft: draftData(model, own, model.fleet, maxRoutes),
      whole: own,
    }));
  }

  private batchFor(
    { draft, whole }: { draft: DraftData; whole: Itinerary[] },
    progress: number,
  ): Omit<Batch, 'maxSteps' | 'untilMs'> {
    const { model, best } = this;
    const { firstTemperature: first, lastTemperature: last } = this.schedule;
    const hasBorders =
      model.problem.compact &&
      !model.problem.isTidy &&
      model.passes.length >= MIN_PASSES_FOR_BORDERS;
    return {
      draft,
      isWhole: draft.itineraries === whole,
      seed: this.session.nextSeed(),
      temperature: first * (last / first) ** progress,
      penalties: this.penaltiesAt(progress, whole),
      // Overloading would be a way to find room for waiting passes that is never given back.
      overloadPrice: isComplete(best.objectives) ? this.overloadPrice : Infinity,
      latenessPrice: this.startsLate
        ? FIRST_LATENESS_PRICE * (LAST_LATENESS_PRICE / FIRST_LATENESS_PRICE) ** progress
        : Infinity,
      splitPairPrice: hasBorders ? SPLIT_PAIR_PRICE * model.meanWork : 0,
    };
  }

  private penaltiesAt(progress: number, whole: Itinerary[]): Penalty[] {
    const { model, best, capPenalties } = this;
    if (capPenalties) return capPenalties.at(progress, whole.length);
    // Balance can wait: it would keep late routes from trading parts of unequal length.
    if (this.startsLate) return best.objectives.peaks.map(() => NO_PENALTY);
    return penaltiesFor(model, routesOf(model, whole), best.objectives, progress);
  }

  private absorb(batches: Batch[], results: BatchResult[]): void {
    const { model, best: before } = this;
    const joined = (plans: (Itinerary[] | undefined)[]): Itinerary[][] => {
      const found = plans.filter((plan) => plan !== undefined);
      if (batches[0].isWhole) return found;
      return found.length === plans.length ? [found.flat()] : [];
    };
    this.currents = joined(results.map(({ current }) => current));
    for (const plan of joined(results.map(({ best }) => best)))
      this.best = betterOf(model, this.best, candidateOf(model, plan));
    if (isComplete(this.best.objectives) && !isComplete(before.objectives))
      this.currents = [this.best.itineraries];
    if (results[0].overloadPrice < Infinity) {
      const prices = results.map(
        ({ best, overloadPrice }) => (best ? 1 : STRAYING_SURCHARGE) * overloadPrice,
      );
      this.overloadPrice = sum(prices) / prices.length;
    }
    this.isDone = this.options.isDone(this.best);
  }
}
