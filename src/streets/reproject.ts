import { InputError } from '../common/input-error.js';
import { findCrs, WGS84 } from './crs.js';
import { boundingBox } from './geometry/geodesy.js';
import { pathsOf } from './geometry/geojson.js';
import type { Position } from './network.js';
import type { Reading } from './reading.js';
import { quote } from './wording.js';

const isDegrees = (position: Position): boolean =>
  Math.abs(position[0]) <= 180 && Math.abs(position[1]) <= 90;

function wrongCrs(problem: string): InputError {
  return new InputError(
    'crs_required',
    `${problem}; set the crs option to the file's coordinate system, such as "EPSG:26917".`,
  );
}

/** Moves the features to WGS84, and refuses coordinates that do not fit their system. */
export async function reproject(reading: Reading): Promise<void> {
  const paths = reading.features.flatMap(({ geometry }) => pathsOf(geometry));

  if (paths.every((path) => path.length === 0)) {
    reading.crs = reading.osm ? WGS84 : null;
    return;
  }
  const declared = reading.options.crs?.toString() ?? reading.crs;
  const crs = declared === null ? null : await findCrs(declared);
  reading.crs = crs?.label ?? WGS84;
  if (!crs || crs.geographic) expectDegrees(paths, declared === null);
  else expectProjected(paths, reading.crs);
  crs?.toWgs84(paths);

  if (2 * paths.filter((path) => path.every(isDegrees)).length < paths.length)
    throw wrongCrs(`The coordinates lie outside the area of ${quote(reading.crs)}`);
  for (const feature of reading.features) {
    if (pathsOf(feature.geometry).every((path) => path.every(isDegrees))) continue;
    feature.geometry = null;
    feature.malformed = true;
  }
  if (crs?.datumInDoubt) {
    reading.warn(
      'datum_unknown',
      `The datum of ${quote(crs.label)} was not recognised, so positions may be off by 100 m or more; set the crs option to its EPSG code.`,
    );
  }
}

function expectDegrees(paths: Position[][], isAssumed: boolean): void {
  const outside = paths.filter((path) => !path.every(isDegrees));
  if (2 * outside.length >= paths.length) {
    const [x, y] = outside[0].find((position) => !isDegrees(position))!;
    if (outside.every((path) => path.every(([lat, lon]) => isDegrees([lon, lat])))) {
      throw new InputError(
        'crs_required',
        `Coordinates such as ${x}, ${y} look swapped; export the file with longitude first or, if they are projected, set the crs option.`,
      );
    }
    throw wrongCrs(`Coordinates such as ${x}, ${y} are projected, not degrees`);
  }
  // A small local grid in metres fits the range of degrees, but its lines would span countries.
  const spansDegrees = ([a, b]: Position[]): boolean =>
    b !== undefined && Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) > 5;
  const isLocalGrid = (path: Position[]): boolean => path.length < 4 && spansDegrees(path);
  if (isAssumed && 2 * paths.filter(isLocalGrid).length > paths.length)
    throw wrongCrs('Read as degrees, most lines would be hundreds of kilometres long');
}

function expectProjected(paths: Position[][], label: string): void {
  const [west, south, east, north] = boundingBox(paths);
  if (isDegrees([west, south]) && isDegrees([east, north]) && east - west + north - south < 5) {
    throw new InputError(
      'crs_required',
      `The coordinates look like degrees, but ${quote(label)} is projected; set the crs option to "${WGS84}".`,
    );
  }
}
