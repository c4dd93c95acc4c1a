import { isUtf8 } from 'node:buffer';
import type { Compressors, FileMetaData } from 'hyparquet';
import { parquetMetadata, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { asList, isRecord } from '../geometry/geojson.js';
import { enforceHeapRoom, enforceLimit, enforceUnpackedSize } from '../limits.js';
import type { Reading } from '../reading.js';
import { asInputError, readBytes, type Source } from '../source/source.js';
import { UnsupportedFormat } from './refusals.js';
import type { ParsedGeometry } from './shape.js';
import { parseGeometryCell } from './table.js';
import { parseWkb } from './wkb.js';

type JsonObject = Record<string, unknown>;

interface GeometryColumn {
  name: string;
  /** WKB, or the type of a geometry that is stored as nested lists of x and y. */
  encoding: string;
  crs: string | null;
  /** Columns that are no attributes: other geometries and their bounding boxes. */
  hidden: string[];
}

const GEOMETRY_NAME = /^(wkb_|the_)?(geom|geometry|shape|wkb|wkt)$/i;
const NESTED_TYPES = ['Point', 'LineString', 'Polygon'].flatMap((type) => [type, `Multi${type}`]);
/** The library's own reader of WKB knows neither curves nor EWKB. */
const KEEP_WKB = {
  geometryFromBytes: (bytes: Uint8Array) => bytes,
  geographyFromBytes: (bytes: Uint8Array) => bytes,
};

/** GeoParquet, or plain Parquet with or without a column of WKB or WKT. */
export async function readParquet(source: Source, reading: Reading): Promise<void> {
  const bytes = await readBytes(source);
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  try {
    const metadata = parquetMetadata(bytes, { geoparquet: false, parsers: KEEP_WKB });
    const column = geometryColumn(metadata);
    reading.format = column ? 'GeoParquet' : 'Parquet';
    reading.crs = column?.crs ?? null;
    const options = { file, metadata, parsers: KEEP_WKB, utf8: false };
    const unpackers = limitedCompressors(reading);
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      if (group.columns.some((chunk) => chunk.file_path))
        throw new UnsupportedFormat('the index of a Parquet data set; use one of its data files');
      const rowEnd = rowStart + Number(group.num_rows);
      enforceLimit('features', rowEnd);
      enforceHeapRoom();
      const rows = await parquetReadObjects({
        ...options,
        compressors: unpackers,
        rowStart,
        rowEnd,
      });
      for (const row of rows) addRow(row, column, reading);
      rowStart = rowEnd;
    }
  } catch (error) {
    throw asInputError('Parquet file', error);
  }
}

function limitedCompressors(reading: Reading): Compressors {
  const limited = Object.entries(compressors).map(([codec, unpack]) => [
    codec,
    (page: Uint8Array, unpackedBytes: number) => {
      enforceUnpackedSize((reading.unpackedBytes += unpackedBytes), reading.fileBytes);
      return unpack(page, unpackedBytes);
    },
  ]);
  return Object.fromEntries(limited) as Compressors;
}

function geometryColumn(metadata: FileMetaData): GeometryColumn | null {
  const valueAt = (key?: string): string | undefined =>
    metadata.key_value_metadata?.find((entry) => entry.key === key)?.value;
  const geo: unknown = JSON.parse(valueAt('geo') ?? 'null');
  if (isRecord(geo) && isRecord(geo.columns)) {
    const name = String(geo.primary_column);
    const column = geo.columns[name];
    if (!isRecord(column)) throw new Error('its geometry column is not described');
    const bbox = isRecord(column.covering) ? column.covering.bbox : null;
    const boxColumn = isRecord(bbox) ? asList(bbox.xmin).slice(0, 1).map(String) : [];
    const hidden = [...Object.keys(geo.columns), ...boxColumn];
    return { name, encoding: String(column.encoding), crs: crsOf(column.crs), hidden };
  }
  const elements = parquetSchema(metadata).children.map(({ element }) => element);
  const element =
    elements.find(({ logical_type: type }) => /^GEO(METRY|GRAPHY)$/.test(type?.type ?? '')) ??
    elements.find(({ name, type }) => type === 'BYTE_ARRAY' && GEOMETRY_NAME.test(name));
  if (!element) return null;
  // Parquet's own geometry type names a code, holds PROJJSON, or gives the key that holds it.
  const { crs: named } = (element.logical_type ?? {}) as { crs?: string };
  const crs = valueAt(named?.replace(/^projjson:/, '')) ?? named?.replace(/^srid:/, '');
  const { name } = element;
  return {
    name,
    encoding: 'WKB',
    crs: crsOf(crs?.startsWith('{') ? JSON.parse(crs) : crs),
    hidden: [name],
  };
}

/** PROJJSON, by its code where it has one. Early versions of GeoParquet had WKT. */
function crsOf(crs: unknown): string | null {
  if (!isRecord(crs)) return typeof crs === 'string' ? crs : null;
  const { authority, code } = isRecord(crs.id) ? crs.id : ({} as JsonObject);
  const name = `${String(authority)}:${String(code)}`;
  return /^((EPSG|ESRI):\d+|OGC:CRS84)$/.test(name) ? name : JSON.stringify(crs);
}

function addRow(row: JsonObject, column: GeometryColumn | null, reading: Reading): void {
  const attributes = Object.entries(row).filter(([name]) => !column?.hidden.includes(name));
  const { geometry, srid } = geometryOf(column && row[column.name], column?.encoding);
  if (srid !== '0') reading.crs ??= srid;
  reading.add(
    geometry,
    Object.fromEntries(attributes.map(([name, value]) => [name, plain(value)])),
  );
}

function geometryOf(value: unknown, encoding?: string): ParsedGeometry {
  if (value == null) return { geometry: null, srid: null };
  if (value instanceof Uint8Array) return parseWkb(value);
  if (typeof value === 'string') return parseGeometryCell(value);
  const coordinates = (part: unknown): unknown =>
    isRecord(part) ? [part.x, part.y] : asList(part).map(coordinates);
  const type = NESTED_TYPES.find((name) => name.toLowerCase() === encoding);
  return { geometry: { type, coordinates: coordinates(value) }, srid: null };
}

/** A value that JSON can hold. A whole number too large for that keeps its digits as text. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Date) return value.toJSON()?.replace('T00:00:00.000Z', '') ?? null;
  if (value instanceof Uint8Array)
    return Buffer.from(value).toString(isUtf8(value) ? 'utf8' : 'hex');
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]));
}
