import type { Position } from '../../streets/network.js';

/** OSRM's names, and `refill`. At a `notification` only the work changes. */
export type ManeuverType =
  | 'depart'
  | 'turn'
  | 'continue'
  | 'new name'
  | 'fork'
  | 'roundabout'
  | 'exit roundabout'
  | 'notification'
  | 'refill'
  | 'arrive';

export type Modifier =
  | 'straight'
  | 'slight left'
  | 'left'
  | 'sharp left'
  | 'slight right'
  | 'right'
  | 'sharp right'
  | 'uturn';

/** One line of the turn list: a maneuver, and the drive from there to the next one. */
export interface Direction {
  /** As in "Turn left onto Elm Street". */
  text: string;
  type: ManeuverType;
  modifier: Modifier | null;
  /** The roundabout exit to take. */
  exit?: number;
  street: string | null;
  action: 'service' | 'deadhead';
  /** The curb to serve, as the driver sees it. */
  curb: 'left' | 'right' | null;
  /** Where the work changes, as in "Start service". */
  notice: string | null;
  location: Position;
  /** It covers `stepCount` steps from this one, which counts from 1. A refill and the arrival cover none. */
  seq: number;
  stepCount: number;
  /** Since the start of the tour. */
  startM: number;
  startS: number;
  lengthM: number;
  /** `lengthM` in the chosen units, as in "0.4 mi". */
  distance: string;
  durationS: number;
}

export type Maneuver = Pick<Direction, 'text' | 'type' | 'modifier' | 'exit'>;
