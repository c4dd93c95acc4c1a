import type { Model } from '../model/model.js';
import type { Pauses } from '../model/pauses.js';
import { WAITING, type Assignment } from './assignment.js';
import type { Piece, Proposal } from './moves/move.js';
import type { Route } from './route.js';

/** In the pass's own cost: deadheading over a lane that is served later in the trip, and after a refill. */
const UNSERVED_LANE_PRICE = 0.5;
const UNSERVED_LANE_AFTER_REFILL_PRICE = 3;
/** Likewise for deadheading where the other side is still to be served. */
const UNSERVED_SIDE_PRICE = 8;
/** A piece that moves by less than this share of a long pause is taken to stay. */
const SLIGHT_SHIFT = 0.08;
const MAX_SAMPLES = 32;

/** A piece of a proposal, with the route that gets it and how much later it is then driven. */
interface MovedPiece extends Piece {
  target: number;
  shift: number;
}

/**
 * Prices the pauses between passes that belong together, and deadheading over unserved lanes. A change
 * moves all that follows it in time, so no `Run` can hold this. Measuring takes time in proportion to
 * the route, and is kept for changes that an estimate finds promising.
 */
export class Untidiness {
  private readonly pauses: Pauses;
  /** Pass → the cost of its route up to it, as last recorded. */
  private readonly timeOf: Float64Array;
  /** The same for the route being measured, whose passes have the present `round`. */
  private readonly measuredTime: Float64Array;
  private readonly measuredIn: Int32Array;
  private round = 0;
  private clock = new Float64Array(0);

  constructor(private readonly model: Model) {
    this.pauses = model.pauses;
    this.timeOf = new Float64Array(model.passCount);
    this.measuredTime = new Float64Array(model.passCount);
    this.measuredIn = new Int32Array(model.passCount);
  }

  /** Each pass of a pair bears half of its price. */
  measure(route: Route): number {
    const { measuredTime, measuredIn, pauses } = this;
    const { visits, links, size } = route;
    const { pass: passOf, cost } = this.model.visits;
    const round = ++this.round;
    if (this.clock.length < size) this.clock = new Float64Array(visits.length);
    const { clock } = this;
    for (let at = 1; at < size - 1; at++) {
      clock[at] = clock[at - 1] + links[at] + cost[visits[at]];
      const pass = passOf[visits[at]];
      if (pass < 0) continue;
      measuredTime[pass] = clock[at];
      measuredIn[pass] = round;
    }
    let price = 0;
    const beside = this.model.firstDrives.find(route, (slot, visit, _, isSameTrip) => {
      // It will be served there in the end.
      if (isSameTrip) measuredTime[passOf[visit]] = clock[slot - 1] + links[slot] / 2;
      price += cost[visit] * (isSameTrip ? UNSERVED_LANE_PRICE : UNSERVED_LANE_AFTER_REFILL_PRICE);
    });
    price += UNSERVED_SIDE_PRICE * beside;
    const { start, other, sharedPrice, pausePrice } = pauses;
    for (let at = 1; at < size - 1; at++) {
      const pass = passOf[visits[at]];
      if (pass < 0) continue;
      let parted = 0;
      for (let entry = start[pass]; entry < start[pass + 1]; entry++) {
        const mate = other[entry];
        const isShared = measuredIn[mate] !== round;
        const pause = isShared
          ? pausePrice[entry]
          : pauses.priceOf(entry, measuredTime[pass] - measuredTime[mate]);
        price += (isShared ? sharedPrice[entry] : pause) / 2;
        parted += pause;
      }
      price += pauses.strayPriceOf(pass, parted);
    }
    return price;
  }

  /** Keeps the times of a route's passes for the estimates. */
  record({ visits, links, size }: Route): void {
    const { pass: passOf, cost } = this.model.visits;
    for (let at = 1, clock = 0; at < size - 1; at++) {
      clock += links[at] + cost[visits[at]];
      if (passOf[visits[at]] >= 0) this.timeOf[passOf[visits[at]]] = clock;
    }
  }

  recordPass(pass: number, time: number): void {
    this.timeOf[pass] = time;
  }

  /** Estimates what a pass adds where it is. */
  ofPass(pass: number, assignment: Assignment): number {
    return this.ofPassAt(pass, assignment.routeOf[pass], this.timeOf[pass], assignment);
  }

  /** Estimates what a pass adds at this time on this route. */
  ofPassAt(pass: number, routeId: number, time: number, { routeOf }: Assignment): number {
    const { pauses, timeOf } = this;
    const { start, other, sharedPrice, pausePrice } = pauses;
    let [price, parted] = [0, 0];
    for (let entry = start[pass]; entry < start[pass + 1]; entry++) {
      const mate = other[entry];
      if (routeOf[mate] === WAITING) continue;
      const isShared = routeOf[mate] !== routeId;
      const pause = isShared ? pausePrice[entry] : pauses.priceOf(entry, time - timeOf[mate]);
      price += isShared ? sharedPrice[entry] : pause;
      parted += pause;
    }
    return price + pauses.strayPriceOf(pass, parted);
  }

  /** Estimates what a proposal adds, from a sample of the passes that it moves far. */
  ofProposal({ rewrites }: Proposal, assignment: Assignment): number {
    const { pauses, timeOf } = this;
    const { routeOf, position } = assignment;
    const { start, other, sharedPrice } = pauses;
    const passOf = this.model.visits.pass;
    const moved = this.movedPieces(rewrites);
    let change = 0;
    for (const piece of moved) {
      const { route, from, to, target, shift } = piece;
      const stride = Math.ceil((to - from + 1) / MAX_SAMPLES);
      for (let at = from + (stride >> 1); at <= to; at += stride) {
        const pass = passOf[route.visits[at]];
        if (pass < 0) continue;
        for (let entry = start[pass]; entry < start[pass + 1]; entry++) {
          const mate = other[entry];
          const mateRoute = routeOf[mate];
          const mateAt = position[mate];
          if (mateRoute === route.id && mateAt >= from && mateAt <= to) continue;
          let mates: MovedPiece | undefined;
          for (const each of moved)
            if (each.route.id === mateRoute && mateAt >= each.from && mateAt <= each.to)
              mates = each;
          const pause = timeOf[pass] - timeOf[mate];
          const before = mateRoute === route.id ? pauses.priceOf(entry, pause) : sharedPrice[entry];
          const after =
            (mates ? mates.target : mateRoute) === target
              ? pauses.priceOf(entry, pause + shift - (mates ? mates.shift : 0))
              : sharedPrice[entry];
          // A pair with both passes moved is met twice.
          change += (after - before) * (mates ? stride / 2 : stride);
        }
      }
    }
    return change;
  }

  private movedPieces(rewrites: Proposal['rewrites']): MovedPiece[] {
    const moved: MovedPiece[] = [];
    const slight = SLIGHT_SHIFT * this.pauses.longPause;
    for (const [{ id: target }, pieces] of rewrites) {
      let clock = 0;
      for (const { route, from, to, isReversed } of pieces) {
        if (to < from) continue;
        const begins = route.head(from).cost;
        const shift = clock - begins;
        if (route.id !== target || Math.abs(shift) > slight)
          moved.push({ route, from, to, isReversed, target, shift });
        clock += route.head(to + 1).cost - begins;
      }
    }
    return moved;
  }
}
