import type { Findings } from '../findings.js';
import { pathsOf } from '../geometry.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, AttributeValue } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping, NetworkReport } from '../report.js';
import { plausibleLanes, plausibleSpeedKph, splitLanes, type Street } from '../street.js';
import { quote } from '../wording.js';
import { findOnewayField, type OnewayField } from './oneway.js';
import { chosenFields, fieldsNamed, recognizeFields } from './recognize-fields.js';
import { classKind } from './road-class.js';
import { shareOfValues } from './summary.js';
import { leadingNumber, perValue, simplify, valueOf } from './values.js';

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

export const textOf = (value: AttributeValue): string | null => value?.toString() ?? null;
const isSet = (value: AttributeValue): boolean =>
  value !== null && /^(1|t|y|yes|true|ja|oui)$/i.test(String(value));

/** For a city's own centreline file, whose fields have to be recognised. */
export class CentrelineReader implements StreetReader {
  readonly interpretation: Interpretation;
  readonly hasEndLevels: boolean;
  private readonly fields: FieldMapping;
  private readonly oneway: OnewayField | null;
  private readonly kindOfClass = perValue(classKind);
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
    const { onewayValues } = options;
    this.oneway = findOnewayField(attributes, features, chosen.oneway, onewayValues, findings);
    const oneway = this.oneway?.name ?? null;
    const fields = (this.fields = { ...recognizeFields(attributes, features), ...chosen, oneway });
    fields.fromLevel ??= chosen.toLevel ?? null;
    fields.toLevel ??= chosen.fromLevel ?? null;
    this.hasEndLevels = fields.fromLevel !== fields.toLevel;

    const summaryOf = (field: string | null): AttributeSummary | undefined =>
      attributes.find((attribute) => attribute.name === field);
    this.groundLevel = groundLevel(summaryOf(fields.fromLevel), features.length);
    this.bridgeField = fieldsNamed(attributes, [/^(is)?(bridge|overpass)$/])[0]?.name ?? null;
    this.tunnelField = fieldsNamed(attributes, [/^(is)?(tunnel|underpass)$/])[0]?.name ?? null;
    const speeds = summaryOf(fields.speed);
    this.interpretation = {
      fields,
      onewayValues: this.oneway?.values() ?? [],
      speedUnit: speeds ? (options.speedUnit ?? speedUnit(speeds, features, findings)) : null,
    };
  }

  street({ id, attributes, geometry }: RawFeature): Street | string {
    const { fields } = this;
    const roadClass = valueOf(attributes, fields.class);
    const kind = this.kindOfClass(roadClass);
    if (kind === 'not_a_street' || kind === 'not_built') return kind;
    const meaning = this.oneway ? this.oneway.meaning(attributes) : 'both';
    if (meaning === 'closed') return 'no_access';
    const sourceId = fields.id === null ? id : textOf(valueOf(attributes, fields.id));
    if (meaning === null) {
      const message = `The one-way value ${quote(valueOf(attributes, fields.oneway))} is not understood.`;
      this.findings.note({
        kind: 'oneway_not_understood',
        message,
        at: pathsOf(geometry),
        sourceId,
      });
    }
    const name = textOf(valueOf(attributes, fields.name));
    const direction = meaning ?? 'both';
    const gradeSeparated = kind === 'motorway' || kind === 'ramp' || MOTORWAY_NAME.test(name ?? '');
    const speed = leadingNumber(valueOf(attributes, fields.speed));
    return {
      sourceId,
      name,
      direction,
      roadClass: textOf(roadClass),
      speedKph: plausibleSpeedKph(speed, this.interpretation.speedUnit ?? 'kph'),
      ...splitLanes(direction, plausibleLanes(leadingNumber(valueOf(attributes, fields.lanes)))),
      roundabout: kind === 'roundabout',
      serviceable: kind !== 'motorway' && kind !== 'private',
      attributes,
      private: kind === 'private' || undefined,
      noFrontage: gradeSeparated || !this.levels(attributes).includes(0) || undefined,
      gradeSeparated,
    };
  }

  levels(attributes: Attributes): [number, number] {
    const levelIn = (field: string | null): number => {
      const level = leadingNumber(valueOf(attributes, field)) - this.groundLevel || 0;
      if (level !== 0 || this.hasEndLevels) return level;
      if (isSet(valueOf(attributes, this.bridgeField))) return 1;
      return isSet(valueOf(attributes, this.tunnelField)) ? -1 : 0;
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

/** Limits in mph mostly end in 5 in the US, where few in km/h do; in Britain they do not. */
function speedUnit(
  speeds: AttributeSummary,
  features: RawFeature[],
  findings: Findings,
): 'kph' | 'mph' {
  const labels = simplify(`${speeds.name} ${speeds.values[0]?.value}`);
  if (labels.includes('mph')) return 'mph';
  if (/kph|kmh/.test(labels)) return 'kph';
  const placed = features.find(({ geometry }) => pathsOf(geometry)[0]?.length > 0);
  const [lon, lat] = placed ? pathsOf(placed.geometry)[0][0] : [0, 0];
  const inBritain = lon > -6 && lon < 1.8 && lat > 50 + Math.max(0, lon * 0.7) && lat < 61;
  const inNorthAmerica = lon < -64 && lat > 17;
  const endsIn5 = shareOfValues(speeds, (value) => leadingNumber(value) % 10 === 5);
  const townSpeed = leadingNumber(speeds.values[0]?.value ?? null);
  const isMph = inBritain
    ? townSpeed <= 40
    : inNorthAmerica && (endsIn5 > 0.25 || (townSpeed > 0 && townSpeed <= 30 && lat < 49));
  const unit = isMph ? 'mph' : 'kph';
  findings.warn(
    'speed_unit_assumed',
    `The field ${quote(speeds.name)} names no unit and was read as ${isMph ? 'mph' : 'km/h'}; set speedUnit if that is wrong.`,
  );
  return unit;
}
