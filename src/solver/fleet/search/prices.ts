import type { Model } from '../model/model.js';
import type { Route } from './route.js';

/**
 * A convex price on one measure of a route, such as its cost. Only the longest route counts for the
 * objective, but with this every long route gains by handing work to a shorter one.
 */
export interface Pressure {
  /** Above this the price per unit grows by one with every `softness`. */
  knee: number;
  softness: number;
  /** Above this each unit costs `steepness` more. It lies just under the best plan's peak. */
  ceiling: number;
  steepness: number;
}

export const NO_PRESSURE: Pressure = {
  knee: Infinity,
  softness: 1,
  ceiling: Infinity,
  steepness: 0,
};

function priceOf({ knee, softness, ceiling, steepness }: Pressure, value: number): number {
  let price = value;
  if (value > knee) price += ((value - knee) * (value - knee)) / (2 * softness);
  if (value > ceiling) price += steepness * (value - ceiling);
  return price;
}

/** What the search minimises. It is a sum over routes, so a change is priced by the routes it touches. */
export class Prices {
  /** One for each of `Standing.peaks`. */
  pressures: Pressure[];
  /** Per unit of demand beyond capacity. Infinity forbids it. */
  overload = Infinity;
  /** Per bond between jobs of different routes. */
  border = 0;
  /** Per job that is not on its route of the earlier plan. */
  move = 0;
  private readonly classes: number;

  constructor(private readonly model: Model) {
    this.classes = model.finishWeights.length;
    this.pressures = Array<Pressure>(this.classes + 1).fill(NO_PRESSURE);
  }

  ofRoute(route: Route): number {
    const { model, pressures, classes } = this;
    let price = priceOf(pressures[classes], route.cost) + this.ofOverload(route.overload);
    for (let rank = 0; rank < classes; rank++)
      price += model.finishWeights[rank] * priceOf(pressures[rank], route.finishOf(rank));
    return price;
  }

  ofOverload(demand: number): number {
    return demand > 0 ? demand * this.overload : 0;
  }

  /** The least that one more unit of cost adds to a route's price. */
  slopeOf({ cost }: Route): number {
    const { knee, softness, ceiling, steepness } = this.pressures[this.classes];
    return 1 + (cost > knee ? (cost - knee) / softness : 0) + (cost >= ceiling ? steepness : 0);
  }

  /** The price of a job in a gap, which it makes `detour` dearer, and is done `doneAfter` into. */
  ofDetour(route: Route, gap: number, job: number, detour: number, doneAfter: number): number {
    const { model, pressures, classes } = this;
    const whole = pressures[classes];
    let price = priceOf(whole, route.cost + detour) - priceOf(whole, route.cost);
    for (let rank = 0; rank < classes; rank++) {
      const before = route.finishOf(rank);
      let after = before;
      if (route.lastOfClass[rank] >= gap) after += detour;
      else if (rank === model.classOf[job]) after = route.elapsed[gap - 1] + doneAfter;
      const rise = priceOf(pressures[rank], after) - priceOf(pressures[rank], before);
      price += model.finishWeights[rank] * rise;
    }
    return price;
  }
}
