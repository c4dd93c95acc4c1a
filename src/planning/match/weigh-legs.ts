import { sum } from '../../solver/fleet/sum.js';
import type { StreetNetwork } from '../../streets/network.js';
import { junctionsOf } from '../geometry/junctions.js';
import type { Leg } from './leg.js';
import { fitCost } from './match-waypoints.js';
import { Pace } from './pace.js';
import { Readings, type Weights } from './readings.js';
import { secondsBetween, type Waypoint } from './waypoints.js';

// Among short blocks a truck at work seldom takes the shortest way between two fixes. So the
// forward-backward algorithm weighs every walk, by the chances of its turns and by how well its
// length fits the time.

/** How many legs to either side show the truck's speed. */
const SPEED_LEGS = 4;
/** Halts and detours make the shortest ways look slow, so the faster ones tell more. */
const SPEED_QUANTILE = 0.7;

export interface WeighedLeg extends Pick<Weights, 'expectedM'> {
  /** The likeliest. */
  leg: Leg;
}

function normalised(chances: number[]): number[] {
  const total = sum(chances);
  return chances.map((chance) => chance / total);
}

/** `shortest` is a first reading. It gives the speeds and the breaks, and stands where no walk fits. */
export function weighLegs(
  network: StreetNetwork,
  waypoints: Waypoint[],
  shortest: Leg[],
): WeighedLeg[] {
  if (shortest.length === 0) return [];
  const junctions = junctionsOf(network);
  const withFit = (at: number, chances?: number[]): number[] =>
    normalised(
      waypoints[at].candidates.map(
        (near, place) => (chances?.[place] ?? 1) * Math.exp(-fitCost(junctions, near)),
      ),
    );
  const speedsMps = shortest.map(
    ({ lengthM }, at) => lengthM / secondsBetween(waypoints[at], waypoints[at + 1]),
  );
  /** By waypoint and candidate: its chance, given the fixes up to there. */
  const behind = [withFit(0)];
  // Made anew on the way back, as those of a whole trace would fill the memory.
  const readingsOf = (at: number): Readings => {
    const [start, end] = [waypoints[at], waypoints[at + 1]];
    const near = speedsMps.slice(Math.max(0, at - SPEED_LEGS), at + SPEED_LEGS + 1);
    const speedMps = near.sort((a, b) => a - b)[Math.floor(SPEED_QUANTILE * near.length)];
    const starts = shortest[at].kind === 'break' ? [] : start.candidates;
    return new Readings(network, starts, behind[at], end, new Pace(start, end, speedMps));
  };
  for (let at = 0; at < shortest.length; at++)
    behind.push(withFit(at + 1, readingsOf(at).forward()));

  const weighed = new Array<Weights>(shortest.length);
  let ahead = withFit(shortest.length);
  for (let at = shortest.length - 1; at >= 0; at--) {
    weighed[at] = readingsOf(at).backward(ahead);
    ahead = withFit(at, weighed[at].chances);
  }

  let from = waypoints[0].candidates[ahead.indexOf(Math.max(...ahead))];
  return weighed.map(({ legs, expectedM }, at) => {
    const leg = legs[waypoints[at].candidates.indexOf(from)] ?? shortest[at];
    from = leg.to;
    return { leg, expectedM };
  });
}
