import { asList, cleanGeometry, isRecord, pathsOf, polygonsFromRings } from '../geometry.js';
import type { Position } from '../network.js';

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
    coordinates: paths.map((path) => asList(path).flatMap(verticesOfStep)),
  };
  const checked = rings ? cleanGeometry(lines) : undefined;
  if (!checked) return lines;
  const all = pathsOf(checked);
  return polygonsFromRings(
    all.filter(isClockwise),
    all.filter((ring) => !isClockwise(ring)),
  );
}

/** A curve becomes its end point and, for a circular arc `c`, the point that it passes through. */
function verticesOfStep(step: unknown): unknown[] {
  if (!isRecord(step)) return [step];
  const [end, through] = asList(step.c ?? step.a ?? step.b);
  return step.c ? [through, end] : [end];
}

function isClockwise(ring: Position[]): boolean {
  let area = 0;
  for (let at = 1; at < ring.length; at++)
    area += (ring[at][0] - ring[at - 1][0]) * (ring[at][1] + ring[at - 1][1]);
  return area > 0;
}
