import { Random } from '../../../common/random.js';
import { isStopped } from '../../search-control.js';
import { nowMs } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import { AnnealingStep } from './annealing-step.js';
import { ELSEWHERE } from './assignment.js';
import { DraftPlan, type DraftData } from './draft-plan.js';
import { isBetter, isComplete, type Objectives } from './objectives.js';
import type { Penalty } from './prices.js';
import type { Route } from './route.js';
import type { Untidiness } from './untidiness.js';

const STEPS_PER_CHECK = 16;
/** The search wanders from street to street, which keeps its data in the processor's cache. */
const JUMP_RATE = 0.1;
/** How often the search turns to a waiting pass, to a dear route, to an overloaded one and to a late one. */
const WAITING_RATE = 0.2;
const DEAR_ROUTE_RATE = 0.4;
const RELIEF_RATE = 0.1;
const LATE_RATE = 0.5;
/** Tidying jumps more often, to the untidiest of a few random passes. */
const TIDYING_JUMP_RATE = 0.4;
const UNTIDY_RIVALS = 16;
const FEASIBLE_SHARE = 0.3;
const OVERLOAD_PRICE_STEP = 0.01;

/** A batch of annealing steps at one temperature. Plain data, so it can cross threads. */
export interface Batch {
  draft: DraftData;
  /** Whether the draft is the whole plan. If so, each new best plan lowers the targets. */
  isWhole: boolean;
  seed: number;
  maxSteps: number;
  /** On the clock of `nowMs`. */
  untilMs: number;
  stopFlag?: Int32Array;
  temperature: number;
  penalties: Penalty[];
  overloadPrice: number;
  latenessPrice: number;
  splitPairPrice: number;
}

export interface BatchResult {
  current: Itinerary[];
  /** The best that kept every rule, if any did. */
  best: Itinerary[] | undefined;
  steps: number;
  overloadPrice: number;
}

export function anneal(model: Model, batch: Batch): BatchResult {
  return new Annealer(model, batch).run();
}

class Annealer {
  private readonly draft: DraftPlan;
  private readonly random: Random;
  private readonly step: AnnealingStep;
  private readonly passes: number[];
  private seedPass: number;
  private bestObjectives: Objectives | undefined;
  /** Route → its itinerary in the best plan, if it drives. Only the `stale` ones are copied anew. */
  private readonly best: (Itinerary | undefined)[] = [];
  private readonly stale = new Set<number>();
  private isFeasible = false;

  constructor(
    private readonly model: Model,
    private readonly batch: Batch,
  ) {
    const draft = new DraftPlan(model, batch.draft);
    draft.prices.penalties = batch.penalties.map((penalty) => ({ ...penalty }));
    draft.prices.overload = batch.overloadPrice;
    draft.prices.lateness = batch.latenessPrice;
    draft.prices.splitPair = batch.splitPairPrice;
    draft.reprice();
    this.draft = draft;
    this.random = new Random(batch.seed);
    this.passes = model.passes.filter((pass) => draft.assignment.routeOf[pass] !== ELSEWHERE);
    this.step = new AnnealingStep(draft, this.random, this.passes, () => this.review());
    this.seedPass = this.random.pick(this.passes);
    for (const route of draft.routes) this.stale.add(route.id);
  }

  run(): BatchResult {
    const { batch, draft } = this;
    let steps = 0;
    this.review();
    while (
      steps < batch.maxSteps &&
      this.passes.length > 0 &&
      nowMs() < batch.untilMs &&
      !isStopped(batch)
    ) {
      const count = Math.min(STEPS_PER_CHECK, batch.maxSteps - steps);
      let feasibleSteps = 0;
      for (let step = 0; step < count; step++) {
        this.step.take(this.nextSeed(), batch.temperature);
        if (this.isFeasible) feasibleSteps++;
      }
      steps += count;
      this.adaptOverloadPrice(feasibleSteps / count);
    }
    return {
      current: draft.itineraries(),
      best: this.bestObjectives && this.best.filter((itinerary) => itinerary !== undefined),
      steps,
      overloadPrice: draft.prices.overload,
    };
  }

  private nextSeed(): number {
    const { random } = this;
    const { routes } = this.draft;
    const { waiting } = this.draft.assignment;
    if (waiting.length > 0 && random.next() < WAITING_RATE) return random.pick(waiting);
    if (!this.isFeasible) {
      const late = routes.filter(({ total }) => total.isLate);
      if (late.length > 0 && random.next() < LATE_RATE) {
        const route = random.pick(late);
        return (this.seedPass = this.passOn(route, route.lateStretch()));
      }
      if (late.length === 0 && random.next() < RELIEF_RATE)
        return this.passOn(random.pick(routes.filter(({ total }) => total.overload > 0)));
    }
    const { untidiness } = this.draft;
    if (random.next() >= (untidiness ? TIDYING_JUMP_RATE : JUMP_RATE))
      return (this.seedPass = this.step.neighbourOf(this.seedPass));
    return (this.seedPass = untidiness ? this.untidyPass(untidiness) : this.jump());
  }

  private untidyPass(untidiness: Untidiness): number {
    const { random, passes, draft } = this;
    const priceOf = (pass: number): number => untidiness.ofPass(pass, draft.assignment);
    const rivals = Array.from({ length: 1 + random.below(UNTIDY_RIVALS) }, () =>
      random.pick(passes),
    );
    return rivals.reduce((worst, pass) => (priceOf(pass) > priceOf(worst) ? pass : worst));
  }

  /** Where the longest route counts, the search spends more of its time on the dear ones. */
  private jump(): number {
    const { random } = this;
    const { routes } = this.draft;
    if (this.batch.penalties.at(-1)!.slope === 0 || random.next() > DEAR_ROUTE_RATE)
      return random.pick(this.passes);
    let dearest = random.pick(routes);
    for (let rivals = random.below(routes.length); rivals > 0; rivals--) {
      const rival = random.pick(routes);
      if (rival.price > dearest.price) dearest = rival;
    }
    return this.passOn(dearest);
  }

  private passOn({ visits, size }: Route, [first, last] = [1, size - 2]): number {
    const pass = this.model.visits.pass[visits[first + this.random.below(last - first + 1)]];
    return pass >= 0 ? pass : this.seedPass;
  }

  /** Keeps the draft if it is the best so far. */
  private review(): void {
    const { draft, model } = this;
    for (const id of draft.committed) this.stale.add(id);
    this.isFeasible = draft.isFeasible;
    if (!this.isFeasible) return;
    const { objectives } = draft;
    if (this.bestObjectives && !isBetter(model, objectives, this.bestObjectives)) return;
    this.bestObjectives = objectives;
    for (const id of this.stale) {
      const route = draft.routes[id];
      this.best[id] = route.drives ? route.toItinerary() : undefined;
    }
    this.stale.clear();
    if (this.batch.isWhole && isComplete(objectives) && !model.problem.caps)
      this.lowerTargets(objectives);
  }

  private lowerTargets({ peaks }: Objectives): void {
    this.draft.prices.penalties.forEach((penalty, index) => {
      if (penalty.slope > 0) penalty.target = Math.min(penalty.target, peaks[index] - 1);
    });
    this.draft.reprice();
  }

  /** Passing through overloaded plans helps, as long as the search comes back often enough. */
  private adaptOverloadPrice(feasibleShare: number): void {
    const { prices } = this.draft;
    if (prices.overload === Infinity) return;
    const price =
      prices.overload * Math.exp(OVERLOAD_PRICE_STEP * (FEASIBLE_SHARE - feasibleShare));
    prices.overload = Math.min(1e9, Math.max(1e-9, price));
    this.draft.reprice();
  }
}
