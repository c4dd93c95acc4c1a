import { distanceM } from '../../streets/geometry/geodesy.js';
import type { Position } from '../../streets/network.js';
import type { Junctions } from '../geometry/junctions.js';
import type { Task } from '../job/tasks.js';

/** The junction of these tasks that lies nearest to their centre; a proper crossing if there is one. */
export function centralJunction(junctions: Junctions, tasks: Task[]): Position {
  const centre: Position = [0, 0];
  for (const { segment } of tasks) {
    centre[0] += segment.coordinates[0][0] / tasks.length;
    centre[1] += segment.coordinates[0][1] / tasks.length;
  }
  const starts = tasks.flatMap(({ arcs }) => arcs.map((arc) => junctions.tail[arc]));
  // Where three two-way streets meet is no motorway ramp, and a truck can leave in any direction.
  const crossings = starts.filter(
    (junction) =>
      junctions.exits(junction).filter((arc) => junctions.segment(arc).direction === 'both')
        .length > 2,
  );
  const positions = [...new Set(crossings.length > 0 ? crossings : starts)].map((junction) =>
    junctions.position(junction),
  );
  return positions.reduce((best, position) =>
    distanceM(position, centre) < distanceM(best, centre) ? position : best,
  );
}
