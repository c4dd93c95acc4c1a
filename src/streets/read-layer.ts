import type { Geometry } from 'geojson';
import { InputError } from '../common/input-error.js';
import { parseInput } from '../common/parse-input.js';
import { FIELD_NAMES, isIdName } from './attributes/field-names.js';
import { fieldsNamed } from './attributes/recognize-fields.js';
import { summarizeAttributes } from './attributes/summary.js';
import { valueOf } from './attributes/values.js';
import { commonestKind, type LayerKind } from './geometry/geojson.js';
import { readOptionsSchema, type ReadOptions } from './import-options.js';
import type { Attributes, Warning } from './network.js';
import { osmLayerFeatures } from './osm/osm-features.js';
import { readFile } from './read-file.js';
import { Reading, type RawFeature } from './reading.js';
import type { AttributeSummary } from './report.js';
import type { FileInput } from './source/file-input.js';
import { counted, quote } from './wording.js';

export { readOptionsSchema, type ReadOptions } from './import-options.js';

export interface LayerFeature {
  type: 'Feature';
  /** In WGS84, without heights; null for a row of a table. */
  geometry: Geometry | null;
  properties: Attributes;
}

export interface Layer {
  /** What most features are. A `table` has no geometry. */
  kind: LayerKind;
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
export async function readLayer(file: FileInput, options: ReadOptions = {}): Promise<Layer> {
  const reading = new Reading(parseInput(readOptionsSchema, options, 'layer options'), 'layer');
  await readFile(file, reading);
  const features = reading.osm ? osmLayerFeatures(reading.osm) : reading.features;
  if (features.length === 0) throw new InputError('empty_file', 'The file has no ways or areas.');
  const kind = commonestKind(features.map(({ geometry }) => geometry));
  const attributes = summarizeAttributes(features);
  const idField = findIdField(attributes);

  const unplaced = features.filter((f) => (kind === 'table' ? f.malformed : !f.geometry)).length;
  if (unplaced > 0) {
    reading.warn(
      'features_skipped',
      `No valid geometry was found for ${counted(unplaced, 'feature')}, which can match no street.`,
    );
  }
  if (kind === 'table') warnOfMangledIds(features, idField, reading);
  const { format, crs, layer, layers, warnings } = reading;
  return {
    kind,
    format,
    crs,
    layer,
    layers,
    features: features.map(({ geometry, attributes: properties }) => ({
      type: 'Feature',
      geometry,
      properties,
    })),
    attributes,
    idField,
    warnings,
  };
}

function findIdField(attributes: AttributeSummary[]): string | null {
  const filled = attributes.filter((attribute) => attribute.filled > 0);
  if (filled.length === 1) return filled[0].name;
  const [known] = fieldsNamed(filled, FIELD_NAMES.id);
  return (known ?? filled.find(({ name }) => isIdName(name)))?.name ?? null;
}

/** A spreadsheet shows a long id as 1.23E+11, and saves it that way with its last digits lost. */
function warnOfMangledIds(rows: RawFeature[], idField: string | null, reading: Reading): void {
  const ids = rows.map(({ attributes }) => String(valueOf(attributes, idField)));
  const mangled = ids.find((id) =>
    /^\d[.,]\d+E\+\d+$|^\d{1,3}([, \u00a0\u202f']\d{3})+$/i.test(id),
  );
  if (mangled === undefined) return;
  reading.warn(
    'ids_reformatted',
    `Ids such as ${quote(mangled)} look reformatted by a spreadsheet and may match nothing; format the column as text and export it again.`,
  );
}
