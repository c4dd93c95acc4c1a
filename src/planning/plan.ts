import type { Position, Warning } from '../streets/network.js';

/** A halt at the end of a step. */
export interface Stop {
  kind: 'refill';
  durationS: number;
}

/** One segment, driven once. */
export interface Step {
  segmentId: number;
  sourceId: string | null;
  name: string | null;
  /** Whether it is driven against the line as drawn. */
  reversed: boolean;
  /** In the direction of travel. */
  coordinates: Position[];
  action: 'service' | 'deadhead';
  /** The curb served, relative to the line as drawn; null where no particular curb is. */
  side: 'left' | 'right' | null;
  priority: number | null;
  lengthM: number;
  /** Includes the turn into the segment, but not `stop`. */
  durationS: number;
  roundabout: boolean;
  /** The other streets at the junction where the step starts, for directions. */
  branches: { bearingDeg: number; enterable: boolean }[];
  stop?: Stop;
}

export interface Tour {
  /** Counts from 1. */
  tour: number;
  vehicle: string;
  steps: Step[];
}

export interface Totals {
  distanceM: number;
  serviceM: number;
  deadheadM: number;
  durationS: number;
  uTurns: number;
  leftTurns: number;
}

export interface TourSummary extends Totals {
  tour: number;
  vehicle: string;
  refills: number;
}

export interface Unserved {
  segmentId: number;
  sourceId: string | null;
  name: string | null;
  /** A stable code; `message` says it in words. */
  reason: string;
  message: string;
  location: Position;
}

export interface Summary extends Totals {
  objective: 'time' | 'distance';
  /** In seconds or metres, as `objective` says. */
  cost: number;
  lowerBound: number;
  /** `cost / lowerBound - 1`. */
  gap: number;
  optimal: boolean;
  method: string;
  /** When the last street of each priority is done, from the start of the shift. */
  priorities: { priority: number; finishedS: number }[];
  tours: TourSummary[];
  unserved: Unserved[];
  warnings: Warning[];
}

/** The result of planning. It is plain JSON, and holds all that an export needs. */
export interface Plan {
  drivingSide: 'left' | 'right';
  summary: Summary;
  tours: Tour[];
}

/** The best tour and bound so far, in the objective's unit. */
export interface PlanProgress {
  elapsedS: number;
  cost: number;
  lowerBound: number;
  gap: number;
}
