import type { FeatureCollection, LineString, MultiLineString, Point } from 'geojson';
import type { FieldRole } from './import-options.js';
import type { Attributes, Direction, Warning } from './network.js';

export type BasicRole =
  'id' | 'name' | 'oneway' | 'class' | 'speed' | 'lanes' | 'fromLevel' | 'toLevel';

/** The attribute that plays each basic role, or null. The other roles are left out where none does. */
export type FieldMapping = Record<BasicRole, string | null> &
  Partial<Record<FieldRole, string | null>>;

export interface AttributeSummary {
  name: string;
  /** How many features have a value. */
  filled: number;
  /** The commonest values first, each with its number of features. */
  values: { value: Attributes[string]; count: number }[];
  /** Whether `values` lists all of them. */
  complete: boolean;
}

export interface Skipped {
  reason: string;
  features: number;
  lengthM: number;
}

export type RepairKind = 'gap_closed' | 't_junction' | 'crossing_joined' | 'duplicate_merged';

export interface NetworkReport {
  format: string;
  /** The layer that was read, and all that the file has. */
  layer: string | null;
  layers: string[];
  encoding: string | null;
  /** The coordinate system that the file was read in. */
  crs: string;
  /** `[west, south, east, north]`. */
  bbox: [number, number, number, number];
  /** Features or OSM highways in the file, skipped ones included. */
  features: number;
  segments: number;
  junctions: number;
  lengthM: number;
  /** The length that a rule without selectors requires. */
  serviceableLengthM: number;
  oneWaySegments: number;
  turnRestrictions: number;
  /** The share of length in the largest strongly connected part. */
  reachableShare: number;
  fields: FieldMapping;
  /** How each value of the one-way field was read; a null direction means not understood. */
  onewayValues: {
    value: Attributes[string];
    direction: Direction | 'closed' | null;
    count: number;
  }[];
  speedUnit: 'kph' | 'mph' | null;
  attributes: AttributeSummary[];
  snapM: number;
  crossings: 'join' | 'separate';
  repairs: Record<RepairKind, number>;
  skipped: Skipped[];
  skippedLengthM: number;
  /** The gravest first. Codes that start with `oneway_` can send a truck against traffic. */
  warnings: Warning[];
}

export interface IssueProperties {
  kind: string;
  message: string;
  sourceId: string | null;
  lengthM: number | null;
}

/** Every repair, island and one-way trap, to open in a GIS. */
export type IssueLayer = FeatureCollection<Point | LineString | MultiLineString, IssueProperties>;
