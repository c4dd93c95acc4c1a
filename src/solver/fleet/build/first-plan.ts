import type { Budget } from '../budget.js';
import { betterOf, isComplete, type Candidate } from '../search/standing.js';
import type { Session } from '../session.js';
import { chainPlan } from './chain.js';
import { MIN_STRETCH } from './resequence.js';
import { territoryPlan } from './territories.js';

/** How much more a compact first plan may cost than a chain, when the least total is asked for. */
const COMPACT_SURCHARGE = 1.05;

export type Builder = (layers: number[][], budget: Budget) => Promise<Candidate>;

/** Builds class by class where the order counts, and where that is needed to leave out the least urgent work. */
export async function layered(
  { model }: Session,
  budget: Budget,
  build: Builder,
): Promise<Candidate> {
  if (model.isOrdered) return build(model.classes, budget);
  if (model.classCount < 2) return build([model.jobs], budget);
  const mixed = await build([model.jobs], budget.part(0.5));
  return isComplete(mixed.standing)
    ? mixed
    : betterOf(model, mixed, await build(model.classes, budget));
}

export function balancedPlan(
  session: Session,
  counts: number[],
  budget: Budget,
  onPlan: (plan: Candidate) => void = () => undefined,
): Promise<Candidate> {
  return layered(session, budget, (layers, part) =>
    territoryPlan(session, counts, layers, part, onPlan),
  );
}

export function fullPlan(session: Session, budget: Budget): Promise<Candidate> {
  return layered(session, budget, (layers, part) =>
    chainPlan(session, session.model.fleet, layers, part),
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
    model.jobs.length < MIN_STRETCH * routes ||
    budget.isSpent
  )
    return chain;
  const compact = await balancedPlan(session, model.countKinds(chain.itineraries), budget);
  const isAffordable =
    isComplete(compact.standing) &&
    compact.standing.total <= COMPACT_SURCHARGE * chain.standing.total;
  return isAffordable ? compact : betterOf(model, chain, compact);
}
