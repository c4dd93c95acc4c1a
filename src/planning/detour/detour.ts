import { InputError } from '../../common/input-error.js';
import type { Position } from '../../streets/network.js';
import { arcOf, reverseOf, segmentIdOf } from '../geometry/junctions.js';
import type { JobRequest } from '../job/conditions.js';
import type { Job, Truck } from '../job/job.js';
import { carriedBy, resumeJob } from '../job/resume-job.js';
import { buildStreetGraph } from '../model/build-street-graph.js';
import type { StreetGraph } from '../model/street-graph.js';
import type { Plan, Step, Tour } from '../plan.js';
import { stateAfter } from '../replan/truck-progress.js';
import { buildTour, type Move } from '../tours/build-tour.js';
import { arcAtEndOf, graphArcOf } from './locate-truck.js';
import { rejoinTour, type DueMove } from './rejoin-tour.js';

export interface DetourRequest {
  /** How many steps of its tour lie behind the truck. */
  doneSteps: number;
  /** Its last positions, oldest first. */
  trail: Position[];
  /** The street arc that it is on, where that is known. */
  arc?: number;
  /** The segments that its driver found blocked. */
  blocked: number[];
}

export interface Detour {
  /** From the street that the truck is on to the end of the tour. */
  tour: Tour;
  /** For each step, the index in the planned tour of that step, or of the one that it leads to. */
  due: number[];
  /** Whether the truck must first turn round, as its own street is blocked. */
  turnsBack: boolean;
  /** How many passes and stops, besides those on blocked streets, it can no longer reach. */
  unreachable: number;
}

/** The rest of a tour from where its truck is, under the job's own rules. Null if there is no legal way. */
export function planDetour(
  jobRequest: JobRequest,
  plan: Plan,
  { tour, vehicle, steps }: Tour,
  request: DetourRequest,
): Detour | null {
  const { doneSteps, trail, blocked } = request;
  assertKnown(jobRequest, steps, request);
  const done = steps.slice(0, doneSteps);
  const carried = carriedBy(plan);
  const job = resumeJob(jobRequest, carried, {
    closed: [...carried.closed, ...blocked],
    excused: carried.excused,
    served: [...carried.served, ...done.filter(({ action }) => action === 'service')],
  });
  const truck = job.trucks.find((each) => each.vehicle === vehicle)!;
  const graph = graphFor(job, truck);

  const facing = request.arc ?? arcAtEndOf(trail, job.network, graph);
  if (facing === undefined) return null;
  const turnsBack = request.arc !== undefined && blocked.includes(segmentIdOf(facing));
  const arc = turnsBack ? reverseOf(facing) : facing;
  const standing = graphArcOf(arc, trail, graph);
  if (standing === undefined && !turnsBack) return null;
  const exits = turnsBack ? exitsOfBlocked(job, truck, graph, arc) : graph.arcsAfter(standing!);

  const ahead = steps.map((step, due): DueMove => ({ ...moveOf(step), due })).slice(doneSteps);
  const current = ahead[0].arc === arc && !turnsBack ? ahead.shift()! : undefined;
  const first = current ?? { arc, serves: null, due: doneSteps };
  const rest = rejoinTour(job, graph, first, [...exits], ahead);
  if (!rest) return null;

  const moves = [first, ...rest.moves];
  const underway = { ...stateAfter(job, truck, done, { tour }), arrivedBy: [] };
  return {
    tour: buildTour(job, { truck: { ...truck, underway }, moves }, tour),
    due: moves.map(({ due }) => due),
    turnsBack,
    unreachable: rest.unreachable,
  };
}

function assertKnown({ network }: JobRequest, steps: Step[], request: DetourRequest): void {
  const { doneSteps, blocked, arc = 0 } = request;
  if (doneSteps >= steps.length)
    throw new InputError('invalid_input', `doneSteps must be below the tour's ${steps.length}.`);
  const unknown = [...blocked, segmentIdOf(arc)].find((id) => !network.segments[id]);
  if (unknown !== undefined)
    throw new InputError('invalid_input', `The job's network has no segment ${unknown}.`);
}

function moveOf({ segmentId, reversed, action, side, priority, lanes, stop }: Step): Move {
  const serves = action === 'service' ? { side, priority, lanes } : null;
  return { arc: arcOf(segmentId, reversed), serves, refills: stop !== undefined };
}

/** What the truck does not fit counts as closed, so that it may turn round before it. */
function graphFor(job: Job, { avoid }: Truck): StreetGraph {
  return buildStreetGraph({ ...job, blocked: new Set([...job.blocked, ...avoid]) });
}

/** `graph` lacks the blocked street, so it cannot keep a restriction that begins there: those ways are left out. */
function exitsOfBlocked(job: Job, truck: Truck, graph: StreetGraph, arc: number): number[] {
  const others = [...job.blocked].filter((id) => id !== segmentIdOf(arc));
  const open = graphFor({ ...job, blocked: new Set(others) }, truck);
  const [back] = open.arcsOf([arc]);
  if (back === undefined) return [];
  return [...open.arcsAfter(back)]
    .filter((exit) => open.arcs[exit].driven.length === 1)
    .flatMap((exit) => graph.standingOn([open.streetArcs[exit]]) ?? []);
}
