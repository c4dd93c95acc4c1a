import type { Reading, SourceLayer } from '../reading.js';
import { readBytes, type Source } from '../source/source.js';
import { gdalLayers } from './gdal-dataset.js';
import { MBTILES, MOBILE_GEODATABASE, RASTER_GEOPACKAGE, UnsupportedFormat } from './refusals.js';

/** Tells the kinds of SQLite database apart by their tables, whose definitions it keeps as text. */
export async function sqliteLayers(source: Source, reading: Reading): Promise<SourceLayer[]> {
  const bytes = await readBytes(source);
  const mentions = (text: string): boolean => bytes.includes(text);
  const hasTiles = mentions('zoom_level') && mentions('tile_data');
  if (mentions('gpkg_contents') && mentions('gpkg_spatial_ref_sys')) {
    try {
      return await gdalLayers('GeoPackage', new Map([['data.gpkg', bytes]]), reading);
    } catch (error) {
      // GDAL refuses a sound GeoPackage that has no features without giving a reason.
      throw hasTiles && isWhole(bytes) ? new UnsupportedFormat(RASTER_GEOPACKAGE) : error;
    }
  }
  if (!mentions('f_geometry_column')) {
    if (mentions('GDB_Items')) throw new UnsupportedFormat(MOBILE_GEODATABASE);
    if (hasTiles) throw new UnsupportedFormat(MBTILES);
  }
  return gdalLayers('SpatiaLite', new Map([['data.sqlite', bytes]]), reading);
}

/** The header gives the size of a page and their number. */
const isWhole = (bytes: Buffer): boolean =>
  bytes.length >= bytes.readUInt16BE(16) * bytes.readUInt32BE(28);
