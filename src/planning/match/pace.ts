import { distanceM } from '../../streets/geometry/geodesy.js';
import { NOISE_M } from './arcs-near.js';
import { secondsBetween, TOP_SPEED_MPS, type Waypoint } from './waypoints.js';

/** A halt explains any leg that is shorter than the truck's speed suggests. */
const HALT = 3.5;
const SEEN_HALT = 1;
/** How much a leg's length usually differs from what the truck's speed suggests. */
const PACE_SHARE = 0.18;

/** How far a truck may have driven between two waypoints. Costs are negative log-likelihoods. */
export class Pace {
  readonly straightM: number;
  /** The usual error of `usualM`. */
  readonly scaleM: number;
  /** A leg up to this length is not too fast. */
  readonly longM: number;
  readonly mostM: number;
  private readonly usualM: number;
  private readonly haltCost: number;

  constructor(start: Waypoint, end: Waypoint, speedMps = end.speedMps) {
    const seconds = secondsBetween(start, end);
    this.straightM = distanceM(start.position, end.position);
    this.usualM = Math.max(this.straightM, speedMps * seconds);
    this.scaleM = PACE_SHARE * this.usualM + 2 * NOISE_M;
    // Between two fixes at one place, a truck may have driven to the end of the street and back. More are a halt.
    const stayS = (start.leftMs - start.timeMs) / 1000;
    const spareS = stayS < 1.5 * seconds ? stayS : 0;
    this.haltCost = stayS > 0 || end.leftMs > end.timeMs ? SEEN_HALT : HALT;
    this.longM = this.usualM + speedMps * spareS;
    this.mostM = Math.min(
      TOP_SPEED_MPS * (seconds + spareS) + 4 * NOISE_M,
      this.longM + 6 * this.scaleM,
    );
  }

  tooFastCost(lengthM: number): number {
    return lengthM > this.mostM
      ? Infinity
      : (Math.max(0, lengthM - this.longM) / this.scaleM) ** 2 / 2;
  }

  cost(lengthM: number): number {
    const tooSlow = (Math.max(0, this.usualM - lengthM) / this.scaleM) ** 2 / 2;
    return this.tooFastCost(lengthM) + Math.min(this.haltCost, tooSlow);
  }
}
