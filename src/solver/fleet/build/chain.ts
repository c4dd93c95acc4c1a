import type { Budget } from '../budget.js';
import type { Itinerary, Model } from '../model/model.js';
import type { Vehicle } from '../model/vehicle.js';
import type { Candidate } from '../search/standing.js';
import type { Session } from '../session.js';
import { filledIn, fittingStart } from './fit.js';
import { NearestFirst } from './nearest-first.js';
import { resequenceAll } from './resequence.js';

/** A plan that cuts one long tour into routes, filling each vehicle before it takes the next. */
export async function chainPlan(
  session: Session,
  counts: number[],
  layers: number[][],
  budget: Budget,
): Promise<Candidate> {
  const { model } = session;
  const itineraries: Itinerary[] = [];
  const nearestFirst = new NearestFirst(model);
  const spares = [...counts];
  const isDone = new Uint8Array(model.jobCount);
  // Under `total`, each depot first takes the jobs nearest to it.
  for (const nearestOnly of model.problem.objective === 'total' ? [true, false] : [false]) {
    for (const vehicle of inOrderOfUse(model)) {
      const { kind } = vehicle;
      const isOpen = (job: number): boolean =>
        !isDone[job] && (!nearestOnly || model.nearestStart[job] === vehicle.startNode);
      if (spares[kind] === 0) continue;
      const rough = nearestFirst.order(
        vehicle,
        layers.map((jobs) => jobs.filter(isOpen)),
      );
      const share = rough.length / Math.max(1, model.jobs.length);
      let [{ visits: tour }] = await resequenceAll(
        session,
        [{ kind, visits: rough }],
        budget.part(share),
      );
      while (spares[kind] > 0 && tour.length > 0) {
        const visits = fittingStart(model, vehicle, tour);
        if (visits.length === 0) break;
        itineraries.push({ kind, visits });
        spares[kind]--;
        for (const job of model.visits.jobsOf(visits)) isDone[job] = 1;
        tour = tour.filter((visit) => !isDone[model.visits.job[visit]]);
      }
    }
  }
  return filledIn(session, itineraries, counts);
}

/** The kinds that can do least go first, which saves the others for what only they can do. Then the largest. */
function inOrderOfUse({ vehicles, jobs }: Model): Vehicle[] {
  const doable = vehicles.map((vehicle) => jobs.filter((job) => vehicle.canDo(job)).length);
  return vehicles.toSorted(
    (a, b) =>
      doable[a.kind] - doable[b.kind] || b.shift - a.shift || b.firstLoad - a.firstLoad || 0,
  );
}
