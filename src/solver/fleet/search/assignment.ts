import type { Model } from '../model/model.js';
import { weightOfPass } from './objectives.js';
import type { Prices } from './prices.js';
import type { Route } from './route.js';

/** `routeOf` a pass that waits for a place, and of one that another thread works on. */
export const WAITING = -1;
export const ELSEWHERE = -2;

/** Which route makes each pass, and the part of the price that depends on that alone. */
export class Assignment {
  /** Pass → the index of its route, and its position there. */
  readonly routeOf: Int32Array;
  readonly position: Int32Array;
  readonly waiting: number[] = [];
  /** Class → the work that waits. */
  readonly missing: number[];
  /** Pass → its index in `waiting`. */
  private readonly waitingAt: Int32Array;
  private pairsSplit = 0;
  private passesMoved = 0;

  constructor(
    private readonly model: Model,
    private readonly prices: Prices,
    private readonly earlierRouteOf?: Int32Array,
  ) {
    this.routeOf = new Int32Array(model.passCount).fill(ELSEWHERE);
    this.position = new Int32Array(model.passCount);
    this.waitingAt = new Int32Array(model.passCount);
    this.missing = model.classes.map(() => 0);
  }

  get price(): number {
    return this.prices.splitPair * this.pairsSplit + this.prices.movedPass * this.passesMoved;
  }

  /** What a waiting pass adds to `price` on this route. */
  priceOfJoining(pass: number, routeId: number): number {
    const { splitPair, movedPass } = this.prices;
    const pairs = splitPair > 0 ? splitPair * this.pairsSplitBy(pass, routeId) : 0;
    return pairs + movedPass * this.movesOf(pass, routeId);
  }

  /** Takes note of a route's passes from position `first` on. */
  record({ visits, id, size }: Route, first: number): void {
    const { position, routeOf } = this;
    const passOf = this.model.visits.pass;
    for (let at = first; at < size - 1; at++) {
      const pass = passOf[visits[at]];
      if (pass < 0) continue;
      if (routeOf[pass] !== id) this.assign(pass, id);
      position[pass] = at;
    }
  }

  assign(pass: number, routeId: number): void {
    const before = this.routeOf[pass];
    if (before === WAITING) this.stopWaiting(pass);
    if (routeId === WAITING) this.startWaiting(pass);
    if (this.prices.splitPair > 0)
      this.pairsSplit += this.pairsSplitBy(pass, routeId) - this.pairsSplitBy(pass, before);
    this.passesMoved += this.movesOf(pass, routeId) - this.movesOf(pass, before);
    this.routeOf[pass] = routeId;
  }

  private startWaiting(pass: number): void {
    this.waitingAt[pass] = this.waiting.push(pass) - 1;
    this.missing[this.model.classOf[pass]] += weightOfPass(this.model, pass);
  }

  private stopWaiting(pass: number): void {
    const { waiting, waitingAt } = this;
    const last = waiting.pop()!;
    if (last !== pass) {
      waitingAt[last] = waitingAt[pass];
      waiting[waitingAt[last]] = last;
    }
    this.missing[this.model.classOf[pass]] -= weightOfPass(this.model, pass);
  }

  /** 1 if the earlier plan had the pass on another route. */
  private movesOf(pass: number, routeId: number): number {
    const earlier = this.earlierRouteOf ? this.earlierRouteOf[pass] : -1;
    return earlier >= 0 && routeId >= 0 && routeId !== earlier ? 1 : 0;
  }

  private pairsSplitBy(pass: number, routeId: number): number {
    if (routeId === WAITING) return 0;
    const { start, items } = this.model.closePairs;
    let split = 0;
    for (let at = start[pass]; at < start[pass + 1]; at++) {
      const other = this.routeOf[items[at]];
      if (other !== routeId && other !== WAITING) split++;
    }
    return split;
  }
}
