import { codeOf, interpretCodes, type Meaning } from '../attributes/oneway-codes.js';
import { chosenFields } from '../attributes/recognize-fields.js';
import { textOf, type Interpretation, type StreetReader } from '../attributes/street-reader.js';
import { shareOfValues } from '../attributes/summary.js';
import { valueOf } from '../attributes/values.js';
import type { Findings, IssueKind } from '../findings.js';
import { pathsOf } from '../geometry.js';
import type { ImportOptions } from '../import-options.js';
import type { Attributes, Direction, Limits } from '../network.js';
import type { RawFeature } from '../reading.js';
import type { AttributeSummary, FieldMapping } from '../report.js';
import { stricterLimits, type Street } from '../street.js';
import { quote } from '../wording.js';
import {
  impliedDirection,
  onewayKey,
  onewayNamed,
  safeOneway,
  travelOf,
  type Oneway,
  type Travel,
} from './direction.js';
import { LegalTags, noteDoubts, type Note } from './legal-tags.js';
import { sizeLimits } from './size-limits.js';
import * as tags from './tags.js';
import { isHighwayValue, wayAccess, type WayAccess } from './way-access.js';

type Drivable = WayAccess & Limits & { direction: Direction };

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
  const isOsmValue = (value: unknown): boolean => isHighwayValue(String(value));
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
    const sourceId = (textOf(valueOf(attributes, fields.id)) ?? id)?.replace(/^way\//, '') ?? null;
    const note = (kind: IssueKind, message: string): void =>
      this.findings.note({ kind, message, at: pathsOf(geometry), sourceId });
    const legal = new LegalTags(read);
    const way = this.drivable(read, legal, note);
    if (way !== 'not_a_street') noteDoubts(legal, note);
    if (typeof way === 'string') return way;
    return {
      sourceId,
      name: textOf(read.name ?? read.ref ?? null),
      roadClass: textOf(valueOf(attributes, fields.class)),
      speedKph: tags.speedKphOf(tags.tag(read, 'maxspeed') ?? tags.tag(read, 'maxspeed:forward')),
      roundabout: tags.isRoundabout(read),
      noFrontage: tags.lacksFrontage(read) || undefined,
      attributes,
      gradeSeparated: tags.tag(read, 'highway')!.startsWith('motorway'),
      ...tags.lanesOf(read, way.direction),
      ...way,
    };
  }

  levels(attributes: Attributes): [number, number] {
    const level = tags.levelOf(this.withRedirections(attributes));
    return [level, level];
  }

  /** Who may drive a way and in which direction, or the reason to leave it out. */
  private drivable(read: Attributes, legal: LegalTags, note: Note): Drivable | string {
    const access = wayAccess(read, legal);
    if (typeof access === 'string') return access;
    let oneway = this.directionOf(read);
    if (oneway === null) {
      const key = onewayKey(read)!;
      oneway = safeOneway(tags.tag(read, key)!);
      note(
        'oneway_not_understood',
        `${key}=${quote(read[key])} is not understood, and was read as ${oneway}.`,
      );
    }
    const { direction, localAccess }: Travel =
      oneway === 'reversible' || oneway === 'closed'
        ? { direction: oneway }
        : travelOf(oneway, legal);
    if (direction === 'closed') return 'no_access';
    if (direction === 'reversible') {
      note('oneway_reversible', 'Its direction changes with the time of day, so it is not driven.');
      return 'reversible';
    }
    const limits = sizeLimits(legal, tags.isBridge(read));
    return {
      serviceable: access.serviceable,
      private: access.private,
      direction,
      ...stricterLimits({ localAccess: access.localAccess ?? localAccess }, limits),
    };
  }

  private directionOf(read: Attributes): Oneway | 'closed' | null {
    const given =
      this.givenMeanings.size > 0 && this.givenMeanings.get(codeOf(read.oneway ?? null));
    const key = onewayKey(read);
    return given || (key ? onewayNamed(tags.tag(read, key)!) : impliedDirection(read));
  }

  private withRedirections(attributes: Attributes): Attributes {
    if (this.redirected.length === 0) return attributes;
    const read = { ...attributes };
    for (const [tag, field] of this.redirected) read[tag] = valueOf(attributes, field);
    return read;
  }
}
