import { createRequire } from 'node:module';
import type * as Turf from '@turf/turf';
import type { Position, Segment } from '../../streets/network.js';
import { LineIndex } from '../geometry/line-index.js';
import { middleOf } from '../geometry/lines.js';

/**
 * Zone borders often run along streets. Moving each midpoint by about a millimetre, in a direction
 * that no border is likely to have, puts it on one side of the border for both zones.
 */
const NUDGE_DEG = [1e-8, 0.618e-8];

/** Turf takes longer to load than a town takes to plan, so only a rule with zones loads it. */
const loadTurf = (): typeof Turf => createRequire(import.meta.url)('@turf/turf') as typeof Turf;

/** Tells whether a segment's midpoint is in any polygon. A polygon may cross itself. */
export function withinMatcher(polygons: Position[][][]): (segment: Segment) => boolean {
  const { booleanPointInPolygon, polygon } = loadTurf();
  // Turf refuses an open ring, and does not mind a repeated corner.
  const zones = polygons.map((rings) => polygon(rings.map((ring) => [...ring, ring[0]])));
  const outlines = new LineIndex(polygons.map((rings) => rings.flat()));

  return ({ coordinates }) => {
    const [lon, lat] = middleOf(coordinates).position;
    const point: Position = [lon + NUDGE_DEG[0], lat + NUDGE_DEG[1]];
    return outlines
      .inBox([...point, ...point])
      .some((zone) => booleanPointInPolygon(point, zones[zone]));
  };
}
