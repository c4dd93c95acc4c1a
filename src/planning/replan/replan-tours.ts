import { InputError } from '../../common/input-error.js';
import type { StreetNetwork, Warning } from '../../streets/network.js';
import { arcOf, segmentIdOf } from '../geometry/junctions.js';
import type { Events } from '../job/conditions.js';
import { dutiesOf } from '../job/duties.js';
import type { Job, Truck } from '../job/job.js';
import { reachWithout } from '../job/prepare-job.js';
import { assertPlanFits, carriedBy, resumeJob } from '../job/resume-job.js';
import { snapPlace } from '../job/snap.js';
import { buildStreetGraph } from '../model/build-street-graph.js';
import { Reach } from '../model/reach.js';
import type { JobOptions } from '../options/job-options.js';
import type { ReplanRequest, TruckState } from '../options/replan-request.js';
import type { PlanContext } from '../plan-context.js';
import type { Plan, Step } from '../plan.js';
import { layersOfSelectors, selectorList } from '../rules/layers.js';
import type { RequiredSet } from '../rules/required-set.js';
import { selectAny } from '../rules/select-segments.js';
import { solveTrucks } from '../solve/solve-trucks.js';
import { earlierWorkOf } from '../solve/warm-start.js';
import { assemblePlan } from '../tours/assemble-plan.js';
import { doneStepCount, isOnTour, stateAfter } from './truck-progress.js';

/** A truck's earlier tour, and how far it has come. */
interface Progress {
  state: TruckState;
  steps: Step[];
  doneCount: number;
}

/** The layers that the caller must load for this request, besides those of the job. */
export function layersOfReplan({ done, closures }: ReplanRequest): string[] {
  return layersOfSelectors([done, closures].flatMap(selectorList));
}

/**
 * Plans what remains of `earlier`, which may itself be a re-plan. The network, the required set and the
 * options are those of the job that began the shift.
 */
export async function replanTours(
  network: StreetNetwork,
  requiredSet: RequiredSet,
  options: JobOptions,
  earlier: Plan,
  request: ReplanRequest,
  { layers = {}, threads, onProgress }: PlanContext = {},
): Promise<Plan> {
  const search = { ...options, ...request, threads, onProgress, startedMs: performance.now() };
  const jobRequest = { network, requiredSet, options, layers };
  assertPlanFits(jobRequest, earlier);
  const carried = carriedBy(earlier);
  const scope = { layers, warnings: [] as Warning[] };
  const closed = [
    ...carried.closed,
    ...selectAny(network, request.closures, { ...scope, subject: 'The new closure' }),
  ];
  const excused = [
    ...carried.excused,
    ...selectAny(network, request.done, { ...scope, subject: 'The list of streets done' }),
  ];
  const progress = progressByVehicle(earlier, request, new Set(closed));
  const events: Events = { closed, excused, served: [...carried.served, ...passesMade(progress)] };

  const trucks = carried.trucks.filter(({ vehicle }) => !progress.get(vehicle)?.state.lost);
  if (trucks.length === 0)
    throw new InputError(
      'invalid_replan',
      'Every truck is lost, so none is left to plan for; start a new job with other trucks.',
    );
  const job = resumeJob(jobRequest, { trucks, refills: carried.refills }, events);
  job.warnings.push(...scope.warnings);
  // The trucks are out, so it is too late to use fewer.
  if (job.settings.fleetGoal === 'fewest-trucks') job.settings.fleetGoal = 'balanced';
  const duties = dutiesOf(job);
  const reach = new Reach(buildStreetGraph(job), duties);
  const reaches = new Map(
    [...new Set(job.trucks.map(({ avoid }) => avoid))].map((avoid) => [
      avoid,
      reachWithout(avoid, job, duties, reach),
    ]),
  );
  for (const truck of job.trucks) {
    if (progress.has(truck.vehicle))
      advance(job, truck, progress.get(truck.vehicle)!, reaches.get(truck.avoid)!);
    freeIfTrapped(job, truck, reaches.get(truck.avoid)!);
  }

  // Drivers keep their routes, unless a lost truck's work has to be shared out.
  const ahead = earlier.tours.map((tour) => ({
    ...tour,
    steps: tour.steps.slice(progress.get(tour.vehicle)?.doneCount),
  }));
  const kept =
    trucks.length === carried.trucks.length
      ? earlierWorkOf(network, ahead, earlier.summary.unserved)
      : undefined;
  const prepared = { job, duties, reach, defaultDepot: carried.defaultDepot };
  const numbers = new Map(
    carried.trucks.flatMap(({ vehicle, tour }) => (tour === null ? [] : [[vehicle, tour]])),
  );
  return assemblePlan(
    prepared,
    await solveTrucks(prepared, search, kept),
    { fingerprint: '', aim: 'replan', ...events },
    numbers,
  );
}

function progressByVehicle(
  earlier: Plan,
  { trucks = [] }: ReplanRequest,
  closed: Set<number>,
): Map<string, Progress> {
  const known = carriedBy(earlier).trucks;
  const progress = new Map<string, Progress>();
  for (const state of trucks) {
    const vehicle = known.find(({ tour }) => tour === state.tour)?.vehicle;
    if (vehicle === undefined)
      throw new InputError(
        'invalid_replan',
        `The earlier plan has no tour ${state.tour}; its tours are ${known.flatMap(({ tour }) => tour ?? []).join(', ')}.`,
      );
    if (progress.has(vehicle))
      throw new InputError(
        'invalid_replan',
        `Tour ${state.tour} is listed twice; list each truck once.`,
      );
    const steps = earlier.tours.find((tour) => tour.vehicle === vehicle)?.steps ?? [];
    progress.set(vehicle, { state, steps, doneCount: doneStepCount(steps, state, closed) });
  }
  return progress;
}

function passesMade(progress: Map<string, Progress>): Events['served'] {
  return [...progress.values()]
    .flatMap(({ steps, doneCount }) => steps.slice(0, doneCount))
    .filter((step) => step.action === 'service')
    .map(({ segmentId, reversed, side }) => ({ segmentId, reversed, side }));
}

/** Puts the truck where it now is. */
function advance(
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
function freeIfTrapped(job: Job, truck: Truck, reach: Reach): void {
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
