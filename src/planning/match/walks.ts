import { distanceM } from '../../streets/geometry/geodesy.js';
import type { Position, StreetNetwork } from '../../streets/network.js';
import { junctionsOf } from '../geometry/junctions.js';
import { NOISE_M, type NearArc } from './arcs-near.js';
import type { Pace } from './pace.js';
import { turnChancesOf } from './turn-chances.js';

/** Walks that are less likely are not followed. */
export const LEAST_CHANCE = 1e-5;

/** The walks that enter one arc after about the same distance. */
export interface Entry {
  arc: number;
  atM: number;
  /** The chance of getting here. */
  before: number;
  /** The chance of all later fixes from here on. The caller fills it in. */
  after: number;
  next: Link[];
}

export interface Link {
  entry: Entry;
  chance: number;
}

export interface Walks {
  /** For each start, where it leads. */
  firsts: Link[][];
  /** Each comes before those that it leads to. */
  entries: Entry[];
}

/**
 * All walks from `starts`, which have these `chances`, that could be at `goal` in time. Walks of
 * about the same length are merged where they meet, so their number does not double at each junction.
 */
export function walksTowards(
  network: StreetNetwork,
  starts: NearArc[],
  chances: number[],
  goal: Position,
  pace: Pace,
): Walks {
  const junctions = junctionsOf(network);
  const turns = turnChancesOf(network);
  /** By distance in steps of `pace.scaleM`, and by arc: the entries that are not followed yet. */
  const waiting: Map<number, Entry>[] = [];

  const leave = (from: number, atM: number, before: number): Link[] => {
    const junction = junctions.position(junctions.head(from));
    const leastM = atM + Math.max(0, distanceM(junction, goal) - 2 * NOISE_M);
    const inTime = before * Math.exp(-pace.tooFastCost(leastM));
    const links: Link[] = [];
    for (const { arc, chance } of turns[from]) {
      if (inTime * chance < LEAST_CHANCE) continue;
      const byArc = (waiting[Math.floor(atM / pace.scaleM)] ??= new Map());
      const entry = byArc.get(arc) ?? { arc, atM, before: 0, after: 0, next: [] };
      byArc.set(arc, entry);
      entry.before += before * chance;
      entry.atM += ((atM - entry.atM) * before * chance) / entry.before;
      links.push({ entry, chance });
    }
    return links;
  };

  const firsts = starts.map(({ arc, offsetM }, at) =>
    leave(arc, Math.max(0, junctions.segment(arc).lengthM - offsetM), chances[at]),
  );
  const entries: Entry[] = [];
  for (const byArc of waiting)
    for (const [arc, entry] of byArc ?? []) {
      byArc.delete(arc);
      entries.push(entry);
      // At least a metre, so that a ring of no length cannot be driven for ever.
      entry.next = leave(
        arc,
        entry.atM + Math.max(1, junctions.segment(arc).lengthM),
        entry.before,
      );
    }
  return { firsts, entries };
}
