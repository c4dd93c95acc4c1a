import type { SearchControl } from '../search-control.js';
import { Bounds } from './bound/bounds.js';
import { Budget, nowMs } from './budget.js';
import { balancedPlan, cheapPlan, timetablePlan } from './build/first-plan.js';
import { filledIn } from './build/fit.js';
import { resequenceAll } from './build/resequence.js';
import { roundMs } from './build/territories.js';
import { fewestByTimetable } from './fewest-by-timetable.js';
import { fewestPlan } from './fewest.js';
import type { FleetProblem, FleetResult } from './fleet-problem.js';
import { keptPlan } from './keep/kept-plan.js';
import { Model } from './model/model.js';
import { fleetRoute, unservedTasks } from './result.js';
import { improve } from './search/improve.js';
import {
  betterOf,
  candidateOf,
  isComplete,
  objectiveOf,
  type Candidate,
} from './search/objectives.js';
import { hasLongRoutes } from './search/schedule.js';
import { Session } from './session.js';
import { largest, sum } from './sum.js';
import { threadCountFor, Threads } from './threads.js';
import { servedFirst, tidyPlan, type ModelledPlan } from './tidy/tidy-plan.js';
import { tidyProblemOf } from './tidy/tidy-problem.js';
import { isWorthRelearning, mendedPlan } from './warm-start.js';

/** Kept back for spelling the routes out. */
const WRAP_UP_MS_PER_PASS = 0.02;
/** What the first plan gets of the budget when there is no hurry. In a hurry, the proof waits for it. */
const AMPLE_TIME_SHARE = 0.25;
/** After a small change to kept routes. Most of the bound's rise comes in this time. */
const LEAST_PROOF_MS = 700;

/** Routes for a fleet. Work that cannot be done is listed in the result, and is no error. */
export async function solveFleet(
  problem: FleetProblem,
  control: SearchControl,
): Promise<FleetResult> {
  const startedMs = nowMs();
  const passCount = sum(problem.tasks.map(({ passes }) => passes));
  const untilMs = startedMs + 1000 * control.timeLimitS - WRAP_UP_MS_PER_PASS * passCount;
  const threads = new Threads(problem, threadCountFor(problem, control));
  let session: Session | undefined;
  try {
    session = new Session(new Model(problem), threads, control, startedMs);
    const budget = new Budget(untilMs, control.maxIterations, control.stopFlag);
    // A timetable needs both cores more than a proof does that ignores its windows.
    if (!session.model.hasOpenings && firstRoundShare(session.model, budget) < AMPLE_TIME_SHARE)
      startProof(session, budget);
    const solve = problem.warmStart ? solveWarm : solveCold;
    return resultOf(session, await solve(session, budget));
  } finally {
    await Promise.all([threads.close(), session?.bounds.prover.stop()]);
  }
}

interface Outcome extends ModelledPlan {
  /** The objective of the plan before it was tidied at a cost. */
  cheapest?: number;
  /** For the passes that `plan` does. */
  bounds: Bounds;
  method: string;
}

async function solveWarm(session: Session, budget: Budget): Promise<Outcome> {
  const { problem } = session.model;
  const warmStart = problem.warmStart!;
  // Routes that were never tidied keep their ways: those round the dislikes can be a quarter longer.
  const { dislikeShare = 0 } = warmStart;
  const mending = problem.tidiness?.leeway
    ? session.forModel(new Model(tidyProblemOf(problem, dislikeShare)), false)
    : session;
  const { model } = mending;
  if (warmStart.keeps) return solveKept(session, mending, budget);
  const { plan: mended, isSettled } = mendedPlan(mending, warmStart, budget.part(0.25));
  const plan = problem.tidiness ? servedFirst(model, mended.itineraries) : mended;
  session.report(plan);
  const bounds = boundsFor(session, plan);
  if (isSettled && warmStart.relearningGain === undefined)
    await finishProof(session, bounds, plan, budget.part(0.3));
  else {
    const fresh = await solveCold(session, budget);
    if (isWorthRelearning(model, fresh.plan, plan, warmStart.relearningGain)) return fresh;
  }
  return { model, plan, bounds, method: 'mended' };
}

/** The proof gets about as long as the change took, and so does not hold up the answer to a small one. */
async function solveKept(session: Session, mending: Session, budget: Budget): Promise<Outcome> {
  const { model } = mending;
  const { warmStart, tidiness } = session.model.problem;
  const searching = budget.part(1 - proofShare(budget));
  const kept = await keptPlan(mending, warmStart!, searching);
  const plan = tidiness ? servedFirst(model, kept.itineraries) : kept;
  session.report(plan);
  const bounds = boundsFor(session, plan);
  const share = Math.max(searching.progress, Math.min(1, LEAST_PROOF_MS / budget.msLeft));
  await finishProof(
    session,
    bounds,
    plan,
    budget.part(budget.isCounted ? proofShare(budget) : share),
  );
  return { model, plan, bounds, method: 'mended' };
}

async function solveCold(session: Session, budget: Budget): Promise<Outcome> {
  const { model } = session;
  let plan = await firstPlan(session, budget);
  session.report(plan);
  const { prover } = session.bounds;
  // What a plan that leaves work out will serve is known only at the end.
  const isProofLast = !isComplete(plan.objectives);
  if (isProofLast) await prover.stop();
  else if (!startProof(session, budget))
    await finishProof(session, session.bounds, plan, budget.part(proofShare(budget)));

  const isFewest = model.problem.objective === 'fewest' && isComplete(plan.objectives);
  const maxRoutes = isFewest ? plan.itineraries.length : Infinity;
  const searching = budget.part(isProofLast ? 1 - proofShare(budget) : 1);
  plan = await polish(session, plan, maxRoutes, searching.part(1 - tidyShareOf(model.problem)));
  plan = betterOf(model, plan, filledIn(session, plan.itineraries, model.fleet));
  // By now the bound rises slowly, and tidying needs both cores.
  if (model.problem.tidiness?.leeway) await prover.stop();
  const tidy = await tidyPlan(session, plan, searching);

  const bounds = boundsFor(session, tidy.plan);
  if (isProofLast || prover.hasThread) await finishProof(session, bounds, tidy.plan, budget);
  const cheapest = model.problem.tidiness?.leeway ? objectiveOf(model, plan.objectives) : undefined;
  return { ...tidy, cheapest, bounds, method: 'ruin-and-recreate' };
}

/** Of what the first plan leaves. */
function tidyShareOf({ tidiness }: FleetProblem): number {
  if (!tidiness) return 0;
  return tidiness.leeway ? 0.65 : 0.02;
}

async function firstPlan(session: Session, budget: Budget): Promise<Candidate> {
  const { model } = session;
  if (model.passes.length === 0) return filledIn(session, [], model.fleet);
  if (model.problem.objective === 'fewest')
    return model.hasOpenings
      ? fewestByTimetable(session, budget)
      : fewestPlan(session, budget.part(0.7));
  if (model.hasOpenings) return timetablePlan(session, budget.part(0.5));
  if (model.problem.objective === 'total')
    return cheapPlan(session, budget.part(needsCare(model) ? 0.3 : 0.03));
  const share = Math.max(AMPLE_TIME_SHARE, firstRoundShare(model, budget));
  return balancedPlan(session, model.fleet, budget.part(share), (plan) => session.report(plan));
}

/** The share of the budget that routing the territories once takes. When time is short, that is its best use. */
function firstRoundShare(model: Model, { isCounted, msLeft }: Budget): number {
  return isCounted ? 0 : Math.min(0.9, (1.5 * roundMs(model)) / (msLeft + 1));
}

/** Tells whether the proof has a thread. Its progress there depends on the clock, which a counted run must not. */
function startProof(
  { model, threads, bounds: { prover }, control }: Session,
  budget: Budget,
): boolean {
  const mayStart = threads.hasHelper && !budget.isCounted && model.passes.length > 0;
  if (mayStart && !prover.hasThread) prover.start(control.seed);
  return prover.hasThread;
}

/** Annealing soon forgets the first order of short routes, unless that is what keeps them compact. */
function needsCare(model: Model): boolean {
  const { passes, vehicles, demand, problem } = model;
  const loads =
    sum(passes.map((pass) => demand[pass])) / largest(vehicles.map(({ capacity }) => capacity));
  const shifts = problem.durations
    ? 1
    : model.workOf(passes) / largest(vehicles.map(({ shift }) => shift));
  return problem.compact === true || hasLongRoutes(model, Math.max(1, loads || 0, shifts || 0));
}

/** Annealing moves passes between routes well, but the one-vehicle solver orders a long route better. */
async function polish(
  session: Session,
  start: Candidate,
  maxRoutes: number,
  budget: Budget,
): Promise<Candidate> {
  const { model } = session;
  const isDone = (best: Candidate): boolean => {
    session.report(best);
    return session.isGoodEnough(best);
  };
  let plan = start;
  for (const share of hasLongRoutes(model, start.itineraries.length) ? [0.4, 0.5] : []) {
    const round = budget.part(share);
    plan = await improve(session, plan, { maxRoutes, budget: round.part(0.7), isDone });
    if (isDone(plan)) return plan;
    plan = betterOf(
      model,
      plan,
      candidateOf(model, await resequenceAll(session, plan.itineraries, round)),
    );
  }
  return improve(session, plan, { maxRoutes, budget, isDone });
}

/** For a proof with no thread of its own. It mostly stalls sooner, and then gives the rest of its time back. */
function proofShare({ isCounted }: Budget): number {
  return isCounted ? 0.07 : 0.15;
}

function boundsFor({ model, bounds }: Session, { itineraries, objectives }: Candidate): Bounds {
  if (isComplete(objectives)) return bounds;
  return new Bounds(
    model,
    itineraries.flatMap(({ visits }) => model.visits.passesOf(visits)),
  );
}

/** Gives the proof for `plan` the budget, or as much of it as the proof needs. */
async function finishProof(
  session: Session,
  bounds: Bounds,
  plan: Candidate,
  budget: Budget,
): Promise<void> {
  const isDone = (): boolean => {
    if (bounds === session.bounds) session.report(plan);
    return session.isGoodEnough(plan);
  };
  bounds.hear(plan);
  if (bounds.passes.length > 0 && !isDone())
    await bounds.prover.finish(session.control.seed, budget, isDone);
  if (budget.isCounted) budget.spend(budget.stepsLeft);
}

function resultOf(
  session: Session,
  { model, plan, cheapest, bounds, method }: Outcome,
): FleetResult {
  const itineraries = plan.itineraries.toSorted((first, second) => first.kind - second.kind);
  const [cost, lowerBound] = [objectiveOf(model, plan.objectives), bounds.onCost(plan)];
  session.announce(cost, lowerBound);
  return {
    routes: itineraries.map((itinerary) => fleetRoute(model, itinerary)),
    unserved: unservedTasks(model, itineraries),
    cost,
    cheapest,
    dislikeShare: model.problem.dislikeShare,
    lowerBound,
    vehiclesLowerBound: bounds.onVehicles(),
    method,
  };
}
