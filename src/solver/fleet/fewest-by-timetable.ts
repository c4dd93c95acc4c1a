import type { Budget } from './budget.js';
import { completedPlan } from './build/complete.js';
import { filledIn } from './build/fit.js';
import { Timetable } from './build/timetable.js';
import { tightenByWindows } from './fewest.js';
import type { Itinerary, Model } from './model/model.js';
import { isComplete, type Candidate } from './search/objectives.js';
import type { Session } from './session.js';

/** Routes for so many vehicles of each kind, and the work that they leave out. */
interface Trial {
  counts: number[];
  routes: Itinerary[];
  missing: number;
}

/** As `fewestPlan`, for work that must wait for its windows. It leaves part of the budget unspent. */
export async function fewestByTimetable(session: Session, budget: Budget): Promise<Candidate> {
  const { model } = session;
  const timetable = await Timetable.of(session, budget.part(0.14));
  const first = fewestHandedOut(model, timetable, budget);
  let best = await completedPlan(session, first.routes, first.counts, budget.part(0.3));
  if (!isComplete(best.objectives)) return filledIn(session, best.itineraries, model.fleet);
  session.report(best);

  const searching = budget.part(0.7);
  // The search finds room that handing out does not.
  while (best.itineraries.length > session.bounds.onVehicles() && !searching.isSpent) {
    const counts = model.countKinds(best.itineraries);
    const [trial] = spareKinds(model, counts)
      .map((kind) => trialOf(model, timetable, counts.with(kind, counts[kind] - 1)))
      .sort((a, b) => a.missing - b.missing);
    const plan = trial && (await completedTrial(session, trial, searching));
    if (!plan) break;
    session.report((best = plan));
  }
  await tightenByWindows(session, best, budget.part(0.4));
  return best;
}

/** A search that is stuck gains more from a new start than from more time. */
async function completedTrial(
  session: Session,
  { routes, counts }: Trial,
  budget: Budget,
): Promise<Candidate | undefined> {
  for (const share of [1 / 3, 1 / 2, 1]) {
    const plan = await completedPlan(session, routes, counts, budget.part(share));
    if (isComplete(plan.objectives)) return plan;
  }
  return undefined;
}

/** Bisects each kind's count in turn, for the least with which no more is left out than with the whole fleet. */
function fewestHandedOut(model: Model, timetable: Timetable, budget: Budget): Trial {
  const routes = timetable.handOut(model.fleet, false).filter(({ visits }) => visits.length > 0);
  const used = model.countKinds(routes);
  const counts = used.map((count, kind) =>
    model.vehicles[kind].isUnderway ? model.fleet[kind] : count,
  );
  let best: Trial = { counts, routes, missing: model.workOf(model.missingFrom(routes)) };
  for (const kind of spareKinds(model, counts)) {
    for (let tooFew = -1; tooFew + 1 < best.counts[kind] && !budget.isSpent;) {
      const count = (tooFew + best.counts[kind]) >> 1;
      const trial = trialOf(model, timetable, best.counts.with(kind, count));
      if (trial.missing <= best.missing) best = trial;
      else tooFew = count;
    }
  }
  return best.missing > 0 ? { ...best, counts: model.fleet } : best;
}

function spareKinds({ vehicles }: Model, counts: number[]): number[] {
  return vehicles
    .filter(({ kind, isUnderway }) => counts[kind] > 0 && !isUnderway)
    .map(({ kind }) => kind);
}

function trialOf(model: Model, timetable: Timetable, counts: number[]): Trial {
  const [few, spread] = [false, true].map((spreads) => {
    const routes = timetable.handOut(counts, spreads);
    return { counts, routes, missing: model.workOf(model.missingFrom(routes)) };
  });
  return spread.missing < few.missing ? spread : few;
}
