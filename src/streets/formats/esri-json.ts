import { asList, cleanGeometry, isRecord, pathsOf, toNumber } from '../geometry/geojson.js';
import { polygonsFromRings } from '../geometry/polygons.js';
import { enforceLimit } from '../limits.js';
import type { Position } from '../network.js';
import { arcAround, arcThrough, bezier } from './curves.js';

export function esriCrs(reference: unknown): string | null {
  if (!isRecord(reference)) return null;
  const declared = reference.latestWkid ?? reference.wkid ?? reference.wkt;
  return typeof declared === 'string' || typeof declared === 'number' ? String(declared) : null;
}

/** The same shape as unchecked GeoJSON. */
export function esriGeometry(geometry: unknown): unknown {
  if (!isRecord(geometry) || 'type' in geometry) return geometry;
  if ('x' in geometry) return { type: 'Point', coordinates: [geometry.x, geometry.y] };
  if ('points' in geometry) return { type: 'MultiPoint', coordinates: geometry.points };
  const rings = geometry.rings ?? geometry.curveRings;
  const paths = asList(rings ?? geometry.paths ?? geometry.curvePaths);
  const lines = {
    type: 'MultiLineString',
    coordinates: paths.map(verticesOfPath),
  };
  const checked = rings ? cleanGeometry(lines) : undefined;
  if (!checked) return lines;
  const all = pathsOf(checked);
  return polygonsFromRings(
    all.filter(isClockwise),
    all.filter((ring) => !isClockwise(ring)),
  );
}

function verticesOfPath(path: unknown): unknown[] {
  const vertices: unknown[] = [];
  for (const step of asList(path)) {
    if (!isRecord(step)) vertices.push(step);
    else enforceLimit('vertices', vertices.push(...curveFrom(positionOf(vertices.at(-1)), step)));
  }
  return vertices;
}

/** Each kind of curve lists its end first. */
function curveFrom(start: Position, { c, a, b }: Record<string, unknown>): Position[] {
  const [end, first, second] = asList(c ?? a ?? b).map(positionOf);
  if (c && first) return arcThrough(start, first, end);
  if (b && second) return bezier(start, first, second, end);
  if (!a || !first) return [end];
  const [, , isMinor, clockwise, rotationRad, , axisRatio] = asList(a).map(Number);
  // An arc that ends at its start is a whole circle, unless it is said to be the shorter way round.
  if (isMinor && start.join() === end.join()) return [end];
  return arcAround(first, start, end, clockwise === 1, rotationRad, axisRatio);
}

const positionOf = (value: unknown): Position => [
  toNumber(asList(value)[0]),
  toNumber(asList(value)[1]),
];

function isClockwise(ring: Position[]): boolean {
  let area = 0;
  for (let at = 1; at < ring.length; at++)
    area += (ring[at][0] - ring[at - 1][0]) * (ring[at][1] + ring[at - 1][1]);
  return area > 0;
}
