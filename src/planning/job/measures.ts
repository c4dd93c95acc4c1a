import type { Segment } from '../../streets/network.js';
import type { PricedTurn } from '../geometry/turn-shapes.js';
import type { Settings } from '../options/settings.js';

// The solver counts in whole units of 0.01 s or 0.01 m. Each segment and turn is rounded once, here,
// and a plan reports sums of these same values. So the solver's bound holds for the reported cost
// exactly, with no allowance for rounding.
const UNITS = 100;

export const toUnits = (value: number): number => Math.round(value * UNITS);
export const fromUnits = (units: number): number => units / UNITS;
/** For limits, which must not grow. The small term undoes the error of values such as 0.29 * 100. */
export const limitUnits = (value: number): number => Math.max(0, Math.floor(value * UNITS + 1e-6));

/** What driving costs, in units. */
export interface Measure {
  deadhead(segment: Segment): number;
  /** Never less than `deadhead`. */
  service(segment: Segment): number;
  turn(turn: PricedTurn): number;
  refill: number;
}

export const lengthUnits = (segment: Segment): number => Math.max(1, toUnits(segment.lengthM));

const DISTANCE: Measure = { deadhead: lengthUnits, service: lengthUnits, turn: () => 0, refill: 0 };

/** Driveways, car parks and yards are driven at little more than a walk. */
const PRIVATE_ROAD_KPH = 8;

const speedLimitKph = (segment: Segment): number =>
  Math.min(segment.speedKph || Infinity, segment.private ? PRIVATE_ROAD_KPH : Infinity);

export function timeMeasure({ serviceKph, deadheadKph, turnS, refillS }: Settings): Measure {
  const driveUnits = (segment: Segment, topKph: number): number =>
    Math.max(1, toUnits((3.6 * segment.lengthM) / Math.min(topKph, speedLimitKph(segment))));
  return {
    deadhead: (segment) => driveUnits(segment, deadheadKph),
    service: (segment) => driveUnits(segment, Math.min(serviceKph, deadheadKph)),
    turn: (turn) => {
      if (typeof turn === 'string') return toUnits(turnS[turn]);
      // The turns through a median together take as long as a U-turn, unless they take longer anyway.
      const paid = turn.earlier.reduce((sum, kind) => sum + toUnits(turnS[kind]), 0);
      return Math.max(toUnits(turnS[turn.kind]), toUnits(turnS['u-turn']) - paid);
    },
    refill: toUnits(refillS),
  };
}

export function costMeasure(settings: Settings): Measure {
  return settings.objective === 'time' ? timeMeasure(settings) : DISTANCE;
}

export function serviceExtra(measure: Measure, segment: Segment): number {
  return measure.service(segment) - measure.deadhead(segment);
}
