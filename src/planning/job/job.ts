import type { StreetNetwork, TurnRestriction, Warning } from '../../streets/network.js';
import type { Junctions } from '../geometry/junctions.js';
import type { Settings } from '../options/settings.js';
import type { ServedPass } from '../plan.js';
import type { Requirement } from '../rules/required-set.js';

/** What holds on the streets for every truck of a job. */
export interface Conditions {
  network: StreetNetwork;
  junctions: Junctions;
  settings: Settings;
  /** By segment id. */
  requirements: Map<number, Requirement>;
  /** The passes made before a re-plan. */
  served: ServedPass[];
  closed: Set<number>;
  /** The segments that are closed, or that every truck avoids. */
  blocked: Set<number>;
  /** The network's own, and the planner's banned turns. */
  restrictions: TurnRestriction[];
}

export interface Truck {
  /** Unique in the job. */
  vehicle: string;
  /** Trucks of one group are interchangeable, and follow each other in the list. */
  group: number;
  /** Junctions. */
  start: number;
  end: number | 'anywhere';
  /** How far a full load goes. Infinity without a capacity. */
  rangeM: number;
  usePerKm?: number;
  shiftS: number;
  avoid: Set<number>;
  underway?: Underway;
}

/** The state of a truck in mid-shift. */
export interface Underway {
  /** The last few arcs driven, which decide where it may turn. Empty if its heading is unknown. */
  arrivedBy: number[];
  rangeLeftM: number;
  elapsedS: number;
}

/** A request with its defaults filled in, its selectors resolved and its places snapped. */
export interface Job extends Conditions {
  trucks: Truck[];
  /** Junctions. */
  refills: number[];
  warnings: Warning[];
}
