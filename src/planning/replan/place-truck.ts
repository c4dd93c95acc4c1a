import { arcOf, segmentIdOf } from '../geometry/junctions.js';
import type { Job, Truck } from '../job/job.js';
import { snapPlace } from '../job/snap.js';
import type { Reach } from '../model/reach.js';
import type { TruckState } from '../options/replan-request.js';
import type { Step } from '../plan.js';
import { exactSum } from '../tours/summarize.js';
import { isOnTour, stateAfter } from './truck-progress.js';

/** A truck's earlier tour, and how far it has come. */
export interface Progress {
  state: TruckState;
  steps: Step[];
  doneCount: number;
}

/** Puts the truck where it now is. */
export function advance(
  job: Job,
  truck: Truck,
  { state, steps, doneCount }: Progress,
  reach: Reach,
): void {
  const driven = steps.slice(0, doneCount);
  truck.underway = stateAfter(truck, driven, state);
  const last = driven.at(-1);
  if (last) truck.start = job.junctions.head(arcOf(last.segmentId, last.reversed));
  if (!state.position || isOnTour(steps, doneCount, state.position)) return;

  const place = { position: state.position, subject: `The truck of tour ${state.tour}` };
  truck.start = snapPlace(
    job.network,
    place,
    (junction) => +reach.between(junction, truck.end).exists,
    job.warnings,
  );
  truck.underway.arrivedBy = [];
  if (state.doneSteps === undefined) {
    const message = `${place.subject} is not on that tour, so none of the tour counts as done; give doneSteps.`;
    job.warnings.push({ code: 'truck_off_tour', message, location: state.position });
  }
}

/** A closure may leave a truck facing a barrier, or with no way to its end. */
export function freeIfTrapped(job: Job, truck: Truck, reach: Reach): void {
  const { underway, vehicle } = truck;
  const warn = (code: string, message: string): void =>
    void job.warnings.push({ code, message, location: job.junctions.position(truck.start) });
  if (!underway) return;
  if (
    truck.end !== 'anywhere' &&
    truck.end !== truck.start &&
    !reach.between(truck.start, truck.end).exists
  ) {
    warn(
      'end_unreachable',
      `${vehicle} has no legal way to its end, so its tour stops where its work does.`,
    );
    truck.end = 'anywhere';
  }
  underway.arrivedBy = underway.arrivedBy.slice(
    underway.arrivedBy.findLastIndex((arc) => job.blocked.has(segmentIdOf(arc))) + 1,
  );
  const arc = reach.graph.follow(underway.arrivedBy).at(-1);
  if (arc === undefined || reach.along(reach.graph.arcsAfter(arc), truck.end).exists) return;
  underway.arrivedBy = [];
  if (truck.start !== truck.end)
    warn(
      'truck_must_turn',
      `${vehicle} has no legal way on as it faces, so it must first be turned round.`,
    );
}

/** A stop belongs to the end of a step, so a refill before the first step is settled here. */
export function topUpAtSite(job: Job, truck: Truck, workLeftM: number): void {
  const { underway, vehicle, start, rangeM } = truck;
  if (
    !underway ||
    !job.refills.includes(start) ||
    underway.rangeLeftM >= Math.min(rangeM, workLeftM)
  )
    return;
  underway.rangeLeftM = rangeM;
  underway.elapsedS = exactSum([underway.elapsedS, job.settings.refillS], Number);
  const message = `${vehicle} stands at a refill site, and must fill up before it serves more.`;
  job.warnings.push({ code: 'refill_first', message, location: job.junctions.position(start) });
}
