import type { Attributes, Direction, LocalAccess } from '../network.js';
import { accessIn } from './access.js';
import { CAR_MODES, HEADINGS, MODES, type Heading, type LegalTags } from './legal-tags.js';
import { isRoundabout, tag, TRUCK_MODES } from './tags.js';

export type Oneway = Direction | 'reversible';

const ONEWAY_KEYS = [...[...TRUCK_MODES, 'motorcar'].map((mode) => `oneway:${mode}`), 'oneway'];

/** Null for a value that is not documented. */
export function onewayNamed(value: string): Oneway | null {
  if (/^(yes|true|1)$/.test(value)) return 'forward';
  if (/^(-1|reverse)$/.test(value)) return 'backward';
  if (/^(no|false|0|alternating)$/.test(value)) return 'both';
  return value === 'reversible' ? value : null;
}

/** Of "yes;no", driving along the way is legal whichever is true. */
export const safeOneway = (value: string): Direction =>
  /(^|;)\s?-1/.test(value) ? 'backward' : 'forward';

/** The most specific one-way tag that a way has. */
export const onewayKey = (tags: Attributes): string | undefined =>
  ONEWAY_KEYS.find((key) => tags[key] != null);

export const impliedDirection = (tags: Attributes): Direction =>
  isRoundabout(tags) || tag(tags, 'highway') === 'motorway' ? 'forward' : 'both';

export interface Travel {
  direction: Oneway | 'closed';
  localAccess?: LocalAccess;
}

/** What stands against one direction, the strictest first. */
const BANS = ['always', 'oneway_at_times', 'at_times', 'lorries'] as const;
type Ban = (typeof BANS)[number];

/**
 * Narrows `oneway` by the bans on one direction and by conditional one-ways. They hold at all
 * hours, as a tour may be driven at any. Where bans on lorries or at certain times would leave no
 * direction, they are bans on the street, which allow local access.
 */
export function travelOf(oneway: Direction, legal: LegalTags): Travel {
  if (legal.all.every(({ heading, condition }) => !heading && condition === null))
    return { direction: oneway };
  const open = HEADINGS.filter((heading) => oneway === 'both' || oneway === heading)
    .map((heading) => ({ heading, ban: banOn(heading, legal) }))
    .filter(({ ban }) => ban !== 'always');
  const directionOf = (ways: typeof open): Direction =>
    ways.length === 2 ? 'both' : ways[0].heading;
  if (open.length === 0) return { direction: 'closed' };
  const free = open.filter(({ ban }) => !ban);
  if (free.length > 0) {
    const isLocal = free.some(({ heading }) => isForErrands(heading, legal));
    return { direction: directionOf(free), localAccess: isLocal ? 'destination' : undefined };
  }
  const forCars = open.filter(({ ban }) => ban === 'lorries');
  if (forCars.length > 0) return { direction: directionOf(forCars), localAccess: 'lorry_ban' };
  const hours = open.map(({ heading }) =>
    closures(heading, legal)
      .map(({ condition }) => condition)
      .join(),
  );
  const takesTurns = open.some(({ ban }) => ban === 'oneway_at_times') || hours[0] !== hours.at(-1);
  return takesTurns
    ? { direction: 'reversible' }
    : { direction: directionOf(open), localAccess: 'timed' };
}

function banOn(heading: Heading, legal: LegalTags): Ban | undefined {
  const [lorries, cars] = [legal.first(['hgv'], heading), legal.first(CAR_MODES, heading)];
  const isBanned = (one: typeof cars): boolean => !!one && accessIn(one, legal) === 'no';
  const isOnewayAgainst = legal.conditional(['oneway']).some(({ key, value, condition }) => {
    const oneway = onewayNamed(value);
    if (!oneway || condition === '') legal.doubt(key);
    return ![heading, 'both'].includes(oneway ?? safeOneway(value));
  });
  const holds: Record<Ban, boolean> = {
    always: isBanned(cars) && (!lorries || isBanned(lorries)),
    oneway_at_times: isOnewayAgainst,
    at_times: closures(heading, legal).length > 0,
    lorries: isBanned(lorries),
  };
  return BANS.find((ban) => holds[ban]);
}

const closures = (heading: Heading, legal: LegalTags): LegalTags['all'] =>
  legal.conditional(MODES, heading).filter((one) => accessIn(one, legal) === 'no');

/** A segment has one access for both directions, so one that is for errands makes it local. */
function isForErrands(heading: Heading, legal: LegalTags): boolean {
  return [legal.first(MODES, heading), ...legal.conditional(MODES, heading)].some(
    (one) => one && accessIn(one, legal) !== 'open',
  );
}
