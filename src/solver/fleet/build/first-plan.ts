import type { Budget } from '../budget.js';
import { betterOf, isComplete, type Candidate } from '../search/objectives.js';
import type { Session } from '../session.js';
import { chainPlan } from './chain.js';
import { MIN_STRETCH } from './resequence.js';
import { territoryPlan } from './territories.js';

/** How much more a compact first plan may cost than a chain, when the least total is asked for. */
const COMPACT_SURCHARGE = 1.05;

export type Builder = (stages: number[][], budget: Budget) => Promise<Candidate>;

/** Builds class by class where the order counts, and where that is needed to leave out the least urgent work. */
export async function inStages(
  { model }: Session,
  budget: Budget,
  build: Builder,
): Promise<Candidate> {
  if (model.stages.length >= model.classes.length) return build(model.stages, budget);
  const mixed = await build([model.passes], budget.part(0.5));
  return isComplete(mixed.objectives)
    ? mixed
    : betterOf(model, mixed, await build(model.classes, budget));
}

export function balancedPlan(
  session: Session,
  counts: number[],
  budget: Budget,
  onPlan: (plan: Candidate) => void = () => undefined,
): Promise<Candidate> {
  return inStages(session, budget, (stages, part) =>
    territoryPlan(session, counts, stages, part, onPlan),
  );
}

export function fullPlan(session: Session, budget: Budget): Promise<Candidate> {
  return inStages(session, budget, (stages, part) =>
    chainPlan(session, session.model.fleet, stages, part),
  );
}

export async function cheapPlan(session: Session, budget: Budget): Promise<Candidate> {
  const { model } = session;
  const chain = await fullPlan(session, budget.part(model.problem.compact ? 0.4 : 1));
  session.report(chain);
  const routes = chain.itineraries.length;
  if (
    !model.problem.compact ||
    routes < 2 ||
    model.passes.length < MIN_STRETCH * routes ||
    budget.isSpent
  )
    return chain;
  const compact = await balancedPlan(session, model.countKinds(chain.itineraries), budget);
  const isAffordable =
    isComplete(compact.objectives) &&
    compact.objectives.total <= COMPACT_SURCHARGE * chain.objectives.total;
  return isAffordable ? compact : betterOf(model, chain, compact);
}
