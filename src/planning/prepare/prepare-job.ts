import { InputError } from '../../common/input-error.js';
import { distanceM } from '../../streets/geometry/geodesy.js';
import type { Position } from '../../streets/network.js';
import { describeStreet } from '../geometry/describe-street.js';
import { resolveConditions, type JobRequest } from '../job/conditions.js';
import type { Job } from '../job/job.js';
import { lengthUnits, limitUnits } from '../job/measures.js';
import { tasksOf, type Task } from '../job/tasks.js';
import type { Kind } from '../job/truck-kinds.js';
import { buildStreetGraph } from '../model/build-street-graph.js';
import { limitLocalAccess } from '../model/limit-local-access.js';
import { Reach } from '../model/reach.js';
import { centralJunction } from './default-depot.js';
import { placeKind, placeRefills } from './place-yards.js';

/** An earlier default depot is kept while there is work this near to it. */
const SAME_DEPOT_M = 300;

/** A job with its work and its graph: all that the solvers need. */
export interface PreparedJob {
  job: Job;
  tasks: Task[];
  reach: Reach;
  defaultDepot: Position | null;
}

/** Throws an InputError for a request that cannot be met. `usualDepot` is an earlier plan's default. */
export function prepareJob(request: JobRequest, usualDepot?: Position | null): PreparedJob {
  const { options } = request;
  const { conditions, kinds, warnings } = resolveConditions(request);
  const job: Job = { ...conditions, trucks: [], refills: [], warnings };
  const tasks = tasksOf(job);
  if (tasks.every(({ segment }) => job.blocked.has(segment.id)))
    throw new InputError(
      'nothing_to_serve',
      'Every required street is closed, or avoided by or too tight for every truck; check the closures, "avoid" and the trucks\' sizes.',
    );

  const anyWay = new Reach(buildStreetGraph(job), tasks);
  const needsDepot = kinds.some((kind) => !(kind.depot ?? options.depot));
  const defaultDepot = needsDepot ? chooseDepot(job, kinds, tasks, anyWay, usualDepot) : null;
  const isLone = kinds.length === 1 && kinds[0].vehicles.length === 1;
  const placing = { job, options, defaultDepot, loneTrucksTasks: isLone ? tasks : [] };
  const faults: InputError[] = [];
  kinds.forEach((kind, group) => {
    const places = placeKind(placing, kind, reachWithout(kind.limits.avoid, job, tasks, anyWay));
    if (places instanceof InputError) faults.push(places);
    else
      job.trucks.push(
        ...kind.vehicles.map((vehicle) => ({ vehicle, group, ...places, ...kind.limits })),
      );
  });
  if (job.trucks.length === 0) throw faults[0];
  for (const { code, message } of faults) warnings.push({ code, message, location: null });

  job.refills = placeRefills(job, options, anyWay);
  const reach = reachForLocalAccess(job, tasks, anyWay);
  assertLoadsSuffice(job, reach);
  return { job, tasks, reach, defaultDepot };
}

/** The places of the job must be known, as a yard may lie on a local street. */
export function reachForLocalAccess(job: Job, tasks: Task[], anyWay: Reach): Reach {
  const graph = limitLocalAccess(anyWay.graph, job, tasks);
  return graph === anyWay.graph ? anyWay : new Reach(graph, tasks);
}

export function reachWithout(avoid: Set<number>, job: Job, tasks: Task[], reach: Reach): Reach {
  const avoidsMore = [...avoid].some((segmentId) => !job.blocked.has(segmentId));
  return avoidsMore ? new Reach(reach.graph.without(avoid), tasks) : reach;
}

function chooseDepot(
  job: Job,
  kinds: Kind[],
  tasks: Task[],
  reach: Reach,
  usual?: Position | null,
): Position {
  const avoidedByAny = new Set(kinds.flatMap(({ limits }) => [...limits.avoid]));
  let main = reachWithout(avoidedByAny, job, tasks, reach).mainTasks();
  if (main.length === 0) main = reach.mainTasks();
  if (main.length === 0) main = [tasks.find(({ segment }) => !job.blocked.has(segment.id))!];
  const onPublicStreets = main.filter(({ segment }) => !job.local.has(segment.id));
  if (onPublicStreets.length > 0) main = onPublicStreets;
  const touchesUsual = ({ segment }: Task): boolean =>
    [segment.from, segment.to].some(
      (junction) => distanceM(job.junctions.position(junction), usual!) < SAME_DEPOT_M,
    );
  return usual && main.some(touchesUsual) ? usual : centralJunction(job.junctions, main);
}

function assertLoadsSuffice({ trucks }: Job, reach: Reach): void {
  const rangeM = Math.max(...trucks.map((truck) => truck.rangeM));
  if (rangeM === Infinity) return;
  const tooLong = reach
    .mainTasks()
    .find(({ segment }) => lengthUnits(segment) > limitUnits(rangeM));
  if (!tooLong) return;
  throw new InputError(
    'street_exceeds_capacity',
    `One pass of ${describeStreet(tooLong.segment)} is ${Math.ceil(tooLong.segment.lengthM)} m, but the largest load lasts only ${Math.floor(rangeM)} m; raise capacity, lower usePerKm, or leave the street out.`,
  );
}
