import type { Warning } from '../../streets/network.js';

export type Service = 'once' | 'both-sides' | 'left' | 'right' | 'each-lane';

/** What the rules ask of one segment. Which way a curb is driven depends on the job's `drivingSide`. */
export interface Requirement {
  segmentId: number;
  service: Service;
  passes: number;
  priority: number | null;
}

/** Plain JSON. It holds for the network version that it was resolved on. */
export interface RequiredSet {
  /** In rising order of `segmentId`. */
  requirements: Requirement[];
  /** The length of the streets, each counted once. */
  lengthM: number;
  /** The length to serve, with every curb, lane and pass counted. */
  serviceM: number;
  /** Rules, values, ids and lines that match nothing. */
  warnings: Warning[];
}
