import { InputError } from '../../common/input-error.js';
import { distanceM } from '../../streets/geodesy.js';
import type { Position } from '../../streets/network.js';
import { formatPosition } from '../geometry/lines.js';
import { buildStreetGraph } from '../model/build-street-graph.js';
import { Reach } from '../model/reach.js';
import type { JobOptions } from '../options/job-options.js';
import { describeStreet } from '../tours/describe-street.js';
import { resolveConditions, type JobRequest } from './conditions.js';
import { centralJunction } from './default-depot.js';
import { dutiesOf, type Duty } from './duties.js';
import type { Job, Truck } from './job.js';
import { lengthUnits, limitUnits } from './measures.js';
import { snapPlace } from './snap.js';
import type { Kind } from './truck-kinds.js';

/** An earlier default depot is kept while there is work this near to it. */
const SAME_DEPOT_M = 300;

/** A job with its work and its graph: all that the solvers need. */
export interface PreparedJob {
  job: Job;
  duties: Duty[];
  reach: Reach;
  defaultDepot: Position | null;
}

/** Throws an InputError for a request that cannot be met. `usualDepot` is an earlier plan's default. */
export function prepareJob(request: JobRequest, usualDepot?: Position | null): PreparedJob {
  const { options } = request;
  const { conditions, kinds, warnings } = resolveConditions(request);
  const job: Job = { ...conditions, trucks: [], refills: [], warnings };
  const duties = dutiesOf(job);
  if (duties.every(({ segment }) => job.blocked.has(segment.id)))
    throw new InputError(
      'nothing_to_serve',
      'Every required street is closed or avoided by every truck; check the closures and "avoid".',
    );

  const reach = new Reach(buildStreetGraph(job), duties);
  const needsDepot = kinds.some((kind) => !(kind.depot ?? options.depot));
  const defaultDepot = needsDepot ? chooseDepot(job, kinds, duties, reach, usualDepot) : null;
  const faults: InputError[] = [];
  kinds.forEach((kind, group) => {
    const ownReach = reachWithout(kind.limits.avoid, job, duties, reach);
    const places = placeKind(
      job,
      kind,
      ownReach,
      kind.depot ?? options.depot ?? defaultDepot!,
      options,
    );
    if (places instanceof InputError) faults.push(places);
    else
      job.trucks.push(
        ...kind.vehicles.map((vehicle) => ({ vehicle, group, ...places, ...kind.limits })),
      );
  });
  if (job.trucks.length === 0) throw faults[0];
  for (const { code, message } of faults) warnings.push({ code, message, location: null });

  job.refills = placeRefills(job, options, reach);
  assertLoadsSuffice(job, reach);
  return { job, duties, reach, defaultDepot };
}

export function reachWithout(avoid: Set<number>, job: Job, duties: Duty[], reach: Reach): Reach {
  const avoidsMore = [...avoid].some((segmentId) => !job.blocked.has(segmentId));
  return avoidsMore ? new Reach(reach.graph.without(avoid), duties) : reach;
}

function chooseDepot(
  job: Job,
  kinds: Kind[],
  duties: Duty[],
  reach: Reach,
  usual?: Position | null,
): Position {
  const avoidedByAny = new Set(kinds.flatMap(({ limits }) => [...limits.avoid]));
  let main = reachWithout(avoidedByAny, job, duties, reach).mainDuties();
  if (main.length === 0) main = reach.mainDuties();
  if (main.length === 0) main = [duties.find(({ segment }) => !job.blocked.has(segment.id))!];
  const touchesUsual = ({ segment }: Duty): boolean =>
    [segment.from, segment.to].some(
      (junction) => distanceM(job.junctions.position(junction), usual!) < SAME_DEPOT_M,
    );
  return usual && main.some(touchesUsual) ? usual : centralJunction(job.junctions, main);
}

/** Snaps the start and the end, or says why these trucks can serve nothing. */
function placeKind(
  job: Job,
  kind: Kind,
  reach: Reach,
  depot: Position,
  options: JobOptions,
): Pick<Truck, 'start' | 'end'> | InputError {
  const owner = (options.fleet?.length ?? 1) > 1 ? ` of ${kind.label}` : '';
  const wantedEnd = kind.end ?? options.end;
  const workFromM = (junction: number): number =>
    reach.between(junction, wantedEnd ? 'anywhere' : junction).workM;
  const start = snapPlace(
    job.network,
    { position: depot, subject: `The depot${owner}` },
    workFromM,
    job.warnings,
  );
  if (workFromM(start) === 0)
    return new InputError(
      'depot_reaches_nothing',
      `The depot${owner} at ${formatPosition(depot)} reaches no required street${wantedEnd ? '' : ' with a way back'}, because of one-ways, turn rules, closures, "avoid" or a gap in the network; move it or open a way.`,
    );
  if (!Array.isArray(wantedEnd)) return { start, end: wantedEnd ?? start };

  const workToM = (junction: number): number => reach.between(start, junction).workM;
  const end = snapPlace(
    job.network,
    { position: wantedEnd, subject: `The end${owner}` },
    workToM,
    job.warnings,
  );
  if (workToM(end) > 0) return { start, end };
  return new InputError(
    'end_unreachable',
    `The end${owner} at ${formatPosition(wantedEnd)} cannot be reached from any required street; move it, or use "anywhere".`,
  );
}

function placeRefills(job: Job, { refills }: JobOptions, reach: Reach): number[] {
  const loaded = job.trucks.filter((truck) => truck.rangeM < Infinity);
  if (!refills) return [...new Set(loaded.map((truck) => truck.start))];
  const warn = (code: string, message: string, location: Position | null): void =>
    void job.warnings.push({ code, message, location });
  if (refills.length > 0 && loaded.length === 0)
    warn('refills_unused', 'The refill sites are not used, as no truck has a capacity.', null);

  const depots = [...new Set(job.trucks.map((truck) => truck.start))];
  const passages = depots.map((depot) => reach.between(depot, 'anywhere'));
  const workFromM = (junction: number): number =>
    reach.graph.arcsInto(junction).some((arc) => passages.some((passage) => passage.canDrive(arc)))
      ? reach.between(junction, junction).workM
      : 0;
  const sites = refills.map((position, index) => {
    const subject = `Refill site ${index + 1}`;
    const site = snapPlace(job.network, { position, subject }, workFromM, job.warnings);
    if (workFromM(site) === 0)
      warn('refill_unreachable', `${subject} cannot be reached and left again.`, position);
    return site;
  });
  return [...new Set(sites)];
}

function assertLoadsSuffice({ trucks }: Job, reach: Reach): void {
  const rangeM = Math.max(...trucks.map((truck) => truck.rangeM));
  if (rangeM === Infinity) return;
  const tooLong = reach
    .mainDuties()
    .find(({ segment }) => lengthUnits(segment) > limitUnits(rangeM));
  if (!tooLong) return;
  throw new InputError(
    'street_exceeds_capacity',
    `One pass of ${describeStreet(tooLong.segment)} is ${Math.ceil(tooLong.segment.lengthM)} m, but the largest load lasts only ${Math.floor(rangeM)} m; raise capacity, lower usePerKm, or leave the street out.`,
  );
}
