import type { Step } from '../planning/plan.js';
import type { Position } from '../streets/network.js';

const METRES_PER_DEGREE = 111_195;
/** Headings are judged over this much street, since lines often kink just before a junction. */
const HEADING_REACH_M = 12;

/** Metres east and north from `from` to `to`, which lie in the same town. */
export function offsetM(from: Position, to: Position): [number, number] {
  const shrink = Math.cos((from[1] * Math.PI) / 180);
  return [(to[0] - from[0]) * shrink * METRES_PER_DEGREE, (to[1] - from[1]) * METRES_PER_DEGREE];
}

/** The compass heading on entering the step. */
export function startHeadingDeg({ coordinates }: Step): number {
  return headingAwayDeg(coordinates);
}

export function endHeadingDeg({ coordinates }: Step): number {
  return (headingAwayDeg(coordinates.toReversed()) + 180) % 360;
}

function headingAwayDeg(line: Position[]): number {
  let farthest: [number, number] = [0, 0];
  for (let at = 1; at < line.length && Math.hypot(...farthest) < HEADING_REACH_M; at++) {
    const offset = offsetM(line[0], line[at]);
    if (Math.hypot(...offset) > Math.hypot(...farthest)) farthest = offset;
  }
  return ((Math.atan2(...farthest) * 180) / Math.PI + 360) % 360;
}

/** From -180 to 180, positive to the right. */
export function turnDeg(fromHeadingDeg: number, toHeadingDeg: number): number {
  return ((toHeadingDeg - fromHeadingDeg + 540) % 360) - 180;
}

export const startOf = (step: Step): Position => step.coordinates[0];
export const endOf = (step: Step): Position => step.coordinates[step.coordinates.length - 1];

/** All segments at a junction have exactly the same position there, so that names it. */
export const junctionKey = (position: Position): string => position.join();

/** Consecutive steps as one line. */
export function lineOf(steps: Step[]): Position[] {
  const line = steps.length > 0 ? [startOf(steps[0])] : [];
  for (const { coordinates } of steps) {
    for (let at = 1; at < coordinates.length; at++) line.push(coordinates[at]);
  }
  return line;
}

/** The share of the step's length between each of its points and the next. */
export function edgeShares({ coordinates }: Step): number[] {
  const lengths = coordinates.slice(1).map((to, at) => Math.hypot(...offsetM(coordinates[at], to)));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  return lengths.map((length) => (total > 0 ? length / total : 1 / lengths.length));
}

/** `[west, south, east, north]`. */
export type Bounds = [number, number, number, number];

export function boundsOf(steps: Step[]): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { coordinates } of steps) {
    for (const [lon, lat] of coordinates) {
      bounds[0] = Math.min(bounds[0], lon);
      bounds[1] = Math.min(bounds[1], lat);
      bounds[2] = Math.max(bounds[2], lon);
      bounds[3] = Math.max(bounds[3], lat);
    }
  }
  return bounds;
}
