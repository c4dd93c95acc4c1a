import { middleOf } from '../../streets/geometry/lines.js';
import { polygonMatcher } from '../../streets/geometry/polygons.js';
import type { Position, Segment } from '../../streets/network.js';
import { LineIndex } from '../geometry/line-index.js';

/**
 * Zone borders often run along streets. Moving each midpoint by about a millimetre, in a direction
 * that no border is likely to have, puts it on one side of the border for both zones.
 */
const NUDGE_DEG = [1e-8, 0.618e-8];

/** Tells whether a segment's midpoint is in any polygon. A polygon may cross itself. */
export function withinMatcher(polygons: Position[][][]): (segment: Segment) => boolean {
  const zones = polygons.map(polygonMatcher);
  const outlines = new LineIndex(polygons.map((rings) => rings.flat()));

  return ({ coordinates }) => {
    const [lon, lat] = middleOf(coordinates).position;
    const point: Position = [lon + NUDGE_DEG[0], lat + NUDGE_DEG[1]];
    return outlines.inBox([...point, ...point]).some((zone) => zones[zone](point));
  };
}
