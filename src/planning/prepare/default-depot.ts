import { distanceM } from '../../streets/geometry/geodesy.js';
import type { Position } from '../../streets/network.js';
import type { Junctions } from '../geometry/junctions.js';
import type { Duty } from '../job/duties.js';

/** The junction of these duties that lies nearest to their centre; a proper crossing if there is one. */
export function centralJunction(junctions: Junctions, duties: Duty[]): Position {
  const centre: Position = [0, 0];
  for (const { segment } of duties) {
    centre[0] += segment.coordinates[0][0] / duties.length;
    centre[1] += segment.coordinates[0][1] / duties.length;
  }
  const starts = duties.flatMap(({ arcs }) => arcs.map((arc) => junctions.tail[arc]));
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
