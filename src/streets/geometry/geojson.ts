import type { Geometry } from 'geojson';
import { enforceLimit } from '../limits.js';
import type { Position } from '../network.js';

export type LayerKind = 'polygons' | 'lines' | 'points' | 'table';

/** How many levels of arrays lie above a position. */
const DEPTHS = new Map([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A number, also from its text; NaN for anything else. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && value.trim() !== '' ? Number(value) : NaN;
}

function cleanCoordinates(value: unknown, depth: number): unknown[] | undefined {
  if (!Array.isArray(value)) return undefined;
  if (depth === 0) {
    const position = [toNumber(value[0]), toNumber(value[1])];
    return Number.isFinite(position[0] + position[1]) ? position : undefined;
  }
  const parts = value.map((part) => cleanCoordinates(part, depth - 1));
  return parts.includes(undefined) ? undefined : parts;
}

/** A checked, two-dimensional copy of a GeoJSON geometry; null if empty, undefined if malformed. */
export function cleanGeometry(value: unknown, nesting = 0): Geometry | null | undefined {
  if (value == null) return null;
  if (!isRecord(value)) return undefined;
  enforceLimit('nestingDepth', nesting);
  if (value.type === 'GeometryCollection') {
    const parts = asList(value.geometries).map((part) => cleanGeometry(part, nesting + 1));
    if (parts.includes(undefined)) return undefined;
    return collect(parts.filter((part) => part != null));
  }
  const depth = DEPTHS.get(value.type as string);
  if (depth === undefined) return undefined;
  if (Array.isArray(value.coordinates) && value.coordinates.length === 0) return null;
  const coordinates = cleanCoordinates(value.coordinates, depth);
  return coordinates && ({ type: value.type, coordinates } as Geometry);
}

/** The plainest geometry that holds all the parts. */
function collect(parts: Geometry[]): Geometry | null {
  if (parts.length <= 1) return parts[0] ?? null;
  if (parts.every((part) => part.type === 'LineString'))
    return { type: 'MultiLineString', coordinates: parts.map((part) => part.coordinates) };
  if (parts.every((part) => part.type === 'Polygon'))
    return { type: 'MultiPolygon', coordinates: parts.map((part) => part.coordinates) };
  return { type: 'GeometryCollection', geometries: parts };
}

/** Every run of positions in a geometry: its lines, rings and points. */
export function pathsOf(geometry: Geometry | null): Position[][] {
  switch (geometry?.type) {
    case undefined:
      return [];
    case 'GeometryCollection':
      return geometry.geometries.flatMap(pathsOf);
    case 'Point':
      return [[geometry.coordinates as Position]];
    case 'MultiPoint':
    case 'LineString':
      return [geometry.coordinates as Position[]];
    case 'MultiLineString':
    case 'Polygon':
      return geometry.coordinates as Position[][];
    case 'MultiPolygon':
      return geometry.coordinates.flat() as Position[][];
  }
}

export function linesOf(geometry: Geometry | null): Position[][] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(linesOf);
  return geometry?.type.endsWith('LineString') ? pathsOf(geometry) : [];
}

/** From a geometry type as GeoJSON or GDAL names it; null for one that could hold anything. */
export function kindOfType(type: string): LayerKind | null {
  if (/polygon|surface/i.test(type)) return 'polygons';
  if (/line|curve|circular/i.test(type)) return 'lines';
  return /point/i.test(type) ? 'points' : null;
}

function kindOf(geometry: Geometry | null): LayerKind {
  if (geometry?.type !== 'GeometryCollection') return kindOfType(geometry?.type ?? '') ?? 'table';
  return commonestKind(geometry.geometries);
}

/** Points count only where there is nothing else, as they are the labels of many a zone or route. */
export function commonestKind(geometries: (Geometry | null)[]): LayerKind {
  const counts = { polygons: 0, lines: 0, points: 0, table: 0 };
  for (const geometry of geometries) counts[kindOf(geometry)]++;
  if (counts.polygons + counts.lines === 0) return counts.points > 0 ? 'points' : 'table';
  return counts.lines > counts.polygons ? 'lines' : 'polygons';
}
