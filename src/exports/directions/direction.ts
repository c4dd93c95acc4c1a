import type { Position } from '../../streets/network.js';

/** OSRM's names, with `refill` and `service` (only the work changes) added. */
export type ManeuverType =
  | 'depart'
  | 'turn'
  | 'continue'
  | 'new name'
  | 'roundabout'
  | 'exit roundabout'
  | 'service'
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
  durationS: number;
}
