import { Random } from '../../../common/random.js';
import { nowMs } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import { Draft, ELSEWHERE, type DraftData } from './draft.js';
import type { Pressure } from './prices.js';
import type { Route } from './route.js';
import { isBetter, isComplete, type Standing } from './standing.js';
import { Stepper } from './stepper.js';

const STEPS_PER_CHECK = 16;
const EXCHANGES_PER_STEP = 3;
/** The search wanders from street to street, which keeps its data in the processor's cache. */
const JUMP_RATE = 0.1;
/** How often the search turns to a waiting job, to a dear route, and to an overloaded one. */
const WAITING_RATE = 0.2;
const DEAR_ROUTE_RATE = 0.4;
const RELIEF_RATE = 0.1;
const FEASIBLE_SHARE = 0.3;
const OVERLOAD_PRICE_STEP = 0.01;

/** A short stretch of simulated annealing. Plain data, so it can cross threads. */
export interface Spell {
  draft: DraftData;
  /** Whether the draft is the whole plan. If so, each new best plan lowers the ceilings. */
  isWhole: boolean;
  seed: number;
  maxSteps: number;
  /** On the clock of `nowMs`. */
  untilMs: number;
  temperature: number;
  pressures: Pressure[];
  overloadPrice: number;
  borderPrice: number;
}

export interface SpellResult {
  current: Itinerary[];
  /** The best that kept every rule, if any did. */
  best: Itinerary[] | undefined;
  steps: number;
  overloadPrice: number;
}

export function anneal(model: Model, spell: Spell): SpellResult {
  return new Annealer(model, spell).run();
}

class Annealer {
  private readonly draft: Draft;
  private readonly random: Random;
  private readonly stepper: Stepper;
  private readonly jobs: number[];
  private seedJob: number;
  private bestStanding: Standing | undefined;
  /** Route → its itinerary in the best plan, if it drives. Only the `stale` ones are copied anew. */
  private readonly best: (Itinerary | undefined)[] = [];
  private readonly stale = new Set<number>();
  private isFeasible = false;

  constructor(
    private readonly model: Model,
    private readonly spell: Spell,
  ) {
    const draft = new Draft(model, spell.draft);
    draft.prices.pressures = spell.pressures.map((pressure) => ({ ...pressure }));
    draft.prices.overload = spell.overloadPrice;
    draft.prices.border = spell.borderPrice;
    draft.reprice();
    this.draft = draft;
    this.random = new Random(spell.seed);
    this.stepper = new Stepper(draft, this.random);
    this.jobs = model.jobs.filter((job) => draft.routeOf[job] !== ELSEWHERE);
    this.seedJob = this.random.pick(this.jobs);
    for (const route of draft.routes) this.stale.add(route.id);
  }

  run(): SpellResult {
    const { spell, draft } = this;
    let steps = 0;
    this.review();
    while (steps < spell.maxSteps && this.jobs.length > 0 && nowMs() < spell.untilMs) {
      const batch = Math.min(STEPS_PER_CHECK, spell.maxSteps - steps);
      let feasibleSteps = 0;
      for (let step = 0; step < batch; step++) {
        this.step();
        if (this.isFeasible) feasibleSteps++;
      }
      steps += batch;
      this.adaptOverloadPrice(feasibleSteps / batch);
    }
    return {
      current: draft.itineraries(),
      best: this.bestStanding && this.best.filter((itinerary) => itinerary !== undefined),
      steps,
      overloadPrice: draft.prices.overload,
    };
  }

  private step(): void {
    const { draft, random, stepper } = this;
    const seed = this.nextSeed();
    // Room for a waiting job may have to be made anywhere along a route.
    const second = draft.waiting.length > 0 && random.next() < 0.5 ? random.pick(this.jobs) : -1;
    if (stepper.rebuild(seed, second, this.slack())) this.review();
    for (let tried = 0; tried < EXCHANGES_PER_STEP; tried++)
      if (stepper.exchange(this.neighbourOf(seed), this.slack())) this.review();
    if (draft.routeOf[seed] >= 0) this.stepOnWhole(draft.routes[draft.routeOf[seed]]);
  }

  /** These take time in proportion to the route's size, so they are tried that much less often. */
  private stepOnWhole(route: Route): void {
    const { model, random, stepper } = this;
    if (random.next() * route.size > 1) return;
    if (model.hasRefills && stepper.replaceRefills(route, this.slack())) this.review();
    if (stepper.swapVehicles(route, random.pick(this.draft.routes), this.slack())) this.review();
  }

  private slack(): number {
    return -this.spell.temperature * Math.log(1 - this.random.next());
  }

  private neighbourOf(job: number): number {
    const nearest = this.model.nearest[job];
    const other = nearest.length > 0 ? this.random.pick(nearest) : job;
    return this.draft.routeOf[other] === ELSEWHERE ? job : other;
  }

  private nextSeed(): number {
    const { random } = this;
    const { waiting, routes } = this.draft;
    if (waiting.length > 0 && random.next() < WAITING_RATE) return random.pick(waiting);
    if (!this.isFeasible && random.next() < RELIEF_RATE)
      return this.jobOn(random.pick(routes.filter(({ overload }) => overload > 0)));
    return (this.seedJob =
      random.next() < JUMP_RATE ? this.jump() : this.neighbourOf(this.seedJob));
  }

  /** Where the longest route counts, the search spends more of its time on the dear ones. */
  private jump(): number {
    const { random } = this;
    const { routes } = this.draft;
    if (this.spell.pressures.at(-1)!.steepness === 0 || random.next() > DEAR_ROUTE_RATE)
      return random.pick(this.jobs);
    let dearest = random.pick(routes);
    for (let rivals = random.below(routes.length); rivals > 0; rivals--) {
      const rival = random.pick(routes);
      if (rival.score > dearest.score) dearest = rival;
    }
    return this.jobOn(dearest);
  }

  private jobOn({ visits, size }: Route): number {
    const job = this.model.visits.job[visits[1 + this.random.below(size - 2)]];
    return job >= 0 ? job : this.seedJob;
  }

  /** Keeps the draft if it is the best so far. */
  private review(): void {
    const { draft, model } = this;
    for (const id of draft.committed) this.stale.add(id);
    this.isFeasible = !draft.isOverloaded;
    if (!this.isFeasible) return;
    const { standing } = draft;
    if (this.bestStanding && !isBetter(model, standing, this.bestStanding)) return;
    this.bestStanding = standing;
    for (const id of this.stale) {
      const route = draft.routes[id];
      this.best[id] = route.drives ? route.toItinerary() : undefined;
    }
    this.stale.clear();
    if (this.spell.isWhole && isComplete(standing)) this.lowerCeilings(standing);
  }

  private lowerCeilings({ peaks }: Standing): void {
    this.draft.prices.pressures.forEach((pressure, index) => {
      if (pressure.steepness > 0) pressure.ceiling = Math.min(pressure.ceiling, peaks[index] - 1);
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
