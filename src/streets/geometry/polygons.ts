import { createRequire } from 'node:module';
import type * as Turf from '@turf/turf';
import type { Geometry } from 'geojson';
import type { Position } from '../network.js';

/** Turf takes longer to load than a town takes to plan, so only work with polygons loads it. */
const loadTurf = (): typeof Turf => createRequire(import.meta.url)('@turf/turf') as typeof Turf;

/** Tells whether a point is in the polygon or on its border. Rings may be open, and may cross themselves. */
export function polygonMatcher(rings: Position[][]): (point: Position) => boolean {
  const { booleanPointInPolygon } = loadTurf();
  // Turf refuses an open ring, and does not mind a repeated corner.
  const coordinates = rings.filter((ring) => ring.length > 0).map((ring) => [...ring, ring[0]]);
  return (point) => booleanPointInPolygon(point, { type: 'Polygon', coordinates });
}

/** Gives each hole to the shell around it. A hole that lies in none is a shell drawn backwards. */
export function polygonsFromRings(shells: Position[][], holes: Position[][]): Geometry {
  const polygons = shells.map((shell) => [shell]);
  for (const hole of holes) {
    const around = polygons.findLast(([shell]) => hole[0] && polygonMatcher([shell])(hole[0]));
    if (around) around.push(hole);
    else polygons.push([hole]);
  }
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}
