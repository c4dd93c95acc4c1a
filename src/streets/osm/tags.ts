import { leadingNumber } from '../attributes/values.js';
import type { Attributes, Direction } from '../network.js';
import { plausibleLanes, plausibleSpeedKph, splitLanes, type Lanes } from '../street.js';

const set = (words: string): Set<string> => new Set(words.split(' '));

export const STREETS = set(
  'motorway motorway_link trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential living_street service road',
);
const NOT_BUILT = set('proposed planned construction abandoned disused razed');
const OPEN_ACCESS = set('yes designated permissive destination official unknown discouraged');
const PRIVATE_ACCESS = set('private customers delivery permit residents employees');
const PRIVATE_SERVICE = set('driveway parking_aisle drive-through drive_through parking');
const PASSABLE_BARRIERS = set(
  'no cattle_grid border_control toll_booth sally_port entrance height_restrictor arch gate lift_gate swing_gate sliding_gate bump_gate kerb checkpoint',
);

/** The tags that speak for a truck, from the most specific to the most general. */
export const TRUCK_MODES = ['hgv', 'motor_vehicle', 'vehicle'];

export function tag(tags: Attributes, key: string): string | undefined {
  return tags[key]?.toString().toLowerCase();
}

export type Access = 'open' | 'private' | 'no';

/**
 * A ban on lorries does not keep the plow from a street that cars use, so `hgv` can open a street
 * here but not close it. Of several values, the most permissive holds.
 */
function taggedAccess(tags: Attributes): Access | undefined {
  if (/^(yes|designated)$/.test(tag(tags, 'hgv') ?? '')) return 'open';
  const value =
    tag(tags, 'motorcar') ??
    tag(tags, 'motor_vehicle') ??
    tag(tags, 'vehicle') ??
    tag(tags, 'access');
  const values = value?.split(/\s*;\s*/);
  if (!values) return undefined;
  if (values.some((one) => OPEN_ACCESS.has(one))) return 'open';
  return values.some((one) => PRIVATE_ACCESS.has(one)) ? 'private' : 'no';
}

/** Why a highway is no street for a truck, or null if it is one. */
export function reasonToSkip(tags: Attributes): string | null {
  const highway = tag(tags, 'highway') ?? '';
  if (NOT_BUILT.has(highway)) return 'not_built';
  if (!STREETS.has(highway) || tag(tags, 'area') === 'yes') return 'not_a_street';
  const isClosed = taggedAccess(tags) === 'no' || tag(tags, 'impassable') === 'yes';
  return isClosed || tag(tags, 'service') === 'emergency_access' ? 'no_access' : null;
}

export function isPrivate(tags: Attributes): boolean {
  return taggedAccess(tags) === 'private' || PRIVATE_SERVICE.has(tag(tags, 'service') ?? '');
}

/** Whether a node stops a truck. A gate is taken to open unless it is tagged otherwise. */
export function blocksTrucks(tags: Attributes): boolean {
  const barrier = tag(tags, 'barrier');
  if (barrier === undefined) return false;
  const access = taggedAccess(tags);
  if (access !== undefined) return access === 'no';
  return !PASSABLE_BARRIERS.has(barrier) && tag(tags, 'bollard') !== 'rising';
}

export const isRoundabout = (tags: Attributes): boolean =>
  /^(roundabout|circular)$/.test(tag(tags, 'junction') ?? '');

export function onewayTag(tags: Attributes): string | undefined {
  for (const mode of TRUCK_MODES) {
    const value = tag(tags, `oneway:${mode}`);
    if (value !== undefined) return value;
  }
  return tag(tags, 'oneway:motorcar') ?? tag(tags, 'oneway');
}

/** Null for a value that is not documented. */
export function directionOf(tags: Attributes): Direction | 'reversible' | null {
  switch (onewayTag(tags)) {
    case 'yes':
    case 'true':
    case '1':
      return 'forward';
    case '-1':
    case 'reverse':
      return 'backward';
    case 'reversible':
      return 'reversible';
    case 'no':
    case 'false':
    case '0':
    case 'alternating':
      return directionOfAccess(tags);
    case undefined:
      if (isRoundabout(tags) || tag(tags, 'highway') === 'motorway') return 'forward';
      return directionOfAccess(tags);
    default:
      return null;
  }
}

/** A street can also be one-way through a ban on one direction, as in `vehicle:backward=no`. */
function directionOfAccess(tags: Attributes): Direction {
  const isBanned = (way: string): boolean =>
    (tags[`motor_vehicle:${way}`] ?? tags[`vehicle:${way}`] ?? tags[`access:${way}`]) === 'no';
  if (isBanned('backward')) return 'forward';
  return isBanned('forward') ? 'backward' : 'both';
}

export function lanesOf(tags: Attributes, direction: Direction): Lanes {
  const lanesIn = (key: string): number | null => plausibleLanes(leadingNumber(tags[key] ?? null));
  const [total, forward, backward] = ['lanes', 'lanes:forward', 'lanes:backward'].map(lanesIn);
  if (direction !== 'both')
    return splitLanes(direction, (direction === 'forward' ? forward : backward) ?? total);
  const through = total === null ? null : total - (lanesIn('lanes:both_ways') ?? 0);
  if (forward === null && backward === null) return splitLanes(direction, through);
  return {
    lanesForward: forward ?? Math.max(1, (through ?? 0) - backward!),
    lanesBackward: backward ?? Math.max(1, (through ?? 0) - forward!),
  };
}

/** Null where the limit is only implied, as by "DE:urban". */
export function speedKphOf(limit: string | undefined): number | null {
  if (limit === undefined) return null;
  if (limit === 'walk') return 7;
  const speed = parseFloat(limit.replace(/^\w\w:zone:?/, ''));
  if (limit.includes('knots')) return plausibleSpeedKph(speed * 1.852, 'kph');
  return plausibleSpeedKph(speed, /mph|^(gb|uk|us):/.test(limit) ? 'mph' : 'kph');
}

export function levelOf(tags: Attributes): number {
  const has = (key: string): boolean => (tag(tags, key) ?? 'no') !== 'no';
  return leadingNumber(tags.layer ?? null) || Number(has('bridge')) - Number(has('tunnel'));
}
