import { isNo, leadingNumber } from '../attributes/values.js';
import type { Attributes, Direction } from '../network.js';
import { plausibleLanes, plausibleSpeedKph, splitLanes, type Lanes } from '../street.js';

export const set = (words: string): Set<string> => new Set(words.split(' '));

export const STREETS = set(
  'motorway motorway_link trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential living_street service road',
);

/** The tags that speak for a truck, from the most specific to the most general. */
export const TRUCK_MODES = ['hgv', 'motor_vehicle', 'vehicle'];

export function tag(tags: Attributes, key: string): string | undefined {
  return tags[key]?.toString().toLowerCase();
}

export const isRoundabout = (tags: Attributes): boolean =>
  /^(roundabout|circular)$/.test(tag(tags, 'junction') ?? '');

const isSet = (tags: Attributes, key: string): boolean => tags[key] != null && !isNo(tags[key]);

export const isBridge = (tags: Attributes): boolean => isSet(tags, 'bridge');

/** A passage through a building is at street level, and often the way into a yard. */
export function lacksFrontage(tags: Attributes): boolean {
  const isTunnel = isSet(tags, 'tunnel') && tag(tags, 'tunnel') !== 'building_passage';
  const isMotorwayOrRamp = /^(motorway(_link)?|trunk_link)$/.test(tag(tags, 'highway') ?? '');
  return isBridge(tags) || isTunnel || isMotorwayOrRamp;
}

const CENTRE_LANE_KEYS = [
  'centre_turn_lane',
  'center_turn_lane',
  'turn:lanes:both_ways',
  'turn:both_ways',
];

export function lanesOf(tags: Attributes, direction: Direction): Lanes {
  const lanesIn = (key: string): number | null => plausibleLanes(leadingNumber(tags[key] ?? null));
  const [total, forward, backward] = ['lanes', 'lanes:forward', 'lanes:backward'].map(lanesIn);
  if (direction !== 'both')
    return splitLanes(direction, (direction === 'forward' ? forward : backward) ?? total);
  const isMarked = CENTRE_LANE_KEYS.some((key) => isSet(tags, key));
  const uncounted = total && forward && backward ? total - forward - backward : 0;
  // A street with one lane in all has no other lanes for it to lie between.
  const centre = total === 1 ? 0 : (lanesIn('lanes:both_ways') ?? (isMarked ? 1 : uncounted));
  // Mappers who use `centre_turn_lane` often leave that lane out of an even `lanes`.
  const isInTotal = total !== null && (total % 2 === 1 || tags['lanes:both_ways'] != null);
  const through = isInTotal ? total - centre : total;
  const lanes =
    forward === null && backward === null
      ? splitLanes(direction, through)
      : {
          lanesForward: forward ?? Math.max(1, (through ?? 0) - backward!),
          lanesBackward: backward ?? Math.max(1, (through ?? 0) - forward!),
        };
  return centre > 0 ? { ...lanes, lanesCentre: centre } : lanes;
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
  const level = Number(isBridge(tags)) - Number(isSet(tags, 'tunnel'));
  return leadingNumber(tags.layer ?? null) || level;
}
