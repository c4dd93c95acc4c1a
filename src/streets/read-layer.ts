import type { Geometry } from 'geojson';
import type { ReadOptions } from './import-options.js';
import type { Attributes, Warning } from './network.js';
import type { AttributeSummary } from './report.js';

export { readOptionsSchema, type ReadOptions } from './import-options.js';

export interface LayerFeature {
  type: 'Feature';
  /** In WGS84, without heights; null for a row of a table. */
  geometry: Geometry | null;
  properties: Attributes;
}

export interface Layer {
  /** What most features are. A `table` has no geometry. */
  kind: 'polygons' | 'lines' | 'points' | 'table';
  format: string;
  crs: string | null;
  layer: string | null;
  layers: string[];
  features: LayerFeature[];
  attributes: AttributeSummary[];
  /** The column that holds the ids of an id list: its only one, or one named like an id. */
  idField: string | null;
  warnings: Warning[];
}

/** Reads zones, lines, a route or an id list from a file of any supported format. */
export function readLayer(path: string, options: ReadOptions = {}): Promise<Layer> {
  return Promise.reject(new Error(`Not written yet: ${path}`, { cause: options }));
}
