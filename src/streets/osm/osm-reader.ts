import { codeOf, interpretCodes, type Meaning } from '../attributes/oneway-codes.js';
import { chosenFields } from '../attributes/recognize-fields.js';
import { textOf, type Interpretation, type StreetReader } from '../attributes/street-reader.js';
import { shareOfValues } from '../attributes/summary.js';
import { valueOf } from '../attributes/values.js';
import type { Findings } from '../findings.js';
import { pathsOf } from '../geometry.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, Direction } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import type { Street } from '../street.js';
import { quote } from '../wording.js';
import * as tags from './tags.js';

const TAGS: FieldMapping = {
  id: null,
  name: 'name',
  oneway: 'oneway',
  class: 'highway',
  speed: 'maxspeed',
  lanes: 'lanes',
  fromLevel: 'layer',
  toLevel: 'layer',
};
const ID_FIELDS = ['osm_id', 'osmid', '@id', 'id'];

/** Whether a file in another format is an export of OpenStreetMap, with its tags as attributes. */
export function hasOsmTags(attributes: AttributeSummary[], featureCount: number): boolean {
  const highway = attributes.find(({ name }) => name === 'highway');
  const isOsmValue = (value: unknown): boolean =>
    tags.STREETS.has(value as string) || /^(footway|path|cycleway|track)$/.test(value as string);
  return (
    !!highway && highway.filled >= featureCount / 4 && shareOfValues(highway, isOsmValue) > 0.5
  );
}

/** Follows the documented meaning of OpenStreetMap's tags. */
export class OsmReader implements StreetReader {
  readonly interpretation: Interpretation;
  readonly hasEndLevels = false;
  /** The tags that the user has pointed at another attribute, or turned off. */
  private readonly redirected: [tag: string, field: string | null][];
  private readonly givenMeanings: Map<string, Meaning | null>;

  constructor(
    attributes: AttributeSummary[],
    options: ImportOptions,
    private readonly findings: Findings,
  ) {
    const id = ID_FIELDS.find((field) => attributes.some(({ name }) => name === field)) ?? null;
    const fields = { ...TAGS, id, ...chosenFields(attributes, options.fields) };
    this.redirected = (['name', 'oneway', 'speed', 'lanes', 'fromLevel'] as const)
      .filter((role) => fields[role] !== TAGS[role])
      .map((role) => [TAGS[role]!, fields[role]]);
    const givenCodes = Object.values(options.onewayValues ?? {}).flatMap((values = []) => values);
    const counts = new Map(givenCodes.map((value) => [codeOf(value), 1]));
    this.givenMeanings = interpretCodes(counts, options.onewayValues);
    const values = attributes.find(({ name }) => name === fields.oneway)?.values ?? [];
    const onewayValues = values.map(({ value, count }) => {
      const direction = this.directionOf({ oneway: value });
      return {
        value,
        direction: direction === 'reversible' ? 'closed' : direction,
        count,
      } as const;
    });
    this.interpretation = { fields, onewayValues, speedUnit: null };
  }

  street({ id, attributes, geometry }: RawFeature): Street | string {
    const { fields } = this.interpretation;
    const read = this.withRedirections(attributes);
    const reason = tags.reasonToSkip(read);
    if (reason) return reason;
    const sourceId = (textOf(valueOf(attributes, fields.id)) ?? id)?.replace(/^way\//, '') ?? null;
    let direction = this.directionOf(read);
    if (direction === 'reversible' || direction === 'closed') {
      const message = 'Its direction changes with the time of day, so it is not driven.';
      this.findings.note({ kind: 'oneway_reversible', message, at: pathsOf(geometry), sourceId });
      return 'reversible';
    }
    if (direction === null) {
      const value = tags.onewayTag(read)!;
      // Of "yes;no", driving along the way is legal whichever is true.
      direction = /(^|;)\s*-1/.test(value)
        ? 'backward'
        : /\byes\b/.test(value)
          ? 'forward'
          : 'both';
      const message = `oneway=${quote(value)} is not understood, and was read as ${direction}.`;
      this.findings.note({
        kind: 'oneway_not_understood',
        message,
        at: pathsOf(geometry),
        sourceId,
      });
    }
    const highway = tags.tag(read, 'highway')!;
    const isMotorway = highway.startsWith('motorway');
    const isPrivate = tags.isPrivate(read);
    return {
      sourceId,
      name: textOf(read.name ?? read.ref ?? null),
      direction,
      roadClass: textOf(valueOf(attributes, fields.class)),
      speedKph: tags.speedKphOf(tags.tag(read, 'maxspeed') ?? tags.tag(read, 'maxspeed:forward')),
      ...tags.lanesOf(read, direction),
      roundabout: tags.isRoundabout(read),
      serviceable: !isMotorway && !isPrivate,
      attributes,
      private: isPrivate || undefined,
      gradeSeparated: isMotorway,
    };
  }

  levels(attributes: Attributes): [number, number] {
    const level = tags.levelOf(this.withRedirections(attributes));
    return [level, level];
  }

  private directionOf(read: Attributes): Direction | 'reversible' | 'closed' | null {
    const given =
      this.givenMeanings.size > 0 && this.givenMeanings.get(codeOf(read.oneway ?? null));
    return given || tags.directionOf(read);
  }

  private withRedirections(attributes: Attributes): Attributes {
    if (this.redirected.length === 0) return attributes;
    const read = { ...attributes };
    for (const [tag, field] of this.redirected) read[tag] = valueOf(attributes, field);
    return read;
  }
}
