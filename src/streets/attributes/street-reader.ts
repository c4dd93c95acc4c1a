import type { Findings, Note } from '../findings.js';
import { lineLengthM } from '../geometry/geodesy.js';
import { pathsOf } from '../geometry/geojson.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping, NetworkReport } from '../report.js';
import { plausibleLanes, plausibleSpeedKph, splitLanes, type Street } from '../street.js';
import { quote } from '../wording.js';
import { KindFields, reasonToSkip } from './kind-fields.js';
import { LimitFields } from './limit-fields.js';
import { findOnewayField, type OnewayField } from './oneway.js';
import {
  chosenFields,
  fieldsNamed,
  idField,
  recognizeFields,
  warnOfNoName,
} from './recognize-fields.js';
import { placeOf, speedUnit } from './units.js';
import { isYes, leadingNumber, textOf, valueOf } from './values.js';

/** The part of the report that says how the attributes were read. */
export type Interpretation = Pick<NetworkReport, 'fields' | 'onewayValues' | 'speedUnit'>;

/** Reads a feature's attributes as a street. */
export interface StreetReader {
  interpretation: Interpretation;
  /** Whether each end of a line has a level of its own. */
  hasEndLevels: boolean;
  /** A string is the reason to leave the feature out. */
  street(feature: RawFeature): Street | string;
  levels(attributes: Attributes): [from: number, to: number];
}

const MOTORWAY_NAME = /^(I|Interstate|BAB)[ -]?\d+( ?[NSEW]B?)?$/i;
/** A longer line that rises to a bridge at one end has houses and yards along the rest. */
const LONGEST_APPROACH_M = 150;

/** For a city's own centreline file, whose fields have to be recognised. */
export class CentrelineReader implements StreetReader {
  readonly interpretation: Interpretation;
  readonly hasEndLevels: boolean;
  private readonly fields: FieldMapping;
  private readonly oneway: OnewayField | null;
  private readonly kinds: KindFields;
  private readonly limits: LimitFields;
  private readonly groundLevel: number;
  private readonly bridgeField: string | null;
  private readonly tunnelField: string | null;

  constructor(
    features: RawFeature[],
    attributes: AttributeSummary[],
    options: ImportOptions,
    private readonly findings: Findings,
  ) {
    const chosen = chosenFields(attributes, options.fields);
    const recognized = { ...recognizeFields(attributes), ...chosen };
    const kinds = (this.kinds = new KindFields(attributes, features.length, chosen, [
      recognized.name,
    ]));
    // A removed copy of a road repeats its id.
    const roads = features.filter((feature) => !reasonToSkip(kinds.kindsOf(feature.attributes)));
    this.oneway = findOnewayField(
      attributes,
      features,
      chosen.oneway,
      options.onewayValues,
      findings,
    );
    if (chosen.name === undefined && !recognized.name) warnOfNoName(findings);
    const place = placeOf(features);
    const summaryOf = (field: string | null): AttributeSummary | undefined =>
      attributes.find((attribute) => attribute.name === field);
    const speeds = summaryOf(recognized.speed);
    const unit = speeds ? (options.speedUnit ?? speedUnit(speeds, place, findings)) : null;
    this.limits = new LimitFields(
      attributes,
      roads,
      chosen,
      { ...options, speedUnit: unit ?? undefined },
      findings,
    );
    const fields: FieldMapping = (this.fields = {
      id: chosen.id === undefined ? idField(attributes, roads) : chosen.id,
      name: recognized.name,
      oneway: this.oneway?.name ?? null,
      speed: recognized.speed,
      lanes: recognized.lanes,
      fromLevel: recognized.fromLevel,
      toLevel: recognized.toLevel,
      ...kinds.fields,
      ...this.limits.fields,
    });
    fields.fromLevel ??= chosen.toLevel ?? null;
    fields.toLevel ??= chosen.fromLevel ?? null;
    this.hasEndLevels = fields.fromLevel !== fields.toLevel;

    this.groundLevel = groundLevel(summaryOf(fields.fromLevel), features.length);
    this.bridgeField = fieldsNamed(attributes, [/^(is)?(bridge|overpass)$/])[0]?.name ?? null;
    this.tunnelField = fieldsNamed(attributes, [/^(is)?(tunnel|underpass)$/])[0]?.name ?? null;
    this.interpretation = { fields, onewayValues: this.oneway?.values() ?? [], speedUnit: unit };
  }

  street({ id, attributes, geometry }: RawFeature): Street | string {
    const { fields } = this;
    const kinds = this.kinds.kindsOf(attributes);
    const reason = reasonToSkip(kinds);
    if (reason) return reason;
    const meaning = this.oneway ? this.oneway.meaning(attributes) : 'both';
    if (meaning === 'closed') return 'no_access';
    const sourceId = fields.id === null ? id : textOf(valueOf(attributes, fields.id));
    const note: Note = (kind, message) =>
      this.findings.note({ kind, message, at: pathsOf(geometry), sourceId });
    if (meaning === null)
      note(
        'oneway_not_understood',
        `The one-way value ${quote(valueOf(attributes, fields.oneway))} is not understood.`,
      );
    const name = textOf(valueOf(attributes, fields.name));
    const direction = meaning ?? 'both';
    const gradeSeparated =
      kinds.includes('motorway') || kinds.includes('ramp') || MOTORWAY_NAME.test(name ?? '');
    const level = this.levelAloft(attributes, geometry);
    const onBridge = kinds.includes('bridge') || level > 0;
    const speed = leadingNumber(valueOf(attributes, fields.speed));
    return {
      sourceId,
      name,
      direction,
      roadClass: textOf(valueOf(attributes, fields.class)),
      speedKph: plausibleSpeedKph(speed, this.interpretation.speedUnit ?? 'kph'),
      ...splitLanes(direction, plausibleLanes(leadingNumber(valueOf(attributes, fields.lanes)))),
      roundabout: kinds.includes('roundabout'),
      serviceable: !kinds.includes('motorway') && !kinds.includes('private'),
      attributes,
      private: kinds.includes('private') || undefined,
      noFrontage: gradeSeparated || onBridge || kinds.includes('tunnel') || level < 0 || undefined,
      gradeSeparated,
      ...this.limits.of(attributes, onBridge, note),
    };
  }

  /** The level of a line that is mostly above or below the ground, and otherwise 0. */
  private levelAloft(attributes: Attributes, geometry: RawFeature['geometry']): number {
    const [from, to] = this.levels(attributes);
    if ((from === 0) === (to === 0)) return from;
    return lineLengthM(pathsOf(geometry).flat()) <= LONGEST_APPROACH_M ? from + to : 0;
  }

  levels(attributes: Attributes): [number, number] {
    const levelIn = (field: string | null): number => {
      const level = leadingNumber(valueOf(attributes, field)) - this.groundLevel || 0;
      if (level !== 0 || this.hasEndLevels) return level;
      if (isYes(valueOf(attributes, this.bridgeField))) return 1;
      return isYes(valueOf(attributes, this.tunnelField)) ? -1 : 0;
    };
    return [levelIn(this.fields.fromLevel), levelIn(this.fields.toLevel)];
  }
}

/** Cities number the ground 0, 1, 8 or 13, but it is always the commonest level. */
function groundLevel(levels: AttributeSummary | undefined, featureCount: number): number {
  const commonest = levels?.values[0];
  if (!commonest || commonest.count <= featureCount - levels.filled) return 0;
  if (
    levels.values.some(
      ({ value, count }) => leadingNumber(value) === 0 && 3 * count >= commonest.count,
    )
  )
    return 0;
  return leadingNumber(commonest.value) || 0;
}
