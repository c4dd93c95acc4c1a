import type { Model } from '../model/model.js';
import { cappedFiguresOf, type Objectives } from './objectives.js';
import { NO_PENALTY, type Penalty } from './prices.js';

/** The share of a cap over which the price of a unit rises. */
const RISE_SHARE = 0.03;
/** In times the surcharge at the cap: what going beyond it adds, at the start and at the end. */
const FIRST_SLOPE = 1;
const LAST_SLOPE = 10;
/** These make a figure keep within its cap after most batches. */
const RAISE = 1.2;
const LOWER = 0.92;
/** It starts high, so that the leeway goes to the greatest gains first. */
const [LEAST_SURCHARGE, FIRST_SURCHARGE, MOST_SURCHARGE] = [2, 50, 200];

/** Lets routes grow up to their caps. Whatever tidiness is worth, cost is made just dear enough to keep them. */
export class CapPenalties {
  /** What a unit costs more at each cap. */
  private readonly surcharges: number[];

  constructor(
    private readonly model: Model,
    private readonly caps: number[],
  ) {
    this.surcharges = caps.map(() => FIRST_SURCHARGE);
  }

  at(progress: number, routeCount: number): Penalty[] {
    const isSum = this.model.problem.objective === 'total' && routeCount > 1;
    const slope = FIRST_SLOPE * (LAST_SLOPE / FIRST_SLOPE) ** progress;
    return this.caps.map((cap, index) => {
      const surcharge = this.surcharges[index];
      // No route knows the sum, so all pay alike.
      if (isSum && index === this.caps.length - 1)
        return { ...NO_PENALTY, target: 0, slope: surcharge };
      const rise = RISE_SHARE * cap + 1;
      return {
        threshold: cap - rise,
        width: rise / surcharge,
        target: cap,
        slope: slope * surcharge,
      };
    });
  }

  /** `current` is the plan that a batch has ended with. */
  adapt(current: Objectives): void {
    cappedFiguresOf(this.model, current).forEach((value, index) => {
      const surcharge = this.surcharges[index] * (value > this.caps[index] ? RAISE : LOWER);
      this.surcharges[index] = Math.min(MOST_SURCHARGE, Math.max(LEAST_SURCHARGE, surcharge));
    });
  }
}
