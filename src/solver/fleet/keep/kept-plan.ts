import { Budget, nowMs } from '../budget.js';
import { filledIn } from '../build/fit.js';
import { resequenceAll } from '../build/resequence.js';
import type { WarmStart } from '../fleet-problem.js';
import { AnnealingStep } from '../search/annealing-step.js';
import type { DraftPlan } from '../search/draft-plan.js';
import { SPLIT_PAIR_PRICE } from '../search/improve.js';
import { measureOf, type Candidate } from '../search/objectives.js';
import { NO_PENALTY, type Penalty } from '../search/prices.js';
import type { Session } from '../session.js';
import { isSmallChange, isWorthRelearning, mendedDraft, type Mending } from '../warm-start.js';
import { levelRoutes, meanMeasure } from './level-routes.js';
import { makeRoom } from './make-room.js';

/** In mean passes: what moving a pass to another vehicle must gain. The first leaves only moves that are needed. */
const KEEPING_MOVE_PRICE = 100;
const REBALANCING_MOVE_PRICE = 1;
/** In mean passes too, and so low that the routes stay recognisable. */
const FIRST_TEMPERATURE = 0.15;
const LAST_TEMPERATURE = 0.03;
/** A planner waits for the answer to a small change. */
const MENDING_MS = 500;
/** After a larger change, the search gets this many times the changed share of the budget. */
const BUDGET_PER_CHANGE = 2;
const STEPS_PER_SEED = 300;
const ROUNDS = 20;
const LEVELLINGS = 3;
/** A route with this share of new passes is ordered afresh. */
const RESEQUENCED_SHARE = 0.1;
const RESEQUENCE_BUDGET = 0.3;
/** A route this share above the mean pays double for each further unit. */
const BALANCE_WIDTH = 0.02;
/** What a unit costs more at the mean. No leeway limits what tidiness may cost here, so this must. */
const TIDY_SURCHARGE = 8;
/** Likewise beyond the longest route. In a small town it would be tidiest to give all to one vehicle. */
const TIDY_PEAK_SURCHARGE = 1000;
/** Routes that are this near to balance stay as they are. */
const LEAST_REBALANCING_GAIN = 0.01;

/** The earlier routes with as few changes as the problem, or a better balance, asks for. It never starts afresh. */
export async function keptPlan(
  session: Session,
  warmStart: WarmStart,
  budget: Budget,
): Promise<Candidate> {
  const { model } = session;
  const mending = mendedDraft(session, warmStart, briefly(budget.part(0.25)), KEEPING_MOVE_PRICE);
  const { draft, changed, earlierRouteOf } = mending;
  const current = (): Candidate => {
    makeRoom(session, mending);
    return filledIn(session, draft.itineraries(), model.fleet);
  };
  if (warmStart.keeps === 'balance') {
    const mended = current();
    await rebalance(session, mending, budget);
    const balanced = current();
    return isWorthRelearning(model, balanced, mended, LEAST_REBALANCING_GAIN) ? balanced : mended;
  }
  if (!isSmallChange(model, changed)) {
    makeRoom(session, mending);
    const share = Math.min(1, (BUDGET_PER_CHANGE * changed.length) / model.passes.length);
    const searching = budget.part(share);
    await resequenceChanged(session, draft, earlierRouteOf, searching.part(RESEQUENCE_BUDGET));
    searchAround(session, draft, changed, searching, () => 0);
  }
  return current();
}

function briefly(budget: Budget): Budget {
  if (budget.isCounted) return budget;
  return new Budget(Math.min(budget.untilMs, nowMs() + MENDING_MS), Infinity, budget.stopFlag);
}

/** Levels the routes roughly, and then anneals with a price on each pass that leaves its vehicle. */
async function rebalance(
  session: Session,
  { draft, earlierRouteOf }: Mending,
  budget: Budget,
): Promise<void> {
  const { model } = session;
  const { prices } = draft;
  const known = earlierRouteOf.slice();
  // Where cost has a surcharge, a move must be dearer by as much.
  const surcharge = draft.untidiness ? TIDY_SURCHARGE : 1;
  prices.movedPass = surcharge * REBALANCING_MOVE_PRICE * model.meanWork;
  if (!model.problem.isTidy) prices.splitPair = SPLIT_PAIR_PRICE * model.meanWork;
  // Each levelling misjudges what the routes will cost once they are in good order, but by less.
  for (let round = 0; round < LEVELLINGS; round++) {
    const part = budget.part(1 / (LEVELLINGS - round));
    levelRoutes(session, draft, budget);
    await resequenceChanged(session, draft, known, part.part(RESEQUENCE_BUDGET));
    known.set(draft.assignment.routeOf);
    searchAround(session, draft, model.passes, part, (progress) => {
      prices.penalties = levellingPenalties(draft);
      draft.reprice();
      const cooling = (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** ((round + progress) / LEVELLINGS);
      return FIRST_TEMPERATURE * cooling * model.meanWork;
    });
  }
}

/** Unlike those of a search from scratch, they press on every route above the mean alike. */
function levellingPenalties(draft: DraftPlan): Penalty[] {
  return draft.prices.penalties.map((penalty, measure) => {
    if (penalty === NO_PENALTY) return penalty;
    const mean = meanMeasure(draft, measure);
    const width = Math.max(BALANCE_WIDTH * mean, draft.model.meanWork);
    if (!draft.untidiness) return { ...NO_PENALTY, threshold: mean - width, width };
    const target = Math.max(...draft.routes.map((route) => measureOf(draft.model, route, measure)));
    return { threshold: mean - TIDY_SURCHARGE * width, width, target, slope: TIDY_PEAK_SURCHARGE };
  });
}

/** `startRound` hears the progress, from 0 to 1, and gives the round's temperature. */
function searchAround(
  { model, random }: Session,
  draft: DraftPlan,
  seeds: number[],
  whole: Budget,
  startRound: (progress: number) => number,
): void {
  const annealing = new AnnealingStep(draft, random, model.passes);
  for (let round = 0; round < ROUNDS && !whole.isSpent; round++) {
    const budget = whole.part(1 / (ROUNDS - round));
    const temperature = startRound(round / ROUNDS);
    for (let step = 0; step < (STEPS_PER_SEED * seeds.length) / ROUNDS && !budget.isSpent; step++) {
      annealing.take(random.pick(seeds), temperature);
      budget.spend(1);
    }
  }
}

async function resequenceChanged(
  session: Session,
  draft: DraftPlan,
  earlierRouteOf: Int32Array,
  budget: Budget,
): Promise<void> {
  const routes = draft.routes.filter((route) => {
    const passes = session.model.visits.passesOf(route.toItinerary().visits);
    const added = passes.filter((pass) => earlierRouteOf[pass] !== route.id);
    return added.length > RESEQUENCED_SHARE * passes.length;
  });
  const itineraries = routes.map((route) => route.toItinerary());
  (await resequenceAll(session, itineraries, budget)).forEach(({ visits }, at) => {
    draft.rewrite(routes[at], visits);
    draft.keepIf(true);
  });
}
