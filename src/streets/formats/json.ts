import { InputError } from '../../common/input-error.js';
import { isRecord } from '../geometry/geojson.js';
import { addOverpassElement, checkOverpassRemark, isOverpassElement } from '../osm/overpass.js';
import type { Reading } from '../reading.js';
import type { Source } from '../source/source.js';
import { textChunks } from '../source/text.js';
import { quote } from '../wording.js';
import { esriCrs, esriGeometry } from './esri-json.js';
import { JsonSplitter } from './json-splitter.js';
import { Paging } from './paging.js';
import { refuseJsonWithoutData } from './refusals.js';

type JsonObject = Record<string, unknown>;

/** GeoJSON, GeoJSON lines, Esri JSON and Overpass JSON, told apart by the shape of their records. */
export async function readJson(source: Source, reading: Reading): Promise<void> {
  let looseFeatures = 0;
  let firstLoose: JsonObject | undefined;
  const paging = new Paging();
  const splitter = new JsonSplitter({
    item: (value) => addRecord(value, reading),
    document(value) {
      if (!isRecord(value)) return;
      readHeader(value, reading);
      if ('features' in value) paging.addPage(value);
      if ('features' in value || 'elements' in value) return;
      firstLoose ??= value;
      addRecord(value, reading);
      looseFeatures++;
    },
  });
  reading.format = 'JSON';
  for await (const text of textChunks(source, reading)) splitter.write(text);
  splitter.end();
  if (firstLoose && reading.features.length === 1) refuseJsonWithoutData(firstLoose);
  paging.warnIfIncomplete(reading.features.length, reading);
  if (reading.format === 'GeoJSON' && looseFeatures > 1) reading.format = 'GeoJSON lines';
}

function addRecord(record: unknown, reading: Reading): void {
  if (!isRecord(record)) {
    reading.add(null, record === null ? {} : { id: record });
  } else if (isOverpassElement(record)) {
    reading.format = 'Overpass JSON';
    addOverpassElement(record, reading);
  } else if (record.type !== 'Feature' && ('attributes' in record || hasEsriShape(record))) {
    reading.format = 'Esri JSON';
    if (isRecord(record.geometry)) reading.crs ??= esriCrs(record.geometry.spatialReference);
    reading.add(esriGeometry(record.geometry), record.attributes);
  } else if (record.type === 'Feature' || ('geometry' in record && 'properties' in record)) {
    reading.format = 'GeoJSON';
    reading.add(record.geometry, record.properties, record.id);
  } else if ('coordinates' in record || 'geometries' in record) {
    reading.format = 'GeoJSON';
    reading.add(record, {});
  } else {
    const { geometry, ...attributes } = record;
    reading.add(geometry, attributes);
  }
}

function hasEsriShape({ geometry }: JsonObject): boolean {
  return (
    isRecord(geometry) && ('paths' in geometry || 'rings' in geometry || 'curvePaths' in geometry)
  );
}

function readHeader(document: JsonObject, reading: Reading): void {
  if (isRecord(document.error) && typeof document.error.message === 'string') {
    throw new InputError(
      'damaged_file',
      `The file holds a server's error (${quote(document.error.message)}) instead of data; download it again.`,
    );
  }
  checkOverpassRemark(document.remark);
  reading.crs = legacyCrs(document.crs) ?? esriCrs(document.spatialReference) ?? reading.crs;
}

/** The `crs` member of GeoJSON before RFC 7946. A link is never followed, only read for a code. */
export function legacyCrs(crs: unknown): string | null {
  if (typeof crs === 'string') return crs;
  if (!isRecord(crs) || !isRecord(crs.properties)) return null;
  const { name, code, href } = crs.properties;
  const declared = name ?? code ?? href;
  return typeof declared === 'string' || typeof declared === 'number' ? String(declared) : null;
}
