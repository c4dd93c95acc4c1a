import { cleanValue, isYes, parseNested } from '../attributes/values.js';
import type { Attributes, AttributeValue } from '../network.js';
import { stricterLimits, type Street } from '../street.js';

/** Lists of a way's nodes are no lists of tag values. */
const NODE_LIST = /^(nodes|node_ids|merged_edges)$/;
/** It keeps the work on one feature small; osmnx joins a handful of ways. */
const MOST_WAYS = 100;

/** A list in JSON, as Python prints it, or as GDAL does: `(2:a,b)`. */
function listIn(value: AttributeValue): AttributeValue[] | null {
  if (typeof value !== 'string' || !/^[[(]/.test(value)) return null;
  const list = /^\(\d+:(.*)\)$/.exec(value)?.[1].split(',') ?? parseNested(value);
  return Array.isArray(list) ? list.slice(0, MOST_WAYS).map(cleanValue) : null;
}

/**
 * osmnx joins ways into one edge, and lists their values where they differ. This gives a set of
 * plain attributes for each place in the lists, or null if there is nothing to unpack.
 */
export function joinedWays(attributes: Attributes): Attributes[] | null {
  const lists: [string, AttributeValue[]][] = [];
  for (const name in attributes) {
    const list = listIn(attributes[name]);
    if (list && !NODE_LIST.test(name)) lists.push([name, list]);
  }
  if (lists.length === 0) return null;
  const count = Math.max(1, ...lists.map(([, list]) => list.length));
  return Array.from({ length: count }, (_, at) => ({
    ...attributes,
    ...Object.fromEntries(lists.map(([name, list]) => [name, list[at] ?? list.at(-1) ?? null])),
  }));
}

/** The second edge of a two-way street is drawn against its way, to which its tags still refer. */
export function alongEdge(tags: Attributes): Attributes {
  if (!isYes(tags.reversed ?? null)) return tags;
  const turned = (key: string): string =>
    key.replace(/:(forward|backward)/, (part) => (part === ':forward' ? ':backward' : ':forward'));
  return Object.fromEntries(Object.entries(tags).map(([key, value]) => [turned(key), value]));
}

/** What holds for a truck that drives both ways. */
export function strictestOf(first: Street | string, second: Street | string): Street | string {
  if (typeof first === 'string') return first;
  if (typeof second === 'string') return second;
  const direction = first.direction === 'both' ? second.direction : first.direction;
  if (second.direction !== 'both' && second.direction !== direction) return 'no_access';
  const speeds = [first.speedKph, second.speedKph].filter((speed) => speed !== null);
  const lanes = (key: 'lanesForward' | 'lanesBackward'): number =>
    Math.max(first[key], second[key]);
  return {
    ...first,
    ...stricterLimits(first, second),
    name: first.name ?? second.name,
    direction,
    speedKph: speeds.length > 0 ? Math.min(...speeds) : null,
    lanesForward: direction === 'backward' ? 0 : lanes('lanesForward'),
    lanesBackward: direction === 'forward' ? 0 : lanes('lanesBackward'),
    serviceable: first.serviceable && second.serviceable,
    private: first.private ?? second.private,
    noFrontage: first.noFrontage ?? second.noFrontage,
  };
}
