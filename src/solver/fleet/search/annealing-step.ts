import type { Random } from '../../../common/random.js';
import { ELSEWHERE } from './assignment.js';
import type { DraftPlan } from './draft-plan.js';
import { LocalSearch } from './local-search.js';
import type { Move } from './moves/move.js';
import { placeRefills } from './moves/place-refills.js';
import { serveFirstDrives } from './moves/serve-first-drives.js';
import { swapLaterWork } from './moves/swap-later-work.js';
import { swapVehicles } from './moves/swap-vehicles.js';
import type { Route } from './route.js';
import { RuinAndRecreate } from './ruin-and-recreate.js';

const MOVES_PER_STEP = 3;
/** Tidying mostly moves whole loops. */
const TIDYING_MOVES_PER_STEP = 60;
const SERVE_FIRST_RATE = 0.1;
const SWAP_LATER_RATE = 0.3;

/** Ruins and rebuilds a draft around one pass, and then tries moves beside it. */
export class AnnealingStep {
  private readonly ruinAndRecreate: RuinAndRecreate;
  private readonly localSearch: LocalSearch;
  private temperature = 0;

  /** `passes` are those of the draft. `onChange` hears of each change that is kept. */
  constructor(
    private readonly draft: DraftPlan,
    private readonly random: Random,
    private readonly passes: number[],
    private readonly onChange = (): void => {},
  ) {
    this.ruinAndRecreate = new RuinAndRecreate(draft, random);
    this.localSearch = new LocalSearch(draft, random);
  }

  take(seed: number, temperature: number): void {
    const { draft, random, ruinAndRecreate, localSearch } = this;
    this.temperature = temperature;
    const moves = draft.untidiness ? TIDYING_MOVES_PER_STEP : MOVES_PER_STEP;
    // Room for a waiting pass may have to be made anywhere along a route.
    const second =
      draft.assignment.waiting.length > 0 && random.next() < 0.5 ? random.pick(this.passes) : -1;
    if (ruinAndRecreate.tryAround(seed, second, this.slack())) this.onChange();
    for (let tried = 0; tried < moves; tried++)
      if (localSearch.tryBeside(this.neighbourOf(seed), this.slack())) this.onChange();
    if (draft.assignment.routeOf[seed] < 0) return;
    const route = draft.routes[draft.assignment.routeOf[seed]];
    if (draft.untidiness && random.next() < SERVE_FIRST_RATE)
      this.tryOnRoutes(serveFirstDrives, route, route);
    if (route.total.isLate && random.next() < SWAP_LATER_RATE)
      this.tryOnRoutes(swapLaterWork, route, random.pick(draft.routes));
    this.stepOnWhole(route);
  }

  /** These take time in proportion to the route's size, so they are tried that much less often. */
  private stepOnWhole(route: Route): void {
    const { random } = this;
    if (random.next() * route.size > 1) return;
    if (route.vehicle.canRefill) this.tryOnRoutes(placeRefills, route, route);
    this.tryOnRoutes(swapVehicles, route, random.pick(this.draft.routes));
  }

  private tryOnRoutes(move: Move, route: Route, other: Route): void {
    if (this.localSearch.tryOnRoutes(move, route, other, this.slack())) this.onChange();
  }

  private slack(): number {
    return -this.temperature * Math.log(1 - this.random.next());
  }

  neighbourOf(pass: number): number {
    const nearest = this.draft.model.nearest[pass];
    const other = nearest.length > 0 ? this.random.pick(nearest) : pass;
    return this.draft.assignment.routeOf[other] === ELSEWHERE ? pass : other;
  }
}
