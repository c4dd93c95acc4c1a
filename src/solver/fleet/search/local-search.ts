import type { Random } from '../../../common/random.js';
import { Run } from '../model/run.js';
import type { Vehicle } from '../model/vehicle.js';
import type { DraftPlan } from './draft-plan.js';
import {
  nearbyPass,
  slotBeside,
  type Move,
  type Piece,
  type Proposal,
  type Site,
} from './moves/move.js';
import { relocateLoop } from './moves/relocate-loop.js';
import { reverseLoop } from './moves/reverse-loop.js';
import { swapTails } from './moves/swap-tails.js';
import type { Route } from './route.js';

/** They shift whole runs, which string removal would have to rebuild one by one. The first that applies is tried. */
const MOVES_AT_SLOTS: Move[] = [swapTails, reverseLoop, relocateLoop];

/** Tries moves on a draft. Each method returns whether it kept a change, which it does for less than `slack`. */
export class LocalSearch {
  private readonly single: Run;
  /** What each route of the proposal in hand would become. */
  private readonly predicted: Run[];

  constructor(
    private readonly draft: DraftPlan,
    private readonly random: Random,
  ) {
    [this.single, ...this.predicted] = [0, 1, 2].map(() => new Run(draft.model.vehicles[0]));
  }

  /** Tries a move between a slot beside `pass` and one beside a near pass. */
  tryBeside(pass: number, slack: number): boolean {
    const { draft, random } = this;
    const { routeOf } = draft.assignment;
    const neighbour = nearbyPass(pass, draft, random);
    if (routeOf[pass] < 0 || neighbour < 0) return false;
    const site: Site = {
      route: draft.routes[routeOf[pass]],
      slot: slotBeside(pass, draft, random),
      other: draft.routes[routeOf[neighbour]],
      otherSlot: slotBeside(neighbour, draft, random),
      slack,
    };
    for (const move of MOVES_AT_SLOTS) {
      const proposal = move(site, draft, random);
      if (proposal) return this.isPromising(proposal, slack) && this.make(proposal, slack);
    }
    return false;
  }

  tryOnRoutes(move: Move, route: Route, other: Route, slack: number): boolean {
    const proposal = move({ route, slot: 1, other, otherSlot: 1, slack }, this.draft, this.random);
    return proposal !== undefined && this.make(proposal, slack);
  }

  /** Judges by the new links between the pieces alone, which rules out most proposals. */
  private isPromising({ rewrites, cutCost }: Proposal, slack: number): boolean {
    const { mirror } = this.draft.model.visits;
    let budget = cutCost + slack;
    for (const [{ vehicle }, pieces] of rewrites) {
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

  private make({ rewrites }: Proposal, slack: number): boolean {
    const { draft, predicted } = this;
    const limit = draft.price + slack;
    let isHopeless = false;
    rewrites.forEach(([{ vehicle }, pieces], index) => {
      const run = this.evaluate(vehicle, pieces, predicted[index]);
      // A route may still lose a refill that it no longer needs.
      isHopeless ||= run.refills === 0 && !draft.prices.allows(run);
    });
    if (isHopeless) return false;
    const lists = rewrites.map(([, pieces]) => this.visitsOf(pieces));
    if (!rewrites.every(([{ vehicle }], index) => vehicle.canMake(lists[index]))) return false;
    rewrites.forEach(([route], index) => draft.rewrite(route, lists[index], predicted[index]));
    return draft.keepIf(draft.price < limit);
  }

  /** A piece that begins or ends a route of the same kind of vehicle takes constant time. */
  private evaluate(vehicle: Vehicle, allPieces: Piece[], run: Run): Run {
    const { single } = this;
    const pieces = allPieces.filter(({ from, to }) => from <= to);
    const isAsIs = (part?: Piece): part is Piece =>
      part?.route.vehicle === vehicle && !part.isReversed;
    const head = isAsIs(pieces[0]) && pieces[0].from === 1 ? pieces.shift() : undefined;
    const last = pieces.at(-1);
    const tail = isAsIs(last) && last.to === last.route.size - 2 ? pieces.pop() : undefined;

    run.vehicle = vehicle;
    if (head) run.setTo(head.route.head(head.to + 1));
    else run.setToVisit(vehicle.start);
    for (const visit of this.visitsOf(pieces)) run.append(single.setToVisit(visit));
    const end = tail ? tail.route.tail(tail.from) : single.setToVisit(vehicle.end);
    const staysHome = run.size + end.size === 2 && !vehicle.isUnderway;
    return staysHome ? run.setToJoin(run, 0, end, 0) : run.append(end);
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
