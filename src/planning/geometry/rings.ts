import { lineLengthM, offsetM } from '../../streets/geometry/geodesy.js';
import type { Position, StreetNetwork } from '../../streets/network.js';
import { junctionsOf, reverseOf, segmentIdOf, type Junctions } from './junctions.js';
import { perNetwork } from './per-network.js';

/** A longer loop has a curb on its inside too. */
const LONGEST_BULB_M = 150;
const LONGEST_ROUNDABOUT_M = 350;
/** Area over that of a circle with the same length. A square has 0.79, and a hexagon 0.91. */
const LEAST_ROUNDNESS = 0.88;

export interface Rings {
  /** The segments of cul-de-sac bulbs, each with its anticlockwise arc. */
  bulbs: Map<number, number>;
  /** The segments that the file marks as roundabouts, and those that are drawn as one. */
  roundabouts: Set<number>;
}

export const ringsOf = perNetwork((network: StreetNetwork): Rings => {
  const junctions = junctionsOf(network);
  const bulbs = new Map<number, number>();
  const roundabouts = new Set(network.segments.flatMap((s) => (s.roundabout ? [s.id] : [])));
  for (let arc = 0; arc < junctions.tail.length; arc++) {
    if (roundabouts.has(segmentIdOf(arc)) || bulbs.has(segmentIdOf(arc))) continue;
    const bulb = bulbFrom(junctions, arc);
    for (const part of bulb ?? []) bulbs.set(segmentIdOf(part), part);
    if (bulb || !junctions.isOneWay(arc)) continue;
    const ring = roundaboutFrom(junctions, arc, 'left') ?? roundaboutFrom(junctions, arc, 'right');
    for (const part of ring ?? []) roundabouts.add(segmentIdOf(part));
  }
  return { bulbs, roundabouts };
});

/** An anticlockwise loop that meets no other street, driveways aside, but where it starts. */
function bulbFrom(junctions: Junctions, first: number): number[] | undefined {
  const ring = ringFrom(junctions, first, LONGEST_BULB_M, (arc, onward) => {
    const streets = onward.filter(
      (exit) => junctions.segment(arc).private || !junctions.segment(exit).private,
    );
    return streets.length === 1 ? streets[0] : undefined;
  });
  return ring && areaM2(lineOf(junctions, ring)) > 0 ? ring : undefined;
}

/** A round loop of one-way streets, found by always keeping to one side. */
function roundaboutFrom(
  junctions: Junctions,
  first: number,
  side: 'left' | 'right',
): number[] | undefined {
  const ring = ringFrom(junctions, first, LONGEST_ROUNDABOUT_M, (arc, onward) => {
    const leftToRight = onward
      .filter((exit) => junctions.isOneWay(exit))
      .sort((a, b) => junctions.turnDeg(arc, a) - junctions.turnDeg(arc, b));
    return leftToRight.at(side === 'left' ? 0 : -1);
  });
  if (!ring) return undefined;
  const line = lineOf(junctions, ring);
  const roundness = (4 * Math.PI * Math.abs(areaM2(line))) / lineLengthM(line) ** 2;
  return roundness >= LEAST_ROUNDNESS ? ring : undefined;
}

/** Follows `choose` from `first` until that leads back to where it started. */
function ringFrom(
  junctions: Junctions,
  first: number,
  longestM: number,
  choose: (arc: number, onward: number[]) => number | undefined,
): number[] | undefined {
  const ring: number[] = [];
  let lengthM = 0;
  for (let arc: number | undefined = first; arc !== undefined && !ring.includes(arc);) {
    lengthM += junctions.segment(arc).lengthM;
    if (lengthM > longestM) return undefined;
    ring.push(arc);
    if (junctions.head(arc) === junctions.tail[first]) return ring;
    const back = reverseOf(arc);
    const onward: number[] = [...junctions.exits(junctions.head(arc))].filter((a) => a !== back);
    arc = choose(arc, onward);
  }
  return undefined;
}

const lineOf = (junctions: Junctions, arcs: number[]): Position[] =>
  arcs.flatMap((arc) => junctions.line(arc));

/** Positive for a ring that runs anticlockwise. */
function areaM2(ring: Position[]): number {
  const points = ring.map((position) => offsetM(ring[0], position));
  return points
    .slice(1)
    .reduce((sum, [x, y], at) => sum + (points[at][0] * y - x * points[at][1]) / 2, 0);
}
