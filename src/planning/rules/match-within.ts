import type { Position, Segment } from '../../streets/network.js';
import { LineIndex } from '../geometry/line-index.js';
import { middleOf } from '../geometry/lines.js';

/**
 * Zone borders often run along streets. Moving each midpoint by about a millimetre, in a direction
 * that no border is likely to have, puts it on one side of the border for both zones.
 */
const NUDGE_DEG = [1e-8, 0.618e-8];

/** Tells whether a segment's midpoint is in any polygon. The even-odd rule copes with invalid ones. */
export function withinMatcher(polygons: Position[][][]): (segment: Segment) => boolean {
  const edges: Position[][] = [];
  const polygonOfEdge: number[] = [];
  polygons.forEach((rings, polygon) => {
    for (const ring of rings) {
      ring.forEach((corner, at) => {
        edges.push([corner, ring[(at + 1) % ring.length]]);
        polygonOfEdge.push(polygon);
      });
    }
  });
  const index = new LineIndex(edges);

  return ({ coordinates }) => {
    const middle = middleOf(coordinates).position;
    const [lon, lat] = [middle[0] + NUDGE_DEG[0], middle[1] + NUDGE_DEG[1]];
    const inside = new Set<number>();
    for (const edge of index.inBox([lon, lat, 181, lat])) {
      const [[lon1, lat1], [lon2, lat2]] = edges[edge];
      const crossed =
        lat1 > lat !== lat2 > lat && lon < lon1 + ((lat - lat1) / (lat2 - lat1)) * (lon2 - lon1);
      if (crossed && !inside.delete(polygonOfEdge[edge])) inside.add(polygonOfEdge[edge]);
    }
    return inside.size > 0;
  };
}
