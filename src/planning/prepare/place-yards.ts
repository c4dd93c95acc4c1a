import { InputError } from '../../common/input-error.js';
import { formatPosition } from '../../streets/geometry/lines.js';
import type { Position } from '../../streets/network.js';
import { startOf, type Job, type Spot, type Truck } from '../job/job.js';
import { snapPlace } from '../job/snap.js';
import type { Task } from '../job/tasks.js';
import type { Kind } from '../job/truck-kinds.js';
import type { Reach } from '../model/reach.js';
import type { JobOptions } from '../options/job-options.js';

interface Placing {
  job: Job;
  options: JobOptions;
  defaultDepot: Position | null;
  /** The work, if one truck does all of it. */
  loneTrucksTasks: Task[];
}

/** Snaps the start and the end, or says why these trucks can serve nothing. */
export function placeKind(
  { job, options, defaultDepot, loneTrucksTasks }: Placing,
  kind: Kind,
  reach: Reach,
): Pick<Truck, 'start' | 'firstArc' | 'end'> | InputError {
  const owner = (options.fleet?.length ?? 1) > 1 ? ` of ${kind.label}` : '';
  const givenDepot = kind.depot ?? options.depot;
  const depot = givenDepot ?? defaultDepot!;
  const wantedEnd = kind.end ?? options.end;
  const workFromM = (spot: Spot): number =>
    reach.between(spot, wantedEnd ? 'anywhere' : spot.junction).workM;
  const spot = snapPlace(
    job.network,
    {
      position: depot,
      subject: `The depot${owner}`,
      isYard: givenDepot !== undefined,
      // A truck that must drive its yard's street anyway begins there.
      leavesAlong: (arc) => loneTrucksTasks.some(({ arcs }) => arcs.includes(arc)),
    },
    workFromM,
    job.warnings,
  );
  if (workFromM(spot) === 0)
    return new InputError(
      'depot_reaches_nothing',
      `The depot${owner} at ${formatPosition(depot)} reaches no required street${wantedEnd ? '' : ' with a way back'}, because of one-ways, turn rules, closures, "avoid", the truck's size or a gap in the network; move it or open a way.`,
    );
  const start = { start: spot.junction, firstArc: spot.arc };
  if (!Array.isArray(wantedEnd)) return { ...start, end: wantedEnd ?? spot.junction };

  const workToM = ({ junction }: Spot): number => reach.between(spot, junction).workM;
  const place = { position: wantedEnd, subject: `The end${owner}`, isYard: true };
  const end = snapPlace(job.network, place, workToM, job.warnings);
  if (workToM(end) > 0) return { ...start, end: end.junction };
  return new InputError(
    'end_unreachable',
    `The end${owner} at ${formatPosition(wantedEnd)} cannot be reached from any required street; move it, or use "anywhere".`,
  );
}

export function placeRefills(job: Job, { refills }: JobOptions, reach: Reach): Spot[] {
  const loaded = job.trucks.filter((truck) => truck.rangeM < Infinity);
  const warn = (code: string, message: string, location: Position | null): void =>
    void job.warnings.push({ code, message, location });
  if (!refills) return distinct(loaded.map((truck) => siteAt(job, startOf(truck))));
  if (refills.length > 0 && loaded.length === 0)
    warn('refills_unused', 'The refill sites are not used, as no truck has a capacity.', null);

  const passages = distinct(job.trucks.map(startOf)).map((at) => reach.between(at, 'anywhere'));
  const workFromM = (spot: Spot): number => {
    const { junction, arc } = spot;
    const arrivals = arc === undefined ? reach.graph.arcsInto(junction) : reach.graph.arcsOf([arc]);
    const isReached = arrivals.some((last) => passages.some((passage) => passage.canDrive(last)));
    return isReached ? reach.between(spot, junction).workM : 0;
  };
  const sites = refills.map((position, index) => {
    const subject = `Refill site ${index + 1}`;
    const spot = snapPlace(
      job.network,
      { position, subject, isYard: true },
      workFromM,
      job.warnings,
    );
    if (workFromM(spot) === 0)
      warn('refill_unreachable', `${subject} cannot be reached and left again.`, position);
    return siteAt(job, spot);
  });
  return distinct(sites);
}

/** A truck refills at the end of a step, so a site on a one-way street counts at the end of that. */
function siteAt({ junctions }: Job, { junction, arc }: Spot): Spot {
  const isOnOneWay = arc !== undefined && junctions.isOneWay(arc);
  return isOnOneWay ? { junction: junctions.head(arc), arc } : { junction };
}

/** A site at a junction stands for those on the streets that end there. */
function distinct(spots: Spot[]): Spot[] {
  const isCovered = ({ junction, arc }: Spot): boolean =>
    arc !== undefined &&
    spots.some((other) => other.junction === junction && other.arc === undefined);
  const kept = spots.filter((spot) => !isCovered(spot));
  return [...new Map(kept.map((spot) => [`${spot.junction} ${spot.arc}`, spot])).values()];
}
