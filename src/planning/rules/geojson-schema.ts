import { z } from 'zod';

const LONGITUDE_HINT = 'expected a longitude from -180 to 180; positions are [lon, lat] in WGS84';
const LATITUDE_HINT =
  'expected a latitude from -90 to 90; positions are [lon, lat] in WGS84, so the two may be swapped';

export const positionSchema = z
  .tuple([
    z.number().min(-180, LONGITUDE_HINT).max(180, LONGITUDE_HINT),
    z.number().min(-90, LATITUDE_HINT).max(90, LATITUDE_HINT),
  ])
  .describe('[lon, lat] in WGS84.');

/** GeoJSON allows foreign members, so only `type` is checked here and the rest where it is read. */
export const geoJsonSchema = z.looseObject({
  type: z.enum([
    'FeatureCollection',
    'Feature',
    'GeometryCollection',
    'Polygon',
    'MultiPolygon',
    'LineString',
    'MultiLineString',
    'Point',
    'MultiPoint',
  ]),
});
