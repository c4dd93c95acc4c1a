import type { Step } from '../../planning/plan.js';
import type { Position } from '../../streets/network.js';
import { endHeadingDeg, endOf, startHeadingDeg, startOf } from '../steps.js';

interface Intersection {
  location: Position;
  /** Of each street, pointing away from the junction, in rising order. */
  bearings: number[];
  entry: boolean[];
  in?: number;
  out?: number;
}

/** Navigators parse bearings as whole numbers from 0 to 359. */
export function wholeDegrees(bearingDeg: number): number {
  return (Math.round(bearingDeg) + 360) % 360;
}

/** The junction between two steps. The start of a leg has no `before`, and its end no `after`. */
export function intersectionBetween(before?: Step, after?: Step): Intersection {
  const inDeg = before && wholeDegrees(endHeadingDeg(before) + 180);
  const outDeg = after && wholeDegrees(startHeadingDeg(after));
  // Later entries win, so that after a U-turn the one street is both the way in and the way out.
  const entries = new Map<number, boolean>();
  for (const { bearingDeg, enterable } of before && after ? after.branches : []) {
    entries.set(wholeDegrees(bearingDeg), enterable);
  }
  if (inDeg !== undefined) entries.set(inDeg, after === undefined);
  if (outDeg !== undefined) entries.set(outDeg, true);
  const bearings = [...entries.keys()].sort((a, b) => a - b);
  return {
    location: after ? startOf(after) : endOf(before!),
    bearings,
    entry: bearings.map((bearing) => entries.get(bearing) === true),
    in: inDeg === undefined ? undefined : bearings.indexOf(inDeg),
    out: outDeg === undefined ? undefined : bearings.indexOf(outDeg),
  };
}
