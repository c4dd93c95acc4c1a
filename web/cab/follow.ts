// Follows a truck along a track, fix by fix. It weighs the places where the truck may be, as a hidden
// Markov model does. Each lies a short drive beyond an earlier one, so a later pass is never among them.
import { distanceM } from '../../src/streets/geometry/geodesy.js';
import { bearingChangeDeg } from '../../src/streets/geometry/lines.js';
import type { Position } from '../../src/streets/network.js';
import type { Fix } from '../../src/streets/traces/fix.js';
import type { Track } from './track.js';

/** A truck is on its track up to this far from it, and comes back to it only within the second. */
export const ON_TRACK_M = 35;
const REJOIN_M = 20;
const REJOIN_DEG = 50;
/** The usual error of a fix, with that of the street's drawing. */
const ERROR_M = 10;
/** A truck that stands would creep ahead with the noise, so it must move this far. */
const LEAST_MOVE_M = 8;
/** Fewer fixes in a row off the track may be faults of the receiver. */
const MISSES = 3;
/** After a longer silence the truck may have gone round corners. */
const SILENCE_S = 10;
const TOP_SPEED_MPS = 25;
/** What the longest possible advance costs, so that the earliest place that fits wins. */
const ADVANCE_COST = { driving: 1, afterSilence: 6 };
/** A place that costs this much more than the best is forgotten. */
const BEAM = 15;

interface Place {
  alongM: number;
  cost: number;
}

/** Plain data, so that it can be stored. */
export interface Following {
  /** Where the truck is, or where it left the track. */
  alongM: number;
  /** Best first. Empty while the truck is not on the track. */
  places: Place[];
  /** Where the truck last moved to on the track, and when it was last seen there. */
  last?: Fix;
  misses: number;
}

export const searchingFrom = (alongM: number): Following => ({ alongM, places: [], misses: 0 });

export const isOnTrack = ({ places }: Following): boolean => places.length > 0;

export const isOffTrack = ({ misses }: Following): boolean => misses >= MISSES;

export const leftAt = (alongM: number): Following => ({ alongM, places: [], misses: MISSES });

/** The next state of a truck that is on the track. */
export function advance(track: Track, state: Following, fix: Fix): Following {
  const last = state.last!;
  const movedM = distanceM(last.position, fix.position);
  if (movedM < LEAST_MOVE_M) return { ...state, misses: 0, last: { ...last, timeMs: fix.timeMs } };

  const silentS = (fix.timeMs - last.timeMs) / 1000;
  const wasSilent = silentS > SILENCE_S && movedM > ON_TRACK_M;
  const possibleM = TOP_SPEED_MPS * silentS * (wasSilent ? 1 : state.misses + 1) + ON_TRACK_M;
  const reachM = wasSilent ? possibleM : Math.min(possibleM, 1.5 * movedM + 15);
  const costPerM = ADVANCE_COST[wasSilent ? 'afterSilence' : 'driving'] / reachM;
  const alongsM = state.places.map(({ alongM }) => alongM);
  const places = track
    .between(Math.min(...alongsM), Math.max(...alongsM) + reachM)
    .flatMap(({ position, offsetM }): Place[] => {
      const awayM = distanceM(position, fix.position);
      if (awayM > ON_TRACK_M) return [];
      const costs = state.places
        .filter(({ alongM }) => alongM <= offsetM && offsetM <= alongM + reachM)
        .map(({ alongM, cost }) => cost + costPerM * (offsetM - alongM));
      const cost = Math.min(...costs) + (awayM / ERROR_M) ** 2 / 2;
      return cost < Infinity ? [{ alongM: offsetM, cost }] : [];
    });
  if (places.length > 0) return at(places, fix);
  const misses = state.misses + 1;
  if (misses >= MISSES) return leftAt(state.alongM);
  // The first fix after a silence is often a poor one, so the silence counts until one fits.
  return { ...state, misses, last: wasSilent ? last : { ...last, timeMs: fix.timeMs } };
}

/** Looks for the truck in a stretch of the track, and takes the first pass that fits. */
export function rejoin(
  track: Track,
  state: Following,
  fix: Fix,
  { fromM, toM, headingDeg }: { fromM: number; toM: number; headingDeg?: number },
): Following {
  const awayM = (position: Position): number => distanceM(position, fix.position);
  const near = track
    .between(fromM, toM)
    .filter(
      ({ position, bearingDeg }) =>
        awayM(position) <= REJOIN_M &&
        Math.abs(bearingChangeDeg(headingDeg ?? bearingDeg, bearingDeg)) <= REJOIN_DEG,
    );
  if (near.length === 0) return { ...state, misses: state.misses + 1 };
  const places = near
    .filter(({ offsetM }) => offsetM <= near[0].offsetM + 2 * REJOIN_M)
    .map(({ position, offsetM }) => ({
      alongM: offsetM,
      cost: (awayM(position) / ERROR_M) ** 2 / 2,
    }));
  return at(places, fix);
}

function at(candidates: Place[], last: Fix): Following {
  const [best] = candidates.sort((a, b) => a.cost - b.cost);
  const places = candidates
    .map(({ alongM, cost }) => ({ alongM, cost: cost - best.cost }))
    .filter(({ cost }) => cost < BEAM);
  return { alongM: best.alongM, places, last, misses: 0 };
}
