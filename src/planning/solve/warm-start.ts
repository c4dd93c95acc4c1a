import type { FleetRoute, WarmStart } from '../../solver/fleet/fleet-problem.js';
import { DEADHEAD, type Walk } from '../../solver/problem.js';
import { bearingChangeDeg, boxNear, middleOf, nearestPoint } from '../../streets/geometry/lines.js';
import type { StreetNetwork } from '../../streets/network.js';
import { arcOf, isReversed, junctionsOf, segmentIdOf } from '../geometry/junctions.js';
import { streetIndex } from '../geometry/line-index.js';
import { refillSiteAfter, type Job, type Truck } from '../job/job.js';
import { TaskFinder, type Task } from '../job/tasks.js';
import type { StreetGraph } from '../model/street-graph.js';
import type { Plan, Step } from '../plan.js';
import type { Move, Route } from '../tours/build-tour.js';

/** How far a street may have been moved in a new version of the file. */
const REDRAWN_M = 6;

/** An earlier plan, laid onto today's network. It may have gaps. */
export interface EarlierWork {
  movesByVehicle: Map<string, Move[]>;
  unservedSegments: Set<number>;
  dislikeShare?: number;
  /** See `WarmStart`. With `drivers`, new routes go to the trucks that know most of them. */
  keeps?: WarmStart['keeps'] | 'drivers';
}

/** Goes by geometry, since segment ids change between versions and a file need not have its own. */
export function earlierWorkOf(
  network: StreetNetwork,
  { tours, summary: { unserved }, carried }: Plan,
): EarlierWork {
  const movesOfSteps = (steps: Step[]): Move[] =>
    steps
      .flatMap((step) =>
        arcsUnder(network, step).map((arc) => ({
          arc,
          serves: step.action === 'service' ? servedAlong(arc, step) : null,
          refills: step.stop !== undefined,
        })),
      )
      // Two steps may have become one segment.
      .filter(({ arc }, at, moves) => arc !== moves[at - 1]?.arc || isRing(network, arc));
  return {
    movesByVehicle: new Map(tours.map(({ vehicle, steps }) => [vehicle, movesOfSteps(steps)])),
    dislikeShare: carried?.dislikeShare,
    unservedSegments: new Set(
      unserved.flatMap(
        ({ location }) => streetIndex(network).near(location, REDRAWN_M)[0]?.line ?? [],
      ),
    ),
  };
}

/** Left and right change places where a street has been redrawn the other way round. */
function servedAlong(arc: number, { reversed, side, priority, lanes }: Step): Move['serves'] {
  if (side === null || isReversed(arc) === reversed) return { side, priority, lanes };
  return { side: side === 'left' ? 'right' : 'left', priority };
}

function isRing({ segments }: StreetNetwork, arc: number): boolean {
  return segments[segmentIdOf(arc)].from === segments[segmentIdOf(arc)].to;
}

/** The step's own arc if that is unchanged, or else the arcs whose middles lie on it, in order. */
function arcsUnder(network: StreetNetwork, { segmentId, reversed, coordinates }: Step): number[] {
  const isUnchanged = (arc: number): boolean => {
    const line = junctionsOf(network).line(arc);
    return (
      line.length === coordinates.length &&
      line.every(([lon, lat], at) => lon === coordinates[at][0] && lat === coordinates[at][1])
    );
  };
  if (segmentId < network.segments.length && isUnchanged(arcOf(segmentId, reversed)))
    return [arcOf(segmentId, reversed)];

  const nearby = streetIndex(network).inBox(boxNear(coordinates, REDRAWN_M));
  const renumbered = nearby.flatMap((id) => [arcOf(id, false), arcOf(id, true)]).find(isUnchanged);
  if (renumbered !== undefined) return [renumbered];
  return nearby
    .flatMap((id) => {
      const middle = middleOf(network.segments[id].coordinates);
      const foot = nearestPoint(coordinates, middle.position);
      const angleDeg = Math.abs(bearingChangeDeg(foot.bearingDeg, middle.bearingDeg));
      const liesOnIt = foot.distanceM <= REDRAWN_M && (angleDeg < 45 || angleDeg > 135);
      return liesOnIt ? [{ arc: arcOf(id, angleDeg > 90), offsetM: foot.offsetM }] : [];
    })
    .sort((a, b) => a.offsetM - b.offsetM)
    .map(({ arc }) => arc);
}

export function warmStartOf(
  earlier: EarlierWork,
  graph: StreetGraph,
  tasks: Task[],
  groups: Truck[][],
  job: Job,
): WarmStart {
  const finder = new TaskFinder(tasks);
  const taskOf = ({ arc, serves }: Move): number | undefined =>
    serves ? (finder.take(arc, serves.side) ?? finder.take(arc)) : undefined;
  const routeOf = (kind: number, moves: Move[]): WarmStart['routes'][number] => {
    const walk: Walk = { arcs: [], tasks: [] };
    const refills: FleetRoute['refills'] = [];
    graph.follow(moves).forEach((arc, at) => {
      if (arc < 0) return;
      walk.arcs.push(arc);
      walk.tasks.push(taskOf(moves[at]) ?? DEADHEAD);
      const site = moves[at].refills ? refillSiteAfter(job, moves[at].arc) : -1;
      if (site >= 0) refills.push({ afterSteps: walk.arcs.length, site });
    });
    return { kind, walk, refills };
  };
  const routes = groups.flatMap((trucks, kind) =>
    trucks.flatMap(({ vehicle }) => {
      const moves = earlier.movesByVehicle.get(vehicle);
      return moves?.length ? [routeOf(kind, moves)] : [];
    }),
  );
  return {
    routes,
    dislikeShare: earlier.dislikeShare,
    unserved: [...tasks.keys()].filter((task) =>
      earlier.unservedSegments.has(tasks[task].segment.id),
    ),
  };
}

/** Hands routes to interchangeable trucks, so that each keeps as many of its earlier streets as it can. */
export function keepDrivers(trucks: Truck[], routes: Move[][], earlier?: EarlierWork): Route[] {
  const servedBy = (moves: Move[] = []): number[] =>
    moves.filter((move) => move.serves).map((move) => segmentIdOf(move.arc));
  const earlierTruck = new Map(
    trucks.flatMap((truck) =>
      servedBy(earlier?.movesByVehicle.get(truck.vehicle)).map((id) => [id, truck] as const),
    ),
  );
  const overlaps = routes.flatMap((moves) => {
    const counts = new Map<Truck, number>();
    for (const truck of servedBy(moves).flatMap((id) => earlierTruck.get(id) ?? []))
      counts.set(truck, (counts.get(truck) ?? 0) + 1);
    return [...counts].map(([truck, count]) => ({ truck, moves, count }));
  });

  const given = new Map<Truck, Move[]>();
  const left = new Set(routes);
  for (const { truck, moves } of overlaps.sort((a, b) => b.count - a.count))
    if (!given.has(truck) && left.delete(moves)) given.set(truck, moves);
  const rest = [...left];
  return trucks.flatMap((truck) => {
    const moves = given.get(truck) ?? rest.shift();
    return moves ? [{ truck, moves }] : [];
  });
}
