import type { Random } from '../../../../common/random.js';
import type { DraftPlan } from '../draft-plan.js';
import type { Route } from '../route.js';

/** Positions `from` to `to` of a route, backwards if `isReversed`. It is empty if `to < from`. */
export interface Piece {
  route: Route;
  from: number;
  to: number;
  isReversed: boolean;
}

export function piece(route: Route, from: number, to: number, isReversed = false): Piece {
  return { route, from, to, isReversed };
}

export const headOf = (route: Route, slot: number, isReversed = false): Piece =>
  piece(route, 1, slot - 1, isReversed);

export const tailOf = (route: Route, slot: number, isReversed = false): Piece =>
  piece(route, slot, route.size - 2, isReversed);

/** Where a move is tried: two slots that lie close together on the map, or two whole routes. */
export interface Site {
  route: Route;
  slot: number;
  other: Route;
  otherSlot: number;
  /** How much dearer the plan may become. */
  slack: number;
}

/** A change to a plan that has not been made yet. */
export interface Proposal {
  /** Routes, each with the pieces that it is to be made of. */
  rewrites: [Route, Piece[]][];
  /** What the links that it cuts cost, or Infinity if those are no guide to its gain. */
  cutCost: number;
}

/** A kind of change. It only proposes: `LocalSearch` judges each proposal, and makes it if it pays. */
export type Move = (site: Site, draft: DraftPlan, random: Random) => Proposal | undefined;

const NEIGHBOURS_TRIED = 8;

/** A random one of the nearest passes, or -1 if that is on no route. */
export function nearbyPass(pass: number, { model, assignment }: DraftPlan, random: Random): number {
  const nearest = pass < 0 ? [] : model.nearest[pass];
  if (nearest.length === 0) return -1;
  const other = nearest[random.below(Math.min(NEIGHBOURS_TRIED, nearest.length))];
  return assignment.routeOf[other] < 0 ? -1 : other;
}

export function slotBeside(pass: number, { assignment }: DraftPlan, random: Random): number {
  return assignment.position[pass] + random.below(2);
}

export function costOfBothSlots({ route, slot, other, otherSlot }: Site): number {
  return route.links[slot] + other.links[otherSlot];
}
