import type { Budget } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import type { Candidate } from '../search/objectives.js';
import type { Session } from '../session.js';
import { filledIn, fittingStart } from './fit.js';
import { NearestFirst } from './nearest-first.js';
import { resequenceAll } from './resequence.js';

/** A plan that cuts one long tour into routes, filling each vehicle before it takes the next. */
export async function chainPlan(
  session: Session,
  counts: number[],
  stages: number[][],
  budget: Budget,
): Promise<Candidate> {
  const { model } = session;
  const itineraries: Itinerary[] = [];
  const nearestFirst = new NearestFirst(model);
  const spares = [...counts];
  const isDone = new Uint8Array(model.passCount);
  // Under `total`, each depot first takes the passes nearest to it.
  for (const nearestOnly of model.problem.objective === 'total' ? [true, false] : [false]) {
    for (const vehicle of inOrderOfUse(model)) {
      const { kind } = vehicle;
      const isOpen = (pass: number): boolean =>
        !isDone[pass] && (!nearestOnly || model.solo.startNode[pass] === vehicle.startNode);
      if (spares[kind] === 0) continue;
      const rough = nearestFirst.order(
        vehicle,
        stages.map((passes) => passes.filter(isOpen)),
      );
      const share = rough.length / Math.max(1, model.passes.length);
      let [{ visits: tour }] = await resequenceAll(
        session,
        [{ kind, visits: rough }],
        budget.part(share),
      );
      while (spares[kind] > 0 && tour.length > 0) {
        const visits = fittingStart(vehicle, tour);
        if (visits.length === 0) break;
        itineraries.push({ kind, visits });
        spares[kind]--;
        for (const pass of model.visits.passesOf(visits)) isDone[pass] = 1;
        tour = tour.filter((visit) => !isDone[model.visits.pass[visit]]);
      }
    }
  }
  return filledIn(session, itineraries, counts);
}

/** The kinds that can do least go first, which saves the others for what only they can do. Then the largest. */
function inOrderOfUse({ vehicles, passes }: Model): Vehicle[] {
  const doable = vehicles.map((vehicle) => passes.filter((pass) => vehicle.canDo(pass)).length);
  return vehicles.toSorted(
    (a, b) =>
      doable[a.kind] - doable[b.kind] || b.shift - a.shift || b.firstLoad - a.firstLoad || 0,
  );
}
