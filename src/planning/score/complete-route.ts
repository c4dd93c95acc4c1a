import { refillSiteAfter, type Job, type Truck } from '../job/job.js';
import type { Task, TaskFinder } from '../job/tasks.js';
import type { Move } from '../tours/build-tour.js';
import type { Anchor, Connector } from './connector.js';

export interface CompletedRoute {
  moves: Move[];
  /** The moves at which the given route jumped, and a connection was put in. */
  bridged: number[];
  /** Whether drives from the depot or to the end were added. */
  extended: boolean;
}

/**
 * Makes a whole tour of the given arcs, so that it can be compared with a plan. It gets the benefit of
 * every doubt: gaps are driven the cheapest way, and each street is served at the first chance.
 */
export function completeRoute(
  job: Job,
  truck: Truck,
  arcs: number[],
  { connector, finder, tasks }: { connector: Connector; finder: TaskFinder; tasks: Task[] },
): CompletedRoute {
  const { junctions } = job;
  const route: CompletedRoute = { moves: [], bridged: [], extended: false };
  const connect = (from: Anchor, to: Anchor): boolean => {
    const connection = connector.between(from, to);
    for (const arc of connection ?? []) route.moves.push({ arc, serves: null });
    return connection !== null;
  };

  if (junctions.tail[arcs[0]] !== truck.start)
    route.extended = connect({ junction: truck.start }, { arc: arcs[0] });
  arcs.forEach((arc, at) => {
    const step = route.moves.length;
    if (
      at > 0 &&
      junctions.head(arcs[at - 1]) !== junctions.tail[arc] &&
      connect({ arc: arcs[at - 1] }, { arc })
    )
      route.bridged.push(step);
    const task = finder.take(arc);
    route.moves.push({ arc, serves: task === undefined ? null : tasks[task] });
  });
  if (truck.end !== 'anywhere' && junctions.head(arcs.at(-1)!) !== truck.end)
    route.extended = connect({ arc: arcs.at(-1)! }, { junction: truck.end }) || route.extended;
  addRefills(job, truck, route.moves);
  return route;
}

/** When the truck would run empty, it refills at the last site that it passed. */
function addRefills(job: Job, truck: Truck, moves: Move[]): void {
  let leftM = truck.underway?.rangeLeftM ?? truck.rangeM;
  let lastSite: { move: Move; leftM: number } | undefined;
  for (const move of moves) {
    if (move.serves) leftM -= job.junctions.segment(move.arc).lengthM;
    if (leftM < 0 && lastSite) {
      lastSite.move.refills = true;
      leftM += truck.rangeM - lastSite.leftM;
      lastSite = undefined;
    }
    if (refillSiteAfter(job, move.arc) >= 0) lastSite = { move, leftM };
  }
}
