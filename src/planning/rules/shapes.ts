import { InputError } from '../../common/input-error.js';
import type { Position } from '../../streets/network.js';

/** The geometry in some GeoJSON, flattened. A polygon is a list of rings. */
export interface Shapes {
  polygons: Position[][][];
  lines: Position[][];
  points: Position[];
}

const MAX_NESTING = 8;

/** Reads a geometry, feature, collection or list of them. `subject` names it in errors. */
export function readShapes(geoJson: unknown, subject: string): Shapes {
  const shapes: Shapes = { polygons: [], lines: [], points: [] };
  const refuse = (fault: string): never => {
    throw new InputError('invalid_geometry', `${subject} ${fault}.`);
  };
  const list = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : refuse('is not valid GeoJSON, as a list is missing in it');
  const position = (value: unknown): Position => {
    const [lon, lat] = list(value);
    if (typeof lon !== 'number' || typeof lat !== 'number')
      return refuse('has a position that is not a pair of numbers');
    if (Math.abs(lon) <= 180 && Math.abs(lat) <= 90) return [lon, lat];
    return refuse(
      `has the position [${lon}, ${lat}], which is not [lon, lat] in WGS84; convert it, or give the file as a layer`,
    );
  };
  const line = (value: unknown, leastPoints = 2): Position[] =>
    list(value).length >= leastPoints
      ? list(value).map(position)
      : refuse(`has a line or ring of fewer than ${leastPoints} positions`);
  const addParts = (type: string, parts: unknown[]): void => {
    for (const part of parts) {
      if (list(part).length === 0) continue;
      if (type === 'Point') shapes.points.push(position(part));
      else if (type === 'LineString') shapes.lines.push(line(part));
      else shapes.polygons.push(list(part).map((ring) => line(ring, 3)));
    }
  };
  const visit = (value: unknown, depth: number): void => {
    if (value == null) return;
    if (depth > MAX_NESTING) refuse('is nested too deeply to be GeoJSON');
    if (Array.isArray(value)) return value.forEach((item) => visit(item, depth + 1));
    const { type, coordinates, features, geometry, geometries } = value as Record<string, unknown>;
    if (type === 'FeatureCollection') return visit(list(features), depth + 1);
    if (type === 'GeometryCollection') return visit(list(geometries), depth + 1);
    if (type === 'Feature') return visit(geometry, depth + 1);
    const kind = /^(Multi)?(Point|LineString|Polygon)$/.exec(String(type));
    if (!kind) return refuse('is not valid GeoJSON, as a part of it has no known type');
    addParts(kind[2], kind[1] ? list(coordinates) : [coordinates]);
  };
  visit(geoJson, 0);
  return shapes;
}

/** Refuses shapes that hold none of the wanted kind. Returns how many parts are of other kinds. */
export function expectShapes(
  shapes: Shapes,
  wanted: 'polygons' | 'lines',
  subject: string,
): number {
  const others = (['polygons', 'lines', 'points'] as const).filter(
    (kind) => kind !== wanted && shapes[kind].length > 0,
  );
  if (shapes[wanted].length === 0) {
    const held = others.length > 0 ? `only ${others.join(' and ')}` : 'no geometry';
    throw new InputError('wrong_geometry', `${subject} needs ${wanted}, but holds ${held}.`);
  }
  return others.reduce((count, kind) => count + shapes[kind].length, 0);
}
