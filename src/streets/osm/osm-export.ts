import { valueOf } from '../attributes/values.js';
import type { Findings } from '../findings.js';
import type { Attributes } from '../network.js';
import type { RawFeature } from '../reading.js';
import { joinedWays } from './osmnx.js';
import { PACKED_COLUMN, unpackTags } from './other-tags.js';
import { fromOverture, isOverture, OVERTURE_COLUMNS } from './overture.js';
import { isHighwayValue } from './way-access.js';

export const ID_COLUMNS = ['osm_id', 'osmid', '@id', 'osm_way_id', 'full_id'];

const OTHER_HIGHWAY =
  /^(unknown|track_grade\d|steps|platform|corridor|elevator|raceway|bus_\w+|proposed|construction|disused|razed|escape|services|rest_area)$/;

export const isKnownHighway = (value: string): boolean =>
  isHighwayValue(value) || OTHER_HIGHWAY.test(value);

/** A GIS file that holds OpenStreetMap's tags, or something that can be put as tags. */
export interface OsmExport {
  features: RawFeature[];
  /** The column that holds the `highway` tag. */
  highway: string;
  /** False for a city's own file that only borrows the highway classes. */
  isFromOsm: boolean;
  /** Whether it has all the tags and vertices of its ways, as GDAL's has. */
  isComplete: boolean;
  /** For tags that were made from other columns, those columns. */
  madeFrom?: Record<string, string[]>;
  /** Where a feature stands for several ways, the attributes of each. */
  ways: Map<RawFeature, Attributes[]>;
}

/** Unpacks tags and lists into the features' attributes. Null for a file that is no such export. */
export function readOsmExport(features: RawFeature[], findings: Findings): OsmExport | null {
  const names = new Set<string>();
  for (const { attributes } of features) for (const name in attributes) names.add(name);
  const ways: OsmExport['ways'] = new Map();
  if (isOverture(names) && !names.has('highway')) {
    const parts = fromOverture(features, findings);
    return {
      features: parts,
      highway: 'highway',
      isFromOsm: true,
      isComplete: false,
      madeFrom: OVERTURE_COLUMNS,
      ways,
    };
  }

  const columns = [...names];
  const packed = columns.filter(
    (name) => PACKED_COLUMN.test(name) && unpackTags(features, name, findings),
  );
  const isFromOsm =
    packed.length > 0 || columns.some((name) => ID_COLUMNS.includes(name.toLowerCase()));
  // Geofabrik's Shapefiles call the highway tag "fclass", as do many cities their own classes.
  const candidates = columns.filter((name) =>
    (isFromOsm ? /^(highway|fclass)$/i : /^highway$/i).test(name),
  );
  if (packed.length > 0) candidates.push('highway');
  const highway = candidates.find((column) => holdsHighways(features, column, isFromOsm));
  if (!highway) return null;

  // A tag may look like a list, so only osmnx's own columns are unpacked.
  for (const feature of packed.length > 0 ? [] : features) {
    const { attributes } = feature;
    // pandas writes a missing value as "nan".
    for (const name in attributes) if (attributes[name] === 'nan') attributes[name] = null;
    const joined = joinedWays(attributes);
    if (joined) ways.set(feature, joined);
  }
  const isComplete = packed.some((name) => /_tags$/i.test(name));
  if (isComplete) {
    findings.warn(
      'restrictions_not_read',
      'An export of lines lacks the turn restrictions, barriers and turning circles of OpenStreetMap; to have them, use the .osm or .pbf file itself.',
    );
  }
  return { features, highway, isFromOsm, isComplete, ways };
}

function holdsHighways(features: RawFeature[], column: string, isFromOsm: boolean): boolean {
  const values = features
    .map(({ attributes }) => valueOf(attributes, column))
    .filter((value) => value !== null);
  const known = values.filter((value) =>
    isKnownHighway(/[\w-]{3,}/.exec(String(value))?.[0] ?? ''),
  );
  // All lines of an area include its rivers, railways and fences.
  return (
    known.some((value) => value !== 'unknown') &&
    known.length > values.length / 2 &&
    (isFromOsm || values.length >= features.length / 4)
  );
}
