import { ShortestPaths } from '../../solver/graph/shortest-paths.js';
import { UnionFind } from '../../solver/graph/union-find.js';
import { segmentIdOf } from '../geometry/junctions.js';
import { startOf, type Job } from '../job/job.js';
import { fits } from '../job/limits.js';
import type { Task } from '../job/tasks.js';
import type { Reach } from '../model/reach.js';
import type { Reason } from './unserved.js';

interface Access {
  hasWayIn(task: Task): boolean;
  hasWayOut(task: Task): boolean;
}

/** Explains why a task is out of reach: it adds the obstacles one by one, and names the first that bars it. */
export function whyUnreachable(job: Job, reach: Reach): (task: Task) => Reason {
  const pieces = new UnionFind(job.junctions.count);
  for (const { from, to } of job.network.segments) pieces.union(from, to);
  const depotPieces = new Set(job.trucks.map((truck) => pieces.find(truck.start)));
  const tooTight = [...job.blocked].filter((id) =>
    job.trucks.every(({ size }) => !fits(size, job.network.segments[id])),
  );
  const closedOrTight = new Set([...job.closed, ...tooTight]);
  const [withOneWays, withClosures, withSizes, withAvoid] = [
    new Set<number>(),
    job.closed,
    closedOrTight,
    job.blocked,
  ].map((barred) => accessWithout(job, barred));
  const isOpen = (access: Access, task: Task): boolean =>
    access.hasWayIn(task) && access.hasWayOut(task);
  const passages = job.trucks
    .filter((truck, at) => truck.group !== job.trucks[at - 1]?.group)
    .map((truck) => reach.between(startOf(truck), truck.end));

  return (task) => {
    if (job.closed.has(task.segment.id)) return 'closed';
    if (!depotPieces.has(pieces.find(task.segment.from))) return 'disconnected';
    if (!withOneWays.hasWayIn(task)) return 'no_way_in';
    if (!withOneWays.hasWayOut(task)) return 'no_way_out';
    if (!isOpen(withClosures, task)) return 'cut_off';
    if (closedOrTight.has(task.segment.id) || !isOpen(withSizes, task)) return 'too_large';
    if (job.blocked.has(task.segment.id) || !isOpen(withAvoid, task)) return 'avoided';
    const drivable = reach.graph
      .arcsServing(task.arcs)
      .some((arc) => passages.some((passage) => passage.canDrive(arc)));
    const closedTours = job.trucks.every((truck) => truck.end === truck.start);
    return drivable && !closedTours ? 'one_way' : 'turn_rules';
  };
}

function accessWithout({ junctions, trucks }: Job, barred: Set<number>): Access {
  const { count: nodeCount, tail } = junctions;
  const head = tail.map((_, arc) => junctions.head(arc));
  const cost = Float64Array.from(tail, (_, arc) =>
    junctions.isLegal(arc) && !barred.has(segmentIdOf(arc)) ? 0 : Infinity,
  );
  const ends = trucks.flatMap(({ end }) => (end === 'anywhere' ? [] : [end]));
  const fromStart = new ShortestPaths({ nodeCount, tail, head }, cost)
    .startFrom(trucks.map((truck) => truck.start))
    .finish();
  const toEnd = new ShortestPaths({ nodeCount, tail: head, head: tail }, cost)
    .startFrom(ends)
    .finish();
  return {
    hasWayIn: ({ arcs }) => arcs.some((arc) => fromStart.distance[tail[arc]] === 0),
    hasWayOut: ({ arcs }) =>
      ends.length < trucks.length || arcs.some((arc) => toEnd.distance[head[arc]] === 0),
  };
}
