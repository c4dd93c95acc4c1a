import type { StreetNetwork } from '../../streets/network.js';
import { junctionsOf, reverseOf } from '../geometry/junctions.js';
import { arcPathsOf } from './arc-paths.js';
import { NOISE_M, type NearArc } from './arcs-near.js';
import type { Pace } from './pace.js';

const TURN_IN_MID_STREET = 3;

/** How the truck got from one candidate to the next. */
export interface Leg {
  kind: 'along' | 'turn-round' | 'junctions' | 'break';
  from: NearArc;
  to: NearArc;
  /** The whole arcs on the way. Left out, it is the shortest way. */
  between?: number[];
  lengthM: number;
}

/** The part of an arc that one leg drives. */
export interface Stretch {
  arc: number;
  fromM: number;
  toM: number;
  /** Whether it goes on from the last stretch, on the same drive. */
  continues: boolean;
}

/** The leg that passes no junction, if there is one. Its `surcharge` is a cost besides that of its length. */
export function withinStreet(
  network: StreetNetwork,
  from: NearArc,
  to: NearArc,
  pace: Pace,
): (Leg & { surcharge: number }) | undefined {
  if (to.arc === from.arc) {
    const aheadM = to.offsetM - from.offsetM;
    const surcharge = (Math.min(0, aheadM) / NOISE_M) ** 2 / 4;
    return { kind: 'along', from, to, lengthM: Math.max(0, aheadM), surcharge };
  }
  if (to.arc !== reverseOf(from.arc)) return undefined;
  const apartM = Math.abs(junctionsOf(network).segment(to.arc).lengthM - from.offsetM - to.offsetM);
  const lengthM = Math.max(pace.longM, apartM);
  return { kind: 'turn-round', from, to, lengthM, surcharge: TURN_IN_MID_STREET };
}

export function stretchesOf(network: StreetNetwork, { kind, from, to, between }: Leg): Stretch[] {
  const lengthM = (arc: number): number => junctionsOf(network).segment(arc).lengthM;
  const leaving = (toM: number): Stretch => ({
    arc: from.arc,
    fromM: from.offsetM,
    toM,
    continues: true,
  });
  const entering = (arc: number, fromM: number, toM: number): Stretch => ({
    arc,
    fromM,
    toM,
    continues: false,
  });
  switch (kind) {
    case 'break':
      return [];
    case 'along':
      return [leaving(to.offsetM)];
    case 'turn-round': {
      const turnM = Math.max(from.offsetM, lengthM(to.arc) - to.offsetM);
      return [leaving(turnM), entering(to.arc, lengthM(to.arc) - turnM, to.offsetM)];
    }
    case 'junctions':
      return [
        leaving(lengthM(from.arc)),
        ...(between ?? arcPathsOf(network).between(from.arc, to.arc)).map((arc) =>
          entering(arc, 0, lengthM(arc)),
        ),
        entering(to.arc, 0, to.offsetM),
      ];
  }
}
