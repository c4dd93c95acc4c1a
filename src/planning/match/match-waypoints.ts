import type { StreetNetwork } from '../../streets/network.js';
import { junctionsOf, type Junctions } from '../geometry/junctions.js';
import { arcPathsOf } from './arc-paths.js';
import { NOISE_M, type NearArc } from './arcs-near.js';
import { withinStreet, type Leg } from './leg.js';
import { Pace } from './pace.js';
import { secondsBetween, type Waypoint } from './waypoints.js';

// A hidden Markov model: each waypoint lies on one of its candidates, and a leg joins it to the next.
// Costs are negative log-likelihoods.
const WRONG_WAY = 1.5;
/** Giving up on a leg, after which the trace starts afresh. */
const BREAK = 14;
/** After fixes far from any street. Only a road that is badly drawn, and kept to, costs less. */
const BREAK_OFF_STREET = 2;
/** Plows wind about, so a leg that is longer than the straight line counts this many times less. */
const WINDING = 8;
/** Nothing is claimed across a longer silence. */
const LONGEST_SILENCE_S = 180;

type CostedLeg = Leg & { cost: number };

/** The likeliest legs between the waypoints if the truck took the shortest ways, by Viterbi's algorithm. */
export function matchWaypoints(network: StreetNetwork, waypoints: Waypoint[]): Leg[] {
  if (waypoints.length < 2) return [];
  const junctions = junctionsOf(network);
  const legs = waypoints.slice(1).map((to, at) => legsBetween(network, waypoints[at], to));
  /** By waypoint and candidate: the least cost from there to the end. */
  const ahead = waypoints.map(({ candidates }) =>
    candidates.map((near) => fitCost(junctions, near)),
  );
  const costsOutOf = (at: number, from: number): number[] =>
    legs[at][from].map(({ cost }, to) => cost + ahead[at + 1][to]);
  for (let at = legs.length - 1; at >= 0; at--)
    ahead[at] = ahead[at].map((fit, from) => fit + Math.min(...costsOutOf(at, from)));

  let current = cheapest(ahead[0]);
  return legs.map((rows, at) => {
    const row = rows[current];
    current = cheapest(costsOutOf(at, current));
    return row[current];
  });
}

const cheapest = (costs: number[]): number => costs.indexOf(Math.min(...costs));

/** Gaussian nearby, but linear further out, since receivers stray more often than that allows. */
export function fitCost(junctions: Junctions, { arc, distanceM }: NearArc): number {
  const errors = distanceM / NOISE_M;
  return (errors < 2 ? errors ** 2 / 2 : 2 * errors - 2) + (junctions.isLegal(arc) ? 0 : WRONG_WAY);
}

/** By the candidate before, and then the one after. */
function legsBetween(network: StreetNetwork, start: Waypoint, end: Waypoint): CostedLeg[][] {
  const junctions = junctionsOf(network);
  const pace = new Pace(start, end);
  const { straightM, scaleM, mostM } = pace;
  const isSilent = secondsBetween(start, end) > LONGEST_SILENCE_S;
  const breakCost = isSilent ? 0 : end.followsGap ? BREAK_OFF_STREET : BREAK;
  const costOf = (lengthM: number): number =>
    pace.cost(lengthM) + Math.abs(lengthM - straightM) / (WINDING * scaleM);

  const targets = end.candidates.map(({ arc }) => arc);
  return start.candidates.map((from) => {
    const restM = junctions.segment(from.arc).lengthM - from.offsetM;
    const betweenM =
      isSilent || end.followsGap || restM > mostM
        ? []
        : arcPathsOf(network).search(from.arc, targets, mostM - restM);
    return end.candidates.map((to, at) => {
      const lengthM = restM + (betweenM[at] ?? Infinity) + to.offsetM;
      let leg: CostedLeg = { kind: 'break', from, to, lengthM: 0, cost: breakCost };
      const within = withinStreet(network, from, to, pace);
      const withinCost = within ? costOf(within.lengthM) + within.surcharge : Infinity;
      if (withinCost < leg.cost) leg = { ...within!, cost: withinCost };
      const cost = costOf(lengthM);
      return cost < leg.cost ? { kind: 'junctions', from, to, lengthM, cost } : leg;
    });
  });
}
