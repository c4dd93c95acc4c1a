import { enforceLimit } from '../limits.js';
import type { Position } from '../network.js';
import { arcThrough } from './curves.js';

/** A geometry as WKT and WKB describe it: positions or further shapes, under a keyword. */
export interface Shape {
  /** Such as LINESTRING; empty for a ring or a part that is plain by its place. */
  keyword: string;
  items: (Shape | number[])[];
}

export interface ParsedGeometry {
  /** Unchecked GeoJSON, which is `{}` where the input is malformed. */
  geometry: unknown;
  srid: string | null;
}

/** Unchecked GeoJSON, with arcs turned into lines. */
export function shapeGeometry(root: Shape): unknown {
  let arcVertices = 0;

  function line(shape: Shape | number[]): unknown[] {
    if (Array.isArray(shape)) return shape;
    if (shape.keyword === 'CIRCULARSTRING') return arcs(shape.items as Position[]);
    if (shape.keyword !== 'COMPOUNDCURVE') return shape.items;
    return shape.items.flatMap(line);
  }

  function arcs(points: Position[]): Position[] {
    const vertices = points.slice(0, 1);
    for (let at = 1; at < points.length; at += 2) {
      const isWhole = at + 1 < points.length;
      const arc = isWhole ? arcThrough(points[at - 1], points[at], points[at + 1]) : [points[at]];
      enforceLimit('vertices', (arcVertices += arc.length));
      vertices.push(...arc);
    }
    return vertices;
  }

  const lines = (shape: Shape | number[]): unknown[] =>
    Array.isArray(shape) ? shape : shape.items.map(line);

  function geometry(shape: Shape | number[]): unknown {
    if (Array.isArray(shape)) return {};
    switch (shape.keyword) {
      case 'GEOMETRYCOLLECTION':
        return { type: 'GeometryCollection', geometries: shape.items.map(geometry) };
      case 'POINT':
        return { type: 'Point', coordinates: shape.items[0] ?? [] };
      case 'MULTIPOINT':
        return {
          type: 'MultiPoint',
          coordinates: shape.items.flatMap((point) =>
            Array.isArray(point) ? [point] : point.items,
          ),
        };
      case 'LINESTRING':
      case 'CIRCULARSTRING':
      case 'COMPOUNDCURVE':
        return { type: 'LineString', coordinates: line(shape) };
      case 'MULTILINESTRING':
      case 'MULTICURVE':
        return { type: 'MultiLineString', coordinates: lines(shape) };
      case 'POLYGON':
      case 'CURVEPOLYGON':
        return { type: 'Polygon', coordinates: lines(shape) };
      case 'MULTIPOLYGON':
      case 'MULTISURFACE':
        return { type: 'MultiPolygon', coordinates: shape.items.map(lines) };
      default:
        return {};
    }
  }

  return geometry(root);
}
