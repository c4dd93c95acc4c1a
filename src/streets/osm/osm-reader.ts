import { reasonToSkip } from '../attributes/kind-fields.js';
import type { Interpretation, StreetReader } from '../attributes/street-reader.js';
import { textOf, valueOf } from '../attributes/values.js';
import type { Findings, Note } from '../findings.js';
import { pathsOf } from '../geometry.js';
import type { Attributes, Direction, Limits } from '../network.js';
import type { RawFeature } from '../reading.js';
import { stricterLimits, type Street } from '../street.js';
import { quote } from '../wording.js';
import { onewayKey, safeOneway, travelOf, type Travel } from './direction.js';
import { LegalTags, noteDoubts } from './legal-tags.js';
import { strictestOf } from './osmnx.js';
import { sizeLimits } from './size-limits.js';
import type { TagColumns } from './tag-columns.js';
import {
  isBridge,
  isRoundabout,
  lacksFrontage,
  lanesOf,
  levelOf,
  speedKphOf,
  tag,
} from './tags.js';
import { wayAccess, type WayAccess } from './way-access.js';

type Drivable = WayAccess & { direction: Direction; limits: Limits };

/** Follows the documented meaning of OpenStreetMap's tags. */
export class OsmReader implements StreetReader {
  readonly interpretation: Interpretation;
  readonly hasEndLevels = false;

  constructor(
    private readonly columns: TagColumns,
    private readonly findings: Findings,
  ) {
    this.interpretation = columns.interpretation;
  }

  street(feature: RawFeature): Street | string {
    const joined = this.columns.exported?.ways.get(feature);
    if (!joined) return this.way(feature);
    const ways = joined.map((attributes) => this.way({ ...feature, attributes }));
    const street = ways.reduce(strictestOf);
    if (typeof street === 'string') return street;
    // A rule then matches the edge by any one of its ways.
    const merged = (ways as Street[]).map(({ sourceId, attributes }) => ({ sourceId, attributes }));
    return { ...street, sourceId: this.idOf(feature), attributes: feature.attributes, merged };
  }

  levels(attributes: Attributes): [number, number] {
    const level = levelOf(this.columns.tagsOf(attributes));
    return [level, level];
  }

  private idOf({ id, attributes }: RawFeature): string | null {
    const written = textOf(valueOf(attributes, this.interpretation.fields.id)) ?? id;
    return written?.replace(/^way\//, '') ?? null;
  }

  private way(feature: RawFeature): Street | string {
    const { attributes, geometry } = feature;
    const { fields } = this.interpretation;
    const kinds = this.columns.kinds.kindsOf(attributes);
    const reason = kinds.length > 0 && reasonToSkip(kinds);
    if (reason) return reason;
    const tags = this.columns.tagsOf(attributes);
    const sourceId = this.idOf(feature);
    const note: Note = (kind, message) =>
      this.findings.note({ kind, message, at: pathsOf(geometry), sourceId });
    const legal = new LegalTags(tags);
    const way = this.drivable(attributes, legal, note);
    if (way !== 'not_a_street') noteDoubts(legal, note);
    if (typeof way === 'string') return way;
    const isPrivate = kinds.includes('private');
    const { lanesForward, lanesBackward, lanesCentre } = lanesOf(tags, way.direction);
    const street: Street = {
      sourceId,
      name: textOf(tags.name ?? tags.ref ?? null),
      direction: way.direction,
      roadClass: textOf(valueOf(attributes, fields.class)),
      speedKph: speedKphOf(tag(tags, 'maxspeed') ?? tag(tags, 'maxspeed:forward')),
      roundabout: isRoundabout(tags),
      serviceable: way.serviceable && !isPrivate,
      private: isPrivate || way.private,
      noFrontage: lacksFrontage(tags) || undefined,
      attributes,
      gradeSeparated: tag(tags, 'highway')!.startsWith('motorway'),
      lanesForward,
      lanesBackward,
      lanesCentre,
    };
    const { limits } = this.columns;
    if (limits.isEmpty) return Object.assign(street, way.limits);
    return {
      ...street,
      ...stricterLimits(way.limits, limits.of(attributes, isBridge(tags), note)),
    };
  }

  /** Who may drive a way and in which direction, or the reason to leave it out. */
  private drivable(attributes: Attributes, legal: LegalTags, note: Note): Drivable | string {
    const { tags } = legal;
    const access = wayAccess(tags, legal);
    if (typeof access === 'string') return access;
    let oneway = this.columns.oneway.of(attributes, tags);
    if (oneway === null) {
      const key = onewayKey(tags)!;
      // A GIS's code that is not understood is as likely to be the one for two-way.
      oneway = this.columns.oneway.coded ? 'both' : safeOneway(tag(tags, key)!);
      note(
        'oneway_not_understood',
        `${key}=${quote(tags[key])} is not understood, and was read as ${oneway}.`,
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
    const limits = sizeLimits(legal, isBridge(tags));
    if (access.localAccess ?? localAccess) limits.localAccess = access.localAccess ?? localAccess;
    return { serviceable: access.serviceable, private: access.private, direction, limits };
  }
}
