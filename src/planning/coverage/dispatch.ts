import type { Position, StreetNetwork } from '../../streets/network.js';
import { isReversed } from '../geometry/junctions.js';
import { streetIndex } from '../geometry/line-index.js';
import type { JobOptions } from '../options/job-options.js';
import type { ReplanRequest, TruckState } from '../options/replan-request.js';
import type { Plan } from '../plan.js';
import { exactSum } from '../tours/sums.js';
import type { CoveredPass } from './coverage.js';
import { tourProgress, type TourProgress } from './tour-progress.js';

/** A last fix further than this from any street does not say where a re-plan can start. */
const NEAR_STREET_M = 200;

/** What a truck has reported. */
export interface Sighting {
  vehicle: string;
  /** Of its last fix. */
  timeMs: number;
  position: Position;
  working: boolean | null;
  /** The arcs that it has driven since its tour began, in order. */
  arcs: number[];
  firstDriveMs: number | null;
}

export interface TruckStatus {
  vehicle: string;
  tour: number | null;
  sighting: Sighting | null;
  progress:
    | (Omit<TourProgress, 'plannedS' | 'reachedSteps'> & {
        steps: number;
        lengthM: number;
        lateS: number;
      })
    | null;
  /** The job's start by this truck's clock, where that is known. */
  shiftStartMs?: number;
  reachedSteps?: number;
}

/** The job's `startAt`, unless `since` lies after the plan's end: it is then in use for a later storm. */
export function shiftStartOf(
  { startAt }: JobOptions,
  plan: Plan,
  since?: string,
): number | undefined {
  if (!startAt) return undefined;
  const startMs = Date.parse(startAt);
  return since && Date.parse(since) > startMs + 1000 * plan.summary.finishedS ? undefined : startMs;
}

/** The plan's trucks, and then all others that have reported. */
export function truckStatuses(plan: Plan, sightings: Sighting[], startMs?: number): TruckStatus[] {
  const seen = new Map(sightings.map((sighting) => [sighting.vehicle, sighting]));
  const trucks = (plan.carried?.trucks ?? []).map(({ vehicle, tour, underway }): TruckStatus => {
    const sighting = seen.get(vehicle) ?? null;
    seen.delete(vehicle);
    if (!sighting || tour === null) return { vehicle, tour, sighting, progress: null };

    const elapsedMs = 1000 * (underway?.elapsedS ?? 0);
    const steps = plan.tours.find((each) => each.vehicle === vehicle)?.steps ?? [];
    // Without a time to leave at, a truck is on time when it sets off.
    const shiftStartMs =
      startMs ??
      (sighting.firstDriveMs ?? sighting.timeMs) - elapsedMs - 1000 * (steps[0]?.waitS ?? 0);
    const { plannedS, reachedSteps, ...place } = tourProgress(
      steps,
      sighting.arcs,
      sighting.position,
    );
    const isUnderway =
      place.doneSteps < steps.length && (startMs ?? sighting.firstDriveMs) !== null;
    const lateS = isUnderway
      ? Math.round((sighting.timeMs - shiftStartMs - elapsedMs) / 1000 - plannedS)
      : 0;
    const lengthM = Math.round(exactSum(steps, (step) => step.lengthM));
    return {
      vehicle,
      tour,
      sighting,
      shiftStartMs,
      reachedSteps,
      progress: { ...place, steps: steps.length, lengthM, lateS },
    };
  });
  const others = [...seen].map(([vehicle, sighting]) => ({
    vehicle,
    tour: null,
    sighting,
    progress: null,
  }));
  return [...trucks, ...others];
}

/** Only what coverage shows is done, whoever did it. What `given` says of a truck wins over its fixes. */
export function replanRequestFrom(
  network: StreetNetwork,
  passes: CoveredPass[],
  statuses: TruckStatus[],
  given: ReplanRequest,
): ReplanRequest {
  const located = statuses.filter(({ progress }) => progress);
  const nowMs = Math.max(...located.map(({ sighting }) => sighting!.timeMs));
  const states = new Map<number, TruckState>();
  for (const { tour, sighting, progress, shiftStartMs, reachedSteps } of located) {
    const elapsedS = Math.max(0, Math.round((nowMs - shiftStartMs!) / 1000));
    const { doneSteps, steps, offRoute } = progress!;
    const { position } = sighting!;
    // On its route it starts with the street that it is on, which is not served until it is through.
    const isElsewhere =
      (offRoute || doneSteps === steps) &&
      streetIndex(network).near(position, NEAR_STREET_M).length > 0;
    states.set(tour!, {
      tour: tour!,
      doneSteps: reachedSteps,
      elapsedS,
      ...(isElsewhere && { position }),
    });
  }
  const stated = (given.trucks ?? []).map((state) => ({ ...states.get(state.tour), ...state }));
  for (const { tour } of stated) states.delete(tour);
  const served = passes.flatMap(({ segment, side, service }) =>
    service ? [{ segmentId: segment.id, reversed: isReversed(service.arc), side }] : [],
  );
  return { ...given, trucks: [...states.values(), ...stated], served };
}
