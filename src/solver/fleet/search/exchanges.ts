import type { Random } from '../../../common/random.js';
import { Fit } from '../model/vehicle.js';
import type { Draft } from './draft.js';

import type { Route } from './route.js';

const NEIGHBOURS_TRIED = 8;
/** With turns or one-way streets, reversing a longer run hardly ever pays. */
const MAX_ASYMMETRIC_REVERSAL = 12;

/** Positions `from` to `to` of a route, backwards if `isReversed`. It is empty if `to < from`. */
interface Piece {
  route: Route;
  from: number;
  to: number;
  isReversed: boolean;
}

const piece = (route: Route, from: number, to: number, isReversed = false): Piece => ({
  route,
  from,
  to,
  isReversed,
});
const headOf = (route: Route, gap: number, isReversed = false): Piece =>
  piece(route, 1, gap - 1, isReversed);
const tailOf = (route: Route, gap: number, isReversed = false): Piece =>
  piece(route, gap, route.size - 2, isReversed);

/** A route, and the pieces that it is to be made of. */
type Change = [Route, Piece[]];

/** Moves that shift or reverse whole runs of jobs, which string removal would have to rebuild one by one. */
export class Exchanges {
  private readonly maxReversal: number;
  /** The cost of the links that the move in hand cuts. */
  private cutCost = 0;

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    const { graph } = draft.model.problem;
    const isSymmetric = !graph.hasTurns && !graph.opposite.includes(-1);
    this.maxReversal = isSymmetric ? Infinity : MAX_ASYMMETRIC_REVERSAL;
  }

  /** Makes a random move beside `job`, unless its new links cost `slack` more than those it cuts. */
  tryAt(job: number, slack: number): boolean {
    const { routes, routeOf } = this.draft;
    const other = this.neighbourOf(job);
    if (routeOf[job] < 0 || other < 0) return false;
    const route = routes[routeOf[job]];
    const otherRoute = routes[routeOf[other]];
    const gap = this.gapBeside(job);
    const otherGap = this.gapBeside(other);
    this.cutCost = route.links[gap] + otherRoute.links[otherGap];
    const changes =
      route === otherRoute
        ? this.withinRoute(route, Math.min(gap, otherGap), Math.max(gap, otherGap), slack)
        : this.swapEnds(route, gap, otherRoute, otherGap);
    return changes !== null && this.isPromising(changes, slack) && this.apply(changes);
  }

  /** Lets two vehicles, of which one may be idle, take over each other's work. */
  swapVehicles(first: Route, second: Route): boolean {
    return this.apply([
      [first, [tailOf(second, 1)]],
      [second, [tailOf(first, 1)]],
    ]);
  }

  private neighbourOf(job: number): number {
    if (job < 0) return -1;
    const nearest = this.draft.model.nearest[job];
    if (nearest.length === 0) return -1;
    const other = nearest[this.random.below(Math.min(NEIGHBOURS_TRIED, nearest.length))];
    return this.draft.routeOf[other] < 0 ? -1 : other;
  }

  private gapBeside(job: number): number {
    return this.draft.position[job] + this.random.below(2);
  }

  private swapEnds(first: Route, gap: number, second: Route, otherGap: number): Change[] {
    if (this.random.next() < 0.5 && this.maxReversal === Infinity) {
      return [
        [first, [headOf(first, gap), headOf(second, otherGap, true)]],
        [second, [tailOf(first, gap, true), tailOf(second, otherGap)]],
      ];
    }
    return [
      [first, [headOf(first, gap), tailOf(second, otherGap)]],
      [second, [headOf(second, otherGap), tailOf(first, gap)]],
    ];
  }

  /** The two gaps are close on the map, so the run between them is a loop: reverse it, or move it. */
  private withinRoute(route: Route, from: number, to: number, slack: number): Change[] | null {
    if (from === to) return null;
    const head = headOf(route, from);
    const tail = tailOf(route, to);
    if (to - from <= this.maxReversal && this.random.next() < 0.3)
      return [[route, [head, piece(route, from, to - 1, true), tail]]];

    const budget = this.cutCost + slack;
    if (route.vehicle.link(route.visits[from - 1], route.visits[to], budget) > budget) return null;
    const opening = from + this.random.below(to - from);
    const host = this.neighbourOf(this.draft.model.visits.job[route.visits[opening]]);
    if (host < 0) return null;
    const hostRoute = this.draft.routes[this.draft.routeOf[host]];
    const gap = this.gapBeside(host);
    const loop = [piece(route, opening, to - 1), piece(route, from, opening - 1)];
    this.cutCost += hostRoute.links[gap] + (opening > from ? route.links[opening] : 0);
    if (hostRoute !== route) {
      return [
        [route, [head, tail]],
        [hostRoute, [headOf(hostRoute, gap), ...loop, tailOf(hostRoute, gap)]],
      ];
    }
    if (gap < from)
      return [[route, [headOf(route, gap), ...loop, piece(route, gap, from - 1), tail]]];
    if (gap > to) return [[route, [head, piece(route, to, gap - 1), ...loop, tailOf(route, gap)]]];
    return null;
  }

  /** Judges by the links between the pieces alone. */
  private isPromising(changes: Change[], slack: number): boolean {
    const { mirror } = this.draft.model.visits;
    let budget = this.cutCost + slack;
    for (const [{ vehicle }, pieces] of changes) {
      let previous = vehicle.start;
      for (const { route, from, to, isReversed } of pieces) {
        if (to < from) continue;
        const first = isReversed ? mirror[route.visits[to]] : route.visits[from];
        const beganRoute = isReversed ? to === route.size - 2 : from === 1;
        if (previous !== vehicle.start || !beganRoute)
          budget -= vehicle.link(previous, first, budget);
        if (budget < 0) return false;
        previous = isReversed ? mirror[route.visits[from]] : route.visits[to];
      }
    }
    return true;
  }

  private apply(changes: Change[]): boolean {
    const { model } = this.draft;
    const lists = changes.map(([, pieces]) => this.visitsOf(pieces));
    const isAllowed = changes.every(([{ vehicle }], index) =>
      lists[index].every(
        (visit) => vehicle.fit[visit] === Fit.Serves || model.visits.job[visit] < 0,
      ),
    );
    if (!isAllowed) return false;
    changes.forEach(([route], index) => this.draft.rewrite(route, lists[index]));
    return true;
  }

  private visitsOf(pieces: Piece[]): number[] {
    const { mirror } = this.draft.model.visits;
    const visits: number[] = [];
    for (const { route, from, to, isReversed } of pieces) {
      if (isReversed) for (let at = to; at >= from; at--) visits.push(mirror[route.visits[at]]);
      else for (let at = from; at <= to; at++) visits.push(route.visits[at]);
    }
    return visits;
  }
}
